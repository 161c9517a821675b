import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { revdd, scratch } from '../support/cli.js';

const real = (gates: string, header = '') =>
  `# mine\n.numvars 3\n.variables a b c\n${header}.begin\n${gates.replaceAll('; ', '\n')}\n.end\n`;
const RIGHT = 't2 a b; t3 b c a; t1 c; t2 c b; t2 a c; t3 b c a';
const qasm = (gate: string) => `OPENQASM 2.0;\ninclude "qelib1.inc";\nqreg r[2];\n${gate} // why\n`;
const FILES = {
  'right.real': real(RIGHT),
  'one.real': real(RIGHT.replace('t2 a b', 't3 a c b # here')),
  'two.real': real('t2 a b; t2 c a; t1 c; t2 c b; t2 a c; t2 b a'),
  'windows.real': Buffer.from(`\ufeff${real('t1 a').replaceAll('\n', '\r\n')}`, 'utf16le'),
  'empty.real': real(''),
  'held.real': real('t1 a', '.constants --1\n.garbage --1\n'),
  'xor.pla': '.i 2\n.o 2\n00 10\n01 11\n10 01\n11 00\n.e\n',
  'xor.spec':
    '.numvars 3\n.variables a b c\n.constants --1\n.garbage --1\n.begin\n---\n10-\n---\n11-\n---\n01-\n---\n00-\n.end\n',
  'wrong.qasm': qasm('cx r[1], r[0];'),
  'right.qasm': qasm('cx r[0], r[1];'),
  'wrong.src': 'module main(inout x(1), inout y(1))\n  x ^= y\n',
};

function workspace() {
  const cwd = scratch(FILES);
  return {
    run: (words: string) => revdd(['debug', ...words.split(' ')], { cwd }),
    read: (name: string, encoding: BufferEncoding = 'utf8') => readFileSync(join(cwd, name), encoding),
    has: (name: string) => existsSync(join(cwd, name)),
  };
}

describe('revdd debug', () => {
  it('shows each fix as a diff, and patches the file with the first', () => {
    const { run, read } = workspace();
    const { status, stdout } = run('one.real right.real -o fixed.real');
    expect(status).toBe(0);
    expect(stdout).toMatch(/^Found 3 fixes with 1 edit, and there is no other/);
    expect(stdout).toContain('Fix 1\n  @ gate 0 (line 5)\n  - t3 a c b\n  + t2 a b\n');
    expect(stdout).toContain('Fix 2 (2 variants)\n  @ before gate 3 or 4 (line 8 or 9)\n  + t3 a c b\n');
    expect(read('fixed.real')).toBe(real(RIGHT.replace('t2 a b', 't2 a b # here')));
  });

  it('answers in JSON, where --limit cuts only the list', () => {
    expect(workspace().run('one.real right.real --json --limit 1').json()).toMatchObject({
      status: 'fixed',
      fixes: [{ edits: [{ op: 'replace', index: 0, gate: 't2 a b', line: 5 }] }],
      count: '3',
      complete: true,
    });
  });

  it('says that a right circuit is right', () => {
    const { status, stdout } = workspace().run('right.real right.real');
    expect([status, stdout]).toEqual([0, expect.stringMatching(/^Already right/)]);
  });

  it('exits 1 with suspects and writes nothing, until --max-errors is enough', () => {
    const { run, has } = workspace();
    const { status, stdout, stderr } = run('two.real right.real -o fixed.real');
    expect([status, has('fixed.real')]).toEqual([1, false]);
    expect(stdout).toMatch(/^No fix with 1 edit[^]*Most suspect gates[^]*gate 1 \(line 6\) +t2 c a/);
    expect(stderr).toContain('fixed.real is not written');
    expect(run('two.real right.real --max-errors 2 --engine sat').stdout).toMatch(/with 2 edits/);
  });

  it.each(['xor.pla', 'xor.spec'])('repairs against %s, and names optional controls', (golden) => {
    const { stdout } = workspace().run(`held.real ${golden}`);
    expect(stdout).toContain('  @ before gate 0 (line 7)\n  + t2 a b\n    optional controls: c\n');
  });

  it('keeps the encoding and the line ends', () => {
    const { run, read } = workspace();
    run('windows.real empty.real -o fixed.real');
    expect(read('fixed.real', 'utf16le')).toBe(
      FILES['windows.real'].toString('utf16le').replace('t1 a\r\n', ''),
    );
  });

  it('patches QASM on standard output, and converts for another extension', () => {
    const { run, read } = workspace();
    expect(run('wrong.qasm right.qasm -o -').stdout).toBe(FILES['right.qasm']);
    run('wrong.qasm right.qasm -o fixed.tfc');
    expect(read('fixed.tfc')).toContain('BEGIN\nt2 r0,r1\nEND');
  });

  it('writes a repaired SyReC program as gates', () => {
    const { run } = workspace();
    expect(run('wrong.src right.qasm -o -').stdout).toMatch(/\.begin\nt2 x\S* y\S*\n\.end/);
  });

  it.each([
    ['wrong.src right.qasm -o fixed.src', /fixed\.src: a circuit is written as/],
    ['xor.pla held.real', /the circuit to repair comes first/],
    ['one.real right.qasm', /the interfaces do not match/],
    ['one.real right.real --kinds swap', /no kind "swap"/],
  ])('refuses %s', (words, message) => {
    const { status, stderr } = workspace().run(words);
    expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  });

  it('exits 3 when out of time', () => {
    const { status, json } = workspace().run('two.real right.real --timeout 0.001 --json');
    expect([status, json()]).toMatchObject([3, { status: 'unknown', complete: false }]);
  });
});

describe('revdd debug --first', () => {
  it('prints one JSON object, and nothing on standard error', () => {
    const args = ['debug', 'two.real', 'right.real', '--max-errors', '2', '--first', '--json'];
    const { status, stdout, stderr } = revdd(args, { cwd: scratch(FILES) });
    expect([status, stderr]).toEqual([0, '']);
    expect(JSON.parse(stdout)).toMatchObject({
      status: 'fixed',
      count: '1',
      complete: false,
      minimal: false,
    });
  });
});
