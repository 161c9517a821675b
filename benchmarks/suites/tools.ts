// `revdd check` on what compilers and optimisers write, as a whole process, and beside another build if one is given.
import { join } from 'node:path';
import { CLI, inSeconds, table, timeProcess, type Suite } from '../support/harness.js';
import { listedPairs, type Pair } from '../support/pairs.js';

const LIMIT_SECONDS = 10;
const LIMITS = ['--timeout', `${LIMIT_SECONDS}`, '--max-memory', '2G'];
/** Added to each time, so that the mean does not hang on the pairs that nobody waits for. */
const SHIFT_SECONDS = 0.1;
/** Each table, and the share of it that has to be decided. The last is left out of the mean: it was once refused whole. */
const TABLES = { compiled: 148 / 151, extracted: 38 / 41, optimised: 1, devices: 39 / 40 };

interface Timing {
  readonly isDecided: boolean;
  /** The limit, for a miss. */
  readonly seconds: number;
}

function timing(
  cli: string,
  pair: Pair,
  flags: readonly string[] = [],
): Timing & { json: Record<string, unknown> } {
  const args = [cli, 'check', pair.a, pair.b, ...(pair.flags ?? []), ...flags, ...LIMITS, '--json'];
  const { seconds, stdout, status } = timeProcess(process.execPath, args, { limit: 2 * LIMIT_SECONDS });
  const isDecided = status === 0 || status === 1;
  const json = isDecided ? JSON.parse(stdout) : {};
  if (isDecided && json.verdict !== pair.verdict)
    throw new Error(`${pair.label}: ${cli} says ${json.verdict}`);
  return { isDecided, seconds: isDecided ? Math.min(seconds, LIMIT_SECONDS) : LIMIT_SECONDS, json };
}

const shiftedMean = (runs: readonly Timing[]): number =>
  Math.exp(runs.reduce((sum, { seconds }) => sum + Math.log(seconds + SHIFT_SECONDS), 0) / runs.length);

/** @param builds The runs of this build, and those of the baseline if there is one. */
function summary(builds: readonly Timing[][]): string[] {
  const cells = builds.flatMap((runs) => [
    `${runs.filter(({ isDecided }) => isDecided).length} of ${runs.length}`,
    inSeconds(runs.map(({ seconds }) => seconds).sort((x, y) => x - y)[runs.length >> 1]),
    inSeconds(shiftedMean(runs)),
  ]);
  return builds.length > 1 ? [...cells, (shiftedMean(builds[0]) / shiftedMean(builds[1])).toFixed(2)] : cells;
}

const suite: Suite = ({ shared, baseline, wanted }) => {
  const builds = [CLI, ...(baseline ? [join(baseline, 'dist/cli.cjs')] : [])];
  const pairsOf = (name: string): Pair[] =>
    listedPairs(shared, name).filter(({ label }) => wanted(`${name} ${label}`));
  const compared = baseline ? ['Baseline decides', 'Its median', 'Its mean', 'Ratio of means'] : [];
  const row = table(
    'Pairs',
    'Decided',
    'Median seconds',
    `Geometric mean, with ${SHIFT_SECONDS} s added`,
    ...compared,
    'Target',
  );
  const together = builds.map((): Timing[] => []);
  const missed: string[] = [];
  for (const [name, share] of Object.entries(TABLES)) {
    const pairs = pairsOf(name);
    if (pairs.length === 0) continue;
    // The builds alternate, so that a change in the machine's load touches both.
    const byPair = pairs.map((pair) => builds.map((cli) => timing(cli, pair)));
    const runs = builds.map((_, build) => byPair.map((each) => each[build]));
    missed.push(...pairs.filter((_, k) => !runs[0][k].isDecided).map(({ label }) => label));
    if (name !== 'devices') runs.forEach((each, build) => together[build].push(...each));
    row(name, ...summary(runs), `${Math.round(share * pairs.length)} decided`);
  }
  if (together[0].length > 0) row('all but devices', ...summary(together), 'ratio 0.5, goal 0.4');
  if (missed.length > 0) console.log(`\nNot decided: ${missed.join(', ')}.`);

  const approximate = pairsOf('compiled').filter(({ label }) => label.startsWith('approximate'));
  if (approximate.length === 0) return;
  const boundRow = table('With `--tolerance 0.05`', 'Distance bound', 'Seconds');
  for (const pair of approximate) {
    const { json, seconds } = timing(CLI, { ...pair, verdict: 'equivalent' }, ['--tolerance', '0.05']);
    boundRow(pair.label, (json.distanceBound as number | undefined) ?? 'none', inSeconds(seconds));
  }
};
export default suite;
