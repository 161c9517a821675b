import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { Circuit } from '../../src/circuit/circuit.js';
import { injectFault } from '../../src/faults/index.js';
import { faultName, parseFault } from '../../src/faults/models/fault-names.js';
import { MODEL_NAMES } from '../../src/faults/models/model-table.js';
import { formatDesign, parseDesign } from '../../src/formats/format-table.js';
import { arbitraryCircuit, circuit, show } from '../support/circuits.js';
import { everyFault, legalPatterns, runs } from './brute-force.js';
import { outputOf } from './device.js';

const CIRCUIT = circuit(4, 't3 a -b c; f3 c a d; t1 b');

describe('injectFault', () => {
  it.each([
    ['smgf:1', 't3 a -b c; t1 b'],
    ['mmgf:0:1', 't1 b'],
    ['rgf:2:3', 't3 a -b c; f3 c a d; t1 b; t1 b; t1 b'],
    ['smcf:0:a', 't2 -b c; f3 c a d; t1 b'],
    ['pmgf:0:b,a', 't1 c; f3 c a d; t1 b'],
    ['sacf:1:b', 't3 a -b c; f4 c b a d; t1 b'],
    ['crosspoint:1:c', 't3 a -b c; f2 a d; t1 b'],
    ['crosspoint:2:d', 't3 a -b c; f3 c a d; t2 d b'],
    ['control-flip:0:a,b', 't3 -a b c; f3 c a d; t1 b'],
    ['bit-flip:3:d', 't3 a -b c; f3 c a d; t1 b; t1 d'],
  ])('%s', (fault, gates) => expect(show(injectFault(CIRCUIT, fault).circuit)).toBe(gates));

  it.each([
    ['stuck-at:0:a:1', '11 10 11 10'],
    ['stuck-at:1:b:0', '00 00 10 10'],
    ['bridging:0:a,b:and', '00 00 00 10'],
    ['bridging:1:a,b:or', '00 11 11 11'],
    ['cell:0:10', '00 01 10 10'],
  ])('%s on a CNOT gives %s', (fault, outputs) => {
    const cnot = circuit(2, 't2 a b');
    const { circuit: faulty, addedLines } = injectFault(cnot, fault);
    expect(
      legalPatterns(cnot)
        .map((input) => outputOf(faulty, input))
        .join(' '),
    ).toBe(outputs);
    expect(faulty.lines.slice(2)).toEqual(
      addedLines.map((name) => ({ name, constant: expect.any(Number), garbage: true })),
    );
  });

  it('spells out a Peres gate that loses its only control, as a file has to', () => {
    const { added, after } = injectFault(circuit(3, 'p3 a b c'), 'smcf:0:a');
    expect([added, after.gates]).toEqual([['t2 b c', 't1 b'], 2]);
  });

  it('takes new names for the lines of a second fault', () => {
    const twice = injectFault(injectFault(CIRCUIT, 'stuck-at:0:a:0').circuit, 'stuck-at:0:b:1');
    expect(twice.addedLines).toEqual(['fault1']);
  });

  it('gives circuits that a .real file can hold', async () => {
    const property = fc.asyncProperty(arbitraryCircuit({ maxLines: 3, maxGates: 2 }), async (c) => {
      for (const fault of everyFault(c, [...MODEL_NAMES])) {
        const faulty = injectFault(c, faultName(c, fault)).circuit;
        const read = await parseDesign(await formatDesign(faulty, 'real'), { format: 'real' });
        const outputs = (device: Circuit) => legalPatterns(c).map((input) => outputOf(device, input));
        expect(outputs(read as Circuit)).toEqual(outputs(faulty));
      }
    });
    await fc.assert(property, runs(8));
  });
});

describe('fault names', () => {
  it('read back as the same fault, even where line names hold separators', () => {
    const names = fc.shuffledSubarray(['a', 'q[0]', 'x:1', 'x', 'u,v', '0', 'and', 'é'], { minLength: 4 });
    const property = fc.property(
      arbitraryCircuit({ maxLines: 4, maxGates: 3 }),
      names,
      ({ lines, gates }, chosen) => {
        const c = { lines: lines.map((_, line) => ({ name: chosen[line] })), gates };
        const faults = everyFault(c, [...MODEL_NAMES]);
        expect(faults.map((fault) => parseFault(c, faultName(c, fault)))).toEqual(faults);
      },
    );
    fc.assert(property, runs(20));
  });

  it('take any letter case in their keywords', () => {
    expect(injectFault(CIRCUIT, ' Bridging:0:b,a:OR ').fault).toBe('bridging:0:a,b:or');
  });

  it.each([
    ['missing:0', "unknown fault model 'missing'"],
    ['smgf', 'the gate must be from 0 to 2'],
    ['smgf:3', 'the gate must be from 0 to 2'],
    ['smgf:0:a', 'too many parts'],
    ['mmgf:1:1', 'the last gate must be from 2 to 2'],
    ['rgf:0:1', 'copies must be from 2 to 1000'],
    ['smcf:0', 'too few lines'],
    ['smcf:0:c', "line 'c' does not fit gate 0: t3 a -b c"],
    ['smcf:0:z', "no line 'z'"],
    ['smcf:0:a,b', 'more than one line'],
    ['pmgf:0:a,a', "line 'a' twice"],
    ['stuck-at:4:a:0', 'the level must be from 0 to 3'],
    ['stuck-at:0:a', 'the stuck value must be from 0 to 1'],
    ['cell:0:01', 'each of the 3 lines'],
    ['bridging:0:a:and', 'too few lines'],
    ['bridging:0:a,b', "must end in ':and' or ':or'"],
  ])('%s is refused', (name, cause) => expect(() => injectFault(CIRCUIT, name)).toThrow(cause));
});
