import { range } from '../../circuit/range.js';
import type { Budget } from '../../dd/budget.js';
import type { Random } from '../../dd/random.js';
import { BLOCK_PATTERNS } from '../../simulate/block.js';
import { disjointRows } from '../cover/greedy.js';
import type { Fault } from '../models/fault.js';
import { detectionMatrix, firstDetections } from '../simulation/fault-simulator.js';
import { mayEntangleUnseen, patternWith, type Subject } from '../subject.js';
import { representatives, type Report, type Rows } from '../table/rows.js';
import type { MergedTable } from '../table/set-store.js';
import type { SatFinder } from './sat-finder.js';

/** What the searches share. */
export interface Setting {
  readonly subject: Subject;
  readonly budget: Budget;
  readonly random: Random;
  readonly report: Report;
}

/** Testable faults whose tests detect all the other testable ones too. Methods take indexes into `faults`. */
export interface Targets {
  readonly engine: 'bits' | 'bdd' | 'sat';
  /** In the order of the fault list. */
  readonly faults: readonly Fault[];
  readonly hardestFirst: readonly number[];
  /** Targets of which no two share a test. */
  readonly exclusive: readonly number[];
  /** A test for the first target that detects as many of the others as it can, in order. */
  pack(order: readonly number[]): string;
  missedBy(test: string, order: readonly number[]): number[];
  /** The work that `pack` has done so far, in units of about a second that are the same in every run. */
  spent(): number;
  /** The targets against every input, where that fits. */
  table(): MergedTable | undefined;
}

export function randomPatterns({ subject, random }: Setting, count: number): string[] {
  return range(count).map(() => patternWith(subject, () => random.word() & 1));
}

/** Patterns that each differ from one of `tests` in one driven line. */
export function neighbours({ subject, random }: Setting, tests: readonly string[], count: number): string[] {
  return range(tests.length > 0 && subject.inputs.length > 0 ? count : 0).map((i) => {
    const test = tests[i % tests.length];
    const line = subject.inputs[random.below(subject.inputs.length)];
    return `${test.slice(0, line)}${1 - Number(test[line])}${test.slice(line + 1)}`;
  });
}

/** The largest group of faults at one gate that each need their own values on its lines. */
function exclusiveAtOneGate(faults: readonly Fault[], { circuit, fourValued }: Subject): number[] {
  const groups = new Map<string, Map<string, number>>();
  faults.forEach(({ model, gate, lines }, i) => {
    const missesOne =
      lines.length === 1 && circuit.gates[gate]?.controls.some(({ line }) => line === lines[0]);
    const violated = model === 'smgf' || (missesOne && ['smcf', 'pmgf', 'crosspoint'].includes(model));
    if (!violated && (model !== 'cell' || fourValued)) return;
    const key = `${gate} ${violated}`;
    groups.set(key, (groups.get(key) ?? new Map<string, number>()).set(lines.join(), i));
  });
  return [...groups.values()].reduce(
    (best: number[], group) => (group.size > best.length ? [...group.values()] : best),
    [],
  );
}

/** Intersections of BDDs spent on the lower bound. */
const BDD_COMPARISONS = 5000;
/** Sets that `pack` tries to join. */
const OFFERS_PER_SECOND = { bits: 1e7, bdd: 5e5 };

/** The undominated rows of a table. Their sizes are each fault's exact hardness. */
export function tableTargets(
  setting: Setting,
  listed: readonly Fault[],
  rows: Rows,
  undominated: readonly number[],
): Targets {
  const { subject, budget, random } = setting;
  const { store } = rows;
  const sets = undominated.toSorted((a, b) => a - b);
  const indexOf = new Map(sets.map((set, i) => [set, i]));
  const firsts = representatives(listed, rows);
  const faults = sets.map((set) => firsts[set]);
  const hardestFirst = undominated.map((set) => indexOf.get(set) as number);
  const areDisjoint = (a: number, b: number): boolean => store.areDisjoint(sets[a], sets[b], budget);
  const limit = store.kind === 'bdd' ? BDD_COMPARISONS : undefined;
  const [exclusive] = [
    disjointRows(hardestFirst, areDisjoint, budget, limit),
    exclusiveAtOneGate(faults, subject),
  ].sort((a, b) => b.length - a.length);
  let offered = 0;
  let merged: [MergedTable | undefined] | undefined;
  return {
    engine: store.kind,
    faults,
    hardestFirst,
    exclusive,
    pack(order): string {
      offered += order.length;
      return store.pack(
        order.map((i) => sets[i]),
        random,
        budget,
      );
    },
    spent: () => offered / OFFERS_PER_SECOND[store.kind],
    missedBy(test, order): number[] {
      const holds = store.holding(test);
      return order.filter((i) => !holds(sets[i]));
    },
    table: () => (merged ??= [store.mergeInputs(sets, budget)])[0],
  };
}

