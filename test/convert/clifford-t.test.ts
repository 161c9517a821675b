import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { Circuit } from '../../src/circuit/circuit.js';
import { convert } from '../../src/convert/index.js';
import { tCount } from '../../src/formats/clifford-t.js';
import { parseReal } from '../../src/formats/real-reader.js';
import { ALL_KINDS, arbitraryCircuit, circuit, show } from '../support/circuits.js';
import { compareByDefinition } from '../support/oracle.js';

const LIBRARY = /^(t[12]|(h|y|z|s|s\+)1|q1:-?4) [^-]*$/;

async function mapped(input: Circuit): Promise<Circuit> {
  const { data } = await convert(input, 'real', { cliffordT: true });
  return parseReal(new TextDecoder().decode(data));
}

/** Compares whole unitaries, so an added line must come back clean and a borrowed one as it was. */
async function expectMapped(input: Circuit): Promise<Circuit> {
  const result = await mapped(input);
  const lines = result.lines.map((line) => ({ ...line, garbage: false }));
  const texts = result.gates.length > 0 ? show(result).split('; ') : [];
  expect(texts.filter((text) => !LIBRARY.test(text))).toEqual([]);
  expect(compareByDefinition({ ...input, lines }, { ...result, lines }).equivalent, show(input)).toBe(true);
  return result;
}

describe('convert to Clifford+T', () => {
  it('keeps the unitary of every kind of gate, under any controls', async () => {
    const circuits = arbitraryCircuit({ kinds: ALL_KINDS, maxLines: 4, maxGates: 2, masks: false });
    const property = fc.asyncProperty(circuits, async ({ lines, gates }) => {
      const scaled = gates.map((gate) => {
        const factor = gate.controls.length > 0 && gate.kind !== 'phase' ? 4 : 2;
        return gate.angles ? { ...gate, angles: gate.angles.map((angle) => factor * angle) } : gate;
      });
      await expectMapped({ lines, gates: scaled });
    });
    await fc.assert(property, { numRuns: 80 * Number(process.env.SCALE ?? 1) });
  });

  it.each([
    [3, 't3 -a -b c', 7, 0],
    [3, 'f3 a b c', 7, 0],
    [3, 'p3 a b c', 7, 0],
    [2, 'v2 -a b', 3, 0],
    [2, 'h2 a b', 2, 0],
    [5, 't4 a -b c d', 28, 0],
    [4, 't4 a -b c d', 28, 1],
    [2, 'q2:4 a b', 9, 1],
  ])('on %i lines, %s takes %i T gates and %i more lines', async (width, text, count, added) => {
    const input = circuit(width, text);
    const result = await expectMapped(input);
    expect([tCount(input), tCount(result), result.lines.length - width]).toEqual([count, count, added]);
  });

  it('refuses a phase that is no multiple of π/4, also one that only a control makes visible', async () => {
    await expect(mapped(circuit(2, 't2 a b; q1:8 a'))).rejects.toThrow(/gate 1 cannot be mapped exactly/);
    const { lines, gates } = circuit(2, 't2 a b');
    const rotation = { ...gates[0], kind: 'rz' as const, angles: [0.25] };
    await expect(mapped({ lines, gates: [rotation] })).rejects.toThrow(/gate 0 cannot be mapped exactly/);
    await expect(convert({ lines, gates }, 'real', { cliffordT: true, ncv: true })).rejects.toThrow(
      /one library/,
    );
  });
});
