import type Complex from 'complex.js';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { replayRoundTrip, roundTripDiffers } from '../../../src/audit/round-trip.js';
import { Budget } from '../../../src/base/budget.js';
import { Random } from '../../../src/base/random.js';
import { range } from '../../../src/base/range.js';
import { check } from '../../../src/check/check.js';
import { middleOf, miterOf, zerosOf } from '../../../src/check/engines/pauli/miter.js';
import { narrowed } from '../../../src/check/engines/pauli/narrowing.js';
import { bareCircuit, invertGates, type Circuit } from '../../../src/circuit/circuit.js';
import { renameLines, type Gate } from '../../../src/circuit/gate.js';
import { lower } from '../../../src/circuit/steps.js';
import { checkText } from '../../../src/cli/check-text.js';
import { valueOf } from '../../../src/encode/pauli/angle.js';
import { appendSteps } from '../../../src/encode/pauli/from-steps.js';
import { NO_SLACK, RotationProduct } from '../../../src/encode/pauli/product.js';
import { ALL_KINDS, linesFor } from '../../support/circuits.js';
import { compareByDefinition, runDense } from '../../support/oracle.js';
import {
  CLIFFORD_T,
  cnot,
  fourierTransform,
  gate,
  randomQuantumCircuit,
  reordered,
  type GateSet,
} from '../../support/quantum-circuits.js';
import { byQmdds, runRow } from '../rows.js';
import { arbitraryPair, holds, problemOf, sideOf } from './pairs.js';

const RUNS = Number(process.env.RUNS ?? 40);
const budget = new Budget();
const CLIFFORD: GateSet = [
  ['h', 0],
  ['s', 0],
  ['v', 0],
  ['toffoli', 1],
  ['toffoli', 1],
  ['z', 1],
];
const MIXED: GateSet = [...CLIFFORD, ['t', 0], ['t-dagger', 0], ['phase', 0], ['rx', 0]];
function randomCircuit(random: Random, width: number, count: number, set: GateSet): Circuit {
  const { lines, gates } = randomQuantumCircuit(random, width, count, set);
  const angled = (each: Gate) =>
    ['phase', 'rx'].includes(each.kind) ? { ...each, angles: [random.fraction() / 0.7] } : each;
  return { lines, gates: gates.map(angled) };
}

const byPauli = (a: Circuit, b: Circuit) => runRow('pauli', problemOf(a, b));

/** The same circuit with every Clifford gate written otherwise, so that no gate has a partner. */
function rebuilt(random: Random, { lines, gates }: Circuit): Circuit {
  const written = gates.flatMap((each): Gate[] => {
    const [[target], control] = [each.targets, each.controls[0]?.line];
    const both = [gate('h', target), gate('h', control)];
    if (each.kind === 'h') return [gate('s', target), gate('v', target), gate('s', target)];
    if (each.kind === 't') return [gate('t-dagger', target), gate('s', target)];
    return each.kind === 'toffoli' && each.controls.length === 1
      ? [...both, cnot(target, control), ...both]
      : [each];
  });
  return reordered(random, { lines, gates: written });
}

const without = (circuit: Circuit, index: number): Circuit => ({
  ...circuit,
  gates: circuit.gates.toSpliced(index, 1),
});

/** T on each parity of the lines, T† on those of even weight: the identity from four lines on. */
function spiderNest(lines: readonly number[]): Gate[] {
  return range(2 ** lines.length)
    .slice(1)
    .flatMap((subset) => {
      const [target, ...others] = lines.filter((_, k) => (subset >> k) & 1);
      const ladder = others.map((line) => cnot(line, target));
      return [...ladder, gate(others.length % 2 ? 't-dagger' : 't', target), ...ladder];
    });
}

describe('a product of rotations', () => {
  it('records which gates merge, and with which sign', () => {
    const gates = [
      gate('t', 0),
      cnot(0, 1),
      gate('t', 1),
      gate('toffoli', 0),
      gate('rz', 0, [], 0.125),
      gate('t', 1),
      gate('h', 0),
      gate('t', 0),
    ];
    const product = new RotationProduct(2);
    appendSteps(product, lower(bareCircuit(2, gates)), budget);
    const merges = product.merges.map((each) => [
      each.kept.gate,
      each.absorbed.gate,
      each.opposite,
      valueOf(each.angle),
      each.isClifford,
    ]);
    expect(merges).toEqual([
      [0, 4, true, 0.125, false],
      [2, 5, false, 0.5, true],
    ]);
    expect(product.rotations.map(({ origin }) => origin.gate)).toEqual([0, 7]);
  });
});

