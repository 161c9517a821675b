import { BudgetExceeded } from '../dd/budget.js';
import { NotBoolean } from './boolean/batch.js';
import { PATIENCE, type Case } from './case.js';
import { Unsuitable, type Engines } from './engines.js';
import { Findings } from './findings.js';

/** Guesses run ahead of the full search by this many edits at most, since each one multiplies their cost. */
const LOOKAHEAD = 2;

/** How far the search for the fewest edits came. */
export interface Reach {
  /** The smallest fixes that were found. */
  readonly findings: Findings | undefined;
  /** No fix has this many edits or fewer. */
  readonly ruledOut: number;
  /** Why the search fell short of listing them all, or of ruling out `maxErrors` edits. */
  readonly reason: string | undefined;
  readonly engine: string;
}

/** Searches with one edit, then two, and so on. Running out of budget keeps what was proved until then. */
export async function findFewestEdits(subject: Case, engines: Engines, maxErrors: number): Promise<Reach> {
  const levels: Findings[] = [];
  const level = (size: number): Findings => (levels[size] ??= new Findings(subject, size));
  const best = (): Findings | undefined => levels.find((findings) => findings?.families.length > 0);
  let [ruledOut, guessed, engine] = [0, 1, 'check'];
  let reason: string | undefined;
  try {
    for (let size = 1; size <= (best()?.size ?? maxErrors); size++) {
      const search = engines.searchFor(size);
      engine = search.name;
      // A fix with more edits than needed is still worth having if the full search never ends.
      const last = search.isDear?.(size) ? Math.min(maxErrors, size + LOOKAHEAD) : 0;
      for (guessed = Math.max(guessed, size - 1); guessed < last && !best();)
        await search.guess?.(level(++guessed));
      await search.exhaust(level(size));
      reason ??= level(size).gap;
      if (reason === undefined && level(size).families.length === 0) ruledOut = size;
    }
  } catch (error) {
    if (error instanceof NotBoolean) {
      engines.useAmplitudes();
      return findFewestEdits(subject, engines, maxErrors);
    }
    if (!(error instanceof BudgetExceeded || error instanceof Unsuitable)) throw error;
    const gaveUp = subject.impatient && error instanceof BudgetExceeded && error.resource === 'time';
    reason = gaveUp
      ? `the search ends ${PATIENCE} s after its first fix unless it is given a timeout`
      : error.message;
  }
  return { findings: best(), ruledOut, reason, engine };
}
