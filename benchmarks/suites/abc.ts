// `revdd check` beside Berkeley ABC's `cec`, as whole processes.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { matchDesigns } from '../../src/problem/matching.js';
import { encodeSide } from '../../src/check/engines/miter.js';
import { isSide, type Side } from '../../src/problem/problem.js';
import { logicOf } from '../../src/circuit/steps.js';
import { formatAiger } from '../../src/formats/aiger-writer.js';
import { Xag } from '../../src/encode/xag.js';
import { readCircuit } from '../../src/node/files.js';
import {
  emptyNodeSeconds,
  inSeconds,
  isInstalled,
  table,
  timeProcess,
  type Suite,
} from '../support/harness.js';
import { listedPairs, timeCheck, type Pair } from '../support/pairs.js';

const LEAST_GATES = 500;
const TIMEOUT = 20;
/** Added to each time, so that the ratio of two instant answers says little. */
const PADDING = 0.1;

/** ABC gets each circuit already matched, free of V gates and hashed by revdd's graph, all outside its time. */
function writeAiger(side: Side, inputCount: number, path: string): string {
  const xag = new Xag(inputCount);
  const { values } = encodeSide(xag, side);
  writeFileSync(path, formatAiger(xag.toNetlist(side.outputs.map((line) => values[line])), 'aig'));
  return path;
}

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

/** Seconds, or undefined if ABC does not decide in time. */
function timeAbc(files: string[], pair: Pair): number | undefined {
  const run = (repeats: number): ReturnType<typeof timeProcess> =>
    timeProcess('berkeley-abc', ['-c', `cec -n -T ${TIMEOUT} ${files.join(' ')}`], {
      limit: TIMEOUT,
      repeats,
    });
  const first = run(1);
  const verdict = /Networks are (equivalent|NOT EQUIVALENT)/.exec(first.stdout)?.[1];
  if (!verdict) return undefined;
  if (verdict.toLowerCase().replace(' ', '-') !== pair.verdict)
    throw new Error(`${pair.label}: ABC says ${verdict}`);
  return first.seconds < 1 ? Math.min(first.seconds, run(2).seconds) : first.seconds;
}

const suite: Suite = async ({ shared, scratch, wanted }) => {
  if (!shared || !isInstalled('berkeley-abc'))
    return console.log('Skipped: needs the shared folder and `berkeley-abc`.');
  const startUp = emptyNodeSeconds();
  const row = table('Pair', 'revdd, s', 'ABC, s', 'Ratio');
  const ratios: number[] = [];
  const [lost, overLimit]: string[][] = [[], []];
  for (const pair of ['published', 'wide'].flatMap((name) => listedPairs(shared, name))) {
    const files = wanted(pair.label) && (await prepare(pair, scratch));
    if (!files) continue;
    const run = timeCheck(pair, { repeats: 3, timeout: TIMEOUT });
    const times = [run.json.verdict === 'unknown' ? undefined : run.seconds, timeAbc(files, pair)];
    const [ours, theirs] = times.map((seconds) => seconds ?? TIMEOUT);
    ratios.push((ours + PADDING) / (theirs + PADDING));
    if (ours > theirs) lost.push(pair.label);
    if (ours > 1.5 * theirs + startUp + PADDING) overLimit.push(pair.label);
    row(
      pair.label,
      ...times.map((seconds) => (seconds === undefined ? 'undecided' : inSeconds(seconds))),
      ratios.at(-1)!.toFixed(3),
    );
  }
  const mean = Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
  console.log(`\nGeometric mean of ${ratios.length} ratios: ${mean.toFixed(3)} (target 0.15, goal 0.07).`);
  console.log(`ABC is faster on: ${lost.join('; ') || 'none'}.`);
  console.log(
    `Above 1.5 times ABC's time plus start-up and ${PADDING} s: ${overLimit.join('; ') || 'none'}.`,
  );
};
export default suite;
