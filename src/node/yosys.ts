import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { InputError } from '../base/input-error.js';
import type { Yosys, YosysRun } from '../formats/netlist-formats.js';
import type { Poll } from '../formats/parse-options.js';
import type { YosysJob } from './yosys-worker.js';

const POLL_MILLISECONDS = 50;

/** Waits for `work`, unless `poll` throws first. */
async function polling<T>(work: Promise<T>, poll: Poll | undefined): Promise<T> {
  let timer: NodeJS.Timeout | undefined;
  const stopped = new Promise<never>((_, reject) => {
    timer = setInterval(() => {
      try {
        poll?.();
      } catch (error) {
        reject(error as Error);
      }
    }, POLL_MILLISECONDS);
  });
  return Promise.race([work, stopped]).finally(() => clearInterval(timer));
}

/** Null if no `yosys` on the PATH can be started. */
async function runProgram({ args, files, outputs }: YosysJob, poll?: Poll): Promise<YosysRun | null> {
  const folder = mkdtempSync(join(tmpdir(), 'revdd-yosys-'));
  try {
    for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
    const child = spawn('yosys', args, { cwd: folder, stdio: ['ignore', 'pipe', 'pipe'] });
    let log = '';
    for (const stream of [child.stdout, child.stderr])
      stream.setEncoding('utf8').on('data', (text: string) => (log += text));
    const [status] = (await polling(once(child, 'close'), poll).finally(() => child.kill('SIGKILL'))) as [
      number | null,
    ];
    const read = (name: string): string => readFileSync(join(folder, name), 'utf8');
    return { outputs: status === 0 ? outputs.map(read) : undefined, log };
  } catch (error) {
    if ((error as NodeJS.ErrnoException).syscall?.startsWith('spawn')) return null;
    throw error;
  } finally {
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}

async function runPackage(job: YosysJob, poll?: Poll): Promise<YosysRun | null> {
  const worker = new Worker(new URL('./yosys-worker.js', import.meta.url), {
    workerData: job,
    execArgv: [],
    stdout: true,
    stderr: true,
  });
  const [run] = (await polling(once(worker, 'message'), poll).finally(() => worker.terminate())) as [
    YosysRun | null,
  ];
  return run;
}

/** The Yosys on the PATH, or else the optional package. @param file What an error says that it was needed for. */
export function yosysFor(file: string, poll?: Poll): Yosys {
  return async (args, files, outputs) => {
    const job = { args, files, outputs };
    const run = (await runProgram(job, poll)) ?? (await runPackage(job, poll));
    if (run) return run;
    throw new InputError(
      "Verilog is read through Yosys: put yosys on the PATH, or run 'npm install @yowasp/yosys' where revdd is installed",
      { file },
    );
  };
}
