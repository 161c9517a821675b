import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { plantedIdentities } from '../support/planted.js';
import { randomToffoliCircuit } from '../support/random-circuits.js';
import { bareCircuit, freeLines, invertGates, keptLines } from '../../src/circuit/circuit.js';
import { control, toffoli } from '../../src/circuit/gate.js';
import { Random } from '../../src/base/random.js';
import { prune } from '../../src/prune/index.js';
import { arbitraryCircuit, arbitraryDontCares, show, truthTable } from '../support/circuits.js';
import { compareByDefinition } from '../support/oracle.js';
import { expectEquivalent, expectHonestReport, SCALE, smallerByOne } from './support.js';

const range = (from: number, to: number) => Array.from({ length: to - from }, (_, i) => from + i);
const on = (lines: number[]) => lines.map((line) => control(line));

describe('prune on wide circuits', () => {
  it.each([
    [20, 600, 0],
    [64, 800, 0],
    [6, 150, 0.25],
    [30, 200, 0.25],
  ])(
    'removes the identities planted on %i lines among %i gates, a share of %f V',
    async (lines, size, vShare) => {
      const { circuit, host } = plantedIdentities(new Random(size), lines, size, vShare);
      const result = await prune(circuit);
      expectHonestReport(circuit, result);
      expect(result.complete).toBe(true);
      expect(result.after.gates).toBeLessThanOrEqual((await prune(host)).after.gates);
    },
  );

  it('removes a long circuit and its inverse in one step, though its diagrams would be huge', async () => {
    const { gates, lines } = randomToffoliCircuit(new Random(1), 100, 1500);
    const { after, edits } = await prune(
      { lines, gates: [...gates, ...invertGates(gates)] },
      { passes: ['stretch'] },
    );
    expect([after.gates, edits.at(-1)?.step]).toEqual([0, 0]);
  });

  it('keeps gates that random patterns never fire, and still finds what is redundant among them', async () => {
    const needles = range(0, 12).map((k) => toffoli(on(range(k, k + 36)), (k + 47) % 50));
    const split = [true, false].map((sign) => toffoli([...on(range(5, 41)), control(45, sign)], 2));
    const input = bareCircuit(50, [...needles, toffoli(on(range(5, 41)), 2), ...split]);
    expect((await prune(input, { passes: ['stretch'] })).circuit.gates).toEqual(needles);
  });

  it('finds a pair of controls with a large tangle between them', async () => {
    const tangle = randomToffoliCircuit(new Random(2), 60, 400).gates;
    const guarded = tangle.map((gate) => ({ ...gate, controls: [...gate.controls, control(60)] }));
    const outer = toffoli(on([0, 60]), 1);
    const { circuit } = await prune(bareCircuit(61, [outer, ...guarded, outer]), { passes: ['pairs'] });
    expect([circuit.gates[0], circuit.gates.at(-1)]).toEqual([toffoli(on([0]), 1), toffoli(on([0]), 1)]);
  });

  it('tells a control that matters on one input in 2^39 from one that never does', async () => {
    const lines = bareCircuit(43, []).lines.map((line, k) =>
      k < 40 ? line : { ...line, constant: 0 as const, garbage: k < 42 },
    );
    const [low, high] = [toffoli(on(range(0, 20)), 40), toffoli(on(range(20, 40)), 41)];
    const result = await prune({ lines, gates: [low, high, toffoli(on([40, 41, 7]), 42)] });
    expect(result).toMatchObject({ complete: true, after: { gates: 3, controls: 42 } });
  });

  // Idle inputs put a small circuit beyond enumeration, and brute force still knows the answer.
  it('leaves nothing removable when SAT decides', async () => {
    const idle = bareCircuit(17, []).lines;
    const cases = arbitraryCircuit({ maxGates: 12 }).chain((small) =>
      fc.tuple(
        fc.constant(small),
        fc.option(arbitraryDontCares(freeLines(small).length, keptLines(small).length), {
          nil: undefined,
          freq: 2,
        }),
      ),
    );
    const property = fc.asyncProperty(cases, async ([small, spec]) => {
      const wideSpec = spec && {
        ...spec,
        inputs: [...spec.inputs, ...idle].map((_, k) => ({ label: `in${k}` })),
        outputs: truthTable(0, ['0'.repeat(spec.outputs.length + idle.length)]).outputs,
        cubes: spec.cubes.map(({ input, output }) => ({
          input: input + '-'.repeat(idle.length),
          output: output + (/^-+$/.test(output) ? '-' : '0').repeat(idle.length),
        })),
      };
      const result = await prune(
        { ...small, lines: [...small.lines, ...idle] },
        { spec: wideSpec, force: true, passes: ['dont-care'] },
      );
      const output = { ...small, gates: result.circuit.gates };
      expect(result.complete).toBe(true);
      expectEquivalent(small, output, spec);
      for (const smaller of smallerByOne(output)) {
        expect(compareByDefinition(output, smaller, spec).equivalent, show(smaller)).toBe(false);
      }
    });
    await fc.assert(property, { numRuns: 30 * SCALE });
  });
});
