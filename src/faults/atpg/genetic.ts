import { range } from '../../base/range.js';
import type { Budget } from '../../base/budget.js';
import type { Random } from '../../base/random.js';
import { countOnes } from '../../simulate/block.js';
import type { BitMatrix } from '../bit-matrix.js';
import { detectionMatrix } from '../simulation/fault-simulator.js';
import { patternWith } from '../subject.js';
import type { Search } from './search.js';
import { randomPatterns } from './setting.js';

const GENERATIONS = 100;
const MUTATION_RATE = 0.02;

/** An index, drawn in proportion to its fitness. */
function roulette(fitness: readonly number[], random: Random): number {
  let left = random.fraction() * fitness.reduce((sum, value) => sum + value, 0);
  return Math.max(
    0,
    fitness.findIndex((value) => (left -= value) < 0),
  );
}

function breed({ subject, random }: Search, parents: readonly string[], fitness: readonly number[]): string {
  const [first, second] = [parents[roulette(fitness, random)], parents[roulette(fitness, random)]];
  const cut = random.below(subject.inputs.length);
  return patternWith(subject, (input) => {
    const inherited = Number((input < cut ? first : second)[subject.inputs[input]]);
    return inherited ^ Number(random.fraction() < MUTATION_RATE);
  });
}

/** Up to `most` rows that together have many ones, chosen greedily. */
function bestSubset(
  byPattern: BitMatrix,
  most: number,
  budget: Budget,
): { chosen: number[]; detected: number } {
  const covered = new Int32Array(byPattern.stride);
  const chosen: number[] = [];
  let detected = 0;
  while (chosen.length < most) {
    budget.poll();
    const gains = range(byPattern.rows).map((row) =>
      byPattern.row(row).reduce((gain, word, w) => gain + countOnes(word & ~covered[w]), 0),
    );
    const gain = Math.max(...gains);
    if (gain === 0) break;
    chosen.push(gains.indexOf(gain));
    byPattern.row(gains.indexOf(gain)).forEach((word, w) => (covered[w] |= word));
    detected += gain;
  }
  return { chosen, detected };
}

/**
 * Nagamani, Anuktha, Nanditha and Agrawal's genetic search. A population has one pattern for each line,
 * and so has the result at most: faults that need more are left to the completion.
 */
export async function testByBreeding(search: Search): Promise<void> {
  const { subject, faults, budget } = search;
  const size = Math.max(2, subject.steps.lines);
  const rowsOf = (patterns: readonly string[]): BitMatrix =>
    detectionMatrix(subject, faults, patterns, budget).transposed(budget);
  let best = { tests: [0, 1].map((bit) => patternWith(subject, () => bit)), detected: -1 };
  for (let generation = 0; generation < GENERATIONS && best.detected < faults.length; generation++) {
    await budget.breathe();
    search.report({ stage: 'breeding tests', fraction: generation / GENERATIONS });
    const parents = [...best.tests, ...randomPatterns(search, size - best.tests.length)];
    const byParent = rowsOf(parents);
    const fitness = parents.map((_, row) => byParent.count(row));
    const family = [...parents, ...parents.map(() => breed(search, parents, fitness))];
    const { chosen, detected } = bestSubset(rowsOf(family), size, budget);
    if (detected >= best.detected) best = { tests: chosen.map((row) => family[row]), detected };
  }
  for (const test of best.tests) search.draft(test);
}
