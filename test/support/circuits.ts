import fc from 'fast-check';
import type { Circuit, Line } from '../../src/circuit/circuit.js';
import { GATES } from '../../src/circuit/gate-table.js';
import { gateText } from '../../src/circuit/gate-text.js';
import { control, type Gate, type GateKind } from '../../src/circuit/gate.js';
import type { Specification } from '../../src/circuit/specification.js';

export const TOFFOLI: GateKind[] = ['toffoli'];
export const CLASSICAL: GateKind[] = ['toffoli', 'toffoli', 'toffoli', 'fredkin', 'peres', 'peres-inverse'];
export const WITH_V: GateKind[] = [...CLASSICAL, 'v', 'v', 'v-dagger', 'v-dagger'];
export const ALL_KINDS = Object.keys(GATES) as GateKind[];

export interface Masks {
  constants?: string;
  garbage?: string;
}

/** Lines a, b, c, … with `.real` masks. */
export function linesFor(width: number, { constants = '', garbage = '' }: Masks = {}): Line[] {
  return Array.from({ length: width }, (_, i) => ({
    name: width <= 26 ? String.fromCharCode(97 + i) : `x${i}`,
    ...(constants[i] === '0' || constants[i] === '1' ? { constant: Number(constants[i]) as 0 | 1 } : {}),
    ...(garbage[i] === '1' ? { garbage: true } : {}),
  }));
}

/** A circuit on lines a, b, c, … from text such as `t3 a -b c; v+ a b; q1:4 a`. */
export function circuit(width: number, text: string, masks: Masks = {}): Circuit {
  const lines = linesFor(width, masks);
  const indexOf = (name: string) => lines.findIndex((line) => line.name === name.replace('-', ''));
  const gates = text.split(';').flatMap((entry): Gate[] => {
    const [head, ...operands] = entry.trim().split(/\s+/);
    if (!head) return [];
    const [name, ...divisors] = head.split(':');
    const kind = ALL_KINDS.find((candidate) => GATES[candidate].names.real === name.replace(/\d+$/, ''))!;
    const targets = operands.splice(-GATES[kind].targets).map(indexOf);
    const controls = operands.map((operand) => control(indexOf(operand), !operand.startsWith('-')));
    const angles = divisors.map((divisor) => 1 / Number(divisor));
    return [{ kind, controls, targets, ...(angles.length > 0 ? { angles } : {}) }];
  });
  return { lines, gates };
}

/** A circuit's gates as `circuit` takes them. */
export function show({ gates, lines }: Circuit) {
  return gates.map((gate) => gateText(gate, lines)).join('; ');
}

/** Gates with controls of either sign, on two lines or more. Angles are multiples of π/8. */
export function arbitraryGate(width: number, kinds: GateKind[]): fc.Arbitrary<Gate> {
  return fc
    .record({
      kind: fc.constantFrom(...kinds),
      order: fc.shuffledSubarray([...Array(width).keys()], { minLength: width }),
      signs: fc.array(fc.constantFrom(true, true, false), { maxLength: 3 }),
      eighths: fc.array(fc.integer({ min: -8, max: 8 }), { minLength: 4, maxLength: 4 }),
    })
    .map(({ kind, order, signs, eighths }) => {
      const { targets, angles } = GATES[kind];
      return {
        kind,
        controls: order.slice(targets, targets + signs.length).map((line, i) => control(line, signs[i])),
        targets: order.slice(0, targets),
        ...(angles > 0 ? { angles: eighths.slice(0, angles).map((k) => k / 8) } : {}),
      };
    });
}

function arbitraryMask(width: number, characters: string) {
  return fc.string({ unit: fc.constantFrom(...characters), minLength: width, maxLength: width });
}

/** Circuits with constants and garbage, unless `masks` is false. At least one output is kept. */
export function arbitraryCircuit({
  kinds = CLASSICAL,
  minLines = 2,
  maxLines = 5,
  maxGates = 10,
  masks = true,
} = {}) {
  const mask = (width: number, characters: string) =>
    masks ? fc.oneof(fc.constant(''), arbitraryMask(width, characters)) : fc.constant('');
  return fc.integer({ min: minLines, max: maxLines }).chain((width) =>
    fc
      .record({
        gates: fc.array(arbitraryGate(width, kinds), { maxLength: maxGates, size: 'max' }),
        constants: mask(width, '----01'),
        garbage: mask(width, '--1').filter((garbage) => !/^1+$/.test(garbage)),
      })
      .map(({ gates, ...declared }): Circuit => ({ lines: linesFor(width, declared), gates })),
  );
}

/** A truth table with labels `x0…` and `f0…`; row r is the input r, with the first input most significant. */
export function truthTable(inputs: number, rows: string[]): Specification {
  return {
    inputs: Array.from({ length: inputs }, (_, i) => ({ label: `x${i}` })),
    outputs: Array.from(rows[0], (_, k) => ({ label: `f${k}` })),
    cubes: rows.map((output, row) => ({ input: (row + 2 ** inputs).toString(2).slice(1), output })),
    unlisted: 'zero',
  };
}

/** Specifications whose only use is their total and partial don't-cares. */
export function arbitraryDontCares(inputs: number, outputs: number) {
  const row = fc.oneof(
    fc.constant('0'.repeat(outputs)),
    fc.constant('-'.repeat(outputs)),
    arbitraryMask(outputs, '00-'),
  );
  return fc
    .array(row, { minLength: 2 ** inputs, maxLength: 2 ** inputs })
    .map((rows) => truthTable(inputs, rows));
}