/** New tests are simulated on the open faults in batches of this many. */
const BATCH = 16;
/** With this many neighbours of theirs, since hard faults near each other have tests near each other. */
const NEIGHBOURS = 240;

/** Fills the gaps in `witnesses`, a test for each fault that has one, by SAT with fault dropping. */
async function findWitnesses(
  setting: Setting,
  faults: readonly Fault[],
  witnesses: (string | undefined)[],
  sat: SatFinder,
  { onUntestable, onTest }: Findings,
): Promise<void> {
  const { subject, budget, report } = setting;
  let open = range(faults.length).filter((i) => witnesses[i] === undefined);
  for (const total = open.length; open.length > 0;) {
    const batch: string[] = [];
    let next = 0;
    for (; next < open.length && batch.length < BATCH; next++) {
      report({ stage: 'finding tests by SAT', fraction: 1 - (open.length - next) / total });
      await budget.breathe();
      const finding = sat.find(faults[open[next]]);
      if (finding === 'untestable') onUntestable(faults[open[next]]);
      if (typeof finding === 'string') continue;
      witnesses[open[next]] = finding.test;
      batch.push(finding.test);
      onTest(finding.test);
    }
    const rest = open.slice(next);
    batch.push(...neighbours(setting, batch, NEIGHBOURS));
    const firsts = firstDetections(
      subject,
      rest.map((i) => faults[i]),
      batch,
      budget,
      'none',
    );
    open = rest.filter((i, k) => (witnesses[i] = batch[firsts[k]]) === undefined);
    for (const first of new Set(firsts)) if (first >= 0) onTest(batch[first]);
  }
}

/** Receives what SAT has settled so far, so that running out of time loses nothing. */
export interface Findings {
  readonly onUntestable: (fault: Fault) => void;
  readonly onTest: (test: string) => void;
}

/** Random patterns tried on a state vector, for a fault that four values see no test of. */
const JUDGED_SAMPLES = 32;
/** Faults simulated on one test. */
const SIMULATIONS_PER_SECOND = 3e5;

/** Every testable fault, without a table. Hardness is estimated from random patterns. */
export async function satTargets(
  setting: Setting,
  listed: readonly Fault[],
  sat: SatFinder,
  findings: Findings,
): Promise<Targets> {
  const { subject, budget } = setting;
  const sample = randomPatterns(setting, BLOCK_PATTERNS);
  const hits = detectionMatrix(subject, listed, sample, budget, 'none');
  const judged = sample.slice(0, JUDGED_SAMPLES);
  const witnesses: (string | undefined)[] = listed.map((fault, i) => {
    const slowly = hits.first(i) < 0 && mayEntangleUnseen(subject);
    return sample[slowly ? firstDetections(subject, [fault], judged, budget)[0] : hits.first(i)];
  });
  for (const test of new Set(witnesses)) if (test !== undefined) findings.onTest(test);
  await findWitnesses(setting, listed, witnesses, sat, findings);
  const spentOnWitnesses = sat.spent;
  let simulated = 0;
  const testable = range(listed.length).filter((i) => witnesses[i] !== undefined);
  const faults = testable.map((i) => listed[i]);
  const ease = testable.map((i) => hits.count(i));
  const controls = faults.map(({ gate }) => subject.circuit.gates[gate]?.controls.length ?? 0);
  return {
    engine: 'sat',
    faults,
    hardestFirst: range(faults.length).sort((a, b) => ease[a] - ease[b] || controls[b] - controls[a]),
    exclusive: exclusiveAtOneGate(faults, subject),
    pack: (order) =>
      sat.pack(
        order.map((i) => faults[i]),
        witnesses[testable[order[0]]] as string,
      ),
    missedBy(test, order): number[] {
      simulated += order.length;
      const sorted = order.toSorted((a, b) => a - b);
      const firsts = firstDetections(
        subject,
        sorted.map((i) => faults[i]),
        [test],
        budget,
      );
      const missed = new Set(sorted.filter((_, k) => firsts[k] < 0));
      return order.filter((i) => missed.has(i));
    },
    spent: () => sat.spent - spentOnWitnesses + simulated / SIMULATIONS_PER_SECOND,
    table: () => undefined,
  };
}
