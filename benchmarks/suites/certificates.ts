// `check --certificate` and `verify`, as whole processes: how many pairs get a proof, its size, and the times.
import { join } from 'node:path';
import { inSeconds, peakMebibytes, table, timeRevdd, type Suite } from '../support/harness.js';
import { GENERATED, listedPairs, writePair, type Pair } from '../support/pairs.js';

const LIMIT_SECONDS = 60;
/** A listed pair gets a row of its own if its proof is this large or this slow. */
const NOTABLE_BYTES = 100_000;
const NOTABLE_SECONDS = 1;

interface Proved {
  readonly bytes: number;
  /** Of `check` alone, of `check --certificate`, and of `verify`. */
  readonly seconds: readonly number[];
  readonly verifying: string[];
}

/** The reason, if the pair gets no certificate. Throws if `verify` does not accept one. */
function prove({ label, a, b, spec, flags = [] }: Pair, file: string): Proved | string {
  const options = [...(spec ? ['--spec', spec] : []), ...flags, '--timeout', `${LIMIT_SECONDS}`];
  const certified = timeRevdd(['check', a, b, ...options, '--certificate', file]);
  const { bytes, reason = 'killed' } = certified.json.certificate ?? {};
  if (bytes === undefined) return reason;
  const verifying = ['verify', a, b, file, ...options];
  const verified = timeRevdd(verifying);
  if (!verified.json.accepted) throw new Error(`${label}: verify says ${verified.stdout}`);
  const runs = [timeRevdd(['check', a, b, ...options]), certified, verified];
  return { bytes, seconds: runs.map(({ seconds }) => seconds), verifying };
}

const inKilobytes = (bytes: number): string => (bytes / 1000).toFixed(bytes < 10_000 ? 2 : 0);
const median = (values: number[]): number => values.toSorted((x, y) => x - y)[values.length >> 1];

const certificates: Suite = ({ shared, scratch, wanted }) => {
  const generated = GENERATED.filter(([label, , verdict]) => !verdict && wanted(label));
  const groups: [string, Pair[]][] = [
    ...['published', 'dont-care', 'wide', 'optimised'].map((name): [string, Pair[]] => [
      name,
      listedPairs(shared, name).filter(({ label, verdict }) => verdict === 'equivalent' && wanted(label)),
    ]),
    ['generated', generated.map(([label, build]) => writePair(scratch, label, build()))],
  ];
  const row = table('Pair', 'kB', 'check (s)', 'With --certificate (s)', 'verify (s)', 'verify (MiB)');
  const missing: string[] = [];
  const results = groups.map(([, pairs]) =>
    pairs.flatMap((pair): Proved[] => {
      const proved = prove(pair, join(scratch, 'proof'));
      if (typeof proved === 'string') {
        missing.push(`- ${pair.label}: ${proved}`);
        return [];
      }
      const { bytes, seconds, verifying } = proved;
      if (bytes >= NOTABLE_BYTES || seconds[1] >= NOTABLE_SECONDS)
        row(pair.label, inKilobytes(bytes), ...seconds.map(inSeconds), peakMebibytes(verifying));
      return [proved];
    }),
  );

  const summary = table(
    'Pairs',
    'Certified',
    'Median kB',
    'Largest kB',
    'Slowest with --certificate (s)',
    'Slowest verify (s)',
  );
  groups.forEach(([name, pairs], k) => {
    const sizes = results[k].map(({ bytes }) => bytes);
    const slowest = (run: number): string =>
      inSeconds(Math.max(...results[k].map(({ seconds }) => seconds[run])));
    if (sizes.length > 0)
      summary(
        name,
        `${sizes.length} of ${pairs.length}`,
        inKilobytes(median(sizes)),
        inKilobytes(Math.max(...sizes)),
        slowest(1),
        slowest(2),
      );
  });
  if (missing.length > 0) console.log(`\nWithout a certificate:\n\n${missing.join('\n')}`);
};

export default certificates;
