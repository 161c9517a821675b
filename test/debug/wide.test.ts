import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { check } from '../../src/check/check.js';
import { matchDesigns } from '../../src/problem/matching.js';
import { bareCircuit, type Circuit } from '../../src/circuit/circuit.js';
import { control, toffoli, type Gate } from '../../src/circuit/gate.js';
import { Budget } from '../../src/base/budget.js';
import { Random } from '../../src/base/random.js';
import { ALIVE, Bounds } from '../../src/debug/boolean/bounds.js';
import { solveOneByOne } from '../../src/debug/boolean/one-by-one.js';
import { Reference } from '../../src/debug/boolean/reference.js';
import { Samples } from '../../src/debug/boolean/samples.js';
import { SymbolicSolver } from '../../src/debug/boolean/symbolic.js';
import { Library } from '../../src/debug/library.js';
import { Case } from '../../src/debug/case.js';
import { Findings } from '../../src/debug/findings.js';
import { applyFix, debug, type DebugOptions, type DebugResult } from '../../src/debug/index.js';
import { listFixes } from '../../src/debug/listing.js';
import { isGap, type Site } from '../../src/debug/site.js';
import { ROW_WORDS } from '../../src/simulate/block.js';
import { CLASSICAL, circuit, linesFor } from '../support/circuits.js';
import { arbitraryExample, bruteForce, listOf, spell, type Example } from './brute-force.js';
import { countByTable } from './table-oracle.js';

function randomCircuit(
  width: number,
  size: number,
  kinds: Gate['kind'][] = ['toffoli'],
  random = new Random(width),
): Circuit {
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

/** Runs one solver on every template with the fewest edits, and compares its list with brute force. */
async function expectSolverRight(solver: string, { faulty, golden, spec }: Example, given: DebugOptions) {
  const options = { ...given, spec };
  const { problem } = matchDesigns(faulty, golden, options);
  const library = new Library(faulty.lines.length, options, new Set());
  const subject = new Case(faulty, problem, library, new Budget(), options);
  const outcome = await subject.decideUnedited();
  if (outcome.verdict !== 'not-equivalent' || outcome.witness.kind !== 'input') return fc.pre(false);
  const size = options.maxErrors ?? 1;
  fc.pre(size === 1 || bruteForce(faulty, golden, { ...options, maxErrors: 1 }).length === 0);

  const samples = new Samples(subject, outcome.witness.input);
  const findings = new Findings(subject, size);
  const { space } = findings;
  const symbolic = new SymbolicSolver(subject, space);
  const sites = [...subject.library.sites(faulty.gates.length)];
  const after = ({ position }: Site) =>
    sites.filter((next) => next.position >= position + Number(!isGap(position)));
  const templates = sites.flatMap((site) =>
    size === 1 ? [[site]] : after(site).map((next) => [site, next]),
  );
  for (const template of templates) {
    const open = template.map(({ shape }) => subject.library.literals(shape));
    const bounds = new Bounds({ required: template.map(() => []), open });
    if (solver === 'one by one') await solveOneByOne(subject, samples, findings, template, bounds);
    else {
      // The input alone, so that the solver has to find every one that matters.
      const narrow = (input: Uint8Array) => {
        const batch = new Reference(subject.problem).batch(repeated(input));
        return bounds.tighten(samples.trace(template, batch)) === ALIVE;
      };
      const right = symbolic.violations(template, bounds, narrow)! ^ 1;
      findings.addSet(template, bounds, space.kernel.and(right, space.wellFormed(template, bounds)));
    }
  }
  const listed = (await listFixes(faulty.gates, findings, 0)).fixes.map(({ edits }) => spell(edits, faulty));
  expect(listed.sort()).toEqual(bruteForce(faulty, golden, options));
}

const repeated = (input: Uint8Array) =>
  Int32Array.from({ length: input.length * ROW_WORDS }, (_, word) => -input[Math.floor(word / ROW_WORDS)]);

describe('the solvers for wide circuits, each alone on small ones', () => {
  const polarity = fc.constantFrom('positive' as const, 'mixed' as const);

  it.each(['symbolic', 'one by one'])('%s lists what brute force lists', (solver) => {
    const property = fc.asyncProperty(
      arbitraryExample({ kinds: CLASSICAL, maxLines: 4, maxGates: 3 }),
      polarity,
      fc.subarray(['fredkin' as const, 'peres' as const], { maxLength: 1 }),
      (example, gates, kinds) => expectSolverRight(solver, example, { gates, kinds }),
    );
    return fc.assert(property, { numRuns: 12 });
  });

  it('symbolic lists the same pairs of edits', () => {
    const examples = arbitraryExample({ kinds: CLASSICAL, minLines: 3, maxLines: 3, maxGates: 3 }, 2);
    const property = fc.asyncProperty(examples, polarity, (example, gates) =>
      expectSolverRight('symbolic', example, { gates, maxErrors: 2 }),
    );
    return fc.assert(property, { numRuns: 6 });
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

  it('counts the same with constants and garbage, where inputs are too many to enumerate first', () => {
    const property = fc.asyncProperty(fc.nat(), fc.constantFrom('insert', 'remove'), async (seed, how) => {
      const random = new Random(seed);
      const lines = linesFor(17, { constants: `${'-'.repeat(15)}01`, garbage: `${'1'.repeat(12)}-----` });
      const [extra, ...gates] = randomCircuit(17, 13, ['toffoli'], random).gates;
      const at = random.below(gates.length);
      const faulty = {
        lines,
        gates: how === 'insert' ? gates.toSpliced(at, 0, extra) : gates.toSpliced(at, 1),
      };
      const result = await debug(faulty, { lines, gates }, { limit: 5 });
      fc.pre(result.status !== 'correct');
      expect([result.count, result.complete]).toEqual([countByTable(faulty, { lines, gates }), true]);
    });
    return fc.assert(property, { numRuns: 3 });
  });

  it('counts a fix once that a short stretch of a long circuit with garbage gave first', async () => {
    const lines = linesFor(6, { constants: '-----0', garbage: '11----' });
    const { gates } = randomCircuit(6, 1100);
    const faulty = { lines, gates: gates.toSpliced(400, 1) };
    const result = await debug(faulty, { lines, gates }, { limit: 0 });
    expect([result.count, result.complete]).toEqual([countByTable(faulty, { lines, gates }), true]);
    expect(new Set(listOf(result)).size).toBe(Number(result.count));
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
