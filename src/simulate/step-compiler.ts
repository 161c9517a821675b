import type { Steps } from '../circuit/steps.js';
import { NOT, V, V_DAGGER } from '../numbers/unitary.js';
import type { BitProgram } from './bit-machine.js';

/**
 * Where a circuit's lines live in a block. A line in the state V^k·|0⟩ holds k modulo 4: its high bit
 * on row `values + line`, and its low bit, which is 1 halfway between 0 and 1, on row `halves + line`.
 */
export interface StepRows {
  readonly values: number;
  /** Not used by a circuit of NOTs. */
  readonly halves: number;
  /** Set for each pattern that put a halfway value on a control: its other rows mean nothing. */
  readonly entangled: number;
}

/** Appends NOT, V and V+ steps to a program, in the order in which they will run. */
export class StepCompiler {
  /** The lines that a V or V+ has targeted since they last served as a control. */
  private readonly mayBeHalfway: Uint8Array;
  private readonly literals: number[] = [];

  constructor(
    private readonly program: BitProgram,
    private readonly steps: Steps,
    private readonly rows: StepRows,
  ) {
    this.mayBeHalfway = new Uint8Array(steps.lines);
  }

  append(step: number, inverted = false): void {
    const { program, steps, rows, literals } = this;
    let count = 0;
    for (let c = steps.controlStart[step]; c < steps.controlStart[step + 1]; c++) {
      const line = steps.controls[c] >> 1;
      if (this.mayBeHalfway[line]) program.raise(rows.entangled, [(rows.halves + line) << 1]);
      this.mayBeHalfway[line] = 0;
      literals[count++] = steps.controls[c] + (rows.values << 1);
    }
    const line = steps.target[step];
    const operation = steps.operation[step];
    if (operation === NOT) return program.flip(rows.values + line, literals, 0, count);
    if (operation > V_DAGGER) throw new RangeError('the bit-parallel simulator takes NOT, V and V+ only');
    // Adding 1 carries out of a set low bit; subtracting 1 borrows from a clear one.
    const borrows = (operation === V) === inverted ? 1 : 0;
    program.flip(rows.values + line, literals, 0, count, ((rows.halves + line) << 1) | borrows);
    program.flip(rows.halves + line, literals, 0, count);
    this.mayBeHalfway[line] = 1;
  }
}
