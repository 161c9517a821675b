import { encodeCares, encodeFunction } from '../../encode/function.js';
import { FALSE, TRUE } from '../../bdd/kernel.js';
import { isSide, ONE, type Side } from '../../problem/problem.js';
import type { Steps } from '../../circuit/steps.js';
import { orAll } from '../../encode/algebra.js';
import { SymbolicState } from '../../encode/symbolic-state.js';
import type { Case } from '../case.js';
import type { ControlSpace, ControlRange } from '../control-space.js';
import { gateAfter, gateAt, type Shape, type Site, type Template } from '../site.js';
import { NotBoolean } from './reference.js';

/** Room for the diagrams. Circuits that need more seldom fit in ten times as much, and waste the attempt. */
const SYMBOLIC_BYTES = 32 * 2 ** 20;

/** Inputs that {@link SymbolicSolver.firingWithin} takes one by one, and how often in a row it may find more. */
const MOST_TERMS = 256;
const MOST_OVERFLOWS = 3;

const holds = (literal: number, values: Int32Array): number => values[literal >> 1] ^ (literal & 1);

interface Goal {
  /** Each input's variable, and the cube of them all. */
  readonly variables: readonly number[];
  readonly inputs: number;
  readonly start: Int32Array;
  readonly expected: Int32Array;
  readonly cared: Int32Array;
}

/** Derives all of a template's fixes at once, at any width, where the circuit's lines are small BDDs. */
export class SymbolicSolver {
  private goal: Goal | undefined;
  private tooLarge = false;
  private overflows = 0;
  /** What the recursion holds on to, for the collector. */
  private held: Iterable<number>[] = [];

  constructor(
    private readonly subject: Case,
    readonly space: ControlSpace,
  ) {}

  /**
   * The control sets within the range that get some input wrong; undefined if the diagrams are too large.
   * @param narrow Takes an input that a single new gate gets wrong with all its possible controls. Narrows
   * the range by it, or returns false if no fix is left.
   */
  violations(
    template: Template,
    range: ControlRange,
    narrow: (input: Uint8Array) => boolean,
  ): number | undefined {
    return this.attempt((goal) => {
      if (template.length === 1 && this.overflows < MOST_OVERFLOWS) {
        const violated = this.ofOneGate(goal, template[0], range, narrow);
        this.overflows = violated === undefined ? this.overflows + 1 : 0;
        if (violated !== undefined) return violated;
      }
      return this.branch(goal, template, range, 0, goal.start, TRUE);
    });
  }

  /** One gate mostly needs no diagram over both inputs and controls, which is often huge. */
  private ofOneGate(
    goal: Goal,
    { position, shape }: Site,
    range: ControlRange,
    narrow: (input: Uint8Array) => boolean,
  ): number | undefined {
    const { kernel } = this.space;
    const { steps, firstStep } = this.subject;
    const { values } = this.run(steps, 0, firstStep[gateAt(position)], goal.start);
    const wrong: number[] = [];
    this.held.push(values, wrong);
    for (const fires of [undefined, shape]) {
      const start = this.fired(fires, values);
      wrong.push(
        this.wrongInputs(goal, this.run(steps, firstStep[gateAfter(position)], steps.count, start).values),
      );
    }
    const [mustFire, mustIdle] = wrong;
    const allHold = (literals: readonly number[]): number =>
      orAll(
        kernel,
        literals.map((literal) => holds(literal, values) ^ 1),
      ) ^ 1;
    for (;;) {
      const largest = allHold([...range.required[0], ...range.open[0]]);
      const model = kernel.satisfy(kernel.ite(largest, mustIdle, mustFire));
      if (!model)
        return this.firingWithin(kernel.and(mustIdle, allHold(range.required[0])), range.open[0], values);
      if (!narrow(Uint8Array.from(goal.variables, (variable) => model[variable]))) return TRUE;
    }
  }

  /**
   * The subsets of `open` that all hold on some of the inputs. Only inputs on which no further literal can
   * be made true matter, and they are taken one by one; undefined if there are many.
   */
  private firingWithin(inputs: number, open: readonly number[], values: Int32Array): number | undefined {
    const { space } = this;
    const { kernel } = space;
    const literals = space.bottomUp(open);
    const terms: number[] = [];
    for (let left = inputs; left !== FALSE;) {
      if (terms.length === MOST_TERMS) return undefined;
      space.collect(() => [left, ...terms, ...this.held.flatMap((edges) => [...edges])]);
      let region = left;
      const stops = literals.filter((literal) => {
        const smaller = kernel.and(region, holds(literal, values));
        if (smaller !== FALSE) region = smaller;
        return smaller === FALSE;
      });
      terms.push(space.hasNone(0, stops));
      left = kernel.and(
        left,
        orAll(
          kernel,
          stops.map((literal) => holds(literal, values)),
        ),
      );
    }
    return orAll(kernel, terms);
  }

