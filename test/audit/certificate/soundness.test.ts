// The checker never accepts a false claim, and the prover finds proofs of true ones. SEED=N tries other cases.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { objectionTo } from '../../../src/audit/certificate/checker.js';
import { GraphRules } from '../../../src/audit/certificate/graph-rules.js';
import { plainMiter, type PlainMiter } from '../../../src/audit/certificate/miter.js';
import { Refusal } from '../../../src/audit/certificate/refusal.js';
import { Budget } from '../../../src/base/budget.js';
import { Random } from '../../../src/base/random.js';
import { certify, verify } from '../../../src/check/certificates.js';
import type { FunctionDesign } from '../../../src/circuit/boolean-function.js';
import type { Circuit } from '../../../src/circuit/circuit.js';
import { control, type Gate } from '../../../src/circuit/gate.js';
import { AND } from '../../../src/circuit/netlist.js';
import { parseDesign } from '../../../src/formats/index.js';
import { matchDesigns } from '../../../src/problem/matching.js';
import type { ProblemOptions } from '../../../src/problem/options.js';
import { truthOf } from '../../meaning/definitions.js';
import { generate } from '../../meaning/generate.js';
import { range, type Scenario } from '../../meaning/scenario.js';
import { written } from '../../meaning/texts.js';
import { carryLineAdder, polynomialMultipliers } from '../../support/arithmetic.js';
import { ALL_KINDS, arbitraryCircuit, circuit } from '../../support/circuits.js';
import { compareByDefinition } from '../../support/oracle.js';
import { compileToCliffordT, gate, NCV, randomQuantumCircuit } from '../../support/quantum-circuits.js';
import { randomToffoliCircuit } from '../../support/random-circuits.js';
import { rewritten, withRoots } from '../../support/rewriting.js';
import { adderWithoutCarries, blindProofs } from './support.js';

const SEED = Number(process.env.SEED ?? 0);
const SCALE = Number(process.env.SCALE ?? 1);

async function questionOf(scenario: Scenario) {
  const { files, args } = written(scenario);
  const read = (file: string) => parseDesign(files[file], { file });
  const valueOf = (flag: string) => {
    const words = args.flatMap((arg) => arg.split('='));
    return words.includes(flag) ? words[words.indexOf(flag) + 1] : undefined;
  };
  const spec = valueOf('--spec');
  const options: ProblemOptions = {
    constants: valueOf('--constants'),
    garbage: valueOf('--garbage'),
    spec: spec ? ((await read(spec)) as FunctionDesign) : undefined,
    ancillas: scenario.ancillas === '--ancillas',
    cleanAncillas: scenario.ancillas === '--clean-ancillas',
    compare: scenario.compare,
  };
  return [await read(args[0]), await read(args[1]), options] as const;
}

it('proves no more than the definitions allow, from the text of files and over all features', async () => {
  const proved = new Set<string>();
  for (const seed of range(250 * SCALE).map((i) => 1e6 * SEED + i)) {
    const { scenario, features } = generate(seed);
    const truth = truthOf(scenario);
    if (truth === 'refused') continue;
    const [a, b, options] = await questionOf(scenario);
    const { problem } = matchDesigns(a, b, options);
    const { certificate } = await certify(a, b, options);
    const isProved =
      !!certificate || blindProofs(problem).some((text) => !objectionTo(problem, [text], new Budget()));
    expect(isProved && !truth.equivalent, `case ${seed}`).toBe(false);
    if (certificate)
      for (const entry of Object.entries(features))
        proved.add(entry.join(' ').replace(/ (pla|spec)$/, ' table'));
  }
  const wanted = [
    'golden table',
    'constants one',
    'garbage any',
    'extra --ancillas',
    'extra --clean-ancillas',
    'layout both',
    'measuring both',
    'dontCares partial',
    'compare measured',
  ];
  expect(wanted.filter((entry) => !proved.has(entry))).toEqual([]);
});

