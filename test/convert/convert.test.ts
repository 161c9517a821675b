import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { freeLines, keptLines, type Circuit } from '../../src/circuit/circuit.js';
import type { Design, Specification } from '../../src/circuit/specification.js';
import { convert, type ConvertOptions, type OutputFormat } from '../../src/convert/convert.js';
import { parseDesign } from '../../src/formats/format-table.js';
import { distance, rowsOf, unitaryOf } from '../formats/support.js';
import { ALL_KINDS, arbitraryCircuit, circuit, truthTable, WITH_V } from '../support/circuits.js';
import { allowedStates, runClassical } from '../support/oracle.js';
import { evaluateAiger, evaluateBlif } from './netlists.js';

const textOf = async (design: Design, format: OutputFormat, options?: ConvertOptions) =>
  new TextDecoder().decode((await convert(design, format, options)).data);
const converted = async <Kind>(design: Design, format: OutputFormat, options?: ConvertOptions) =>
  (await parseDesign(await textOf(design, format, options))) as Kind;
const bitsOf = (state: number, lines: number[]) => lines.map((line) => (state >> line) & 1).join('');

/** Each allowed input's free bits and kept outputs. */
const functionOf = (original: Circuit) =>
  allowedStates(original).map((start) => [
    bitsOf(start, freeLines(original)),
    bitsOf(runClassical(original.gates, start), keptLines(original)),
  ]);

describe('convert', () => {
  it("writes a circuit's function as a PLA", () =>
    fc.assert(
      fc.asyncProperty(arbitraryCircuit(), async (original) => {
        const rows = rowsOf(await converted<Specification>(original, 'pla'));
        expect(rows).toEqual(functionOf(original).map(([, output]) => output));
      }),
    ));

  it("writes a SPEC file with don't-cares for garbage and for inputs that break a constant", async () => {
    const spec = await converted<Specification>(
      circuit(2, 't2 b a', { constants: '1-', garbage: '-1' }),
      'spec',
    );
    expect(rowsOf(spec)).toEqual(['--', '--', '1-', '0-']);
    expect([spec.inputs[0].constant, spec.outputs[1].garbage]).toEqual([1, true]);
  });

  it('pads a function to equal widths in a SPEC file', async () => {
    const narrowing = await converted<Specification>(truthTable(2, ['0', '1', '-', '1']), 'spec');
    expect([rowsOf(narrowing), narrowing.outputs[1].garbage]).toEqual([['0-', '1-', '--', '1-'], true]);
    const widening = await converted<Specification>(truthTable(1, ['01', '10']), 'spec');
    expect([rowsOf(widening), widening.inputs[1].constant]).toEqual([['01', '--', '10', '--'], 0]);
  });

  it('exports netlists that compute the function, also from V gates', () =>
    fc.assert(
      fc.asyncProperty(arbitraryCircuit({ maxGates: 6 }), fc.boolean(), async (original, ncv) => {
        const blif = await textOf(original, 'blif', { ncv });
        const [aig, aag] = [await convert(original, 'aig', { ncv }), await convert(original, 'aag', { ncv })];
        for (const [input, output] of functionOf(original)) {
          const found = [
            evaluateBlif(blif, input),
            evaluateAiger(aig.data, input),
            evaluateAiger(aag.data, input),
          ];
          expect(found).toEqual([output, output, output]);
        }
      }),
    ));

  it("puts don't-cares into the .exdc network of a BLIF file", async () => {
    const [care, dontCare] = (await textOf(truthTable(1, ['1-', '01']), 'blif')).split('.exdc\n');
    expect([evaluateBlif(care, '0')[0], evaluateBlif(care, '1')]).toEqual(['1', '01']);
    expect([evaluateBlif(dontCare, '0'), evaluateBlif(dontCare, '1')]).toEqual(['01', '00']);
  });

  it('inverts any circuit', () =>
    fc.assert(
      fc.asyncProperty(arbitraryCircuit({ kinds: ALL_KINDS, maxLines: 3, maxGates: 5 }), async (original) => {
        const inverse = await converted<Circuit>(original, 'real', { invert: true });
        const both = { ...inverse, gates: [...original.gates, ...inverse.gates] };
        expect(distance(unitaryOf(both), unitaryOf({ ...original, gates: [] }))).toBeLessThan(1e-9);
      }),
    ));

  it('maps to NOT, CNOT and V gates with the same unitary', () =>
    fc.assert(
      fc.asyncProperty(arbitraryCircuit({ kinds: WITH_V, maxLines: 4, maxGates: 3 }), async (original) => {
        const mapped = await converted<Circuit>(original, 'real', { ncv: true });
        for (const { kind, controls } of mapped.gates) {
          expect(`${kind} ${controls.map(({ positive }) => positive)}`).toMatch(
            /^(toffoli|v|v-dagger) (true)?$/,
          );
        }
        // The first columns are those in which an added line starts at 0.
        const columns = (gates: Circuit['gates']) =>
          unitaryOf({ ...mapped, gates }).slice(0, 2 ** (original.lines.length + mapped.lines.length));
        expect(distance(columns(mapped.gates), columns(original.gates))).toBeLessThan(1e-9);
      }),
      { numRuns: 50 },
    ));

  it.each([
    [7, 't5 a -b c d e'],
    [7, 't6 a b -c d e f'],
    [8, 't8 a b c d e f g h'],
    [8, 'f7 a -b c d e f g'],
  ])('maps a wide gate on %i lines: %s', async (width, gate) => {
    const original = circuit(width, gate);
    const rows = rowsOf(await converted<Specification>(original, 'pla', { ncv: true }));
    expect(rows).toEqual(functionOf(original).map(([, output]) => output));
  });

  it('lets a timer stop a long truth table', () =>
    expect(convert(circuit(22, 't2 a b'), 'pla', { signal: AbortSignal.timeout(20) })).rejects.toThrow(
      'cancelled',
    ));

  it.each<[Design, OutputFormat, ConvertOptions, string]>([
    [circuit(2, 'v2 a b'), 'pla', {}, "input 10 leaves line 'b' between 0 and 1"],
    [circuit(2, 'z2 a b'), 'pla', {}, 'cannot hold phases'],
    [circuit(24, ''), 'pla', {}, 'over the limit'],
    [circuit(2, 'v2 a b'), 'blif', {}, 'between 0 and 1'],
    [circuit(1, 'h1 a'), 'aig', {}, 'cannot hold H'],
    [truthTable(1, ['1', '-']), 'aig', {}, "cannot hold the function's don't-cares"],
    [truthTable(1, ['1', '0']), 'real', {}, 'revdd synth builds one'],
    [truthTable(1, ['1', '0']), 'pla', { invert: true }, 'only a circuit'],
    [circuit(1, 'h1 a'), 'real', { ncv: true }, 'gate 0 cannot be made of'],
    [circuit(20, 't2 a b'), 'pla', { timeout: 0 }, 'out of time'],
  ])('refuses case %#', (design, format, options, cause) =>
    expect(convert(design, format, options)).rejects.toThrow(cause),
  );
});
