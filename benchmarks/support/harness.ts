import { spawnSync } from 'node:child_process';
import { resolve } from 'node:path';

export interface BenchContext {
  /** The folder with `corpus/` and `cases/`, if there is one. */
  readonly shared: string | undefined;
  /** A folder that is deleted after the run. */
  readonly scratch: string;
  /** With `--baseline`: a built checkout of another commit, to be timed beside this one. */
  readonly baseline?: string;
  /** Whether `--only` selects the case with this label. */
  readonly wanted: (label: string) => boolean;
}

/** The default export of each file in suites/. */
export type Suite = (context: BenchContext) => void | Promise<void>;

export const CLI = resolve(import.meta.dirname, '../../dist/cli.cjs');

/** Where this is set, Node reads a certificate bundle at every start, which is no part of what is measured. */
const ENVIRONMENT = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

export interface ProcessRun {
  readonly seconds: number;
  readonly stdout: string;
  /** Null if the process was killed at its time limit. */
  readonly status: number | null;
}

/** Times a whole process: the fastest of `repeats` runs, since noise only ever adds time. */
export function timeProcess(command: string, args: string[], { repeats = 1, limit = 120 } = {}): ProcessRun {
  let best: ProcessRun | undefined;
  for (let i = 0; i < repeats && best?.status !== null; i++) {
    const start = performance.now();
    const { stdout, status } = spawnSync(command, args, {
      env: ENVIRONMENT,
      encoding: 'utf8',
      timeout: Math.ceil(limit * 1000),
      killSignal: 'SIGKILL',
      maxBuffer: 1 << 30,
    });
    const seconds = (performance.now() - start) / 1000;
    if (!best || seconds < best.seconds) best = { seconds, stdout, status };
  }
  return best!;
}

/** Times the built command, or another build's `cli`, with `--json`. */
export function timeRevdd(args: string[], options?: { repeats?: number; limit?: number; cli?: string }) {
  const run = timeProcess(process.execPath, [options?.cli ?? CLI, ...args, '--json'], options);
  return { ...run, json: run.status === null ? {} : JSON.parse(run.stdout) };
}

export async function timed<T>(work: () => T | Promise<T>): Promise<{ seconds: number; value: T }> {
  const start = performance.now();
  const value = await work();
  return { seconds: (performance.now() - start) / 1000, value };
}

export function isInstalled(command: string): boolean {
  return spawnSync('sh', ['-c', `command -v ${command}`]).status === 0;
}

export const inSeconds = (seconds: number): string => seconds.toFixed(seconds < 10 ? 2 : 1);

/** Prints a Markdown table's head, and returns the function that prints a row. */
export function table(...headings: string[]): (...cells: (string | number | bigint)[]) => void {
  const row = (...cells: (string | number | bigint)[]): void => console.log(`| ${cells.join(' | ')} |`);
  console.log();
  row(...headings);
  row(...headings.map(() => '---'));
  return row;
}

/** What Node takes to start and run nothing. */
export const emptyNodeSeconds = (): number =>
  timeProcess(process.execPath, ['-e', '0'], { repeats: 20 }).seconds;

/** The peak resident memory of one run of the built command, in MiB. */
export function peakMebibytes(args: string[]): number {
  const report = 'data:text/javascript,process.on("exit",()=>console.log(process.resourceUsage().maxRSS))';
  const { stdout } = timeProcess(process.execPath, ['--import', report, CLI, ...args]);
  return Math.round(Number(stdout.trim().split('\n').at(-1)) / 1024);
}
