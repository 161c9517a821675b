import { instance } from '@viz-js/viz';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  buildDiagnosisTree,
  diagnose,
  formatTreeDot,
  generateDiagnosticTests,
} from '../../../src/faults/diagnosis/index.js';
import { faultName, parseFault } from '../../../src/faults/models/fault-names.js';
import { buildFaultTable } from '../../../src/faults/table/fault-table.js';
import { arbitraryCircuit, circuit } from '../../support/circuits.js';
import { everyFault, legalPatterns, minimumCover, runs } from '../brute-force.js';
import { deviceWith, groupsOn, normalised } from '../device.js';
import { arbitraryCase, MILLER, namesOf, THREE_17 } from './cases.js';

const MISSING = { models: ['smgf', 'mmgf'] } as const;

describe('diagnostic tests', () => {
  it("make an injected fault's candidates exactly its class", () =>
    fc.assert(
      fc.asyncProperty(arbitraryCase(), fc.nat(), async ({ circuit, options }, seed) => {
        const faults = everyFault(circuit, options.models);
        const classes = groupsOn(circuit, [undefined, ...faults], options);
        const set = await generateDiagnosticTests(circuit, options);
        expect(legalPatterns(circuit, options)).toEqual(expect.arrayContaining([...set.tests]));
        expect(groupsOn(circuit, [undefined, ...faults], options, set.tests)).toEqual(classes);
        expect([set.classes, set.untestable]).toEqual([classes.length - 1, BigInt(classes[0].length - 1)]);
        expect(set.equivalent).toEqual(classes.slice(1).filter(({ length }) => length > 1));
        if (faults.length === 0) return;
        const injected = faults[seed % faults.length];
        const responses = set.tests.map((input) => ({
          input,
          output: deviceWith(circuit, injected, options)(input),
        }));
        const result = await diagnose(circuit, responses, options);
        expect(result.classes!.map(namesOf)).toEqual(
          classes.filter((names) => names.includes(faultName(circuit, injected))),
        );
        expect(result.next).toBeNull();
      }),
      runs(25),
    ));

  it.each(['ilp', 'sat'] as const)('reach the minimum of brute force with %s', (solver) =>
    fc.assert(
      fc.asyncProperty(
        arbitraryCase(arbitraryCircuit({ minLines: 3, maxLines: 3, maxGates: 5 })),
        async ({ circuit, options }) => {
          const inputs = legalPatterns(circuit, options);
          const rows = [undefined, ...everyFault(circuit, options.models)].map((fault) =>
            inputs.map(deviceWith(circuit, fault, options)),
          );
          const pairs = rows.flatMap((a, i) =>
            rows.slice(0, i).map((b) => inputs.filter((_, k) => a[k] !== b[k])),
          );
          const set = await generateDiagnosticTests(circuit, { ...options, minimal: true, solver });
          expect([set.tests.length, set.minimal]).toEqual([minimumCover(pairs), true]);
          expect(
            pairs.filter((pair) => pair.length > 0 && !pair.some((input) => set.tests.includes(input))),
          ).toEqual([]);
        },
      ),
      runs(25),
    ),
  );

  it('need three vectors for miller_11, also from a saved table', async () => {
    const table = await buildFaultTable(MILLER, MISSING);
    const set = await generateDiagnosticTests(MILLER, { ...MISSING, minimal: true, table });
    expect([set.tests.length, set.lowerBound, set.classes]).toEqual([3, 3, 11]);
  });

  it('separate faults of a wide circuit that random inputs never excite', async () => {
    const controls = Array.from({ length: 26 }, (_, line) => `x${line}`).join(' ');
    const wide = circuit(29, `t27 ${controls} x26; t28 ${controls} x27 x28; t28 ${controls} -x26 x28`);
    const options = { models: ['smgf' as const, 'smcf' as const] };
    const faults = [undefined, ...everyFault(wide, options.models)];
    const { tests, classes, equivalent } = await generateDiagnosticTests(wide, options);
    expect([classes, equivalent]).toEqual([83, []]);
    expect(groupsOn(wide, faults, {}, tests)).toHaveLength(84);
  });

  it('are refused where the faults cannot be listed', () =>
    expect(generateDiagnosticTests(circuit(40, ''), { models: ['bridging'] })).rejects.toThrow(
      '2199023255470 bridging faults',
    ));
});

