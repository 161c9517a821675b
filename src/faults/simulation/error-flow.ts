import { NOT, V } from '../../numbers/unitary.js';
import type { Budget } from '../../base/budget.js';
import { andAll, FALSE, or, type BooleanAlgebra } from '../../encode/algebra.js';
import type { Change } from '../models/site.js';
import type { Subject } from '../subject.js';
import { Cursor, type FaultFreeRun } from './trace.js';

/**
 * Carries a wrong state to the outputs, as its difference from the fault-free run. A step that reads
 * no wrong line costs no operation, and an error that cancels stops there.
 */
export class ErrorFlow {
  /** After `run`: the functions to XOR onto each line's fault-free output. */
  readonly values: Int32Array;
  readonly halves: Int32Array;
  /** After `run`: where the error put a control between 0 and 1. There the rest means nothing. */
  entangled = FALSE;
  private readonly cursor: Cursor;
  private readonly good: Int32Array;
  private readonly factors: number[] = [];

  constructor(
    private readonly algebra: BooleanAlgebra,
    private readonly subject: Subject,
    private readonly trace: FaultFreeRun,
    private readonly budget: Budget,
  ) {
    const { lines } = subject.steps;
    this.cursor = new Cursor(trace);
    this.values = new Int32Array(lines);
    this.halves = new Int32Array(lines);
    this.good = new Int32Array(lines);
  }

  /** Goes up to step `until`. Only the observed lines come out right. */
  run(level: number, condition: number, changes: readonly Change[], until = this.subject.steps.count): void {
    const { algebra, values, halves, good, trace } = this;
    const { steps, firstStep, observable } = this.subject;
    const { controls, controlStart, target } = steps;
    this.budget.poll();
    values.fill(FALSE);
    halves.fill(FALSE);
    this.entangled = FALSE;
    for (const change of changes) {
      values[change.line] = algebra.and(condition, change.value);
      halves[change.line] = algebra.and(condition, change.half);
    }
    good.set(this.cursor.seek(firstStep[level]).values);
    for (let step = firstStep[level]; step < until; step++) {
      let wrong = halves[target[step]];
      for (let c = controlStart[step]; c < controlStart[step + 1]; c++) {
        wrong |= values[controls[c] >> 1] | halves[controls[c] >> 1];
      }
      if (wrong !== FALSE && observable[step]) this.apply(step);
      good[target[step]] = trace.valueAfter(step);
    }
  }

  private apply(step: number): void {
    const { algebra, values, halves, good, factors, trace } = this;
    const { controls, controlStart, target, operation } = this.subject.steps;
    factors.length = 0;
    for (let c = controlStart[step]; c < controlStart[step + 1]; c++) {
      const line = controls[c] >> 1;
      if (halves[line] !== FALSE) this.entangled = or(algebra, this.entangled, halves[line]);
      halves[line] = FALSE;
      factors.push(algebra.xor(good[line], values[line]) ^ (controls[c] & 1));
    }
    const [line, fires, shouldFire] = [target[step], andAll(algebra, factors), trace.fires(step)];
    const misfires = algebra.xor(fires, shouldFire);
    if (operation[step] === NOT) {
      values[line] = algebra.xor(values[line], misfires);
      return;
    }
    const carries = trace.halfBefore(step) ^ (operation[step] === V ? 0 : 1);
    const wrongCarry = algebra.and(fires, algebra.xor(carries, halves[line]));
    values[line] = algebra.xor(values[line], algebra.xor(wrongCarry, algebra.and(shouldFire, carries)));
    halves[line] = algebra.xor(halves[line], misfires);
  }
}
