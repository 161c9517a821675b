// Programs that measure, reset and branch, as statements of their own and as OpenQASM text.
import type { Random } from '../../src/base/random.js';
import { range } from '../../src/base/range.js';
import { distinctLines } from './random-circuits.js';

/** A condition as it is written, and what it means. */
export interface Test {
  readonly text: string;
  readonly holds: (bit: (name: string) => number) => boolean;
}

export type Statement =
  /** A gate of `stdgates.inc`. Its angle is in units of π. */
  | {
      readonly op: 'gate';
      readonly name: string;
      readonly qubits: readonly number[];
      readonly angle?: number;
    }
  | { readonly op: 'measure'; readonly qubit: number; readonly bit: string }
  | { readonly op: 'reset'; readonly qubit: number }
  | {
      readonly op: 'if';
      readonly test: Test;
      readonly yes: readonly Statement[];
      readonly no: readonly Statement[];
    };

export interface Program {
  readonly qubits: number;
  readonly body: readonly Statement[];
}

/** The same circuit with and without measurements on its way. Qubits that only the second has are clean ancillas. */
export interface Twins {
  readonly plain: Program;
  readonly dynamic: Program;
}

export const gate = (name: string, ...qubits: number[]): Statement => ({ op: 'gate', name, qubits });
export const turn = (name: string, angle: number, ...qubits: number[]): Statement => ({
  op: 'gate',
  name,
  qubits,
  angle,
});
export const measure = (qubit: number, bit: string): Statement => ({ op: 'measure', qubit, bit });
export const reset = (qubit: number): Statement => ({ op: 'reset', qubit });
export const isSet = (name: string): Test => ({ text: name, holds: (bit) => bit(name) === 1 });
export const when = (bit: string, ...yes: Statement[]): Statement => ({
  op: 'if',
  test: isSet(bit),
  yes,
  no: [],
});

function textOf(statement: Statement): string {
  if (statement.op === 'reset') return `reset q[${statement.qubit}];`;
  if (statement.op === 'measure') return `${statement.bit} = measure q[${statement.qubit}];`;
  if (statement.op === 'if') {
    const [yes, no] = [statement.yes, statement.no].map((body) => body.map(textOf).join(' '));
    return `if (${statement.test.text}) { ${yes} }${no && ` else { ${no} }`}`;
  }
  const { name, angle, qubits } = statement;
  return `${name}${angle === undefined ? '' : `(${angle}*pi)`} ${qubits.map((qubit) => `q[${qubit}]`).join(', ')};`;
}

export function qasmOf({ qubits, body }: Program): string {
  const lines = body.map(textOf);
  const sizes = new Map<string, number>();
  for (const [, name, index] of lines.join().matchAll(/\b([a-pr-z])\[(?:0:)?(\d+)\]/g))
    sizes.set(name, Math.max(sizes.get(name) ?? 0, Number(index) + 1));
  const bits = [...sizes].sort().map(([name, size]) => `bit[${size}] ${name};`);
  return ['OPENQASM 3.0;', 'include "stdgates.inc";', `qubit[${qubits}] q;`, ...bits, ...lines, ''].join(
    '\n',
  );
}

/** Puts a·b on a qubit that is 0. */
export function and(a: number, b: number, into: number, byFourT: boolean): Statement[] {
  if (!byFourT) return [gate('ccx', a, b, into)];
  const parity = (from: number, name: string) => [gate('cx', from, into), gate(name, into)];
  const phases = [
    gate('t', into),
    ...parity(a, 'tdg'),
    ...parity(b, 't'),
    ...parity(a, 'tdg'),
    gate('cx', b, into),
  ];
  return [gate('h', into), ...phases, gate('h', into), gate('s', into)];
}

/** Brings a qubit that holds a·b back to 0, by measuring it. */
export function erase(a: number, b: number, qubit: number, bit: string): Statement[] {
  return [gate('h', qubit), measure(qubit, bit), when(bit, gate('cz', a, b)), reset(qubit)];
}

/** Moves a qubit's state to `to`. That and `via` are 0 before, and `from` and `via` are afterwards. */
export function teleport(from: number, via: number, to: number, [z, x]: readonly string[]): Statement[] {
  const bell = [gate('h', via), gate('cx', via, to), gate('cx', from, via), gate('h', from)];
  return [
    ...bell,
    measure(from, z),
    measure(via, x),
    when(x, gate('x', to)),
    when(z, gate('z', to)),
    reset(from),
    reset(via),
  ];
}

