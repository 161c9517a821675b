// The list of fixes against `check` on every single edit. `test/meaning` holds `check` to the definitions.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { check } from '../../src/check/check.js';
import type { Circuit } from '../../src/circuit/circuit.js';
import type { GateKind } from '../../src/circuit/gate.js';
import { applyFix, debug, type DebugOptions, type FixEdit } from '../../src/debug/index.js';
import { parseDesign } from '../../src/formats/index.js';
import { arbitraryGate, CLASSICAL, linesFor } from '../support/circuits.js';
import { arbitraryExample, everyGate, listOf, spell, type Example } from './brute-force.js';

const QUANTUM: GateKind[] = ['toffoli', 'toffoli', 'h', 'z', 't', 'v'];
const SCALE = Number(process.env.SCALE ?? 1);

function singleEdits({ gates, lines }: Circuit, options: DebugOptions): FixEdit[] {
  const library = everyGate(lines.length, options);
  const at = (op: FixEdit['op'], index: number) => library.map((gate) => ({ op, index, gate }));
  return [
    ...gates.flatMap((gate, index) => [
      ...at('insert', index),
      ...at('replace', index),
      { op: 'remove' as const, index, gate },
    ]),
    ...at('insert', gates.length),
  ];
}

async function expectAsCheck(faulty: Circuit, golden: Circuit, options: DebugOptions) {
  const asked = { ...options, engine: undefined, hints: false };
  const result = await debug(faulty, golden, { ...options, limit: 0 });
  const { verdict, comparison } = await check(faulty, golden, asked);
  if (result.status !== 'fixed') expect(result.comparison).toBe(comparison);
  expect(result.status === 'correct').toBe(verdict === 'equivalent');
  if (verdict !== 'not-equivalent') return result;
  const edits = { equivalent: [] as string[], 'not-equivalent': [] as string[], unknown: [] as string[] };
  for (const edit of singleEdits(result.circuit, options)) {
    const edited = await check(applyFix(faulty, { edits: [edit] }), golden, asked);
    const isWeakened = comparison === 'state' && edited.comparison !== 'state';
    if (isWeakened) continue;
    if (edited.verdict === 'equivalent' && result.comparison !== 'function')
      expect(edited.comparison).toBe(result.comparison);
    edits[edited.verdict].push(spell([edit], faulty));
  }
  // Within a tolerance, `check` may leave open what a fix's twin or a probe settles.
  expect(listOf(result).filter((fix) => !edits.unknown.includes(fix))).toEqual(edits.equivalent.sort());
  expect(result.complete || edits.unknown.length > 0).toBe(true);
  return result;
}

const measuring = (circuit: Circuit, lines: number[]): Circuit => ({
  ...circuit,
  measurements: lines.map((line, index) => ({ line, bit: { register: 'c', index } })),
});

const examples = (kinds: GateKind[], masks: boolean) =>
  arbitraryExample({ kinds, masks, maxLines: 3, maxGates: 3 });

/** Both sides measure some lines, or only one does. */
const measured = (kinds: GateKind[]) =>
  examples(kinds, false).chain(({ faulty, golden }) =>
    fc
      .tuple(fc.subarray([...golden.lines.keys()], { minLength: 1 }), fc.constantFrom(0, 1, 2, 2))
      .map(([lines, side]) => ({
        faulty: side === 1 ? faulty : measuring(faulty, lines),
        golden: side === 0 ? golden : measuring(golden, lines),
      })),
  );

/** One side has a further line, on which a gate acts before its other gates and after them. */
const widened = (kinds: GateKind[]) =>
  fc
    .tuple(
      arbitraryExample({ kinds, masks: false, minLines: 2, maxLines: 2, maxGates: 2 }),
      arbitraryGate(3, ['toffoli']),
      fc.boolean(),
    )
    .map(([{ faulty, golden }, gate, isFaulty]) => {
      const wider = ({ gates }: Circuit): Circuit => ({
        ...golden,
        lines: linesFor(3),
        gates: [gate, ...gates, gate],
      });
      return isFaulty ? { faulty: wider(faulty), golden } : { faulty, golden: wider(golden) };
    });

