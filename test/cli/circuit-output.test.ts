import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { revdd, ROOT, scratch } from '../support/cli.js';

const qasm2 = (body: string) =>
  `OPENQASM 2.0;\ninclude "qelib1.inc";\nqreg data[2];\ncreg c[2];\n${body}\nmeasure data -> c;\n`;
const real = (body: string) => `.numvars 2\n.variables a b\n.begin\n${body}\n.end\n`;

function project(files: Record<string, string>) {
  const cwd = scratch(files);
  return {
    run: (words: string) => revdd(words.split(' '), { cwd }),
    text: (name: string) => readFileSync(join(cwd, name), 'utf8'),
  };
}

describe('the circuit that -o writes', () => {
  it('keeps the registers and measurements of a pruned QASM file', () => {
    const { run, text } = project({ 'in.qasm': qasm2('x data[1];\nx data[1];\ncx data[0], data[1];') });
    expect(run('prune in.qasm -o in.qasm').status).toBe(0);
    expect(text('in.qasm')).toBe(
      `// Pruned by revdd: gates 3 -> 1, quantum cost 3 -> 1\n${qasm2('cx data[0], data[1];')}`,
    );
  });

  it('keeps them, and the resets, where a loop makes it write the file anew', () => {
    const file = (body: string) =>
      `OPENQASM 3.0;\ninclude "stdgates.inc";\nqubit[2] pair;\nbit odd;\nreset pair[1];\n${body}cx pair[0], pair[1];\nodd = measure pair[1];\n`;
    const { run, text } = project({ 'in.qasm': file('for int i in [1:2] { x pair[0]; }\n') });
    expect(run('prune in.qasm -o out.qasm').stderr).toContain('written anew');
    expect(text('out.qasm')).toContain(file(''));
    expect(run('prune in.qasm -o out.real').stderr).toContain("'real' cannot hold measurements");
  });

  it('is the same text if nothing is pruned', () => {
    const source = real('# the only gate\nt2  a  b');
    const { run, text } = project({ 'in.real': source });
    expect([run('prune in.real -o out.real').status, text('out.real')]).toEqual([0, source]);
  });

  it.each(['inject in.qasm --fault smgf:0', 'testable in.qasm -s one-vector'])(
    'stays in the format and version of the input for %s',
    (words) => {
      const { run, text } = project({ 'in.qasm': qasm2('x data[0];\ncx data[0], data[1];') });
      for (const output of ['out.qasm', 'out.txt']) {
        expect(run(`${words} -o ${output}`).status).toBe(0);
        expect(text(output)).toContain('OPENQASM 2.0;');
      }
    },
  );

  const files = {
    'in.real': real('t2 a b\nt1 a'),
    'golden.real': real('t2 a b'),
    'f.pla': '.i 2\n.o 2\n00 00\n01 01\n10 11\n11 10\n.e\n',
    'main.qasm': 'OPENQASM 3;\ninclude "more.qasm";\nqubit q;\nflip q;\nflip q;\n',
    'more.qasm': 'gate flip a { x a; }\n',
    program: readFileSync(join(ROOT, 'examples/alu.src'), 'utf8'),
  };
  it.each([
    ['debug in.real golden.real', 'golden.real'],
    ['testable in.real -s round-trip --reference golden.real', 'golden.real'],
    ['synth f.pla', 'f.pla'],
    ['prune main.qasm', 'more.qasm'],
    ['prune program', 'program'],
  ] as const)('of %s may not replace %s', (words, name) => {
    const { run, text } = project(files);
    const { status, stderr } = run(`${words} -o ${name}`);
    expect([status, stderr]).toEqual([2, expect.stringContaining('-o would overwrite this')]);
    expect(text(name)).toBe(files[name]);
  });

  it('comes with a warning where garbage lets phase gates go', () => {
    const { run } = project({ 'in.qasm': qasm2('t data[0];\ncx data[0], data[1];') });
    expect(run('prune in.qasm --garbage=1-').stderr).toContain('phase gates that no measurement');
    expect(run('prune in.qasm').stderr).not.toContain('phase gates that no measurement');
  });

  it('reads back without complaint if a kept output is called g', () => {
    const { run } = project({ 'f.pla': '.i 2\n.o 1\n.ilb a b\n.ob g\n11 1\n.e\n' });
    expect(run('synth f.pla -o out.real').status).toBe(0);
    expect(run('prune out.real')).toMatchObject({ status: 0, stderr: '' });
  });

  it('tells a line called -a from a negative control', () => {
    const file = (gate: string) => `.numvars 3\n.variables a -a b\n.begin\n${gate}\n.end\n`;
    const { run } = project({ 'in.real': file('t2 a b'), 'golden.real': file('t2 a b\nt1 b') });
    expect(run('debug in.real golden.real --gates mixed -o out.real').status).toBe(0);
    expect(run('check out.real golden.real').status).toBe(0);
  });
});