describe('the Pauli engine', () => {
  it('agrees with dense matrices on rebuilt circuits and their mutants, with constants', async () => {
    const random = new Random(5);
    const verdicts = { equivalent: 0, 'not-equivalent': 0, unknown: 0 };
    for (let run = 0; run < 2 * RUNS; run++) {
      const width = 2 + random.below(3);
      const constants = range(width)
        .map(() => (run % 2 ? '--01'[random.below(4)] : '-'))
        .join('');
      const { gates } = randomCircuit(random, width, 20, [CLIFFORD, MIXED][random.below(2)]);
      const a = { lines: linesFor(width, { constants }), gates };
      const same = rebuilt(random, a);
      expect((await byPauli(a, same)).verdict).toBe('equivalent');
      const b = without(same, random.below(run % 3 ? same.gates.length : 4));
      const [found, { equivalent }] = [await byPauli(a, b), compareByDefinition(a, b)];
      verdicts[found.verdict]++;
      if (found.verdict !== 'unknown') expect(found.verdict === 'equivalent').toBe(equivalent);
      if ('witness' in found) expect(holds(problemOf(a, b), found.witness)).toBe(true);
      if (equivalent) expect(roundTripDiffers(problemOf(a, b), budget)).toBe(false);
    }
    expect(verdicts.equivalent).toBeGreaterThan(0);
    expect(verdicts.unknown).toBeLessThan(verdicts['not-equivalent'] / 10);
  });

  it.each([1e-2, 1e-4, 1e-6, 1e-8, 1e-10, 1e-13])(
    'accepts an angle that is off by %d only within the tolerance',
    async (off) => {
      const random = new Random(2);
      const { gates } = randomCircuit(random, 12, 150, MIXED);
      const turned = (angle: number) => bareCircuit(12, gates.toSpliced(70, 0, gate('ry', 3, [], angle)));
      const found = await byPauli(turned(0.3), rebuilt(random, turned(0.3 + off)));
      const verdict = off > 1e-7 ? 'not-equivalent' : off > 1e-9 ? 'unknown' : 'equivalent';
      expect(found).toMatchObject(verdict === 'unknown' ? { verdict } : { verdict, exact: false });
    },
  );

  it('does not let many small errors add up past the tolerance', async () => {
    const layers = (off: number) =>
      bareCircuit(
        1,
        range(4000).flatMap(() => [gate('rz', 0, [], 0.3 + off), gate('h', 0)]),
      );
    expect((await byPauli(layers(0), layers(2e-12))).verdict).not.toBe('equivalent');
  });

  it('adds exact angles exactly, however far apart their sizes are', async () => {
    const fourier = fourierTransform(70);
    const compiled = (gates: readonly Gate[]) =>
      bareCircuit(
        70,
        gates.flatMap((each) => {
          if (each.kind !== 'phase') return [each];
          const [[target], control, half] = [each.targets, each.controls[0].line, each.angles![0] / 2];
          const turn = (line: number, angle: number) => gate('rz', line, [], angle);
          return [
            turn(control, half),
            turn(target, half),
            cnot(control, target),
            turn(target, -half),
            cnot(control, target),
          ];
        }),
      );
    expect(await byPauli(fourier, compiled(fourier.gates))).toMatchObject({
      verdict: 'equivalent',
      exact: true,
    });
    const smallest = fourier.gates.findIndex(({ angles }) => angles?.[0] === 2 ** -69);
    const found = await byPauli(fourier, compiled(without(fourier, smallest).gates));
    expect(found).toMatchObject({ verdict: 'not-equivalent', exact: true });
  });

  it('sees a phase polynomial that is a Clifford gate, in any basis', async () => {
    const random = new Random(3);
    for (let run = 0; run < RUNS / 10; run++) {
      const basis = randomCircuit(random, 5, 30, CLIFFORD).gates;
      // With some T turned into T†, a nest is no longer the identity but still has no cubic form.
      const nest = spiderNest([0, 1, 2, 3]).map((each) =>
        each.kind === 't' && run % 2 && random.below(2) ? { ...each, kind: 't-dagger' as const } : each,
      );
      const [a, b] = [[...basis, ...nest, ...spiderNest([1, 2, 3, 4])], basis].map((gates) =>
        bareCircuit(5, gates),
      );
      expect((await byPauli(a, b)).verdict).toBe(
        compareByDefinition(a, b).equivalent ? 'equivalent' : 'not-equivalent',
      );
    }
  });

  it('follows permuted outputs', async () => {
    const random = new Random(4);
    const a = randomCircuit(random, 40, 400, CLIFFORD_T);
    const order = Int32Array.from(random.shuffle(range(40)));
    const moved = sideOf(
      bareCircuit(
        40,
        a.gates.map((each) => renameLines(each, order)),
      ),
    );
    const inputs = order.map((_, line) => order.indexOf(line));
    const problem = { ...problemOf(a, a), b: { ...moved, inputs, outputs: order } };
    expect((await runRow('pauli', problem)).verdict).toBe('equivalent');
    const crossed = { ...problem.b, outputs: order.with(0, order[1]).with(1, order[0]) };
    expect((await runRow('pauli', { ...problem, b: crossed })).verdict).toBe('not-equivalent');
  });

  it('hands on a residue on the qubits that it spans, with the same verdict', async () => {
    const random = new Random(6);
    // The commutator of two Toffoli gates is a third, which no merging shows.
    const pair = [gate('toffoli', 2, [0, 1]), gate('toffoli', 4, [2, 3])];
    const identity = [...pair, ...pair, gate('toffoli', 4, [0, 1, 3])];
    const seen = new Set<boolean>();
    for (let run = 0; run < RUNS / 4; run++) {
      const core = run % 2 ? randomCircuit(random, 4, 8, [...CLIFFORD, ['t', 0]]).gates : identity;
      const basis = randomCircuit(random, 36, 300, CLIFFORD).gates;
      const sides = [[...basis, ...core], basis].map((gates) => sideOf(bareCircuit(36, gates)));
      const middle = middleOf(
        miterOf({ sides: [sides[0], sides[1]] }, NO_SLACK, budget),
        zerosOf(sides[0]),
        budget,
      );
      const narrow = narrowed(middle, 5, true);
      const { equivalent } = compareByDefinition(bareCircuit(5, core), bareCircuit(5, []));
      if (!narrow) continue;
      expect((await byQmdds(narrow)).verdict === 'equivalent').toBe(equivalent);
      seen.add(equivalent);
    }
    expect(seen.size).toBe(2);
  });

  it('gives up early on long circuits whose ends do not cancel', async () => {
    const [a, b] = [1, 2].map((seed) => randomCircuit(new Random(seed), 20, 5000, MIXED));
    expect(await runRow('pauli, merging', problemOf(a, b))).toMatchObject({
      reason: 'the ends of the circuits do not cancel',
    });
    expect((await runRow('pauli, merging', problemOf(a, rebuilt(new Random(), a)))).verdict).toBe(
      'equivalent',
    );
  });

  it('gives up at once on many controls', async () => {
    const wide = bareCircuit(30, [
      gate('h', 0),
      gate(
        'z',
        0,
        range(29).map((k) => k + 1),
      ),
    ]);
    expect(await byPauli(wide, wide)).toMatchObject({ reason: 'gates have too many controls' });
  });
});

