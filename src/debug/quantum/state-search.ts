import type { Witness } from '../../problem/problem.js';
import { needsControl } from '../../circuit/gate-table.js';
import type { Case } from '../case.js';
import type { Findings } from '../findings.js';
import { dependsOnCleanliness } from '../referee.js';
import type { Suspect } from '../result.js';
import { choices, type Search } from '../search.js';
import { editsOf, gateAfter, literalsOf, positionAfter, templateKey, type Prefix } from '../site.js';
import { suspectsFrom, type Ballot } from '../votes.js';
import { Bundle } from './bundle.js';
import { bundleSurvivors } from './bundle-sieve.js';
import { OneQubitEdits, type SingleEdit } from './one-qubit-edits.js';
import { ProbePool } from './probe-pool.js';
import { Runner } from './runner.js';
import { SiteSolver } from './site-solver.js';
import { StateSieve } from './state-sieve.js';
import type { Survivor } from './survivor.js';

const VOTERS = 8;
/** Amplitudes visited after which no further voter starts: a second or two. */
const VOTING_WORK = 2_000_000;
/** Sifting the sites at one gate takes at least this many seconds. */
const SECONDS_PER_GATE = 2e-6;

const ANGLES_UNSOLVED =
  'angles are solved for only where every line and the phase are compared, and states are small';
const ANGLES_LAST = 'angles are solved for only in the last edit of a fix, and in each stretch alone';

/**
 * The search for circuits or repairs with V gates or other quantum gates. It tries every edit for all
 * but the last, whose site it sifts with state vectors.
 */
export class StateSearch implements Search {
  readonly name = 'states';
  private readonly runner: Runner;
  private readonly probes: ProbePool;
  private readonly sieve: StateSieve;
  private readonly oneQubit: OneQubitEdits | undefined;
  private bundle: Bundle | undefined;
  /** The prefixes of guesses, which the full search must not count again. */
  private readonly guessed = new Set<string>();

  constructor(
    private readonly subject: Case,
    private readonly witness: Witness,
  ) {
    this.runner = new Runner(subject);
    this.probes = new ProbePool(subject, this.runner, witness);
    this.oneQubit = subject.addsOneQubitGates ? new OneQubitEdits(subject) : undefined;
    this.sieve = new StateSieve(subject, this.runner, this.oneQubit);
    this.bundle = Bundle.of(subject, witness);
  }

  async exhaust(findings: Findings): Promise<void> {
    if (findings.size > 1 && this.oneQubit?.haveAngles) findings.gap ??= ANGLES_LAST;
    for (const prefix of this.prefixes(findings.size - 1, (from) => this.allEdits(from))) {
      if (!this.guessed.has(keyOf(prefix))) await this.complete(prefix, findings);
    }
  }

  seconds(size: number): number {
    const { gates, library } = this.subject;
    const edits =
      (2 * gates.length + 1) * library.shapeCount * (library.mixed ? 3 : 2) ** (library.lines - 2);
    return choices(edits, size - 1) * (gates.length + 1) * SECONDS_PER_GATE;
  }

  isDear(size: number): boolean {
    return size > 1;
  }

  /** Takes all edits but the last from the slips of the pen: an extra gate, a wrong kind, a wrong control. */
  async guess(findings: Findings): Promise<void> {
    for (const withControls of [false, true]) {
      for (const prefix of this.prefixes(findings.size - 1, (from) => this.slips(from, withControls))) {
        if (this.guessed.has(keyOf(prefix))) continue;
        this.guessed.add(keyOf(prefix));
        await this.complete(prefix, findings);
      }
      if (!findings.isEmpty) return;
    }
  }

  suspects(): Suspect[] {
    const { runner, subject, witness } = this;
    const sieve = new StateSieve(subject, runner, undefined);
    if (witness.kind === 'stretch') {
      const { from, to } = witness.a;
      return suspectsFrom(
        subject.gates,
        [],
        subject.gates.map((_, index) => Number(index >= from && index < to)),
      );
    }
    const ballots: Ballot[] = [];
    const fired = new Int32Array(subject.gates.length);
    const last = runner.work + VOTING_WORK;
    for (const probe of this.probes.all) {
      if (ballots.length === VOTERS || runner.work > last) break;
      if (runner.test(probe, [], []).is !== 'wrong') continue;
      const survivors = [...sieve.survivors(probe, runner.stateAt(probe, [], []), 0)];
      ballots.push(survivors.filter(({ untested }) => !untested).map(({ site }) => site));
      for (const index of runner.gatesFiring(probe)) fired[index]++;
    }
    return suspectsFrom(subject.gates, ballots, fired);
  }

