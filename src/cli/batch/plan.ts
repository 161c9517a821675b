// From the operands of `batch` to its rows.
import { basename, dirname, isAbsolute, join, relative, resolve } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../../base/input-error.js';
import type { CheckOptions } from '../../check/options.js';
import { decodeText } from '../../formats/encoding.js';
import { parseManifest, type ManifestRow, type PairOptions } from '../../node/batch/manifest.js';
import { overridden, type Setting } from '../../node/batch/option-words.js';
import { findRoot, localPath } from '../../node/batch/paths.js';
import { displayName, readBytes } from '../../node/files.js';
import { formulaFile } from '../../node/formulas.js';
import type { Invocation } from '../command.js';
import type { ProblemFlags, TopFlag } from '../problem-options.js';
import { distinctStems, goldenFinder, isDesignName, isFolder, namerOf } from './file-names.js';
import { fileOf, withPath } from './job-command.js';
import { parseJobManifest, takesTwoFiles, type JobRow } from './job-manifest.js';
import { JOBS } from './jobs.js';

export interface PlanOptions extends TopFlag, ProblemFlags, Pick<CheckOptions, 'engine'> {
  readonly root?: string;
  readonly against?: string;
  readonly outDir?: string;
  readonly outExtension?: string;
  readonly jobTimeout: number;
  readonly jobMemory?: number;
}

/** A job other than `check`, with its options from the command line. */
export interface ChosenJob {
  readonly command: Command;
  readonly typed: readonly Setting[];
}

export interface Plan {
  /** What a report calls the run. */
  readonly title: string;
  readonly root: string;
  /** Those of all shards. */
  readonly rows: readonly ManifestRow[];
  /** The files that the rows name, and those that they write, as absolute paths. */
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
}

const limitsOf = ({ jobTimeout, jobMemory }: PlanOptions): PairOptions => ({
  timeout: jobTimeout,
  maxMemory: jobMemory,
});

/** What the flags of `check` say of the rows that leave a cell empty. */
function defaultsOf(options: PlanOptions): PairOptions {
  const { engine, constants, garbage, ancillas, cleanAncillas, map, compare, tolerance, top, register } =
    options;
  // A path on the command line starts from the working directory, not from the manifest's root.
  const [expect, assume] = [options.expect, options.assume].map((flag) => {
    const file = formulaFile(flag);
    return file === undefined ? flag : `@${resolve(file)}`;
  });
  return {
    ...{ engine, constants, garbage, ancillas, cleanAncillas, map, compare },
    ignorePhase: options.ignorePhase ?? false,
    ...{ tolerance, top, expect, assume, register },
    timeout: options.jobTimeout,
    maxMemory: options.jobMemory,
  } satisfies Record<keyof PairOptions, unknown>;
}

const specOf = ({ spec }: PlanOptions): string | undefined =>
  spec === undefined ? undefined : resolve(spec);

function manifestRows(path: string, { options, warn }: Invocation<PlanOptions>, job?: ChosenJob): JobRow[] {
  const file = displayName(path);
  if (options.against !== undefined)
    throw new InputError('--against is for circuit files; a manifest has the column b', { file });
  const { text, style } = decodeText(readBytes(path), file);
  if (style.encoding === 'latin1')
    warn(`${file}: not UTF-8, so read as Latin-1; save it as UTF-8 if names come out wrong`);
  if (job) return parseJobManifest(text, job.command, limitsOf(options), { file, warn });
  return parseManifest(text, { file, warn, defaults: defaultsOf(options), spec: specOf(options) });
}

function needsGolden({ against, expect }: PlanOptions, job?: ChosenJob): boolean {
  return (!job || takesTwoFiles(job.command)) && against === undefined && expect === undefined;
}

function noGolden(job?: ChosenJob): InputError {
  const other = job ? '' : ', or another job with --run';
  return new InputError(
    `${job?.command.name() ?? 'check'} needs a golden side for each file: give --against, --expect or a manifest${other}`,
  );
}

