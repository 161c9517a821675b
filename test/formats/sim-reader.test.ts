import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/base/input-error.js';
import { Random } from '../../src/base/random.js';
import { parsePatterns } from '../../src/node/tables/pattern-files.js';
import { parseSyrec } from '../../src/formats/syrec/reader.js';
import { simulate } from '../../src/simulate/simulate.js';

const design = parseSyrec('module m(in a(2), in b(2)) state s(3) s += (a + b)');
const SIM = '# two cycles\n.version 2.0\n.init s 5\n.inputs a b\n.begin\n1 2\n3 0\n.end\n';

describe('parsePatterns', () => {
  it('reads a SIM file in any letter case and line end', () => {
    const patterns = [
      { a: 1n, b: 2n },
      { a: 3n, b: 0n },
    ];
    for (const text of [
      SIM,
      SIM.replace(/\.\w+/g, (word) => word.toUpperCase()),
      `\ufeff${SIM.replaceAll('\n', '\r')}`,
    ]) {
      expect(parsePatterns(text, design)).toEqual({ patterns, initial: { s: 5n } });
    }
  });

  it('cuts numbers to their signals and leaves other inputs 0, with one warning for each', () => {
    const warnings: string[] = [];
    const { patterns } = parsePatterns('.inputs a\n.begin\n4\n6\n.end', design, {
      file: 'f',
      warn: (text) => warnings.push(text),
    });
    expect(patterns).toEqual([{ a: 0n }, { a: 2n }]);
    expect(warnings).toEqual([
      "f:1: inputs that are not listed, such as 'b', are 0",
      "f:3: '4' does not fit in 'a', and is cut to 0",
    ]);
  });

  it('reads a file of bit strings', () => {
    expect(parsePatterns('# tests\n0110\n\n1000101 # with the state\n', design).patterns).toEqual([
      '0110',
      '1000101',
    ]);
  });

  it.each([
    ['', 1, /empty/],
    ['0110\n011', 2, /has 3 bits/],
    ['0110 0110', 1, /one pattern a line/],
    [SIM.replace('a b', 'a c'), 4, /no input is called 'c'/],
    [SIM.replace('a b', 'a a.0'), 4, /a line twice/],
    [SIM.replace('.init s', '.init a'), 3, /no state signal/],
    [SIM.replace('.inputs a b', ''), 5, /.inputs is missing/],
    [SIM.replace('3 0', '3'), 7, /1 numbers for 2 inputs/],
    [SIM.replace('3 0', '3 -1'), 7, /natural number/],
    [SIM.replace('.end\n', ''), 7, /cut off/],
  ])('locates a fault (%#)', (text, line, cause) => {
    expect(() => parsePatterns(text, design)).toThrow(
      expect.objectContaining({
        reason: expect.stringMatching(cause),
        location: expect.objectContaining({ line }),
      }),
    );
  });

  it('gives patterns that run, or a located error, whatever is cut or changed', () => {
    const random = new Random(1);
    for (let i = 0; i < 500; i++) {
      const [at, from] = [random.below(SIM.length), random.below(SIM.length)];
      const text =
        SIM.slice(0, at) +
        (i % 4 ? SIM.slice(from, from + random.below(9)) + SIM.slice(at + random.below(4)) : '');
      try {
        const { patterns, initial } = parsePatterns(text, design);
        simulate(design, patterns, { initial });
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
        expect((error as InputError).location.line).toBeGreaterThan(0);
      }
    }
  });
});
