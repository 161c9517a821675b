import { linesOfStep, type Steps } from '../../../circuit/steps.js';
import type { Budget } from '../../../base/budget.js';
import { isMostlySwap } from './axes.js';
import { controlled, IDENTITY, kronecker, onLine, product, type Matrix } from '../../../numbers/matrix.js';
import { matrixOf } from '../../../numbers/gate-matrices.js';
import type { Rewriter } from './rewriter.js';

/** Two-line steps that are multiplied at most: a few gates of three each, between two swaps. */
const MOST_JOINS = 16;
const NOTHING = kronecker(IDENTITY, IDENTITY);

/** Steps on two lines, with nothing else between them on those lines. */
interface Run {
  readonly lines: readonly number[];
  readonly steps: number[];
}

type Prefix = readonly [end: number, matrix: Matrix];

/** Gathers steps into runs on two lines, and hands each to a rewriter as one matrix. */
export class Runs {
  private readonly open: (Run | undefined)[];
  private readonly matrices: Matrix[] = [];

  constructor(
    private readonly steps: Steps,
    private readonly rewriter: Rewriter,
    private readonly budget: Budget,
  ) {
    this.open = new Array<Run | undefined>(steps.lines).fill(undefined);
  }

  add(step: number): void {
    const { open, rewriter } = this;
    const lines = linesOfStep(this.steps, step);
    const run = open[lines[0]];
    if (run && lines.every((line) => open[line] === run)) run.steps.push(step);
    else if (lines.length === 1) rewriter.turn(lines[0], this.matrixOf(step));
    else if (lines.length > 2) this.keep(step);
    else {
      for (const line of lines) this.close(line);
      open[lines[0]] = open[lines[1]] = { lines, steps: [step] };
    }
  }

  flush(line: number): void {
    this.close(line);
    this.rewriter.flush(line);
  }

  /** Takes a step as it is. */
  keep(step: number): void {
    for (const line of linesOfStep(this.steps, step)) this.flush(line);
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
    if (!longest) this.keep(steps[first]);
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
