import type { AnyDesign } from '../circuit/boolean-function.js';
import { matchDesigns } from '../problem/matching.js';
import { startState } from '../problem/problem.js';
import type { Circuit } from '../circuit/circuit.js';
import { InputError } from '../base/input-error.js';
import { isCircuit } from '../circuit/specification.js';
import { requireWellFormed } from '../circuit/well-formed.js';
import { Budget, BudgetExceeded } from '../base/budget.js';
import { NotBoolean } from './boolean/reference.js';
import { Case } from './case.js';
import { Engines } from './engines.js';
import { findFewestEdits } from './fewest-edits.js';
import type { Findings } from './findings.js';
import { listFixes } from './listing.js';
import { DEBUG_ENGINES, DEFAULT_LIMIT, REPAIR_KINDS, type DebugOptions } from './options.js';
import { dependsOnCleanliness } from './referee.js';
import type { DebugResult, Suspect } from './result.js';

/** Seconds for naming suspects once the search has used up its time. */
const GRACE = 0.4;

/** Seconds for finding the fixes that leave the garbage clean. */
const RANKING_SECONDS = 3;

function dirtyGarbageNote(firstIsClean: boolean): string {
  const which = firstIsClean
    ? 'fixes that keep the garbage clean come first'
    : 'no fix was found to keep the garbage clean';
  return `${which}, and dirty garbage hides phase; --clean-ancillas or --compare state rules out dirty fixes`;
}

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

function suspectsOf(subject: Case, engines: Engines, options: DebugOptions): Suspect[] {
  if (subject.budget.exhausted === 'time') subject.budget = new Budget({ ...options, timeout: GRACE });
  try {
    return engines.suspects();
  } catch (error) {
    if (error instanceof BudgetExceeded || error instanceof NotBoolean) return [];
    throw error;
  }
}

/** The list, and the comparison that all its fixes pass. With garbage, that can be weaker than the circuit's. */
async function listed(
  subject: Case,
  findings: Findings,
  { comparison, matching, engine }: Pick<DebugResult, 'comparison' | 'matching' | 'engine'>,
  options: DebugOptions,
): Promise<Partial<DebugResult>> {
  const { problem, referee, gates } = subject;
  const { limit = DEFAULT_LIMIT } = options;
  const mayKeepState = dependsOnCleanliness(problem) && engine === 'states';
  if (mayKeepState && !referee.acceptedWithoutState)
    return { comparison: 'state', ...(await listFixes(gates, findings, limit)) };
  if (!mayKeepState || comparison !== 'state')
    return { comparison: problem.comparison, ...(await listFixes(gates, findings, limit)) };
  const budget = new Budget({
    ...options,
    timeout: Math.min(RANKING_SECONDS, Math.max(GRACE, subject.budget.secondsLeft)),
  });
  let firstIsClean = false;
  const list = await listFixes(gates, findings, limit, async (edits) => {
    const isClean =
      !budget.exhausted && (await referee.leavesGarbageClean(subject.stepsAfter(edits), budget));
    firstIsClean ||= isClean;
    return isClean;
  });
  const notes = [...matching.notes, dirtyGarbageNote(firstIsClean)];
  return { comparison: 'function', matching: { ...matching, notes }, ...list };
}

/**
 * Finds the fixes with the fewest edits that make `faulty` equivalent to a golden circuit or a
 * specification. Every fix is proved. Running out of time or memory keeps the fixes found until then.
 *
 * @throws {@link InputError} if the interfaces do not match or an option is wrong.
 */
export async function debug(
  faulty: Circuit,
  golden: AnyDesign,
  options: DebugOptions = {},
): Promise<DebugResult> {
  requireWellFormed({ faulty, golden, spec: options.spec });
  const started = performance.now();
  const budget = new Budget(options);
  if (!isCircuit(faulty)) throw new InputError('the faulty design must be a circuit, not a specification');
  checkOptions(options);
  const { problem, matching, a } = matchDesigns(faulty, golden, options);
  const subject = new Case(a.design as Circuit, problem, budget, options);
  subject.progress('checking the circuit');
  const outcome = await subject.decideUnedited();
  const answer = (status: DebugResult['status'], details: Partial<DebugResult>): DebugResult => ({
    status,
    fixes: [],
    groups: [],
    count: 0n,
    complete: details.reason === undefined,
    minimal: status === 'correct',
    exact: subject.exact && !problem.rounded,
    suspects: [],
    counterexample: null,
    circuit: subject.circuit,
    comparison: outcome.comparison,
    matching,
    engine: 'check',
    ...details,
    seconds: (performance.now() - started) / 1000,
  });

  const within = (distanceBound = 0): Partial<DebugResult> =>
    options.tolerance === undefined ? {} : { distanceBound };
  if (outcome.verdict === 'equivalent')
    return answer('correct', { exact: outcome.exact, ...within(outcome.distanceBound) });
  // It may be open whether the circuit is within the tolerance, and yet be clear of a fix.
  const doubt = outcome.verdict === 'unknown' ? outcome.reason : undefined;
  const difference = doubt !== undefined && problem.tolerance ? await subject.decideStrictly() : outcome;
  if (difference.verdict !== 'not-equivalent') return answer('unknown', { reason: doubt });

  const { witness } = difference;
  const engines = new Engines(subject, witness, options.engine ?? 'auto');
  const reach = await findFewestEdits(subject, engines, options.maxErrors ?? 1);
  const { findings, ruledOut, engine } = reach;
  const reason = doubt ?? reach.reason;
  const start =
    witness.kind === 'input' && doubt === undefined ? startState(problem.a, witness.input) : undefined;
  const counterexample = start ? { input: start.subarray(0, subject.circuit.lines.length).join('') } : null;
  const common = { counterexample, engine, ...(reason !== undefined && { reason }) };
  if (!findings) {
    return answer(reason === undefined ? 'no-fix' : 'unknown', {
      ...common,
      suspects: suspectsOf(subject, engines, options),
    });
  }
  return answer('fixed', {
    ...common,
    ...within(subject.distanceBound),
    ...(await listed(subject, findings, { comparison: outcome.comparison, matching, engine }, options)),
    count: findings.families.reduce((count, family) => count + family.count, 0n),
    minimal: doubt === undefined && ruledOut === findings.size - 1,
  });
}
