import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Random } from '../../../src/base/random.js';
import { freeLines, invertGates, type Circuit } from '../../../src/circuit/circuit.js';
import type { GateKind } from '../../../src/circuit/gate.js';
import { majorityAdder } from '../../support/arithmetic.js';
import { arbitraryCircuit, arbitraryDontCares, arbitraryGate, circuit } from '../../support/circuits.js';
import { compareByDefinition } from '../../support/oracle.js';
import { compileToCliffordT, gate, reordered } from '../../support/quantum-circuits.js';
import { onParities } from '../../support/word-circuits.js';
import { runRow } from '../rows.js';
import { holds, problemOf } from './pairs.js';

const DIAGONAL: GateKind[] = ['z', 's', 's-dagger', 't', 't-dagger', 'phase', 'rz'];
const MONOMIAL: GateKind[] = ['toffoli', 'toffoli', 'toffoli', 'fredkin', 'y', ...DIAGONAL];
const decide = (a: Circuit, b: Circuit) => runRow('fuse', problemOf(a, b));

describe('circuits of Toffoli and diagonal gates', () => {
  it('get the verdict of the definition, with constants and don’t-cares', async () => {
    const cases = arbitraryCircuit({ kinds: MONOMIAL, minLines: 2, maxLines: 5, maxGates: 10 }).chain(
      (any) => {
        const a = { ...any, lines: any.lines.map((line) => ({ ...line, garbage: false })) };
        return fc.record({
          a: fc.constant(a),
          extra: fc.array(arbitraryGate(a.lines.length, MONOMIAL), { maxLength: 2 }),
          place: fc.nat(10),
          undone: fc.boolean(),
          spec: fc.option(arbitraryDontCares(freeLines(a).length, a.lines.length), {
            nil: undefined,
            freq: 2,
          }),
        });
      },
    );
    const seen = new Set();
    await fc.assert(
      fc.asyncProperty(cases, async ({ a, extra, place, undone, spec }) => {
        const added = undone ? [...extra, ...invertGates(extra)] : extra;
        const b = { ...a, gates: a.gates.toSpliced(place, 0, ...added).flatMap(onParities) };
        const problem = problemOf(a, b, spec);
        const outcome = await runRow('fuse', problem);
        const { equivalent } = compareByDefinition(a, b, spec);
        expect(outcome.verdict).toBe(equivalent ? 'equivalent' : 'not-equivalent');
        if (outcome.verdict === 'not-equivalent') expect(holds(problem, outcome.witness)).toBe(true);
        seen.add('witness' in outcome ? outcome.witness.kind : outcome.verdict);
      }),
      { numRuns: Number(process.env.RUNS ?? 300) },
    );
    expect(seen).toEqual(new Set(['equivalent', 'input', 'phase']));
  });

  it('add angles that no double holds', async () => {
    const turns = (...angles: number[]) => ({
      ...circuit(2, ''),
      gates: angles.map((angle) => gate('phase', 0, [1], angle)),
    });
    const tiny = 2 ** -70;
    expect(await decide(turns(0.5, tiny, tiny), turns(2 * tiny, 0.5))).toMatchObject({
      verdict: 'equivalent',
      exact: true,
    });
    expect((await decide(turns(0.5, tiny), turns(0.5))).verdict).toBe('not-equivalent');
    expect(await decide(turns(0.1, 0.2), turns(0.3))).toMatchObject({ verdict: 'equivalent', exact: false });
    expect((await decide(turns(0.1, 0.2), turns(0.3001))).verdict).toBe('not-equivalent');
    expect((await decide(turns(0.1, 0.2), turns(0.30000001))).verdict).toBe('unknown');
  });

  it.each([1, 0.25, 0.1])('find a phase of %f·π inside a wide compiled adder', async (angle) => {
    const { lines, gates } = majorityAdder(40);
    const adder = { lines: lines.map((line) => ({ ...line, garbage: false })), gates };
    const marked = (place: number) => ({
      ...adder,
      gates: adder.gates.toSpliced(place, 0, gate('phase', adder.gates[place - 1].targets[0], [], angle)),
    });
    const compiled = angle === 0.1 ? marked(90) : reordered(new Random(1), compileToCliffordT(marked(90)));
    expect((await decide(marked(90), compiled)).verdict).toBe('equivalent');
    const wrong = problemOf(marked(87), compiled);
    const outcome = await runRow('fuse', wrong);
    expect(outcome).toMatchObject({ verdict: 'not-equivalent', witness: { kind: 'phase' } });
    expect('witness' in outcome && holds(wrong, outcome.witness)).toBe(true);
  });
});
