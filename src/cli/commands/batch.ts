import { statSync } from 'node:fs';
import { availableParallelism, totalmem } from 'node:os';
import { basename, dirname, resolve } from 'node:path';
import { InvalidArgumentError, type Command } from 'commander';
import { ENGINE_NAMES, type CheckOptions } from '../../check/options.js';
import { InputError } from '../../base/input-error.js';
import { decodeText } from '../../formats/encoding.js';
import { formatJunit } from '../../node/batch/junit.js';
import { parseManifest, type ManifestRow, type PairOptions } from '../../node/batch/manifest.js';
import type { RowResult } from '../../node/batch/outcome.js';
import { findRoot, localPath } from '../../node/batch/paths.js';
import { isReplaceable, ResultsFile } from '../../node/batch/results-file.js';
import { runBatch } from '../../node/batch/run.js';
import { displayName, readBytes, writeAtomically } from '../../node/files.js';
import { batchText, paintBatch, rowText, totalsOf, type BatchTotals } from '../batch-text.js';
import { implement, type Answer, type Invocation } from '../command.js';
import { EXIT } from '../failure.js';
import { choice, integerFrom, mebibytes, positiveNumber } from '../option-values.js';
import { guardInputs, OutputOption, outputOption } from '../output-files.js';
import { addProblemOptions, topOption, type ProblemFlags, type TopFlag } from '../problem-options.js';
import { formulaFile } from '../../node/formulas.js';

interface Shard {
  /** From 1. */
  readonly number: number;
  readonly of: number;
}

interface Options extends TopFlag, ProblemFlags, Pick<CheckOptions, 'engine'> {
  readonly output?: string;
  readonly junit?: string;
  readonly root?: string;
  readonly jobs?: number;
  readonly jobTimeout: number;
  readonly jobMemory?: number;
  readonly shard?: Shard;
  readonly fresh?: boolean;
  readonly verbose?: boolean;
}

const DEFAULT_JOB_SECONDS = 600;
/** Without a limit, the jobs share this much of the machine's memory. */
const MEMORY_SHARE = 0.75;
const TICK_MS = 100;

function parseShard(text: string): Shard {
  const [number, of] = /^(\d{1,9})\/(\d{1,9})$/.exec(text)?.slice(1).map(Number) ?? [];
  if (number >= 1 && number <= of) return { number, of };
  throw new InvalidArgumentError('Expected K/N with K from 1 to N, such as 2/8.');
}

function exitOf({ failed, crashed, error, unknown, unfinished }: BatchTotals): Answer['exit'] {
  if (failed > 0) return EXIT.no;
  if (crashed > 0) return EXIT.internalError;
  if (error > 0) return EXIT.badInput;
  return unknown + unfinished > 0 ? EXIT.outOfBudget : EXIT.yes;
}

/** What the flags say of the rows that leave a cell empty. */
function defaultsOf(options: Options): PairOptions {
  const {
    engine,
    constants,
    garbage,
    ancillas,
    cleanAncillas,
    map,
    compare,
    ignorePhase = false,
    tolerance,
    top,
    register,
  } = options;
  // A path on the command line starts from the working directory, not from the manifest's root.
  const [expect, assume] = [options.expect, options.assume].map((flag) => {
    const file = formulaFile(flag);
    return file === undefined ? flag : `@${resolve(file)}`;
  });
  return {
    engine,
    constants,
    garbage,
    ancillas,
    cleanAncillas,
    map,
    compare,
    ignorePhase,
    tolerance,
    top,
    expect,
    assume,
    register,
    timeout: options.jobTimeout,
    maxMemory: options.jobMemory,
  } satisfies Record<keyof PairOptions, unknown>;
}

function readManifest(path: string, options: Options, warn: (message: string) => void): ManifestRow[] {
  const file = displayName(path);
  const { text, style } = decodeText(readBytes(path), file);
  if (style.encoding === 'latin1')
    warn(`${file}: not UTF-8, so read as Latin-1; save it as UTF-8 if names come out wrong`);
  const spec = options.spec === undefined ? undefined : resolve(options.spec);
  return parseManifest(text, { file, warn, defaults: defaultsOf(options), spec });
}

function givenRoot(folder: string): string {
  try {
    if (statSync(folder).isDirectory()) return resolve(folder);
  } catch {
    // Whatever the cause, the answer is the one below.
  }
  throw new InputError('--root needs a folder', { file: folder });
}

