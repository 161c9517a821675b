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
