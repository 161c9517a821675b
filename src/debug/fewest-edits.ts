import type { FixEdit } from '../circuit/edit.js';
import { BudgetExceeded } from '../base/budget.js';
import { NotBoolean } from './boolean/reference.js';
import { FirstFixFound, PATIENCE, type Case } from './case.js';
import { Engines, Unsuitable } from './engines.js';
import { Findings } from './findings.js';
import { seesEverything } from './quantum/bundle.js';
import type { Search } from './search.js';
import { differingExtent, Stretch } from './stretches/stretch.js';

/** Guesses run ahead of the full search by this many edits at most, since each one multiplies their cost. */
const LOOKAHEAD = 2;
/** Seconds for the search within a stretch, which only saves time where it is quick. */
const STRETCH_SECONDS = 20;
/** With constants or garbage, sieving this many gates can be slow, so a short stretch that differs goes first. */
const MANY_GATES = 1000;
const SHORT_STRETCH = 16;
/** Once there is a fix, no search starts whose estimate is this many times the time that is left. */
const OUT_OF_REACH = 4;
/** Nor does one that would take weeks, even with no fix and no time limit: the suspects are worth more. */
const ENDLESS_SECONDS = 1e6;
/** Seconds to look for smaller fixes where they cannot all be ruled out anyway. */
const GLANCE_SECONDS = 3;
/** And where they can be, but the list could not be completed and no time limit is given. */
const MINIMALITY_SECONDS = 6;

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
  const { golden, gates, problem } = subject;
  if (!golden) return;
  const extent = differingExtent(subject, golden, engines.witness);
  const length = extent.to - extent.from;
  // Angles are solved only where everything is compared, as it is in a stretch of any length.
  const isForAngles = subject.addsOneQubitGates && !seesEverything(problem);
  if (length > mostGates || (2 * length >= gates.length && !isForAngles)) return;
  const budget = subject.budget.part({ timeout: STRETCH_SECONDS });
  const stretch = new Stretch(subject, golden, extent, budget, subject.stopsAtFirst);
  const { part } = stretch;
  const outcome = await part.decideUnedited();
  if (outcome.verdict !== 'not-equivalent') return;
  const reach = await findFewestEdits(part, new Engines(part, outcome.witness, 'auto'), 1);
  // Every change shows in a stretch, so each family is one fix.
  for (const example of reach.findings?.examples ?? []) {
    const edits = stretch.lifted(example);
    if ((await subject.verify(edits)).verdict === 'equivalent') findings.addEarly(edits);
  }
}

/**
 * Searches with one edit, then two, and so on. Running out of budget keeps what was proved until then.
 * @param known A proved fix with at most `maxErrors` edits.
 */
export async function findFewestEdits(
  subject: Case,
  engines: Engines,
  maxErrors: number,
  known?: readonly FixEdit[],
): Promise<Reach> {
  const levels: Findings[] = [];
  const level = (size: number): Findings => (levels[size] ??= new Findings(subject, size));
  const best = (): Findings | undefined => levels.find((findings) => findings && !findings.isEmpty);
  let [ruledOut, guessed, engine] = [0, 1, known ? 'stretches' : 'check'];
  let reason: string | undefined;
  let glancing = false;
  const isOutOfReach = (search: Search, size: number): boolean =>
    size > 1 && (search.seconds?.(size) ?? 0) > OUT_OF_REACH * subject.budget.secondsLeft;
  try {
    if (known) {
      level(known.length).addEarly(known);
      const isBeyond = (size: number): boolean => size > 1 && isOutOfReach(engines.searchFor(size), size);
      const isHopeless = isBeyond(known.length - 1);
      glancing = isHopeless || (!subject.hasTimeLimit && isBeyond(known.length));
      const timeout = isHopeless ? GLANCE_SECONDS : MINIMALITY_SECONDS;
      if (glancing) subject.budget = subject.budget.part({ timeout });
    }
    for (let size = 1; size <= (best()?.size ?? maxErrors); size++) {
      const search = engines.searchFor(size);
      if (!known) engine = search.name;
      if (size === 1 && search.name === 'states') await searchStretch(subject, engines, level(1), Infinity);
      else if (size === 1 && search.name === 'sieve' && !subject.total && subject.gates.length >= MANY_GATES)
        await searchStretch(subject, engines, level(1), SHORT_STRETCH);
      // A fix with more edits than needed is still worth having if the full search never ends.
      const last = search.isDear?.(size) ? Math.min(maxErrors, size + LOOKAHEAD) : 0;
      for (guessed = Math.max(guessed, size - 1); guessed < Math.min(last, (best()?.size ?? Infinity) - 1);)
        await search.guess?.(level(++guessed));
      const isEndless =
        subject.budget.secondsLeft === Infinity && (search.seconds?.(size) ?? 0) > ENDLESS_SECONDS;
      if (isEndless || (best() && isOutOfReach(search, size))) throw new Unsuitable(tooLong(size));
      await search.exhaust(level(size));
      reason ??= level(size).gap;
      if (reason === undefined && level(size).isEmpty) ruledOut = size;
      if (!level(size).isEmpty) engine = search.name;
    }
  } catch (error) {
    if (error instanceof NotBoolean) {
      engines.useAmplitudes();
      return findFewestEdits(subject, engines, maxErrors, known);
    }
    const isLate = error instanceof BudgetExceeded && error.resource === 'time';
    if (error instanceof FirstFixFound) reason = 'the search was asked to end at its first fix';
    else if (isLate && glancing) reason = tooLong(known?.length ?? 0);
    else if (isLate && subject.impatient)
      reason = `the search ends ${PATIENCE} s after its first fix unless it is given a timeout`;
    else if (error instanceof BudgetExceeded || error instanceof Unsuitable) reason = error.message;
    else throw error;
  }
  return { findings: best(), ruledOut, reason, engine };
}

/** A proved fix that a search fell short of. */
export function justThis(subject: Case, edits: readonly FixEdit[], { ruledOut, reason }: Reach): Reach {
  if (edits.length <= ruledOut) throw new Error('a search has missed a fix');
  const findings = new Findings(subject, edits.length);
  try {
    findings.addEarly(edits);
  } catch (error) {
    if (!(error instanceof FirstFixFound)) throw error;
  }
  return { findings, ruledOut, reason, engine: 'stretches' };
}

function tooLong(size: number): string {
  return `the search through all ${size}-edit fixes would take too long`;
}
