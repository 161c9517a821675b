import type { AnyDesign } from '../circuit/boolean-function.js';
import { provePremises, decide, type Verdict } from '../check/decide.js';
import {
  hintsFor,
  inNumbers,
  placedPair,
  replayed,
  WITHIN_ROUNDING,
  type Counterexample,
} from '../check/explain.js';
import { withCleanGarbage } from '../problem/ancillas.js';
import { sidesOf } from '../problem/comparison.js';
import { matchDesigns } from '../problem/matching.js';
import type { Comparison, Problem } from '../problem/problem.js';
import type { Gate } from '../circuit/gate.js';
import { logicOf } from '../circuit/steps.js';
import type { Circuit } from '../circuit/circuit.js';
import { InputError } from '../base/input-error.js';
import { isCircuit } from '../circuit/specification.js';
import { requireWellFormed } from '../circuit/well-formed.js';
import { Budget } from '../base/budget.js';
import { Case } from './case.js';
import { Engines } from './engines.js';
import { findFewestEdits, justThis, type Reach } from './fewest-edits.js';
import { stretchesOf, suspectsOf, widerSearches } from './leads.js';
import { Library } from './library.js';
import { listFixes } from './listing.js';
import { DEBUG_ENGINES, DEFAULT_LIMIT, REPAIR_KINDS, type DebugOptions } from './options.js';
import { Placed } from './placed.js';
import { dependsOnCleanliness } from './referee.js';
import type { DebugResult } from './result.js';
import { repairByStretches, type Composition } from './stretches/compose.js';
import { goldenAndOptions, type Expecting } from '../problem/golden.js';

/** Seconds for each of the suspects, the stretches and the hints, once the search has used up its time. */
const GRACE = 0.4;
/** Otherwise the last two may take as long as the search did, and at least this. */
const LEAST_PATIENCE = 1;
/** Ahead of the search, repairing by stretches gets this share of the time, and at most these seconds. */
const STRETCHES_SHARE = 0.75;
const STRETCHES_SECONDS = 60;

function checkOptions({
  maxErrors = 1,
  limit = 0,
  engine = 'auto',
  gates = 'positive',
  kinds = [],
}: DebugOptions): void {
  const demand = (holds: boolean, option: string, expected: string): void => {
    if (!holds) throw new InputError(`${option} must be ${expected}`);
  };
  demand(Number.isSafeInteger(maxErrors) && maxErrors >= 1, 'maxErrors', 'a whole number, 1 or more');
  demand(Number.isSafeInteger(limit) && limit >= 0, 'limit', 'a whole number, 0 or more');
  demand(DEBUG_ENGINES.includes(engine), 'engine', `one of ${DEBUG_ENGINES.join(', ')}`);
  demand(gates === 'positive' || gates === 'mixed', 'gates', 'positive or mixed');
  demand(
    Array.isArray(kinds) && kinds.every((kind) => REPAIR_KINDS.includes(kind)),
    'kinds',
    `a list of ${REPAIR_KINDS.join(', ')}`,
  );
}

/** Garbage that comes back clean is compared as clean ancillas. An edit must not escape that by leaving it dirty. */
function keepingComparison(problem: Problem, { verdict, comparison }: Verdict): Problem {
  const isClean = problem.guardsGarbage && verdict !== 'unknown' && comparison === 'state';
  return isClean ? withCleanGarbage(problem) : problem;
}

/** The comparison that all fixes pass. Where they clean the garbage, it is stricter than the circuit's. */
function comparisonOfFixes({ problem, referee }: Case, engine: string): Comparison {
  const isKnown = dependsOnCleanliness(problem) && (engine === 'states' || engine === 'stretches');
  return isKnown && !referee.acceptedWithoutState ? 'state' : problem.comparison;
}

function wrongInputs(found: Counterexample | null, { lines }: Circuit): Partial<DebugResult> {
  if (!found) return {};
  const { otherInput, differsIn, registers } = found;
  const first = { input: found.input.slice(0, lines.length), ...(registers && { registers }) };
  if (otherInput === undefined) return { counterexample: first };
  return { superposition: { ...first, otherInput: otherInput.slice(0, lines.length), differsIn } };
}

/**
 * Stretches go first where the search is slow: for several edits, and for V gates, which it follows with amplitudes.
 * Otherwise they only look into a search that found nothing.
 */
async function search(
  subject: Case,
  engines: Engines,
  { maxErrors = 1, engine = 'auto' }: DebugOptions,
  afterwards: () => Budget,
): Promise<Reach & { composition?: Composition }> {
  const compose = async (budget: Budget): Promise<Composition | undefined> =>
    engine === 'auto' ? repairByStretches(subject, engines.witness, maxErrors, budget) : undefined;
  const fixOf = (found?: Composition): Composition['edits'] =>
    found?.edits && found.edits.length <= maxErrors ? found.edits : undefined;
  const logics = sidesOf(subject.problem).map(({ steps }) => logicOf(steps));
  const goFirst = maxErrors > 1 || (logics[0] === 'four-valued' && !logics.includes('quantum'));
  const timeout = Math.min(STRETCHES_SECONDS, STRETCHES_SHARE * subject.budget.secondsLeft);
  const early = goFirst ? await compose(subject.budget.part({ timeout })) : undefined;
  const reach = await findFewestEdits(subject, engines, maxErrors, fixOf(early));
  if (reach.findings || goFirst) return { ...reach, composition: early };
  const composition = await compose(afterwards());
  const late = fixOf(composition);
  return late ? justThis(subject, late, reach) : { ...reach, composition };
}

