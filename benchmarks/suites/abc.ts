// `revdd check` beside Berkeley ABC's `cec`, as whole processes.
import { join } from 'node:path';
import { matchDesigns } from '../../src/problem/matching.js';
import { isSide } from '../../src/problem/problem.js';
import { logicOf } from '../../src/circuit/steps.js';
import { readCircuit } from '../../src/node/files.js';
import { emptyNodeSeconds, inSeconds, isInstalled, table, type Suite } from '../support/harness.js';
import { listedPairs, timeCheck, type Pair } from '../support/pairs.js';
import { geometricMean, PADDING, ratioOf, timeAbc, TIMEOUT, writeAiger } from '../support/abc.js';

const LEAST_GATES = 500;

/** The two AIGER files, if the pair is Boolean or V-mapped and large enough. */
async function prepare(pair: Pair, scratch: string): Promise<string[] | undefined> {
  if (/qcec|quantum/.test(pair.b)) return undefined;
  const [first, second] = [await readCircuit(pair.a), await readCircuit(pair.b)];
  const { a, b, inputCount } = matchDesigns(first, second).problem;
  if (
    Math.max(first.gates.length, second.gates.length) < LEAST_GATES ||
    !isSide(b) ||
    logicOf(b.steps) === 'quantum'
  )
    return undefined;
  return [a, b].map((side, i) => writeAiger(side, inputCount, join(scratch, `side${i}.aig`)));
}

const suite: Suite = async ({ shared, scratch, baseline, wanted }) => {
  if (!shared || !isInstalled('berkeley-abc'))
    return console.log('Skipped: needs the shared folder and `berkeley-abc`.');
  const startUp = emptyNodeSeconds();
  const row = table('Pair', 'revdd, s', 'ABC, s', 'Ratio');
  const [ratios, baselineRatios]: number[][] = [[], []];
  const [lost, overLimit]: string[][] = [[], []];
  for (const pair of ['published', 'wide'].flatMap((name) => listedPairs(shared, name))) {
    const files = wanted(pair.label) && (await prepare(pair, scratch));
    if (!files) continue;
    const run = timeCheck(pair, { repeats: 3, timeout: TIMEOUT });
    const cli = baseline && join(baseline, 'dist/cli.cjs');
    const before = cli && timeCheck(pair, { repeats: 3, timeout: TIMEOUT, cli });
    const times = [
      run.json.verdict === 'unknown' ? undefined : run.seconds,
      timeAbc(`cec -n -T ${TIMEOUT} ${files.join(' ')}`, pair.verdict),
    ];
    const [ours, theirs] = times.map((seconds) => seconds ?? TIMEOUT);
    ratios.push(ratioOf(ours, theirs));
    if (before) baselineRatios.push(ratioOf(before.seconds, theirs));
    if (ours > theirs) lost.push(pair.label);
    if (ours > 1.5 * theirs + startUp + PADDING) overLimit.push(pair.label);
    row(
      pair.label,
      ...times.map((seconds) => (seconds === undefined ? 'undecided' : inSeconds(seconds))),
      ratios.at(-1)!.toFixed(3),
    );
  }
  const mean = geometricMean(ratios);
  console.log(`\nGeometric mean of ${ratios.length} ratios: ${mean.toFixed(3)} (target 0.08).`);
  if (baseline) console.log(`The baseline's: ${geometricMean(baselineRatios).toFixed(3)}.`);
  console.log(`ABC is faster on: ${lost.join('; ') || 'none'}.`);
  console.log(
    `Above 1.5 times ABC's time plus start-up and ${PADDING} s: ${overLimit.join('; ') || 'none'}.`,
  );
};
export default suite;
