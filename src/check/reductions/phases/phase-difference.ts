// A circuit of Toffoli and diagonal gates takes |x⟩ to e^(iφ(x))·|f(x)⟩. This takes f and φ apart.
import type { Budget } from '../../../base/budget.js';
import { isNetlist } from '../../../circuit/boolean-function.js';
import { logicOf, StepsBuilder } from '../../../circuit/steps.js';
import { andAll, FALSE, TRUE } from '../../../encode/algebra.js';
import { encodeCares, encodeEdges } from '../../../encode/function.js';
import type { Summand } from '../../../encode/weighted-sum.js';
import { Xag } from '../../../encode/xag.js';
import { NOT } from '../../../numbers/unitary.js';
import { sidesOf } from '../../../problem/comparison.js';
import { isSide, type Problem, type Side } from '../../../problem/problem.js';
import { startEdges } from '../../engines/miter.js';
import { addSteps } from '../path-sum/elementary.js';
import { AngleScale } from './angle-scale.js';

/** A side of NOT and V gates has none where its outputs are 0 or 1, since V·V is exactly NOT. */
const hasPhase = ({ steps }: Side): boolean => logicOf(steps) === 'quantum';

function unexpectedHadamard(): never {
  throw new RangeError('a phase is split off Toffoli and diagonal gates only');
}

/** The side without its diagonal gates. */
export function permutationOf(side: Side, budget: Budget): Side {
  if (!hasPhase(side)) return side;
  const builder = new StepsBuilder(side.steps.count);
  const sink = {
    gate: 0,
    not(controls: readonly number[], target: number): void {
      for (const literal of controls) builder.addControl(literal);
      builder.add(target, NOT, this.gate);
    },
    turn: () => undefined,
    hadamard: unexpectedHadamard,
  };
  addSteps(sink, side.steps, budget);
  return { ...side, steps: builder.build(side.steps.lines) };
}

/** The first side's phase less the second's, up to a constant, as a sum of functions of the inputs. */
export class PhaseDifference {
  readonly xag: Xag;
  readonly scale: AngleScale;
  /** True on the inputs on which every output is cared for. Phase counts only among these. */
  readonly cared: number;
  /** By the node of each function, so that phases on equal values cancel wherever they stand. */
  private readonly angles = new Map<number, bigint>();

  constructor(problem: Problem, budget: Budget) {
    const { inputCount, outputCount, b, care } = problem;
    const xag = (this.xag = new Xag(inputCount, budget));
    const inputs = Array.from({ length: inputCount }, (_, input) => xag.variable(input));
    this.scale = new AngleScale(sidesOf(problem).map(({ steps }) => steps));
    sidesOf(problem).forEach((side, k) => hasPhase(side) && this.addSide(side, k === 0 ? 1n : -1n));
    if (!isSide(b) && isNetlist(b) && b.phase !== undefined)
      this.add(encodeEdges(xag, b, inputs, Int32Array.of(b.phase))[0], this.scale.half);
    const cares = care.flatMap((body) => [...encodeCares(xag, body, inputs, outputCount)]);
    this.cared = andAll(xag, [...new Set(cares)]);
  }

  /** None is constant, and no angle is 0. */
  get summands(): Summand[] {
    return Array.from(this.angles, ([node, angle]) => [node << 1, angle]);
  }

  private add(edge: number, angle: bigint): void {
    if (edge === FALSE || edge === TRUE) return;
    const sum = this.scale.reduced((this.angles.get(edge >> 1) ?? 0n) + (edge & 1 ? -angle : angle));
    if (sum === 0n) this.angles.delete(edge >> 1);
    else this.angles.set(edge >> 1, sum);
  }

  private addSide(side: Side, sign: bigint): void {
    const { xag, scale } = this;
    const values = startEdges(xag, side);
    const where = (controls: readonly number[]): number =>
      andAll(
        xag,
        controls.map((literal) => values[literal >> 1] ^ (literal & 1)),
      );
    addSteps(
      {
        gate: 0,
        not: (controls, target) => (values[target] = xag.xor(values[target], where(controls))),
        turn: (controls, angle, more) => this.add(where(controls), sign * scale.of(angle, more)),
        hadamard: unexpectedHadamard,
      },
      side.steps,
      xag.budget,
    );
  }
}
