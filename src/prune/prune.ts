import { decide, provePremises } from '../check/decide.js';
import { matchDesigns } from '../problem/matching.js';
import type { Problem } from '../problem/problem.js';
import { redeclared } from '../problem/redeclared.js';
import { measure, type Circuit } from '../circuit/circuit.js';
import { garbageConflict } from '../circuit/garbage-labels.js';
import { InputError } from '../base/input-error.js';
import { requireWellFormed } from '../circuit/well-formed.js';
import { Budget, BudgetExceeded } from '../base/budget.js';
import { gateText } from '../circuit/gate-text.js';
import { tCount } from '../formats/clifford-t.js';
import { controlGuard } from './boolean-controls.js';
import { Care } from './dont-cares/care.js';
import { Draft } from './draft.js';
import { admission } from './gate-set.js';
import { turnOf } from './merge.js';
import type { PassContext } from './pass.js';
import { Prover } from './prover.js';
import { between, questionFor, withGarbageSettled } from './question.js';
import { allStages, runToFixedPoint, type Stage } from './schedule.js';
import { matchingOf, requireExpected, requireMet, withCares } from './specification.js';
import { DEFAULT_WINDOW, GATE_SETS, PRUNE_PASSES, type PruneOptions, type PruneResult } from './types.js';

/** The check of the whole result gets this long, and this share of the time that the passes took. */
const RECHECK_SECONDS = 0.5;
const RECHECK_SHARE = 0.05;
/** Merged rotations reach across the whole circuit, and the engine that follows them is loaded only now. */
const ROTATIONS_RECHECK_SECONDS = 10;
/** Positions between two reports of progress. */
const REPORT_EVERY = 16;

function validate({ lines }: Circuit, options: PruneOptions): void {
  const { window, passes = [], gates, force, garbage, spec, map, ancillas } = options;
  if (!spec && (map !== undefined || ancillas))
    throw new InputError(
      `--${ancillas ? 'ancillas' : 'map'} matches the circuit with a specification, so it needs --spec`,
    );
  if (window !== undefined && !(Number.isInteger(window) && window >= 2)) {
    throw new InputError(`window: expected a whole number, 2 or more, but got ${window}`);
  }
  const unknown = passes.find((pass) => !PRUNE_PASSES.includes(pass));
  if (unknown !== undefined)
    throw new InputError(`there is no pass "${unknown}"; there are ${PRUNE_PASSES.join(', ')}`);
  if (gates !== undefined && !GATE_SETS.includes(gates)) {
    throw new InputError(`there is no gate set "${gates}"; there are ${GATE_SETS.join(', ')}`);
  }
  const conflict = force || garbage !== undefined ? undefined : garbageConflict(lines);
  if (conflict) throw new InputError(`${conflict.message}. Correct the mask, or set \`force\` to trust it`);
}

/** Runs the passes on the draft, and says whether they decided every candidate. */
async function runPasses(
  draft: Draft,
  problem: Problem,
  budget: Budget,
  options: PruneOptions,
): Promise<boolean> {
  const { window = DEFAULT_WINDOW, passes = PRUNE_PASSES, gates = 'single-target', onProgress } = options;
  const care = new Care(draft.original, problem, budget);
  const prover = new Prover(budget);
  const admits = admission(draft.original.gates, gates);
  const keepsControls = await controlGuard(draft, prover, budget);
  const contextFor = ({ task }: Stage): PassContext => {
    const count = draft.compact().length;
    const stage = `${task}, ${count} gates`;
    onProgress?.({ stage, fraction: 0 });
    const reach = (position: number): void => {
      if (position % REPORT_EVERY !== REPORT_EVERY - 1) return;
      budget.poll();
      onProgress?.({ stage, fraction: position / count });
    };
    return { draft, prover, budget, admits, keepsControls, reach };
  };
  const stages = allStages(care, window).filter(({ pass }) => passes.includes(pass));
  return runToFixedPoint(stages, contextFor, { draft, prover, budget });
}

