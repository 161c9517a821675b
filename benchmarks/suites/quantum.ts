// `revdd check` on circuits that need amplitudes, as a whole process.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Circuit } from '../../src/circuit/circuit.js';
import { Random } from '../../src/base/random.js';
import { formatDesign } from '../../src/formats/index.js';
import { majorityAdder } from '../../test/support/arithmetic.js';
import { inSeconds, peakMebibytes, table, type BenchContext, type Suite } from '../support/harness.js';
import { listedPairs, timeCheck, type Pair } from '../support/pairs.js';
import {
  CLIFFORD_T,
  fourierTransform,
  NCV,
  randomQuantumCircuit,
  rewritten,
  ROTATIONS,
} from '../../test/support/quantum-circuits.js';
import { randomToffoliCircuit } from '../../test/support/random-circuits.js';
import { transpiled, type Target } from '../../test/support/transpiler.js';

const QMDD_TARGETS = new Map([
  ['urf3_155 / urf3_157', '5 s'],
  ['add64_184 / add64_186', '0.5 s'],
]);

type Build = (random: Random) => Circuit;
type Change = (random: Random, circuit: Circuit) => Circuit;

const compiledFor =
  (target: Target): Change =>
  (random, circuit) =>
    transpiled(random, circuit, target);

const GENERATED: readonly [string, Build, Change][] = [
  ['V gates, 12 lines, 1,000 gates, rewritten', (r) => randomQuantumCircuit(r, 12, 1000, NCV), rewritten],
  ['V gates, 48 lines, 4,000 gates, rewritten', (r) => randomQuantumCircuit(r, 48, 4000, NCV), rewritten],
  [
    'Clifford+T, 200 lines, 20,000 gates, rewritten',
    (r) => randomQuantumCircuit(r, 200, 20_000, CLIFFORD_T),
    rewritten,
  ],
  [
    'rotations, 32 lines, 3,000 gates, to u3, routed',
    (r) => randomQuantumCircuit(r, 32, 3000, ROTATIONS),
    compiledFor({ basis: 'u3', routing: true }),
  ],
  ['Fourier transform, 24 lines, to rz and sx', () => fourierTransform(24), compiledFor({ basis: 'rz, sx' })],
  ['adder, 64 bits, to u3, routed', () => majorityAdder(64), compiledFor({ basis: 'u3', routing: true })],
  [
    'Toffoli gates, 40 lines, 1,000 gates, to rz and sx, routed, with ancillas',
    (r) => randomToffoliCircuit(r, 40, 1000),
    compiledFor({ basis: 'rz, sx', routing: true, ancillas: true }),
  ],
  [
    'Clifford+T, 20 lines, 1,000 gates, to cz, routed',
    (r) => randomQuantumCircuit(r, 20, 1000, CLIFFORD_T),
    compiledFor({ routing: true, controlledZ: true }),
  ],
  [
    'Toffoli gates, 20 lines, 200 gates, to cz and u3, routed, resynthesised',
    (r) => randomToffoliCircuit(r, 20, 200),
    compiledFor({ basis: 'u3', routing: true, controlledZ: true, freeAngles: true }),
  ],
];

function qmddAlone({ shared, wanted }: BenchContext): void {
  const pairs = listedPairs(shared, 'published').filter(
    ({ label }) => QMDD_TARGETS.has(label) && wanted(label),
  );
  if (pairs.length === 0) return;
  const row = table('`--engine qmdd`', 'Verdict', 'Seconds', 'Target');
  for (const pair of pairs) {
    const { seconds, json } = timeCheck(pair, { repeats: 2, timeout: 60, flags: ['--engine', 'qmdd'] });
    row(pair.label, json.verdict, inSeconds(seconds), QMDD_TARGETS.get(pair.label)!);
  }
}

function published({ shared, wanted }: BenchContext): void {
  // One erroneous file has a gate with the wrong number of operands, and is refused.
  const pairs = listedPairs(shared, 'published').filter(({ b }) => /qcec-(?!erroneous.hwb8_114)/.test(b));
  if (pairs.length === 0 || !wanted('qcec')) return;
  const row = table("QCEC's compiled pairs", 'Decided', 'Median seconds', 'Most seconds', 'Target');
  for (const verdict of ['equivalent', 'not-equivalent']) {
    const runs = pairs
      .filter((pair) => pair.verdict === verdict)
      .map((pair) => timeCheck(pair, { timeout: 30 }));
    const times = runs.map(({ seconds }) => seconds).sort((x, y) => x - y);
    const decided = runs.filter(({ json }) => json.verdict === verdict).length;
    row(
      verdict,
      `${decided} of ${runs.length}`,
      inSeconds(times[times.length >> 1]),
      inSeconds(times.at(-1)!),
      '30 s',
    );
  }
}

/** Each generated pair, and the same with one CNOT in the middle left out. */
async function* generated({ scratch, wanted }: BenchContext): AsyncGenerator<Pair> {
  for (const [index, [label, build, change]] of GENERATED.entries()) {
    if (!wanted(label)) continue;
    const random = new Random(index + 1);
    const original = build(random);
    const changed = change(random, original);
    const { gates } = changed;
    const at = gates.findIndex(
      ({ kind, controls }, k) => k > gates.length / 2 && kind === 'toffoli' && controls.length === 1,
    );
    const [a, b, faulty] = ['a', 'b', 'faulty'].map((name) => join(scratch, `quantum-${name}.qasm`));
    writeFileSync(a, await formatDesign(original, 'qasm'));
    writeFileSync(b, await formatDesign(changed, 'qasm'));
    writeFileSync(faulty, await formatDesign({ ...changed, gates: gates.toSpliced(at, 1) }, 'qasm'));
    yield { label, a, b, verdict: 'equivalent' };
    yield { label: 'less one gate', a, b: faulty, verdict: 'not-equivalent' };
  }
}

async function timeEach(pairs: Iterable<Pair> | AsyncIterable<Pair>, heading: string): Promise<void> {
  let row: ReturnType<typeof table> | undefined;
  for await (const pair of pairs) {
    row ??= table(heading, 'Verdict', 'Engine', 'Exact', 'Seconds', 'Peak MiB');
    const { seconds, json } = timeCheck(pair);
    const memory = peakMebibytes(['check', pair.a, pair.b, '--timeout', '20']);
    row(pair.label, json.verdict, json.engine, json.exact ? 'yes' : 'no', inSeconds(seconds), memory);
  }
}

const suite: Suite = async (context) => {
  qmddAlone(context);
  published(context);
  const entangling = listedPairs(context.shared, 'wide').filter(
    ({ label }) => label.startsWith('quantum') && context.wanted(label),
  );
  await timeEach(entangling, 'Entangling pair (target: 10 s, 2 GB)');
  await timeEach(generated(context), 'Generated pair (target: 10 s, 2 GB)');
};
export default suite;