describe('the adaptive tree', () => {
  it('leads every fault to its class, and never asks in vain', () =>
    fc.assert(
      fc.asyncProperty(arbitraryCase(), async ({ circuit, options }) => {
        const suspects = [undefined, ...everyFault(circuit, options.models)];
        const { nodes, classes, depth, tests } = await buildDiagnosisTree(circuit, options);
        const expected = normalised(groupsOn(circuit, suspects, options));
        expect(normalised(nodes.flatMap((node) => ('input' in node ? [] : [namesOf(node)])))).toEqual(
          expected,
        );
        expect(normalised(groupsOn(circuit, suspects, options, tests))).toEqual(expected);
        const depths = suspects.map((fault) => {
          let [node, steps] = [nodes[0], 0];
          for (; 'input' in node; steps++) {
            expect(node.branches.length).toBeGreaterThan(1);
            const response = deviceWith(circuit, fault, options)(node.input);
            node = nodes[node.branches.find(({ output }) => output === response)!.node];
          }
          expect(namesOf(node)).toContain(fault ? faultName(circuit, fault) : 'none');
          return steps;
        });
        expect([classes, depth]).toEqual([expected.length, Math.max(...depths)]);
      }),
      runs(40),
    ));

  it('is no larger than the published one of miller_11', async () => {
    const { nodes, classes } = await buildDiagnosisTree(MILLER, MISSING);
    expect(classes).toBe(12);
    expect(nodes.length).toBeLessThanOrEqual(18);
  });

  it('can lead a fault outside the model to a leaf, which all its tests then refute', async () => {
    const options = { models: ['smgf'] } as const;
    const { nodes, tests } = await buildDiagnosisTree(THREE_17, options);
    const outcomes = everyFault(THREE_17, ['smcf']).map(async (fault) => {
      const device = deviceWith(THREE_17, fault);
      let node = nodes.at(0);
      while (node && 'input' in node) {
        const response = device(node.input);
        node = nodes[node.branches.find(({ output }) => output === response)?.node ?? -1];
      }
      const { classes } = await diagnose(
        THREE_17,
        tests.map((input) => ({ input, output: device(input) })),
        options,
      );
      return node !== undefined && classes!.length === 0;
    });
    expect(await Promise.all(outcomes)).toContain(true);
  });

  it('holds outputs of more than 32 lines', async () => {
    const wide = circuit(40, 't2 x0 x39; t2 x39 x31; t2 x1 x35');
    const [root] = (await buildDiagnosisTree(wide, { models: ['smgf'] })).nodes;
    if (!('input' in root)) return expect.unreachable();
    const faults = [undefined, ...[0, 1, 2].map((gate) => parseFault(wide, `smgf:${gate}`))];
    expect(root.branches.map(({ output }) => output)).toEqual(
      faults.map((fault) => deviceWith(wide, fault)(root.input)),
    );
  });

  it('is refused where outputs are random', () =>
    expect(buildDiagnosisTree(circuit(2, 'v a b; v a b'), { models: ['smgf'] })).rejects.toThrow(
      'smgf:0 leaves an output',
    ));

  it("keeps a line's name as text in DOT", async () => {
    const named = { ...circuit(2, 't2 a b'), lines: [{ name: 'a"]; x [\\N&lt;' }, { name: 'b' }] };
    const tree = await buildDiagnosisTree(named, { models: ['smcf'] });
    const svg = (await instance()).renderString(formatTreeDot(tree), { format: 'svg' });
    expect(svg.match(/class="node"/g)).toHaveLength(3);
    expect(svg).toContain('>smcf:0:a&quot;]; x [\\N&amp;lt;<');
  });
});
