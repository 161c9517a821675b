import type { Circuit } from '../circuit/circuit.js';
import type { Fix } from '../circuit/edit.js';
import type { OnProgress } from '../base/job.js';
import type { DebugOptions } from '../debug/options.js';
import { fixLines } from './debug-text.js';

/** A run that ends sooner shows its answer alone. */
const QUIET_SECONDS = 0.5;
/** Of each size. Most of the others are variants of these. */
const MOST_SHOWN = 3;

/** The callbacks that show fixes while the search goes on. */
export function showingFixes(
  circuit: Circuit,
  note: (line: string) => void,
  onProgress: OnProgress | undefined,
): Pick<DebugOptions, 'onFix' | 'onProgress'> {
  const waiting: Fix[] = [];
  const counts = new Map<number, number>();
  const flush = (): void => {
    if (process.uptime() < QUIET_SECONDS) return;
    for (const fix of waiting.splice(0))
      ['Proved, and searching on:', ...fixLines(fix, circuit)].forEach(note);
  };
  return {
    onFix(fix) {
      const count = counts.get(fix.edits.length) ?? 0;
      counts.set(fix.edits.length, count + 1);
      if (count < MOST_SHOWN) waiting.push(fix);
      flush();
    },
    onProgress(progress) {
      flush();
      onProgress?.(progress);
    },
  };
}
