import { isSide, startState, ZERO, type Problem, type Side } from '../../check/problem.js';
import { bareCircuit } from '../../circuit/circuit.js';
import { control, singleTarget, toffoli, type Gate } from '../../circuit/gate.js';
import { evaluateCover } from '../../circuit/specification.js';
import { lower, StepsBuilder, type Steps } from '../../circuit/steps.js';
import type { Budget } from '../../dd/budget.js';
import type { ComplexParts } from '../../qmdd/field.js';
import { FLOATING } from '../../qmdd/floating.js';
import { Factor } from '../../simulate/sparse-factor.js';
import { StateVector } from '../../simulate/state-vector.js';

export type State = StateVector<ComplexParts>;

/** Probes only rule candidates out, so this is far above rounding error; `check` has the last word. */
export const MARGIN = 1e-6;
/** A probe is run thousands of times, so it gives up on states that `check` would still simulate once. */
export const MOST_AMPLITUDES = 1 << 12;

/** A start state of the faulty circuit, and what must become of it. */
export interface Probe {
  readonly start: State;
  /** In the faulty circuit's line numbers. The golden circuit's garbage lines follow. */
  readonly expected: State;
  /** The lines that are compared. */
  readonly lines: readonly number[];
  /** Whether they are all lines and `expected` is pure on them, so that it can be run backwards. */
  readonly reversible: boolean;
}

/** A copy of the first `width` lines, which no factor may tie to the others. */
export function copyState(state: State, width = state.values.length): State {
  const copy = new StateVector(FLOATING, state.values.subarray(0, width));
  copy.scalar = state.scalar;
  for (let line = 0; line < width; line++) {
    if (copy.factorOf[line]) continue;
    const factor = state.factorOf[line]?.times(new Factor(FLOATING, [], Int32Array.of(0), [FLOATING.one]));
    for (const member of factor?.lines ?? []) copy.factorOf[member] = factor;
  }
  return copy;
}

export function stepsOf(gates: readonly Gate[]): Steps {
  return lower(bareCircuit(0, gates));
}

/** Changes the state in place. Undefined if it was already, or grows too large. */
export function advance(state: State | undefined, steps: Steps, budget: Budget): State | undefined {
  return state?.run(steps, budget, MOST_AMPLITUDES) ? state : undefined;
}

/** Makes probes from inputs. */
export class ProbeMaker {
  /** The golden circuit with its outputs on the lines where the faulty circuit has them. */
  private readonly golden: Side | undefined;

  constructor(private readonly problem: Problem) {
    const { a, b } = problem;
    if (!isSide(b)) return;
    let width = a.steps.lines;
    const lineOf = b.inputs.map((_, line) =>
      b.outputs.includes(line) ? a.outputs[b.outputs.indexOf(line)] : width++,
    );
    const builder = new StepsBuilder(b.steps.count);
    for (let step = 0; step < b.steps.count; step++) builder.copy(b.steps, step, false, lineOf);
    const inputs = new Int32Array(width).fill(ZERO);
    lineOf.forEach((line, own) => (inputs[line] = b.inputs[own]));
    this.golden = { steps: builder.build(width), inputs, outputs: a.outputs };
  }

  /** With `other`, for the sum of the two inputs, which shows the phase between them. */
  make(budget: Budget, input: Uint8Array, other = input): Probe | undefined {
    const { a, b, care, outputCount } = this.problem;
    const width = a.steps.lines;
    const start = prepare(a, input, other, budget);
    let expected: State | undefined;
    if (isSide(b))
      expected =
        this.golden && advance(prepare(this.golden, input, other, budget), this.golden.steps, budget);
    else {
      expected = new StateVector(FLOATING, new Uint8Array(width));
      const values = evaluateCover(b, outputCount, input);
      for (let k = 0; k < outputCount; k++) expected.values[a.outputs[k]] = values[k] === '1' ? 1 : 0;
    }
    if (!start || !expected) return undefined;
    const rows = care.map((cover) => evaluateCover(cover, outputCount, input));
    const lines = [...a.outputs].filter((_, k) => rows.every((row) => row[k] !== '-'));
    const isPure = expected.factors.every(
      (factor) => new Set(factor.lines.map((line) => line < width)).size === 1,
    );
    return { start, expected, lines, reversible: lines.length === width && isPure };
  }
}

function prepare(side: Side, input: Uint8Array, other: Uint8Array, budget: Budget): State | undefined {
  const [bits, otherBits] = [startState(side, input), startState(side, other)];
  // In the order of the inputs, so that both sides get the same signs.
  const differing = [...bits.keys()]
    .filter((line) => bits[line] !== otherBits[line])
    .sort((x, y) => side.inputs[x] - side.inputs[y]);
  const gates = differing.map((line, i): Gate =>
    i === 0
      ? { kind: 'h', controls: [], targets: singleTarget(line) }
      : toffoli([control(differing[0], bits[differing[0]] === 0)], line),
  );
  return advance(new StateVector(FLOATING, bits), stepsOf(gates), budget);
}
