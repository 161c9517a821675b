import { allocateWords } from '../base/allocate.js';
import { hash3, shiftFor } from '../base/hash.js';

/** What a lookup returns when it finds nothing. Results are never negative. */
export const MISS = -1;

/** What a store needs of a cache to grow it with the nodes and clear it when nodes are freed. */
export interface Cache {
  readonly entryBytes: number;
  readonly lookups: number;
  readonly hits: number;
  /** Entries; a power of two. */
  readonly size: number;
  resize(size: number): void;
  clear(): void;
}

const FIRST_SIZE = 64;

/**
 * A lossy, direct-mapped memo from three integers to one. An entry is four words: a, b, c and the
 * result plus one, so that a zeroed entry reads as {@link MISS}. There is no word for the operation,
 * which would spread entries over cache lines: operations with two operands pass a negative tag as `c`.
 */
export class ComputedTable implements Cache {
  readonly entryBytes = 16;
  lookups = 0;
  hits = 0;
  size = FIRST_SIZE;
  private shift = shiftFor(FIRST_SIZE);
  private entries = allocateWords(4 * FIRST_SIZE);

  lookup(a: number, b: number, c: number): number {
    const { entries } = this;
    const at = (hash3(a, b, c) >>> this.shift) << 2;
    this.lookups++;
    if (entries[at] !== a || entries[at + 1] !== b || entries[at + 2] !== c) return MISS;
    this.hits++;
    return entries[at + 3] - 1;
  }

  /** Reads a word of the entry for these keys, which brings it near for a later lookup. */
  prefetch(a: number, b: number, c: number): number {
    return this.entries[(hash3(a, b, c) >>> this.shift) << 2];
  }

  /** Returns `result`. */
  store(a: number, b: number, c: number, result: number): number {
    const { entries } = this;
    const at = (hash3(a, b, c) >>> this.shift) << 2;
    entries[at] = a;
    entries[at + 1] = b;
    entries[at + 2] = c;
    entries[at + 3] = result + 1;
    return result;
  }

  /** Keeps the entries, because tables grow in the middle of the operation that needs them. */
  resize(size: number): void {
    const old = this.entries;
    this.entries = allocateWords(4 * size);
    this.size = size;
    this.shift = shiftFor(size);
    for (let at = 0; at < old.length; at += 4) {
      if (old[at + 3] !== 0) this.store(old[at], old[at + 1], old[at + 2], old[at + 3] - 1);
    }
  }

  clear(): void {
    this.entries.fill(0);
  }
}
