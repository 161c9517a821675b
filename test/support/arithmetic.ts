// Pairs of different circuits for one arithmetic function.
import type { Circuit, Line } from '../../src/circuit/circuit.js';
import { control, toffoli, type Gate } from '../../src/circuit/gate.js';
import type { Random } from '../../src/base/random.js';
import { distinctLines } from './random-circuits.js';

/** A NOT on the last line, under the others. */
const flip = (...lines: number[]): Gate =>
  toffoli(
    lines.slice(0, -1).map((line) => control(line)),
    lines.at(-1)!,
  );

const range = (count: number): number[] => [...Array(count).keys()];

const register = (name: string, bits: number, declared: Partial<Line> = {}): Line[] =>
  range(bits).map((bit) => ({ name: `${name}${bit}`, ...declared }));

/** b += a modulo 2^bits in place, by majority gates that ripple up and are undone on the way down. */
export function majorityAdder(bits: number): Circuit {
  const carryOf = (i: number): number => (i === 0 ? 2 * bits : i - 1);
  const up = range(bits).flatMap((i) => [
    flip(i, bits + i),
    flip(i, carryOf(i)),
    flip(carryOf(i), bits + i, i),
  ]);
  const down = range(bits)
    .reverse()
    .flatMap((i) => [flip(carryOf(i), bits + i, i), flip(i, carryOf(i)), flip(carryOf(i), bits + i)]);
  const lines = [
    ...register('a', bits),
    ...register('b', bits),
    ...register('c', 1, { constant: 0, garbage: true }),
  ];
  return { lines, gates: [...up, ...down] };
}

/** The same sum, with each carry on a line of its own. */
export function carryLineAdder(bits: number): Circuit {
  const carry = (i: number): number => 2 * bits + i;
  const gates = range(bits).flatMap((i) => [
    flip(i, bits + i, carry(i + 1)),
    flip(i, bits + i),
    flip(carry(i), bits + i, carry(i + 1)),
    flip(carry(i), bits + i),
  ]);
  return {
    lines: [
      ...register('a', bits),
      ...register('b', bits),
      ...register('c', bits + 1, { constant: 0, garbage: true }),
    ],
    gates,
  };
}

/**
 * Two circuits for c = a·b modulo a random polynomial of five terms over GF(2). One multiplies a
 * by x between the partial products; the other uses Horner's rule on the result register.
 */
export function polynomialMultipliers(random: Random, bits: number): [Circuit, Circuit] {
  const taps = distinctLines(random, Math.min(bits - 1, 8), 3).map((tap) => tap + 1);
  const lines = [...register('a', bits), ...register('b', bits), ...register('c', bits, { constant: 0 })];

  // After j multiplications of a by x, its coefficient k sits j places back.
  const shifted = (k: number, j: number): number => (k - j + bits) % bits;
  const timesX = (j: number): Gate[] => taps.map((tap) => flip(shifted(0, j + 1), shifted(tap, j + 1)));
  const addRow = (j: number): Gate[] => range(bits).map((k) => flip(shifted(k, j), bits + j, 2 * bits + k));
  const shifting = [
    ...range(bits).flatMap((j) => [...addRow(j), ...timesX(j)]),
    ...range(bits).flatMap(timesX).reverse(),
  ];

  // With j multiplications by x still to come, coefficient k sits j places further on.
  const place = (k: number, j: number): number => 2 * bits + ((k + j) % bits);
  const horner = range(bits)
    .reverse()
    .flatMap((j) => [
      ...taps.map((tap) => flip(place(0, j), place(tap, j))),
      ...range(bits).map((i) => flip(i, bits + j, place(i, j))),
    ]);
  return [
    { lines, gates: shifting },
    { lines, gates: horner },
  ];
}

/** Adds a·b to the register at `target`. Each partial product increments the bits from its own upwards. */
function multiply(bits: number, a: number, b: number, target: number, guard: number[] = []): Gate[] {
  return range(bits).flatMap((i) =>
    range(bits - i).flatMap((j) =>
      range(bits - i - j)
        .reverse()
        .map((up) =>
          flip(...guard, a + i, b + j, ...range(up).map((k) => target + i + j + k), target + i + j + up),
        ),
    ),
  );
}

/** Circuits for a·b and for b·a on integers, which pass through no common state. */
export function commutedMultipliers(bits: number): [Circuit, Circuit] {
  const lines = [...register('a', bits), ...register('b', bits), ...register('r', bits, { constant: 0 })];
  return [
    { lines, gates: multiply(bits, 0, bits, 2 * bits) },
    { lines, gates: multiply(bits, bits, 0, 2 * bits) },
  ];
}

/** An equal pair that no engine proves: only the top bit of a·b and of b·a is kept, so there is no word to compare. */
export function hardPair(): Circuit[] {
  return commutedMultipliers(24).map(({ lines, gates }) => ({
    lines: lines.map((line, i) => ({ ...line, garbage: i < lines.length - 1 })),
    gates,
  }));
}

/** Circuits for a·b and for b·a on integers, by a controlled ripple adder for each bit of one factor. */
export function rippleMultipliers(bits: number): [Circuit, Circuit] {
  const [result, carry] = [2 * bits, 4 * bits];
  const lines = [
    ...register('a', bits),
    ...register('b', bits),
    ...register('r', 2 * bits, { constant: 0 }),
    ...register('c', 1, { constant: 0 }),
  ];
  const addRow = (addend: number, guard: number, sum: number): Gate[] => {
    const below = (i: number): number => (i === 0 ? carry : addend + i - 1);
    const up = range(bits).flatMap((i) => [
      flip(addend + i, sum + i),
      flip(addend + i, below(i)),
      flip(below(i), sum + i, addend + i),
    ]);
    const down = range(bits)
      .reverse()
      .flatMap((i) => [
        flip(below(i), sum + i, addend + i),
        flip(guard, below(i), sum + i),
        flip(addend + i, below(i)),
        flip(addend + i, sum + i),
      ]);
    return [...up, flip(guard, below(bits), sum + bits), ...down];
  };
  const product = (addend: number, guards: number): Circuit => ({
    lines,
    gates: range(bits).flatMap((row) => addRow(addend, guards + row, result + row)),
  });
  return [product(0, bits), product(bits, 0)];
}

/** Two circuits for r = s ? a·b : a ⊕ b on integers. One puts the multiplier under s; the other selects afterwards. */
export function selectedMultipliers(bits: number): [Circuit, Circuit] {
  const [a, b, r, t, select] = [0, bits, 2 * bits, 3 * bits, 4 * bits];
  const lines = [
    ...register('a', bits),
    ...register('b', bits),
    ...register('r', bits, { constant: 0 }),
    ...register('t', bits, { constant: 0, garbage: true }),
    ...register('s', 1),
  ];
  const product = (target: number, ...guard: number[]): Gate[] => multiply(bits, a, b, target, guard);
  const otherwise = range(bits).flatMap((k) =>
    [a, b].map((from) => toffoli([control(select, false), control(from + k)], r + k)),
  );
  return [
    { lines, gates: [...product(r, select), ...otherwise] },
    { lines, gates: [...product(t), ...otherwise, ...range(bits).map((k) => flip(select, t + k, r + k))] },
  ];
}
