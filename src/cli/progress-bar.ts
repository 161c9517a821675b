import type * as CliProgress from 'cli-progress';
import type { Progress } from '../base/job.js';
import { isTerminal } from './standard-output.js';

/** Quick runs show no bar, and never load its library. */
const QUIET_SECONDS = 0.5;
const REDRAW_EVERY_MS = 100;

/** A progress bar on standard error, if that is a terminal. */
export class ProgressBar {
  private bar: CliProgress.SingleBar | undefined;
  private nextRedraw = 0;

  update({ stage, fraction }: Progress): void {
    if (!isTerminal('stderr') || process.uptime() < QUIET_SECONDS || performance.now() < this.nextRedraw)
      return;
    this.nextRedraw = performance.now() + REDRAW_EVERY_MS;
    this.bar ??= startBar();
    this.bar.update(Math.round(100 * (fraction ?? 0)), { stage, seconds: process.uptime().toFixed(0) });
    // The library redraws on a timer, which does not fire during a long computation.
    this.bar.render();
  }

  clear(): void {
    this.bar?.stop();
    this.bar = undefined;
  }
}

function startBar(): CliProgress.SingleBar {
  const { createRequire } = process.getBuiltinModule('node:module');
  const { SingleBar, Presets } = createRequire(import.meta.url)('cli-progress') as typeof CliProgress;
  // With `linewrap` the bar leaves the terminal's modes alone, so Ctrl-C needs no clean-up.
  const options = {
    format: '{bar} {seconds} s  {stage}',
    barsize: 24,
    clearOnComplete: true,
    linewrap: true,
  };
  const bar = new SingleBar(options, Presets.shades_classic);
  bar.start(100, 0, { stage: '', seconds: 0 });
  return bar;
}