async function run(
  { args: [manifest], options, job, note, warn, wrote }: Invocation<Options>,
  command: Command,
): Promise<Answer> {
  const { output, junit, shard, fresh } = options;
  const revdd = command.parent?.version() ?? '';
  const all = readManifest(manifest, options, warn);
  const isForeign = shard && ((index: number): boolean => index % shard.of !== shard.number - 1);
  const rows = all.filter(({ index }) => !isForeign?.(index));
  const root = options.root === undefined ? findRoot(manifest, all) : givenRoot(options.root);
  if (options.root === undefined && root !== resolve(dirname(manifest)))
    note(`note: the manifest's paths start from ${root}`);

  const listed = new Set(
    all.flatMap(({ a, b, spec, options: own }) => [
      a,
      b || a,
      spec ?? a,
      formulaFile(own.expect) ?? a,
      formulaFile(own.assume) ?? a,
    ]),
  );
  guardInputs(
    command,
    Array.from(listed, (path) => resolve(root, localPath(path, root))),
  );

  const results = new Map<number, RowResult>();
  const writeJunit = (path: string): void =>
    writeAtomically(path, formatJunit(basename(displayName(manifest)), rows, results));
  // A run that is killed must not leave the report of an earlier one.
  if (junit !== undefined && isReplaceable(junit)) writeJunit(junit);

  const jobs = Math.min(options.jobs ?? availableParallelism(), rows.length);
  const memory =
    job().maxMemory ?? MEMORY_SHARE * Math.min(totalmem(), process.constrainedMemory() || Infinity);
  const stopper = new AbortController();
  const warned = new Set<string>();
  let [reused, troubled] = [0, 0];
  const onResult = (result: RowResult, kept: boolean): void => {
    results.set(result.index, result);
    if (result.status !== 'passed') troubled++;
    if (kept) return void reused++;
    for (const warning of result.warnings) if (warned.size < warned.add(warning).size) warn(warning);
    if (options.verbose) note(rowText(result).join('\n'));
  };
  const ticker = setInterval(() => {
    const { timeout, onProgress } = job();
    if (timeout === 0) stopper.abort();
    const stage = `${results.size} of ${rows.length} rows${troubled > 0 ? `, ${troubled} not passed` : ''}`;
    onProgress?.({ stage, fraction: results.size / rows.length });
  }, TICK_MS);
  try {
    const file = output === undefined ? undefined : new ResultsFile(output);
    const pool = { root, jobs, memoryShare: memory / jobs, signal: stopper.signal };
    await runBatch(rows, { ...pool, revdd, file, fresh, isForeign, onResult });
    if (file?.isShared && !shard) warn(`another run has written to ${output} too; it holds the rows of both`);
  } finally {
    clearInterval(ticker);
  }
  if (junit !== undefined) writeJunit(junit);

  const finished = rows.flatMap(({ index }) => results.get(index) ?? []);
  const totals = totalsOf(rows.length, finished, reused);
  const seconds = process.uptime();
  for (const path of [output, junit]) if (path !== undefined) wrote(path);
  // In every command, a field called `error` is the message of a failure.
  const { error: errors, ...counts } = totals;
  return {
    json: { ...counts, errors, seconds, root, results: finished },
    text: () => batchText(finished, totals, seconds),
    paint: paintBatch,
    exit: exitOf(totals),
  };
}

export function define(command: Command): void {
  command
    .description(
      'Check every pair of a manifest, on all cores. A row passes if it gets its verdict, by default "equivalent".\n' +
        'Exits 0 if all pass, 1 if any fails, else 70 after a crash, 2 on bad input and 3 if any is undecided.\n' +
        '--timeout and --max-memory limit the whole run; --job-timeout and --job-memory limit each row.\n' +
        'The options of check hold for the rows that leave the cell of that name empty.',
    )
    .argument(
      '<manifest>',
      'a TSV or CSV file with the columns a and b (or expect), and if needed spec and verdict',
    )
    .addOption(outputOption('write the results as JSON Lines; a rerun keeps the rows that still hold'))
    .addOption(new OutputOption('--junit <file>', 'write the results as JUnit XML'))
    .option('--fresh', 'keep nothing of the results file')
    .option('-j, --jobs <count>', 'rows checked at a time (default: all cores)', integerFrom(1))
    .option('--job-timeout <seconds>', 'the time for each row', positiveNumber, DEFAULT_JOB_SECONDS)
    .option(
      '--job-memory <size>',
      'the memory for each row: MiB, or a size such as 2G (default: an equal share)',
      mebibytes,
    )
    .option('--shard <K/N>', 'only every Nth row, from the Kth on', parseShard)
    .option(
      '--root <folder>',
      "where the manifest's paths start (default: its folder, or the nearest above with its files)",
    )
    .addOption(choice('--engine <name>', 'for rows that name none', ENGINE_NAMES, 'auto'));
  addProblemOptions(command).addOption(topOption()).option('--verbose', 'tell each result as it comes');
  const examples = [
    'revdd batch pairs.tsv -o results.jsonl --junit results.xml --job-timeout 60',
    'revdd batch pairs.tsv --shard 2/8 -o results-2.jsonl',
  ];
  implement<Options>(command, examples, (invocation) => run(invocation, command));
}
