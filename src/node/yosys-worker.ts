// Yosys as WebAssembly. It runs on a thread of its own, so that a time limit can end it.
import { parentPort, workerData } from 'node:worker_threads';
import type { YosysRun } from '../formats/netlist-formats.js';

export interface YosysJob {
  readonly args: readonly string[];
  readonly files: Readonly<Record<string, string>>;
  readonly outputs: readonly string[];
}

interface YosysPackage {
  runYosys(
    args: readonly string[],
    files: YosysJob['files'],
    streams: Record<'stdout' | 'stderr', (bytes: Uint8Array | null) => void>,
  ): Promise<Record<string, string | Uint8Array>>;
}

/** It is optional, so the compiler must not look for it. */
const PACKAGE: string = '@yowasp/yosys';

/** Null if the package is not installed. */
async function run({ args, files, outputs }: YosysJob): Promise<YosysRun | null> {
  const yosys = (await import(PACKAGE).catch(() => undefined)) as YosysPackage | undefined;
  if (!yosys) return null;
  let log = '';
  const decoder = new TextDecoder();
  const collect = (bytes: Uint8Array | null): void =>
    void (log += decoder.decode(bytes ?? undefined, { stream: true }));
  try {
    const written = await yosys.runYosys(args, files, { stdout: collect, stderr: collect });
    const textOf = (file: string | Uint8Array): string =>
      typeof file === 'string' ? file : new TextDecoder().decode(file);
    return { outputs: outputs.map((name) => textOf(written[name])), log };
  } catch (error) {
    return { outputs: undefined, log: `${log}\n${String(error)}` };
  }
}

parentPort?.postMessage(await run(workerData as YosysJob));
