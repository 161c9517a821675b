// The engines that read an expectation's arithmetic, against running every input.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Budget } from '../../src/base/budget.js';
import { range } from '../../src/base/range.js';
import { check } from '../../src/check/check.js';
import { searchWithBdds } from '../../src/check/engines/diagrams/diagrams.js';
import { withFeedbackCut } from '../../src/check/engines/diagrams/feedback.js';
import { buildMiter } from '../../src/check/engines/miter.js';
import { invertGates } from '../../src/circuit/circuit.js';
import { matchDesigns } from '../../src/problem/matching.js';
import { arbitraryGate } from '../support/circuits.js';
import { runClassical } from '../support/oracle.js';
import { cnot, gate } from '../support/quantum-circuits.js';
import { registers, rippleAdd, rippleAddModulo, rippleMultiply } from '../support/word-circuits.js';
import { contextOn, runRow } from './rows.js';

const { lines, a, b, p, k, c } = registers({ a: 2, b: 2, p: 4, k: 4, c: 1 }, ['k', 'c']);
const accumulate = rippleMultiply(a, b, p, k, c[0]);
/** The product's four bits, into k. */
const product = [
  gate('toffoli', k[0], [a[0], b[0]]),
  ...[0, 1].map((i) => gate('toffoli', k[1], [a[i], b[1 - i]])),
  gate('toffoli', k[2], [a[1], b[1]]),
  ...[2, 3].map((i) => gate('toffoli', k[i], [...a, ...b])),
];
const CIRCUITS = [
  accumulate,
  invertGates(accumulate),
  rippleMultiply(a, b.slice(0, 1), p, k, c[0]),
  rippleMultiply(a, b, p.slice(0, 3), k, c[0]),
  [...product, ...k.map((line, i) => cnot(line, p[i])), ...product],
];
const FORMULAS: [string, (a: number, b: number, p: number) => number][] = [
  ['p = p + a * b', (a, b, p) => p + a * b],
  ['p = ~(~p + a * b)', (a, b, p) => p - a * b],
  ['p = -a * b + p', (a, b, p) => p - a * b],
  ['p = b[0] ? p + a : p', (a, b, p) => p + a * (b & 1)],
  ['p = p + a * b[0] + (a * b[1] << 1)', (a, b, p) => p + a * b],
  ['p = (p + a * b) % 8', (a, b, p) => (p + a * b) % 8],
  ['p = p ^ a * b', (a, b, p) => p ^ (a * b)],
  ['p0 = p + a * b; p1 = p + a * b >> 1; p2 = (p + a * b)[2]', (a, b, p) => ((p + a * b) & 7) | (p & 8)],
];

describe('against a formula', () => {
  it('rewriting and diagrams say what every input does', async () => {
    const cases = fc.record({
      gates: fc.constantFrom(...CIRCUITS),
      formula: fc.constantFrom(...FORMULAS),
      limit: fc.constantFrom(16, 16, 5),
      extra: fc.option(fc.tuple(fc.nat(40), arbitraryGate(lines.length, ['toffoli'])), { freq: 2 }),
    });
    const seen = new Set<string>();
    await fc.assert(
      fc.asyncProperty(cases, async ({ gates: right, formula: [text, value], limit, extra }) => {
        const gates = extra ? right.toSpliced(extra[0], 0, extra[1]) : right;
        const isWrongOn = (x: number) =>
          x >> 4 < limit &&
          runClassical(gates, x) !== ((x & 15) | ((value(x & 3, (x >> 2) & 3, x >> 4) & 15) << 4));
        const isWrong = range(256).some(isWrongOn);
        const numberOf = (input: Uint8Array) => range(8).reduce((x, i) => x + (input[i] << i), 0);
        const { problem } = matchDesigns({ lines, gates }, undefined, {
          expect: text,
          assume: `p < ${limit}`,
        });
        for (const row of ['words, formula', 'words', 'bdd, by weight']) {
          const outcome = await runRow(row, problem);
          seen.add(`${row}: ${outcome.verdict}`);
          if (outcome.verdict === 'unknown' && row.startsWith('words')) continue;
          expect(outcome.verdict, row).toBe(isWrong ? 'not-equivalent' : 'equivalent');
          if ('witness' in outcome && outcome.witness.kind === 'input')
            expect(isWrongOn(numberOf(outcome.witness.input)), row).toBe(true);
        }
        const cut = withFeedbackCut(buildMiter(problem, new Budget()), range(8), 5);
        if (!cut) return;
        const input = searchWithBdds(cut.miter, contextOn(problem), { order: cut.order });
        expect(input ? isWrongOn(numberOf(input)) : !isWrong).toBe(true);
        seen.add(`cut: ${isWrong}`);
      }),
      { numRuns: Number(process.env.RUNS ?? 200) },
    );
    expect([...seen]).toEqual(
      expect.arrayContaining([
        'words, formula: equivalent',
        'words, formula: not-equivalent',
        'cut: true',
        'cut: false',
      ]),
    );
  });

  it('a wide product is proved, however it is written', async () => {
    const { lines, a, b, p, q, k, c } = registers({ a: 12, b: 12, p: 12, q: 12, k: 24, c: 1 }, [
      'p',
      'q',
      'k',
      'c',
    ]);
    const circuit = { lines, gates: rippleMultiply(a, b, [...p, ...q], k, c[0]) };
    const { problem } = matchDesigns(circuit, undefined, { expect: 'q = b * a >> 12; p = b * a' });
    expect((await runRow('words, formula', problem)).verdict).toBe('equivalent');
  });

  it('a wide modular adder is proved, and refuted where one input is wrong', async () => {
    const { lines, a, b, k, w } = registers({ a: 80, b: 80, k: 80, w: 3 }, ['k', 'w']);
    const gates = rippleAddModulo(a, b, k, w, 2n ** 79n + 23n);
    const verdictOn = async (bound: bigint) => {
      const assume = `a < ${2n ** 79n + 23n} && b < ${bound}`;
      const options = { expect: `b = (a + b) % ${2n ** 79n + 23n}`, assume };
      return (await runRow('bdd, by weight', matchDesigns({ lines, gates }, undefined, options).problem))
        .verdict;
    };
    expect(await verdictOn(2n ** 79n + 23n)).toBe('equivalent');
    expect(await verdictOn(2n ** 79n + 24n)).toBe('not-equivalent');
  });

  it('a stray sign is shown on the one bit that causes it', async () => {
    const { lines, a, b, c } = registers({ a: 40, b: 40, c: 1 }, ['c']);
    const gates = [gate('z', b[17]), ...rippleAdd(a, b, c[0])];
    const { counterexample } = await check({ lines, gates }, { expect: 'b = a + b', hints: false });
    expect(counterexample?.registers?.otherInputs).toEqual({ a: '0', b: String(2 ** 17) });
  });
});
