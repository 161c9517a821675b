// An optimising compiler multiplies each run of gates on two lines into a matrix, swaps included, and
// decomposes that anew with angles of its own choice. The normal form is the same for all such choices.
import type { Steps } from '../../../circuit/steps.js';
import type { Budget } from '../../../dd/budget.js';
import type { Side } from '../../problem.js';
import { linesOfStep } from '../schedule.js';
import { isMostlySwap } from './axes.js';
import { beside, controlled, IDENTITY, matrixOf, onLine, product, type Matrix } from './matrix.js';
import { eagerly } from './order.js';
import { Rewriter } from './rewriter.js';

/** Two-line steps that are multiplied at most: a few gates of three each, between two swaps. */
const MOST_JOINS = 16;
const STEPS_PER_POLL = 256;
const NOTHING = beside(IDENTITY, IDENTITY);

/** Steps on two lines, with nothing else between them on those lines. */
interface Run {
  readonly lines: readonly number[];
  readonly steps: number[];
}

type Prefix = readonly [end: number, matrix: Matrix];

/** A side in normal form. */
export interface Rewritten {
  readonly side: Side;
  /** It is within this of the given side in the operator norm, up to a global phase. */
  readonly error: number;
  /** How many swaps have become a renaming of lines. */
  readonly swaps: number;
}

class Runs {
  readonly rewriter: Rewriter;
  private readonly open: (Run | undefined)[];
  private readonly matrices: Matrix[] = [];

  constructor(
    private readonly steps: Steps,
    private readonly budget: Budget,
  ) {
    this.rewriter = new Rewriter(steps.lines);
    this.open = new Array<Run | undefined>(steps.lines).fill(undefined);
  }

  add(step: number): void {
    const { open, rewriter } = this;
    const lines = linesOfStep(this.steps, step);
    const run = open[lines[0]];
    if (run && lines.every((line) => open[line] === run)) run.steps.push(step);
    else if (lines.length === 1) rewriter.turn(lines[0], this.matrixOf(step));
    else if (lines.length > 2) this.keep(step, lines);
    else {
      for (const line of lines) this.close(line);
      open[lines[0]] = open[lines[1]] = { lines, steps: [step] };
    }
  }

  flush(line: number): void {
    this.close(line);
    this.rewriter.flush(line);
  }

  private keep(step: number, lines: readonly number[]): void {
    for (const line of lines) this.flush(line);
    this.rewriter.copy(this.steps, step);
  }

  private close(line: number): void {
    const run = this.open[line];
    if (!run) return;
    for (const each of run.lines) this.open[each] = undefined;
    const { rewriter } = this;
    const prefixes = this.prefixes(run, 0);
    const { swaps } = rewriter;
    let next = this.join(run, 0, prefixes);
    const [end, whole] = prefixes[prefixes.length - 1];
    const isOneGate = next === end;
    while (next < run.steps.length) {
      const step = run.steps[next];
      if (this.controlOf(step) !== undefined) next = this.join(run, next, this.prefixes(run, next));
      else rewriter.turn(this.steps.target[step], this.matrixOf(run.steps[next++]));
    }
    // A general gate hides a swap without a trace, so both sides are held to the same choice.
    const wasSwapped = (rewriter.swaps - swaps) % 2 === 1;
    if (!isOneGate && prefixes.length < MOST_JOINS && isMostlySwap(whole) !== wasSwapped)
      rewriter.addSwap(run.lines);
  }

  /** The products of a run's steps from `first` up to each that has a control. */
  private prefixes({ lines, steps }: Run, first: number): Prefix[] {
    const prefixes: Prefix[] = [];
    let matrix = NOTHING;
    for (let at = first; at < steps.length && prefixes.length < MOST_JOINS; at++) {
      const [own, literal] = [this.matrixOf(steps[at]), this.controlOf(steps[at])];
      const line = lines.indexOf(this.steps.target[steps[at]]);
      matrix = product(
        literal === undefined ? onLine(line, own) : controlled(own, line, ~literal & 1),
        matrix,
      );
      if (literal !== undefined) prefixes.push([at + 1, matrix]);
    }
    return prefixes;
  }

  /** Rewrites the longest prefix that is one controlled phase, and returns where it ends. */
  private join({ lines, steps }: Run, first: number, prefixes: readonly Prefix[]): number {
    this.budget.poll();
    this.rewriter.gate = this.steps.gate[steps[first]];
    const longest = prefixes.findLast(([, matrix]) => this.rewriter.join(lines, matrix));
    if (!longest) this.keep(steps[first], lines);
    return longest?.[0] ?? first + 1;
  }

  private controlOf(step: number): number | undefined {
    const { controlStart, controls } = this.steps;
    return controlStart[step + 1] > controlStart[step] ? controls[controlStart[step]] : undefined;
  }

  private matrixOf(step: number): Matrix {
    const { operation, unitaries } = this.steps;
    return (this.matrices[operation[step]] ??= matrixOf(unitaries[operation[step]]));
  }
}

/**
 * A side as controlled phases between changes of basis, without swaps. Steps on more lines stay.
 * It keeps yielding whether the angles are exact so far.
 */
export function* normalForm({ steps, inputs, outputs }: Side, budget: Budget): Generator<boolean, Rewritten> {
  const runs = new Runs(steps, budget);
  for (let step = 0; step < steps.count; step++) {
    if (step % STEPS_PER_POLL === 0) budget.poll();
    runs.add(step);
    yield runs.rewriter.exact;
  }
  for (let line = 0; line < steps.lines; line++) runs.flush(line);
  yield runs.rewriter.exact;
  const { builder, home, error, swaps } = runs.rewriter;
  const side = {
    steps: eagerly(builder.build(steps.lines), budget),
    inputs,
    outputs: outputs.map((line) => home[line]),
  };
  return { side, error, swaps };
}
