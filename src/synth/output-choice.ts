import type { Budget } from '../base/budget.js';
import { nextSubset, parityOf, requireTableSize, type TruthTable } from './truth-table.js';

/** In place of a row's outputs or image: any will do. */
export const FREE = -1;

/**
 * Finds the fewest lines that a function can be embedded in, and fills in its don't-cares to fit.
 *
 * Rows with the same outputs share a bin, and g garbage lines can tell 2^g rows of a bin apart. If parity
 * is to be kept, the rows whose outputs have the input's parity and those that do not get a bin each, of
 * half the size. Putting rows with don't-cares into bins is a bipartite matching, solved exactly.
 */
export class OutputChoice {
  lines: number;
  /** For each row: its outputs, or FREE. */
  readonly words: Int32Array;
  private readonly load: Int32Array;
  /** The rows with don't-cares in each bin. */
  private readonly movable = new Map<number, Set<number>>();
  private work = 0;

  constructor(
    private readonly table: TruthTable,
    private readonly parity: boolean,
    leastLines: number,
    private readonly budget: Budget,
  ) {
    const { inputs, outputs, values, open } = table;
    this.lines = Math.max(inputs, outputs, leastLines);
    this.words = values.slice();
    this.load = new Int32Array(2 ** (outputs + Number(parity)));
    for (let row = 0; row < values.length; row++) {
      if (open[row] !== 0) continue;
      const bin = this.binOf(row, values[row]);
      while (!this.hasRoom(bin)) this.lines++;
      this.load[bin]++;
    }
    for (let row = 0; row < values.length; row++) {
      // A row with nothing to say fits in whatever state is left over.
      if (open[row] === 2 ** outputs - 1 && !parity) this.words[row] = FREE;
      else if (open[row] !== 0) while (!this.place(row)) this.lines++;
    }
    requireTableSize(this.lines, budget);
  }

  private binOf(row: number, word: number): number {
    return this.parity ? 2 * word + parityOf(row ^ word) : word;
  }

  private hasRoom(bin: number): boolean {
    const states = 2 ** (this.lines - this.table.outputs);
    // With no garbage there is one state, and its parity is even.
    return this.load[bin] < (this.parity ? Math.floor((states + 1 - (bin & 1)) / 2) : states);
  }

  /** Searches breadth first for a chain of moves that ends in a bin with room. */
  private place(newcomer: number): boolean {
    const enteredBy = new Map<number, number>();
    let bin = this.reach(newcomer, enteredBy);
    // A map's iterator also visits the entries that are added meanwhile.
    for (const full of enteredBy.keys()) {
      if (bin !== undefined) break;
      for (const row of this.movable.get(full) ?? [])
        if ((bin = this.reach(row, enteredBy)) !== undefined) break;
    }
    if (bin === undefined) return false;
    this.load[bin]++;
    for (;;) {
      const row = enteredBy.get(bin) as number;
      const left = this.binOf(row, this.words[row]);
      this.words[row] = this.parity ? bin >> 1 : bin;
      this.movable.set(bin, (this.movable.get(bin) ?? new Set<number>()).add(row));
      if (row === newcomer) return true;
      this.movable.get(left)?.delete(row);
      bin = left;
    }
  }

  /** Notes the new bins that `row` could enter, up to the first with room, which it returns. */
  private reach(row: number, enteredBy: Map<number, number>): number | undefined {
    const { values, open, outputs } = this.table;
    // The first choice leaves the lines as they are.
    const preferred = values[row] | ((row >> (this.lines - outputs)) & open[row]);
    let subset = 0;
    do {
      if ((++this.work & 0xfff) === 0) this.budget.poll();
      const bin = this.binOf(row, preferred ^ subset);
      if (enteredBy.has(bin)) continue;
      enteredBy.set(bin, row);
      if (this.hasRoom(bin)) return bin;
    } while ((subset = nextSubset(subset, open[row])) !== 0);
    return undefined;
  }
}