function tCounts(input: Circuit, result: Circuit): PruneResult['tCount'] {
  if (!input.gates.some((gate) => Math.abs(4 * (turnOf(gate) ?? 0)) % 2 === 1)) return null;
  const [before, after] = [tCount(input), tCount(result)];
  return before === undefined || after === undefined ? null : { before, after };
}

function outsideLibrary(input: Circuit, { gates, lines }: Circuit): string[] {
  const isInLibrary = admission(input.gates, 'same');
  return gates.filter((gate) => !isInLibrary(gate)).map((gate) => gateText(gate, lines));
}

/**
 * Removes redundant gates and controls. Each step is proved exactly before it is made, so the result is
 * equivalent to the input even when a limit ends the work early, and it never has more gates or cost.
 *
 * @throws {@link InputError} for a specification or expectation that the circuit does not meet, or a garbage mask that
 * contradicts the output labels: pruning to a wrong one deletes the real function.
 * @throws {@link BudgetExceeded} if a limit ends the compiling of a formula.
 */
export async function prune(circuit: Circuit, options: PruneOptions = {}): Promise<PruneResult> {
  requireWellFormed({ circuit, spec: options.spec });
  validate(circuit, options);
  const start = performance.now();
  const elapsed = (): number => (performance.now() - start) / 1000;
  const budget = new Budget(options);
  const { spec, force, ignorePhase } = options;
  const declared = redeclared(circuit, options);
  const specified = withCares(circuit, options, budget);
  const matching = spec && specified && !specified.formula ? matchingOf(specified) : null;
  // A formula that states the phase asks for it beside garbage too.
  const compare = specified?.formula && specified.problem.comparison === 'state' ? 'state' : options.compare;
  const question = questionFor(declared, { ...options, compare }, specified);
  const draft = new Draft(question.circuit);
  const working = budget.part({ timeout: budget.secondsLeft * (1 - RECHECK_SHARE) });
  let { comparison } = question.problem;
  let stopped: PruneResult['stopped'];
  try {
    await provePremises(specified?.premises, { budget: working });
    if (specified?.formula && !force) await requireExpected(circuit, options, working);
    if (spec && matching && !force) await requireMet(circuit, spec, options, matching, working);
    const { problem, inDoubt } = await withGarbageSettled(question, working);
    comparison = problem.comparison;
    stopped = (await runPasses(draft, problem, working, options)) && !inDoubt ? null : 'undecided';
  } catch (error) {
    if (!(error instanceof BudgetExceeded)) throw error;
    stopped = error.resource;
  }
  const result = { ...declared, gates: draft.circuit.gates };

  // The steps are the proof. This guards against a fault in them, where it comes cheaply.
  let rechecked = draft.steps === 0;
  if (!rechecked && !budget.exhausted) {
    options.onProgress?.({ stage: 'checking the result' });
    const least = draft.edits.some(({ pass }) => pass === 'rotations')
      ? ROTATIONS_RECHECK_SECONDS
      : RECHECK_SECONDS;
    const limit = budget.part({ timeout: least + RECHECK_SHARE * elapsed() });
    const problem = specified
      ? between(question.problem, declared, result)
      : matchDesigns(declared, result, { compare, ignorePhase }).problem;
    const { verdict } = await decide(problem, { budget: limit });
    if (verdict === 'not-equivalent') throw new Error('the pruned circuit differs from the input');
    rechecked = verdict === 'equivalent';
  }
  const [before, after] = [measure(declared), measure(result)];
  const { edits } = draft;
  return {
    circuit: result,
    comparison,
    matching,
    before,
    after,
    tCount: tCounts(declared, result),
    outsideLibrary: outsideLibrary(declared, result),
    edits,
    complete: stopped === null,
    stopped,
    rechecked,
    seconds: Math.round(1000 * elapsed()) / 1000,
  };
}