describe('a refutation at width', () => {
  it('names an input of a Clifford circuit, and says what shows on it', async () => {
    const random = new Random(7);
    const a = randomCircuit(random, 60, 2000, CLIFFORD);
    const b = without(rebuilt(random, a), 2000);
    const result = await check(a, b, { hints: false });
    expect([0.5, 1]).toContain(result.counterexample?.roundTrip?.probability);
    expect(checkText(result, [a, b], ['a', 'b']).join('\n')).toMatch(
      /Running a and then b backwards flips x\d+ with/,
    );
  });

  it.each([1, 2, 3, 4])('finds where a gate is missing from a deep circuit (%d)', async (seed) => {
    const random = new Random(seed);
    const a = randomCircuit(random, 30, 3000, MIXED);
    const same = rebuilt(random, a);
    const missing = 2000 + random.below(1000);
    const result = await check(a, without(same, missing), { hints: false });
    expect(result).toMatchObject({ verdict: 'not-equivalent', counterexample: null, confirmed: true });
    const { from, to } = result.stretch!.b;
    expect(from <= missing && missing <= to && to - from < same.gates.length / 4).toBe(true);
  });
});

describe("the audit's round trip", () => {
  it('finds differences only where dense matrices do, with their probabilities', () => {
    let found = 0;
    fc.assert(
      fc.property(arbitraryPair(ALL_KINDS), ({ a, b }) => {
        const kept = (circuit: Circuit) => ({
          ...circuit,
          lines: a.lines.map((line) => ({ ...line, garbage: false })),
        });
        if (a.lines.length !== b.lines.length) return;
        const problem = problemOf(kept(a), kept(b));
        expect(roundTripDiffers(problem, budget)).toBe(!compareByDefinition(kept(a), kept(b)).equivalent);
        const input = new Uint8Array(problem.inputCount).fill(1);
        const trip = replayRoundTrip(problem, { kind: 'input', input }, budget)?.roundTrip;
        if (!trip) return;
        const start = a.lines.reduce((state, { constant = 1 }, line) => state | (constant << line), 0);
        const end = runDense(bareCircuit(a.lines.length, [...a.gates, ...invertGates(b.gates)]), start);
        const flipped = end.filter((_, state) => ((state ^ start) >> trip.line!) & 1);
        expect(trip.probability).toBeCloseTo(
          flipped.reduce((sum, each: Complex) => sum + each.abs() ** 2, 0),
          9,
        );
        found++;
      }),
      { numRuns: 2 * RUNS },
    );
    expect(found).toBeGreaterThan(5);
  });
});