  private attempt<Result>(work: (goal: Goal) => Result): Result | undefined {
    if (this.tooLarge) return undefined;
    this.held = [];
    const result = this.space.attempt({ bytes: SYMBOLIC_BYTES }, () =>
      work((this.goal ??= this.encodeGoal())),
    );
    this.tooLarge = result === undefined;
    return result;
  }

  private wrongInputs({ expected, cared }: Goal, values: Int32Array): number {
    const { kernel } = this.space;
    const { outputs } = this.subject.problem.a;
    return orAll(
      kernel,
      outputs.map((line, k) => kernel.and(kernel.xor(values[line], expected[k]), cared[k])),
    );
  }

  private encodeGoal(): Goal {
    const { kernel, roots } = this.space;
    const { a, b, care, inputCount, outputCount } = this.subject.problem;
    const variables = new Array<number>(inputCount);
    a.inputs.forEach((source, line) => source >= 0 && (variables[source] = this.space.inputVariable(line)));
    const inputs = variables.map((variable) => kernel.variable(variable));
    const startOf = (side: Side): Int32Array =>
      side.inputs.map((source) => (source >= 0 ? inputs[source] : source === ONE ? TRUE : FALSE));

    const cared = new Int32Array(outputCount).fill(TRUE);
    for (const body of care) {
      encodeCares(kernel, body, inputs, outputCount).forEach(
        (edge, k) => (cared[k] = kernel.and(cared[k], edge)),
      );
    }
    this.held.push(cared);
    let expected: Int32Array;
    if (isSide(b)) {
      const state = this.run(b.steps, 0, b.steps.count, startOf(b));
      const isUnclear = (line: number, k: number): boolean =>
        kernel.intersects(kernel.or(state.halves[line], state.entangled), cared[k]);
      if (b.outputs.some(isUnclear)) throw new NotBoolean();
      expected = b.outputs.map((line) => state.values[line]);
    } else expected = encodeFunction(kernel, b, inputs, outputCount).values;

    const goal = { variables, inputs: kernel.cube(variables), start: startOf(a), expected, cared };
    for (const edge of [goal.inputs, ...expected, ...cared]) roots.push(edge);
    return goal;
  }

  private run(steps: Steps, from: number, to: number, start: Int32Array): SymbolicState {
    const state = new SymbolicState(this.space.kernel, start);
    const live = (): number[] => [state.edges, ...this.held].flatMap((edges) => [...edges]);
    for (let step = from; step < to; step++) {
      state.apply(steps, step);
      this.space.collect(live);
    }
    return state;
  }

  /** `taken` relates the inputs to the controls under which the slots before have fired as they did. */
  private branch(
    goal: Goal,
    template: Template,
    range: ControlRange,
    slot: number,
    start: Int32Array,
    taken: number,
  ): number {
    const { kernel } = this.space;
    const { steps, firstStep } = this.subject;
    const from = slot === 0 ? 0 : firstStep[gateAfter(template[slot - 1].position)];
    const to = slot === template.length ? steps.count : firstStep[gateAt(template[slot].position)];
    const kept = [taken];
    this.held.push(kept);
    const { values } = this.run(steps, from, to, start);
    this.held.push(values);
    let result: number;
    if (slot === template.length) {
      result = kernel.andExists(taken, this.wrongInputs(goal, values), goal.inputs);
    } else {
      const fires = this.fires(range, slot, values);
      const [firing, idle] = [kernel.and(taken, fires), kernel.and(taken, fires ^ 1)];
      kept.push(firing);
      const whenIdle = idle === FALSE ? FALSE : this.branch(goal, template, range, slot + 1, values, idle);
      kept.push(whenIdle);
      const fired = this.fired(template[slot].shape, values);
      result = kernel.or(whenIdle, this.branch(goal, template, range, slot + 1, fired, firing));
    }
    this.held.length -= 2;
    return result;
  }

  private fires({ required, open }: ControlRange, slot: number, values: Int32Array): number {
    const { space } = this;
    const { kernel } = space;
    const stops = [
      ...required[slot].map((literal) => holds(literal, values) ^ 1),
      ...space
        .bottomUp(open[slot])
        .map((literal) => kernel.and(space.has(slot, literal), holds(literal, values) ^ 1)),
    ];
    return orAll(kernel, stops) ^ 1;
  }

  private fired(shape: Shape | undefined, values: Int32Array): Int32Array {
    const after = values.slice();
    if (!shape) return after;
    const [x, y] = shape.targets;
    after[x] = shape.kind === 'fredkin' ? values[y] : values[x] ^ 1;
    if (shape.kind === 'fredkin') after[y] = values[x];
    else if (shape.targets.length === 2) {
      after[y] = this.space.kernel.xor(values[y], shape.kind === 'peres' ? values[x] : after[x]);
    }
    return after;
  }
}
