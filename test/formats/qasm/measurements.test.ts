import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { Circuit } from '../../../src/circuit/circuit.js';
import { toffoli } from '../../../src/circuit/gate.js';
import { summarize } from '../../../src/circuit/summary.js';
import { convert } from '../../../src/convert/convert.js';
import { applyFix, type FixEdit } from '../../../src/circuit/edit.js';
import { patchText } from '../../../src/formats/patch/patch.js';
import { formatDesign } from '../../../src/formats/format-table.js';
import { parseQasm } from '../../../src/formats/qasm/reader.js';

const V3 = 'OPENQASM 3.0;\ninclude "stdgates.inc";\n';
const QUBITS = ['data[0]', 'data[1]', 'flag', 'work[0]'];
const BITS = ['out[0]', 'out[1]', 'out[2]', 'parity'];
const DECLARED = `${V3}qubit[2] data;\nqubit flag;\nqubit[1] work;\nbit[3] out;\nbit parity;\n`;

const qubits = (least: number, most = 4) =>
  fc.shuffledSubarray([0, 1, 2, 3], { minLength: least, maxLength: most });
const programs = fc.record({
  inputs: fc.option(qubits(1), { nil: undefined }),
  outputs: fc.option(qubits(1), { nil: undefined }),
  resets: fc.subarray([0, 1, 2, 3], { maxLength: 2 }),
  gates: fc.array(qubits(1, 3), { maxLength: 4 }),
  measured: fc.array(fc.tuple(fc.nat(3), fc.nat(3)), { maxLength: 4 }),
});
type Program = typeof programs extends fc.Arbitrary<infer Value> ? Value : never;

function textOf({ inputs, outputs, resets, gates, measured }: Program): string {
  return [
    ...(inputs ? [`// i ${inputs.join(' ')}`] : []),
    ...(outputs ? [`// o ${outputs.join(' ')}`] : []),
    DECLARED.trimEnd(),
    ...resets.map((qubit) => `reset ${QUBITS[qubit]};`),
    ...gates.map((on) => `${'c'.repeat(on.length - 1)}x ${on.map((qubit) => QUBITS[qubit]).join(', ')};`),
    ...measured.map(([qubit, bit]) => `${BITS[bit]} = measure ${QUBITS[qubit]};`),
    '',
  ].join('\n');
}

/** For each basis input: the measured values in their order, and the outputs that are not spare. */
function behaviour({ lines, gates, measurements = [] }: Circuit): number[][][] {
  return Array.from({ length: 16 }, (_, input) => {
    const values = lines.map(
      ({ constant, spare }, i) => constant ?? (spare === 'idle' ? 0 : (input >> i) & 1),
    );
    for (const {
      kind,
      controls,
      targets: [a, b],
    } of gates) {
      if (!controls.every(({ line }) => values[line])) continue;
      if (kind === 'fredkin') [values[a], values[b]] = [values[b], values[a]];
      else values[a] ^= 1;
    }
    return [measurements.map(({ line }) => values[line]), values.filter((_, i) => !lines[i].spare)];
  });
}

/** The same, from the physical qubits. */
function expected({
  inputs = [0, 1, 2, 3],
  outputs = inputs,
  resets,
  gates,
  measured,
}: Program): number[][][] {
  return Array.from({ length: 16 }, (_, input) => {
    const values = [0, 0, 0, 0];
    inputs.forEach((qubit, i) => (values[qubit] = resets.includes(qubit) ? 0 : (input >> i) & 1));
    for (const on of gates)
      if (on.slice(0, -1).every((qubit) => values[qubit])) values[on[on.length - 1]] ^= 1;
    return [measured.map(([qubit]) => values[qubit]), outputs.map((qubit) => values[qubit])];
  });
}

const endsOf = ({ lines, measurements }: Circuit) => ({
  lines: lines.map(({ name, reset, spare, garbage }) => [name, !!reset, !!spare, !!garbage && !spare]),
  bits: measurements?.map(({ bit }) => bit),
});

