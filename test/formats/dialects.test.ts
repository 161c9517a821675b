import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { Specification } from '../../src/circuit/specification.js';
import { distance, read, refusal, rowsOf, unitaryOf, withoutSourceLines } from './support.js';

describe('typeset text', () => {
  const real = (header: string, gates: string) => `.variables a b c d\n${header}\n.begin\n${gates}\n.end`;

  it.each([
    ['real', real('.constants —0–', 't3 −a, –b,c\nq1:−4 a'), real('.constants --0-', 't3 -a -b c\nq1:-4 a')],
    [
      'real',
      real('.constants —0\n.garbage 1–1', 't1\u202fa\u200b'),
      real('.constants ---0\n.garbage 1--1', 't1 a'),
    ],
    ['real', real('.inputs “x 1”, \x93y\x94, z–1, "w”', ''), real('.inputs "x 1" y "z–1" w', '')],
    ['tfc', '.v a,b\nBEGIN\nt2 a’,b\nEND', ".v a,b\nBEGIN\nt2 a',b\nEND"],
    ['qc', '.v a\nBEGIN\nT∗ a\nEND', '.v a\nBEGIN\nT* a\nEND'],
    [
      'syrec',
      'module m(inout a(2), in b(2)) if (b ≤ 1) then —= a else a −= b ﬁ (b ≤ 1)',
      'module m(inout a(2), in b(2)) if (b <= 1) then --= a else a -= b fi (b <= 1)',
    ],
  ] as const)('reads as it was typed: %s %j', async (format, typeset, typed) => {
    expect(await read(format, typeset)).toEqual(await read(format, typed));
  });

  it('stays as it is in comments', async () => {
    const { design } = await read('real', `# Toffoli’s “gate” — 1980\n${real('', '')}`);
    expect(design.comments).toEqual(['Toffoli’s “gate” — 1980']);
  });

  it('reads the dashes of a PLA by the width of its rows', async () => {
    expect(
      (await read<Specification>('pla', '.i 3\n.o 2\n—1 1–\n0– 01\n— 10\n')).design.cubes.map(
        ({ input }) => input,
      ),
    ).toEqual(['--1', '0--', '---']);
  });
});

describe("Feynman's and QCViewer's QC", () => {
  const qc = (body: string) => `.v a b c\n.c\n${body}`;

  it.each([
    ['Rz(pi/2^2) a; Rz(-3pi/2^3) b;', 't q[0]; p(-3*pi/8) q[1];'],
    ['Rx(2pi*3/2⁴) a\nRy(pi*-1/2²)^3 b\nRz(1.5e-2) c', 'rx(3*pi/8) q[0]; ry(-3*pi/4) q[1]; p(0.015) q[2];'],
    ['T^3 a; H^0 b; cz a b # no; gate\nccz a b c', 'p(3*pi/4) q[0]; cz q[0], q[1]; ccz q[0], q[1], q[2];'],
  ])('reads %j', async (gates, qasm) => {
    const [a, b] = [await read('qc', qc(`BEGIN\n${gates}\nEND`)), await read('qasm', `qreg q[3]; ${qasm}`)];
    expect(distance(unitaryOf(a.design), unitaryOf(b.design))).toBeLessThan(1e-12);
  });

  it('takes subcircuits in any order', async () => {
    const blocks = ['BEGIN\nF1 a b\nEND', 'BEGIN F1(x y)\nG y; tof x y\nEND F1', 'BEGIN G(x)\nH x\nEND'];
    const plain = withoutSourceLines((await read('qc', qc('BEGIN\nH b\ntof a b\nEND'))).design);
    for (const order of ['012', '021', '102', '120', '201', '210']) {
      const { design, warnings } = await read('qc', qc([...order].map((k) => blocks[Number(k)]).join('\n')));
      expect([withoutSourceLines(design), warnings]).toEqual([plain, []]);
    }
  });

  it('says how it reads a T in a TFC file that looks like QC', async () => {
    for (const [other, kind] of [
      ['tof a b', 't'],
      ['t2 a b', 'toffoli'],
    ]) {
      const { design, warnings } = await read('tfc', qc(`BEGIN\nT a\n${other}\nEND`));
      expect([design.gates[0].kind, warnings.length]).toEqual([kind, 1]);
    }
  });

  it.each(['Rz(pi+1) a', 'Rz(2 pi) a', 'Rz() a', 'Rz(pi/0) a', 'Rz(1) a b', 'T^99999999999 a'])(
    'refuses %s',
    async (gate) => {
      expect((await refusal('qc', qc(`BEGIN\n${gate}\nEND`))).location.line).toBe(4);
    },
  );
});

describe("Espresso's PLA", () => {
  it('reads an ESOP and an off-set as their definitions say', () => {
    const word = (marks: string, length: number) =>
      fc.string({ unit: fc.constantFrom(...marks), minLength: length, maxLength: length });
    const rows = fc.array(fc.tuple(word('01-', 4), word('01-~', 2)), { maxLength: 8 });
    return fc.assert(
      fc.asyncProperty(fc.constantFrom('esop', 'r', 'dr'), rows, async (type, given) => {
        const cubes = given.map(([input, output]) => [
          input,
          type === 'esop' ? output.replaceAll('-', '0') : output,
        ]);
        const text = `.i 4\n.o 2\n.type ${type}\n${cubes.map((row) => row.join(' ')).join('\n')}\n.e`;
        const expected = Array.from({ length: 16 }, (_, row) => {
          const hit = cubes.filter(([input]) =>
            new RegExp(input.replaceAll('-', '.')).test(row.toString(2).padStart(4, '0')),
          );
          const valueOf = (k: number) => {
            const count = (mark: string) => hit.filter(([, output]) => output[k] === mark).length;
            if (type === 'esop') return count('1') % 2;
            return type === 'dr' && count('-') > 0 ? '-' : Number(count('0') === 0);
          };
          return `${valueOf(0)}${valueOf(1)}`;
        });
        expect(rowsOf((await read<Specification>('pla', text)).design)).toEqual(expected);
      }),
    );
  });

  it('takes labels over several lines, but never a row for labels', async () => {
    const { design } = await read<Specification>('pla', '.i 3\n.o 1\n.ilb a \\\n b\n c\n111 1\n');
    expect(design.inputs.map(({ label }) => label)).toEqual(['a', 'b', 'c']);
    expect((await refusal('pla', '.i 3\n.o 1\n.ilb a\n111 1\n')).reason).toContain('1 labels');
  });

  it.each([
    ['#.phase 0\n1 1', 'complemented'],
    ['.type fr\n1 3', 'reads it as 0'],
    ['.title x\n1 1', "'.title' is ignored"],
  ])('warns of %j', async (rest, cause) => {
    expect((await read('pla', `.i 1\n.o 1\n${rest}`)).warnings).toEqual([expect.stringContaining(cause)]);
  });
});

it.each([
  ['module m(in a(2), out s(2)) s += (a.0 + a.1)', 1],
  ['module m(in a(2), out s(2)) s += (a.0 & a.1)', 0],
  ['module f(out r(1), in a(1)) wire w(1) w ^= a; r ^= w module main(inout r(1), in a(1)) uncall f(r, a)', 1],
  ['module f(out r(1), in a(1)) r ^= a module main(inout r(1), in a(1)) uncall f(r, a)', 0],
])('SyReC warns of what may surprise in %s', async (text, count) => {
  expect((await read('syrec', text)).warnings).toHaveLength(count);
});
