import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { revdd, scratch } from '../support/cli.js';

const HEAD = 'OPENQASM 3.0; include "stdgates.inc"; qubit[2] a; qubit[2] b; qubit w;\n';
const AND = 'ccx a[0], b[0], w;\n';
const FILES = {
  'add.qasm': `${HEAD}${AND}cx w, b[1];\n${AND}cx a, b;`,
  'dirty.qasm': `${HEAD}${AND}cx w, b[1];\ncx a, b;`,
  'big-endian.qasm': `${HEAD}ccx a[1], b[1], b[0];\ncx a, b;`,
  'sum.txt': '\ufeff# in place\r\nb = a + b\r\n',
  'typo.txt': '# in place\nb = a + c\n',
};

function run(args: string[], files = {}) {
  const cwd = scratch({ ...FILES, ...files });
  return { cwd, ...revdd(args, { cwd }) };
}

describe('formulas on the command line', () => {
  it.each([
    ['add.qasm', [], 'if w starts at 0 (--constants w=0)'],
    ['big-endian.qasm', [], '(--register a=a1..a0 --register b=b1..b0)'],
    ['dirty.qasm', ['--constants', 'w=0'], '(--garbage w)'],
  ])('hints at what %s needs', (file, flags, hint) => {
    const { status, json } = run(['check', file, '--expect', '@sum.txt', ...flags, '--json']);
    expect([status, json().hints]).toEqual([1, [expect.stringContaining(hint)]]);
  });

  it('names the dirty ancilla, in the answer and in the report', () => {
    const { stdout, cwd } = run([
      'check',
      'dirty.qasm',
      '--expect=b=a+b',
      '--constants=w=0',
      '--assume=a<2 && b<2',
      '--report=r.html',
    ]);
    const sentence = 'a = 1, b = 1: the ancilla w is not clean';
    expect(stdout).toContain(sentence);
    expect(readFileSync(join(cwd, 'r.html'), 'utf8')).toContain(sentence);
  });

  it('checks every formula that is given', () => {
    expect(
      run(['check', 'add.qasm', '--constants=w=0', '--expect=a=0 # first', '--expect=b=a+b']).status,
    ).toBe(1);
  });

  it('points into the file of a wrong formula', () => {
    const { status, stderr } = run(['check', 'add.qasm', '--expect', '@typo.txt']);
    expect(status).toBe(2);
    expect(stderr).toMatch(/typo\.txt:2:9: no register .*\n {2}b = a \+ c\n {10}\^\n$/);
  });

  it('simulates in registers, its own and those of the user', () => {
    expect(run(['simulate', 'add.qasm', 'a=3,b=0b10']).stdout).toBe('a=3  b=2  w=0  ->  a=3  b=1  w=0\n');
    const [{ outputValues }] = run([
      'simulate',
      'add.qasm',
      '--register=b=b1..b0',
      'a=1,b=2',
      '--json',
    ]).json().runs;
    expect(outputValues).toEqual({ a: '1', b: '1', w: '0' });
  });

  it('runs rows with a formula in place of a file', () => {
    const rows = [
      'a\tb\texpect\tassume\tregister\tconstants',
      'add.qasm\t\t@sum.txt\t\t\tw=0',
      'big-endian.qasm\t\ty = x + y\t\tx=a1,a0; y=b1,b0\t',
      'add.qasm\tdirty.qasm\t\ta % 2 == 0\t\tw=0',
      'add.qasm\t\tb = a ^ b\ta == 1 && b == 1\t\tw=0',
    ];
    const { stdout } = run(['batch', 'rows.tsv', '-j', '1'], { 'rows.tsv': rows.join('\n') });
    expect(stdout).toContain('a = 1, b = 1: b should be 0 and is 2');
    expect(stdout).toMatch(/3 passed, 1 failed/);
  });
});
