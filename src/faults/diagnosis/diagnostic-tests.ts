import type { Circuit } from '../../circuit/circuit.js';
import { InputError } from '../../base/input-error.js';
import { Budget } from '../../base/budget.js';
import { Random } from '../../base/random.js';
import { generateFor, type AtpgOptions, type TestSet } from '../atpg/atpg.js';
import { gradeFinalSet, resourceOf } from '../atpg/wrap-up.js';
import { coverageByModel, sum } from '../coverage.js';
import { faultName } from '../models/fault-names.js';
import { modelsNamed } from '../models/model-table.js';
import { subjectOf } from '../subject.js';
import { contentsOf } from '../table/fault-table.js';
import { DiagnosticSearch } from './diagnostic-search.js';
import { classify, type Equivalence } from './equivalence.js';
import { everyFault } from './every-fault.js';
import { Responder } from './responder.js';
import { faultGroup, NO_FAULT } from './suspect.js';

/** Tests that detect every testable fault, and tell apart every two faults with different functions. */
export interface DiagnosticSet extends TestSet {
  /** No set that does both is smaller. */
  readonly lowerBound: number;
  /** The different functions among the testable faults. Null if a limit ran out first: then the tests only detect. */
  readonly classes: number | null;
  /** The classes of two or more faults. No test can tell their members apart. */
  readonly equivalent: readonly (readonly string[])[];
}

/** The detecting tests may take this share of the time. */
const DETECTION_SHARE = 0.5;
/** The search leaves this share of the time for simulating the final set. */
const GRADING_SHARE = 0.1;

/**
 * Generates a small set of tests from whose responses `diagnose` finds a fault's class. When a limit
 * runs out it returns the best set so far.
 * @throws InputError if the circuit does not fit the models, or the faults are too many to list.
 */
export async function generateDiagnosticTests(
  circuit: Circuit,
  options: AtpgOptions,
): Promise<DiagnosticSet> {
  const budget = new Budget(options);
  const { minimal, solver = 'auto', seed, table, onProgress: report } = options;
  if (options.strategy === 'input-codes')
    throw new InputError('input-codes only detects faults at the inputs, and cannot start a diagnostic set');
  const subject = subjectOf(circuit, options);
  const models = modelsNamed(options.models);
  table?.checkMadeFor(circuit, options);
  const saved = table && contentsOf(table).list.classes.length === 0 ? contentsOf(table) : undefined;
  const list = saved?.list ?? { faults: everyFault(circuit, models, budget), classes: [] };
  const share = (part: number): Budget => budget.part({ timeout: part * budget.secondsLeft });
  const detecting = await generateFor(
    subject,
    list,
    { ...options, models },
    share(DETECTION_SHARE),
    saved?.rows,
  );
  if (detecting.aborted > 0n) return { ...detecting, classes: null, equivalent: [] };

  const untestable = new Set(detecting.untestableFaults);
  const suspects = [NO_FAULT, ...list.faults.filter((fault) => !untestable.has(faultName(circuit, fault)))];
  const responder = new Responder(subject, share(1 - GRADING_SHARE));
  let equivalence: Equivalence | undefined;
  let search: DiagnosticSearch | undefined;
  let { stopped } = detecting;
  try {
    equivalence = await classify(responder, suspects, { report, hints: detecting.tests });
    search = new DiagnosticSearch(responder, equivalence, detecting, report);
    await search.shrink(new Random(seed));
    if (minimal) await search.minimise(solver);
  } catch (error) {
    stopped = resourceOf(error);
  }
  if (!equivalence || !search)
    return { ...detecting, minimal: false, stopped, classes: null, equivalent: [] };

  const { tests, lowerBound } = search;
  const grading = gradeFinalSet(subject, list, tests, budget, options);
  const coverage = coverageByModel(list, models, grading);
  if (sum(coverage.map(({ detected }) => detected)) !== detecting.detected)
    throw new Error('the diagnostic tests miss a testable fault');
  return {
    ...detecting,
    tests,
    lowerBound,
    minimal: tests.length === lowerBound,
    models: coverage,
    curve: grading.curve,
    stopped,
    classes: equivalence.classes.length - 1,
    equivalent: equivalence.classes.flatMap((members) =>
      members.length > 1 ? [faultGroup(circuit, members).faults] : [],
    ),
  };
}
