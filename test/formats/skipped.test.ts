import { describe, expect, it } from 'vitest';
import { convert } from '../../src/convert/index.js';
import { read } from './support.js';

const real = (gates: string, header = '') => `.variables a b\n${header}.begin\n${gates}\n.end\n`;

describe('angles of .real and TFC files', () => {
  it.each([
    ['10000000000000001pi', 1, undefined],
    ['-40000000000000000000.25pi', -0.25, undefined],
    ['1e-30', 0, undefined],
    ['9.313225746154785e-10pi', 2 ** -30, undefined],
    ['8.00000000000000000001', 0.125, true],
    ['0.50000000000000000001pi', 0.5, true],
    ['1e-400pi', 0, true],
  ])('reads :%s', async (text, angle, rounded) => {
    const files = { part: real(`rz1:${text} a`) };
    for (const { design } of [
      await read('real', files.part),
      await read('real', real('m a b', '.module m part\n'), files),
      await read('tfc', `.v a\nBEGIN\nrz1:${text} a\nEND\n`),
    ]) {
      expect(design.gates[0].angles?.[0]).toBeCloseTo(angle, 15);
      expect(design.rounded).toBe(rounded);
    }
  });
});

describe('text that a reader leaves out', () => {
  it.each([
    ['real', '.variables a\n.begin\n.end t1 a\n', 'after .end'],
    ['real', real('m a', '.define m x\n.enddefine t1 x\n'), 'after .enddefine'],
    ['qc', '.v a\nBEGIN\nEND H a\n', 'after END'],
    ['spec', '.variables a\n.begin\n0\n1\n.end 1\n', 'after .end'],
    ['pla', '.i 1\n.o 1\n.e 1 1\n', 'after .e'],
    ['pla', '.i 1\n.o 1\n.type f r\n1 1\n', 'after the type'],
    ['pla', '.i 1\n.o 2\n.phase 10\n1 11\n', '.phase is ignored'],
  ] as const)('gets a warning in %s: %j', async (format, text, warning) => {
    expect((await read(format, text)).warnings).toEqual([expect.stringContaining(warning)]);
  });
});

describe.each(['pla', 'spec'] as const)('a truth table as %s', (format) => {
  const table = async (gates: string, header?: string) =>
    convert((await read('real', real(gates, header))).design, format);

  it('is refused for a rotation that floating point overlooks', async () => {
    await expect(table(`t2 a b\nry2:${2 ** 45} b a`)).rejects.toThrow('no truth table');
  });

  it('is written if the rotation is undone, or is on garbage', async () => {
    const header = '.constants -0\n.garbage -1\n';
    expect((await table(`ry1:${2 ** 45} a\nry1:${-(2 ** 45)} a`)).data).toEqual((await table('')).data);
    expect((await table(`ry1:${2 ** 45} b`, header)).data).toEqual((await table('', header)).data);
  });
});
