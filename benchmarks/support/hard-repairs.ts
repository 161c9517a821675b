// Repairs that the full search alone does not reach: many errors, and gates that an optimiser's input lacks.
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { check } from '../../src/check/check.js';
import type { Circuit } from '../../src/circuit/circuit.js';
import type { Gate } from '../../src/circuit/gate.js';
import { Random } from '../../src/base/random.js';
import { range } from '../../src/base/range.js';
import { formatQasm } from '../../src/formats/qasm/writer.js';
import { formatReal } from '../../src/formats/real-writer.js';
import { readCircuit } from '../../src/node/files.js';
import { ncvAdder, withErrors, withTurnedRoots } from '../../test/support/injected-errors.js';
import { randomToffoliCircuit } from '../../test/support/random-circuits.js';
import { rewritten } from '../../test/support/rewriting.js';
import { inSeconds, table, timeRevdd, type BenchContext } from './harness.js';

const RUNS = 3;
const MOST_GATES = 1500;
/** Its optimised form is itself wrong. */
const UNUSABLE = 'qcla_mod_7';

const MISSING: Record<string, (gate: Gate) => boolean> = {
  T: ({ kind }) => kind === 't' || kind === 't-dagger',
  H: ({ kind }) => kind === 'h',
  CNOT: ({ kind, controls }) => kind === 'toffoli' && controls.length === 1,
};

const seeded = (): Random => new Random(Number(process.env.SEED ?? 1));

/** Times one run that has to find a fix, and checks the circuit that it writes. */
async function repair(
  { scratch }: BenchContext,
  pair: readonly Circuit[],
  format: 'real' | 'qasm',
  flags: string[],
) {
  const [faulty, golden, fixed] = ['faulty', 'golden', 'fixed'].map((name) =>
    join(scratch, `${name}.${format}`),
  );
  [faulty, golden].forEach((file, side) =>
    writeFileSync(file, format === 'real' ? formatReal(pair[side]) : formatQasm(pair[side], 2)),
  );
  const run = timeRevdd(['debug', faulty, golden, ...flags, '-o', fixed]);
  if (run.json.status !== 'fixed' && run.json.status !== 'correct')
    throw new Error(`debug ends as ${run.json.status}`);
  const { verdict } = await check(await readCircuit(fixed), await readCircuit(golden));
  if (verdict !== 'equivalent') throw new Error('a fix is wrong');
  return run;
}

type Run = Awaited<ReturnType<typeof repair>>;

function summary(runs: readonly Run[]): string[] {
  const seconds = runs.map((run) => run.seconds);
  return [inSeconds(Math.max(...seconds)), inSeconds(Math.min(...seconds))];
}

export async function manyErrors(context: BenchContext): Promise<void> {
  console.log(`\nMany errors, ${RUNS} runs each. The target is 10 s.`);
  const row = table('Case', 'Options', 'Slowest', 'Fastest', 'Edits');
  const measure = async (
    label: string,
    errors: number,
    flags: string[],
    draw: (random: Random) => Circuit[] | Promise<Circuit[]>,
  ): Promise<void> => {
    if (!context.wanted(`stretches, ${errors} errors, ${label}`)) return;
    const [random, runs] = [seeded(), [] as Run[]];
    while (runs.length < RUNS)
      runs.push(
        await repair(context, await draw(random), 'real', ['--max-errors', String(errors), ...flags]),
      );
    const edits = runs.map(({ json }) => json.fixes[0]?.edits.length ?? 0);
    row(`${errors} errors, ${label}`, flags.join(' '), ...summary(runs), edits.join(', '));
  };
  for (const [errors, isRewritten] of [
    [10, false],
    [5, true],
  ] as const) {
    await measure(
      `64 lines, 10,000 gates${isRewritten ? ', rewritten golden' : ''}`,
      errors,
      ['--first'],
      (random) => {
        const original = randomToffoliCircuit(random, 64, 10_000);
        return [withErrors(original, errors, random), isRewritten ? rewritten(original, random) : original];
      },
    );
  }
  const adder = ncvAdder(48);
  await measure('48-bit NCV adder', 4, ['--kinds', 'v'], (random) => [
    withTurnedRoots(adder, 4, random),
    adder,
  ]);
  for (const name of context.shared ? ['add64_184', 'apex5_290'] : []) {
    await measure(name, 3, [], async (random) => {
      const golden = await readCircuit(join(context.shared!, 'corpus/real', `${name}.real`));
      return [withErrors(golden, 3, random), golden];
    });
  }
}

export async function missingGates(context: BenchContext): Promise<void> {
  if (!context.shared) return;
  console.log(
    '\nOne T, H or CNOT missing from a circuit, against what Nam et al. made of it, with `--kinds all`. The target is 20 s.',
  );
  const row = table('Circuit', 'Gates', 'Slowest', 'Fastest', 'Complete lists', 'Fixes');
  const folder = join(context.shared, 'published/optimised/nam');
  for (const name of readdirSync(folder).flatMap((file) => /^(.*)\.heavy\.qasm$/.exec(file)?.[1] ?? [])) {
    if (name === UNUSABLE || !context.wanted(`missing gate, ${name}`)) continue;
    const [original, heavy] = await Promise.all(
      ['', '.heavy'].map((form) => readCircuit(join(folder, `${name}${form}.qasm`))),
    );
    const { gates } = original;
    // The largest, gf2^10_mult, has a few more.
    if (gates.length > 1.01 * MOST_GATES) continue;
    const [random, runs] = [seeded(), [] as Run[]];
    for (const isOfKind of Object.values(MISSING)) {
      const [index] = random.shuffle(range(gates.length).filter((each) => isOfKind(gates[each])));
      if (index === undefined) continue;
      runs.push(
        await repair(context, [{ ...original, gates: gates.toSpliced(index, 1) }, heavy], 'qasm', [
          '--kinds',
          'all',
        ]),
      );
    }
    if (runs.length === 0) continue;
    const complete = runs.filter(({ json }) => json.complete).length;
    row(
      name,
      gates.length,
      ...summary(runs),
      `${complete} of ${runs.length}`,
      runs.map(({ json }) => json.count).join(', '),
    );
  }
}
