import type { BooleanFunction } from '../../../circuit/boolean-function.js';
import { StepsBuilder, type Steps } from '../../../circuit/steps.js';
import { NOT } from '../../../numbers/unitary.js';
import type { Budget } from '../../../base/budget.js';
import { structuralLineOrder } from '../../../encode/variable-order.js';
import { FREE } from '../../../qmdd/transforms.js';
import { isSide, ONE, ZERO, type Problem, type Side } from '../../../problem/problem.js';
import type { SharedWork } from '../../outcome.js';
import { inNormalForm } from '../../reductions/normal-form/normal-form.js';
import type { Reduction } from '../../reductions/reduction.js';
import { partnerLines, unrouted } from '../../reductions/routing.js';
import { addSwap } from '../../reductions/swaps.js';

/** A problem on the levels of one diagram: both circuits start alike and have their outputs in one place. */
export interface Layout {
  readonly problem: Problem;
  readonly levels: number;
  readonly a: Steps;
  readonly b: Steps | BooleanFunction;
  readonly inputLevels: readonly number[];
  readonly outputLevels: readonly number[];
  /** For each level its constant, or FREE. */
  readonly constants: Int8Array;
  readonly garbage: readonly boolean[];
  /** Whether the steps are the problem's own, with nothing added or taken away. */
  readonly verbatim: boolean;
}

export interface CircuitLayout extends Layout {
  readonly b: Steps;
}

export function hasTwoCircuits(layout: Layout): layout is CircuitLayout {
  return 'count' in layout.b;
}

/** The problem's input in a column of a matrix. */
export function inputOf({ inputLevels }: Layout, column: ArrayLike<number>): Uint8Array {
  return Uint8Array.from(inputLevels, (level) => column[level]);
}

/** The structural order replaces the file's if gates span at most this share of the levels in it. */
const CLEARLY_SHORTER = 0.5;
/** Beyond this many steps, finding the structural order takes longer than it is likely to save. */
const MAX_ORDERED_STEPS = 50_000;

function totalSpan({ count, target, controlStart, controls }: Steps, levelOf: readonly number[]): number {
  let total = 0;
  for (let step = 0; step < count; step++) {
    let [top, bottom] = [levelOf[target[step]], levelOf[target[step]]];
    for (let c = controlStart[step]; c < controlStart[step + 1]; c++) {
      top = Math.min(top, levelOf[controls[c] >> 1]);
      bottom = Math.max(bottom, levelOf[controls[c] >> 1]);
    }
    total += bottom - top;
  }
  return total;
}

function chooseLevels(steps: Steps): number[] {
  const asGiven = Array.from({ length: steps.lines }, (_, line) => line);
  if (steps.lines < 16 || steps.count > MAX_ORDERED_STEPS) return asGiven;
  const skeleton = { ...steps, operation: new Int32Array(steps.count).fill(NOT) };
  const structural = [...asGiven];
  structuralLineOrder(skeleton).forEach((line, level) => (structural[line] = level));
  return totalSpan(steps, structural) < CLEARLY_SHORTER * totalSpan(steps, asGiven) ? structural : asGiven;
}

const constantOf = (source: number): number => (source === ONE ? 1 : source === ZERO ? 0 : FREE);

/** A side's steps on levels, with NOTs where its constants differ and swaps where its outputs do. */
function place(side: Side, levelOf: readonly number[], constants: Int8Array, outputLevels: number[]): Steps {
  const builder = new StepsBuilder(side.steps.count);
  levelOf.forEach((level, line) => {
    if (constantOf(side.inputs[line]) !== constants[level]) builder.add(level, NOT, -1);
  });
  for (let step = 0; step < side.steps.count; step++) builder.copy(side.steps, step, false, levelOf);
  const levels = Array.from(side.outputs, (line) => levelOf[line]);
  const outputOn = new Map(levels.map((level, k) => [level, k]));
  outputLevels.forEach((wanted, k) => {
    if (levels[k] === wanted) return;
    addSwap(builder, levels[k], wanted, -1);
    const displaced = outputOn.get(wanted);
    outputOn.delete(levels[k]);
    if (displaced === undefined) return;
    levels[displaced] = levels[k];
    outputOn.set(levels[k], displaced);
  });
  return builder.build(constants.length);
}

export function layOut(problem: Problem): Layout {
  return layOutReduced(problem, unrouted(problem));
}

/** The layout of both sides' normal forms. It is exact if the problem is, and undefined if too far off. */
export function layOutNormalForms(
  problem: Problem,
  budget: Budget,
  shared: SharedWork,
): CircuitLayout | undefined {
  const normal = inNormalForm(problem, budget, shared);
  return normal && (layOutReduced(problem, normal) as CircuitLayout);
}

/** The layout of a problem whose sides are replaced by others that do the same. */
export function layOutReduced(problem: Problem, { problem: { a, b: reference } }: Reduction): Layout {
  const b = isSide(reference) ? reference : undefined;
  const levelOfA = chooseLevels(a.steps);
  const levelOfB = b ? partnerLines(a, b).map((line) => levelOfA[line] ?? line) : [];
  const levels = Math.max(levelOfA.length, levelOfB.length);

  const constants = new Int8Array(levels);
  const inputLevels = new Array<number>(problem.inputCount);
  b?.inputs.forEach((source, line) => (constants[levelOfB[line]] = constantOf(source)));
  a.inputs.forEach((source, line) => {
    constants[levelOfA[line]] = constantOf(source);
    if (source >= 0) inputLevels[source] = levelOfA[line];
  });
  const outputLevels = Array.from(a.outputs, (line) => levelOfA[line]);
  const garbage = new Array<boolean>(levels).fill(true);
  for (const level of outputLevels) garbage[level] = false;

  const shared = { problem, levels, inputLevels, outputLevels, constants, garbage };
  const stepsA = place(a, levelOfA, constants, outputLevels);
  if (!b) return { ...shared, a: stepsA, b: problem.b as BooleanFunction, verbatim: false };
  const stepsB = place(b, levelOfB, constants, outputLevels);
  const verbatim = a === problem.a && b === problem.b && stepsB.count === b.steps.count;
  return { ...shared, a: stepsA, b: stepsB, verbatim };
}
