// What an answer without a fix can still tell.
import type { GateRange, Witness } from '../problem/problem.js';
import type { Gate } from '../circuit/gate.js';
import { BudgetExceeded } from '../base/budget.js';
import { counted } from '../base/wording.js';
import { NotBoolean } from './boolean/reference.js';
import type { Case } from './case.js';
import type { Engines } from './engines.js';
import type { Suspect } from './result.js';
import type { Composition } from './stretches/compose.js';
import { differingExtent } from './stretches/stretch.js';

export function suspectsOf(engines: Engines): Suspect[] {
  try {
    return engines.suspects();
  } catch (error) {
    if (error instanceof BudgetExceeded || error instanceof NotBoolean) return [];
    throw error;
  }
}

/** Where the circuit differs from the golden one: at the errors that are located, or else between the first and the last. */
export function stretchesOf(subject: Case, witness?: Witness, composition?: Composition): GateRange[] {
  if (composition?.wrong.length) return [...composition.wrong];
  if (composition?.edits)
    return composition.edits.map(({ op, index }) => ({ from: index, to: index + (op === 'insert' ? 0 : 1) }));
  const { golden, gates } = subject;
  const { from, to } = golden ? differingExtent(subject, golden, witness) : { from: 0, to: gates.length };
  return [{ from, to }];
}

/** Options under which there is a fix, or may be one. `gates` are those of both circuits. */
export function widerSearches(subject: Case, gates: readonly Gate[], composition?: Composition): string[] {
  const size = composition?.edits?.length;
  const options = subject.library.optionsFor(gates).join(' ');
  return [
    ...(options ? [`the circuits have gates that a fix may not add (${options})`] : []),
    ...(size ? [`there is a fix with ${counted(size, 'edit')} (--max-errors ${size} --first)`] : []),
  ];
}
