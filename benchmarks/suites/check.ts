// `revdd check` as a whole process: published pairs, wide pairs, and how it scales.
import {
  emptyNodeSeconds,
  inSeconds,
  peakMebibytes,
  table,
  type BenchContext,
  type Suite,
} from '../support/harness.js';
import { derived, GENERATED, listedPairs, timeCheck, writePair, type Pair } from '../support/pairs.js';
import { rewritten } from '../../test/support/rewriting.js';

const inMilliseconds = (seconds: number): string => `${Math.round(1000 * seconds)} ms`;

function published({ shared, scratch, wanted }: BenchContext): void {
  if (!wanted('published')) return;
  const empty = emptyNodeSeconds();
  const row = table('Pairs', `Time above \`node -e 0\` (${inMilliseconds(empty)})`, 'Target');
  const tiny = writePair(
    scratch,
    'tiny',
    derived(3, 6, (circuit, random) => rewritten(circuit, random, { share: 1 })),
  );
  row('three lines', inMilliseconds(timeCheck(tiny, { repeats: 20 }).seconds - empty), '50 ms');
  // The compiled pairs are in the quantum suite, and the ALU pair is in the comparison with ABC.
  const runs = ['dont-care', 'published']
    .flatMap((name) => listedPairs(shared, name))
    .filter(({ a, b }) => !/qcec|alu_318/.test(a + b))
    .map((pair) => ({ label: pair.label, extra: timeCheck(pair, { repeats: 3 }).seconds - empty }))
    .sort((x, y) => y.extra - x.extra);
  if (runs.length === 0) return;
  row(`median of ${runs.length} published pairs`, inMilliseconds(runs[runs.length >> 1].extra), '300 ms');
  for (const { label, extra } of runs.slice(0, 3)) row(`slowest: ${label}`, inMilliseconds(extra), '300 ms');
}

function timeEach(pairs: Iterable<Pair>, heading: string, repeats: number): void {
  const row = table(heading, 'Verdict', 'Engine', 'Seconds', 'Peak MiB');
  for (const pair of pairs) {
    const { seconds, json } = timeCheck(pair, { repeats, timeout: 100 });
    row(
      pair.label,
      json.verdict,
      json.engine,
      inSeconds(seconds),
      peakMebibytes(['check', pair.a, pair.b, '--timeout', '100']),
    );
  }
}

function* generated({ scratch, wanted }: BenchContext): Generator<Pair> {
  for (const [label, build, verdict] of GENERATED)
    if (wanted(label)) yield writePair(scratch, label, build(), verdict);
}

function* scaled({ scratch, wanted }: BenchContext): Generator<Pair> {
  for (const gates of [200_000, 2_000_000]) {
    const label = `rewritten, 10,000 lines, ${gates.toLocaleString('en')} gates`;
    if (wanted(label)) yield writePair(scratch, label, derived(10_000, gates, rewritten));
  }
}

const suite: Suite = (context) => {
  published(context);
  timeEach(
    listedPairs(context.shared, 'wide').filter(({ label }) => context.wanted(label)),
    'Wide pair (target: 10 s, 2 GB)',
    3,
  );
  timeEach(generated(context), 'Generated pair', 3);
  timeEach(scaled(context), 'Scale', 1);
};
export default suite;