/** b += a with a carry out. The plain one ripples in place, and the other holds each carry on an ancilla. */
export function adders(bits: number, byFourT: boolean): Twins {
  const [b, out] = [(k: number) => bits + k, 2 * bits];
  const carry = (k: number) => out + k;
  const inner = range(bits).slice(1);
  const plain = [
    ...inner.map((k) => gate('cx', k, b(k))),
    ...inner.toReversed().map((k) => gate('cx', k, k + 1 < bits ? k + 1 : out)),
    ...range(bits).map((k) => gate('ccx', k, b(k), k + 1 < bits ? k + 1 : out)),
    ...inner.toReversed().flatMap((k) => [gate('cx', k, b(k)), gate('ccx', k - 1, b(k - 1), k)]),
    ...inner.slice(0, -1).map((k) => gate('cx', k, k + 1)),
    ...range(bits).map((k) => gate('cx', k, b(k))),
  ];
  const onto = (k: number, ...targets: number[]) =>
    k === 0 ? [] : targets.map((target) => gate('cx', carry(k), target));
  const dynamic = [
    ...range(bits).flatMap((k) => [
      ...onto(k, k, b(k)),
      ...and(k, b(k), carry(k + 1), byFourT),
      ...onto(k, carry(k + 1)),
    ]),
    gate('cx', carry(bits), out),
    ...range(bits)
      .toReversed()
      .flatMap((k) => [
        ...onto(k, carry(k + 1)),
        ...erase(k, b(k), carry(k + 1), `m[${k}]`),
        ...onto(k, k),
        gate('cx', k, b(k)),
      ]),
  ];
  return { plain: { qubits: out + 1, body: plain }, dynamic: { qubits: carry(bits) + 1, body: dynamic } };
}

/** Random Toffoli gates, each through one ancilla that is measured and used again. */
export function toffolis(random: Random, qubits: number, count: number): Twins {
  const triples = range(count).map(() => distinctLines(random, qubits, 3));
  const body = triples.flatMap(([a, b, target], k) => [
    ...and(a, b, qubits, k % 2 === 0),
    gate('cx', qubits, target),
    ...erase(a, b, qubits, `m[${k}]`),
  ]);
  return {
    plain: { qubits, body: triples.map((each) => gate('ccx', ...each)) },
    dynamic: { qubits: qubits + 1, body },
  };
}

/** An entangling circuit, in which each qubit is teleported to an ancilla for its one-qubit gates, and back. */
export function teleportations(qubits: number): Twins {
  const work = (qubit: number) => [gate('h', qubit), gate('t', qubit)];
  const link = (qubit: number) => gate('cx', qubit, (qubit + 1) % qubits);
  const hop = (from: number, to: number, k: number) =>
    teleport(from, qubits, to, [`m[${2 * k}]`, `m[${2 * k + 1}]`]);
  const body = range(qubits).flatMap((k) => [
    ...hop(k, qubits + 1, 2 * k),
    ...work(qubits + 1),
    ...hop(qubits + 1, k, 2 * k + 1),
    link(k),
  ]);
  return {
    plain: { qubits, body: range(qubits).flatMap((k) => [...work(k), link(k)]) },
    dynamic: { qubits: qubits + 2, body },
  };
}

/** A Fourier transform that is measured, and its semiclassical form (Griffiths and Niu). */
export function fourierTransforms(qubits: number): Twins {
  const earlier = (k: number, each: (j: number, angle: number) => Statement) =>
    range(k).map((j) => each(j, 2 ** (j - k)));
  const plain = range(qubits).flatMap((k) => [
    ...earlier(k, (j, angle) => turn('cp', angle, j, k)),
    gate('h', k),
  ]);
  const dynamic = range(qubits).flatMap((k) => [
    ...earlier(k, (j, angle) => when(`c[${j}]`, turn('p', angle, k))),
    gate('h', k),
    measure(k, `c[${k}]`),
  ]);
  return {
    plain: { qubits, body: [...plain, ...range(qubits).map((k) => measure(k, `c[${k}]`))] },
    dynamic: { qubits, body: dynamic },
  };
}

/** Phase estimation with a qubit for each bit, and with one qubit for all. */
export function estimations(random: Random, bits: number): Twins {
  // The phase is 0.11… in binary, so that the last correction matters.
  const angle = 1.5 + random.below(2 ** (bits - 2)) / 2 ** (bits - 1);
  const round = (k: number, qubit: number, correct: (j: number, angle: number) => Statement) => [
    reset(qubit),
    gate('h', qubit),
    turn('cp', (angle * 2 ** (bits - 1 - k)) % 2, qubit, 0),
    ...range(k).map((j) => correct(j, -(2 ** (j - k)))),
    gate('h', qubit),
    measure(qubit, `c[${k}]`),
  ];
  const plain = range(bits).flatMap((k) => round(k, k + 1, (j, by) => turn('cp', by, j + 1, k + 1)));
  const dynamic = range(bits).flatMap((k) => round(k, 1, (j, by) => when(`c[${j}]`, turn('p', by, 1))));
  const inOrder = [
    ...plain.filter(({ op }) => op !== 'measure'),
    ...plain.filter(({ op }) => op === 'measure'),
  ];
  return { plain: { qubits: bits + 1, body: inOrder }, dynamic: { qubits: 2, body: dynamic } };
}

/** Without its last branch, or without the last reset that comes before a gate on its qubit. */
export function without(op: 'if' | 'reset', { qubits, body }: Program): Program {
  const isUsedAgain = (qubit: number, at: number) =>
    body.slice(at).some((each) => each.op === 'gate' && each.qubits.includes(qubit));
  const at = body.findLastIndex(
    (each, k) => each.op === op && (each.op !== 'reset' || isUsedAgain(each.qubit, k)),
  );
  return { qubits, body: body.toSpliced(at < 0 ? body.findLastIndex((each) => each.op === op) : at, 1) };
}
