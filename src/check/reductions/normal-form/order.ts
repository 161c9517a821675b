import { linesOfStep, type Steps } from '../../../circuit/steps.js';
import type { Budget } from '../../../base/budget.js';
import { inOrderOf } from '../reorder.js';

/** The steps in the order of their gates, with each one-line step straight after the step that it completes. */
export function eagerly(steps: Steps, budget: Budget): Steps {
  const latest = new Int32Array(steps.lines);
  const times = new Int32Array(steps.count).map((_, step) => {
    const lines = linesOfStep(steps, step);
    if (lines.length === 1) return latest[lines[0]];
    const time = lines.reduce((last, line) => Math.max(last, latest[line]), steps.gate[step]);
    for (const line of lines) latest[line] = time;
    return time;
  });
  return inOrderOf(steps, times, budget);
}
