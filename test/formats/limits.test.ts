import { describe, expect, it } from 'vitest';
import { parseDesign, type InputFormat } from '../../src/formats/format-table.js';
import { read, refusal } from './support.js';

const levels = (count: number, level: (i: number) => string) =>
  Array.from({ length: count }, (_, i) => level(i + 1)).join('\n');

/** Definitions in which each of `depth` levels calls the one below `calls` times. */
const TOWERS: Record<string, (depth: number, calls: number, base: string) => string> = {
  real: (depth, calls, base) =>
    `.variables a\n.define m0_ a\n${base && 't1 a'}\n.enddefine\n` +
    levels(depth, (i) => `.define m${i}_ a\n${`m${i - 1}_ a\n`.repeat(calls)}.enddefine`) +
    `\n.begin\nm${depth}_ a\n.end`,
  qc: (depth, calls, base) =>
    `.v a\nBEGIN m0(a)\n${base && 'X a'}\nEND\n` +
    levels(depth, (i) => `BEGIN m${i}(a)\nm${i - 1}^${calls} a\nEND`) +
    `\nBEGIN\nm${depth} a\nEND`,
  qasm: (depth, calls, base) =>
    `qubit q;\ngate m0 a { ${base && 'x a;'} }\n` +
    levels(depth, (i) => `gate m${i} a { ${`m${i - 1} a; `.repeat(calls)}}`) +
    `\nm${depth} q;`,
};

describe.each(Object.keys(TOWERS) as InputFormat[])('definitions in %s', (format) => {
  const tower = TOWERS[format];

  it('expand within the limits', async () => {
    expect((await read(format, tower(10, 2, 'gate'))).design.gates).toHaveLength(1024);
  });

  it('are refused if they expand exponentially or nest too deeply', async () => {
    expect((await refusal(format, tower(80, 2, 'gate'))).message).toMatch(
      /^main:\d+: over the limit of 10,000,000 gates/,
    );
    expect((await refusal(format, tower(5000, 1, 'gate'))).reason).toContain('200 levels of nesting');
  });

  it('do not hang if they expand exponentially to nothing', async () => {
    const outcome = await read(format, tower(80, 2, '')).then(
      ({ design }) => design.gates.length,
      (error: Error) => error.message,
    );
    expect(String(outcome)).toMatch(/^0$|over the limit/);
  });
});

describe('the limits', () => {
  it.each<[InputFormat, string, string]>([
    ['real', '.numvars 1000001', '1,000,000 lines'],
    ['real', '.module m\n'.repeat(5000), 'nesting'],
    ['pla', '.i 99999999999999999999', '1,000,000 lines'],
    ['spec', `.variables ${levels(40, (i) => `x${i}`).replaceAll('\n', ' ')}\n.begin`, 'rows'],
    ['qasm', 'qreg q[1000001];', '1,000,000 lines'],
    ['qasm', 'x $1000000;', '1,000,000 lines'],
    ['qasm', 'qubit q; ctrl(2**40) @ x q;', '1,000,000 lines'],
    ['qasm', 'qubit q; pow(2**40) @ x q;', 'gates'],
    ['qasm', 'qubit q; gate g(k) a { pow(k) @ x a; } g(1e15) q;', 'over the limit'],
    ['qasm', 'qubit q; for int i in [0:99999] for int j in [0:99999] x q;', 'gates'],
    ['qasm', `qubit q; ${'for int i in [0:1] '.repeat(60)} x q;`, 'gates'],
    ['qasm', `qubit q; ${'for int i in [0:0] '.repeat(5000)} x q;`, 'nesting'],
    ['qasm', `qubit q; rz(${'('.repeat(1e5)}`, 'nesting'],
    ['qasm', `qubit q; gate g(w) a { rz(w${'+w'.repeat(1e5)}) a; } g(1) q;`, 'nesting'],
    ['qasm', `qubit[2] r0;\n${levels(40, (i) => `let r${i} = r${i - 1} ++ r${i - 1};`)}`, '1,000,000 lines'],
  ])('refuse %s case %#', async (format, text, limit) => {
    expect((await refusal(format, text)).reason).toContain(limit);
  });

  it.each<[InputFormat, string]>([
    ['real', `.variables a\n.begin\n${'t1 a\n'.repeat(1e5)}.end`],
    ['real', TOWERS.real(20, 2, 'gate')],
    ['pla', `.i 1\n.o 1\n${'1 1\n'.repeat(1e5)}`],
    ['qasm', `qubit q; gate g a { ${'x a;'.repeat(1e5)} }`],
    ['syrec', 'module main(inout a(32), in b(32)) for 900 do a += (b * b) rof'],
    ['syrec', 'module main(inout a(1)) for 100000 do skip rof'],
    ['qasm', TOWERS.qasm(20, 2, 'gate')],
    ['qasm', 'qubit[9999] q; for int i in [0:99] barrier q[0:9998];'],
  ])('let the caller stop long %s case %#', async (format, text) => {
    const poll = () => {
      throw new Error('stopped');
    };
    await expect(parseDesign(text, { format, poll })).rejects.toThrow('stopped');
  });
});
