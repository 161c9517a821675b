import { range } from '../../base/range.js';
import { BLOCK_PATTERNS } from '../../simulate/block.js';
import type { Fault } from '../models/fault.js';
import { detectionMatrix, firstDetections } from '../simulation/fault-simulator.js';
import { mayEntangleUnseen } from '../subject.js';
import type { SatFinder } from './sat-finder.js';
import { neighbours, randomPatterns, type Setting } from './setting.js';
import { exclusiveAtOneGate, type Targets } from './targets.js';

/** Receives what SAT has settled so far, so that running out of time loses nothing. */
interface SatSearch extends Setting {
  readonly untestable: Set<Fault>;
  draft(test: string): void;
}

/** New tests are simulated on the open faults in batches of this many. */
const BATCH = 16;

/** With this many neighbours of theirs, since hard faults near each other have tests near each other. */
const NEIGHBOURS = 240;

/** Fills the gaps in `witnesses`, a test for each fault that has one, by SAT with fault dropping. */
async function findWitnesses(
  search: SatSearch,
  faults: readonly Fault[],
  witnesses: (string | undefined)[],
  sat: SatFinder,
): Promise<void> {
  const { subject, budget, report } = search;
  let open = range(faults.length).filter((i) => witnesses[i] === undefined);
  for (const total = open.length; open.length > 0;) {
    const batch: string[] = [];
    let next = 0;
    for (; next < open.length && batch.length < BATCH; next++) {
      report({ stage: 'finding tests by SAT', fraction: 1 - (open.length - next) / total });
      await budget.breathe();
      const finding = sat.find(faults[open[next]]);
      if (finding === 'untestable') search.untestable.add(faults[open[next]]);
      if (typeof finding === 'string') continue;
      witnesses[open[next]] = finding.test;
      batch.push(finding.test);
      search.draft(finding.test);
    }
    const rest = open.slice(next);
    batch.push(...neighbours(search, batch, NEIGHBOURS));
    const firsts = firstDetections(
      subject,
      rest.map((i) => faults[i]),
      batch,
      budget,
      'none',
    );
    open = rest.filter((i, k) => (witnesses[i] = batch[firsts[k]]) === undefined);
    for (const first of new Set(firsts)) if (first >= 0) search.draft(batch[first]);
  }
}

/** Random patterns tried on a state vector, for a fault that four values see no test of. */
const JUDGED_SAMPLES = 32;

/** Faults simulated on one test. */
const SIMULATIONS_PER_SECOND = 3e5;

/** Every testable fault, without a table. Hardness is estimated from random patterns. */
export async function satTargets(
  search: SatSearch,
  listed: readonly Fault[],
  sat: SatFinder,
): Promise<Targets> {
  const { subject, budget } = search;
  const sample = randomPatterns(search, BLOCK_PATTERNS);
  const hits = detectionMatrix(subject, listed, sample, budget, 'none');
  const judged = sample.slice(0, JUDGED_SAMPLES);
  const witnesses: (string | undefined)[] = listed.map((fault, i) => {
    const slowly = hits.first(i) < 0 && mayEntangleUnseen(subject);
    return sample[slowly ? firstDetections(subject, [fault], judged, budget)[0] : hits.first(i)];
  });
  for (const test of new Set(witnesses)) if (test !== undefined) search.draft(test);
  await findWitnesses(search, listed, witnesses, sat);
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
