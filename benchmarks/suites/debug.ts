import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { check } from '../../src/check/check.js';
import type { Circuit } from '../../src/circuit/circuit.js';
import { Random } from '../../src/base/random.js';
import { applyFix, type FixEdit } from '../../src/debug/index.js';
import { parseReal } from '../../src/formats/real-reader.js';
import { formatReal } from '../../src/formats/real-writer.js';
import { readCircuit } from '../../src/node/files.js';
import { inSeconds, table, timed, timeRevdd, type BenchContext, type Suite } from '../support/harness.js';
import { ERROR_KINDS, withError, type ErrorKind } from '../../test/support/injected-errors.js';
import { randomToffoliCircuit } from '../../test/support/random-circuits.js';
import { rewritten } from '../../test/support/rewriting.js';
import { manyErrors, missingGates } from '../support/hard-repairs.js';
import { countFixesPlainly, tableOf } from '../support/whole-table-repair.js';

interface Row {
  readonly errors: number;
  /** Lines and gates of a random circuit, or a file of the corpus. */
  readonly circuit: readonly [number, number] | string;
  readonly paper: string;
  readonly target: number;
  readonly variant?: 'rewritten golden' | 'up to 40 controls';
}

type JsonEdit = Omit<FixEdit, 'gate'> & { readonly gate: string };

const ROWS: readonly Row[] = [
  { errors: 1, circuit: [16, 100_000], paper: '149', target: 2 },
  { errors: 1, circuit: [20, 10_000], paper: '378', target: 2 },
  { errors: 1, circuit: [64, 10_000], paper: 'out of reach', target: 10 },
  { errors: 1, circuit: [64, 10_000], paper: 'out of reach', target: 10, variant: 'rewritten golden' },
  { errors: 1, circuit: [64, 10_000], paper: 'out of reach', target: 10, variant: 'up to 40 controls' },
  { errors: 1, circuit: 'add64_184', paper: 'out of reach', target: 10 },
  { errors: 1, circuit: 'hwb9_304', paper: 'out of reach', target: 10 },
  { errors: 2, circuit: [5, 50], paper: 'times out', target: 5 },
  { errors: 2, circuit: [16, 1000], paper: 'out of reach', target: 60 },
  { errors: 3, circuit: [6, 50], paper: 'out of reach', target: 60 },
];

/** Errors, lines and gates for `--engine pidd`, and the seconds that it gets for each. */
const PIDD_SIZES = [
  [1, 5, 600],
  [1, 8, 50],
  [2, 5, 50],
  [2, 5, 500],
  [2, 7, 50],
  [3, 3, 50],
  [3, 4, 20],
  [3, 5, 20],
  [4, 3, 20],
];
const PIDD_SECONDS = 5;

/** Lines and gates for the baseline, and the gates that it is timed on. Its time is linear in them. */
const BASELINE_SIZES = [
  [10, 10_000, 10_000],
  [16, 100_000, 2000],
  [20, 10_000, 100],
];

const grouped = (count: number): string => count.toLocaleString('en-US');
const sizeLabel = (lines: number, gates: number): string => `${lines} lines, ${grouped(gates)} gates`;
const errorsLabel = (errors: number): string => `${errors} error${errors === 1 ? '' : 's'}`;

/** Tries again until the errors have an effect. */
async function broken(
  golden: Circuit,
  kinds: readonly ErrorKind[],
  random: Random,
  maxControls?: number,
): Promise<Circuit> {
  for (;;) {
    const faulty = kinds.reduce((circuit, kind) => withError(circuit, kind, random, maxControls), golden);
    if ((await check(faulty, golden, { hints: false })).verdict === 'not-equivalent') return faulty;
  }
}

function run({ scratch }: BenchContext, faulty: Circuit, golden: Circuit, flags: string[] = []) {
  const files = Object.entries({ faulty, golden }).map(([name, circuit]) => {
    writeFileSync(join(scratch, `${name}.real`), formatReal(circuit));
    return join(scratch, `${name}.real`);
  });
  return timeRevdd(['debug', ...files, ...flags]);
}

/** The injected errors can be undone, so there must be a fix; the last one listed is checked again. */
async function audit(
  fixes: readonly { edits: JsonEdit[] }[] = [],
  faulty: Circuit,
  golden: Circuit,
): Promise<void> {
  const edits = fixes.at(-1)?.edits;
  if (!edits) throw new Error('debug found no fix');
  const header = `.numvars ${faulty.lines.length}\n.variables ${faulty.lines.map(({ name }) => name).join(' ')}`;
  const { gates } = parseReal(`${header}\n.begin\n${edits.map(({ gate }) => gate).join('\n')}\n.end`);
  const fixed = applyFix(faulty, { edits: edits.map((edit, i) => ({ ...edit, gate: gates[i] })) });
  if ((await check(fixed, golden, { hints: false })).verdict !== 'equivalent')
    throw new Error('a fix is wrong');
}

function sameCount(ours: string, theirs: string): string {
  if (ours !== theirs) throw new Error(`one method counts ${ours} fixes, and the other ${theirs}`);
  return 'yes';
}

