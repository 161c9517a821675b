import { lower } from '../../circuit/steps.js';
import { BudgetExceeded, type Budget } from '../../dd/budget.js';
import { EXACT } from '../../qmdd/cyclotomic.js';
import type { Field } from '../../qmdd/field.js';
import { FLOATING } from '../../qmdd/floating.js';
import { compareStates } from '../../simulate/compare-states.js';
import { MAX_AMPLITUDES, StateVector } from '../../simulate/state-vector.js';
import { faultyCircuit } from '../inject.js';
import type { Fault } from '../models/fault.js';
import type { Subject } from '../subject.js';

/** Far above any rounding error. A smaller difference is left to exact arithmetic. */
const MARGIN = 1e-6;

/**
 * Whether a pattern detects a fault that puts a control between 0 and 1: whether the observed lines
 * of the injected circuit end in another state.
 */
export function detectsExactly(subject: Subject, fault: Fault, pattern: string, budget: Budget): boolean {
  const faulty = faultyCircuit(subject.circuit, fault);
  const start = faulty.lines.map(({ constant = 0 }, line) => Number(pattern[line] ?? constant));
  const runs = [subject.steps, lower(faulty)];

  function differs<T>(field: Field<T>): boolean {
    const [good, bad] = runs.map((steps) => {
      const state = new StateVector(field, start.slice(0, steps.lines));
      if (!state.run(steps, budget)) throw new BudgetExceeded('memory');
      return { state, lines: subject.observed };
    });
    const comparison = compareStates([good, bad], { margin: MARGIN, maxAmplitudes: MAX_AMPLITUDES, budget });
    if (comparison === 'too-large') throw new BudgetExceeded('memory');
    return comparison === 'different';
  }

  return differs(FLOATING) || differs(EXACT);
}
