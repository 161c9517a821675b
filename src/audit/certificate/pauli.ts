/** i^phase times a product of generators in ascending order. Generator 2q is X on qubit q, and 2q + 1 is Z there. */
export interface Pauli {
  /** A bit for each generator, 32 to a word. */
  readonly words: readonly number[];
  readonly phase: number;
}

export const X_BITS = 0x55555555;

export function identity(qubits: number): Pauli {
  return { words: new Array<number>((qubits + 15) >> 4).fill(0), phase: 0 };
}

export function generator(qubits: number, index: number): Pauli {
  return {
    words: identity(qubits).words.map((_, w) => (w === index >> 5 ? 1 << (index & 31) : 0)),
    phase: 0,
  };
}

export function generatorsOf({ words }: Pauli): number[] {
  const indexes: number[] = [];
  for (let w = 0; w < words.length; w++)
    for (let bits = words[w]; bits !== 0; bits &= bits - 1)
      indexes.push(32 * w + 31 - Math.clz32(bits & -bits));
  return indexes;
}

/** The parity of the qubits on which p has Z and q has X. */
function crossings(p: Pauli, q: Pauli): number {
  let bits = 0;
  for (let w = 0; w < p.words.length; w++) bits ^= (p.words[w] >> 1) & q.words[w] & X_BITS;
  for (let shift = 16; shift > 1; shift >>= 1) bits ^= bits >> shift;
  return bits & 1;
}

export function commute(p: Pauli, q: Pauli): boolean {
  return crossings(p, q) === crossings(q, p);
}

/** i^phase · p · q. */
export function times(p: Pauli, q: Pauli, phase = 0): Pauli {
  const words = p.words.map((word, w) => word ^ q.words[w]);
  return { words, phase: (p.phase + q.phase + phase + 2 * crossings(p, q)) & 3 };
}

export function sameUpToPhase(p: Pauli, q: Pauli): boolean {
  return p.words.every((word, w) => word === q.words[w]);
}

/** p without the generators that `mask` has. */
export function without(p: Pauli, mask: readonly number[]): Pauli {
  return { words: p.words.map((word, w) => word & ~mask[w]), phase: p.phase };
}
