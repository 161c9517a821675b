// The blocks with which the sweeps start: what is known of both sides at the inputs, and at the outputs.
import { ONE, type Side } from '../../../problem/problem.js';
import { partnerLines } from '../../reductions/routing.js';
import type { Fused } from './fusion.js';
import type { Block } from './tensor.js';

/** The identity between a leg of A and one of B. */
export const wire = (a: number, b: number): Block => ({
  legs: [a, b],
  data: Float64Array.of(1, 0, 0, 0, 0, 0, 1, 0),
});

export const constant = (leg: number, source: number): Block => ({
  legs: [leg],
  data: source === ONE ? Float64Array.of(0, 0, 1, 0) : Float64Array.of(1, 0, 0, 0),
});

/** Two sides on equally many lines, all of which are outputs. */
export class FusedPair {
  /** For each side and wire: whether it starts at a constant, and no gate touches it. */
  private readonly idle: boolean[][];
  readonly width: number;

  constructor(
    readonly sides: readonly Side[],
    readonly fused: readonly Fused[],
  ) {
    this.width = sides[0].steps.lines;
    this.idle = sides.map(({ inputs }, side) => {
      const idle = Array.from(inputs, (source) => source < 0);
      for (const { wires } of fused[side].gates) for (const each of wires) idle[each] = false;
      return idle;
    });
  }

  /** The wires of A and B that end as an output. */
  wiresOf(output: number): number[] {
    return this.sides.map(({ outputs }, side) => this.fused[side].wireOn[outputs[output]]);
  }

  /** @param freed Whether constants that both sides compute on are taken as inputs, which asks more but entangles less. */
  atInputs(freed: boolean): Block[] {
    const [a, b] = this.sides;
    const paired = new Set<number>();
    const blocks = partnerLines(a, b).map((own, line) => {
      const isUsed = a.inputs[own] === b.inputs[line] && !this.idle[0][own] && !this.idle[1][line];
      if (b.inputs[line] < 0 && !(freed && isUsed)) return constant(this.width + line, b.inputs[line]);
      paired.add(own);
      return wire(own, this.width + line);
    });
    a.inputs.forEach((source, line) => paired.has(line) || blocks.push(constant(line, source)));
    return blocks;
  }

  /** An output that is idle on one side must have that constant on both, as a device's spare qubits do. */
  atOutputs(): Block[] {
    return Array.from(this.sides[0].outputs).flatMap((_, output) => {
      const wires = this.wiresOf(output);
      const side = wires.findIndex((each, which) => this.idle[which][each]);
      if (side < 0) return [wire(wires[0], this.width + wires[1])];
      const source = this.sides[side].inputs[wires[side]];
      return [constant(wires[0], source), constant(this.width + wires[1], source)];
    });
  }

  /** Whether one side alone accounts for all the constants of `atOutputs`. */
  get isPinnedByOneSide(): boolean {
    const ends = Array.from(this.sides[0].outputs, (_, output) => this.wiresOf(output));
    const isIdle = (wires: number[], side: number): boolean => this.idle[side][wires[side]];
    return [0, 1].some((side) => ends.every((wires) => isIdle(wires, side) || !isIdle(wires, 1 - side)));
  }
}
