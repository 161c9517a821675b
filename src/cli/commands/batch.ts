import { availableParallelism, totalmem } from 'node:os';
import { dirname, resolve } from 'node:path';
import { InvalidArgumentError, type Command } from 'commander';
import { ENGINE_NAMES } from '../../check/options.js';
import { InputError } from '../../base/input-error.js';
import { counted } from '../../base/wording.js';
import { formatOfName } from '../../formats/format-table.js';
import { formatJunit } from '../../node/batch/junit.js';
import type { RowResult } from '../../node/batch/outcome.js';
import { isReplaceable, ResultsFile } from '../../node/batch/results-file.js';
import { runBatch } from '../../node/batch/run.js';
import { writeAtomically } from '../../node/files.js';
import { formatTable, paddedRows, TABLE_FORMATS, type TableFormat } from '../../node/tables/write-table.js';
import { columnsToProcess, columnsToRead, type TableContents } from '../batch/columns.js';
import { adoptOptions, commandOf } from '../batch/job-command.js';
import { takesTwoFiles } from '../batch/job-manifest.js';
import { JOBS } from '../batch/jobs.js';
import { planRows, type ChosenJob, type PlanOptions } from '../batch/plan.js';
import { batchText, paintBatch, rowText, totalsOf, type BatchTotals } from '../batch-text.js';
import { implement, type Answer, type CommandLoader, type Invocation } from '../command.js';
import { EXIT } from '../failure.js';
import { choice, integerFrom, mebibytes, positiveNumber } from '../option-values.js';
import { guardFolder, guardInputs, OutputOption, outputOption } from '../output-files.js';
import { addProblemOptions, topOption } from '../problem-options.js';

interface Shard {
  /** From 1. */
  readonly number: number;
  readonly of: number;
}

interface Options extends PlanOptions {
  readonly run: string;
  readonly table?: readonly string[];
  readonly output?: string;
  readonly junit?: string;
  readonly jobs?: number;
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

function tableFormat(path: string): TableFormat | undefined {
  return TABLE_FORMATS.find((format) => format === formatOfName(path));
}

function parseTable(path: string, earlier: readonly string[] = []): string[] {
  if (tableFormat(path)) return [...earlier, path];
  throw new InvalidArgumentError('Expected a name that ends in .csv, .tsv, .md or .tex.');
}

function writeTable(path: string, contents: TableContents): void {
  const format = tableFormat(path) ?? 'csv';
  const isData = format === 'csv' || format === 'tsv';
  const columns = isData ? columnsToProcess(contents, resolve(dirname(path))) : columnsToRead(contents);
  writeAtomically(path, formatTable(columns, format));
}

/** The figures of a job other than `check`, and where its files went. */
function jobText(contents: TableContents, { outDir }: Options): { above: string[]; below: string[] } {
  const { job, results } = contents;
  if (job === undefined) return { above: [], below: [] };
  const table = paddedRows(columnsToRead(contents), (text) => text).map((row) => row.join('  ').trimEnd());
  const files = [...results.values()].flatMap(({ written = {} }) => Object.keys(written));
  const noun = JOBS[job].output?.noun;
  const place =
    outDir === undefined
      ? `Give --out-dir to keep the ${noun}.`
      : `The ${noun} are in ${outDir} (${counted(files.length, 'file')}).`;
  return { above: [...table, ''], below: noun ? [place] : [] };
}

async function run(invocation: Invocation<Options>, command: Command, chosen?: ChosenJob): Promise<Answer> {
  const { options, job, note, warn, wrote } = invocation;
  const { output, junit, table = [], shard, fresh } = options;
  if (options.run !== (chosen?.command.name() ?? 'check'))
    throw new InputError('give --run once, and before any --');
  const revdd = command.parent?.version() ?? '';
  const { title, root, rows: all, inputs, outputs } = planRows(invocation, chosen);
  const isForeign = shard && ((index: number): boolean => index % shard.of !== shard.number - 1);
  const rows = all.filter(({ index }) => !isForeign?.(index));
  guardInputs(command, inputs);
  if (options.outDir !== undefined) guardFolder(command, options.outDir, outputs, inputs);
  if (output !== undefined && tableFormat(output))
    warn(`${output} will hold JSON Lines, whatever its name; --table writes a table`);

  const results = new Map<number, RowResult>();
  const writeJunit = (path: string): void => writeAtomically(path, formatJunit(title, rows, results));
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
    await runBatch(rows, {
      ...pool,
      job: chosen?.command.name(),
      needsHintOptions: table.length > 0,
      revdd,
      file,
      fresh,
      isForeign,
      onResult,
    });
    if (file?.isShared && !shard) warn(`another run has written to ${output} too; it holds the rows of both`);
  } finally {
    clearInterval(ticker);
  }
  if (junit !== undefined) writeJunit(junit);
  const contents = { job: chosen?.command.name(), root, rows, results };
  for (const path of table) writeTable(path, contents);

