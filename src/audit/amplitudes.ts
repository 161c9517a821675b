// Replay with amplitudes: in floating point, and again exactly if the difference is too small for that to show.
import { evaluateFunction, type BooleanFunction } from '../circuit/boolean-function.js';
import type { Budget } from '../base/budget.js';
import { caredOutputs, expectedSign, sidesOf, sightsOf, type Sight } from '../problem/comparison.js';
import { inputsOf, isSide, startState, type Problem, type Side } from '../problem/problem.js';
import { EXACT } from '../numbers/cyclotomic.js';
import { isExactRotation, WeightOverflow, type ComplexParts } from '../numbers/field.js';
import { FLOATING } from '../numbers/floating.js';
import { driftOver, REPLAY_MARGIN, TOLERANCE } from '../numbers/tolerances.js';
import { placeOf } from './block.js';
import { differenceBetweenInputs, differenceOnInput, onInput, type Difference } from './difference.js';
import {
  bitName,
  type Finding,
  type InputWitness,
  type Interference,
  type Replay,
  type ReplayedOutput,
} from './finding.js';
import { sideBySide } from './four-valued.js';
import type { Run, Scene } from './reduced.js';
import { State, TooLarge, type Arithmetic } from './state.js';

/** The amplitudes of one entangled block: 20 lines in full superposition. */
const MAX_AMPLITUDES = 1 << 20;
/** One exact gate on this many amplitudes takes about a tenth of a second, and cannot be interrupted. */
const MAX_EXACT_AMPLITUDES = 1 << 12;
/** An amplitude, its row and their copies during a gate. */
const BYTES_PER_AMPLITUDE = 200;

/** More than rounding can move a state over both circuits. */
export function roundingError(problem: Problem): number {
  const touches = sidesOf(problem).reduce((sum, { steps }) => sum + steps.count + steps.controls.length, 0);
  return driftOver(touches);
}

function sceneOf<T>(
  problem: Problem,
  witness: InputWitness,
  arithmetic: Arithmetic<T>,
  given?: State<T>[][],
): Scene<T> {
  const { a, b, outputCount } = problem;
  const sights = sightsOf(problem);
  const seen = caredOutputs(problem, witness.input).flatMap((cared, k) =>
    cared && sights[k] !== 'ignored' ? [k] : [],
  );
  const run = (side: Side): Run<T> => ({
    states:
      given?.[side === a ? 0 : 1] ??
      inputsOf(witness).map((input) => new State(arithmetic, startState(side, input)).run(side.steps)),
    outputs: seen.map((k) => side.outputs[k]),
  });
  const listed = (body: BooleanFunction): Run<T> => ({
    states: inputsOf(witness).map((input) => {
      const row = evaluateFunction(body, outputCount, input);
      const state = new State(
        arithmetic,
        Uint8Array.from(row, (value) => Number(value === '1')),
      );
      if (expectedSign(problem, input) < 0) state.scalar = arithmetic.field.negate(state.scalar);
      return state;
    }),
    outputs: seen,
  });
  const runs = [run(a), isSide(b) ? run(b) : listed(b)];
  return { ...arithmetic, runs, measured: seen.map((k) => sights[k] === 'bit') };
}

/** A difference, and the input that shows it alone if one does. */
type Judgement = Difference & { readonly alone?: number };

function judge<T>(scene: Scene<T>, negligible: number): Judgement {
  const singles = scene.runs[0].states.map((_, alone) => ({
    ...differenceOnInput(onInput(scene, alone)),
    alone,
  }));
  if (singles.length === 1) return singles[0];
  const differing = singles.filter(({ differs }) => differs);
  const clear = differing.find(({ atLeast }) => scene.field.exact || atLeast > negligible);
  if (clear) return clear;
  const between = differenceBetweenInputs(scene);
  const [largest] = [between, ...differing]
    .filter(({ differs }) => differs)
    .sort((x, y) => y.atLeast - x.atLeast);
  return largest ?? singles.find(({ differs }) => differs === undefined) ?? between;
}

