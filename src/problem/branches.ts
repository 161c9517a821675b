// One branch of a problem: a value for every line that ends hidden or measured. If the other side leaves nothing to
// chance but the results, then each branch of an equivalent side is that side's times one number, whatever the input.
import type { Random } from '../base/random.js';
import { sliceSteps, type Steps } from '../circuit/steps.js';
import { sidesOf, sightsOf } from './comparison.js';
import { startState, type Problem, type Side } from './problem.js';

/** A simulator's state. */
export interface Collapsible {
  /** False if the state has grown too large. */
  advance(steps: Steps): boolean;
  probabilityOfOne(line: number): number;
  /** Keeps the part in which a line has this value, at the norm 1. */
  collapse(line: number, value: number): void;
}

/** A side on one input and one branch. */
export interface BranchRun<State> {
  readonly state: State;
  /** For each hidden or measured line. */
  readonly values: Uint8Array;
  /** The logarithm of the branch's probability. At −∞, the run has stopped half-way. */
  readonly weight: number;
  /** Whether every hidden line could have had only the value that it got. */
  readonly isCertain: boolean;
}

export interface Branch<State> {
  /** The inputs on which it tells something. */
  readonly inputs: readonly Uint8Array[];
  /** For each circuit of the problem, and each of those inputs. */
  readonly runs: readonly (readonly BranchRun<State>[])[];
  /** Set if its probabilities show a difference: on the input with this index, or only between the two. */
  readonly oddsDiffer?: number | 'between';
}

/** Gives the value of a line, which is 1 with this probability. */
export type Choice = (line: number, probabilityOfOne: number) => number;

/** A smaller probability is no zero, but to divide by it would blow up rounding errors. */
const LEAST_PROBABILITY = 1e-6;

/** Draws as a measurement would, but gives the lines that are about as likely 0 as 1 the values that are wanted. */
export function preferring(wanted: (line: number) => boolean, random: Random): Choice {
  return (line, probability) =>
    Number(Math.abs(probability - 0.5) < 0.25 ? wanted(line) : random.fraction() < probability);
}

/** Follows the branches of one problem, on a simulator of the caller's. */
export class Branches<State extends Collapsible> {
  /** The circuits whose values a choice may give: those that hide something, the one that hides most first. */
  readonly leaders: readonly number[];
  private readonly sides: readonly Side[];
  /** For each side: its hidden and measured lines, each with the number of steps after which it no longer changes. */
  private readonly schedules: readonly (readonly (readonly [line: number, after: number])[])[];
  /** For each side: the output of each measured line. */
  private readonly results: readonly ReadonlyMap<number, number>[];

  constructor(
    problem: Problem,
    private readonly start: (values: Uint8Array) => State,
    private readonly margin: number,
  ) {
    const sights = sightsOf(problem);
    const sides = (this.sides = sidesOf(problem));
    const linesWith = (sight: string, { outputs }: Side): Map<number, number> =>
      new Map(sights.flatMap((each, k) => (each === sight ? [[outputs[k], k]] : [])));
    this.results = sides.map((side) => linesWith('bit', side));
    this.schedules = sides.map((side) => {
      const { lines, count, target, operation, unitaries } = side.steps;
      const after = new Int32Array(lines);
      for (let step = 0; step < count; step++)
        if (unitaries[operation[step]].theta !== 0) after[target[step]] = step + 1;
      const kept = linesWith('state', side);
      return [...after.entries()].filter(([line]) => !kept.has(line)).sort((x, y) => x[1] - y[1]);
    });
    const hidden = sides.map(
      ({ inputs }, side) =>
        this.schedules[side].filter(
          ([line, after]) => (after > 0 || inputs[line] >= 0) && !this.results[side].has(line),
        ).length,
    );
    const [first, ...rest] = [...sides.keys()].sort((x, y) => hidden[y] - hidden[x]);
    this.leaders = [first, ...rest.filter((side) => hidden[side] > 0)];
  }

  /** On one input, or on two between which phase counts. Undefined if the branch tells nothing. */
  follow(inputs: readonly Uint8Array[], choose: Choice, leader: number): Branch<State> | undefined {
    const first = this.run(leader, inputs[0], choose);
    if (!first) return undefined;
    const [own, others]: BranchRun<State>[][] = [[], []];
    const branch = (oddsDiffer?: Branch<State>['oddsDiffer']): Branch<State> | undefined =>
      own.length === 0
        ? undefined
        : {
            inputs: inputs.slice(0, own.length),
            runs: this.sides.map((_, side) => (side === leader ? own : others)),
            oddsDiffer,
          };
    const gaps: number[] = [];
    for (const [index, input] of inputs.entries()) {
      const run = index === 0 ? first : this.run(leader, input, (line) => first.values[line]);
      const other = this.sides.length > 1 ? this.answer(1 - leader, input, first, others.at(0)) : null;
      if (!run || other === undefined) return branch();
      const weights = [run.weight, other?.weight ?? 0];
      if (weights.every((weight) => weight === -Infinity)) return branch();
      own.push(run);
      if (other) others.push(other);
      gaps.push(weights[0] - weights[1]);
      // A side that hides no chance has no other branch with these results, to make up for this one.
      if (gaps[index] > this.margin || (run.isCertain && gaps[index] < -this.margin)) return branch(index);
    }
    return branch(gaps.length > 1 && Math.abs(gaps[0] - gaps[1]) > this.margin ? 'between' : undefined);
  }

  /** The other side's run with the leader's results, if its hidden lines are certain, and the same as in `earlier`. */
  private answer(
    side: number,
    input: Uint8Array,
    leader: BranchRun<State>,
    earlier?: BranchRun<State>,
  ): BranchRun<State> | undefined {
    const { outputs } = this.sides[1 - side];
    let agrees = true;
    const run = this.run(side, input, (line, probability) => {
      const k = this.results[side].get(line);
      if (k !== undefined) return leader.values[outputs[k]];
      agrees &&= !earlier || earlier.values[line] === probability;
      return Math.round(probability);
    });
    return agrees && run?.isCertain ? run : undefined;
  }

  private run(side: number, input: Uint8Array, choose: Choice): BranchRun<State> | undefined {
    const { steps } = this.sides[side];
    const state = this.start(startState(this.sides[side], input));
    const values = new Uint8Array(steps.lines);
    let [done, weight, isCertain] = [0, 0, true];
    for (const [line, after] of this.schedules[side]) {
      if (after > done && !state.advance(sliceSteps(steps, done, after))) return undefined;
      done = after;
      const ofOne = state.probabilityOfOne(line);
      values[line] = choose(line, ofOne);
      const probability = values[line] ? ofOne : 1 - ofOne;
      if (probability === 0)
        return { state, values, weight: -Infinity, isCertain: isCertain && this.results[side].has(line) };
      if (probability < LEAST_PROBABILITY) return undefined;
      isCertain &&= probability === 1 || this.results[side].has(line);
      weight += Math.log(probability);
      state.collapse(line, values[line]);
    }
    return state.advance(sliceSteps(steps, done, steps.count))
      ? { state, values, weight, isCertain }
      : undefined;
  }
}
