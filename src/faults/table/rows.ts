import { FALSE } from '../../bdd/kernel.js';
import type { OnProgress } from '../../base/job.js';
import { BudgetExceeded, signalWhen, type Budget } from '../../base/budget.js';
import { groupEqualRows } from '../cover/equal-rows.js';
import type { Fault } from '../models/fault.js';
import type { Subject } from '../subject.js';
import { BddStore } from './bdd-store.js';
import { BitStore, MAX_BIT_INPUTS, simulateAllInputs } from './bit-store.js';
import { DetectingSets, EntanglingFault } from './detecting-sets.js';
import type { SetStore } from './set-store.js';

/** Some faults' detecting sets, with equal ones stored once. */
export interface Rows<Store extends SetStore = SetStore> {
  readonly store: Store;
  /** Each fault's set; -1 for an untestable fault. Sets are numbered in the order of their first faults. */
  readonly setOf: Int32Array;
}

const STAGE = 'building the fault table';
/** 256 MiB before equal rows are merged. */
const MAX_TABLE_BITS = 2 ** 31;

/** Whether the plain table is small enough to simulate. */
export function fitsInBits(
  { inputs }: Subject,
  faults: number,
  budget: Budget,
  maxBits = MAX_TABLE_BITS,
): boolean {
  // Merging and transposing hold about four copies.
  return (
    inputs.length <= MAX_BIT_INPUTS && faults * 2 ** inputs.length <= Math.min(maxBits, 2 * budget.maxMemory)
  );
}

export function bitRows(
  subject: Subject,
  faults: readonly Fault[],
  budget: Budget,
  report?: OnProgress,
): Rows<BitStore> {
  const matrix = simulateAllInputs(subject, faults, budget, (fraction) =>
    report?.({ stage: STAGE, fraction }),
  );
  const { firsts, groupOf } = groupEqualRows(matrix, budget);
  return { store: new BitStore(subject, matrix.pickRows(firsts, budget)), setOf: groupOf };
}

export async function bddRows(
  subject: Subject,
  faults: readonly Fault[],
  budget: Budget,
  report?: OnProgress,
  sets = new DetectingSets(subject, budget),
): Promise<Rows<BddStore>> {
  const roots: number[] = [];
  const setOfRoot = new Map([[FALSE, -1]]);
  const setOf = new Int32Array(faults.length);
  for (const [i, fault] of faults.entries()) {
    if ((i & 15) === 0) {
      report?.({ stage: STAGE, fraction: i / faults.length });
      await budget.breathe();
    }
    sets.tidy(roots);
    const root = sets.of(fault);
    if (!setOfRoot.has(root)) setOfRoot.set(root, roots.push(root) - 1);
    setOf[i] = setOfRoot.get(root) as number;
  }
  sets.kernel.collect(roots);
  return { store: new BddStore(subject, sets.kernel, roots), setOf };
}

/** The row of one fault, in whichever store can hold it. */
export function singleRow(subject: Subject, fault: Fault, budget: Budget): Rows {
  if (fitsInBits(subject, 1, budget)) return bitRows(subject, [fault], budget);
  const sets = new DetectingSets(subject, budget);
  const roots = [sets.of(fault)].filter((root) => root !== FALSE);
  return { store: new BddStore(subject, sets.kernel, roots), setOf: Int32Array.of(roots.length - 1) };
}

/**
 * Work is counted in polls of the budget, some 3,000 a second, because a limit on time would end at
 * another point in each run. A circuit whose own BDDs need more than this has no table worth waiting for.
 */
const CIRCUIT_POLLS = 2000;
const POLLS_PER_FAULT = 3;

/** {@link bddRows}; undefined if that needs more than about `polls`, or meets a fault that BDDs cannot express. */
export async function attemptBddRows(
  subject: Subject,
  faults: readonly Fault[],
  budget: Budget,
  polls: number,
  report?: OnProgress,
): Promise<Rows<BddStore> | undefined> {
  let left = Math.min(polls, CIRCUIT_POLLS);
  const signal = signalWhen(() => --left < 0);
  const part = budget.part({ signal, timeout: budget.secondsLeft / 2 });
  try {
    const sets = new DetectingSets(subject, part);
    left = polls + POLLS_PER_FAULT * faults.length;
    return await bddRows(subject, faults, part, report, sets);
  } catch (error) {
    if (!(error instanceof EntanglingFault || error instanceof BudgetExceeded)) throw error;
    return undefined;
  }
}

/** The first fault with each set. */
export function representatives(faults: readonly Fault[], { setOf }: Rows): Fault[] {
  const firsts: Fault[] = [];
  setOf.forEach((set, i) => {
    if (set >= 0) firsts[set] ??= faults[i];
  });
  return firsts;
}
