// Random formulas with their values, by C's rules on bigints. They share no code with the compiler.
import type { Random } from '../../src/base/random.js';

export type Values = Readonly<Record<string, bigint>>;

export interface RandomFormula {
  readonly text: string;
  /** How tightly its outermost operator binds. */
  readonly level: number;
  /** @throws {@link NoValue} */
  readonly value: (values: Values) => bigint;
}

export class NoValue extends Error {}

function demand(holds: boolean): void {
  if (!holds) throw new NoValue();
}

function remainder(x: bigint, y: bigint): bigint {
  demand(y !== 0n);
  return ((x % y) + y) % y;
}

type Operation = (x: bigint, y: () => bigint) => bigint | boolean;

const shift =
  (direction: bigint): Operation =>
  (x, y) => (demand(y() >= 0n), x << (direction * y()));

// prettier-ignore
const BINARY: [operator: string, level: number, Operation][] = [
  ['||', 1, (x, y) => x !== 0n || y() !== 0n], ['&&', 2, (x, y) => x !== 0n && y() !== 0n],
  ['|', 3, (x, y) => x | y()], ['^', 4, (x, y) => x ^ y()], ['&', 5, (x, y) => x & y()],
  ['==', 6, (x, y) => x === y()], ['!=', 6, (x, y) => x !== y()],
  ['<', 7, (x, y) => x < y()], ['<=', 7, (x, y) => x <= y()], ['>', 7, (x, y) => x > y()], ['>=', 7, (x, y) => x >= y()],
  ['<<', 8, shift(1n)], ['>>', 8, shift(-1n)], ['+', 9, (x, y) => x + y()], ['-', 9, (x, y) => x - y()],
  ['*', 10, (x, y) => x * y()], ['/', 10, (x, y) => (x - remainder(x, y())) / y()], ['%', 10, (x, y) => remainder(x, y())],
];
const ARITHMETIC = BINARY.slice(-5);
const [UNARY, PRIMARY] = [11, 12];

function fieldProduct(x: bigint, y: bigint, modulus: bigint): bigint {
  demand(x >= 0n && y >= 0n);
  let product = 0n;
  for (let bit = 0n; y >> bit > 0n; bit++) product ^= ((y >> bit) & 1n) * (x << bit);
  const degree = modulus.toString(2).length - 1;
  for (let top = product.toString(2).length - 1; top >= degree; top--)
    product ^= ((product >> BigInt(top)) & 1n) * (modulus << BigInt(top - degree));
  return product;
}

/** With no more brackets than C needs. Each register has at least two bits. */
export function randomFormula(random: Random, names: readonly string[], depth: number): RandomFormula {
  const pick = <T>(items: readonly T[]): T => items[random.below(items.length)];
  const inner = (deep = depth - 1) => randomFormula(random, names, random.below(deep + 1));
  const atLeast = (level: number, { text, level: own }: RandomFormula) => (own < level ? `(${text})` : text);
  const kind = depth === 0 ? random.below(3) : 3 + random.below(20);
  if (kind === 0) {
    const number = pick([0, 1, 2, 3, 4, 5, 7, 8, 11, 13, 16, 100]);
    return {
      text: pick([`${number}`, `0x${number.toString(16)}`]),
      level: PRIMARY,
      value: () => BigInt(number),
    };
  }
  if (kind < 3) {
    const name = pick(names);
    return { text: name, level: PRIMARY, value: (values) => values[name] };
  }
  const [x, y] = [randomFormula(random, names, depth - 1), inner()];
  if (kind < 6) {
    const operator = pick(['-', '~', '!']);
    const apply = (v: bigint) => (operator === '-' ? -v : operator === '~' ? ~v : BigInt(v === 0n));
    return {
      text: `${operator} ${atLeast(UNARY, x)}`,
      level: UNARY,
      value: (values) => apply(x.value(values)),
    };
  }
  if (kind === 6) {
    const z = inner();
    const value = (values: Values) => (x.value(values) !== 0n ? y : z).value(values);
    return { text: `${atLeast(1, x)} ? ${y.text} : ${z.text}`, level: 0, value };
  }
  if (kind === 7) {
    const [low, width] = names.includes(x.text)
      ? [random.below(2), 1]
      : [random.below(4), 1 + random.below(4)];
    const text = `${atLeast(PRIMARY, x)}[${width > 1 ? `${low + width - 1}:` : ''}${low}]`;
    return { text, level: PRIMARY, value: (values) => BigInt.asUintN(width, x.value(values) >> BigInt(low)) };
  }
  if (kind === 8) {
    const ones = (v: bigint) => (demand(v >= 0n), BigInt(v.toString(2).replaceAll('0', '').length));
    return { text: `popcount(${x.text})`, level: PRIMARY, value: (values) => ones(x.value(values)) };
  }
  if (kind === 9) {
    const modulus = pick([2n, 3n, 7n, 11n, 19n, 0x11bn]);
    const value = (values: Values) => fieldProduct(x.value(values), y.value(values), modulus);
    return { text: `gfmul(${x.text}, ${y.text}, ${modulus})`, level: PRIMARY, value };
  }
  const [operator, level, apply] = pick(kind < 17 ? ARITHMETIC : BINARY);
  const right = operator === '<<' ? inner(0) : y;
  const value = (values: Values) => {
    const left = x.value(values);
    let known: bigint | undefined;
    return BigInt(apply(left, () => (known ??= right.value(values))));
  };
  return { text: `${atLeast(level, x)} ${operator} ${atLeast(level + 1, right)}`, level, value };
}
