import { describe, expect, it } from 'vitest';
import { show } from '../support/circuits.js';
import { expectRefusal, read } from './support.js';

describe('the TFC reader', () => {
  it('reads constants, garbage, labels and negative controls', async () => {
    const text = ".v a,b,c,d\n.i a,c\n.o b,d\n.ol Out 1,Out 2\n.c 1,0\nBEGIN\nT3 a',c,b\nf3 a, b, d\nEND";
    const { design, warnings } = await read('tfc', text);
    expect(design.lines).toEqual([
      { name: 'a', garbage: true },
      { name: 'b', constant: 1, output: 'Out 1' },
      { name: 'c', garbage: true },
      { name: 'd', constant: 0, output: 'Out 2' },
    ]);
    expect([show(design), warnings]).toEqual(['t3 -a c b; f3 a b d', []]);
  });

  it('gives labels in the order of .o, and warns if that is not the order of the lines', async () => {
    const { design, warnings } = await read('tfc', '.v a,b\n.o b,a\n.ol high,low\nBEGIN\nEND');
    expect(design.lines.map(({ output }) => output)).toEqual(['low', 'high']);
    expect(warnings).toEqual(['main:2: .o has another order than .v; positions count in the order of .v']);
  });

  it('prefers an edited header to the comments that were written with it', async () => {
    const text = '# revdd: .variables a b\n# revdd: .inputs x y\n.v a,b\n.i a\nBEGIN\nEND';
    const { design, warnings } = await read('tfc', text);
    expect(design.lines).toEqual([{ name: 'a' }, { name: 'b', constant: 0 }]);
    expect(warnings).toEqual([expect.stringContaining('contradict the header')]);
  });

  it.each([
    ['.v a,b\n».i a,z\nBEGIN\nEND', "unknown line 'z'"],
    ['.v a,b\n.i a\n».c 0,0\nBEGIN\nEND', '.c has 2 entries for 1'],
    ['.v a,b\n.i a\n».c 2\nBEGIN\nEND', '.c takes 0 and 1'],
    ['.v a,b\nBEGIN\n»t2 a,a\nEND', 'both a control and a target'],
    ['.v a,b\nBEGIN\n»t3 a,b\nEND', 'takes 3 operands'],
    ['.v a,b\nBEGIN\n»t2 a,b', 'cut off'],
    ['.v a,b\n»t2 a,b', 'or BEGIN'],
  ])('locates fault %#', (text, cause) => expectRefusal('tfc', text, cause));
});

describe('the QC reader', () => {
  it('reads gates with controls, and T as a phase unless it has a size', async () => {
    const text = '.v a b 0\n.i a b\nBEGIN\nH 0\nZd a b 0\nT a\nT* b\nP* a\ntof a 0\nT2 a b\nX a\nEND';
    const { design } = await read('qc', text);
    expect(show(design)).toBe('h1 0; z3 a b 0; q1:4 a; q1:-4 b; s+1 a; t2 a 0; t2 a b; t1 a');
    expect(design.lines[2]).toEqual({ name: '0', constant: 0 });
  });

  it('expands subcircuits and their powers', async () => {
    const text = '.v a b\nBEGIN step(x y)\ntof x y\nH x\nEND step\nBEGIN\nstep^2 b a\nEND';
    expect(show((await read('qc', text)).design)).toBe('t2 b a; h1 b; t2 b a; h1 b');
  });

  it.each([
    ['.v a b\nBEGIN\n»Z a b a\nEND', 'both a control and a target'],
    ['.v a\nBEGIN\n»W a\nEND', "unknown gate 'W'"],
    ['.v a\nBEGIN s(x)\n»s x\nEND\nBEGIN\nEND', 'contains itself'],
    ['.v a\nBEGIN s(x)\n»END', 'cut off'],
  ])('locates fault %#', (text, cause) => expectRefusal('qc', text, cause));
});
