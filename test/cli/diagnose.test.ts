import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { revdd, scratch } from '../support/cli.js';

const ADDER = 'examples/adder.real';
const RESPONSES = 'examples/adder-responses.txt';
const MODELS = ['--model', 'smgf,smcf'];

const diagnose = (input: string, ...flags: string[]) =>
  revdd(['diagnose', ADDER, '-', ...MODELS, ...flags], { input });

describe('revdd diagnose', () => {
  it('lists the candidates in classes, and the input that tells them apart', () => {
    const run = revdd(['diagnose', ADDER, RESPONSES, ...MODELS, '--json']);
    expect([run.status, run.stderr]).toEqual([0, '']);
    expect(run.json()).toEqual({
      responses: 3,
      failing: 1,
      faultFree: false,
      candidates: ['smgf:0', 'smcf:2:b'],
      count: '2',
      complete: true,
      classes: 2,
      groups: [
        { faults: ['smgf:0'], faultFree: false },
        { faults: ['smcf:2:b'], faultFree: false },
      ],
      next: { input: '0010', outcomes: 2, worstCase: 1, optimal: true },
      nearest: [],
      stopped: null,
      output: null,
    });
  });

  it('locates an injected fault from the responses to a diagnostic set', () => {
    const [tests, device] = ['tests.txt', 'device.real'].map((name) => join(scratch(), name));
    const set = revdd(['atpg', ADDER, ...MODELS, '--diagnostic', '-o', tests, '--json']);
    expect([set.status, set.stderr]).toEqual([0, '']);
    expect(set.json()).toMatchObject({ detected: '10', classes: 10, equivalent: [] });
    revdd(['inject', ADDER, '--fault', 'smcf:0:a', '-o', device]);
    expect(diagnose(revdd(['simulate', device, '--patterns', tests]).stdout).stdout).toMatch(
      /1 fault explains every response:\n {2}smcf:0:a {2}gate 0 \(line 10\): t3 a b d\n$/,
    );
  });

  it('says when the device behaves as fault-free, and which faults are not ruled out', () => {
    const { status, stdout } = diagnose('1110 1011\n');
    expect(status).toBe(0);
    expect(stdout).toMatch(/^The device behaves as fault-free in 1 response\.\n.*\n +1\. +no fault\n/);
    expect(stdout).toContain('smgf:2');
    expect(stdout).not.toContain('smgf:0');
  });

  it('exits 1 with the nearest faults if none fits', () => {
    const run = diagnose('1110 0011\n', '--json');
    expect(run.status).toBe(1);
    expect(run.json()).toMatchObject({
      faultFree: false,
      candidates: [],
      classes: 0,
      groups: [],
      next: null,
    });
    expect(run.json().nearest).toHaveLength(10);
    expect(run.json().nearest[0]).toMatchObject({ unexplained: 1, wrongBits: 1 });
  });

  it('reads UTF-16, and outputs without their hidden garbage', () => {
    const folder = scratch({ 'r.txt': Buffer.from('\ufeff1110\t10\r\n0010\t11\r\n', 'utf16le') });
    const run = revdd(['diagnose', ADDER, join(folder, 'r.txt'), ...MODELS, '--hide-garbage', '--json']);
    expect(run.json().candidates).toEqual(['smcf:2:b']);
  });

  it.each([
    ['1110 1010\n0110 010\n', ':2: the output has 3 bits'],
    ['# in out\n1111 1010\n', ":2: line 'd' is the constant 0"],
    ['1110 1010\n\n1110 1011\n', ':3: two outputs for one input'],
    ['# nothing was measured\n', 'holds no response'],
  ])('refuses the responses %j', (input, message) => {
    const { status, stdout, stderr } = diagnose(input);
    expect([status, stdout]).toEqual([2, '']);
    expect(stderr).toContain(message);
  });

  it.each([
    [MODELS, 'give a responses file'],
    [[...MODELS, '--tree', 'tree.png'], 'FILE.json or FILE.dot'],
    [[RESPONSES, '--residue', ADDER], 'takes no responses'],
  ])('refuses the options %j', (flags, message) => {
    const { status, stderr } = revdd(['diagnose', ADDER, ...flags]);
    expect(status).toBe(2);
    expect(stderr).toContain(message);
  });

  it('writes the tree as JSON and DOT, and neither when it is out of time', () => {
    const folder = scratch();
    const [json, dot] = ['tree.json', 'tree.dot'].map((name) => join(folder, name));
    const args = ['diagnose', ADDER, '--model', 'smgf', '--tree', json, '--tree', dot];
    expect(revdd([...args, '--timeout', '0.001']).status).toBe(3);
    expect(readdirSync(folder)).toEqual([]);
    expect(revdd([...args, '--json']).json().tree).toMatchObject({ nodes: 7, classes: 5, depth: 2 });
    const tree = JSON.parse(readFileSync(json, 'utf8'));
    expect(tree).toMatchObject({ lines: [...'abcd'], models: ['smgf'], hideGarbage: false, classes: 5 });
    expect(tree.nodes).toContainEqual({ faults: ['smgf:3'], faultFree: false });
    expect(readFileSync(dot, 'utf8').match(/->/g)).toHaveLength(6);
  });

  it('repairs an ESOP circuit by its residue, and exits 1 for one of another form', () => {
    const repaired = join(scratch(), 'repaired.real');
    const residue = ['--residue', 'examples/full-adder.pla', '-o', repaired, '--json'];
    const other = revdd(['diagnose', 'examples/adder-faulty.real', ...residue]);
    expect([other.status, other.json().gates]).toEqual([1, null]);
    expect(revdd(['diagnose', 'examples/adder-esop-faulty.real', ...residue]).json()).toMatchObject({
      residues: [{ output: 'carry', polynomial: 'a & cin ^ a & b & cin', terms: '2' }],
      gates: ['t4 a -b c k'],
    });
    expect(revdd(['check', repaired, ADDER]).status).toBe(0);
  });
});

describe('revdd atpg, for diagnosis', () => {
  it('gives all tests of one fault as a formula', () => {
    const formula = revdd(['atpg', ADDER, '--fault', 'smgf:2', '--json']).json();
    expect(formula).toMatchObject({ detectingInputs: '2', inputs: '8', complete: true });
    expect(formula.cubes.toSorted()).toEqual(['0110', '1010']);
    expect(revdd(['atpg', ADDER, '--fault', 'smgf:2', '--limit', '1']).stdout).toMatch(/ & c \| …\n$/);
  });

  it('writes tests down without a search', () => {
    const atpg = (models: string, strategy: string) =>
      revdd(['atpg', ADDER, '-m', models, '--strategy', strategy, '--free-constants', '--json']).json();
    expect(atpg('bridging,stuck-at', 'input-codes')).toMatchObject({
      tests: ['1010', '0110', '0001'],
      faults: '30',
      detected: '30',
    });
    expect(atpg('control-flip', 'gate-vectors')).toMatchObject({ detected: '8', added: 0 });
  });
});
