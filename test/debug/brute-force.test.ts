import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { debug, type DebugOptions } from '../../src/debug/index.js';
import { ALL_KINDS, CLASSICAL, TOFFOLI, WITH_V } from '../support/circuits.js';
import { arbitraryExample, bruteForce, listOf, spell, type Example } from './brute-force.js';

const signs = fc.constantFrom<DebugOptions>({}, { gates: 'mixed' });
const libraries = fc.record({
  gates: fc.constantFrom('positive' as const, 'mixed' as const),
  kinds: fc.subarray(['fredkin' as const, 'peres' as const]),
});

function agrees(
  examples: fc.Arbitrary<Example>,
  settings: fc.Arbitrary<DebugOptions>,
  runs: number,
  engines: DebugOptions['engine'][] = ['auto'],
) {
  const property = fc.asyncProperty(examples, settings, async ({ faulty, golden, spec }, chosen) => {
    const options = { ...chosen, spec, limit: 0 };
    const expected = bruteForce(faulty, golden, options);
    for (const engine of engines) {
      const result = await debug(faulty, golden, { ...options, engine });
      expect(result.reason).toBeUndefined();
      expect(result.status === 'correct' ? [''] : listOf(result)).toEqual(expected);
      expect(result).toMatchObject({ count: BigInt(result.fixes.length), complete: true });
      const grouped = result.groups.reduce(
        (sum, group) => sum + BigInt(group.placements) * group.controlSets,
        0n,
      );
      expect(grouped).toBe(result.count);
      for (const { edits } of result.groups) {
        const widest = edits.map(({ gate, optional, ...edit }) => {
          const controls = [...gate.controls, ...optional].sort((x, y) => x.line - y.line);
          return { ...edit, gate: edit.op === 'remove' ? gate : { ...gate, controls } };
        });
        expect(expected).toContain(spell(widest, faulty));
      }
    }
  });
  return fc.assert(property, { numRuns: runs });
}

describe('the list of single fixes equals a brute-force enumeration', () => {
  it('without constants, garbage or don’t-cares', () =>
    agrees(arbitraryExample({ kinds: CLASSICAL, masks: false }), libraries, 50));
  it('with them', () => agrees(arbitraryExample({ kinds: CLASSICAL }), libraries, 100));
  it('under each forced engine', () =>
    agrees(arbitraryExample({ kinds: CLASSICAL, maxLines: 4, maxGates: 6 }), libraries, 30, ['pidd', 'sat']));
  it('with V gates in the circuit or the repairs', () =>
    agrees(
      arbitraryExample({ kinds: WITH_V, maxLines: 3, maxGates: 5 }),
      fc.record({
        gates: fc.constantFrom('positive', 'mixed'),
        kinds: fc.constantFrom([], ['v'], ['v'], ['v', 'fredkin', 'peres']),
      }),
      40,
    ));
  it('with V repairs in a Boolean circuit', () =>
    agrees(
      arbitraryExample({ kinds: TOFFOLI, maxLines: 3, maxGates: 4 }),
      fc.constant({ kinds: ['v'] }),
      20,
    ));
  it('with gates of every kind', () =>
    agrees(
      arbitraryExample({ kinds: ALL_KINDS, maxLines: 3, maxGates: 5 }),
      fc.record({ ignorePhase: fc.boolean(), kinds: fc.constantFrom([], ['v']) }),
      40,
    ));
});

describe('the fixes with the fewest edits equal a breadth-first search', () => {
  const all: DebugOptions['engine'][] = ['auto', 'pidd', 'sat'];
  const upTo = (maxErrors: number, settings: fc.Arbitrary<DebugOptions>) =>
    settings.map((options) => ({ ...options, maxErrors }));
  const threeLines = { minLines: 3, maxLines: 3 };
  it('for two errors', () =>
    agrees(
      arbitraryExample({ kinds: CLASSICAL, ...threeLines, maxGates: 5, masks: false }, 2),
      upTo(2, signs),
      12,
      all,
    ));
  it('for two errors with constants, garbage and don’t-cares', () =>
    agrees(
      arbitraryExample({ kinds: CLASSICAL, ...threeLines, maxGates: 4 }, 3),
      upTo(2, libraries),
      10,
      all,
    ));
  it('for three errors', () =>
    agrees(
      arbitraryExample({ kinds: TOFFOLI, ...threeLines, maxGates: 3, masks: false }, 3),
      upTo(3, fc.constant({})),
      6,
      all,
    ));
  it('for two errors with V gates', () =>
    agrees(
      arbitraryExample({ kinds: ['toffoli', 'v', 'v-dagger'], maxLines: 2, maxGates: 3 }, 2),
      upTo(2, fc.constant({ kinds: ['v'] })),
      8,
    ));
});
