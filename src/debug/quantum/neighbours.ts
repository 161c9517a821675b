import { NO_LINE, type FlatState } from './flat-state.js';

const NOT_LOOKED_UP = -2;

/**
 * Where two states have the patterns that differ from one row of the first in up to two lines. All sets of targets and
 * all their shapes ask for the same few, and in a large state each search misses the processor's cache.
 */
export class Neighbours {
  /** Pairs of a row in each state, or -1: for no flip, for each line, and for the latest two lines. */
  readonly rows: Int32Array;
  private readonly ownHash: number;
  private readonly otherHash: number;
  private latestPair = -1;

  constructor(
    private readonly own: FlatState,
    private readonly other: FlatState,
    private readonly row: number,
  ) {
    this.rows = new Int32Array(2 * (own.lines + 2)).fill(NOT_LOOKED_UP);
    this.ownHash = own.hashOf(own, row);
    this.otherHash = other.hashOf(own, row);
  }

  /** The index in {@link rows} for these flipped lines. */
  lookUp(x: number, y: number): number {
    const { own, other, row, rows } = this;
    const isPair = x !== NO_LINE && y !== NO_LINE;
    const at = 2 + 2 * (isPair ? own.lines : Math.max(x, y));
    const pair = isPair ? Math.min(x, y) * own.lines + Math.max(x, y) : this.latestPair;
    if (rows[at] === NOT_LOOKED_UP || pair !== this.latestPair) {
      this.latestPair = pair;
      rows[at] = own.find(own, row, this.ownHash, x, y);
      rows[at + 1] = other.find(own, row, this.otherHash, x, y);
    }
    return at;
  }
}
