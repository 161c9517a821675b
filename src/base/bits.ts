/** The index of a word's lowest set bit. */
export function lowestBit(word: number): number {
  return 31 - Math.clz32(word & -word);
}

/** The index of a word's highest set bit. */
export function highestBit(word: number): number {
  return 31 - Math.clz32(word);
}

/** The binary digits of a natural number; none for 0. */
export function bitLength(word: number): number {
  return 32 - Math.clz32(word);
}

/** The first set bit of the `count` words from `words[start]` on, or -1. */
export function firstBit(words: Int32Array, start: number, count: number): number {
  for (let w = 0; w < count; w++) if (words[start + w] !== 0) return 32 * w + lowestBit(words[start + w]);
  return -1;
}
