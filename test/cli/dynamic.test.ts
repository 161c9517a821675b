// No command and no function may take a dynamic circuit for its gates alone.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import * as library from '../../src/index.js';
import { revdd, scratch } from '../support/cli.js';

// Its gates are Toffoli gates, which every job would take.
const PROGRAM = 'OPENQASM 3;\nqubit[2] q; bit m;\nm = measure q[0];\nif (m) x q[1];\nx q[0];\n';
const FILES = {
  'd.qasm': PROGRAM,
  'u.qasm': 'OPENQASM 3;\nqubit[2] q;\ncx q[0], q[1];\nx q[0];\n',
  't.txt': '00\n',
};

describe('the command', () => {
  it.each([
    'debug d.qasm u.qasm -o out.qasm',
    'debug u.qasm d.qasm',
    'prune d.qasm -o out.qasm',
    'atpg d.qasm --model smgf',
    'faultsim d.qasm t.txt --model smgf',
    'testable d.qasm --scheme online-parity',
    'convert d.qasm -o out.real',
    'convert d.qasm -o out.pla',
    'convert d.qasm --invert -o out.qasm',
    'draw d.qasm --diagram bdd',
  ])('refuses %s with the line', (command) => {
    const cwd = scratch(FILES);
    const { status, stderr } = revdd(command.split(' '), { cwd });
    expect(stderr).toContain('d.qasm:3: the circuit measures in mid-circuit');
    expect(status).toBe(2);
    expect(readdirSync(cwd).sort()).toEqual(Object.keys(FILES).sort());
  });

  it('describes, draws, converts and reports', () => {
    const cwd = scratch(FILES);
    const run = (command: string) => revdd(command.split(' '), { cwd }).stdout;
    expect(run('info d.qasm')).toContain('1 measurement, 0 resets, 1 gate under 1 condition');
    expect(run('draw d.qasm')).toMatch(/if m\n.*┤M→m├/);
    expect(run('convert d.qasm --to qasm2')).toContain('measure q[0] -> m[0];\nif(m==1) x q[1];\nx q[0];');
    expect(run('check u.qasm d.qasm --report r.html')).toContain('give the input away');
    expect(readFileSync(join(cwd, 'r.html'), 'utf8')).toContain('give the input away');
  });
});

describe('the library', async () => {
  const circuit = (await library.parseDesign(PROGRAM, { file: 'd.qasm' })) as library.Circuit;
  const models = { models: ['smgf'] } as const;
  it.each<[string, () => unknown]>([
    ['applyFix', () => library.applyFix(circuit, { edits: [] })],
    ['convert to a netlist', () => library.convert(circuit, 'aag')],
    ['convert to the inverse', () => library.convert(circuit, 'qasm', { invert: true })],
    ['formatDesign', () => library.formatDesign(circuit, 'tfc')],
    ['buildFaultTable', () => library.buildFaultTable(circuit, models)],
    ['generateTests', () => library.generateTests(circuit, models)],
    ['generateDiagnosticTests', () => library.generateDiagnosticTests(circuit, models)],
    ['injectFault', () => library.injectFault(circuit, 'smgf:0')],
    ['prune', () => library.prune(circuit)],
  ])('refuses it in %s', async (_, call) => {
    await expect((async () => call())()).rejects.toThrow('d.qasm:3: the circuit measures in mid-circuit');
  });

  it('draws the same shots from the same seed', async () => {
    const coins = await library.parseDesign('qubit[8] q; bit[8] c; h q; c = measure q;', { format: 'qasm' });
    const bits = (seed: number) =>
      library.simulate(coins, ['00000000'], { shots: 3, seed }).runs.map((run) => run.bits);
    expect(bits(1)).toEqual(bits(1));
    expect(bits(1)).not.toEqual(bits(2));
  });

  it.each<[library.CircuitEvent[], string]>([
    [[{ kind: 'reset', line: 2, at: 0 }], 'names a line'],
    [[{ kind: 'reset', line: 0, at: 3 }], 'beyond the last gate'],
    [[{ kind: 'else', at: 0 }], 'belongs to no'],
    [[{ kind: 'if', at: 0, condition: { op: 'bit', bit: { register: 'm', index: 0 } } }], 'has no "end"'],
  ])('refuses ill-formed events', (events, cause) => {
    expect(() => library.simulate({ ...circuit, dynamic: { events } })).toThrow(cause);
  });
});
