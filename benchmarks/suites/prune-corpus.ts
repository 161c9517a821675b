// Prunes every RevLib circuit with the built command, and checks each file that it writes.
import { execFile } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { basename, join } from 'node:path';
import { check } from '../../src/check/check.js';
import type { CircuitSize } from '../../src/circuit/circuit.js';
import { garbageConflict } from '../../src/circuit/garbage-labels.js';
import { readCircuit } from '../../src/node/files.js';
import { prune, type PruneResult } from '../../src/prune/index.js';
import { CLI, inSeconds, table, timed, type Suite } from '../support/harness.js';

const SECONDS_EACH = Number(process.env.PRUNE_SECONDS ?? 20);
/** For the separate check of a written file. */
const CHECK_SECONDS = 3;

type Report = Omit<PruneResult, 'circuit'>;

interface Run {
  readonly file: string;
  readonly output: string;
  readonly status: number | null;
  readonly seconds: number;
  readonly report: Report;
}

interface Pruned extends Run {
  readonly verdict: string;
  readonly windowAlone: CircuitSize;
}

async function runCommand(file: string, output: string): Promise<Run> {
  const args = [CLI, 'prune', file, '-o', output, '--timeout', String(SECONDS_EACH), '--json'];
  const limits = { maxBuffer: 1 << 30, timeout: 3000 * SECONDS_EACH };
  const { seconds, value } = await timed(
    () =>
      new Promise<Pick<Run, 'status' | 'report'>>((resolve) => {
        const child = execFile(process.execPath, args, limits, (_, stdout) => {
          const { exitCode: status } = child;
          resolve({
            status,
            report: status === 0 || status === 3 ? { ...JSON.parse(stdout), edits: [] } : {},
          });
        });
      }),
  );
  return { file, output, seconds, ...value };
}

/** Large files first, so that no core is left with one of them at the end. */
async function runAll(files: string[], scratch: string): Promise<Run[]> {
  const queue = files.toSorted((a, b) => statSync(a).size - statSync(b).size);
  const runs: Run[] = [];
  const work = async (): Promise<void> => {
    for (let file = queue.pop(); file; file = queue.pop())
      runs.push(await runCommand(file, join(scratch, basename(file))));
  };
  await Promise.all(Array.from({ length: availableParallelism() }, work));
  return runs.sort((a, b) => b.seconds - a.seconds);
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
    ['all', (run) => run.report.after],
    ['window alone', (run) => run.windowAlone],
  ];
  for (const [label, after] of results) {
    const saved = (['gates', 'controls', 'cost'] as const).map((field) => {
      const [was, is] = [sum((run) => run.report.before[field]), sum((run) => after(run)[field])];
      return `${was - is} of ${was} (${percent(1 - is / was)})`;
    });
    const improved = sum((run) =>
      Number(after(run).cost < run.report.before.cost || after(run).gates < run.report.before.gates),
    );
    row(
      label,
      `${improved} of ${runs.length}`,
      ...saved,
      percent(sum((run) => 1 - after(run).cost / run.report.before.cost) / runs.length),
    );
  }
}

function printSlowest(runs: readonly Pruned[]): void {
  console.log('\nThe slowest circuits, and all that fell short of the fixed point or of a second proof.');
  const row = table('Circuit', 'Gates', 'Cost', 'Seconds', 'Fixed point', 'Separate check');
  runs.forEach(({ file, report: { before, after, stopped }, seconds, verdict }, rank) => {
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
  const { seconds, value: runs } = await timed(() => runAll(files, scratch));
  const pruned: Pruned[] = [];
  const failed: string[] = [];
  for (const run of runs) {
    const input = await readCircuit(run.file);
    const written = existsSync(run.output);
    const doubtful = garbageConflict(input.lines) !== undefined;
    if (doubtful ? run.status !== 2 || written : !run.report.after || !written)
      failed.push(basename(run.file));
    else if (!doubtful) {
      const { verdict } = await check(input, await readCircuit(run.output), {
        timeout: CHECK_SECONDS,
        hints: false,
      });
      pruned.push({ ...run, verdict, windowAlone: (await prune(input, { passes: ['window'] })).after });
    }
  }
  const count = (verdict: string): number => pruned.filter((run) => run.verdict === verdict).length;
  console.log(
    `${files.length} RevLib circuits, ${SECONDS_EACH} s each at most, took ${inSeconds(seconds)} s on`,
    `${availableParallelism()} cores. The totals leave out those refused for their garbage mask.`,
  );
  const row = table(
    'Pruned',
    'To the fixed point',
    'Refused',
    'Crashed (target 0)',
    'Wrong (target 0)',
    'Confirmed by a separate check',
  );
  const complete = pruned.filter(({ report }) => report.complete).length;
  const refused = files.length - pruned.length - failed.length;
  row(
    pruned.length,
    complete,
    refused,
    [failed.length, ...failed].join(' '),
    count('not-equivalent'),
    count('equivalent'),
  );
  if (failed.length > 0 || count('not-equivalent') > 0) process.exitCode = 1;
  printSavings(pruned);
  printSlowest(pruned);
};

export default suite;
