import { evaluateFunction, type BooleanFunction } from '../../circuit/boolean-function.js';
import { caredOutputs, comparedAs, expectedSign, sightsOf, type Sight } from '../../problem/comparison.js';
import { isSide, startState, ZERO, type Problem, type Side } from '../../problem/problem.js';
import { control, singleTarget, toffoli, type Gate } from '../../circuit/gate.js';
import { StepsBuilder } from '../../circuit/steps.js';
import type { Budget } from '../../base/budget.js';
import { FLOATING } from '../../numbers/floating.js';
import { StateVector } from '../../simulate/state-vector.js';
import { PROBE_MARGIN } from '../../numbers/tolerances.js';
import { advance, dephased, stepsOf, type State } from './state.js';

/** A start state of the faulty circuit, and what must become of it. */
export interface Probe {
  readonly start: State;
  /** The two whose sum it is, or one twice. */
  readonly inputs: readonly Uint8Array[];
  /** In the faulty circuit's line numbers. The golden circuit's garbage lines follow. */
  readonly expected: State;
  /** The lines that are compared. */
  readonly lines: readonly number[];
  /** Those of them that are seen only as measured bits, and are not 0 or 1 anyway. `expected` has them measured. */
  readonly bits: readonly number[];
  /** A right circuit's probabilities and density matrix are within this of the expected ones. */
  readonly margin: number;
  /** Whether they are all lines and `expected` is the one right state, so that it can be run backwards. */
  readonly reversible: boolean;
}

/** Makes probes from inputs. */
export class ProbeMaker {
  /** The golden circuit with its outputs on the lines where the faulty circuit has them. */
  private readonly golden: Side | undefined;

  private readonly sights: Readonly<Record<'basis' | 'sum', readonly Sight[]>>;

  constructor(private readonly problem: Problem) {
    const { a, b } = problem;
    // A probe must hold for every fix, and of a sum only `measured` is asked where the garbage ends dirty.
    const ofSums = problem.guardsGarbage ? comparedAs(problem, 'measured') : problem;
    this.sights = { basis: sightsOf(problem), sum: sightsOf(ofSums) };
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

  /** With `other`, for the sum of the two inputs, which shows the phase between them; `turned` makes it i. */
  make(budget: Budget, input: Uint8Array, other = input, turned = false): Probe | undefined {
    const { a, b, tolerance = 0 } = this.problem;
    const width = a.steps.lines;
    const start = prepare(a, input, other, turned, budget);
    let expected: State | undefined;
    if (isSide(b))
      expected =
        this.golden && advance(prepare(this.golden, input, other, turned, budget), this.golden.steps, budget);
    else expected = expectedOf(this.problem, b, [input, other], turned, budget);
    if (!start || !expected) return undefined;
    const { factorOf } = expected;
    const sights = this.sights[other === input ? 'basis' : 'sum'];
    const cared = [input, other].map((each) => caredOutputs(this.problem, each));
    const isCompared = (k: number): boolean => cared[0][k] && cared[1][k] && sights[k] !== 'ignored';
    const lines = [...a.outputs].filter((_, k) => isCompared(k));
    const bits = [...a.outputs].filter((line, k) => isCompared(k) && sights[k] === 'bit' && factorOf[line]);
    const isPure = expected.factors.every(
      (factor) => new Set(factor.lines.map((line) => line < width)).size === 1,
    );
    const reversible = lines.length === width && isPure && bits.length === 0 && tolerance === 0;
    expected = dephased(expected, bits, budget);
    return (
      expected && {
        start,
        inputs: [input, other],
        expected,
        lines,
        bits,
        margin: PROBE_MARGIN + tolerance,
        reversible,
      }
    );
  }
}

/** Two basis states, and the lines on which they differ. */
interface Sum {
  readonly bits: Uint8Array;
  readonly differing: readonly number[];
}

function sumOf(side: Side, input: Uint8Array, other: Uint8Array): Sum {
  const [bits, otherBits] = [startState(side, input), startState(side, other)];
  // In the order of the inputs, so that both sides get the same signs.
  const differing = [...bits.keys()]
    .filter((line) => bits[line] !== otherBits[line])
    .sort((x, y) => side.inputs[x] - side.inputs[y]);
  return { bits, differing };
}

/** The second state has the factor i if `turned`, and else −1 if the first differing line starts at 1. */
function stateOf(
  { bits, differing }: Sum,
  turned: boolean,
  negated: boolean,
  budget: Budget,
): State | undefined {
  const onFirst = (kind: 'h' | 's' | 'z'): Gate => ({
    kind,
    controls: [],
    targets: singleTarget(differing[0]),
  });
  const gates = differing.map((line, i): Gate =>
    i === 0 ? onFirst('h') : toffoli([control(differing[0], bits[differing[0]] === 0)], line),
  );
  if (turned) gates.push(onFirst('s'));
  if (negated) gates.push(onFirst('z'));
  return advance(new StateVector(FLOATING, bits), stepsOf(gates), budget);
}

function prepare(
  side: Side,
  input: Uint8Array,
  other: Uint8Array,
  turned: boolean,
  budget: Budget,
): State | undefined {
  return stateOf(sumOf(side, input, other), turned, false, budget);
}

/** What a function, with the signs of an expectation, makes of the state that `prepare` gives the faulty circuit. */
function expectedOf(
  problem: Problem,
  body: BooleanFunction,
  inputs: readonly [Uint8Array, Uint8Array],
  turned: boolean,
  budget: Budget,
): State | undefined {
  const { a, outputCount } = problem;
  const [bits, otherBits] = inputs.map((input) => {
    const [values, row] = [new Uint8Array(a.steps.lines), evaluateFunction(body, outputCount, input)];
    a.outputs.forEach((line, k) => (values[line] = Number(row[k] === '1')));
    return values;
  });
  const [start, end] = [
    sumOf(a, ...inputs),
    { bits, differing: [...bits.keys()].filter((line) => bits[line] !== otherBits[line]) },
  ];
  if (end.differing.length === 0)
    return start.differing.length === 0 ? new StateVector(FLOATING, bits) : undefined;
  const signOf = (sum: Sum): number => (!turned && sum.bits[sum.differing[0]] ? -1 : 1);
  const sign =
    signOf(start) * signOf(end) * expectedSign(problem, inputs[0]) * expectedSign(problem, inputs[1]);
  return stateOf(end, turned, sign < 0, budget);
}
