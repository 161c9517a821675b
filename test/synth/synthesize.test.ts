import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { freeLines, keptLines, type Circuit } from '../../src/circuit/circuit.js';
import { linesOf, toffoli } from '../../src/circuit/gate.js';
import { evaluateCover, type Specification } from '../../src/circuit/specification.js';
import { BudgetExceeded } from '../../src/base/budget.js';
import { Random } from '../../src/base/random.js';
import * as bddMethod from '../../src/synth/bdd-method.js';
import { synthesize } from '../../src/synth/synthesize.js';
import { truthTable } from '../support/circuits.js';
import { runClassical } from '../support/oracle.js';
import {
  arbitraryCover,
  arbitraryEmbedded,
  arbitraryTable,
  onesIn,
  tableOf,
  weightFunction,
} from './functions.js';

/** Matches by position, on any number of lines. */
function expectMeets(circuit: Circuit, spec: Specification, inputs?: number[][]) {
  expect(circuit.gates.filter((gate) => new Set(linesOf(gate)).size < linesOf(gate).length)).toEqual([]);
  expect(new Set(circuit.lines.map(({ name }) => name)).size).toBe(circuit.lines.length);
  const free = freeLines(circuit);
  for (const input of inputs ??
    Array.from({ length: 2 ** free.length }, (_, row) => free.map((_, i) => (row >> i) & 1))) {
    const state = circuit.lines.map(({ constant }, line): number => constant ?? input[free.indexOf(line)]);
    for (const {
      kind,
      controls,
      targets: [x, y],
    } of circuit.gates) {
      if (!controls.every(({ line, positive }) => state[line] === Number(positive))) continue;
      if (kind === 'toffoli') state[x] ^= 1;
      else [state[x], state[y]] = [state[y], state[x]];
    }
    const rest = [...input];
    const row = evaluateCover(
      spec,
      spec.outputs.length,
      spec.inputs.map(({ constant }) => constant ?? rest.shift()!),
    );
    const wanted = [...row].filter((_, k) => !spec.outputs[k].garbage);
    expect(
      keptLines(circuit)
        .map((line, k) => (wanted[k] === '-' ? '-' : state[line]))
        .join(''),
    ).toBe(wanted.join(''));
  }
}

/** The OR of `pairs` products, each of an input from the first half and its twin from the second. */
function orOfPairs(pairs: number): Specification {
  return {
    inputs: Array.from({ length: 2 * pairs }, (_, i) => ({ label: `x${i}` })),
    outputs: [{ label: 'f' }],
    cubes: Array.from({ length: pairs }, (_, i) => ({
      input: `${'-'.repeat(i)}1`.padEnd(pairs, '-').repeat(2),
      output: '1',
    })),
    unlisted: 'zero',
  };
}

const anyFunction = fc.oneof(arbitraryTable(5, 4), arbitraryCover, arbitraryEmbedded);

