import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { rippleMultipliers } from '../support/arithmetic.js';
import { withRoots } from '../support/rewriting.js';
import { check } from '../../src/check/check.js';
import { matchDesigns } from '../../src/problem/matching.js';
import { WordProver, type BitPair } from '../../src/check/engines/backward-rewriting/word-prover.js';
import type { Circuit, Design } from '../../src/index.js';
import { control, toffoli } from '../../src/circuit/gate.js';
import { Xag } from '../../src/encode/xag.js';
import { parseDesign } from '../../src/formats/index.js';
import { runClassical } from '../support/oracle.js';
import { runRow } from './rows.js';

const byWords = async (a: Design, b: Design) => runRow('words', matchDesigns(a, b).problem);

const program = (expression: string) =>
  parseDesign(`module m(in a(14), in b(14), in c(14), out r(14))\n r ^= ${expression}`, { format: 'syrec' });

describe('the word prover', () => {
  it('says of two small words exactly what their truth tables say', () => {
    const pick = fc.tuple(fc.nat(), fc.nat());
    const counts = [0, 0];
    fc.assert(
      fc.property(
        fc.array(fc.tuple(fc.boolean(), pick), { minLength: 10, maxLength: 60 }),
        fc.array(fc.tuple(pick, fc.nat(5)), { minLength: 1, maxLength: 5 }),
        (nodes, bits) => {
          const xag = new Xag(4);
          const tables = new Map([[0, 0]]);
          const record = (edge: number, table: number) =>
            tables.set(edge, table).set(edge ^ 1, table ^ 0xffff);
          [0xaaaa, 0xcccc, 0xf0f0, 0xff00].forEach((table, input) => record(xag.variable(input), table));
          const edgeAt = (index: number, among = [...tables.keys()]) => among[index % among.length];
          for (const [isAnd, operands] of nodes) {
            const [f, g] = operands.map((index) => edgeAt(index));
            if (isAnd) record(xag.and(f, g), tables.get(f)! & tables.get(g)!);
            else record(xag.xor(f, g), tables.get(f)! ^ tables.get(g)!);
          }
          const word = bits.map(([[i, j], chance]): BitPair => {
            const alike = [...tables.keys()].filter((edge) => tables.get(edge) === tables.get(edgeAt(i)));
            return [edgeAt(i), chance === 0 ? edgeAt(j) : edgeAt(j, alike)];
          });
          const equal = word.every(([f, g]) => tables.get(f) === tables.get(g));
          counts[Number(equal)]++;
          expect(new WordProver(xag, word.flat()).provesEqual(word)).toBe(equal);
        },
      ),
      { numRuns: 500 },
    );
    expect(Math.min(...counts)).toBeGreaterThan(100);
  });
});

describe('integer arithmetic', () => {
  const [ab, ba] = rippleMultipliers(16);

  it('is what the generated multipliers do', () => {
    for (const { gates } of rippleMultipliers(3)) {
      for (let input = 0; input < 64; input++)
        expect(runClassical(gates, input)).toBe(input + 64 * (input & 7) * (input >> 3));
    }
  });

  it('commutes, also on V gates and with the highest bit first', async () => {
    const mirrored = ({ lines, gates }: Circuit): Circuit => ({
      lines: lines.toReversed(),
      gates: gates.map(({ controls, targets }) =>
        toffoli(
          controls.map(({ line }) => control(lines.length - 1 - line)),
          lines.length - 1 - targets[0],
        ),
      ),
    });
    expect((await byWords(ab, withRoots(ba))).verdict).toBe('equivalent');
    expect((await byWords(mirrored(ab), mirrored(ba))).verdict).toBe('equivalent');
  });

  it('distributes', async () => {
    const sides = [await program('((a + b) * c)'), await program('((c * a) + (b * c))')] as const;
    expect(await check(...sides)).toMatchObject({ verdict: 'equivalent', exact: true });
  });

  it.each([32, 47, 63])('is not proved if line %i is wrong on one input in 2^32', async (target) => {
    const rare = toffoli(
      [...Array(32).keys()].map((line) => control(line, line % 3 > 0)),
      target,
    );
    expect((await byWords(ab, { ...ba, gates: [...ba.gates, rare] })).verdict).not.toBe('equivalent');
  });
});
