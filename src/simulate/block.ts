import { firstBit } from '../base/bits.js';
import type { Random } from '../base/random.js';

// A block holds 1,024 patterns in an Int32Array, one row for each line. Pattern p's value on row r is
// bit (p & 31) of word r * ROW_WORDS + (p >> 5). Up to 256 rows stay in a 32 KiB level-1 cache.
export const ROW_WORDS = 32;
export const BLOCK_BITS = 10;
export const BLOCK_PATTERNS = 1 << BLOCK_BITS;

/** Bit b of the numbers 0 to 31. */
const COUNTING_WORDS = [0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000].map((word) => word | 0);

export function getBit(block: Int32Array, row: number, pattern: number): number {
  return (block[row * ROW_WORDS + (pattern >> 5)] >>> (pattern & 31)) & 1;
}

export function setBit(block: Int32Array, row: number, pattern: number, value: number): void {
  const at = row * ROW_WORDS + (pattern >> 5);
  block[at] = (block[at] & ~(1 << (pattern & 31))) | (value << (pattern & 31));
}

export function fillRow(block: Int32Array, row: number, value: number): void {
  block.fill(-value, row * ROW_WORDS, (row + 1) * ROW_WORDS);
}

export function fillRandom(block: Int32Array, row: number, random: Random): void {
  for (let at = row * ROW_WORDS; at < (row + 1) * ROW_WORDS; at++) block[at] = random.word();
}

/** Gives pattern p bit `bit` of the number `blockIndex * BLOCK_PATTERNS + p`, to enumerate all inputs. */
export function fillCounting(block: Int32Array, row: number, bit: number, blockIndex: number): void {
  if (bit >= BLOCK_BITS) return fillRow(block, row, Math.floor(blockIndex / 2 ** (bit - BLOCK_BITS)) & 1);
  for (let word = 0; word < ROW_WORDS; word++) {
    block[row * ROW_WORDS + word] = bit < 5 ? COUNTING_WORDS[bit] : -((word >> (bit - 5)) & 1);
  }
}

/** The first pattern with a 1 on `row`, or -1. */
export function firstSet(block: Int32Array, row: number): number {
  return firstBit(block, row * ROW_WORDS, ROW_WORDS);
}

export function countOnes(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}
