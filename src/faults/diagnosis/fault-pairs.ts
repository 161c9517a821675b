// Explains responses by two faults. The first is injected, which leaves a single fault to look for behind it.
import type { Budget, Resource } from '../../base/budget.js';
import type { OnProgress } from '../../base/job.js';
import { Random } from '../../base/random.js';
import type { Circuit } from '../../circuit/circuit.js';
import { EXACT } from '../../numbers/cyclotomic.js';
import { fillRow } from '../../simulate/block.js';
import { Lanes } from '../../simulate/lanes.js';
import { resourceOf } from '../atpg/wrap-up.js';
import { faultyCircuit } from '../inject.js';
import type { Fault } from '../models/fault.js';
import { countedFrom, levelAfter, shareGate } from '../models/model-table.js';
import { blockOf } from '../patterns.js';
import { stateRunner } from '../simulation/entangled.js';
import { detectionMatrix } from '../simulation/fault-simulator.js';
import { someInputs } from '../some-inputs.js';
import { withCircuit, type Subject } from '../subject.js';
import { Evidence } from './evidence.js';
import type { NextInput } from './next-input.js';
import type { Observation } from './observations.js';
import { fewestWrongBits } from './output-states.js';
import { Responder } from './responder.js';

const MAX_PAIRS = 10_000;
/** The next input is the best of so many, for at most so many explanations. */
const INPUTS_TRIED = 1024;
const MAX_COMPARED = 1000;

/** In the order in which they act. */
export type FaultPair = readonly [Fault, Fault];

/** The second fault of a pair, in the circuit that has the first. */
function behind(circuit: Circuit, faulty: Circuit, second: Fault): Fault {
  return countedFrom(second, circuit.gates.length - faulty.gates.length);
}

/** Those of `seconds` that explain the observations together with `first`. */
function partnersOf(
  subject: Subject,
  first: Fault,
  seconds: readonly Fault[],
  observations: readonly Observation[],
  budget: Budget,
): Fault[] {
  const faulty = faultyCircuit(subject.circuit, first);
  const device = withCircuit(subject, faulty);
  const moved = seconds.map((second) => behind(subject.circuit, faulty, second));
  if (subject.fourValued) {
    // The first fault may put a control between 0 and 1, where the fault simulator does not apply.
    return seconds.filter((_, k) => {
      budget.poll();
      const run = stateRunner(device, moved[k], budget);
      return observations.every(({ input, output }) => fewestWrongBits(run(EXACT, input), output) === 0);
    });
  }
  const added = device.held.slice(subject.held.length).join('');
  const padded = observations.map(({ input, output }) => ({ input: input + added, output: output + added }));
  const explaining = new Set(new Evidence(new Responder(device, budget), padded).explaining(moved));
  return seconds.filter((_, k) => explaining.has(moved[k]));
}

function isWithin(part: Int32Array, at: number, whole: Int32Array): boolean {
  for (let w = 0; w < whole.length; w++) if (part[at + w] & ~whole[w]) return false;
  return true;
}

/** The pairs of `faults` that explain every observation, while neither fault does alone. */
export function explainingPairs(
  subject: Subject,
  faults: readonly Fault[],
  evidence: Evidence,
  budget: Budget,
  report?: OnProgress,
): { pairs: FaultPair[]; isFull: boolean; stopped: Resource | null } {
  const { observations } = evidence;
  const pairs: FaultPair[] = [];
  if (evidence.failing.size === 0) return { pairs, isFull: false, stopped: null };
  try {
    const unexplained = evidence.unexplained(faults);
    const inputs = observations.map(({ input }) => input);
    const excited = detectionMatrix(
      { ...subject, observed: [...subject.held.keys()] },
      faults,
      inputs,
      budget,
    );
    const partial = [...faults.keys()].filter((i) => unexplained.first(i) >= 0);
    partial.sort((i, j) => faults[i].gate - faults[j].gate || levelAfter(faults[i]) - levelAfter(faults[j]));
    for (const [rank, i] of partial.entries()) {
      budget.poll();
      report?.({ stage: 'trying pairs of faults', fraction: rank / partial.length });
      const [first, acts] = [faults[i], excited.row(i)];
      const level = levelAfter(first);
      const seconds: Fault[] = [];
      for (let later = rank + 1; later < partial.length; later++) {
        const second = faults[partial[later]];
        // Where the first fault changes nothing, the second must explain the response alone.
        const fits =
          second.gate >= level
            ? isWithin(unexplained.words, partial[later] * unexplained.stride, acts)
            : shareGate(subject.circuit, first, second);
        if (fits) seconds.push(second);
      }
      if (seconds.length === 0) continue;
      // Most partners fail on a response that the first fault leaves unexplained.
      const isOpen = (k: number): number => Number(unexplained.has(i, k));
      const ordered = [...observations.keys()]
        .sort((a, b) => isOpen(b) - isOpen(a))
        .map((k) => observations[k]);
      for (const second of partnersOf(subject, first, seconds, ordered, budget)) {
        if (pairs.length === MAX_PAIRS) return { pairs, isFull: true, stopped: null };
        pairs.push([first, second]);
      }
    }
    return { pairs, isFull: false, stopped: null };
  } catch (error) {
    return { pairs, isFull: false, stopped: resourceOf(error) };
  }
}

/** For each input, a hash of what a Boolean circuit with these faults gives. */
function responseHashes(subject: Subject, [first, second]: readonly Fault[], block: Int32Array): Int32Array {
  const faulty = faultyCircuit(subject.circuit, first);
  const { lines, gates } = second ? faultyCircuit(faulty, behind(subject.circuit, faulty, second)) : faulty;
  const lanes = new Lanes(lines.length);
  lines.forEach(({ constant = 0 }, line) => fillRow(lanes.values, line, constant));
  lanes.values.set(block);
  lanes.run(gates);
  const hashes = new Int32Array(INPUTS_TRIED);
  for (const line of subject.observed) {
    for (let lane = 0; lane < INPUTS_TRIED; lane++) {
      const mixed = Math.imul(hashes[lane] + lanes.get(line, lane), 0x9e3779b1);
      hashes[lane] = mixed ^ (mixed >>> 15);
    }
  }
  return hashes;
}

/** The input that leaves the fewest explanations in the worst case; null if none of those tried tells any apart. */
export function nextInputAmong(
  subject: Subject,
  explanations: readonly (readonly Fault[])[],
  budget: Budget,
): NextInput | null {
  if (subject.fourValued || explanations.length > MAX_COMPARED) return null;
  const inputs = someInputs(subject, INPUTS_TRIED, new Random());
  const block = blockOf(inputs, subject.held.length);
  const hashes = explanations.map((faults) => {
    budget.poll();
    return responseHashes(subject, faults, block);
  });
  const optimal = inputs.length === 2 ** subject.inputs.length;
  let best: NextInput | null = null;
  for (const [lane, input] of inputs.entries()) {
    const sizes = new Map<number, number>();
    for (const row of hashes) sizes.set(row[lane], (sizes.get(row[lane]) ?? 0) + 1);
    const worstCase = Math.max(...sizes.values());
    if (sizes.size > 1 && worstCase < (best?.worstCase ?? Infinity))
      best = { input, outcomes: sizes.size, worstCase, optimal };
  }
  return best;
}
