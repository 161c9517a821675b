import { lowestBit } from '../../base/bits.js';
import { range } from '../../base/range.js';
import type { Budget } from '../../base/budget.js';
import { BitMatrix } from '../bit-matrix.js';

/** Word operations for one size, about a second. */
const MAX_WORK = 5e8;

/**
 * Tries every choice of a few columns, as Nagamani, Ashwin, Abhishek and Agrawal do. Where each row has
 * half of the columns, as with stuck-at faults, a linear relaxation proves nothing and this is far faster.
 */
class ExhaustiveSearch {
  work = 0;
  private readonly byColumn: BitMatrix;
  /** By depth: the rows still to cover. */
  private readonly open: BitMatrix;
  /** By depth: the columns that no finished branch has ruled out. */
  private readonly allowed: BitMatrix;

  constructor(
    private readonly matrix: BitMatrix,
    private readonly size: number,
    private readonly budget: Budget,
  ) {
    this.byColumn = matrix.transposed(budget);
    this.open = new BitMatrix(size, matrix.rows);
    this.allowed = new BitMatrix(size, matrix.columns);
    for (let row = 0; row < matrix.rows; row++) this.open.set(0, row);
    this.allowed.words.fill(-1);
  }

  coverFrom(depth: number): number[] | undefined {
    const { matrix, byColumn, open, allowed } = this;
    const row = open.first(depth);
    if (row < 0) return [];
    if (depth === this.size - 1) return this.lastColumn(depth);
    this.budget.poll();
    for (const column of matrix.ones(row)) {
      if (this.work > MAX_WORK) break;
      if (!allowed.has(depth, column)) continue;
      allowed.words[depth * allowed.stride + (column >> 5)] ^= 1 << (column & 31);
      allowed.words.copyWithin(
        (depth + 1) * allowed.stride,
        depth * allowed.stride,
        (depth + 1) * allowed.stride,
      );
      const { words, stride } = open;
      for (let w = 0; w < stride; w++)
        words[(depth + 1) * stride + w] = words[depth * stride + w] & ~byColumn.words[column * stride + w];
      this.work += stride + allowed.stride + 20;
      const rest = this.coverFrom(depth + 1);
      if (rest) return [column, ...rest];
    }
    return undefined;
  }

  /** A column that is in every open row. */
  private lastColumn(depth: number): number[] | undefined {
    const { open, allowed } = this;
    const { words, stride } = this.matrix;
    const common = allowed.words;
    for (let w = 0; w < open.stride; w++) {
      for (let bits = open.words[depth * open.stride + w]; bits !== 0; bits &= bits - 1) {
        const start = stride * (32 * w + lowestBit(bits));
        let any = 0;
        for (let i = 0; i < stride; i++) any |= common[depth * stride + i] &= words[start + i];
        this.work += stride + 2;
        if (any === 0) return undefined;
      }
    }
    return [allowed.first(depth)];
  }
}

/** At most `size` columns, 1 or more, that cover every row; `none` if there are none, `open` if that is too much work. */
export function coverOfSize(matrix: BitMatrix, size: number, budget: Budget): number[] | 'none' | 'open' {
  const sizes = range(matrix.rows).map((row) => matrix.count(row));
  const smallestFirst = range(matrix.rows).sort((a, b) => sizes[a] - sizes[b]);
  const search = new ExhaustiveSearch(matrix.pickRows(smallestFirst, budget), size, budget);
  return search.coverFrom(0) ?? (search.work > MAX_WORK ? 'open' : 'none');
}
