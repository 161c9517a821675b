import type { Circuit } from '../../src/circuit/circuit.js';
import { control, linesOf, toffoli, type Gate } from '../../src/circuit/gate.js';
import type { Random } from '../../src/base/random.js';
import { range } from '../../src/base/range.js';
import { invertGate } from '../../src/circuit/gate-table.js';
import { randomToffoli } from './random-circuits.js';

/** What becomes of a gate under each kind of error; undefined if the gate cannot have that error. */
const ERRORS = {
  'missing control': (gate, random) =>
    gate.controls.length === 0
      ? undefined
      : [{ ...gate, controls: gate.controls.toSpliced(random.below(gate.controls.length), 1) }],
  'extra control': (gate, _, spare) =>
    spare === undefined ? undefined : [{ ...gate, controls: [...gate.controls, control(spare)] }],
  'wrong target': (gate, _, spare) => (spare === undefined ? undefined : [toffoli(gate.controls, spare)]),
  'missing gate': () => [],
  'extra gate': (gate, _, __, other) => [other, gate],
  'replaced gate': (_, __, ___, other) => [other],
} satisfies Record<
  string,
  (gate: Gate, random: Random, spare: number | undefined, other: Gate) => Gate[] | undefined
>;

export type ErrorKind = keyof typeof ERRORS;
export const ERROR_KINDS = Object.keys(ERRORS) as ErrorKind[];

/** The circuit with one error at a random gate. With constants or garbage, it may have no effect. */
export function withError(circuit: Circuit, kind: ErrorKind, random: Random, maxControls = 4): Circuit {
  const { lines, gates } = circuit;
  for (;;) {
    const index = random.below(gates.length);
    const [spare] = random.shuffle([...lines.keys()].filter((line) => !linesOf(gates[index]).includes(line)));
    const instead = ERRORS[kind](
      gates[index],
      random,
      spare,
      randomToffoli(random, lines.length, maxControls),
    );
    if (instead) return { ...circuit, gates: gates.toSpliced(index, 1, ...instead) };
  }
}

/** The circuit with so many errors of random kinds. */
export function withErrors(circuit: Circuit, count: number, random: Random): Circuit {
  return range(count).reduce(
    (faulty) => withError(faulty, ERROR_KINDS[random.below(ERROR_KINDS.length)], random),
    circuit,
  );
}

/** The circuit with so many of its V gates written as V+, or the other way round. */
export function withTurnedRoots(circuit: Circuit, count: number, random: Random): Circuit {
  const { gates } = circuit;
  const roots = range(gates.length).filter((index) => gates[index].kind.startsWith('v'));
  const turned = new Set(random.shuffle(roots).slice(0, count));
  return { ...circuit, gates: gates.map((gate, index) => (turned.has(index) ? invertGate(gate) : gate)) };
}

/** Full adders of four V gates and two CNOTs each. Lines 3i to 3i + 2 are a carry, which ends as a sum, and two addends. */
export function ncvAdder(bits: number): Circuit {
  const lines = range(3 * bits + 1).map((line) => ({
    name: `${'cab'[line % 3]}${Math.floor(line / 3)}`,
    ...(line % 3 > 0 ? { garbage: true } : line > 0 && { constant: 0 as const }),
  }));
  const gates = range(bits).flatMap((bit): Gate[] => {
    const [c, a, b, carry] = range(4).map((offset) => 3 * bit + offset);
    const root = (line: number): Gate => ({ kind: 'v', controls: [control(line)], targets: [carry] });
    return [
      root(a),
      root(b),
      root(c),
      toffoli([control(a)], b),
      toffoli([control(b)], c),
      invertGate(root(c)),
    ];
  });
  return { lines, gates };
}
