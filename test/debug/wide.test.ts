import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { check } from '../../src/check/check.js';
import { matchDesigns } from '../../src/check/matching.js';
import { bareCircuit, type Circuit } from '../../src/circuit/circuit.js';
import { control, toffoli, type Gate } from '../../src/circuit/gate.js';
import { Budget } from '../../src/dd/budget.js';
import { Random } from '../../src/dd/random.js';
import { Bounds } from '../../src/debug/boolean/bounds.js';
import { solveOneByOne } from '../../src/debug/boolean/one-by-one.js';
import { Samples } from '../../src/debug/boolean/samples.js';
import { SymbolicSolver } from '../../src/debug/boolean/symbolic.js';
import { Case } from '../../src/debug/case.js';
import { Findings } from '../../src/debug/findings.js';
import { applyFix, debug, type DebugResult } from '../../src/debug/index.js';
import { listFixes } from '../../src/debug/listing.js';
import { CLASSICAL, circuit } from '../support/circuits.js';
import { arbitraryExample, bruteForce, listOf, spell } from './brute-force.js';
import { countByTable } from './table-oracle.js';

function randomCircuit(width: number, size: number, kinds: Gate['kind'][] = ['toffoli']): Circuit {
  const random = new Random(width);
  const gates = Array.from({ length: size }, (): Gate => {
    const [target, ...others] = random.shuffle([...Array(width).keys()]);
    const controls = others.slice(0, 1 + random.below(2)).map((line) => control(line));
    return { ...toffoli(controls, target), kind: kinds[random.below(kinds.length)] };
  });
  return bareCircuit(width, gates);
}

async function expectRight({ fixes, circuit }: DebugResult, golden: Circuit) {
  for (const fix of fixes) expect((await check(applyFix(circuit, fix), golden)).verdict).toBe('equivalent');
}

describe('the solvers for wide circuits, each alone on small ones', () => {
  it.each(['symbolic', 'one by one'])('%s lists what brute force lists', (solver) => {
    const property = fc.asyncProperty(
      arbitraryExample({ kinds: CLASSICAL, maxLines: 4, maxGates: 3 }),
      fc.constantFrom('positive' as const, 'mixed' as const),
      fc.subarray(['fredkin' as const, 'peres' as const], { maxLength: 1 }),
      async ({ faulty, golden, spec }, gates, kinds) => {
        const options = { spec, gates, kinds };
        const subject = new Case(
          faulty,
          matchDesigns(faulty, golden, options).problem,
          new Budget(),
          options,
        );
        const outcome = await subject.decideUnedited();
        if (outcome.verdict !== 'not-equivalent' || outcome.witness.kind !== 'input') return fc.pre(false);
        const samples = new Samples(subject, outcome.witness.input);
        const findings = new Findings(subject, 1);
        const { space } = findings;
        const symbolic = new SymbolicSolver(subject, space);
        for (const site of subject.library.sites(faulty.gates.length)) {
          const bounds = new Bounds({ required: [[]], open: [subject.library.literals(site.shape)] });
          if (solver === 'one by one') await solveOneByOne(subject, samples, findings, [site], bounds);
          else {
            const right = symbolic.violations([site], bounds)! ^ 1;
            findings.addSet([site], bounds, space.kernel.and(right, space.wellFormed([site], bounds)));
          }
        }
        const listed = listFixes(faulty.gates, findings, 0).fixes.map(({ edits }) => spell(edits, faulty));
        expect(listed.sort()).toEqual(bruteForce(faulty, golden, options));
      },
    );
    return fc.assert(property, { numRuns: 12 });
  });
});

describe('beyond one batch of inputs', () => {
  it('counts what the whole truth table gives', () => {
    const examples = arbitraryExample({ kinds: CLASSICAL, minLines: 12, maxLines: 15, dontCares: false });
    const property = fc.asyncProperty(examples, async ({ faulty, golden }) => {
      const result = await debug(faulty, golden, { limit: 5 });
      fc.pre(result.status !== 'correct');
      expect([result.count, result.complete]).toEqual([countByTable(faulty, golden), true]);
      await expectRight(result, golden);
    });
    return fc.assert(property, { numRuns: 8 });
  });

  it('restores a gate that random inputs never fire', async () => {
    const { lines, gates } = randomCircuit(64, 400);
    const needle = toffoli(
      [...Array(40).keys()].map((line) => control(line)),
      63,
    );
    const golden = { lines, gates: gates.toSpliced(200, 0, needle) };
    const result = await debug({ lines, gates }, golden);
    expect(result.complete).toBe(true);
    expect(listOf(result)).toContain(spell([{ op: 'insert', index: 200, gate: needle }], golden));
    await expectRight(result, golden);
  });

  it('repairs two errors on 24 lines', async () => {
    const golden = randomCircuit(24, 120);
    const result = await debug({ ...golden, gates: golden.gates.toSpliced(90, 1).toSpliced(20, 1) }, golden, {
      maxErrors: 2,
      limit: 0,
    });
    const edits = [20, 90].map((at, i) => ({ op: 'insert' as const, index: at - i, gate: golden.gates[at] }));
    expect(result.complete).toBe(true);
    expect(result.fixes.length).toBe(Number(result.count));
    const sorted = edits.map((edit) => ({
      ...edit,
      gate: { ...edit.gate, controls: edit.gate.controls.toSorted((x, y) => x.line - y.line) },
    }));
    expect(listOf(result)).toContain(spell(sorted, golden));
  });

  it('stops when a timer aborts its signal', async () => {
    const golden = randomCircuit(12, 300);
    const faulty = { ...golden, gates: golden.gates.slice(0, 200) };
    const result = await debug(faulty, golden, { maxErrors: 5, signal: AbortSignal.timeout(50) });
    expect(result).toMatchObject({ status: 'unknown', reason: 'cancelled' });
  });

  it('says that the SAT engine ran out of time', async () => {
    const golden = randomCircuit(12, 300);
    const faulty = { ...golden, gates: golden.gates.slice(0, 200) };
    const result = await debug(faulty, golden, { maxErrors: 5, engine: 'sat', timeout: 0.3 });
    expect(result).toMatchObject({ status: 'unknown', reason: 'out of time' });
  });

  it('counts past 2^53, and names the controls that are optional', async () => {
    const masks = { constants: `--${'1'.repeat(70)}` };
    const result = await debug(circuit(72, '', masks), circuit(72, 't2 x0 x1', masks));
    expect(result).toMatchObject({ count: 2n ** 70n, complete: true });
    const [{ gate, optional }] = result.groups[0].edits;
    expect([gate.controls, optional.length]).toEqual([[control(0)], 70]);
  });

  it('finds a V for a V+ among states that are too entangled, and says that there may be more', async () => {
    const golden = randomCircuit(26, 500, ['toffoli', 'v', 'v-dagger']);
    const index = golden.gates.findLastIndex(({ kind }) => kind === 'v-dagger');
    const faulty = { ...golden, gates: golden.gates.with(index, { ...golden.gates[index], kind: 'v' }) };
    const result = await debug(faulty, golden, { kinds: ['v'], limit: 1, timeout: 100 });
    expect(result.fixes[0].edits).toMatchObject([{ op: 'replace', index, gate: { kind: 'v-dagger' } }]);
    expect(result).toMatchObject({ complete: false, reason: expect.stringMatching(/entangled/) });
  });
});
