// The EPFL netlists against reversible circuits made from their optimised forms, beside the better of ABC's checkers.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Random } from '../../src/base/random.js';
import type { Circuit } from '../../src/circuit/circuit.js';
import { formatReal } from '../../src/formats/real-writer.js';
import { readNetlist } from '../../src/node/files.js';
import { matchDesigns } from '../../src/problem/matching.js';
import { geometricMean, ratioOf, timeAbc, TIMEOUT, writeAiger } from '../support/abc.js';
import { inSeconds, isInstalled, table, timeProcess, timeRevdd, type Suite } from '../support/harness.js';
import { fromLuts } from '../support/lut-circuits.js';
import { timeCheck } from '../support/pairs.js';

const SCRIPTS = {
  'dc2, 4': 'dc2; if -K 4 -a',
  'rewrite, 6': 'balance; rewrite; refactor; balance; rewrite -z; if -K 6',
  'dch, 3': 'dch; if -K 3 -a; mfs',
};
const LIMITS = ['--max-memory', '2G'];
const shown = (seconds?: number): string => (seconds === undefined ? 'undecided' : inSeconds(seconds));

/** The time to refute the circuit without a gate of its computing half. One that logic masks is no fault, so up to three are tried. */
function timeMutant(circuit: Circuit, netlist: string, path: string): number | undefined {
  const random = new Random(circuit.gates.length);
  for (let tries = 0; tries < 3; tries++) {
    const gates = circuit.gates.toSpliced(random.below(circuit.gates.length >> 1), 1);
    writeFileSync(path, formatReal({ ...circuit, gates }));
    const { json, seconds } = timeRevdd(['check', path, netlist, '--timeout', `${TIMEOUT}`, ...LIMITS]);
    if (json.verdict !== 'equivalent') return json.verdict === 'unknown' ? undefined : seconds;
  }
  return undefined;
}

const suite: Suite = async ({ shared, scratch, wanted }) => {
  if (!shared || !isInstalled('berkeley-abc'))
    return console.log('Skipped: needs the shared folder and `berkeley-abc`.');
  const folder = join(shared, 'published/epfl');
  const [blif, real, aig] = ['luts.blif', 'circuit.real', 'circuit.aig'].map((name) => join(scratch, name));
  const row = table(
    'Netlist, script, LUT size',
    'Gates',
    'revdd, s',
    'ABC, s',
    'Ratio',
    'One gate missing, s',
  );
  const times: (number | undefined)[][] = [];
  for (const [kind, script] of Object.entries(SCRIPTS)) {
    for (const file of readdirSync(folder).filter((name) => name.endsWith('.aig'))) {
      const [label, netlist] = [`${file.replace('.aig', '')}, ${kind}`, join(folder, file)];
      if (!wanted(label)) continue;
      timeProcess('berkeley-abc', ['-c', `read ${netlist}; ${script}; write_blif ${blif}`], { limit: 600 });
      const circuit = fromLuts(readFileSync(blif, 'utf8'));
      writeFileSync(real, formatReal(circuit));
      const { a, inputCount } = matchDesigns(circuit, await readNetlist(netlist)).problem;
      const files = `${writeAiger(a, inputCount, aig)} ${netlist}`;

      const pair = { label, a: real, b: netlist, verdict: 'equivalent' };
      const run = timeCheck(pair, {
        repeats: circuit.gates.length < 20_000 ? 3 : 1,
        timeout: TIMEOUT,
        flags: LIMITS,
      });
      const ours = run.json.verdict === 'unknown' ? undefined : run.seconds;
      const plain = timeAbc(`cec -n -T ${TIMEOUT} ${files}`, pair.verdict);
      const best = Math.min(plain ?? Infinity, timeAbc(`&cec ${files}`, pair.verdict, plain) ?? Infinity);
      const theirs = best < Infinity ? best : undefined;
      const mutant = timeMutant(circuit, netlist, real);
      times.push([ours, theirs, mutant]);
      row(
        label,
        circuit.gates.length,
        shown(ours),
        shown(theirs),
        ratioOf(ours, theirs).toFixed(2),
        shown(mutant),
      );
    }
  }
  const [ours, theirs, refuted] = [0, 1, 2].map((k) => times.filter((each) => each[k] !== undefined).length);
  const mean = geometricMean(times.map(([own, peer]) => ratioOf(own, peer)));
  console.log(
    `\nOf ${times.length} pairs revdd proves ${ours} and ABC ${theirs}; revdd refutes ${refuted} mutants.`,
  );
  console.log(`Geometric mean of the ratios: ${mean.toFixed(2)} (target 1.0, goal 0.5).`);
};
export default suite;