function valuesOn({ inputCount, kind, left, right }: PlainMiter, input: number) {
  const values = kind.map((_, node) => (node > 0 && node <= inputCount ? (input >> (node - 1)) & 1 : 0));
  const at = (edge: number) => values[edge >> 1] ^ (edge & 1);
  for (let node = inputCount + 1; node < kind.length; node++)
    values[node] = kind[node] === AND ? at(left[node]) & at(right[node]) : at(left[node]) ^ at(right[node]);
  return at;
}

it('takes a random step on a graph only if it is true, and a true one over the inputs always', () => {
  const random = new Random(SEED + 1);
  const taken = { table: 0, sum: 0, clause: 0 };
  for (let round = 0; round < 20 * SCALE; round++) {
    const a = randomToffoliCircuit(random, 4, 4, 2);
    const { problem } = matchDesigns(a, withRoots(rewritten(a, random)));
    const miter = plainMiter(problem, new Budget());
    const size = miter.kind.length;
    const rules = new GraphRules(problem, size, new Budget());
    const rows = range(16).map((input) => valuesOn(miter, input));
    for (let step = 0, clauses = 0; step < 300; step++) {
      const rule = (['table', 'sum', 'clause'] as const)[step % 3];
      const isClause = rule === 'clause';
      const operands = range(isClause ? 1 + random.below(3) : 2).map(() => random.below(2 * size));
      const hints = range(isClause ? 2 * size : random.below(3)).map(
        () => 5 + random.below(size - 5 + clauses),
      );
      const isTrue = rows.every((at) => (isClause ? operands.some(at) : at(operands[0]) === at(operands[1])));
      try {
        rules.apply({ rule, operands, hints });
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        expect(isTrue && hints.length === 0 && !isClause).toBe(false);
        continue;
      }
      expect(isTrue).toBe(true);
      taken[rule]++;
      if (isClause) clauses++;
    }
  }
  expect(Math.min(...Object.values(taken))).toBeGreaterThan(20);
});

describe('rotations', () => {
  it('mean what the matrices of the gates do', async () => {
    const circuits = arbitraryCircuit({ kinds: ALL_KINDS, maxLines: 3, maxGates: 4 });
    await fc.assert(
      fc.asyncProperty(circuits, fc.nat(), fc.constantFrom(...ALL_KINDS), async (a, at, kind) => {
        const changed = (old: Gate, i: number): Gate =>
          i === at % a.gates.length &&
          !old.angles &&
          old.targets.length === 1 &&
          /^([hyzstv]|[stv]-dagger)$/.test(kind)
            ? { ...old, kind }
            : old;
        const b = { ...a, gates: at & 1 ? a.gates.map(changed) : a.gates.toReversed() };
        if ((await certify(a, b)).certificate) expect(compareByDefinition(a, b).equivalent).toBe(true);
        expect((await certify(a, a)).certificate).not.toBeNull();
      }),
      { numRuns: 150 * SCALE },
    );
  });

  it.each([
    ['y2 a b', 's+1 b; t2 a b; s1 b'],
    ['v2 -a b', 'h1 b; s2 -a b; h1 b'],
    ['ry2:4 a b', 's+1 b; rx2:4 a b; s1 b'],
    ['rz2:4 a b', 'rz1:8 b; t2 a b; rz1:-8 b; t2 a b'],
    ['u2:4:8:-4:16 a b', 'q2:-8 a b; q1:-8 b; ry2:4 a b; q1:8 b; q1:16 a'],
    ['h2 a b', 'ry1:4 b; t2 a b; ry1:-4 b'],
  ])('prove %s = %s', async (first, second) => {
    const [a, b] = [circuit(2, first), circuit(2, second)];
    expect(compareByDefinition(a, b).equivalent).toBe(true);
    expect(await certify(a, b)).toEqual({ certificate: expect.stringContaining('rotations') });
  });
});

