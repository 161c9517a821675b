import type { Circuit } from '../../circuit/circuit.js';
import { InputError } from '../../base/input-error.js';
import type { Budget } from '../../base/budget.js';
import { countFaults, listFaults } from '../models/fault-list.js';
import type { Fault, FaultModel } from '../models/fault.js';
import { modelsNamed } from '../models/model-table.js';

/** The members of one model's classes that are spelled out. */
const MAX_MEMBERS = 500_000;
/** No class on more lines fits. */
const MAX_CLASS_LINES = 19;

/**
 * Every fault of some models, one by one. Within a class, each member may need telling from each other.
 * @throws InputError if they are too many.
 */
export function everyFault(
  circuit: Circuit,
  models: readonly FaultModel[],
  budget: Budget,
): readonly Fault[] {
  const list = listFaults(circuit, modelsNamed(models), budget, {
    classLines: MAX_CLASS_LINES,
    members: MAX_MEMBERS,
  });
  if (list.classes.length === 0) return list.faults;
  const { model } = list.classes[0];
  throw new InputError(
    `this circuit has ${countFaults(list, model)} ${model} faults, and at most ${MAX_MEMBERS} can be told apart ` +
      'in advance; diagnose still finds them from any responses',
  );
}
