import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bareCircuit, type Circuit } from '../../src/circuit/circuit.js';
import { control, toffoli } from '../../src/circuit/gate.js';
import { Random } from '../../src/base/random.js';
import { formatReal } from '../../src/formats/real-writer.js';
import type { PruneEdit } from '../../src/prune/index.js';
import { inSeconds, table, timeRevdd, type BenchContext, type Suite } from '../support/harness.js';
import { plantedIdentities } from '../../test/support/planted.js';

const PLANTED = [
  { lines: 20, gates: 2000, vShare: 0, seeds: [1, 2, 3], target: '1' },
  { lines: 64, gates: 10000, vShare: 0, seeds: [1, 2, 3], target: '20' },
  { lines: 8, gates: 1000, vShare: 0.25, seeds: [1], target: '' },
  { lines: 40, gates: 1000, vShare: 0.25, seeds: [1], target: '' },
];

/** The controls that Zhong's thesis removes, and its seconds where it gives them. */
const PUBLISHED = [
  { name: 'ham15_107', controls: 14, seconds: '38.8' },
  { name: 'hwb6_56', controls: 14, seconds: '0.8' },
  { name: 'hwb7_59', controls: 26, seconds: '14.2' },
  { name: 'hwb8_113', controls: 40, seconds: '215' },
  { name: 'hwb9_119', controls: 124, seconds: '' },
];

/** Times the pruning of a file, and has `check` confirm what it wrote. */
function timePrune(file: string, scratch: string, repeats = 1) {
  const output = join(scratch, 'out.real');
  const run = timeRevdd(['prune', file, '-o', output, '--timeout', '30'], { repeats });
  const { verdict } = timeRevdd(['check', file, output, '--timeout', '10']).json;
  if (verdict === 'unknown') console.error(`The separate check of ${file} did not end.`);
  else if (verdict !== 'equivalent') throw new Error(`pruning ${file} went wrong`);
  return run;
}

function plantedTable({ scratch, wanted }: BenchContext): void {
  console.log(
    'Random circuits with planted identities: up to 20 gates, then their rewritten inverse. "Host" is what',
    'is left when the same circuit is pruned without them. Times are of the whole command.',
  );
  const row = table(
    'Circuit',
    'Seed',
    'Planted gates',
    'Of them left',
    'Gates left',
    'Host',
    'Seconds',
    'Target',
  );
  const run = (circuit: Circuit, repeats: number) => {
    writeFileSync(join(scratch, 'in.real'), formatReal(circuit));
    return timePrune(join(scratch, 'in.real'), scratch, repeats);
  };
  for (const { lines, gates, vShare, seeds, target } of PLANTED) {
    const label = `${lines} lines, ${gates} gates${vShare > 0 ? ', entangling V' : ''}`;
    for (const seed of wanted(label) ? seeds : []) {
      const { circuit, host, planted } = plantedIdentities(new Random(seed), lines, gates, vShare);
      const { json, seconds } = run(circuit, target === '1' ? 3 : 1);
      const gone = (json.edits as PruneEdit[]).filter(
        ({ op, index }) => op === 'remove' && planted.has(index),
      );
      const time = inSeconds(seconds) + (json.complete ? '' : ` (${json.stopped})`);
      row(
        label,
        seed,
        planted.size,
        planted.size - gone.length,
        json.after.gates,
        run(host, 1).json.after.gates,
        time,
        target,
      );
    }
  }
}

function controlsTable({ shared, scratch, wanted }: BenchContext): void {
  if (!shared) return;
  console.log('\nControls removed from RevLib circuits, beside the figures of Zhong (2008).');
  const row = table(
    'Circuit',
    'Controls',
    'Removed',
    'Target',
    'Gates',
    'Cost',
    'Seconds',
    'Target',
    'Zhong',
  );
  for (const { name, controls, seconds: published } of PUBLISHED.filter(({ name }) => wanted(name))) {
    const file = join(shared, 'corpus/real', `${name}.real`);
    const { json, seconds } = timePrune(file, scratch);
    const { before, after } = json;
    const [gates, cost] = ['gates', 'cost'].map((field) => `${before[field]} → ${after[field]}`);
    row(
      name,
      before.controls,
      before.controls - after.controls,
      controls,
      gates,
      cost,
      inSeconds(seconds),
      5,
      published,
    );
  }
}

/** The T gates of a file, once any Toffoli gates are mapped. */
function mapToCliffordT(file: string, output: string) {
  return timeRevdd(['convert', file, '--clifford-t', '-o', output]);
}

function tCountTable({ shared, scratch, wanted }: BenchContext): void {
  if (!shared) return;
  const folder = join(shared, 'published/optimised/nam');
  const names = readdirSync(folder).flatMap((file) => /^(.*)\.heavy\.qasm$/.exec(file)?.[1] ?? []);
  console.log(
    '\nT gates after `convert --clifford-t` and `prune --gates same`, beside the heavy optimiser of Nam et al.',
  );
  const row = table('Circuit', 'T gates', 'Left', 'Nam et al.', 'Seconds', 'Target');
  const [mapped, output] = ['mapped.qasm', 'out.qasm'].map((name) => join(scratch, name));
  const totals = [0, 0, 0];
  for (const name of names.filter((each) => wanted(`T-count ${each}`))) {
    const published = mapToCliffordT(join(folder, `${name}.heavy.qasm`), mapped).json.tCount;
    const mapping = mapToCliffordT(join(folder, `${name}.qasm`), mapped);
    const { json, seconds } = timeRevdd([
      'prune',
      mapped,
      '--gates',
      'same',
      '-o',
      output,
      '--timeout',
      '60',
    ]);
    const check = timeRevdd(['check', join(folder, `${name}.qasm`), output, '--timeout', '60']).json;
    if (check.verdict !== 'equivalent' || !check.exact) throw new Error(`pruning ${name} is not confirmed`);
    const counts: number[] = [json.tCount.before, json.tCount.after, published];
    counts.forEach((count, k) => (totals[k] += count));
    row(
      name,
      ...counts,
      inSeconds(mapping.seconds + seconds) + (json.complete ? '' : ` (${json.stopped})`),
      10,
    );
  }
  if (totals[0] > 0) row('In all', ...totals, '', '');
}

function fanOutTable({ scratch, wanted }: BenchContext): void {
  console.log(
    '\nOne line copied to all others by CNOT gates. The time should grow no faster than the lines.',
  );
  const row = table('Circuit', 'Seconds', 'With the source as garbage');
  for (const lines of [2000, 20000, 100000]) {
    const label = `CNOT fan-out, ${lines} lines`;
    if (!wanted(label)) continue;
    const gates = Array.from({ length: lines - 1 }, (_, line) => toffoli([control(0)], line + 1));
    const circuit = bareCircuit(lines, gates);
    writeFileSync(join(scratch, 'in.real'), formatReal(circuit));
    const time = (...flags: string[]): string =>
      inSeconds(timeRevdd(['prune', join(scratch, 'in.real'), ...flags]).seconds);
    row(label, time(), time('--garbage', circuit.lines[0].name));
  }
}

const suite: Suite = (context) => {
  plantedTable(context);
  controlsTable(context);
  tCountTable(context);
  fanOutTable(context);
};

export default suite;
