import { countsPhase, observesAll } from '../../problem/comparison.js';
import {
  inputsOf,
  isSide,
  startState,
  type Problem,
  type Side,
  type Witness,
} from '../../problem/problem.js';
import { invertSteps, StepsBuilder, type Steps } from '../../circuit/steps.js';
import { Random } from '../../base/random.js';
import { range } from '../../base/range.js';
import { FLOATING } from '../../numbers/floating.js';
import type { Case } from '../case.js';
import { gateAfter, gateAt, gateOf, isGap, positionAfter, type Prefix } from '../site.js';
import { FlatState } from './flat-state.js';
import { Junction } from './junction.js';
import { stepsOf } from './state.js';

const FEWEST_INPUTS = 4;
/** Each halves the wrong edits that pass, so this many are worth a large state. */
const ENOUGH_INPUTS = 12;
const MOST_INPUTS = 64;
/** More inputs are taken while the state has fewer amplitudes than this, and all steps together visit fewer. */
const EASY_SIZE = 1 << 14;
const EASY_WORK = 1 << 24;
const LARGEST_SIZE = 1 << 19;

/** Whether a fix must give the very state that the golden circuit does, up to one phase for all inputs. */
export function seesEverything(problem: Problem): boolean {
  return isSide(problem.b) && observesAll(problem) && countsPhase(problem) && !problem.tolerance;
}

/** Different inputs: the given ones, and random ones. */
function inputsFor(
  inputCount: number,
  given: readonly Uint8Array[],
  count: number,
  random = new Random(),
): Uint8Array[] {
  const inputs = new Map(given.map((input) => [input.join(''), input]));
  while (inputs.size < Math.min(count, 2 ** inputCount)) {
    const input = new Uint8Array(inputCount).map(() => random.word() & 1);
    inputs.set(input.join(''), input);
  }
  return [...inputs.values()];
}

/**
 * One probe that is a superposition of many inputs with random weights. It shows the phases between them all,
 * so that few wrong edits pass it, and it determines the matrix of a missing gate.
 */
export class Bundle {
  private second: { readonly bundle: Bundle | undefined } | undefined;

  private constructor(
    private readonly subject: Case,
    private readonly start: FlatState,
    /** The start from which the faulty circuit would end as the golden one does from `start`. */
    private readonly needed: FlatState,
    /** The most amplitudes that either has on its way. */
    private readonly peak: number,
    private readonly inputCount: number,
  ) {}

  /** Undefined if the right state is not known, or too large. */
  static of(subject: Case, witness: Witness): Bundle | undefined {
    const { problem, steps } = subject;
    if (!seesEverything(problem)) return undefined;
    const given = inputsOf(witness);
    const few = Bundle.around(subject, given);
    if (!few) return undefined;
    const fitting = (room: number): number => Math.floor((FEWEST_INPUTS * room) / few.peak);
    const easy = Math.min(MOST_INPUTS, fitting(Math.min(EASY_SIZE, EASY_WORK / steps.count)));
    const count = Math.max(easy, Math.min(ENOUGH_INPUTS, fitting(LARGEST_SIZE)));
    return (count > FEWEST_INPUTS && Bundle.on(subject, inputsFor(problem.inputCount, given, count))) || few;
  }

  /** Of these inputs, and few others. */
  static around(subject: Case, given: readonly Uint8Array[]): Bundle | undefined {
    return Bundle.on(subject, inputsFor(subject.problem.inputCount, given, FEWEST_INPUTS));
  }

  private static on(subject: Case, inputs: readonly Uint8Array[]): Bundle | undefined {
    const { a } = subject.problem;
    const golden = onLinesOf(a, subject.problem.b as Side);
    const random = new Random();
    const [start, needed] = range(2).map(() => new FlatState(a.steps.lines, () => subject.budget));
    for (const input of inputs) {
      const weight = FLOATING.multiply(
        FLOATING.real(0.5 + random.fraction() / 2),
        FLOATING.root(2 * random.fraction()),
      );
      start.add(startState(a, input), weight);
      needed.add(startState(golden, input), weight);
    }
    const runs: [FlatState, Steps][] = [
      [needed, golden.steps],
      [needed, invertSteps(a.steps)],
      [start.copy(), a.steps],
    ];
    let peak = 0;
    for (const [state, steps] of runs) {
      peak = Math.max(peak, state.run(steps, 0, steps.count, LARGEST_SIZE));
      if (peak > LARGEST_SIZE) return undefined;
    }
    return new Bundle(subject, start, needed, peak, inputs.length);
  }

  /** A bundle of other inputs, if this one has too few to rule out most wrong edits. */
  get secondOpinion(): Bundle | undefined {
    const { subject, inputCount } = this;
    const width = subject.problem.inputCount;
    if (inputCount >= Math.min(2 * ENOUGH_INPUTS, 2 ** width)) return undefined;
    this.second ??= { bundle: Bundle.on(subject, inputsFor(width, [], inputCount, new Random(2))) };
    return this.second.bundle;
  }

  /** Whether it comes out wrong under some edits. */
  refutes(prefix: Prefix): boolean {
    const [[, junction]] = this.junctions(prefix);
    return !junction.mayPermute([]);
  }

  /** What a further edit must join, at each position that is open to one. A junction is valid until the next. */
  *junctions({ template, controls }: Prefix): Generator<[number, Junction]> {
    const { steps, firstStep, gates } = this.subject;
    const [state, needed] = [this.start.copy(), this.needed.copy()];
    const run = (moved: FlatState, from: number, to: number): void =>
      void moved.run(steps, firstStep[from], firstStep[to]);
    let next = 0;
    template.forEach(({ position, shape }, slot) => {
      run(state, next, gateAt(position));
      if (shape) state.run(stepsOf([gateOf(shape, controls[slot])]));
      next = gateAfter(position);
    });
    run(needed, 0, next);
    for (let position = positionAfter(template); position <= 2 * gates.length; position++) {
      const passes = !isGap(position);
      // With only the needed state past a gate, the two are what a replacement has to join.
      if (passes) run(needed, gateAt(position), gateAfter(position));
      yield [position, new Junction(state, needed, this.inputCount)];
      if (passes) run(state, gateAt(position), gateAfter(position));
    }
  }
}

/** A side without garbage, with its outputs on the lines where another has them. */
function onLinesOf({ outputs }: Side, side: Side): Side {
  const lineOf = new Int32Array(outputs.length);
  side.outputs.forEach((line, k) => (lineOf[line] = outputs[k]));
  const builder = new StepsBuilder(side.steps.count);
  for (let step = 0; step < side.steps.count; step++) builder.copy(side.steps, step, false, lineOf);
  const inputs = new Int32Array(outputs.length);
  lineOf.forEach((line, own) => (inputs[line] = side.inputs[own]));
  return { steps: builder.build(outputs.length), inputs, outputs };
}
