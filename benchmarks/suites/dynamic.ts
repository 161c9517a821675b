// `revdd check` on circuits that measure, reset and branch, as a whole process.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Random } from '../../src/base/random.js';
import {
  adders,
  estimations,
  fourierTransforms,
  qasmOf,
  teleportations,
  toffolis,
  without,
  type Program,
  type Twins,
} from '../../test/support/dynamic-programs.js';
import { inSeconds, peakMebibytes, table, type BenchContext, type Suite } from '../support/harness.js';
import { listedPairs, timeCheck, type Pair } from '../support/pairs.js';

const FAMILIES: readonly [string, (random: Random) => Twins][] = [
  ['adder, 256 bits', () => adders(256, false)],
  ['adder, 4,096 bits', () => adders(4096, false)],
  ['adder with four T gates an AND, 4,096 bits', () => adders(4096, true)],
  ['Toffoli gates through one ancilla, 300 lines, 5,000 gates', (random) => toffolis(random, 300, 5000)],
  ['teleportation, 8 qubits', () => teleportations(8)],
  ['teleportation, 500 qubits', () => teleportations(500)],
  ['semiclassical Fourier transform, 100 qubits', () => fourierTransforms(100)],
  ['iterative phase estimation, 40 bits', (random) => estimations(random, 40)],
];

/** Each family, and the same less one correction, and less one reset. */
function* generated({ scratch, wanted }: BenchContext): Generator<Pair> {
  const written = (name: string, program: Program): string => {
    const path = join(scratch, `dynamic-${name}.qasm`);
    writeFileSync(path, qasmOf(program));
    return path;
  };
  for (const [index, [label, build]] of FAMILIES.entries()) {
    if (!wanted(label)) continue;
    const { plain, dynamic } = build(new Random(index + 1));
    const common = {
      a: written('plain', plain),
      flags: dynamic.qubits > plain.qubits ? ['--clean-ancillas'] : [],
    };
    yield { ...common, label, b: written('right', dynamic), verdict: 'equivalent' };
    for (const [op, noun] of [
      ['if', 'correction'],
      ['reset', 'reset'],
    ] as const) {
      if (dynamic.body.some((each) => each.op === op))
        yield {
          ...common,
          label: `less one ${noun}`,
          b: written('wrong', without(op, dynamic)),
          verdict: 'not-equivalent',
        };
    }
  }
}

function timeEach(pairs: Iterable<Pair>, heading: string): void {
  let row: ReturnType<typeof table> | undefined;
  for (const pair of pairs) {
    row ??= table(`${heading} (target: 10 s, 2 GB)`, 'Verdict', 'Engine', 'Seconds', 'Peak MiB');
    const flags = [...(pair.flags ?? [])];
    const { seconds, json } = timeCheck(pair, { flags });
    const memory = peakMebibytes(['check', pair.a, pair.b, '--timeout', '20', ...flags]);
    row(pair.label, json.verdict, json.engine, inSeconds(seconds), memory);
  }
}

const suite: Suite = (context) => {
  timeEach(
    listedPairs(context.shared, 'dynamic').filter(({ label }) => context.wanted(label)),
    'Listed pair',
  );
  timeEach(generated(context), 'Generated pair');
};
export default suite;
