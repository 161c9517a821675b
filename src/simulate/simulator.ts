import { logicOf, type Steps } from '../circuit/steps.js';
import { BitMachine, BitProgram } from './bit-machine.js';
import { StepCompiler, type StepRows } from './step-compiler.js';

/**
 * Runs NOT, V and V+ steps on 1,024 patterns at once, at a few nanoseconds a step.
 * Row `line` of `block` holds that line's value. A circuit with V gates also has the rows in `rows`.
 */
export class Simulator {
  readonly block: Int32Array;
  readonly rows: StepRows;
  readonly fourValued: boolean;
  private readonly machine: BitMachine;
  /** Where each step starts in the program. The inverse steps follow, last first. */
  private readonly positions: Int32Array;

  constructor(
    readonly steps: Steps,
    private readonly options: { readonly backward?: boolean } = {},
  ) {
    const { lines, count } = steps;
    this.fourValued = logicOf(steps) !== 'boolean';
    this.rows = { values: 0, halves: lines, entangled: this.fourValued ? 2 * lines : lines };
    const program = new BitProgram();
    const compiler = new StepCompiler(program, steps, this.rows);
    const total = options.backward ? 2 * count : count;
    this.positions = new Int32Array(total + 1);
    for (let i = 0; i < total; i++) {
      if (i < count) compiler.append(i);
      else compiler.append(total - 1 - i, true);
      this.positions[i + 1] = program.position;
    }
    this.machine = new BitMachine(this.rows.entangled + 1, program);
    this.block = this.machine.block;
  }

  /**
   * Applies the steps from `from` up to `to`. The `entangled` row is complete for patterns that
   * were Boolean where they started.
   */
  run(from = 0, to = this.steps.count): void {
    this.machine.run(this.positions[from], this.positions[to]);
  }

  /** Undoes the steps from `from` up to `to`. Needs the option `backward`. */
  undo(from = 0, to = this.steps.count): void {
    if (!this.options.backward) throw new Error('this simulator was built without the option `backward`');
    const total = 2 * this.steps.count;
    this.machine.run(this.positions[total - to], this.positions[total - from]);
  }
}
