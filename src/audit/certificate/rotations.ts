// Gates as rotations about Pauli products, up to a global phase. Angles are whole numbers, in units of π/2^96.
import type { Budget } from '../../base/budget.js';
import type { Steps } from '../../circuit/steps.js';
import { V_DAGGER } from '../../numbers/unitary.js';
import { commute, generator, generatorsOf, times, type Pauli } from './pauli.js';
import { demand } from './refusal.js';

export const PI = 1n << 96n;
/** A phase under k conditions is 2^k − 1 rotations. */
const MAX_CONDITIONS = 16;
const MAX_TERMS = 1 << 20;

/** Multiplies the states on which `axis` is −1 by e^(i·angle). */
export interface Rotation {
  readonly axis: Pauli;
  readonly angle: bigint;
}

/** A gate's angle, in units of π. Scaling by a power of 2 rounds nothing. */
function exactly(angle: number): bigint {
  demand(Number.isInteger(angle * 2 ** 64), 'an angle is finer than π/2^64');
  return BigInt(angle * 2 ** 64) << 32n;
}

/** Multiplies the states on which all of some commuting products are −1 by e^(i·angle). */
function phaseWhere(conditions: readonly Pauli[], angle: bigint): Rotation[] {
  if (conditions.length === 0 || angle % (2n * PI) === 0n) return [];
  demand(conditions.length <= MAX_CONDITIONS, 'a gate has too many controls to be written as rotations');
  // A product of k bits is the alternating sum of the parities of their subsets, divided by 2^(k − 1).
  // That leaves no remainder: a gate's angle has 31 bits to spare, and a polynomial's coefficient has this factor.
  const share = angle >> BigInt(conditions.length - 1);
  const rotations: Rotation[] = [];
  for (const condition of conditions) {
    for (const { axis, angle } of [...rotations])
      rotations.push({ axis: times(axis, condition), angle: -angle });
    rotations.push({ axis: condition, angle: share });
  }
  return rotations;
}

/** The rotations of one step, in the order of time. @param qubitOf For each line. */
export function rotationsOf(steps: Steps, step: number, qubitOf: ArrayLike<number>): Rotation[] {
  const on = (line: number, isZ: number): Pauli => generator(steps.lines, 2 * qubitOf[line] + isZ);
  const literals = steps.controls.subarray(steps.controlStart[step], steps.controlStart[step + 1]);
  const controls = Array.from(literals, (literal) => ({ ...on(literal >> 1, 1), phase: 2 * (literal & 1) }));
  const [x, z] = [on(steps.target[step], 0), on(steps.target[step], 1)];
  const operation = steps.operation[step];
  if (operation <= V_DAGGER) return phaseWhere([...controls, x], (BigInt(operation) * PI) / 2n);
  const { theta, phi, lambda, gamma } = steps.unitaries[operation];
  // The phases around the turn about Y undo each other where it does not fire, so they need no controls.
  return [
    phaseWhere([...controls, z], exactly(lambda) + exactly(phi)),
    phaseWhere([z], -exactly(phi)),
    phaseWhere([...controls, times(x, z, 1)], exactly(theta)),
    phaseWhere([z], exactly(phi)),
    phaseWhere(controls, exactly(gamma) - exactly(theta) / 2n),
  ].flat();
}

/**
 * Commuting rotations are a phase that depends on the bits of a basis of their axes. This writes it as a
 * polynomial in those bits, modulo 2π, and gives the rotations of its terms.
 */
export function* asPolynomial(rotations: readonly Rotation[], budget: Budget): Generator<Rotation> {
  /** By their first generator. */
  const basis = new Map<number, Pauli>();
  const coefficients = new Map<string, bigint>();
  let work = 0;
  /** The parity of some bits has each product of k of them, (−2)^(k − 1) times. */
  const addTerms = (bits: readonly number[], term: string, coefficient: bigint): void => {
    if (coefficient % (2n * PI) === 0n) return;
    bits.forEach((bit, place) => {
      if (++work % 1024 === 0) budget.poll();
      demand(coefficients.size < MAX_TERMS, 'the phase polynomial has too many terms');
      const longer = `${term} ${bit}`;
      coefficients.set(longer, (coefficients.get(longer) ?? 0n) + coefficient);
      addTerms(bits.slice(place + 1), longer, -2n * coefficient);
    });
  };
  for (const { axis, angle } of rotations) {
    const bits: number[] = [];
    let rest = axis;
    for (let first; (first = generatorsOf(rest).at(0)) !== undefined; bits.push(first)) {
      if (!basis.has(first)) {
        demand(
          [...basis.values()].every((other) => commute(other, rest)),
          'the rotations do not all commute',
        );
        basis.set(first, rest);
      }
      rest = times(rest, basis.get(first) as Pauli);
    }
    addTerms(bits, '', rest.phase === 0 ? angle : -angle);
  }
  for (const [term, coefficient] of coefficients) {
    const conditions = term
      .trim()
      .split(' ')
      .map((bit) => basis.get(Number(bit)) as Pauli);
    yield* phaseWhere(conditions, coefficient);
  }
}
