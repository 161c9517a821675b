import { statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Circuit } from '../../src/circuit/circuit.js';
import { Random } from '../../src/base/random.js';
import { formatReal } from '../../src/formats/real-writer.js';
import { inSeconds, table, timeRevdd, type BenchContext, type Suite } from '../support/harness.js';
import { randomToffoliCircuit } from '../../test/support/random-circuits.js';

const MODELS = ['smcf', 'smgf'];
const HIDDEN = '--hide-garbage';

/** The true minima with garbage observed and hidden, then Zhang et al.'s seconds; all SMCF/SMGF. */
const MINIMA = [
  ['4_49_16', '5/3', '5/3', '0.77/0.28'],
  ['ham15_108', '9/8', '9/8', '1.17/0.98'],
  ['ham15_109', '7/4', '7/4', '0.35/0.52'],
  ['ham15_107', '13/7', '13/7', '761/0.59'],
  ['4gt4-v0_78', '5/3', '5/4', '0.91/0.39'],
  ['4gt12-v0_86', '4/2', '6/3', '0.88/0.46'],
  ['rd53_131', '10/5', '10/5', '1.85/0.44'],
  ['rd84_142', '8/4', '9/4', '0.95/0.55'],
  ['mini_alu_305', '4/2', '7/3', '0.74/0.63'],
  ['sym6_316', '7/3', '13/5', '0.42/0.42'],
  ['hwb5_300', '6/3', '12/6', '0.46/1.10'],
  ['hwb6_301', '7/4', '21/12', '0.71/0.48'],
  ['ex5p_296', '37/10', 'not known', 'timeout/22.9'],
];

/** A weighted greedy cover's sizes, then those of Wille et al. */
const SMALL_SETS = [
  ['hwb8_113', '42/23', '59/35'],
  ['hwb9_119', '69/34', '102/53'],
  ['plus127mod8192_162', '97/30', '272/112'],
  ['urf3_155', '16/15', '25/31'],
];

const WIDE = ['apex2_289', 'spla_315', 'lu_326'];
const TABLES = [
  'add64_184',
  'lu_326',
  'apex2_289',
  'spla_315',
  'ham15_107',
  'plus127mod8192_162',
  'hwb9_119',
];
const BASELINES = [
  'auto',
  'greedy',
  'hardest-first',
  'fill-0',
  'fill-1',
  'fill-random',
  'decomposition',
  'genetic',
];

type Run = ReturnType<typeof timeRevdd>;
type Case = readonly [label: string, path: string];

function atpg(path: string, model: string, ...flags: string[]): Run {
  const run = timeRevdd(['atpg', path, '--model', model, ...flags]);
  const { faults, detected, untestable, aborted, tests, lowerBound } = run.json;
  if (
    run.status === 0 &&
    (aborted !== '0' || BigInt(detected) + BigInt(untestable) !== BigInt(faults) || tests.length < lowerBound)
  )
    throw new Error(`${path}: the ${model} result contradicts itself`);
  if (run.status !== 0 && run.status !== 3) throw new Error(`${path}: atpg ended with status ${run.status}`);
  return run;
}

const both = (path: string, ...flags: string[]): Run[] => MODELS.map((model) => atpg(path, model, ...flags));
const each = (runs: Run[], cell: (json: Run['json']) => unknown): string =>
  runs.map(({ json }) => cell(json)).join('/');
const sizes = (runs: Run[]): string => each(runs, (json) => json.tests?.length ?? 'failed');
const times = (runs: Run[]): string => runs.map(({ seconds }) => inSeconds(seconds)).join('/');
const brief = (count: string): string => (count.length > 9 ? Number(count).toExponential(1) : count);

function minima(pathOf: (name: string) => string, wanted: BenchContext['wanted']): void {
  console.log('\n`atpg --minimal`, SMCF/SMGF. Target: each minimum reached and proved within 60 s.');
  const row = table(
    'Circuit',
    'Minimum',
    'Proved',
    'Seconds',
    'Minimum, garbage hidden',
    'Proved',
    'Seconds',
    'Zhang et al., seconds',
  );
  for (const [name, observed, hidden, published] of MINIMA.filter(([name]) => wanted(`minimal ${name}`))) {
    const cells = [[], [HIDDEN]].map((flags, mode) => {
      const runs = both(pathOf(name), '--minimal', '--timeout', '60', ...flags);
      const known = [observed, hidden][mode].split('/').map(Number);
      if (
        runs.some(
          ({ json }, i) =>
            (json.tests?.length < known[i] && json.aborted === '0') || json.lowerBound > known[i],
        )
      )
        throw new Error(`${name}: ${sizes(runs)} contradicts the known minima`);
      return [each(runs, (json) => (json.minimal ? json.tests.length : 'no')), times(runs)];
    });
    row(name, observed, ...cells[0], hidden, ...cells[1], published);
  }
}