function mutated(lines: readonly string[], random: Random): string[] {
  const [at, other] = [random.below(lines.length), random.below(lines.length)];
  const words = lines[at].split(' ');
  const place = random.below(words.length);
  const withWord = (...word: string[]) => lines.with(at, words.toSpliced(place, 1, ...word).join(' '));
  const mutations = [
    () => lines.toSpliced(at, 1),
    () => lines.toSpliced(at, 0, lines[other]),
    () => lines.with(at, lines[other]).with(other, lines[at]),
    () => [...lines.slice(0, at), 'end'],
    () => lines.toSpliced(1, 0, ['clean', 'paired'][at & 1]),
    () =>
      lines.with(
        at,
        lines[at].replace(/^\w+/, ['table', 'sum', 'clause', 'merge', 'again', 'polynomial'][other % 6]),
      ),
    () => lines.with(at, lines[at].replace(/:.*/, '')),
    () => withWord(),
    () => withWord(`${Number(words[place]) ^ 1}`),
    () => withWord(`${Number(words[place]) + 2}`),
    () => withWord(`${random.below(500)}`),
  ];
  return mutations[random.below(mutations.length)]();
}

describe('the certificate of a neighbouring pair', () => {
  const random = new Random(SEED + 2);
  const startingWith = (first: Gate, { lines, gates }: Circuit): Circuit => ({
    lines,
    gates: [first, ...gates],
  });
  /** Both start with a gate that fires on one value of the free inputs. In the third circuit it is another value. */
  function withNeedles(a: Circuit, b: Circuit): Circuit[] {
    const needle = ({ lines }: Circuit, positive: boolean): Gate => {
      const [target, first, ...rest] = [...lines.keys()].filter((line) => lines[line].constant === undefined);
      return {
        kind: 'toffoli',
        targets: [target],
        controls: [control(first, positive), ...rest.map((line) => control(line))],
      };
    };
    return [
      startingWith(needle(a, true), a),
      startingWith(needle(b, true), b),
      startingWith(needle(b, false), b),
    ];
  }
  const boolean = randomToffoliCircuit(random, 34, 40);
  const quantum = randomQuantumCircuit(random, 4, 12, NCV);
  const compiled = compileToCliffordT(quantum);
  const multipliers = polynomialMultipliers(random, 20);
  const [adder, other] = [carryLineAdder(24), withRoots(adderWithoutCarries(24))];

  it.each<[string, Circuit[]]>([
    ['table', withNeedles(boolean, withRoots(rewritten(boolean, random)))],
    ['sum', withNeedles(...multipliers)],
    ['clause', withNeedles(adder, other)],
    [
      'merge',
      [gate('t', 0), gate('t', 0), gate('t-dagger', 0)].map((first, k) =>
        startingWith(first, k ? compiled : quantum),
      ),
    ],
  ])('proves nothing, nor does any mutation of it: %s', async (rule, [a, b, wrong]) => {
    const { certificate } = await certify(a, b);
    expect(certificate?.includes(`\n${rule} `)).toBe(true);
    expect(await verify(a, b, certificate!)).toMatchObject({ accepted: true });
    const { problem } = matchDesigns(a, wrong);
    const objection = (lines: string[]) =>
      objectionTo(problem, [lines.join('\n')], new Budget({ timeout: 0.05 }));
    let lines = certificate!.trim().split('\n');
    for (let round = 0; round < 40 * SCALE; round++) {
      expect(objection(mutated(lines, random))).toBeDefined();
      // Dropping the step that fails lets the mutations reach those behind it.
      const line = objection(lines)!.line!;
      if (line > 2 && line < lines.length) lines = lines.toSpliced(line - 1, 1);
    }
  });
});

it('proves an adder against a formula', async () => {
  const bits = 20;
  const { certificate } = await certify(adderWithoutCarries(bits), { expect: 'b = a + b' });
  expect(await verify(adderWithoutCarries(bits), { expect: 'b = a + b' }, certificate!)).toMatchObject({
    accepted: true,
  });
  expect(await verify(adderWithoutCarries(bits), { expect: 'b = a - b' }, certificate!)).toMatchObject({
    accepted: false,
  });
});
