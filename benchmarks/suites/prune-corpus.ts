// Prunes every RevLib circuit with the built command, and checks each file that it writes.
import { execFile } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { basename, join } from 'node:path';
import type { CheckResult } from '../../src/check/check.js';
import type { CircuitSize } from '../../src/circuit/circuit.js';
import type { PruneResult } from '../../src/prune/index.js';
import { CLI, inSeconds, table, timed, type Suite } from '../support/harness.js';

const SECONDS_EACH = Number(process.env.PRUNE_SECONDS ?? 20);
/** For the separate check of a written file. */
const CHECK_SECONDS = 10;

interface Pruned extends Pick<PruneResult, 'before' | 'after' | 'stopped'> {
  readonly file: string;
  readonly seconds: number;
  readonly verdict: CheckResult['verdict'];
  readonly windowAlone: CircuitSize;
}

type Outcome = Pruned | 'refused' | 'crashed';

/** The command's JSON; an object with `error` if it gave none. */
function revdd<Report>(args: string[], seconds: number): Promise<Report | { error: string }> {
  const limits = { maxBuffer: 1 << 30, timeout: 3000 * seconds + 10_000 };
  return new Promise((resolve) => {
    execFile(
      process.execPath,
      [CLI, ...args, '--timeout', String(seconds), '--json'],
      limits,
      (error, stdout) => resolve(stdout.endsWith('}\n') ? JSON.parse(stdout) : { error: String(error) }),
    );
  });
}

async function pruneAndCheck(file: string, output: string): Promise<Outcome> {
  const crashed = ({ error }: { error: string }): Outcome => {
    console.error(`${file}: ${error}`);
    return 'crashed';
  };
  const { seconds, value: all } = await timed(() =>
    revdd<PruneResult>(['prune', file, '-o', output], SECONDS_EACH),
  );
  if ('error' in all)
    return all.error.includes('garbage mask is in doubt') && !existsSync(output) ? 'refused' : crashed(all);
  const checked = await revdd<CheckResult>(
    ['check', file, output, '--threads', '1', '--no-hints'],
    CHECK_SECONDS,
  );
  if ('error' in checked) return crashed(checked);
  const window = await revdd<PruneResult>(['prune', file, '--passes', 'window'], SECONDS_EACH);
  if ('error' in window) return crashed(window);
  const { before, after, stopped } = all;
  return { file, before, after, stopped, seconds, verdict: checked.verdict, windowAlone: window.after };
}

/** Large files first, so that no core is left with one of them at the end. */
async function runAll(files: string[], scratch: string): Promise<Outcome[]> {
  const queue = files.toSorted((a, b) => statSync(a).size - statSync(b).size);
  const outcomes: Outcome[] = [];
  const work = async (): Promise<void> => {
    for (let file = queue.pop(); file; file = queue.pop())
      outcomes.push(await pruneAndCheck(file, join(scratch, basename(file))));
  };
  await Promise.all(Array.from({ length: availableParallelism() }, work));
  return outcomes;
}

function printSavings(runs: readonly Pruned[]): void {
  const row = table(
    'Passes',
    'Circuits improved',
    'Gates saved',
    'Controls saved',
    'Cost saved',
    'Mean share of cost saved',
  );
  const sum = (of: (run: Pruned) => number): number => runs.reduce((total, run) => total + of(run), 0);
  const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;
  const results: [string, (run: Pruned) => CircuitSize][] = [
    ['all', (run) => run.after],
    ['window alone', (run) => run.windowAlone],
  ];
  for (const [label, after] of results) {
    const saved = (['gates', 'controls', 'cost'] as const).map((field) => {
      const [was, is] = [sum((run) => run.before[field]), sum((run) => after(run)[field])];
      return `${was - is} of ${was} (${percent(1 - is / was)})`;
    });
    const improved = sum((run) =>
      Number(after(run).cost < run.before.cost || after(run).gates < run.before.gates),
    );
    row(
      label,
      `${improved} of ${runs.length}`,
      ...saved,
      percent(sum((run) => 1 - after(run).cost / run.before.cost) / runs.length),
    );
  }
}

function printSlowest(runs: readonly Pruned[]): void {
  console.log('\nThe slowest circuits, and all that fell short of the fixed point or of a second proof.');
  const row = table('Circuit', 'Gates', 'Cost', 'Seconds', 'Fixed point', 'Separate check');
  runs.forEach(({ file, before, after, stopped, seconds, verdict }, rank) => {
    if (rank >= 8 && !stopped && verdict === 'equivalent') return;
    const sizes = [`${before.gates} → ${after.gates}`, `${before.cost} → ${after.cost}`];
    row(basename(file, '.real'), ...sizes, inSeconds(seconds), stopped ? `no (${stopped})` : 'yes', verdict);
  });
}

const suite: Suite = async ({ shared, scratch, wanted }) => {
  if (!shared) return;
  const folder = join(shared, 'corpus/real');
  const files = readdirSync(folder)
    .filter(wanted)
    .map((name) => join(folder, name));
  const { seconds, value: outcomes } = await timed(() => runAll(files, scratch));
  const pruned = outcomes
    .filter((outcome) => typeof outcome === 'object')
    .sort((a, b) => b.seconds - a.seconds);
  const [refused, crashed] = ['refused', 'crashed'].map(
    (kind) => outcomes.filter((outcome) => outcome === kind).length,
  );
  const count = (holds: (run: Pruned) => boolean): number => pruned.filter(holds).length;
  const wrong = count(({ verdict }) => verdict === 'not-equivalent');
  console.log(
    `${files.length} RevLib circuits, ${SECONDS_EACH} s each at most, took ${inSeconds(seconds)} s on`,
    `${availableParallelism()} cores. The totals leave out those refused for their garbage mask.`,
  );
  table(
    'Pruned',
    'To the fixed point',
    'Out of time',
    'Refused',
    'Crashed (target 0)',
    'Wrong (target 0)',
    'Confirmed by a separate check',
  )(
    pruned.length,
    count(({ stopped }) => stopped === null),
    count(({ stopped }) => stopped === 'time'),
    refused,
    crashed,
    wrong,
    count(({ verdict }) => verdict === 'equivalent'),
  );
  if (crashed + wrong > 0) process.exitCode = 1;
  printSavings(pruned);
  printSlowest(pruned);
};

export default suite;
