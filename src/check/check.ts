import type { AnyDesign } from '../circuit/boolean-function.js';
import { InputError } from '../base/input-error.js';
import { requireWellFormed } from '../circuit/well-formed.js';
import { Budget, BudgetExceeded } from '../base/budget.js';
import { decide, garbageIsClean } from './decide.js';
import { inNumbers, replayed, WITHIN_ROUNDING } from './explain.js';
import { hasParameters } from '../circuit/parameters.js';
import { logicOf } from '../circuit/steps.js';
import { sidesOf } from '../problem/comparison.js';
import type { Problem, Side } from '../problem/problem.js';
import { matchDesigns, type MatchedPair } from '../problem/matching.js';
import { ENGINE_NAMES, type CheckOptions } from './options.js';
import { foundPlacement, placementNotes, withLinesAsGiven } from './placement/answer.js';
import { wantsPlacement } from './placement/wanted.js';
import type { Threads } from './portfolio/attempt.js';
import type { CheckResult } from './result.js';
import { provePremises } from './premises.js';
import { goldenAndOptions, type Expecting } from '../problem/golden.js';

export type { ComparedOutput, Counterexample } from './evidence.js';
export { withLinesAsGiven, type CheckResult };

/** Hints may take as long as the check did, and at least this. */
const LEAST_HINT_SECONDS = 1;
/** With amplitudes and more steps than this, a wrong guess takes all the time that it gets, so it gets less. */
const MANY_STEPS = 256;
const LEAST_QUANTUM_HINT_SECONDS = 0.15;

function leastHintSeconds(problem: Problem): number {
  const isLong = ({ steps }: Side): boolean => steps.count > MANY_STEPS && logicOf(steps) === 'quantum';
  return sidesOf(problem).some(isLong) ? LEAST_QUANTUM_HINT_SECONDS : LEAST_HINT_SECONDS;
}

function cleanlinessNote(clean: boolean | undefined): string {
  if (clean === undefined)
    return 'it stays open whether the ancillas come back clean; --clean-ancillas demands it';
  return clean ? 'the ancillas come back clean' : 'the ancillas do not come back clean';
}

/** The answer if the budget ends while the formulas are compiled, or shown to have values. */
function unposed({ message, resource }: BudgetExceeded, options: CheckOptions): Omit<CheckResult, 'seconds'> {
  return {
    verdict: 'unknown',
    comparison: options.compare ?? (options.ignorePhase ? 'function' : 'state'),
    engine: options.engine ?? 'auto',
    exact: true,
    counterexample: null,
    hints: [],
    matching: { inputs: 'position', outputs: 'position', notes: [] },
    reason: `${message} on the formulas`,
    cause: resource,
  };
}

/** {@link check}, with the platform's threads, for designs that are known to be well formed. */
export async function checkOn(
  threads: Threads | undefined,
  first: AnyDesign,
  second: AnyDesign | undefined,
  options: CheckOptions,
): Promise<CheckResult> {
  const start = performance.now();
  const elapsed = (): number => Math.round(performance.now() - start) / 1000;
  if (options.engine !== undefined && !ENGINE_NAMES.includes(options.engine)) {
    throw new InputError(`there is no engine "${options.engine}"; choose from ${ENGINE_NAMES.join(', ')}`);
  }
  const budget = new Budget(options);
  const { log, onProgress } = options;
  const deciding = { engine: options.engine, budget, threads, log, onProgress };
  const free = [first, second].some(hasParameters) ? await import('./parameters.js') : undefined;
  const instance = free?.instanceOf([first, second], options.names);
  const [a, b] = instance?.designs ?? [first, second];
  const found =
    b && wantsPlacement([a, b], options)
      ? await (await import('./placement/search.js')).searchPlacement([a, b], options, deciding)
      : undefined;
  const map = found ? found.map : options.map;
  let pair: MatchedPair;
  try {
    pair = found?.pair ?? matchDesigns(a, b, options, budget);
    await provePremises(pair.premises, { budget, threads, onProgress });
  } catch (error) {
    if (error instanceof BudgetExceeded) return { ...unposed(error, options), seconds: elapsed() };
    throw error;
  }
  const decided = found?.decision ?? (await decide(pair.problem, deciding));
  const decision =
    free && instance ? await free.forAllValues(pair.problem, decided, instance, budget) : decided;
  const { verdict, engine, comparison } = decision;
  const decidedIn = elapsed();
  const patience = (least = LEAST_HINT_SECONDS): Budget =>
    budget.part({ timeout: Math.max(least, decidedIn) });
  const notes = [...pair.matching.notes, ...(found ? placementNotes(found, options.map === 'auto') : [])];
  if (free && instance) notes.push(...free.notesOn(instance, verdict));
  if (options.ancillas && !instance && verdict !== 'unknown' && pair.problem.ancillas) {
    const isKnown = pair.problem.guardsGarbage && comparison === 'state' && verdict !== 'equivalent';
    notes.push(cleanlinessNote(isKnown || (await garbageIsClean(pair.problem, patience()))));
  }
  const result = (fields: Partial<CheckResult>): CheckResult => {
    const exact = decision.verdict === 'unknown' || decision.exact;
    return {
      verdict,
      comparison,
      engine,
      exact,
      seconds: elapsed(),
      counterexample: null,
      hints: [],
      matching: { ...pair.matching, notes },
      ...(found && { placement: foundPlacement(found) }),
      ...fields,
    };
  };
  if (decision.verdict === 'equivalent')
    return result(decision.distanceBound === undefined ? {} : { distanceBound: decision.distanceBound });
  if (decision.verdict === 'unknown') return result({ reason: decision.reason, cause: decision.cause });

  const evidence = await replayed(pair, decision, budget);
  if (!evidence) return result({ verdict: 'unknown', reason: WITHIN_ROUNDING, cause: 'precision' });
  const placed = b ? withLinesAsGiven(evidence, [a, b], map) : evidence;
  // A placement moves lines away from the registers that they were declared in.
  const isMoved = placed !== evidence;
  const shown = isMoved ? placed : await inNumbers(evidence, [a, b], pair, options);
  // A hint would be proved for these values only.
  if (instance) return result({ ...shown, parameters: Object.fromEntries(instance.values) });
  if (options.hints === false) return result(shown);
  const { findHint } = await import('./hints/hints.js');
  const hint = await findHint(
    [a, b],
    pair,
    decision.witness,
    { ...options, map },
    patience(leastHintSeconds(pair.problem)),
  );
  return result({ ...shown, ...hint });
}

/**
 * Proves two circuits, or a circuit and a specification, equivalent, or finds an input on which they differ.
 * `check(circuit, { expect: 'b = a + b' })` compares with a formula.
 * @throws {@link InputError} if their interfaces cannot be matched, or a formula is wrong.
 */
export async function check(
  a: AnyDesign,
  golden: AnyDesign | Expecting<CheckOptions> | undefined,
  given: CheckOptions = {},
): Promise<CheckResult> {
  const [b, options] = goldenAndOptions(golden, given);
  requireWellFormed({ a, b, spec: options.spec }, { parameters: true, dynamic: true });
  return checkOn(undefined, a, b, options);
}
