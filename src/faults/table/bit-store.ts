import { lowestBit } from '../../base/bits.js';
import { range } from '../../base/range.js';
import type { Budget } from '../../base/budget.js';
import type { Random } from '../../base/random.js';
import { BLOCK_PATTERNS, fillCounting, ROW_WORDS } from '../../simulate/block.js';
import { BitMatrix } from '../bit-matrix.js';
import { minimalRows } from '../cover/dominance.js';
import { mergeColumns } from '../cover/reduce.js';
import type { Fault } from '../models/fault.js';
import { FaultSimulator } from '../simulation/fault-simulator.js';
import { inputNumber } from '../some-inputs.js';
import { patternWith, type Subject } from '../subject.js';
import type { MergedTable, SetStore } from './set-store.js';

/** With more driven lines, even one row is 256 KiB. Version 1 of the saved table fixes this limit. */
export const MAX_BIT_INPUTS = 20;

/** Calls `visit` on blocks that hold every input in order. `word` is where the block starts in a row. */
export function forAllInputs(
  { inputs, steps }: Subject,
  visit: (block: Int32Array, count: number, word: number) => void,
): void {
  const total = 2 ** inputs.length;
  const block = new Int32Array(steps.lines * ROW_WORDS);
  for (let index = 0; index * BLOCK_PATTERNS < total; index++) {
    inputs.forEach((line, input) => fillCounting(block, line, inputs.length - 1 - input, index));
    visit(block, Math.min(total, BLOCK_PATTERNS), index * ROW_WORDS);
  }
}

/** The plain fault table: a row for each fault and a column for each input. */
export function simulateAllInputs(
  subject: Subject,
  faults: readonly Fault[],
  budget: Budget,
  onFraction?: (fraction: number) => void,
): BitMatrix {
  const matrix = new BitMatrix(faults.length, 2 ** subject.inputs.length, budget);
  const simulator = new FaultSimulator(subject, budget);
  forAllInputs(subject, (block, count, word) => {
    onFraction?.(word / matrix.stride);
    simulator.loadBlock(block, count);
    faults.forEach((fault, row) => simulator.detect(fault, matrix.words, row * matrix.stride + word));
  });
  return matrix;
}

/** Sets as rows with one bit for each input. */
export class BitStore implements SetStore {
  readonly kind = 'bits';

  constructor(
    private readonly subject: Subject,
    readonly matrix: BitMatrix,
  ) {}

  get size(): number {
    return this.matrix.rows;
  }

  get bytes(): number {
    return this.matrix.rows * Math.ceil(this.matrix.columns / 8);
  }

  counts(): bigint[] {
    return range(this.size).map((set) => BigInt(this.matrix.count(set)));
  }

  holding(pattern: string): (set: number) => boolean {
    const column = this.subject.inputs.reduce((number, line) => 2 * number + Number(pattern[line]), 0);
    return (set) => this.matrix.has(set, column);
  }

  *cubes(set: number): Generator<string> {
    const bits = range(this.matrix.columns).map((column) => Number(this.matrix.has(set, column)));
    for (const cube of cubesOf(bits.join(''))) yield patternWith(this.subject, (input) => cube[input]);
  }

  pack(sets: readonly number[], random: Random, budget: Budget): string {
    const { words, stride } = this.matrix;
    // The words of the intersection that are not zero. They soon become few.
    const common = this.matrix.row(sets[0]).slice();
    let live = range(stride).filter((w) => common[w] !== 0);
    sets.forEach((set, i) => {
      if ((i & 255) === 0) budget.poll();
      if (live.some((w) => (common[w] & words[set * stride + w]) !== 0)) {
        live = live.filter((w) => (common[w] &= words[set * stride + w]) !== 0);
      }
    });
    const w = live[random.below(live.length)];
    return inputNumber(this.subject, 32 * w + lowestBit(common[w] & (-1 << random.below(32)) || common[w]));
  }

  areDisjoint(a: number, b: number): boolean {
    return this.matrix.areDisjoint(a, b);
  }

  undominated(budget: Budget): number[] {
    return minimalRows(this.matrix, budget);
  }

  mergeInputs(sets: readonly number[], budget: Budget): MergedTable {
    const { matrix, columns } = mergeColumns(this.matrix.pickRows(sets, budget), budget);
    return { matrix, pattern: (column) => inputNumber(this.subject, columns[column]) };
  }
}

/** The paths of a truth table's decision tree. */
function* cubesOf(table: string, prefix = ''): Generator<string> {
  if (!table.includes('1')) return;
  if (table.length === 1) return yield prefix;
  const [low, high] = [table.slice(0, table.length / 2), table.slice(table.length / 2)];
  yield* cubesOf(low, `${prefix}${low === high ? '-' : '0'}`);
  if (low !== high) yield* cubesOf(high, `${prefix}1`);
}
