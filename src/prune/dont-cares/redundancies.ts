import { isClassical } from '../../circuit/circuit.js';
import { isFourValued } from '../../circuit/gate-table.js';
import type { Gate } from '../../circuit/gate.js';
import { lower, type Steps } from '../../circuit/steps.js';
import { loadSat } from '../../solvers/sat.js';
import { isWritable } from '../gate-set.js';
import { WHOLE_GATE, without } from '../omission.js';
import type { Pass, PassContext } from '../pass.js';
import { between } from '../question.js';
import type { Care } from './care.js';
import { FaultSweep, type Suspect } from './fault-sweep.js';
import { OmissionSolver } from './omission-solver.js';
import { controlNeverMatters, NEVER_FIRES, NEVER_SEEN } from './reasons.js';
import { TestSet } from './test-set.js';

/** The gate that a sweep has come to. */
interface Site {
  readonly position: number;
  readonly gate: Gate;
  /** The first step after the gate. */
  readonly nextStep: number;
}

/** One sweep that removes what nothing would miss. Each removal is decided on what the earlier ones left. */
class RedundancySweep {
  private readonly count: number;
  private readonly steps: Steps;
  private readonly classical: boolean;
  private readonly simulation: FaultSweep | undefined;
  private solver: OmissionSolver | undefined;

  constructor(
    private readonly context: PassContext,
    private readonly care: Care,
    private readonly tests: TestSet,
  ) {
    const gates = context.draft.compact();
    const { circuit } = context.draft;
    this.count = gates.length;
    this.steps = lower(circuit);
    this.classical = isClassical(circuit) && care.outputsSuffice;
    this.simulation = gates.every(isFourValued) ? new FaultSweep(this.steps, care, tests) : undefined;
  }

  async run(): Promise<void> {
    const { draft, budget, reach } = this.context;
    try {
      for (let position = 0, nextStep = 0; position < this.count; position++) {
        reach(position);
        await budget.breathe();
        while (this.steps.gate[nextStep] === position) nextStep++;
        let gate = draft.at(position);
        while (gate && (await this.removeOnePart({ position, gate, nextStep }))) gate = draft.at(position);
        if (gate) this.simulation?.advance(gate);
      }
    } finally {
      this.solver?.dispose();
    }
  }

  private async removeOnePart(site: Site): Promise<boolean> {
    const { draft } = this.context;
    const { position, gate } = site;
    let suspects = this.screen(site);
    while (suspects.length > 0) {
      const [suspect] = suspects;
      const answer = await this.decide(site, suspect);
      if (answer === true) {
        const { part, reached } = suspect;
        const idle = this.classical && !reached ? NEVER_FIRES : NEVER_SEEN;
        const reason =
          part === WHOLE_GATE ? idle : controlNeverMatters(draft.original.lines[gate.controls[part].line]);
        draft.apply('dont-care', reason, [{ position, gate: without(gate, part) }]);
        return true;
      }
      suspects = answer === false ? suspects.slice(1) : this.learn(site, answer, suspects);
    }
    return false;
  }

  /** The parts of a gate that the test set does not show to matter, the whole gate first. */
  private screen(site: Site): Suspect[] {
    const { blocks, hints } = this.tests;
    // Only the loss of a last control can leave a gate that no file holds.
    const { gate } = site;
    const controls = gate.controls.length === 1 && !isWritable(without(gate, 0)) ? [] : gate.controls.keys();
    let suspects = [WHOLE_GATE, ...controls].map((part) => ({ part, reached: false }));
    if (!this.simulation) return suspects;
    const origin = this.context.draft.originOf(site.position);
    const first = hints.get(origin) ?? [];
    hints.delete(origin);
    for (const index of first) suspects = this.screenOn(index, site, suspects);
    for (let index = blocks.length - 1; index >= 0 && suspects.length > 0; index--) {
      if (!first.includes(index)) suspects = this.screenOn(index, site, suspects);
    }
    return suspects;
  }

  private screenOn(index: number, { position, gate, nextStep }: Site, suspects: Suspect[]): Suspect[] {
    const left = this.simulation?.screen(index, gate, nextStep, suspects) ?? suspects;
    const origin = this.context.draft.originOf(position);
    const { hints } = this.tests;
    if (left.length < suspects.length) hints.set(origin, [...(hints.get(origin) ?? []), index]);
    return left;
  }

  /** Replays the solver's input, which must clear the first suspect or at least reach it. */
  private learn(site: Site, input: Uint8Array, suspects: Suspect[]): Suspect[] {
    const [suspect] = suspects;
    const wasReached = suspect.reached;
    const index = this.simulation?.learn(input, this.context.draft.between(0, site.position)) ?? 0;
    const left = this.screenOn(index, site, suspects);
    if (left[0] === suspect && suspect.reached === wasReached) {
      throw new Error('the simulator does not confirm an input that the solver found');
    }
    return left;
  }

  /** True if the part is proved redundant; otherwise false, or an input to simulate. */
  private async decide(site: Site, { part, reached }: Suspect): Promise<boolean | Uint8Array> {
    const { draft, prover, budget, keepsControls } = this.context;
    const { position, gate, nextStep } = site;
    await budget.breathe();
    if (!this.classical) {
      const changes = [{ position, gate: without(gate, part) }];
      return (
        keepsControls(changes, 'outputs') &&
        prover.equivalent(between(this.care.problem, draft.circuit, draft.circuitWith(changes)))
      );
    }
    if (this.tests.exhaustive) return true;
    const sat = { create: await loadSat(), budget, maxConflicts: prover.maxConflicts };
    const solver = (this.solver ??= new OmissionSolver(draft, this.steps, this.care, sat));
    const answer = reached
      ? solver.expose(position, gate, part, nextStep)
      : solver.reach(position, gate, part);
    if (answer === 'undecided') return prover.postpone();
    return answer === 'never' || answer;
  }
}

/** The pass that leaves no single gate or control that could go, given what `care` excuses. */
export function redundancyPass(care: Care): Pass {
  let tests: TestSet | undefined;
  return async (context) => {
    if (care.seesOperator || (care.isTotal && isClassical(context.draft.circuit))) return;
    await new RedundancySweep(context, care, (tests ??= new TestSet(care))).run();
  };
}
