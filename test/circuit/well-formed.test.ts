import { describe, expect, it } from 'vitest';
import * as revdd from '../../src/index.js';
import { check as checkInNode } from '../../src/node/index.js';
import { circuit } from '../support/circuits.js';

const sound = circuit(3, 't2 a b');
const on = (...lines) => lines.map((line) => ({ line, positive: true }));
const withGate = (fields) => ({ ...sound, gates: [...sound.gates, { ...sound.gates[0], ...fields }] });
const table = {
  inputs: [{ label: 'a' }, { label: 'b' }, { label: 'c' }],
  outputs: [{ label: 'a' }, { label: 'b' }, { label: 'c' }],
  cubes: [],
  unlisted: 'dont-care',
};

async function refusal(job) {
  const error = await (async () => job())().then(
    () => undefined,
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(revdd.InputError);
  return error.message;
}

describe('a value that a program has built', () => {
  it.each([
    [withGate({ controls: on(3) }), 'gate 1 names line 3, but the circuit has 3 lines'],
    [withGate({ targets: [-1] }), 'gate 1 names line -1'],
    [withGate({ targets: [1.5] }), 'gate 1 names line 1.5'],
    [withGate({ targets: ['b'] }), 'gate 1 names line b'],
    [withGate({ controls: on(1) }), 'gate 1 names line 1 twice'],
    [withGate({ controls: on(0, 0) }), 'gate 1 names line 0 twice'],
    [withGate({ controls: [0] }), 'not { line, positive }'],
    [withGate({ controls: [{ line: 0 }] }), 'not { line, positive }'],
    [withGate({ controls: undefined }), 'needs a list of controls'],
    [withGate({ kind: 'constructor' }), 'has the kind "constructor"'],
    [withGate({ kind: 'fredkin' }), 'needs 2 targets'],
    [withGate({ targets: [1, 2] }), 'needs 1 target'],
    [withGate({ kind: 'rz' }), 'needs 1 angle'],
    [withGate({ kind: 'rz', angles: [NaN] }), 'not a finite number'],
    [{ ...sound, lines: sound.lines.with(2, { name: 'c', constant: '0' }) }, 'the constant of line 2'],
    [{ ...sound, lines: sound.lines.with(2, { name: 'a' }) }, 'line 2 needs a name of its own'],
    [Promise.resolve(sound), 'expected a circuit or a specification'],
    ['adder.real', 'expected a circuit or a specification'],
    [{ ...sound, buses: [{ name: 'n', role: 'input', lines: [2, 3] }] }, 'the bus n'],
    [{ ...table, cubes: [{ input: '00', output: '000' }] }, 'cube 0 needs 0, 1 or - for each of 3 inputs'],
    [{ ...table, cubes: [{ input: '000', output: '00x' }] }, 'for each of 3 outputs'],
    [{ ...table, unlisted: undefined }, 'unlisted must be'],
  ])('is refused with its fault %#', async (design, cause) => {
    const message = await refusal(() => revdd.check(sound, design));
    expect(message).toMatch(/^b: /);
    expect(message).toContain(cause);
    expect(await refusal(() => checkInNode(sound, design))).toBe(message);
  });

  it('is refused once its cubes contradict each other', async () => {
    const read = await revdd.parseDesign('.i 3\n.o 3\n.type fr\n00- 0--\n.e\n');
    expect((await revdd.check(sound, read)).verdict).toBe('equivalent');
    read.cubes.push({ input: '0-1', output: '1~~' });
    expect(await refusal(() => revdd.check(sound, read))).toBe(
      'on input 001, cube 1 sets output 0 and cube 0 clears it',
    );
  });

  const broken = withGate({ controls: on(3) });
  const spec = { ...table, cubes: [{ input: '00', output: '000' }] };
  const faults = { models: ['smgf'] };
  it.each([
    ['buildDiagnosisTree', broken, faults],
    ['buildFaultTable', broken, faults],
    ['check', sound, sound, { spec }],
    ['convert', broken, 'aig'],
    ['debug', sound, broken],
    ['diagnose', broken, [], faults],
    ['drawCircuit', broken],
    ['drawDiagram', broken, 'bdd'],
    ['embed', spec],
    ['findResidue', broken, sound],
    ['formatDesign', broken, 'qasm'],
    ['generateDiagnosticTests', broken, faults],
    ['generateTests', broken, faults],
    ['injectFault', broken, 'smgf:0'],
    ['makeTestable', sound, { scheme: 'round-trip', reference: broken }],
    ['prune', broken],
    ['simulate', broken],
    ['simulateFaults', broken, ['000'], faults],
    ['synthesize', spec],
    ['testFormula', broken, 'smgf:0'],
  ])('is refused by %s', async (name, ...operands) => {
    expect(await refusal(() => revdd[name](...operands))).toMatch(/gate 1 names line 3|cube 0 needs/);
  });
});
