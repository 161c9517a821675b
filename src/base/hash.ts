/** Mixes three integers. The high bits are the good ones, so tables index by `hash >>> shift`. */
export function hash3(a: number, b: number, c: number): number {
  return (Math.imul(a, 0x9e3779b1) + Math.imul(b, 0x85ebca6b) + Math.imul(c, 0xc2b2ae35)) | 0;
}

/** Mixes `count` integers from `words[start]` on into `seed`. */
export function hashWords(seed: number, words: ArrayLike<number>, start: number, count: number): number {
  let hash = Math.imul(seed, 0xc2b2ae35);
  for (let i = 0; i < count; i++) hash = Math.imul(hash ^ (hash >>> 15) ^ words[start + i], 0x9e3779b1);
  return hash;
}

/** The shift that turns a hash into an index below `size`, a power of two of at least 2. */
export function shiftFor(size: number): number {
  return Math.clz32(size) + 1;
}

/** The largest power of two that is at most `size`. */
export function powerOfTwoUpTo(size: number): number {
  return (1 << (31 - Math.clz32(size))) >>> 0;
}
