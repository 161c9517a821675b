// Arithmetic on registers, each a list of lines with the lowest bit first: by ripples, and in the Fourier basis.
import { range } from '../../src/base/range.js';
import { invertGates, type Circuit } from '../../src/circuit/circuit.js';
import type { Gate } from '../../src/circuit/gate.js';
import { cnot, gate } from './quantum-circuits.js';

export type Register = readonly number[];

/** Lines named `a0`, `a1`, … for registers of these widths, and each register's lines. */
export function registers<Name extends string>(widths: Record<Name, number>, zeros: readonly string[] = []) {
  const lines: Circuit['lines'][number][] = [];
  const entries = Object.entries<number>(widths).map(([name, width]) => [
    name,
    range(width).map(
      (bit) => lines.push({ name: `${name}${bit}`, ...(zeros.includes(name) && { constant: 0 }) }) - 1,
    ),
  ]);
  return { lines, ...(Object.fromEntries(entries) as Record<Name, number[]>) };
}

const toffoli = (target: number, ...controls: number[]): Gate => gate('toffoli', target, controls);

/** Cuccaro's majority gates. They leave the carry of a + b on the top line of a. `carry` is a line at 0. */
function carries(a: Register, b: Register, carry: number): Gate[] {
  return a.flatMap((line, i) => {
    const below = a[i - 1] ?? carry;
    return [cnot(line, b[i]), cnot(line, below), toffoli(line, below, b[i])];
  });
}

/** b += a, for registers of one width. The carry out is added to `overflow`. */
export function rippleAdd(a: Register, b: Register, carry: number, overflow?: number): Gate[] {
  const down = a.map((line, i) => {
    const below = a[i - 1] ?? carry;
    return [toffoli(line, below, b[i]), cnot(line, below), cnot(below, b[i])];
  });
  const out = overflow === undefined ? [] : [cnot(a.at(-1)!, overflow)];
  return [...carries(a, b, carry), ...out, ...down.reverse().flat()];
}

/** Runs `use` while the top line of a holds a < b. */
export function whileLess(a: Register, b: Register, carry: number, use: Gate): Gate[] {
  const compute = [...a.map((line) => toffoli(line)), ...carries(a, b, carry)];
  return [...compute, use, ...invertGates(compute)];
}

/** p += a·b, cut to the width of p, by way of a register k of that width at 0. */
export function rippleMultiply(a: Register, b: Register, p: Register, k: Register, carry: number): Gate[] {
  return b.slice(0, p.length).flatMap((control, shift) => {
    const width = p.length - shift;
    const load = a.slice(0, width).map((line, i) => toffoli(k[i], line, control));
    return [...load, ...rippleAdd(k.slice(0, width), p.slice(shift), carry), ...load];
  });
}

/** b = (a + b) % modulus for a and b below it, after Vedral, Barenco and Ekert. k and the three lines w are at 0. */
export function rippleAddModulo(a: Register, b: Register, k: Register, w: Register, modulus: bigint): Gate[] {
  const [carry, top, flag] = w;
  const load = (...controls: number[]): Gate[] =>
    k.filter((_, i) => (modulus >> BigInt(i)) & 1n).map((line) => toffoli(line, ...controls));
  const add = (from: Register): Gate[] => rippleAdd(from, b, carry, top);
  return [
    ...add(a),
    ...[...load(), ...invertGates(add(k)), ...load()],
    cnot(top, flag),
    ...[...load(flag), ...add(k), ...load(flag)],
    ...invertGates(add(a)),
    ...[cnot(top, flag), toffoli(flag)],
    ...add(a),
  ];
}

/** c ^= a·b over GF(2), modulo a polynomial of the registers' degree. It multiplies a by x in place, and back. */
export function fieldMultiply(a: Register, b: Register, c: Register, polynomial: bigint): Gate[] {
  const [gates, shifts]: Gate[][] = [[], []];
  let now = [...a];
  for (const control of b) {
    gates.push(...now.map((line, i) => toffoli(c[i], line, control)));
    now = [now.at(-1)!, ...now.slice(0, -1)];
    const shift = now
      .filter((_, i) => i > 0 && (polynomial >> BigInt(i)) & 1n)
      .map((line) => cnot(now[0], line));
    gates.push(...shift);
    shifts.push(...shift);
  }
  return [...gates, ...shifts.reverse()];
}

/** What is added where all the controls are 1. */
export type Addend = readonly [amount: bigint, controls: readonly number[]];

export const addendsOf = (a: Register, factor = 1n, controls: Register = []): Addend[] =>
  a.map((line, i) => [factor << BigInt(i), [...controls, line]]);

export interface FourierStyle {
  /** Whether the transform ends by reversing its lines. */
  readonly swaps?: boolean;
  /** Rotations of less than π/2^finest are left out. */
  readonly finest?: number;
}

/** b += the addends, between a Fourier transform and its inverse, with one rotation for each binary digit. */
export function fourierAdd(b: Register, addends: readonly Addend[], style: FourierStyle = {}): Gate[] {
  const { swaps, finest = Infinity } = style;
  const turn = (line: number, controls: Register, sign: number, places: number): Gate[] =>
    places < 0 || places > finest ? [] : [gate('phase', line, [...controls], sign * 2 ** -places)];
  const transform = range(b.length)
    .reverse()
    .flatMap((j) => [gate('h', b[j]), ...range(j).flatMap((i) => turn(b[j], [b[j - 1 - i]], 1, i + 1))]);
  const mirror = b.toReversed();
  for (let j = 0; swaps && 2 * j + 1 < b.length; j++)
    transform.push(cnot(b[j], mirror[j]), cnot(mirror[j], b[j]), cnot(b[j], mirror[j]));
  const turns = addends.flatMap(([amount, controls]) =>
    [...(amount < 0n ? -amount : amount).toString(2)]
      .reverse()
      .flatMap((digit, i) =>
        digit === '1'
          ? (swaps ? mirror : b).flatMap((line, j) => turn(line, controls, amount < 0n ? -1 : 1, j - i))
          : [],
      ),
  );
  return [...transform, ...turns, ...invertGates(transform)];
}

/** b = (b + amount) % modulus for both below it, after Beauregard. b has a top line at 0, and `flag` is at 0. */
export function fourierAddModulo(b: Register, flag: number, addends: Addend[], modulus: bigint): Gate[] {
  const top = b.at(-1)!;
  const negated = addends.map(([amount, controls]): Addend => [-amount, controls]);
  return [
    ...fourierAdd(b, [...addends, [-modulus, []]]),
    cnot(top, flag),
    ...fourierAdd(b, [[modulus, [flag]], ...negated]),
    ...[cnot(top, flag), toffoli(flag)],
    ...fourierAdd(b, addends),
  ];
}

/** A controlled phase as CNOTs and phases on single lines. Other gates stay. */
export function onParities(each: Gate): Gate[] {
  const [first, ...rest] = each.controls;
  if (each.kind !== 'phase' || !first?.positive) return [each];
  const [half, [target]] = [each.angles![0] / 2, each.targets];
  const turn = (line: number, angle: number): Gate[] =>
    onParities({ ...gate('phase', line, [], angle), controls: rest });
  const parity = cnot(first.line, target);
  return [...turn(first.line, half), parity, ...turn(target, -half), parity, ...turn(target, half)];
}
