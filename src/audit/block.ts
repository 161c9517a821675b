import type { Field } from '../numbers/field.js';

/**
 * The joint state of some lines, as a row for each amplitude that is not zero. Line l of row r is bit `l & 31` of
 * `words.get(l >> 5)[r]`. The bits of lines outside the block are 0.
 */
export interface Block<T> {
  readonly lines: Set<number>;
  words: Map<number, Int32Array>;
  amplitudes: T[];
}

/** One line with these amplitudes, from the value `first` on. */
export function lineBlock<T>(line: number, first: number, amplitudes: T[]): Block<T> {
  const word = Int32Array.from(amplitudes, (_, row) => (first + row) << (line & 31));
  return { lines: new Set([line]), words: new Map([[line >> 5, word]]), amplitudes };
}

/** The word that holds a line, and its bit there. */
export function placeOf({ words }: Block<unknown>, line: number): [Int32Array, number] {
  return [words.get(line >> 5) as Int32Array, 1 << (line & 31)];
}

/** The block's words at these rows. */
export function wordsAt({ words }: Block<unknown>, rows: ArrayLike<number>): Map<number, Int32Array> {
  const picked = new Map<number, Int32Array>();
  for (const [index, word] of words) {
    const copy = new Int32Array(rows.length);
    for (let row = 0; row < rows.length; row++) copy[row] = word[rows[row]];
    picked.set(index, copy);
  }
  return picked;
}

/** The tensor product. It uses up `x`. */
export function extend<T>(field: Field<T>, x: Block<T>, y: Block<T>): Block<T> {
  const [n, m] = [x.amplitudes.length, y.amplitudes.length];
  if (m > 1) {
    const repeated = new Int32Array(n * m).map((_, row) => row % n);
    x.words = wordsAt(x, repeated);
  }
  for (const [index, word] of y.words) {
    const joint = x.words.get(index) ?? new Int32Array(n * m);
    for (let j = 0, row = 0; j < m; j++) for (let i = 0; i < n; i++) joint[row++] |= word[j];
    x.words.set(index, joint);
  }
  const amplitudes: T[] = [];
  for (const v of y.amplitudes) for (const u of x.amplitudes) amplitudes.push(field.multiply(u, v));
  x.amplitudes = amplitudes;
  for (const line of y.lines) x.lines.add(line);
  return x;
}

export function sameRows(words: readonly Int32Array[], row: number, other: number): boolean {
  for (let w = 0; w < words.length; w++) if (words[w][row] !== words[w][other]) return false;
  return true;
}

/** For each row, the first one that is equal to it in all the words. */
export function firstEqualRows(words: readonly Int32Array[], count: number): Int32Array {
  const shift = Math.clz32(count) - 1;
  const slots = new Int32Array(2 ** (32 - shift)).fill(-1);
  const firsts = new Int32Array(count);
  for (let row = 0; row < count; row++) {
    let hash = 0;
    for (let w = 0; w < words.length; w++) {
      hash = Math.imul(hash ^ words[w][row], 0x85ebca6b);
      hash = Math.imul(hash ^ (hash >>> 16), 0xc2b2ae35);
    }
    let slot = hash >>> shift;
    while (slots[slot] >= 0 && !sameRows(words, row, slots[slot])) slot = (slot + 1) & (slots.length - 1);
    if (slots[slot] < 0) slots[slot] = row;
    firsts[row] = slots[slot];
  }
  return firsts;
}

/** The block's words with one line blanked. */
export function wordsWithout(block: Block<unknown>, line: number): Int32Array[] {
  const [own, bit] = placeOf(block, line);
  const blanked = new Int32Array(own.length);
  for (let row = 0; row < own.length; row++) blanked[row] = own[row] & ~bit;
  return [...block.words.values()].map((word) => (word === own ? blanked : word));
}

/** For each row, the one that differs from it on just this line, or -1. */
export function partnersOn(block: Block<unknown>, line: number): Int32Array {
  const partners = firstEqualRows(wordsWithout(block, line), block.amplitudes.length);
  for (let row = 0; row < partners.length; row++) {
    if (partners[row] === row) partners[row] = -1;
    else partners[partners[row]] = row;
  }
  return partners;
}

/** Numbers the rows of several blocks, so that those with the same values on the chosen lines get the same number. */
export function numberRows(
  blocks: readonly Block<unknown>[],
  linesOf: (which: number) => readonly number[],
): Int32Array[] {
  const starts = [0];
  for (const { amplitudes } of blocks) starts.push(starts[starts.length - 1] + amplitudes.length);
  const count = starts[blocks.length];
  const packed: Int32Array[] = [];
  blocks.forEach((block, which) => {
    linesOf(which).forEach((line, k) => {
      const [word, bit] = placeOf(block, line);
      const into = (packed[k >> 5] ??= new Int32Array(count));
      for (let row = 0, at = starts[which]; row < word.length; row++, at++)
        if (word[row] & bit) into[at] |= 1 << (k & 31);
    });
  });
  const numbers = firstEqualRows(packed, count);
  for (let row = 0, next = 0; row < count; row++)
    numbers[row] = numbers[row] === row ? next++ : numbers[numbers[row]];
  return blocks.map((_, which) => numbers.subarray(starts[which], starts[which + 1]));
}
