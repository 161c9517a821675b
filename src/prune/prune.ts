import { decide } from '../check/decide.js';
import { matchDesigns } from '../problem/matching.js';
import { asDeclared } from '../problem/alone.js';
import { measure, type Circuit } from '../circuit/circuit.js';
import { garbageConflict } from '../circuit/garbage-labels.js';
import { InputError } from '../circuit/input-error.js';
import { requireWellFormed } from '../circuit/well-formed.js';
import { Budget, BudgetExceeded } from '../dd/budget.js';
import { Care } from './dont-cares/care.js';
import { Draft } from './draft.js';
import { admission } from './gate-set.js';
import type { PassContext } from './pass.js';
import { Prover } from './prover.js';
import { allStages, runToFixedPoint, type Stage } from './schedule.js';
import { DEFAULT_WINDOW, GATE_SETS, PRUNE_PASSES, type PruneOptions, type PruneResult } from './types.js';

/** The check of the whole result gets this long, and this share of the time that the passes took. */
const RECHECK_SECONDS = 0.5;
const RECHECK_SHARE = 0.05;
/** Positions between two reports of progress. */
const REPORT_EVERY = 16;

function validate({ lines }: Circuit, { window, passes = [], gates, force }: PruneOptions): void {
  if (window !== undefined && !(Number.isInteger(window) && window >= 2)) {
    throw new InputError(`window: expected a whole number, 2 or more, but got ${window}`);
  }
  const unknown = passes.find((pass) => !PRUNE_PASSES.includes(pass));
  if (unknown !== undefined)
    throw new InputError(`there is no pass "${unknown}"; there are ${PRUNE_PASSES.join(', ')}`);
  if (gates !== undefined && !GATE_SETS.includes(gates)) {
    throw new InputError(`there is no gate set "${gates}"; there are ${GATE_SETS.join(', ')}`);
  }
  const conflict = force ? undefined : garbageConflict(lines);
  if (conflict) throw new InputError(`${conflict.message}. Correct the mask, or set \`force\` to trust it`);
}

/** Runs the passes on the draft, and says why they fell short, if they did. */
async function runPasses(
  draft: Draft,
  budget: Budget,
  options: PruneOptions,
): Promise<PruneResult['stopped']> {
  const {
    spec,
    window = DEFAULT_WINDOW,
    passes = PRUNE_PASSES,
    gates = 'single-target',
    onProgress,
  } = options;
  const care = new Care(draft.original, spec, budget);
  const prover = new Prover(budget);
  const admits = admission(draft.original.gates, gates);
  const contextFor = ({ task }: Stage): PassContext => {
    const count = draft.compact().length;
    const stage = `${task}, ${count} gates`;
    onProgress?.({ stage, fraction: 0 });
    const reach = (position: number): void => {
      if (position % REPORT_EVERY !== REPORT_EVERY - 1) return;
      budget.poll();
      onProgress?.({ stage, fraction: position / count });
    };
    return { draft, prover, budget, admits, reach };
  };
  const stages = allStages(care, window).filter(({ pass }) => passes.includes(pass));
  try {
    return (await runToFixedPoint(stages, contextFor, { draft, prover, budget })) ? null : 'undecided';
  } catch (error) {
    if (error instanceof BudgetExceeded) return error.resource;
    throw error;
  }
}

/**
 * Removes redundant gates and controls. Each step is proved exactly before it is made, so the result is
 * equivalent to the input even when a limit ends the work early, and it never has more gates or cost.
 *
 * @throws {@link InputError} for a specification that does not fit, or a garbage mask that contradicts
 * the output labels: pruning to a wrong mask deletes the real function.
 */
export async function prune(circuit: Circuit, options: PruneOptions = {}): Promise<PruneResult> {
  requireWellFormed({ circuit, spec: options.spec });
  validate(circuit, options);
  const start = performance.now();
  const elapsed = (): number => (performance.now() - start) / 1000;
  const budget = new Budget(options);
  const draft = new Draft(asDeclared(circuit));
  const stopped = await runPasses(
    draft,
    budget.part({ timeout: budget.secondsLeft * (1 - RECHECK_SHARE) }),
    options,
  );
  const result = draft.circuit;

  // The steps are the proof. This guards against a fault in them, where it comes cheaply.
  let rechecked = draft.steps === 0;
  if (!rechecked && !budget.exhausted) {
    options.onProgress?.({ stage: 'checking the result' });
    const limit = budget.part({ timeout: RECHECK_SECONDS + RECHECK_SHARE * elapsed() });
    const { problem } = matchDesigns(draft.original, result, { spec: options.spec });
    const { verdict } = await decide(problem, { budget: limit });
    if (verdict === 'not-equivalent') throw new Error('the pruned circuit differs from the input');
    rechecked = verdict === 'equivalent';
  }
  const [before, after] = [measure(circuit), measure(result)];
  const { edits } = draft;
  return {
    circuit: { ...result, lines: circuit.lines },
    before,
    after,
    edits,
    complete: stopped === null,
    stopped,
    rechecked,
    seconds: Math.round(1000 * elapsed()) / 1000,
  };
}
