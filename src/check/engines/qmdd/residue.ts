// What follows when the two circuits are not the same matrix.
import { invertSteps, sliceSteps, type Steps } from '../../../circuit/steps.js';
import { adjoint as adjointRotation } from '../../../numbers/unitary.js';
import { gateOfStep } from '../../../encode/qmdd.js';
import { IDENTITY, ZERO } from '../../../qmdd/core.js';
import { longestColumn } from '../../../qmdd/entries.js';
import type { QmddKernel } from '../../../qmdd/kernel.js';
import { adjoint, diagonalOf, FREE } from '../../../qmdd/transforms.js';
import { simulateState } from '../../../simulate/state-vector.js';
import type { GateRange, Side, Witness } from '../../../problem/problem.js';
import type { Outcome } from '../../outcome.js';
import type { Point } from './frontier.js';
import { allowedInputs, columnLength, different, equivalent, judgeMatrices, unlikeness } from './verdicts.js';
import { inputOf, type CircuitLayout } from './layout.js';
import { roundingMargin } from '../states/observation.js';
import { QUICK_AMPLITUDES, sampleInputs, tryInputs } from '../states/random-stimuli.js';
import { patiently, type Pausing } from './on-kernel.js';
import { countsPhase, observesAll } from '../../../problem/comparison.js';

/** Where the searches from the two ends met, and the last point of each at which the sides agreed. */
export interface Meeting {
  readonly ahead: Point;
  readonly behind: Point;
  readonly frontCut: Point;
  readonly backCut: Point;
}

/** With the verdict known, an input is not worth a diagram on which one step costs more than this. */
const WITNESS_WORK = 20_000;
/** With it open, a step may cost this much. */
const VERDICT_WORK = 4_000_000;

/** U·matrix·U⁻¹ for the steps U. Undefined once a step costs more than `maxWork`. */
function* conjugate(
  kernel: QmddKernel,
  matrix: number,
  steps: Steps,
  maxWork: number,
  keep: number,
): Pausing<number | undefined> {
  const inverses = steps.unitaries.map(adjointRotation);
  for (let step = 0; step < steps.count; step++) {
    if (kernel.isCollectionDue) kernel.collect([matrix, keep]);
    const before = kernel.work;
    matrix = kernel.apply(gateOfStep(steps, step, 'left'), matrix);
    matrix = kernel.apply(gateOfStep(steps, step, 'right', inverses[steps.operation[step]]), matrix);
    if (kernel.work - before > maxWork) return undefined;
    yield;
  }
  return matrix;
}

/** Inputs from which B is likely to reach a state that the residue changes. */
function inputsReaching(
  kernel: QmddKernel,
  layout: CircuitLayout,
  residue: number,
  rewind: Steps,
): Uint8Array[] {
  const offDiagonal = kernel.subtract(residue, diagonalOf(kernel, residue));
  const columns =
    offDiagonal === ZERO
      ? (unlikeness(kernel, residue, IDENTITY, layout.levels)?.columns ?? [])
      : [longestColumn(kernel, offDiagonal, layout.levels).column];
  return columns.flatMap((column) => {
    const state = simulateState(rewind, column, kernel.store.budget, QUICK_AMPLITUDES);
    return state ? [inputOf(layout, state.likeliest())] : [];
  });
}

/** No replay checks a stretch, so in floating point its residue must be more than rounding could build up. */
function isBeyondRounding(kernel: QmddKernel, { problem, levels }: CircuitLayout, residue: number): boolean {
  if (kernel.weights.exact) return true;
  const unlike = unlikeness(kernel, residue, IDENTITY, levels);
  if (!unlike) return false;
  return columnLength(kernel, unlike.difference, unlike.columns[1]) > roundingMargin(problem);
}

function isInsideGate({ gate, count }: Steps, step: number): boolean {
  return step > 0 && step < count && gate[step - 1] === gate[step];
}

/** The gates between the two cuts. A cut that is no place in the circuits as given moves to their end. */
function stretchOf({ problem, verbatim }: CircuitLayout, { frontCut, backCut }: Meeting): Witness {
  const [a, b] = [problem.a.steps, (problem.b as Side).steps];
  const holds = (stepA: number, stepB: number): boolean =>
    verbatim && !isInsideGate(a, stepA) && !isInsideGate(b, stepB);
  const [front, back] = [holds(frontCut.a, frontCut.b), holds(a.count - backCut.a, b.count - backCut.b)];
  const range = ({ gate, count }: Steps, skipped: number, left: number): GateRange => {
    const gateAt = (step: number): number =>
      step < count ? gate[step] : count > 0 ? gate[count - 1] + 1 : 0;
    return { from: gateAt(front ? skipped : 0), to: gateAt(back ? count - left : count) };
  };
  return { kind: 'stretch', a: range(a, frontCut.a, backCut.a), b: range(b, frontCut.b, backCut.b) };
}

/**
 * The residue R = B₂⁻¹·A·B₁⁻¹ is not the identity. Carried to the inputs it is B⁻¹A, where constants
 * may hide it; carried to the outputs it is AB⁻¹, which may act on garbage alone. With neither, and
 * with phases counting, R proves a difference even if it is too large to carry anywhere.
 */
export function* explainResidue(
  kernel: QmddKernel,
  layout: CircuitLayout,
  meeting: Meeting,
): Pausing<Outcome | undefined> {
  const { problem, b, garbage, constants, levels } = layout;
  const { ahead, behind } = meeting;
  const residue = yield* patiently(kernel, () => kernel.multiply(adjoint(kernel, behind.edge), ahead.edge));
  const seesAll = observesAll(problem);
  const isProof =
    seesAll &&
    countsPhase(problem) &&
    constants.every((value) => value === FREE) &&
    isBeyondRounding(kernel, layout, residue);
  const rewind = invertSteps(sliceSteps(b, 0, ahead.b));

  const inputs = [
    ...inputsReaching(kernel, layout, residue, rewind),
    ...(isProof ? sampleInputs(problem, 4) : []),
  ];
  const simulated = tryInputs(problem, inputs, kernel.store.budget);
  if (simulated?.witness.kind === 'input') return simulated;

  if (garbage.includes(true)) {
    const atOutputs = yield* conjugate(
      kernel,
      residue,
      sliceSteps(b, ahead.b, b.count),
      VERDICT_WORK,
      residue,
    );
    const touched = atOutputs === undefined ? undefined : kernel.reachable(atOutputs);
    if (touched?.every((node) => garbage[kernel.level(node)])) return equivalent(kernel);
  }
  const atInputs = yield* conjugate(kernel, residue, rewind, isProof ? WITNESS_WORK : VERDICT_WORK, residue);
  if (atInputs === undefined)
    return simulated ?? (isProof ? different(kernel, stretchOf(layout, meeting)) : undefined);
  const allowed = allowedInputs(kernel, constants);
  const states = kernel.multiply(atInputs, allowed);
  if (seesAll) return yield* patiently(kernel, () => judgeMatrices(kernel, layout, states, allowed));
  return unlikeness(kernel, states, allowed, levels) ? undefined : equivalent(kernel);
}
