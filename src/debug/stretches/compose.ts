// Repairs each error alone and puts the edits together, so that the cost adds over the errors.
import { startState, type GateRange, type Witness } from '../../problem/problem.js';
import type { FixEdit } from '../../circuit/edit.js';
import { logicOf, type Steps } from '../../circuit/steps.js';
import { BudgetExceeded, type Budget } from '../../base/budget.js';
import { Random } from '../../base/random.js';
import { Lanes } from '../../simulate/lanes.js';
import type { Outcome } from '../../check/decide.js';
import type { Case } from '../case.js';
import { Alignment, changesBetween, type Proposal } from './by-alignment.js';
import { SignatureRepair } from './by-signatures.js';

/** Edits beyond `maxErrors` that are still made: some may prove needless, and else the answer says how many it takes. */
const SPARE_EDITS = 16;
/** Of patterns for signatures. */
const WORDS = 16;
/** Counterexamples that join those patterns. Each takes one word, with its neighbours. */
const MOST_LESSONS = 8;
/** A removal and an insertion this many gates apart are tried as one replacement. */
const FUSED_WITHIN = 256;

/** What came of repairing by stretches. */
export interface Composition {
  /** Proved on the whole. They may be more than `maxErrors`. */
  edits?: readonly FixEdit[];
  /** Without edits: where the circuit is still wrong, as far as that was found. */
  wrong: readonly GateRange[];
}

const inOrder = (x: FixEdit, y: FixEdit): number =>
  x.index - y.index || Number(y.op === 'insert') - Number(x.op === 'insert');

class Composer {
  readonly best: Composition = { wrong: [] };
  private readonly most: number;
  private readonly random = new Random();

  constructor(
    private readonly subject: Case,
    private readonly golden: Steps,
    private readonly maxErrors: number,
    private readonly budget: Budget,
  ) {
    this.most = 2 * maxErrors + SPARE_EDITS;
  }

  async run(witness: Witness): Promise<void> {
    const { subject, golden, budget } = this;
    const changes = changesBetween(subject, golden, budget);
    const byAlignment = async (): Promise<void> => {
      const proposal = changes && (await new Alignment(subject, golden, budget).repair(changes, this.most));
      if (proposal) await this.judge(proposal);
    };
    const areFew = changes !== undefined && changes.length <= this.most;
    if (areFew) await byAlignment();
    if ([subject.steps, golden].every((steps) => logicOf(steps) !== 'quantum')) {
      // Free values on the constant lines fire far more gates, but a rewrite may rely on the constants.
      if (!this.isDone) await this.bySignatures(witness, false);
      if (!this.isDone && subject.problem.inputCount < golden.lines) await this.bySignatures(witness, true);
    }
    if (!this.isDone && !areFew) await byAlignment();
  }

  private get isDone(): boolean {
    return this.best.edits !== undefined && this.best.edits.length <= this.maxErrors;
  }

  private async bySignatures(first: Witness, keepsConstants: boolean): Promise<void> {
    const { subject, random } = this;
    const { a } = subject.problem;
    const start = new Lanes(a.steps.lines, WORDS).randomize(random);
    let [witness, previous] = [first, ''];
    for (let word = 0; word < MOST_LESSONS; word++) {
      startState(a, witness.kind === 'stretch' ? [] : witness.input).forEach((value, line) => {
        const strays = random.word() & random.word() & random.word() & random.word() & ~1;
        start.values[line * WORDS + word] = -value ^ strays;
        if (keepsConstants && a.inputs[line] < 0) start.values.fill(-value, line * WORDS, (line + 1) * WORDS);
      });
      const search = new SignatureRepair(subject, this.golden, start, this.budget);
      // It starts afresh, since a counterexample may show that an earlier edit sits a few gates off.
      const proposal = search.extend([], this.most);
      if (JSON.stringify(proposal.edits) === previous) return;
      previous = JSON.stringify(proposal.edits);
      const outcome = await this.judge(proposal);
      if (outcome.verdict === 'equivalent') return this.redoInPairs(search);
      if (outcome.verdict === 'unknown' || proposal.wrong.length > 0) return;
      witness = outcome.witness;
    }
  }

  private async redoInPairs(search: SignatureRepair): Promise<void> {
    while (!this.isDone && this.best.edits) {
      const edits = search.fewerThan(this.best.edits);
      if (!edits || (await this.judge({ edits, wrong: [] })).verdict !== 'equivalent') return;
    }
  }

  /** Even one that leaves stretches wrong may be a fix, since they need not show. */
  private async judge(proposal: Proposal): Promise<Outcome> {
    const { best } = this;
    const outcome = await this.verdictOn(proposal.edits);
    if (outcome.verdict === 'equivalent') await this.shorten(proposal.edits);
    else if (best.wrong.length === 0) best.wrong = proposal.wrong;
    return outcome;
  }

  private async shorten(proved: readonly FixEdit[]): Promise<void> {
    const { best } = this;
    if (proved.length < (best.edits?.length ?? Infinity)) best.edits = proved;
    for (const shorter of this.shorterThan(proved))
      if ((await this.verdictOn(shorter)).verdict === 'equivalent') return this.shorten(shorter);
  }

  private *shorterThan(edits: readonly FixEdit[]): Generator<FixEdit[]> {
    // Where every change shows, no edit is needless.
    if (!this.subject.total && edits.length > 1) for (const at of edits.keys()) yield edits.toSpliced(at, 1);
    for (const { index } of edits.filter(({ op }) => op === 'remove')) {
      for (const added of edits.filter(({ op }) => op === 'insert')) {
        if (Math.abs(added.index - index) > FUSED_WITHIN) continue;
        const others = edits.filter(
          (edit) => edit !== added && (edit.op !== 'remove' || edit.index !== index),
        );
        yield [...others, { op: 'replace' as const, index, gate: added.gate }].sort(inOrder);
      }
    }
  }

  private async verdictOn(edits: readonly FixEdit[]): Promise<Outcome> {
    await this.budget.breathe();
    return this.subject.referee.verdictOn(this.subject.stepsAfter(edits), this.budget);
  }
}

/** Gives what it has when the budget runs out. Nothing is found unless the golden side is a circuit on the same lines. */
export async function repairByStretches(
  subject: Case,
  witness: Witness,
  maxErrors: number,
  budget: Budget,
): Promise<Composition> {
  if (!subject.golden) return { wrong: [] };
  subject.progress('repairing the stretches that differ');
  const composer = new Composer(subject, subject.golden, maxErrors, budget);
  try {
    await composer.run(witness);
  } catch (error) {
    if (!(error instanceof BudgetExceeded)) throw error;
  }
  return composer.best;
}
