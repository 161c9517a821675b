import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { revdd, scratch } from '../support/cli.js';

const qasm = (body: string) => `OPENQASM 3.0;\ninclude "stdgates.inc";\n${body.replaceAll('; ', ';\n')}\n`;
const ADDER = 'qubit[2] x; qubit[2] acc; ccx x[0], acc[0], acc[1]; cx x[0], acc[0]; cx x[1], acc[1];';
const FILES = {
  'adder.qasm': qasm(ADDER),
  'no-carry.qasm': qasm(ADDER.replace(/ccx.*?; /, '')),
  'signed.qasm': qasm(`${ADDER} z x[0];`),
  'ansatz.qasm': qasm('input float beta; qubit w; rz(beta / 2) w;'),
  // The Hadamard gates that end one Toffoli gate and begin the next must not cancel across the branch.
  'branching.qasm': qasm(
    'qubit[3] u; qubit coin; bit m; h coin; m = measure coin; ccx u[0], u[1], u[2]; if (m) { ccx u[0], u[1], u[2]; } else { x u[2]; } x u[2];',
  ),
  'idle.qasm': qasm('qubit a; qubit[120] idle;'),
  'program.qasm': qasm('qubit[3] q; bit[3] c; h q[0]; cx q[0], q[1]; t q[1]; cx q[1], q[2]; c = measure q;'),
  'device.qasm': qasm(
    'qubit[5] q; bit[3] c; h q[3]; /* mine */\nswap q[3], q[0]; cx q[0], q[1]; t q[1]; cx q[4], q[1]; c[0] = measure q[0]; c[1] = measure q[1]; c[2] = measure q[4];',
  ),
};

function workspace() {
  const cwd = scratch(FILES);
  return {
    run: (words: string, ...more: string[]) => revdd([...words.split(' '), ...more], { cwd }),
    read: (name: string) => readFileSync(join(cwd, name), 'utf8'),
  };
}

describe('debug with registers', () => {
  it('gives the counterexample of check, in numbers', () => {
    const { run } = workspace();
    const formula = ['--expect', 'acc = acc + x', '--assume', 'x == 1 && acc == 1'];
    expect(run('debug no-carry.qasm', ...formula).stdout).toContain(
      'x = 1, acc = 1: acc should be 2 and is 0.',
    );
    const { counterexample } = JSON.parse(run('debug no-carry.qasm --json', ...formula).stdout);
    expect(counterexample).toEqual({
      input: '1010',
      registers: { inputs: { x: '1', acc: '1' }, outputs: [{ name: 'acc', a: '0', b: '2', bits: [1] }] },
    });
    expect(run('debug no-carry.qasm adder.qasm').stdout).toMatch(
      /differ for x = \d, acc = \d: acc is \d in no-carry.qasm and \d in adder.qasm/,
    );
  });

  it('names two inputs whose phases differ', () => {
    const answer = JSON.parse(workspace().run('debug signed.qasm --json --expect', 'acc = acc + x').stdout);
    const { inputs, otherInputs } = answer.superposition.registers;
    expect(answer.counterexample).toBeNull();
    expect((inputs.x ^ otherInputs.x) & 1).toBe(1);
  });
});

it('debug changes one line of a routed export', () => {
  const { run, read } = workspace();
  run('debug device.qasm program.qasm --map place:3,1,4/0,1,4 -o fixed.qasm');
  expect(read('fixed.qasm')).toBe(FILES['device.qasm'].replace('cx q[4], q[1]', 'cx q[1], q[4]'));
});

it('debug rounds a count that would fill the screen', () => {
  const words = 'debug idle.qasm --gates mixed --constants idle=0 --expect';
  // Each idle line is a negative control of the missing NOT, or none: 2^120 ways.
  expect(workspace().run(words, 'a = !a').stdout).toMatch(/^Found about 1\.3e36 fixes with 1 edit/);
});

it('info lists free parameters', () => {
  const { run } = workspace();
  expect(run('info ansatz.qasm').stdout).toMatch(/parameters +1 \(beta\)/);
  expect(JSON.parse(run('info ansatz.qasm --json').stdout).parameters).toEqual(['beta']);
});

it('convert maps the gates of a dynamic circuit, each within its branch', () => {
  const { run, read } = workspace();
  run('convert branching.qasm --clifford-t -o mapped.qasm');
  expect(read('mapped.qasm')).not.toContain('ccx');
  expect(run('check mapped.qasm branching.qasm').stdout).toMatch(/^Equivalent/);
  expect(run('convert branching.qasm --invert').stderr).toContain('inverting takes only unitary circuits');
});