function fileRows(files: readonly string[], options: PlanOptions, job?: ChosenJob): JobRow[] {
  const table = files.find((path) => /\.[ct]sv$/i.test(path));
  if (table) throw new InputError('a manifest comes alone, without other files', { file: table });
  if (options.root !== undefined) throw new InputError("--root is for a manifest's paths");
  if (needsGolden(options, job)) throw noGolden(job);
  if (options.against !== undefined && options.expect !== undefined)
    throw new InputError('--expect takes the place of --against, so give only one of them');
  const golden = options.against === undefined ? () => '' : goldenFinder(options.against);
  const task = job
    ? ({ job: job.command.name(), spec: null, expected: 'done', options: limitsOf(options) } as const)
    : ({ spec: specOf(options) ?? null, expected: 'equivalent', options: defaultsOf(options) } as const);
  return [...new Set(files)].map((a, index) => ({ index, line: 0, name: '', a, b: golden(a), ...task }));
}

function readRows(run: Invocation<PlanOptions>, job?: ChosenJob): { rows: JobRow[]; manifest?: string } {
  const { args, options } = run;
  const [first] = args;
  // A manifest may have any name, so one that is named like a circuit is tried where a circuit would not do.
  if (args.length > 1 || (isDesignName(first) && !needsGolden(options, job)))
    return { rows: fileRows(args, options, job) };
  try {
    return { rows: manifestRows(first, run, job), manifest: first };
  } catch (error) {
    const hasNoHeader = error instanceof InputError && error.reason.startsWith('a manifest begins');
    throw hasNoHeader && isDesignName(first) ? noGolden(job) : error;
  }
}

function rootOf(
  manifest: string,
  rows: readonly ManifestRow[],
  { options, note }: Invocation<PlanOptions>,
): string {
  if (options.root !== undefined) {
    if (isFolder(options.root)) return resolve(options.root);
    throw new InputError('--root needs a folder', { file: options.root });
  }
  const root = findRoot(manifest, rows);
  if (root !== resolve(dirname(manifest))) note(`note: the manifest's paths start from ${root}`);
  return root;
}

/** Adds the options of the command line, and `-o`. */
function withFlags(
  rows: readonly JobRow[],
  { command, typed }: ChosenJob,
  root: string,
  options: PlanOptions,
): ManifestRow[] {
  const { outDir, outExtension } = options;
  if (outDir === undefined && outExtension !== undefined)
    throw new InputError('--out-extension needs --out-dir');
  const fromRoot = (path: string): string => (isAbsolute(path) ? path : relative(root, resolve(path)));
  const defaults = typed.map((setting) => withPath(command, setting, fromRoot));
  const stems = distinctStems(rows.map(({ name }) => name));
  const { output } = JOBS[command.name()];
  return rows.map(({ denied, ...row }, k) => {
    const standing = defaults.filter(([name]) => !denied?.includes(name) && !(name === 'expect' && row.b));
    const own = (row.flags ?? []).map((setting) =>
      withPath(command, setting, (path) => localPath(path, root)),
    );
    // In one order, so that results are kept however the options were typed.
    const flags = overridden(standing, own).sort(([x], [y]) => Number(x > y) - Number(x < y));
    if (outDir !== undefined && output) {
      const extension = outExtension?.replace(/^\./, '') ?? output.extension(row.a, flags);
      flags.push(['output', fromRoot(join(outDir, `${stems[k]}.${extension}`))]);
    }
    return { ...row, flags };
  });
}

/** @throws InputError if the manifest is malformed, or the options do not fit the operands. */
export function planRows(run: Invocation<PlanOptions>, job?: ChosenJob): Plan {
  const { rows: listed, manifest } = readRows(run, job);
  const root = manifest === undefined ? process.cwd() : rootOf(manifest, listed, run);
  const nameOf = namerOf(listed.map(({ a }) => a));
  const named = listed.map((row) => ({ ...row, name: row.name || nameOf(row.a) }));
  const rows = job ? withFlags(named, job, root, run.options) : named;

  const flags = rows.flatMap((row) => row.flags ?? []);
  const located = (paths: readonly (string | null | undefined)[]): string[] =>
    [...new Set(paths)].flatMap((path) => (path ? resolve(root, localPath(path, root)) : []));
  return {
    title: manifest === undefined ? (job?.command.name() ?? 'check') : basename(displayName(manifest)),
    root,
    rows,
    inputs: located([
      ...rows.flatMap(({ a, b, spec, options }) => [
        a,
        b,
        spec,
        ...[options.expect, options.assume].map(formulaFile),
      ]),
      ...flags.map((setting) => (job && setting[0] !== 'output' ? fileOf(job.command, setting) : undefined)),
    ]),
    outputs: located(flags.map(([name, value]) => (name === 'output' ? value : undefined))),
  };
}
