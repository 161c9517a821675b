const ENDING = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

let held: Promise<void> | undefined;

/** Keeps Ctrl-C and its like from ending the process until the event loop next turns. */
export function holdSignals(): void {
  held ??= new Promise((resolve) => {
    const release = (signal?: NodeJS.Signals): void => {
      for (const name of ENDING) process.off(name, release);
      held = undefined;
      if (signal) process.kill(process.pid, signal);
      else resolve();
    };
    for (const name of ENDING) process.on(name, release);
    // Signals are heard between two rounds of immediates.
    setImmediate(() => setImmediate(() => release()));
  });
}

/** To be awaited between a write and long work, which could otherwise not be interrupted. */
export async function signalsReleased(): Promise<void> {
  await held;
}
