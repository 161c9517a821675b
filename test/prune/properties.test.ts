import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { freeLines, invertGates, keptLines, type Circuit } from '../../src/circuit/circuit.js';
import type { GateKind } from '../../src/circuit/gate.js';
import type { Specification } from '../../src/circuit/specification.js';
import { prune } from '../../src/prune/index.js';
import { GATE_SETS, PRUNE_PASSES } from '../../src/prune/types.js';
import {
  ALL_KINDS,
  arbitraryCircuit,
  arbitraryDontCares,
  CLASSICAL,
  show,
  TOFFOLI,
  WITH_V,
} from '../support/circuits.js';
import { compareByDefinition } from '../support/oracle.js';
import { expectEquivalent, expectHonestReport, isTestable, SCALE, smallerByOne } from './support.js';

const FAMILIES: [name: string, kinds: GateKind[], maxLines: number, maxGates: number, runs: number][] = [
  ['Toffoli', TOFFOLI, 5, 20, 30],
  ['classical', CLASSICAL, 5, 16, 30],
  ['V', WITH_V, 4, 10, 24],
  ['all', ALL_KINDS, 3, 8, 24],
];

async function expectFixedPoint(input: Circuit, gates: (typeof GATE_SETS)[number], spec?: Specification) {
  // The brute force sees basis inputs alone beside garbage; meaning.test.ts tries the other comparisons.
  const compare = input.lines.some(({ garbage }) => garbage) ? 'function' : undefined;
  const options = { spec, gates, compare, force: true } as const;
  const result = await prune(input, options);
  expectHonestReport(input, result);
  expectEquivalent(input, result.circuit, spec);
  expect(result, show(input)).toMatchObject({ complete: true, stopped: null });
  expect((await prune(result.circuit, options)).edits).toEqual([]);
  for (const smaller of smallerByOne(result.circuit)) {
    const { equivalent } = compareByDefinition(result.circuit, smaller, spec);
    // It stays if atpg would refuse the circuit without it.
    if (equivalent && (await isTestable(result.circuit)) && !(await isTestable(smaller))) continue;
    expect(equivalent, `${show(result.circuit)}  can become  ${show(smaller)}`).toBe(false);
  }
}

describe.each(FAMILIES)('prune on %s gates', (_, kinds, maxLines, maxGates, runs) => {
  const circuits = arbitraryCircuit({ kinds, maxLines, maxGates });
  const gateSets = fc.constantFrom(...GATE_SETS);
  const numRuns = runs * SCALE;

  it('gives an equivalent circuit, from which neither it nor brute force can remove more', async () => {
    const property = fc.asyncProperty(circuits, gateSets, (input, gates) => expectFixedPoint(input, gates));
    await fc.assert(property, { numRuns });
  });

  it("does the same under a specification's don't-cares", async () => {
    const cases = circuits.chain((input) =>
      fc.tuple(fc.constant(input), arbitraryDontCares(freeLines(input).length, keptLines(input).length)),
    );
    const property = fc.asyncProperty(cases, gateSets, ([input, spec], gates) =>
      expectFixedPoint(input, gates, spec),
    );
    await fc.assert(property, { numRuns: numRuns / 2 });
  });

  it('keeps the function with each pass alone', async () => {
    const property = fc.asyncProperty(circuits, fc.constantFrom(...PRUNE_PASSES), async (half, pass) => {
      // A near inverse gives every pass something to find.
      const input = { ...half, gates: [...half.gates, ...invertGates(half.gates.toSpliced(2, 1))] };
      const result = await prune(input, { passes: [pass] });
      expect(result.edits.filter((edit) => edit.pass !== pass)).toEqual([]);
      expectHonestReport(input, result);
      expectEquivalent(input, result.circuit);
    });
    await fc.assert(property, { numRuns });
  });
});