  private async complete(prefix: Prefix, findings: Findings): Promise<void> {
    const { subject, runner, probes } = this;
    const { template } = prefix;
    await subject.budget.breathe();
    const survivors = await this.survivorsAfter(prefix, findings);
    const solver = new SiteSolver(subject, runner, probes, findings);
    for (const survivor of survivors) {
      const { position } = template[0] ?? survivor.site;
      await subject.budget.breathe();
      subject.progress(
        `searching for ${findings.size}-edit fixes`,
        position / (2 * subject.gates.length + 1),
      );
      await solver.solve(prefix, survivor);
    }
  }

  private async survivorsAfter(prefix: Prefix, findings: Findings): Promise<Iterable<Survivor>> {
    const { subject, runner, probes, oneQubit } = this;
    const { template, controls } = prefix;
    if (this.bundle?.refutes(prefix)) return bundleSurvivors(subject, this.bundle, prefix, oneQubit, probes);
    let probe = this.bundle ? undefined : probes.refuting(template, controls);
    if (!probe && template.length > 0) {
      const outcome = await subject.verify(editsOf(subject.gates, template, controls));
      // A smaller fix, which the search for that size will list.
      if (outcome.verdict === 'equivalent') return [];
      if (outcome.verdict === 'not-equivalent') {
        probes.learn(outcome.witness);
        this.bundle &&= Bundle.of(subject, outcome.witness) ?? this.bundle;
        if (this.bundle?.refutes(prefix))
          return bundleSurvivors(subject, this.bundle, prefix, oneQubit, probes);
      }
    }
    probe ??= probes.refuting(template, controls);
    if (oneQubit?.haveAngles) findings.gap ??= ANGLES_UNSOLVED;
    const from = positionAfter(template);
    return probe
      ? this.sieve.survivors(probe, runner.stateAt(probe, template, controls), from)
      : this.unsifted(from, prefix);
  }

  /** Every site, where no probe shows the error. Probes that can be followed still refute most controls. */
  private *unsifted(from: number, { template, controls }: Prefix): Generator<Survivor> {
    const { problem, library, gates } = this.subject;
    const isHidden = problem.tolerance || dependsOnCleanliness(problem);
    const untested = !(isHidden && this.probes.canFollow(template, controls));
    for (const site of library.sites(gates.length, from)) yield { site, untested };
    for (let position = from; !untested && position <= 2 * gates.length; position++)
      yield* this.oneQubit?.fixedAt(position) ?? [];
  }

  private *prefixes(
    size: number,
    editsFrom: (position: number) => Iterable<SingleEdit>,
    prefix: Prefix = { template: [], controls: [] },
  ): Generator<Prefix> {
    this.subject.budget.poll();
    if (prefix.template.length === size) return yield prefix;
    for (const { site, controls } of editsFrom(positionAfter(prefix.template))) {
      yield* this.prefixes(size, editsFrom, {
        template: [...prefix.template, site],
        controls: [...prefix.controls, controls],
      });
    }
  }

  private *allEdits(from: number): Generator<SingleEdit> {
    const { library, gates } = this.subject;
    for (const site of library.sites(gates.length, from)) {
      for (const controls of library.controlSets(site.shape)) yield { site, controls };
    }
    for (let position = from; position <= 2 * gates.length; position++)
      yield* this.oneQubit?.fixedAt(position) ?? [];
  }

  private *slips(from: number, withControls: boolean): Generator<SingleEdit> {
    const { library, gates } = this.subject;
    for (let index = gateAfter(from); index < gates.length; index++) {
      const gate = gates[index];
      for (const edit of withControls ? [] : (this.oneQubit?.fixedAt(2 * index + 1) ?? []))
        if (
          `${edit.site.shape?.targets}` === `${gate.targets}` &&
          edit.controls.length === gate.controls.length
        )
          yield edit;
      for (const site of library.sitesAt(2 * index + 1)) {
        const { shape } = site;
        if (!shape) yield { site, controls: [] };
        if (!shape || `${shape.targets}` !== `${gate.targets}`) continue;
        const allowed = library.literals(shape);
        const own = allowed.filter((literal) => literalsOf(gate).includes(literal));
        const toggled = (literal: number): number[] =>
          allowed.filter((other) =>
            other === literal ? !own.includes(other) : own.includes(other) && other !== (literal ^ 1),
          );
        for (const controls of shape.kind !== gate.kind ? [own] : withControls ? allowed.map(toggled) : []) {
          if (controls.length > 0 || !needsControl(shape)) yield { site, controls };
        }
      }
    }
  }
}

function keyOf({ template, controls }: Prefix): string {
  return `${templateKey(template)} ${controls.join(';')}`;
}