function smallSets(cases: Case[], wanted: BenchContext['wanted']): void {
  console.log('\nPlain `atpg`, SMCF/SMGF. Target: at most 5 s, and no larger than a weighted greedy cover.');
  const row = table('Circuit', 'Greedy cover', 'Tests', 'Lower bound', 'Seconds', 'Wille et al.');
  for (const [name, path] of cases.filter(([name]) => wanted(`plain ${name}`))) {
    const [, greedy = sizes(both(path, '--strategy', 'greedy')), published = ''] =
      SMALL_SETS.find(([known]) => known === name) ?? [];
    const runs = both(path);
    row(
      name,
      greedy,
      sizes(runs),
      each(runs, (json) => json.lowerBound),
      times(runs),
      published,
    );
  }
}

function wide(cases: Case[], wanted: BenchContext['wanted']): void {
  console.log('\nWide circuits, SMCF/SMGF. Target: no aborted fault, within 30 s.');
  const row = table(
    'Circuit',
    'Garbage',
    'Engine',
    'Faults',
    'Untestable',
    'Aborted',
    'Tests',
    'Lower bound',
    'Seconds',
  );
  for (const [name, path] of cases.filter(([name]) => wanted(`wide ${name}`))) {
    for (const flags of [[], [HIDDEN]]) {
      const runs = both(path, '--timeout', '30', ...flags);
      const counts = ['engine', 'faults', 'untestable', 'aborted'].map((field) =>
        each(runs, (json) => json[field]),
      );
      row(
        name,
        flags.length > 0 ? 'hidden' : 'observed',
        ...counts,
        sizes(runs),
        each(runs, (json) => json.lowerBound),
        times(runs),
      );
    }
  }
}

function tables(cases: Case[], { scratch, wanted }: BenchContext): void {
  console.log('\nSMCF fault tables. Target: `add64_184` in under 2 s.');
  const row = table(
    'Circuit',
    'Faults',
    'Distinct',
    'Undominated',
    'Inputs',
    'Merged',
    'Stored as',
    'Bytes',
    'File bytes',
    'Plain bytes',
    'Seconds',
  );
  const file = join(scratch, 'table.rft');
  for (const [name, path] of cases.filter(([name]) => wanted(`table ${name}`))) {
    const { json, seconds } = timeRevdd(['fault-table', path, '--model', 'smcf', '-o', file]);
    const stored = json.storage === 'bdd' ? `${json.nodes} nodes` : 'bit rows';
    const columns = [`2^${Math.log2(Number(json.inputs))}`, json.steps.at(-1).columns ?? 'too many'];
    const bytes = [json.bytes, statSync(file).size, brief(json.plainBytes)];
    row(name, json.faults, json.classes, json.undominated, ...columns, stored, ...bytes, inSeconds(seconds));
  }
}

function baselines(cases: Case[], wanted: BenchContext['wanted']): void {
  console.log('\nTests by `--strategy` for `smgf,smcf`. In brackets, those added for faults that it missed.');
  const row = table('Circuit', ...BASELINES);
  for (const [name, path] of cases.filter(([name]) => wanted(`strategies ${name}`))) {
    const runs = BASELINES.map((strategy) => atpg(path, 'smgf,smcf', '--strategy', strategy).json);
    row(name, ...runs.map(({ tests, added }) => `${tests.length}${added > 0 ? ` (${added})` : ''}`));
  }
}

function generated(scratch: string, width: number, gates: number): Case {
  const circuit = randomToffoliCircuit(new Random(width), width, gates);
  const lines: Circuit['lines'] = circuit.lines.map((line, i) => ({ ...line, garbage: i % 2 === 1 }));
  const path = join(scratch, `random-${width}.real`);
  writeFileSync(path, formatReal({ ...circuit, lines }));
  return [`random, ${width} lines, ${gates} gates`, path];
}

const suite: Suite = (context) => {
  const { shared, scratch, wanted } = context;
  const pathOf = (name: string): string => join(shared ?? '', 'corpus/real', `${name}.real`);
  const corpus = (names: string[]): Case[] => (shared ? names.map((name) => [name, pathOf(name)]) : []);
  const narrow = generated(scratch, 12, 500);
  if (shared) minima(pathOf, wanted);
  smallSets([...corpus(SMALL_SETS.map(([name]) => name)), narrow], wanted);
  wide([...corpus(WIDE), generated(scratch, 64, 300)], wanted);
  tables([...corpus(TABLES), narrow], context);
  baselines([...corpus(['hwb7_61', 'rd84_142']), narrow], wanted);
};

export default suite;