describe('measurements, resets and layouts', () => {
  it('are read as the physical program has them, and written back as they were', () =>
    fc.assert(
      fc.asyncProperty(programs, async (program) => {
        const circuit = parseQasm(textOf(program));
        expect(behaviour(circuit)).toEqual(expected(program));
        const written = await formatDesign(circuit, 'qasm');
        expect(written.slice(written.indexOf(V3))).toBe(
          textOf({ ...program, inputs: undefined, outputs: undefined }),
        );
        for (const text of [written, await formatDesign(circuit, 'qasm2')]) {
          expect(behaviour(parseQasm(text))).toEqual(expected(program));
          expect(endsOf(parseQasm(text))).toEqual(endsOf(circuit));
        }
      }),
      { numRuns: 150 },
    ));

  it('survive an edit, whether the text is patched or written anew', () =>
    fc.assert(
      fc.asyncProperty(programs, fc.nat(), fc.nat(3), fc.boolean(), async (program, at, target, removes) => {
        const text = textOf(program);
        const circuit = parseQasm(text);
        const index = at % (circuit.gates.length + 1);
        const op = removes && index < circuit.gates.length ? 'remove' : 'insert';
        const fix = { edits: [{ op, index, gate: toffoli([], target) } satisfies FixEdit] };
        const fixed = applyFix(circuit, fix);
        const patched = await patchText({ circuit, text, format: 'qasm' }, fix);
        for (const result of [await formatDesign(fixed, 'qasm'), ...(patched ? [patched] : [])]) {
          expect(behaviour(parseQasm(result))).toEqual(behaviour(fixed));
          expect(endsOf(parseQasm(result))).toEqual(endsOf(circuit));
        }
      }),
      { numRuns: 150 },
    ));

  it('keep a new gate between the resets and the measurements of a program without gates', async () => {
    const file = (body: string) => `${V3}qubit a;\nbit c;\nreset a;\n${body}c = measure a;\n`;
    const edits = [{ op: 'insert' as const, index: 0, gate: toffoli([], 0) }];
    const source = { circuit: parseQasm(file('')), text: file(''), format: 'qasm' as const };
    expect(await patchText(source, { edits })).toBe(file('x a;\n'));
  });

  it('refuse a reset of a line that the comments start at 1', () => {
    const text = `// revdd: .numvars 1\n// revdd: .variables a\n// revdd: .constants 1\nqubit a;\nreset a;`;
    expect(() => parseQasm(text, { file: 'f' })).toThrow(/f:5: 'a' is reset to 0/);
  });

  it("are summarized by each bit's last measurement, and a loop's own bit stores nothing", () => {
    const body = 'parity = measure flag;\nout[1:2] = measure data;\nout[1] = measure flag;\n';
    expect(
      summarize(parseQasm(`${DECLARED}${body}for int i in [0:0] { bit parity = measure work[i]; }`)),
    ).toMatchObject({
      measurements: [
        { line: 'flag', bit: 'out[1]' },
        { line: 'data1', bit: 'out[2]' },
        { line: 'flag', bit: 'parity' },
        { line: 'data0' },
        { line: 'work0' },
      ],
    });
  });

  it.each<[Partial<Circuit>, string]>([
    [{ measurements: [{ line: 4 }] }, 'measurement 0 names line 4'],
    [{ measurements: [{ line: 0, bit: { register: 'out', index: 3 } }] }, 'within its register'],
    [{ registers: [{ name: 'c', kind: 'bit', size: 0.5 }] }, 'register 0 needs a whole size'],
    [{ layout: { outputs: [1, 1] } }, 'the layout names a qubit twice'],
  ])('must be well formed: %j', (fields, message) =>
    expect(formatDesign({ ...parseQasm(DECLARED), ...fields }, 'qasm')).rejects.toThrow(message),
  );
});

describe('converting a program that measures', () => {
  const crossed = parseQasm(`${DECLARED}x flag;\nout[0] = measure data[1];\nout[1] = measure data[0];`);
  const textIn = ({ data }: { data: Uint8Array }) => new TextDecoder().decode(data);

  it.each(['real', 'tfc', 'qc', 'pla', 'spec', 'blif', 'aag'] as const)(
    'to %s says what is lost',
    async (format) => {
      expect((await convert(crossed, format)).notes).toEqual([
        expect.stringMatching(/cannot hold measurements.*out\[0\] is data1, out\[1\] is data0$/),
      ]);
    },
  );

  it('inverts the gates alone, and keeps the qubits and the rounding', async () => {
    const inverse = await convert({ ...crossed, rounded: true }, 'qasm', { invert: true });
    expect(textIn(inverse)).toBe(`${V3}qubit[2] data;\nqubit flag;\nqubit[1] work;\nx flag;\n`);
    expect(inverse).toMatchObject({
      design: { rounded: true },
      notes: [expect.stringContaining('cannot be undone')],
    });
  });

  it('keeps spare qubits spare beside the line that a mapping adds', async () => {
    const routed = parseQasm(
      `// i 3 0 1\n// o 3 0 1\n${DECLARED}ctrl(3) @ x data[0], data[1], flag, work[0];`,
    );
    const { lines } = parseQasm(textIn(await convert(routed, 'qasm', { ncv: true })));
    expect(lines.map(({ spare }) => spare)).toEqual([undefined, undefined, undefined, 'used', 'used']);
  });

  it('renames what the other version forbids, stores every result, and says so', async () => {
    const result = await convert(parseQasm(`${V3}qubit[1] Data;\nmeasure Data;`), 'qasm2');
    expect(textIn(result)).toContain('qreg r_Data[1];\ncreg unstored[1];\nmeasure r_Data[0] -> unstored[0];');
    expect(result.notes).toEqual([
      expect.stringContaining("'unstored'"),
      expect.stringContaining("'r_Data'"),
    ]);
  });
});
