import { StepsBuilder, type Steps } from '../circuit/steps.js';
import { isSide, type Problem, type Side } from './problem.js';

/** A problem whose two circuits have the same lines, inputs and outputs. */
export interface AlignedProblem extends Problem {
  readonly b: Side;
}

/** For each line of `b`, the line of `a` that starts with the same value and ends as the same output. */
function pairLines(a: Side, b: Side): Int32Array | undefined {
  const lineMap = new Int32Array(b.steps.lines).fill(-1);
  b.outputs.forEach((line, k) => (lineMap[line] = a.outputs[k]));
  const kept = new Set(a.outputs);
  const garbageBySource = new Map<number, number[]>();
  for (let line = a.steps.lines - 1; line >= 0; line--) {
    if (kept.has(line)) continue;
    if (!garbageBySource.has(a.inputs[line])) garbageBySource.set(a.inputs[line], []);
    garbageBySource.get(a.inputs[line])?.push(line);
  }
  for (let line = 0; line < lineMap.length; line++) {
    if (lineMap[line] < 0) lineMap[line] = garbageBySource.get(b.inputs[line])?.pop() ?? -1;
    if (a.inputs[lineMap[line]] !== b.inputs[line]) return undefined;
  }
  return lineMap;
}

/** Renumbers the second circuit's lines to be the first's, if they correspond one to one. */
export function align(problem: Problem): AlignedProblem | undefined {
  const { a, b } = problem;
  if (!isSide(b) || a.steps.lines !== b.steps.lines) return undefined;
  const lineMap = pairLines(a, b);
  if (!lineMap) return undefined;
  if (lineMap.every((line, own) => line === own)) return { ...problem, b };
  const builder = new StepsBuilder(b.steps.count);
  for (let step = 0; step < b.steps.count; step++) builder.copy(b.steps, step, false, lineMap);
  return { ...problem, b: { ...a, steps: builder.build(a.steps.lines) } };
}

/** Whether two steps are written alike, once the lines marked in `negated` are negated in the second. */
export function sameStep(a: Steps, i: number, b: Steps, j: number, negated?: Uint8Array): boolean {
  const [first, second] = [a.unitaries[a.operation[i]], b.unitaries[b.operation[j]]];
  const controls = a.controlStart[i + 1] - a.controlStart[i];
  if (a.target[i] !== b.target[j] || controls !== b.controlStart[j + 1] - b.controlStart[j]) return false;
  for (let c = 0; c < controls; c++) {
    const literal = b.controls[b.controlStart[j] + c];
    if (a.controls[a.controlStart[i] + c] !== (negated ? literal ^ negated[literal >> 1] : literal))
      return false;
  }
  const { theta, phi, lambda, gamma } = first;
  return theta === second.theta && phi === second.phi && lambda === second.lambda && gamma === second.gamma;
}
