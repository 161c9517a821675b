// A problem with deferred measurements as one with the same channels, in which few wires are left to chance.
import type { Budget } from '../../base/budget.js';
import { StepsBuilder, type Steps } from '../../circuit/steps.js';
import { unitary } from '../../numbers/unitary.js';
import { sidesOf } from '../../problem/comparison.js';
import { onOutputs } from '../../problem/direct.js';
import type { Ancilla, GateRange, Problem, Side } from '../../problem/problem.js';
import { withErasuresAsToffolis } from './erasures.js';
import { withoutGadgets, type Fate } from './gadgets.js';

export const HADAMARD = unitary(0.5, 0, 1);

interface Part {
  readonly side: Side;
  readonly ancillas: readonly Ancilla[];
}

export function withHadamards(steps: Steps, lines: readonly number[]): Steps {
  if (lines.length === 0) return steps;
  const builder = new StepsBuilder(steps.count + lines.length);
  for (let step = 0; step < steps.count; step++) builder.copy(steps, step);
  for (const line of lines) builder.add(line, HADAMARD, steps.gate.at(-1) ?? 0);
  return builder.build(steps.lines);
}

function moved(
  { side, ancillas }: Part,
  steps: Steps,
  lineOf: ArrayLike<number>,
  inputs = side.inputs,
): Part {
  return {
    side: { steps, inputs, outputs: side.outputs.map((line) => lineOf[line]) },
    ancillas: ancillas.map((each) => ({ ...each, line: lineOf[each.line] })),
  };
}

/** Declared garbage counts as kept, since whether it comes back clean is yet to be asked. */
function fatesOf({ side, ancillas }: Part, { ends }: Problem): Fate[] {
  const fates = new Array<Fate>(side.steps.lines).fill('hidden');
  side.outputs.forEach((line, k) => (fates[line] = ends?.[k] ?? 'kept'));
  for (const { line } of ancillas) fates[line] = 'kept';
  return fates;
}

function busyLines({ lines, target, controls }: Steps): Uint8Array {
  const busy = new Uint8Array(lines);
  for (const line of target) busy[line] = 1;
  for (const literal of controls) busy[literal >> 1] = 1;
  return busy;
}

/** Without the constant lines that nothing touches or looks at. */
function compacted(part: Part): Part {
  const { steps, inputs, outputs } = part.side;
  const needed = busyLines(steps);
  for (const line of [...outputs, ...part.ancillas.map((each) => each.line)]) needed[line] = 1;
  const lines = [...inputs.keys()].filter((line) => needed[line] || inputs[line] >= 0);
  const lineOf = new Int32Array(steps.lines);
  lines.forEach((line, k) => (lineOf[line] = k));
  const renamed = {
    ...steps,
    lines: lines.length,
    target: steps.target.map((line) => lineOf[line]),
    controls: steps.controls.map((literal) => (lineOf[literal >> 1] << 1) | (literal & 1)),
  };
  return moved(
    part,
    renamed,
    lineOf,
    Int32Array.from(lines, (line) => inputs[line]),
  );
}

const partsOf = (problem: Problem): Part[] =>
  sidesOf(problem).map((side, which) => ({ side, ancillas: problem.ancillas?.[which] ?? [] }));

function withParts(problem: Problem, parts: readonly Part[]): Problem {
  const ancillas = problem.ancillas?.map((own, which) => parts.at(which)?.ancillas ?? own);
  return { ...problem, a: parts[0].side, b: parts.at(1)?.side ?? problem.b, ancillas };
}

/** Without the clean ancillas that both sides leave alone, as a reset one is, and without the lines that then idle. */
export function withoutIdleLines(problem: Problem): Problem {
  const sides = sidesOf(problem);
  const busy = sides.map(({ steps }) => busyLines(steps));
  const isIdle = (k: number): boolean => {
    const [x, y] = sides.map(({ inputs, outputs }, which) =>
      busy[which][outputs[k]] ? NaN : inputs[outputs[k]],
    );
    return problem.ends?.[k] === 'clean' && x < 0 && x === y;
  };
  const asked = onOutputs(
    problem,
    [...Array(problem.outputCount).keys()].filter((k) => !isIdle(k)),
  );
  return withParts(asked, partsOf(asked).map(compacted));
}

/** Its inputs are those of the problem, and so are its witnesses. */
export function simplified(problem: Problem, budget: Budget): Problem {
  const leaks: (GateRange | undefined)[] = [];
  const parts = partsOf(problem).map((given): Part => {
    const { steps: plain, lineOf, coins, leak } = withoutGadgets(given.side, fatesOf(given, problem), budget);
    leaks.push(leak);
    const part = moved(given, plain, lineOf);
    const fates = fatesOf(part, problem);
    const { steps, erased } = withErasuresAsToffolis(
      plain,
      (line) => fates[line] === 'hidden' || fates[line] === 'measured',
    );
    const results = [...coins, ...erased.filter((line) => fates[line] === 'measured')];
    return { ...part, side: { ...part.side, steps: withHadamards(steps, results) } };
  });
  return { ...withoutIdleLines(withParts(problem, parts)), deferred: { leaks } };
}
