import { ONE, type Problem } from '../../problem/problem.js';
import { getBit } from '../../simulate/block.js';
import type { Batch } from './batch.js';

/** The counterexamples that the sieves run, 32 at most: those that last refuted a template, or random ones. */
export class Witnesses {
  /** By line of the faulty circuit. Nothing is cared for on a garbage line, or in an unused lane. */
  readonly start: Int32Array;
  readonly expected: Int32Array;
  readonly cared: Int32Array;
  /** How many have been added. The newest replaces the oldest. */
  added = 0;

  constructor(
    private readonly problem: Problem,
    batch: Batch,
    lanes: readonly number[],
  ) {
    this.start = problem.a.inputs.map((source) => (source === ONE ? -1 : 0));
    this.expected = new Int32Array(this.start.length);
    this.cared = new Int32Array(this.start.length);
    for (const lane of lanes.slice(0, 32)) this.add(batch, lane);
  }

  /** The lanes in use, the newest first. */
  get lanes(): number[] {
    return Array.from({ length: Math.min(this.added, 32) }, (_, age) => (this.added - 1 - age) & 31);
  }

  /** The lanes on which every line's output is known, so that they can be run backwards. */
  get known(): number {
    return this.cared.reduce((lanes, cared) => lanes & cared, -1);
  }

  add({ inputs, expected, cared }: Batch, lane: number): void {
    const bit = 1 << (this.added++ & 31);
    const copy = (from: Int32Array, row: number, to: Int32Array, line: number): void => {
      to[line] = getBit(from, row, lane) ? to[line] | bit : to[line] & ~bit;
    };
    this.problem.a.inputs.forEach((source, line) => source >= 0 && copy(inputs, source, this.start, line));
    this.problem.a.outputs.forEach((line, k) => {
      copy(expected, k, this.expected, line);
      copy(cared, k, this.cared, line);
    });
  }
}
