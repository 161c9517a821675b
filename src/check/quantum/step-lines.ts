import type { Steps } from '../../circuit/steps.js';

/** The lines that a step touches, its target first. */
export function linesOfStep({ target, controlStart, controls }: Steps, step: number): number[] {
  const lines = [target[step]];
  for (let c = controlStart[step]; c < controlStart[step + 1]; c++) lines.push(controls[c] >> 1);
  return lines;
}
