import { describe, expect, it } from 'vitest';
import {
  carryLineAdder,
  hardPair,
  majorityAdder,
  polynomialMultipliers,
  selectedMultipliers,
} from '../support/arithmetic.js';
import { randomToffoliCircuit } from '../support/random-circuits.js';
import { rewritten, routed, withNeedle, withRoots } from '../support/rewriting.js';
import { check } from '../../src/check/check.js';
import { matchDesigns } from '../../src/problem/matching.js';
import { ENGINE_NAMES } from '../../src/check/options.js';
import { bareCircuit, type Circuit } from '../../src/circuit/circuit.js';
import { control, toffoli } from '../../src/circuit/gate.js';
import { Random } from '../../src/base/random.js';
import { runClassical } from '../support/oracle.js';
import { runRow } from './rows.js';

const SEEDS = [1, 2, 3, 4, 5];

/** Gate by gate on a pattern of any width. */
function run({ gates }: Circuit, pattern: string): string {
  const state = [...pattern].map(Number);
  for (const { kind, controls, targets } of gates) {
    if (!controls.every(({ line, positive }) => state[line] === Number(positive))) continue;
    const [x, y] = targets;
    if (kind === 'fredkin') [state[x], state[y]] = [state[y], state[x]];
    else state[x] ^= 1;
  }
  return state.join('');
}

describe('the generated arithmetic', () => {
  it('adds and multiplies', () => {
    for (let [a, b] = [0, 0]; a < 16; [a, b] = b === 15 ? [a + 1, 0] : [a, b + 1]) {
      for (const { gates } of [majorityAdder(4), carryLineAdder(4)]) {
        expect(runClassical(gates, a + 16 * b) & 255).toBe(a + 16 * ((a + b) & 15));
      }
      for (const { gates } of selectedMultipliers(4)) {
        expect((runClassical(gates, a + 16 * b + 2 ** 16) >> 8) & 15).toBe((a * b) & 15);
      }
    }
  });
});

describe('wide circuits', () => {
  it.each<[string, () => Circuit[]]>([
    ['adders', () => [majorityAdder(300), withRoots(carryLineAdder(300))]],
    ['polynomial multipliers', () => polynomialMultipliers(new Random(7), 24)],
    ['a multiplier under a control and one that is selected', () => selectedMultipliers(24)],
  ])('proves %s, and refutes a mutant', async (_, build) => {
    const [a, b] = build();
    expect((await check(a, b)).verdict).toBe('equivalent');
    const rare = toffoli(
      [...Array(40).keys()].map((line) => control(line + 1, line % 3 > 0)),
      0,
    );
    const { counterexample } = await check(a, { ...b, gates: [...b.gates, rare] });
    expect(counterexample!.outputs.filter(({ differs }) => differs).map(({ label }) => label)).toEqual([
      'a0',
    ]);
  });

  it('finds a rare gate in the middle of a circuit with constants, without a solver', async () => {
    const [a, b] = polynomialMultipliers(new Random(3), 32);
    const rare = toffoli(
      [...Array(36).keys()].map((i) => control(2 * i + 3, i % 3 > 0)),
      95,
    );
    const mutant = { ...a, gates: a.gates.toSpliced(a.gates.length >> 1, 0, rare) };
    expect((await runRow('aim', matchDesigns(mutant, b).problem)).verdict).toBe('not-equivalent');
  });

  it.each(SEEDS)('proves a rewritten and mapped circuit (seed %i)', async (seed) => {
    const random = new Random(seed);
    const a = randomToffoliCircuit(random, 30 + 10 * seed, 600);
    expect((await check(a, withRoots(rewritten(a, random, { rounds: 2 })))).verdict).toBe('equivalent');
  });

  it.each(SEEDS)('proves a rewritten and routed circuit (seed %i)', async (seed) => {
    const random = new Random(seed);
    const a = randomToffoliCircuit(random, 50 + seed, 1000);
    expect((await check(a, routed(rewritten(a, random), random))).verdict).toBe('equivalent');
  });

  it.each(SEEDS)('proves one with ancillas and garbage (seed %i)', async (seed) => {
    const random = new Random(seed);
    const { lines, gates } = randomToffoliCircuit(random, 60, 600);
    const a = {
      gates,
      lines: lines.map((line, i) => (i < 8 ? { ...line, constant: 0 as const, garbage: true } : line)),
    };
    const unseen = [toffoli([control(3)], 20), ...rewritten(a, random).gates, toffoli([control(30)], 5)];
    expect((await check(a, { ...a, gates: unseen })).verdict).toBe('equivalent');
  });

  describe.each([false, true])('a gate that fires once in 2^40 (disguised: %s)', (disguised) => {
    it.each(SEEDS)('is found (seed %i)', async (seed) => {
      const random = new Random(seed);
      const a = randomToffoliCircuit(random, 80, 1000);
      const b = rewritten(withNeedle(a, random, 40, disguised), random);
      const { input } = (await check(a, b, { hints: false })).counterexample!;
      expect(run(a, input)).not.toBe(run(b, input));
    });

    it.each(ENGINE_NAMES)('is never called equivalent by %s', async (engine) => {
      const random = new Random(9);
      const a = randomToffoliCircuit(random, 80, 60);
      const { verdict } = await check(a, withNeedle(a, random, 40, disguised), {
        engine,
        timeout: 0.5,
        hints: false,
      });
      expect(verdict).not.toBe('equivalent');
    });
  });

  it.each(['bdd', 'anf', 'sat'] as const)('%s handles a diagram 12,000 levels deep', async (engine) => {
    const controls = [...Array(12_000).keys()].map((line) => control(line));
    const a = bareCircuit(12_001, [toffoli(controls, 12_000)]);
    const { counterexample } = await check(a, bareCircuit(12_001, []), { engine, hints: false });
    expect(counterexample!.input.slice(0, 12_000)).toBe('1'.repeat(12_000));
  });
});

describe('limits', () => {
  const [hard, commuted] = hardPair();

  it.each(['auto', 'bdd', 'anf', 'sat', 'qmdd'] as const)('%s gives up at the timeout', async (engine) => {
    expect(await check(hard, commuted, { engine, timeout: 0.3 })).toMatchObject({
      verdict: 'unknown',
      reason: 'out of time',
    });
  });

  it.each(['bdd', 'anf'] as const)('%s gives up at the memory limit', async (engine) => {
    expect(await check(hard, commuted, { engine, maxMemory: 1 << 17 })).toMatchObject({
      reason: 'out of memory',
    });
  });

  it('stops when a timer aborts the signal', async () => {
    expect(await check(hard, commuted, { signal: AbortSignal.timeout(50) })).toMatchObject({
      reason: 'cancelled',
    });
  });

  it('stops when the signal is aborted', async () => {
    const controller = new AbortController();
    const onProgress = ({ stage }: { stage: string }) => void (stage === 'bdd' && controller.abort());
    expect(await check(hard, commuted, { signal: controller.signal, onProgress })).toMatchObject({
      reason: 'cancelled',
    });
  });
});