describe('synthesize', () => {
  it.each(['rm', 'esop', 'bdd', 'sop', 'auto'] as const)(
    'meets random specifications by %s',
    async (method) => {
      await fc.assert(
        fc.asyncProperty(anyFunction, async (spec) =>
          expectMeets((await synthesize(spec, { method })).circuit, spec),
        ),
        { numRuns: 80 },
      );
    },
  );

  it('keeps parity in every state, whatever the constants are', async () => {
    await fc.assert(
      fc.asyncProperty(fc.oneof(arbitraryTable(4, 3), arbitraryEmbedded), async (spec) => {
        const { circuit, lines } = await synthesize(spec, { parity: true });
        expectMeets(circuit, spec);
        const states = [...Array(2 ** lines).keys()];
        expect(
          states.filter((state) => onesIn((state ^ runClassical(circuit.gates, state)).toString(2)) % 2),
        ).toEqual([]);
      }),
    );
  });

  it('keeps a reversible function on its own lines', async () => {
    const rows = new Random(1).shuffle([...Array(32).keys()]).map((row) => row.toString(2).padStart(5, '0'));
    expect(await synthesize(truthTable(5, rows))).toMatchObject({
      method: 'rm',
      lines: 5,
      ancillas: 0,
      garbage: 0,
    });
  });

  it('keeps the layout that a SPEC file declares', async () => {
    const { circuit } = await synthesize({
      ...truthTable(3, ['---', '---', '---', '---', '0--', '0--', '0--', '1--']),
      inputs: [{ label: '1', constant: 1 }, { label: 'a' }, { label: 'b' }],
      outputs: [{ label: 'f' }, { label: 'g1', garbage: true }, { label: 'g2', garbage: true }],
    });
    expect(circuit.lines).toEqual([
      { name: 'f', input: '1', output: 'f', constant: 1 },
      { name: 'a', input: 'a', output: 'g1', garbage: true },
      { name: 'b', input: 'b', output: 'g2', garbage: true },
    ]);
    expect(circuit.gates).toHaveLength(2);
  });

  it('chooses the least product of lines and cost', async () => {
    const { lines, cost, candidates } = await synthesize(weightFunction(7));
    expect(candidates.map(({ method }) => method)).toEqual(['rm', 'esop', 'bdd', 'sop']);
    expect(lines * cost).toBe(Math.min(...candidates.map((other) => other.lines * other.cost)));
  });

  it("minimises ESOPs, shares products and uses don't-cares", async () => {
    const esop = (spec: Specification) => synthesize(spec, { method: 'esop' });
    expect(await esop(tableOf(8, (input) => String(onesIn(input) % 2)))).toMatchObject({ cost: 8 });
    expect(await esop(tableOf(3, (input) => (input === '101' ? '111' : '000')))).toMatchObject({ cost: 17 });
    expect(await esop(tableOf(4, (input) => ({ '0000': '0', '1111': '1' })[input] ?? '-'))).toMatchObject({
      cost: 1,
    });
    // The pseudo-Kronecker form that the search starts from has 90 products.
    const symmetric = tableOf(9, (input) => (onesIn(input) >= 3 && onesIn(input) <= 6 ? '1' : '0'));
    expect((await esop(symmetric)).gates).toBeLessThan(65);
  });

  it('builds a wide function that needs a good variable order', async () => {
    const spec = orOfPairs(40);
    const { circuit, method, lines } = await synthesize(spec);
    expect(method).toBe('bdd');
    expect(lines).toBeLessThan(3 * 80);
    const random = new Random(2);
    expectMeets(
      circuit,
      spec,
      Array.from({ length: 50 }, () => spec.inputs.map(() => Number(random.below(8) === 0))),
    );
    await expect(synthesize(spec, { method: 'esop' })).rejects.toThrow(/no ESOP of up to/);
    await expect(synthesize(spec, { method: 'rm' })).rejects.toThrow(/80 lines or more/);
  });

  it('builds a function that has no small BDD from its cover', async () => {
    const random = new Random(3);
    const word = (marks: string) => Array.from({ length: 80 }, () => marks[random.below(marks.length)]);
    const cubes = Array.from({ length: 150 }, () => ({
      input: word('01'.padEnd(20, '-')).join(''),
      output: '1',
    }));
    const spec = { ...orOfPairs(40), cubes };
    const { circuit, candidates } = await synthesize(spec);
    expect(candidates.map(({ method }) => method)).toEqual(['sop']);
    expectMeets(
      circuit,
      spec,
      Array.from({ length: 30 }, () => word('01').map(Number)),
    );
  });

  it('never returns a circuit that fails its proof', async () => {
    const build = bddMethod.bddCircuit;
    const spy = vi.spyOn(bddMethod, 'bddCircuit').mockImplementation((...args) => {
      const { lines, gates } = build(...args);
      return { lines, gates: [...gates, toffoli([], lines.length - 1)] };
    });
    await expect(synthesize(weightFunction(3), { method: 'bdd' })).rejects.toThrow(/does not meet/);
    spy.mockRestore();
  });

  it.each(['rm', 'esop', 'bdd'] as const)('stops %s when it is cancelled', async (method) => {
    await expect(synthesize(weightFunction(9), { method, signal: { aborted: true } })).rejects.toThrow(
      BudgetExceeded,
    );
  });

  it.each(['rm', 'esop'] as const)('lets a timer stop %s before the proof', async (method) => {
    const stages: string[] = [];
    const onProgress = ({ stage }: { stage: string }) => stages.push(stage);
    const run = synthesize(weightFunction(15), { method, onProgress, signal: AbortSignal.timeout(20) });
    await expect(run).rejects.toThrow('cancelled');
    expect(stages).toEqual([`building a circuit (${method})`]);
  });

  it('refuses what makes no sense', async () => {
    await expect(synthesize(weightFunction(2), { method: 'bdd', parity: true })).rejects.toThrow(
      /only the method 'rm'/,
    );
    await expect(
      synthesize({ ...weightFunction(1), outputs: [{ label: 'g', garbage: true }] }),
    ).rejects.toThrow(/no output/);
  });
});
