import { BudgetExceeded } from '../base/budget.js';
import { NotBoolean } from './boolean/reference.js';
import { PATIENCE, type Case } from './case.js';
import { Engines, Unsuitable } from './engines.js';
import { Findings } from './findings.js';
import { editsOf } from './site.js';
import { differingStretch } from './stretch.js';

/** Guesses run ahead of the full search by this many edits at most, since each one multiplies their cost. */
const LOOKAHEAD = 2;
/** Seconds for the search within a stretch, which only saves time where it is quick. */
const STRETCH_SECONDS = 20;
/** With constants or garbage, sieving this many gates can be slow, so a short stretch that differs goes first. */
const MANY_GATES = 1000;
const SHORT_STRETCH = 16;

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

/**
 * Repairs the stretch where the circuits differ. Its states stay small where those of the whole do not,
 * and it has no garbage to let wrong places through.
 */
async function searchStretch(
  subject: Case,
  engines: Engines,
  findings: Findings,
  mostGates: number,
): Promise<void> {
  const stretch = differingStretch(subject, engines.witness);
  if (!stretch || stretch.circuit.gates.length > mostGates) return;
  const part = subject.part(stretch.circuit, stretch.problem, STRETCH_SECONDS);
  const outcome = await part.decideUnedited();
  if (outcome.verdict !== 'not-equivalent') return;
  const reach = await findFewestEdits(part, new Engines(part, outcome.witness, 'auto'), 1);
  // Every change shows in a stretch, so each family is one fix.
  for (const {
    template: [site],
    required,
  } of reach.findings?.families ?? []) {
    const template = [{ ...site, position: site.position + 2 * stretch.from }];
    const { verdict } = await subject.verify(editsOf(subject.gates, template, required));
    if (verdict === 'equivalent') findings.addEarly(template, required);
  }
}

/** Searches with one edit, then two, and so on. Running out of budget keeps what was proved until then. */
export async function findFewestEdits(subject: Case, engines: Engines, maxErrors: number): Promise<Reach> {
  const levels: Findings[] = [];
  const level = (size: number): Findings => (levels[size] ??= new Findings(subject, size));
  const best = (): Findings | undefined => levels.find((findings) => findings && !findings.isEmpty);
  let [ruledOut, guessed, engine] = [0, 1, 'check'];
  let reason: string | undefined;
  try {
    for (let size = 1; size <= (best()?.size ?? maxErrors); size++) {
      const search = engines.searchFor(size);
      engine = search.name;
      if (size === 1 && engine === 'states') await searchStretch(subject, engines, level(1), Infinity);
      else if (size === 1 && engine === 'sieve' && !subject.total && subject.gates.length >= MANY_GATES)
        await searchStretch(subject, engines, level(1), SHORT_STRETCH);
      // A fix with more edits than needed is still worth having if the full search never ends.
      const last = search.isDear?.(size) ? Math.min(maxErrors, size + LOOKAHEAD) : 0;
      for (guessed = Math.max(guessed, size - 1); guessed < last && !best();)
        await search.guess?.(level(++guessed));
      await search.exhaust(level(size));
      reason ??= level(size).gap;
      if (reason === undefined && level(size).isEmpty) ruledOut = size;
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