function nameOf(state: State<ComplexParts>, line: number, sight: Sight): string {
  const { blockOf, values } = state;
  const block = blockOf[line];
  if (!block) return String(values[line]);
  const [word, bit] = placeOf(block, line);
  const probability = state.probabilityOfOne(line);
  if (sight === 'bit') return bitName(probability);
  const odds = `P(1)=${Number(probability.toFixed(6))}`;
  if (block.lines.size > 1) return `entangled, ${odds}`;
  const [zero, one] = word[0] & bit ? block.amplitudes.toReversed() : block.amplitudes;
  const isTurnedBy = (sign: number): boolean =>
    Math.hypot(one.re + sign * zero.im, one.im - sign * zero.re) < TOLERANCE;
  return isTurnedBy(-1) ? 'V0' : isTurnedBy(1) ? 'V1' : `superposed, ${odds}`;
}

function interferenceOf(problem: Problem, { inPhaseOnly }: Difference): Interference {
  const keepsState = sightsOf(problem).some((sight, k) => sight === 'state' && problem.ends?.[k] !== 'clean');
  if (!keepsState) return 'distribution';
  return inPhaseOnly ? 'phase' : 'coherence';
}

function replay(problem: Problem, witness: InputWitness, budget: Budget, maxAmplitudes: number): Replay {
  const error = roundingError(problem);
  const negligible = error + (problem.tolerance ?? 0);
  const canBeExact = sidesOf(problem).every(({ steps }) => steps.unitaries.every(isExactRotation));
  const limits = (most: number): Pick<Arithmetic<unknown>, 'maxAmplitudes' | 'budget'> => ({
    maxAmplitudes: Math.min(most, maxAmplitudes, budget.maxMemory / BYTES_PER_AMPLITUDE),
    budget,
  });
  const margin = canBeExact ? error : REPLAY_MARGIN;
  const scene = sceneOf(problem, witness, { field: FLOATING, margin, ...limits(MAX_AMPLITUDES) });
  let found = judge(scene, negligible);
  if (found.differs === false && canBeExact) {
    const exactly = sceneOf(problem, witness, { field: EXACT, margin: 0, ...limits(MAX_EXACT_AMPLITUDES) });
    found = { ...judge(exactly, negligible), atLeast: 0, distance: undefined };
  }
  if (!found.differs) return found.differs === false ? 'refuted' : 'too-large';
  return findingOf(problem, witness, scene, found);
}

/** For each circuit, a state that each input of the witness has led to. Undefined unless they are seen to differ. */
export function replayStates(
  problem: Problem,
  witness: InputWitness,
  states: State<ComplexParts>[][],
  arithmetic: Arithmetic<ComplexParts>,
): Finding | undefined {
  const scene = sceneOf(problem, witness, arithmetic, states);
  const found = judge(scene, arithmetic.margin);
  return found.differs ? findingOf(problem, witness, scene, found) : undefined;
}

function findingOf(
  problem: Problem,
  witness: InputWitness,
  scene: Scene<ComplexParts>,
  found: Judgement,
): Finding {
  const error = roundingError(problem);
  const { alone, atLeast, distance = 0 } = found;
  const input = inputsOf(witness)[alone ?? 0];
  const sights = sightsOf(problem);
  const outputs = sideBySide(problem, input, (side) => {
    const state = scene.runs[side === problem.a ? 0 : 1].states[alone ?? 0];
    return Array.from(side.outputs, (line, k) => nameOf(state, line, sights[k]));
  }) as ReplayedOutput[];
  return {
    ...(alone === undefined
      ? { witness, differsIn: interferenceOf(problem, found) }
      : { witness: { kind: 'input', input } }),
    outputs,
    ...(distance > error && { distance: Math.min(1, distance) }),
    lowerBound: Math.max(0, atLeast - error),
  };
}

/** @throws {@link BudgetExceeded} */
export function replayWithAmplitudes(
  problem: Problem,
  witness: InputWitness,
  budget: Budget,
  maxAmplitudes = Infinity,
): Replay {
  try {
    return replay(problem, witness, budget, maxAmplitudes);
  } catch (error) {
    if (error instanceof TooLarge || error instanceof WeightOverflow) return 'too-large';
    throw error;
  }
}
