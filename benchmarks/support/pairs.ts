import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Circuit } from '../../src/circuit/circuit.js';
import { Random } from '../../src/base/random.js';
import { formatReal } from '../../src/formats/real-writer.js';
import {
  carryLineAdder,
  majorityAdder,
  polynomialMultipliers,
  rippleMultipliers,
  selectedMultipliers,
} from '../../test/support/arithmetic.js';
import { CLI, timeRevdd } from './harness.js';
import { randomToffoliCircuit } from '../../test/support/random-circuits.js';
import { rewritten, routed, withNeedle, withRoots } from '../../test/support/rewriting.js';

/** Two files and their known verdict. */
export interface Pair {
  readonly label: string;
  readonly a: string;
  readonly b: string;
  readonly spec?: string;
  /** The arguments of `check` that its table gives. */
  readonly flags?: readonly string[];
  readonly verdict: string;
}

const stem = (path: string): string => basename(path).replace(/\.\w+$/, '');

/** The rows of `cases/NAME-pairs.tsv`; none without the shared folder. */
export function listedPairs(shared: string | undefined, name: string): Pair[] {
  if (!shared) return [];
  const text = readFileSync(join(shared, 'cases', `${name}-pairs.tsv`), 'utf8');
  const [head, ...rows] = text
    .trim()
    .split('\n')
    .map((row) => row.split('\t'));
  return rows.map((row) => {
    const { a, b, spec, flags, verdict } = Object.fromEntries(head.map((column, i) => [column, row[i]]));
    return {
      label: `${stem(a)} / ${stem(b)}`,
      a: join(shared, a),
      b: join(shared, b),
      spec: spec && join(shared, spec),
      flags: flags?.split(' ').filter(Boolean),
      verdict,
    };
  });
}

export function writePair(
  folder: string,
  label: string,
  [a, b]: readonly Circuit[],
  verdict = 'equivalent',
): Pair {
  const paths = ['a', 'b'].map((side) => join(folder, `${label.replace(/\W+/g, '-')}-${side}.real`));
  writeFileSync(paths[0], formatReal(a));
  writeFileSync(paths[1], formatReal(b));
  return { label, a: paths[0], b: paths[1], verdict };
}

/** A random circuit beside what `change` makes of it. */
export function derived(
  lines: number,
  gates: number,
  change: (circuit: Circuit, random: Random) => Circuit,
): Circuit[] {
  const random = new Random(lines + gates);
  const circuit = randomToffoliCircuit(random, lines, gates);
  return [circuit, change(circuit, random)];
}

function withAncillas(circuit: Circuit): Circuit {
  return {
    ...circuit,
    lines: circuit.lines.map((line, i) => (i % 4 === 0 ? { ...line, constant: 0, garbage: true } : line)),
  };
}

/** Seeded pairs of each kind: a label, a builder and the verdict if it is not `equivalent`. */
export const GENERATED: readonly [string, () => readonly Circuit[], string?][] = [
  ['adders, 3,000 bits', () => [majorityAdder(3000), withRoots(carryLineAdder(3000))]],
  ['polynomial multipliers, 163 bits', () => polynomialMultipliers(new Random(163), 163)],
  ['integer multipliers, a·b and b·a, 64 bits', () => rippleMultipliers(64)],
  ['selected multipliers, 32 bits', () => selectedMultipliers(32)],
  [
    'rewritten twice, 100 lines, 30,000 gates',
    () => derived(100, 30_000, (c, random) => rewritten(c, random, { rounds: 2 })),
  ],
  [
    'rewritten and mapped, 36 lines, 5,000 gates',
    () => derived(36, 5000, (c, random) => withRoots(rewritten(c, random))),
  ],
  [
    'rewritten and routed, 64 lines, 20,000 gates',
    () => derived(64, 20_000, (c, random) => routed(rewritten(c, random), random)),
  ],
  ['rewritten with ancillas, 64 lines, 10,000 gates', () => derived(64, 10_000, rewritten).map(withAncillas)],
  [
    'disguised needle, 90 lines, 10,000 gates',
    () => derived(90, 10_000, (c, random) => rewritten(withNeedle(c, random, 40, true), random)),
    'not-equivalent',
  ],
];

/** Times `revdd check` as a whole process. Throws on a wrong verdict. */
export function timeCheck(
  pair: Pair,
  { repeats = 1, timeout = 20, flags = [] as string[], cli = CLI } = {},
): ReturnType<typeof timeRevdd> {
  const args = [
    'check',
    pair.a,
    pair.b,
    ...(pair.spec ? ['--spec', pair.spec] : []),
    '--timeout',
    `${timeout}`,
    ...flags,
  ];
  const first = timeRevdd(args, { cli });
  if (first.json.verdict === 'unknown') return first;
  if (first.json.verdict !== pair.verdict)
    throw new Error(`${pair.label}: expected ${pair.verdict}, got ${first.stdout}`);
  const again = repeats > 1 ? timeRevdd(args, { repeats: repeats - 1, cli }) : first;
  return again.seconds < first.seconds ? again : first;
}
