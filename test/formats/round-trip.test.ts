import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { Bus, Circuit } from '../../src/circuit/circuit.js';
import type { GateKind } from '../../src/circuit/gate.js';
import type { Specification } from '../../src/circuit/specification.js';
import { formatDesign, parseDesign, type TextFormat } from '../../src/formats/format-table.js';
import { ALL_KINDS, arbitraryCircuit, circuit, CLASSICAL, WITH_V } from '../support/circuits.js';
import { distance, rowsOf, unitaryOf, withoutSourceLines } from './support.js';

const CLIFFORD_T: GateKind[] = ['toffoli', 'h', 'y', 'z', 's', 's-dagger', 't', 't-dagger'];
const awkward = fc.string({ unit: fc.constantFrom(...'ab01 #",\'-|.;/*()^$π\t\u2003\u2028'), maxLength: 4 });

/** The format is found from the content. */
async function roundTrip<Kind extends Circuit | Specification>(design: Kind, format: TextFormat) {
  const read = (await parseDesign(await formatDesign(design, format))) as Kind;
  if (!format.startsWith('qasm')) return read;
  // OpenQASM has to put the lines into a register.
  const { registers, ...rest } = read as Circuit;
  expect(registers).toEqual([{ name: 'q', kind: 'qubit', size: rest.lines.length }]);
  return rest as Kind;
}

/** Adds labels, buses and comments. */
function annotated(bare: Circuit): fc.Arbitrary<Circuit> {
  const { length } = bare.lines;
  const labels = fc.option(fc.array(awkward, { minLength: length, maxLength: length }), { freq: 3 });
  const bus = fc
    .tuple(
      awkward,
      fc.constantFrom('input', 'output', 'state'),
      fc.shuffledSubarray([...bare.lines.keys()], { minLength: 1 }),
    )
    .map(([name, role, lines]): Bus => ({ name, role, lines, ...(role === 'state' && { initial: 1n }) }));
  const some = <T>(item: fc.Arbitrary<T>) =>
    fc.option(fc.array(item, { minLength: 1, maxLength: 2 }), { nil: undefined, freq: 2 });
  return fc
    .tuple(labels, labels, some(bus), some(awkward.map((text) => text.trimEnd())))
    .map(([inputs, outputs, buses, comments]) => ({
      gates: bare.gates,
      lines: bare.lines.map((line, i) => ({ ...line, input: inputs?.[i], output: outputs?.[i] })),
      buses,
      comments,
    }));
}

describe('writing and reading a circuit', () => {
  it.each<[TextFormat, GateKind[]]>([
    ['real', ALL_KINDS.filter((kind) => !/^(peres|phase)/.test(kind))],
    ['tfc', ['toffoli', 'fredkin']],
    ['qc', CLIFFORD_T],
    ['qasm', ALL_KINDS.filter((kind) => !/^(peres|u)/.test(kind))],
  ])('gives the same circuit in %s', (format, kinds) =>
    fc.assert(
      fc.asyncProperty(arbitraryCircuit({ kinds }).chain(annotated), async (original) => {
        expect(withoutSourceLines(await roundTrip(original, format))).toEqual(original);
      }),
    ),
  );

  it.each<[TextFormat, GateKind[]]>([
    ['real', ALL_KINDS],
    ['tfc', CLASSICAL],
    ['qc', [...WITH_V, ...CLIFFORD_T]],
    ['qasm', ALL_KINDS],
    ['qasm2', ALL_KINDS],
  ])('keeps the interface and the unitary where %s decomposes gates', (format, kinds) =>
    fc.assert(
      fc.asyncProperty(
        arbitraryCircuit({ kinds, maxLines: 4, maxGates: 3 }).chain(annotated),
        async (original) => {
          const copy = await roundTrip(original, format);
          expect({ ...copy, gates: [] }).toEqual({ ...original, gates: [] });
          expect(distance(unitaryOf(copy), unitaryOf(original))).toBeLessThan(1e-9);
        },
      ),
    ),
  );

  it.each(['real', 'qasm', 'qasm2'] as const)(
    'keeps Peres, Fredkin and V gates whole in %s',
    async (format) => {
      const original = circuit(3, 'p3 a b c; pi3 c a b; f3 b c a; f2 a c; v2 a b; v+2 b a; v1 c');
      expect(withoutSourceLines(await roundTrip(original, format))).toEqual(original);
    },
  );

  it.each(['real', 'qasm', 'qasm2'] as const)('keeps every bit of an angle in %s', (format) =>
    fc.assert(
      fc.asyncProperty(fc.double({ min: -1e9, max: 1e9, noNaN: true }), async (angle) => {
        const gates = [{ kind: 'rz', controls: [], targets: [0], angles: [angle + 0] }] as const;
        expect((await roundTrip({ ...circuit(1, ''), gates }, format)).gates[0].angles).toEqual([angle + 0]);
      }),
    ),
  );

  it.each(['real', 'tfc', 'qc', 'qasm'] as const)('keeps any name as a label in %s', (format) =>
    fc.assert(
      fc.asyncProperty(fc.uniqueArray(awkward, { minLength: 3, maxLength: 3 }), async (names) => {
        const original = { ...circuit(3, 't3 -a b c; t2 -c a'), lines: names.map((name) => ({ name })) };
        const copy = withoutSourceLines(await roundTrip<Circuit>(original, format));
        expect(copy.gates).toEqual(original.gates);
        expect(copy.lines.map(({ name, input }) => input ?? name)).toEqual(names);
      }),
    ),
  );

  it('does not let a comment become a layout or an interface', async () => {
    const original = { ...circuit(2, 't2 a b'), comments: ['o 1 0', 'revdd: .garbage 1-'] };
    for (const format of ['qasm', 'tfc'] as const) {
      const { lines, gates } = withoutSourceLines(await roundTrip<Circuit>(original, format));
      expect([lines, gates]).toEqual([original.lines, original.gates]);
    }
  });

  it.each([
    ['tfc', 'v2 a b', 'TFC cannot express gate 0'],
    ['qc', 't1 a; rx1:3 b', 'QC cannot express gate 1'],
    ['pla', '', 'holds a function'],
  ] as const)('refuses what %s cannot express', (format, gates, cause) =>
    expect(formatDesign(circuit(2, gates), format)).rejects.toThrow(cause),
  );
});

describe('writing and reading a function', () => {
  const text = (characters: string) =>
    fc.string({ unit: fc.constantFrom(...characters), minLength: 3, maxLength: 3 });
  const three = <T>(item: fc.Arbitrary<T>) => fc.array(item, { minLength: 3, maxLength: 3 });
  const functions = fc.record<Specification>({
    inputs: three(fc.record({ label: awkward, constant: fc.constantFrom(undefined, 0, 1) })),
    outputs: three(fc.record({ label: awkward, garbage: fc.constantFrom(undefined, true) })),
    // The first input keeps the on-set and the off-set apart.
    cubes: fc.array(
      fc.tuple(fc.constantFrom('0', '1'), text('01-'), text('x-~')).map(([bit, input, output]) => ({
        input: bit + input.slice(1),
        output: output.replaceAll('x', bit),
      })),
    ),
    unlisted: fc.constantFrom('zero', 'dont-care'),
  });

  it.each(['pla', 'spec'] as const)("keeps values, don't-cares and the interface in %s", (format) =>
    fc.assert(
      fc.asyncProperty(functions, async (original) => {
        const copy = await roundTrip(original, format);
        expect([copy.inputs, copy.outputs]).toEqual([original.inputs, original.outputs]);
        expect(rowsOf(copy)).toEqual(rowsOf(original));
      }),
    ),
  );
});