const short = (count: bigint): string =>
  count < 1e6 ? String(count) : Number(count).toExponential(0).replace('+', '');

async function targets(context: BenchContext): Promise<void> {
  console.log(
    '\nWhole processes. The runs of a case have every kind of error between them. Times are in seconds.\nSEED=N draws other circuits and errors.',
  );
  const row = table('Case', 'Inoue and Minato', 'Target', 'Slowest', 'Fastest', 'Complete lists', 'Fixes');
  for (const { errors, circuit, paper, target, variant } of ROWS) {
    const label = [
      errorsLabel(errors),
      typeof circuit === 'string' ? circuit : sizeLabel(...circuit),
      variant ?? [],
    ]
      .flat()
      .join(', ');
    if (!context.wanted(label) || (typeof circuit === 'string' && !context.shared)) continue;
    const random = new Random(Number(process.env.SEED ?? 1));
    const maxControls = variant === 'up to 40 controls' ? 40 : undefined;
    const original =
      typeof circuit === 'string'
        ? await readCircuit(join(context.shared!, 'corpus/real', `${circuit}.real`))
        : randomToffoliCircuit(random, ...circuit, maxControls);
    const golden = variant === 'rewritten golden' ? rewritten(original, random) : original;
    const runs = [];
    for (let first = 0; first < ERROR_KINDS.length; first += errors) {
      const faulty = await broken(original, ERROR_KINDS.slice(first, first + errors), random, maxControls);
      runs.push(run(context, faulty, golden, ['--max-errors', String(errors)]));
      await audit(runs.at(-1)?.json.fixes, faulty, original);
    }
    const seconds = runs.map((each) => each.seconds);
    const complete = runs.filter(({ json }) => json.status === 'fixed' && json.complete).length;
    const counts = runs.map(({ json }) => short(BigInt(json.count ?? 0))).join(', ');
    row(
      label,
      paper,
      target,
      inSeconds(Math.max(...seconds)),
      inSeconds(Math.min(...seconds)),
      `${complete} of ${runs.length}`,
      counts,
    );
  }
}

async function baseline(context: BenchContext): Promise<void> {
  console.log(
    "\nInoue and Minato's Algorithm 1, without reading files or building the goal, against the whole revdd process.",
  );
  const row = table('Case', 'Algorithm 1', 'revdd', 'Ratio', 'Same count');
  for (const [lines, gates, timedGates] of BASELINE_SIZES) {
    const label = sizeLabel(lines, gates);
    if (!context.wanted(`baseline, ${label}`)) continue;
    const random = new Random(2);
    const pairOf = async (size: number): Promise<[Circuit, Circuit]> => {
      const golden = randomToffoliCircuit(random, lines, size);
      return [await broken(golden, ['missing gate'], random), golden];
    };
    const sample = await pairOf(timedGates);
    const goal = tableOf(sample[1]);
    const plain = await timed(() => countFixesPlainly(sample[0], goal));
    const agrees = sameCount(run(context, ...sample).json.count, String(plain.value));
    const [theirs, ours] = [
      (plain.seconds * gates) / timedGates,
      run(context, ...(await pairOf(gates))).seconds,
    ];
    const scaled = timedGates < gates ? ` (scaled from ${grouped(timedGates)} gates)` : '';
    row(label, inSeconds(theirs) + scaled, inSeconds(ours), (theirs / ours).toFixed(1), agrees);
  }
}

async function piddAlone(context: BenchContext): Promise<void> {
  console.log(`\n\`--engine pidd\` alone, with ${PIDD_SECONDS} s for each case.`);
  const row = table('Case', 'pidd', 'auto', 'Fixes', 'Same count');
  for (const [errors, lines, gates] of PIDD_SIZES) {
    const label = `${errorsLabel(errors)}, ${sizeLabel(lines, gates)}`;
    if (!context.wanted(`pidd, ${label}`)) continue;
    const random = new Random(3);
    const golden = randomToffoliCircuit(random, lines, gates);
    const faulty = await broken(golden, Array<ErrorKind>(errors).fill('replaced gate'), random);
    const flags = ['--max-errors', String(errors), '--timeout', String(PIDD_SECONDS)];
    const [pidd, auto] = ['pidd', 'auto'].map((engine) =>
      run(context, faulty, golden, [...flags, '--engine', engine]),
    );
    const time = ({ json, seconds }: typeof pidd): string =>
      json.complete ? inSeconds(seconds) : 'times out';
    const size = auto.json.fixes?.[0]?.edits.length;
    const agrees =
      pidd.json.complete && auto.json.complete ? sameCount(pidd.json.count, auto.json.count) : '';
    row(
      label,
      time(pidd),
      time(auto),
      size ? `${auto.json.count} with ${size} edit${size === 1 ? '' : 's'}` : '',
      agrees,
    );
  }
}

const suite: Suite = async (context) => {
  await targets(context);
  await manyErrors(context);
  await missingGates(context);
  await baseline(context);
  await piddAlone(context);
};

export default suite;
