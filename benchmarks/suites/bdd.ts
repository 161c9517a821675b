import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { DiagramStatistics } from '../../src/bdd/index.js';
import { formatProgram, multiplier, type Program, queens } from '../bdd/programs.js';
import { inSeconds, type Suite, table, timeProcess } from '../support/harness.js';

interface Run {
  /** CPU seconds, from making the manager to the last operation. */
  readonly seconds: number;
  readonly residentBytes: number;
  /** The models of each output. */
  readonly counts: string[];
  readonly statistics?: DiagramStatistics;
}

const DRIVERS = resolve(import.meta.dirname, '../bdd');
const PROGRAMS: Record<string, () => Program> = {
  '11 queens': () => queens(11),
  '12-bit multiplier': () => multiplier(12),
};
/** BuDDy's first table and its nodes for each cache entry. revdd gets as many runs, and no tuning. */
const BUDDY_SETTINGS = [
  ['4000000', '8'],
  ['4000000', '64'],
  ['10000000', '32'],
];

const METHOD = `
Both packages run the same operations in the same order and drop the same results, without reordering,
and their model counts are compared. Times are CPU seconds in a fresh process, the best of three runs.
revdd runs through its public handles with default options, and its time includes compiling and growing
its tables. BuDDy gets its best of three settings, each with at least 4 million nodes from the start.
Bytes count revdd's nodes, unique table and computed table, divided by the node slots and by the most
nodes ever in the table, garbage included. Resident memory is the whole process's peak, Node's included.`;

function fastest(command: string, argumentLists: string[][]): Run {
  const runs = argumentLists.map((args): Run => {
    const { status, stdout } = timeProcess(command, args);
    if (status !== 0) throw new Error(`${command} ${args.join(' ')} ended with status ${status}`);
    return JSON.parse(stdout);
  });
  return runs.reduce((best, run) => (run.seconds < best.seconds ? run : best));
}

function compileBuddy(scratch: string): string | undefined {
  const driver = join(scratch, 'buddy');
  if (spawnSync('cc', ['-O2', join(DRIVERS, 'buddy.c'), '-lbdd', '-o', driver]).status === 0) return driver;
  console.log('\nBuDDy is skipped: it needs a C compiler and libbdd-dev.');
  return undefined;
}

const inMegabytes = (run: Run | undefined): string => (run ? (run.residentBytes / 1e6).toFixed(0) : '–');

const suite: Suite = ({ scratch, wanted }) => {
  const labels = Object.keys(PROGRAMS).filter(wanted);
  if (labels.length === 0) return;
  const buddy = compileBuddy(scratch);
  const [json, text] = [join(scratch, 'program.json'), join(scratch, 'program.txt')];
  const row = table(
    'BDDs of',
    'revdd, s',
    'BuDDy, s',
    'Ratio (target ≤ 0.9)',
    'Peak nodes',
    'Bytes a slot',
    'Bytes a peak node (target ≤ 32)',
    'Resident MB, revdd / BuDDy',
  );
  for (const label of labels) {
    const program = PROGRAMS[label]();
    writeFileSync(json, JSON.stringify(program));
    writeFileSync(text, formatProgram(program));
    const ours = fastest(
      process.execPath,
      BUDDY_SETTINGS.map(() => [join(DRIVERS, 'revdd.js'), json]),
    );
    const theirs = buddy
      ? fastest(
          buddy,
          BUDDY_SETTINGS.map((settings) => [text, ...settings]),
        )
      : undefined;
    if (theirs && theirs.counts.join() !== ours.counts.join()) throw new Error(`${label}: the counts differ`);
    const { bytes, capacity, peakNodes } = ours.statistics!;
    row(
      label,
      inSeconds(ours.seconds),
      theirs ? inSeconds(theirs.seconds) : '–',
      theirs ? (ours.seconds / theirs.seconds).toFixed(2) : '–',
      peakNodes.toLocaleString('en'),
      (bytes / capacity).toFixed(1),
      (bytes / peakNodes).toFixed(1),
      `${inMegabytes(ours)} / ${inMegabytes(theirs)}`,
    );
  }
  console.log(METHOD);
};

export default suite;
