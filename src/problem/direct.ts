// Direct problems (see `isDirect`) that bound one with measurements or garbage, from above and from below.
import { withOutputs } from './columns.js';
import { logicOf, StepsBuilder } from '../circuit/steps.js';
import { NOT } from '../numbers/unitary.js';
import { countsPhase, expectsSigns, hasGarbage, sidesOf, sightsOf, type Sight } from './comparison.js';
import { isSide, ONE, ZERO, type Problem, type Side } from './problem.js';

/** Whether a side takes every basis input to one basis state, by the kind of its gates alone. */
export function hasBooleanSide(problem: Problem): boolean {
  return !isSide(problem.b) || sidesOf(problem).some(({ steps }) => logicOf(steps) === 'boolean');
}

/** Whether the sides agree on superpositions, by the kind of their gates, as soon as they do on basis inputs. */
export function basisInputsSuffice(problem: Problem): boolean {
  if (!countsPhase(problem) || problem.inputCount === 0) return true;
  const keepsState = sightsOf(problem).some((sight, k) => sight === 'state' && problem.ends?.[k] !== 'clean');
  if (!keepsState) return hasBooleanSide(problem);
  return (
    !hasGarbage(problem) &&
    !expectsSigns(problem) &&
    sidesOf(problem).every(({ steps }) => logicOf(steps) === 'boolean')
  );
}

/** The problem on some of its outputs. */
export function onOutputs(problem: Problem, outputs: readonly number[]): Problem {
  if (outputs.length === problem.outputCount) return problem;
  const pickLines = (side: Side): Side => ({
    ...side,
    outputs: Int32Array.from(outputs, (k) => side.outputs[k]),
  });
  const { a, b, care, ends } = problem;
  return {
    ...problem,
    outputCount: outputs.length,
    a: pickLines(a),
    b: isSide(b) ? pickLines(b) : withOutputs(b, outputs),
    care: care.map((body) => withOutputs(body, outputs)),
    ends: ends && outputs.map((k) => ends[k]),
  };
}

/** The same sides with nothing measured, under a direct comparison. */
function unmeasured(problem: Problem, comparison: 'state' | 'function'): Problem {
  const { inputCount, outputCount, a, b, care } = problem;
  const ends = problem.ends?.map((end) => (end === 'measured' ? 'kept' : end));
  return { inputCount, outputCount, a, b, care, comparison, ends };
}

/** To copy a line onto a hidden one is to measure it. */
function dephased({ steps, inputs, outputs }: Side, sights: readonly Sight[]): Side {
  const builder = new StepsBuilder(steps.count);
  for (let step = 0; step < steps.count; step++) builder.copy(steps, step);
  const sources = [...inputs];
  outputs.forEach((line, k) => {
    if (sights[k] !== 'bit') return;
    builder.addControl(line << 1);
    builder.add(sources.push(ZERO) - 1, NOT, -1);
  });
  return { steps: builder.build(sources.length), inputs: Int32Array.from(sources), outputs };
}

/** Whether the sides agree on basis inputs. Every comparison asks at least this. */
export function onBasisInputs(problem: Problem): Problem {
  const sights = sightsOf(problem);
  const seen = [...sights.keys()].filter((k) => sights[k] !== 'ignored');
  const direct = unmeasured(problem, 'function');
  if (hasBooleanSide(problem) || !sights.includes('bit')) return onOutputs(direct, seen);
  return onOutputs(
    { ...direct, a: dephased(problem.a, sights), b: dephased(problem.b as Side, sights) },
    seen,
  );
}

/**
 * Whether two circuits are the same on all their lines, the hidden ones paired in order. That implies every
 * comparison.
 */
export function onAllLines(problem: Problem): Problem {
  const [a, b] = sidesOf(problem);
  const outputCount = Math.max(a.steps.lines, b.steps.lines);
  const whole = ({ steps, inputs, outputs }: Side, other: Side): Side => {
    const sources = Int32Array.from({ length: outputCount }, (_, line) =>
      line < inputs.length ? inputs[line] : other.inputs[line] === ONE ? ONE : ZERO,
    );
    const shown = new Set(outputs);
    const hidden = [...sources.keys()].filter((line) => !shown.has(line));
    return {
      steps: { ...steps, lines: outputCount },
      inputs: sources,
      outputs: Int32Array.from([...outputs, ...hidden]),
    };
  };
  const { inputCount } = problem;
  return { inputCount, outputCount, a: whole(a, b), b: whole(b, a), care: [], comparison: 'state' };
}

/** A side without the last steps whose effect nothing shows: those on hidden lines, and phases before a measurement. */
function withoutUnseenSteps(side: Side, sights: readonly Sight[]): Side {
  const { count, lines, operation, target, controlStart, controls, unitaries } = side.steps;
  const sightOf = new Array<Sight>(lines).fill('ignored');
  side.outputs.forEach((line, k) => (sightOf[line] = sights[k]));
  const seen: number[] = [];
  for (let step = count - 1; step >= 0; step--) {
    const read = Array.from(
      controls.subarray(controlStart[step], controlStart[step + 1]),
      (literal) => literal >> 1,
    );
    const isDiagonal = unitaries[operation[step]].theta === 0;
    if (isDiagonal) read.push(target[step]);
    if (
      read.every((line) => sightOf[line] !== 'state') &&
      (isDiagonal || sightOf[target[step]] === 'ignored')
    )
      continue;
    seen.push(step);
    for (const line of read) if (sightOf[line] === 'ignored') sightOf[line] = 'bit';
    if (!isDiagonal) sightOf[target[step]] = 'state';
  }
  if (seen.length === count) return side;
  const builder = new StepsBuilder(seen.length);
  for (const step of seen.reverse()) builder.copy(side.steps, step);
  return { ...side, steps: builder.build(lines) };
}

/** The same question about two circuits, without the steps that it cannot see; `problem` itself if it sees all. */
export function withSeenStepsOnly(problem: Problem): Problem {
  const sights = sightsOf(problem);
  const [a, b] = sidesOf(problem).map((side) => withoutUnseenSteps(side, sights));
  return a === problem.a && b === problem.b ? problem : { ...problem, a, b };
}

/** Whether a side's outputs are 0 or 1 on every basis input: only then do two runs of it always agree. */
export function determinismProblem(
  { inputCount, outputCount }: Problem,
  { steps, inputs, outputs }: Side,
): Problem {
  const { lines, count } = steps;
  const builder = new StepsBuilder(2 * count);
  const copy = (from: number, to: number): void => {
    builder.addControl(from << 1);
    builder.add(to, NOT, -1);
  };
  const twin = inputs.map((_, line) => lines + line);
  inputs.forEach((source, line) => source >= 0 && copy(line, twin[line]));
  for (let step = 0; step < count; step++) builder.copy(steps, step);
  for (let step = 0; step < count; step++) builder.copy(steps, step, false, twin);
  for (const line of outputs) copy(twin[line], line);
  const sources = Int32Array.from([...inputs, ...inputs.map((source) => Math.min(source, ZERO))]);
  const a = { steps: builder.build(2 * lines), inputs: sources, outputs };
  return { inputCount, outputCount, a, b: { cubes: [], unlisted: 'zero' }, care: [], comparison: 'function' };
}