/**
 * Finds the fixes with the fewest edits that make `faulty` equivalent to a golden circuit, a
 * specification or `options.expect`. Every fix is proved. Running out of time or memory keeps the fixes found until then.
 *
 * @throws {@link InputError} if the interfaces do not match or an option is wrong.
 * @throws {@link BudgetExceeded} if a limit ends the work on the formulas themselves.
 */
export async function debug(
  faulty: Circuit,
  reference: AnyDesign | Expecting<DebugOptions> | undefined,
  given: DebugOptions = {},
): Promise<DebugResult> {
  const [golden, options] = goldenAndOptions(reference, given);
  requireWellFormed({ faulty, golden, spec: options.spec });
  const started = performance.now();
  const budget = new Budget(options);
  if (!isCircuit(faulty)) throw new InputError('the faulty design must be a circuit, not a specification');
  checkOptions(options);
  const found = await placedPair([faulty, golden], options, budget);
  const pair = found?.pair ?? matchDesigns(faulty, golden, options, budget);
  await provePremises(pair.premises, { budget });
  const { problem, matching } = pair;
  const placed = Placed.of(faulty, pair);
  const circuit = placed?.circuit ?? (pair.a.design as Circuit);
  options.onProgress?.({ stage: 'checking the circuit' });
  const outcome = found?.decision ?? (await decide(problem, { budget }));
  const gates: Gate[] = circuit.gates.concat(golden && isCircuit(golden) ? golden.gates : []);
  const library = new Library(circuit.lines.length, options, new Set(gates.map(({ kind }) => kind)));
  const question = keepingComparison(placed?.withoutSwaps(problem) ?? problem, outcome);
  const subject = new Case(circuit, question, library, budget, {
    ...options,
    onFix: options.onFix && ((fix): void => options.onFix?.(placed?.fixAsGiven(fix) ?? fix)),
  });
  const asGiven = (result: DebugResult): DebugResult => placed?.resultAsGiven(result) ?? result;
  const elapsed = (): number => (performance.now() - started) / 1000;
  const afterwards = (timeout = Math.max(LEAST_PATIENCE, elapsed())): Budget =>
    new Budget({ ...options, timeout: Math.max(GRACE, Math.min(timeout, budget.secondsLeft)) });
  const answer = (status: DebugResult['status'], details: Partial<DebugResult>): DebugResult =>
    asGiven({
      status,
      fixes: [],
      groups: [],
      count: 0n,
      complete: details.reason === undefined,
      minimal: status === 'correct',
      exact: subject.exact && !problem.rounded,
      suspects: [],
      stretches: [],
      hints: [],
      counterexample: null,
      circuit,
      comparison: outcome.comparison,
      matching,
      engine: 'check',
      ...details,
      seconds: elapsed(),
    });

  const within = (distanceBound = 0): Partial<DebugResult> =>
    options.tolerance === undefined ? {} : { distanceBound };
  if (outcome.verdict === 'equivalent')
    return answer('correct', { exact: outcome.exact, ...within(outcome.distanceBound) });
  // It may be open whether the circuit is within the tolerance, and yet be clear of a fix.
  const doubt = outcome.verdict === 'unknown' ? outcome.reason : undefined;
  const difference =
    doubt !== undefined && problem.tolerance
      ? await decide({ ...problem, tolerance: undefined }, { budget })
      : outcome;
  if (difference.verdict !== 'not-equivalent')
    return answer('unknown', { reason: doubt, stretches: stretchesOf(subject) });
  const evidence = doubt === undefined ? await replayed(pair, difference, budget) : { counterexample: null };
  if (!evidence) return answer('unknown', { reason: WITHIN_ROUNDING, stretches: stretchesOf(subject) });

  const { witness } = difference;
  const engines = new Engines(subject, witness, options.engine ?? 'auto');
  const { findings, ruledOut, engine, composition, ...reach } = await search(
    subject,
    engines,
    options,
    afterwards,
  );
  const reason = doubt ?? reach.reason;
  // A placement moves lines away from the registers that they were declared in.
  const shown = placed ? evidence : await inNumbers(evidence, [faulty, golden], pair, options);
  const common = {
    ...wrongInputs(shown.counterexample, circuit),
    engine,
    ...(reason !== undefined && { reason }),
  };
  if (findings) {
    return answer('fixed', {
      ...common,
      ...within(subject.distanceBound),
      ...listFixes(circuit.gates, findings, options.limit ?? DEFAULT_LIMIT),
      comparison: comparisonOfFixes(subject, engine),
      count: findings.families.reduce((count, family) => count + family.count, 0n),
      minimal: doubt === undefined && ruledOut === findings.size - 1,
    });
  }
  subject.budget = afterwards(Infinity);
  const suspects = suspectsOf(engines);
  const isLocated = composition?.edits !== undefined || Boolean(composition?.wrong.length);
  const causes =
    doubt === undefined ? await hintsFor([faulty, golden], pair, witness, options, afterwards()) : [];
  return answer(reason === undefined ? 'no-fix' : 'unknown', {
    ...common,
    suspects,
    stretches: isLocated || suspects.length === 0 ? stretchesOf(subject, witness, composition) : [],
    hints: [...causes, ...widerSearches(subject, gates, composition)],
  });
}
