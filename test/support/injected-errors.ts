import type { Circuit } from '../../src/circuit/circuit.js';
import { control, linesOf, toffoli, type Gate } from '../../src/circuit/gate.js';
import type { Random } from '../../src/base/random.js';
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