function holds(drawn: fc.Arbitrary<Example>, settings: DebugOptions[], runs: number) {
  const kinds = fc.constantFrom<DebugOptions['kinds']>([], [], ['v']);
  const property = fc.asyncProperty(
    drawn,
    fc.constantFrom(...settings),
    kinds,
    async ({ faulty, golden, spec }, options, kinds) => {
      await expectAsCheck(faulty, golden, { kinds, ...options, spec });
    },
  );
  return fc.assert(property, { numRuns: runs * SCALE });
}

describe.each([
  ['Boolean', CLASSICAL],
  ['quantum', QUANTUM],
])('the fixes of a %s circuit are the edits that check accepts', (_, kinds) => {
  const comparisons: DebugOptions[] = [
    {},
    { compare: 'state' },
    { compare: 'function' },
    { compare: 'measured' },
  ];
  it('with constants, garbage and don’t-cares', () => holds(examples(kinds, true), comparisons, 16));
  // With a map, check does not look for another placement, as it would after each edit.
  it('with measurements', () =>
    holds(
      measured(kinds),
      comparisons.map((each) => ({ ...each, map: 'position' })),
      12,
    ));
  it('with ancillas on one side', () =>
    holds(
      widened(kinds),
      comparisons.flatMap((each) => [
        { ...each, ancillas: true },
        { ...each, cleanAncillas: true },
      ]),
      16,
    ));
  it('within a tolerance', () => holds(examples(kinds, false), [{ tolerance: 0.4 }, { tolerance: 0.75 }], 4));
});

describe('debug', () => {
  const qasm = async (qubits: number, body: string) =>
    (await parseDesign(`OPENQASM 2.0;\ninclude "qelib1.inc";\nqreg q[${qubits}];\n${body}\n`, {
      file: 'x.qasm',
    })) as Circuit;

  it('lists no edit that hides a wrong phase by leaving a clean ancilla dirty', async () => {
    const faulty = await qasm(2, 'cx q[0],q[1]; t q[1]; cx q[0],q[1]; x q[0];');
    const golden = await qasm(1, 'x q[0];');
    const loose = await expectAsCheck(faulty, golden, { ancillas: true });
    expect(loose).toMatchObject({ status: 'fixed', comparison: 'state' });
    expect(loose.fixes[0].edits).toMatchObject([{ op: 'remove', index: 1 }]);
    const dirtied = { ...faulty, gates: faulty.gates.toSpliced(2, 1) };
    expect(await check(dirtied, golden, { ancillas: true })).toMatchObject({
      verdict: 'equivalent',
      comparison: 'function',
    });
    const strict = await expectAsCheck(faulty, golden, { cleanAncillas: true });
    expect(listOf(loose)).toEqual(listOf(strict));
  });

  it('does not add the golden circuit’s ancilla to the faulty one, under any engine', async () => {
    const golden = await qasm(3, 'cx q[0],q[2]; cx q[2],q[1]; cx q[0],q[2];');
    for (const engine of ['auto', 'sat', 'pidd'] as const) {
      const options: DebugOptions = { cleanAncillas: true, kinds: ['fredkin'], gates: 'mixed', engine };
      const result = await expectAsCheck(await qasm(2, 'x q[1];'), golden, options);
      expect(result.status).toBe('fixed');
      expect(result.counterexample?.input).toHaveLength(2);
    }
  });

  it('finds a fix that is only close, and bounds its distance', async () => {
    const faulty = await qasm(2, 'ry(0.52) q[0]; cx q[1],q[0];');
    const golden = await qasm(2, 'ry(0.5) q[0]; cx q[0],q[1];');
    expect((await debug(faulty, golden)).status).toBe('no-fix');
    const { status, distanceBound } = await debug(faulty, golden, { tolerance: 0.05 });
    expect(status).toBe('fixed');
    expect(distanceBound).toBeGreaterThanOrEqual(Math.sin(0.01));
    expect(distanceBound).toBeLessThanOrEqual(0.05);
  });
});
