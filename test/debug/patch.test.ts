import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { Circuit } from '../../src/circuit/circuit.js';
import { applyFix, type FixEdit } from '../../src/debug/index.js';
import { CIRCUIT_FORMATS, formatOfSource, type CircuitFormat } from '../../src/formats/patch/dialect.js';
import { patchText } from '../../src/formats/patch/patch.js';
import { formatDesign, parseDesign } from '../../src/formats/format-table.js';
import { arbitraryCircuit, arbitraryGate, circuit, CLASSICAL, WITH_V } from '../support/circuits.js';
import { compareByDefinition } from '../support/oracle.js';

const read = async (text: string, format: CircuitFormat) =>
  (await parseDesign(text, { format: format === 'qasm2' ? 'qasm' : format })) as Circuit;

/** New gates are written on lines a, b, c, …, whatever the file calls them. */
async function patched(format: CircuitFormat, text: string, ...edits: [FixEdit['op'], number, string?][]) {
  const fix = {
    edits: edits.map(([op, index, gate = 't1 a']) => ({ op, index, gate: circuit(5, gate).gates[0] })),
  };
  return patchText({ circuit: await read(text, format), text, format }, fix);
}

describe('a patched text', () => {
  it.each(CIRCUIT_FORMATS)('in %s acts as the fixed circuit', (format) => {
    const kinds = format === 'tfc' ? CLASSICAL : WITH_V;
    const edit = fc.record({
      op: fc.constantFrom('insert' as const, 'replace' as const, 'remove' as const),
      at: fc.nat(),
      gate: arbitraryGate(3, kinds),
    });
    const property = fc.asyncProperty(
      arbitraryCircuit({ kinds, minLines: 3, maxLines: 3, maxGates: 4, masks: false }),
      fc.array(edit, { minLength: 1, maxLength: 3 }),
      async (original, wanted) => {
        const text = await formatDesign(original, format);
        const faulty = await read(text, format);
        const { length } = faulty.gates;
        const byIndex = new Map(wanted.map((each) => [each.at % (length + 1), each]));
        const edits = Array.from(byIndex, ([index, { op, gate }]) => ({
          op: index === length ? ('insert' as const) : op,
          index,
          gate,
        })).sort((a, b) => a.index - b.index);
        const result = await patchText({ circuit: faulty, text, format }, { edits });
        const fixed = await read(result!, format);
        expect(compareByDefinition(fixed, applyFix(faulty, { edits })).equivalent).toBe(true);
      },
    );
    return fc.assert(property, { numRuns: 25 });
  });

  it('keeps comments, blank lines and indentation', async () => {
    const file = (body: string) => `# top\n.numvars 2\n.variables a b\n.begin\n${body}\n\n.end # done\n`;
    const text = file('  t1 a   # first\n\tT2 a  b # second\nt1 b#third');
    expect(await patched('real', text, ['replace', 0, 't2 b a'], ['remove', 2], ['insert', 3])).toBe(
      file('  t2 b a   # first\n\tT2 a  b # second\n#third\nt1 a'),
    );
  });

  it('spells out only the call that an edit falls in', async () => {
    const file = (body: string) => `.v a b\nBEGIN two(x y)\ntof x y\nX x\nEND\nBEGIN\n${body}\nEND\n`;
    expect(await patched('qc', file('two a b\ntwo b a'), ['replace', 3, 't1 a'])).toBe(
      file('two a b\ntof b a\nX a'),
    );
  });

  it("uses a QASM program's own registers and layout, and keeps its measurements", async () => {
    const file = (body: string) =>
      `// i 2 0 1\nOPENQASM 2.0;\ninclude "qelib1.inc";\nqreg in[2];\nqreg q[1];\ncreg c[2];\n${body}\nmeasure in -> c;\n`;
    const text = file('x q[0]; x in[0]; // both').replaceAll(/\bin\b/g, 'data');
    expect(await patched('qasm2', text, ['replace', 1, 't2 a c'])).toBe(
      file('x q[0];\ncx q[0], in[1]; // both').replaceAll(/\bin\b/g, 'data'),
    );
  });

  it.each([
    ['a measurement on the same line', 'bit c;\nx q[0]; c = measure q[0];'],
    ['a loop', 'for int i in [0:1] {\n  x q[i];\n}'],
    ['a statement of two lines', 'cx q[0],\n  q[1];'],
  ])('is refused where the edit meets %s', async (_, body) => {
    const text = `OPENQASM 3.0;\ninclude "stdgates.inc";\nqubit[2] q;\n${body}\n`;
    expect(await patched('qasm', text, ['replace', 0, 't2 b a'])).toBeUndefined();
  });

  it('stays in the version of QASM that it was in', () => {
    const texts = ['// OPENQASM 3\nOPENQASM 2.0;', 'qreg q[1];', 'OPENQASM 3;\nqreg q[1];', 'qubit q;'];
    expect(texts.map((text) => formatOfSource(text, 'qasm'))).toEqual(['qasm2', 'qasm2', 'qasm', 'qasm']);
  });
});