  const finished = rows.flatMap(({ index }) => results.get(index) ?? []);
  const totals = totalsOf(rows.length, finished, reused);
  const seconds = process.uptime();
  for (const path of [output, junit, ...table]) if (path !== undefined) wrote(path);
  // In every command, a field called `error` is the message of a failure.
  const { error: errors, ...counts } = totals;
  return {
    json: { ...counts, errors, seconds, root, results: finished },
    text() {
      const { above, below } = jobText(contents, options);
      return [...above, ...batchText(finished, totals, seconds), ...below];
    },
    paint: paintBatch,
    exit: exitOf(totals),
  };
}

/** The job decides which options there are, so it is looked for before they are parsed. */
function jobNamedIn(args: readonly string[]): string | undefined {
  const at = args.findLastIndex((arg) => arg === '--run' || arg.startsWith('--run='));
  const name = args[at] === '--run' ? args[at + 1] : args[at]?.slice('--run='.length);
  return Object.keys(JOBS).find((known) => known === name);
}

export async function define(command: Command, loader: CommandLoader): Promise<void> {
  const name = jobNamedIn(loader.args);
  const job = name === undefined ? undefined : await commandOf(name, loader);
  command
    .description(
      'Run one job on every row of a manifest, or on every file, on all cores. A row of check passes if it gets ' +
        'its verdict, by default "equivalent", and a row of another job if its command would exit 0.\n' +
        'Exits 0 if all pass, 1 if any fails, else 70 after a crash, 2 on bad input and 3 if any is undecided.\n' +
        '--timeout and --max-memory limit the whole run; --job-timeout and --job-memory limit each row.\n' +
        "The job's options hold for the rows that leave the cell of that name empty; --run JOB --help lists them.",
    )
    .argument('<files...>', 'circuits, or one manifest: a TSV or CSV file with the column a, and for check b')
    .addOption(
      choice('--run <job>', 'the command to run on each row', ['check', ...Object.keys(JOBS)], 'check'),
    )
    .addOption(
      new OutputOption(
        '--table <file>',
        'write a table as .csv, .tsv, .md or .tex; may be repeated',
      ).argParser(parseTable),
    )
    .addOption(outputOption('write the results as JSON Lines; a rerun keeps the rows that still hold'))
    .addOption(new OutputOption('--junit <file>', 'write the results as JUnit XML'))
    .option('--fresh', 'keep nothing of the results file')
    .option('-j, --jobs <count>', 'rows run at a time (default: all cores)', integerFrom(1))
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
    .option('--verbose', 'tell each result as it comes');
  if (!job || takesTwoFiles(job))
    command.option(
      '--against <path>',
      'the golden side of every file, or a folder that has one of the same name for each',
    );
  if (job && JOBS[job.name()].output)
    command
      .option('--out-dir <folder>', `write there what ${name} -o would, under the names of the rows`)
      .option('--out-extension <extension>', 'the extension of those files, and so their format');
  const chosen = job && { command: job, typed: adoptOptions(command, job) };
  if (!job) {
    command.addOption(choice('--engine <name>', 'for rows that name none', ENGINE_NAMES, 'auto'));
    addProblemOptions(command).addOption(topOption());
  }
  const examples = [
    'revdd batch pairs.tsv -o results.jsonl --junit results.xml --job-timeout 60',
    'revdd batch pairs.tsv --shard 2/8 -o results-2.jsonl',
    'revdd batch *.real --run prune --trust-labels --out-dir pruned --table pruned.tex',
    'revdd batch *.real --run atpg --model smgf --table tests.csv',
  ];
  implement<Options>(command, examples, (invocation) => run(invocation, command, chosen));
}
