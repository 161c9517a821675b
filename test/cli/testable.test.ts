import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { revdd, scratch } from '../support/cli.js';

const ADDER = 'examples/adder.real';

describe('revdd testable', () => {
  it.each([
    ['one-vector', 'smgf', 5],
    ['control-flip', 'control-flip', 8],
    ['round-trip', 'bit-flip', 8],
  ])('%s writes a circuit and a vector that faultsim confirms for %s', (scheme, model, gates) => {
    const [output, tests] = ['out.real', 'tests.txt'].map((name) => join(scratch(), name));
    const run = revdd(['testable', ADDER, '--scheme', scheme, '-o', output, '--tests', tests, '--json']);
    expect([run.status, run.stderr]).toEqual([0, '']);
    expect(run.json()).toMatchObject({ scheme, output, before: { gates: 4, cost: 12 }, after: { gates } });
    const graded = revdd(['faultsim', output, tests, '--model', model, '--free-constants', '--json']).json();
    expect(graded.undetected).toEqual([]);
    expect(run.json().coverage).toMatchObject({ model, faults: graded.faults, detected: graded.detected });
  });

  it('pipes a circuit that checks equal to the original', () => {
    const { stdout } = revdd(['testable', ADDER, '--scheme', 'one-vector', '-o', '-']);
    expect(revdd(['check', ADDER, '-'], { input: stdout }).status).toBe(0);
  });

  it('reports the cost, the coverage and what is not caught', () => {
    const { stdout } = revdd(['testable', ADDER, '--scheme', 'online-parity']);
    expect(stdout).toContain('online-parity: lines 4 -> 5 (parity), gates 4 -> 16, cost 12 -> 32\n');
    expect(stdout).toMatch(/bit flips on guarded wires +59 of 59/);
    expect(stdout).toMatch(/Not caught:\n {2}a bit inverted before/);
  });

  it('exits 1 if the round trip with the reference fails', () => {
    const output = join(scratch(), 'out.real');
    const flags = ['--scheme', 'round-trip', '--reference', ADDER, '-o', output, '--json'];
    const run = revdd(['testable', 'examples/adder-faulty.real', ...flags]);
    expect([run.status, existsSync(output)]).toEqual([1, true]);
    expect(['0110', '1110']).toContain(run.json().referenceDiffers);
  });

  it.each([
    [[ADDER, '--scheme', 'one-vector', '--timeout', '0.001'], 3, 'out of time'],
    [[ADDER, '--scheme', 'two-vector'], 2, 'one-vector, control-flip'],
    [[ADDER, '--scheme', 'one-vector', '--probes'], 2, 'does not take --probes'],
    [['examples/adder-mapped.real', '--scheme', 'online-parity'], 2, 'adder-mapped.real:10: online-parity'],
  ])('writes nothing for %j', (args, status, message) => {
    const folder = scratch();
    const run = revdd(['testable', ...args, '-o', join(folder, 'out.real')]);
    expect([run.status, readdirSync(folder)]).toEqual([status, []]);
    expect(run.stderr).toContain(message);
  });
});
