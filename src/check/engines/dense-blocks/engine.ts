import type { Budget } from '../../../base/budget.js';
import { SPLIT_LOSSES, TOLERANCE } from '../../../numbers/tolerances.js';
import { countsPhase, hasExactAngles, observesAll } from '../../../problem/comparison.js';
import type { Problem } from '../../../problem/problem.js';
import { unknown, type Engine, type Outcome, type Resumable } from '../../outcome.js';
import { sampleInputs, tryInputs } from '../states/random-stimuli.js';
import { distanceOf, fusedPair, stretchFor, type Distance } from './distance.js';
import type { FusedPair } from './ends.js';
import { canSimulate, witnessAmong } from './witness.js';

/** The most legs of a block in the early attempt, and in the race. A block of n qubits has 2n. */
export const FEW_LEGS = 12;
const MANY_LEGS = 16;
/** Circuits this narrow may become one block. */
const MOST_LEGS = 22;
/** An entry, in each of the copies that a move and the meeting hold. */
const BYTES_PER_ENTRY = 16 * 8;
/** Once a difference is proved, so many inputs are tried for one that shows it. */
const DENSE_INPUTS = 32;
const SPARSE_INPUTS = 6;
const SPARSE_AMPLITUDES = 1 << 8;

export function mostLegsFor(width: number, { maxMemory }: Budget): number {
  const affordable = 2 * Math.floor(Math.log2(maxMemory / BYTES_PER_ENTRY) / 2);
  return Math.min(affordable, 2 * width <= MOST_LEGS ? MOST_LEGS : MANY_LEGS);
}

function refutation(problem: Problem, pair: FusedPair, distance: Distance, budget: Budget): Outcome {
  const inputs = (count: number): Iterable<Uint8Array> => sampleInputs(problem, count);
  const shown = canSimulate(pair, hasExactAngles(problem))
    ? witnessAmong(inputs(DENSE_INPUTS), pair, budget)
    : undefined;
  const witness =
    shown ??
    tryInputs(problem, inputs(SPARSE_INPUTS), budget, SPARSE_AMPLITUDES)?.witness ??
    stretchFor(problem);
  return {
    verdict: 'not-equivalent',
    exact: hasExactAngles(problem),
    witness: { ...witness, residue: distance.middle },
  };
}

/** A pair with exact angles is owed an exact proof, which no bound is. A difference beyond the bound is exact enough. */
function denseBlocks(legs: number): Engine {
  return function* (problem, { budget, shared, log }): Resumable {
    const isExact = hasExactAngles(problem) && !problem.rounded;
    if (isExact && !(observesAll(problem) && countsPhase(problem))) return unknown('the angles are exact');
    const pair = shared.get(fusedPair, budget);
    const mostLegs = Math.min(legs, mostLegsFor(pair.width, budget));
    for (const looseness of SPLIT_LOSSES) {
      const reach = { looseness, mostLegs, mostError: TOLERANCE };
      const distance = yield* distanceOf({ problem, pair, reach, budget });
      const { atLeast, atMost, nearestMiss } = distance;
      if (atMost < Infinity || atLeast > 0)
        log(`the distance is from ${atLeast.toPrecision(2)} to ${atMost.toPrecision(2)}`);
      if (atLeast > TOLERANCE) return refutation(problem, pair, distance, budget);
      if (atMost <= TOLERANCE)
        return isExact
          ? unknown('exact angles need an exact proof')
          : { verdict: 'equivalent', exact: false };
      if (nearestMiss > Math.max(...SPLIT_LOSSES)) break;
    }
    return unknown('the blocks grow too large');
  };
}

export const bySmallBlocks = denseBlocks(FEW_LEGS);
export const byLargeBlocks = denseBlocks(MOST_LEGS);
