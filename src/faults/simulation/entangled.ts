import { lower } from '../../circuit/steps.js';
import { BudgetExceeded, type Budget } from '../../base/budget.js';
import { EXACT } from '../../numbers/cyclotomic.js';
import type { Field } from '../../numbers/field.js';
import { FLOATING } from '../../numbers/floating.js';
import { compareStates } from '../../simulate/compare-states.js';
import { MAX_AMPLITUDES, StateVector } from '../../simulate/state-vector.js';
import { faultyCircuit } from '../inject.js';
import type { Fault } from '../models/fault.js';
import type { Subject } from '../subject.js';
import { PROBE_MARGIN } from '../../numbers/tolerances.js';

/**
 * Whether a pattern detects a fault that puts a control between 0 and 1: whether the observed lines
 * of the injected circuit end in another state.
 */
export function detectsExactly(subject: Subject, fault: Fault, pattern: string, budget: Budget): boolean {
  const devices = [stateRunner(subject, undefined, budget), stateRunner(subject, fault, budget)];
  function differs<T>(field: Field<T>): boolean {
    const [good, bad] = devices.map((run) => run(field, pattern));
    return !lookAlike([good, bad], subject.observed, PROBE_MARGIN, budget);
  }
  return differs(FLOATING) || differs(EXACT);
}

export type StateRunner = <T>(field: Field<T>, pattern: string) => StateVector<T>;

/** The state in which a device leaves any pattern. The lines that a fault adds start at their constants. */
export function stateRunner(subject: Subject, fault: Fault | undefined, budget: Budget): StateRunner {
  const circuit = fault ? faultyCircuit(subject.circuit, fault) : subject.circuit;
  const steps = fault ? lower(circuit) : subject.steps;
  return (field, pattern) => {
    const start = circuit.lines.map(({ constant = 0 }, line) => Number(pattern[line] ?? constant));
    const state = new StateVector(field, start);
    if (!state.run(steps, budget)) throw new BudgetExceeded('memory');
    return state;
  };
}

/** Whether two states are the same on some lines. */
export function lookAlike<T>(
  [a, b]: readonly [StateVector<T>, StateVector<T>],
  lines: readonly number[],
  margin: number,
  budget: Budget,
): boolean {
  const limits = { margin, maxAmplitudes: MAX_AMPLITUDES, budget };
  const comparison = compareStates(
    [
      { state: a, lines },
      { state: b, lines },
    ],
    limits,
  );
  if (comparison === 'too-large') throw new BudgetExceeded('memory');
  return comparison === 'same';
}
