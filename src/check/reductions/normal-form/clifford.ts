import { linesOfStep, type Steps } from '../../../circuit/steps.js';

/** Whether a step is made of quarter turns on one line, or is a controlled X or Z. */
export function isClifford({ controlStart, operation, unitaries }: Steps, step: number): boolean {
  const controls = controlStart[step + 1] - controlStart[step];
  const { theta, phi, lambda, gamma } = unitaries[operation[step]];
  if (controls === 0) return theta % 0.5 === 0 && phi % 0.5 === 0 && lambda % 0.5 === 0;
  return controls === 1 && theta % 1 === 0 && phi % 1 === 0 && lambda % 1 === 0 && gamma % 0.5 === 0;
}

/** Whether some Clifford steps look like a swap in another basis: three on two lines, with others between. */
export function mayHideSwaps(steps: Steps): boolean {
  const runOn = new Array<{ joins: number; turns: number } | undefined>(steps.lines).fill(undefined);
  for (let step = 0; step < steps.count; step++) {
    const lines = linesOfStep(steps, step);
    const run = runOn[lines[0]];
    if (!isClifford(steps, step)) for (const line of lines) runOn[line] = undefined;
    else if (lines.length === 1) {
      if (run) run.turns++;
    } else if (!run || runOn[lines[1]] !== run) runOn[lines[0]] = runOn[lines[1]] = { joins: 1, turns: 0 };
    else if (++run.joins >= 3 && run.turns >= 4) return true;
  }
  return false;
}
