// Which rows of the engine table run when: the quick attempts in their order, then a race of the lasting ones.
import { logicOf } from '../../circuit/steps.js';
import { align } from '../../problem/alignment.js';
import { expectsSigns, sidesOf } from '../../problem/comparison.js';
import type { Problem } from '../../problem/problem.js';
import { ENGINES, type EngineRow, type Logic } from '../engine-table.js';
import {
  EQUIVALENT,
  UNDECIDED,
  settles,
  SharedWork,
  unknown,
  type Decision,
  type Scope,
} from '../outcome.js';
import { cancelAtJoins } from '../reductions/cancellation.js';
import { lifted } from '../reductions/reduction.js';
import { attempt, within, type DecideOptions, type Run } from './attempt.js';
import { inShares, inTurn, race, SECONDS_WORTH_THREADS } from './race.js';

/** A sure engine that is this quick beats loading any other. */
const INSTANT_SECONDS = 0.05;
/** A forced engine runs alone for so long before its variants join it on other threads. */
const SECONDS_BEFORE_VARIANTS = 2;
/** A difference in phase is a verdict. Learning whether outputs differ too may take as long again, or this long. */
const LEAST_PHASE_SECONDS = 0.2;

const isForced = ({ engine = 'auto' }: DecideOptions): boolean => engine !== 'auto';

export function runOn(problem: Problem, options: DecideOptions): Run {
  return { ...options, problem, shared: new SharedWork(problem), solve };
}

function rowsFor(logic: Logic, { engine = 'auto', problem }: Run): EngineRow[] {
  const isAsked = (row: EngineRow): boolean =>
    engine === 'auto' ? !row.onlyForced : row.forcedBy === engine;
  return ENGINES.filter((row) => row.logic === logic && isAsked(row) && (row.applies?.(problem) ?? true));
}

/** @param late Takes the rows that ran out of time. */
async function quickAttempts(rows: readonly EngineRow[], run: Run, late: EngineRow[]): Promise<Decision> {
  for (const row of rows) {
    if (!row.quick) continue;
    const decision = await attempt(row, run, row.quick(run.problem, run.budget));
    if (settles(decision)) return decision;
    if (decision.verdict === 'unknown' && decision.cause === 'time') late.push(row);
  }
  return UNDECIDED;
}

async function lastingAttempts(
  rows: readonly EngineRow[],
  run: Run,
  late: readonly EngineRow[],
): Promise<Decision> {
  const racing = (place: EngineRow['races'], among = rows): EngineRow[] =>
    among.filter(({ lasting, races }) => lasting && races === place);
  const field = [...racing('first'), ...racing(undefined), ...racing('if-late', late)];
  const spare = racing('spare').slice(0, Math.max(0, (run.threads?.count ?? 1) - field.length));
  if (field.length === 1 && spare.length > 0) {
    const alone = await attempt(field[0], run, { timeout: SECONDS_BEFORE_VARIANTS });
    if (alone.verdict !== 'unknown' || alone.cause !== 'time') return alone;
  }
  return race([...field, ...spare], run);
}

async function schedule(rows: readonly EngineRow[], run: Run): Promise<Decision> {
  const { budget, problem, threads } = run;
  const sure = rows.find(({ seconds }) => seconds);
  const alone = sure?.seconds?.(problem) ?? Infinity;
  if (sure && alone < INSTANT_SECONDS) return attempt(sure, run);
  const late: EngineRow[] = [];
  const quick = await within(run, alone, (part) => quickAttempts(rows, part, late));
  if (settles(quick)) return quick;
  if (!sure) return lastingAttempts(rows, run, late);
  if (alone < SECONDS_WORTH_THREADS) return attempt(sure, run);

  // Where it is sure to finish, the others get only a part of its time. The estimate may be off by half.
  const together = alone / (threads?.count ?? 1);
  const spare = budget.secondsLeft - together;
  if (spare > 0 && together <= 1) return inShares(sure, run);
  const timeout = spare > 0 ? Math.min(together / 3, spare) : Infinity;
  const raced = await within(run, timeout, (part) => lastingAttempts(rows, part, late));
  return settles(raced) || together >= 2 * budget.secondsLeft ? raced : inShares(sure, run);
}

/** Two inputs whose phases differ say less than one whose outputs do, and diagrams know if there is one. */
async function withPlainestWitness(run: Run, decide: () => Promise<Decision>): Promise<Decision> {
  const start = performance.now();
  const decision = await decide();
  const isPhase = 'witness' in decision && decision.witness.kind === 'phase';
  if (!isPhase || ['qmdd', 'phases', 'pauli'].includes(decision.engine) || isForced(run)) return decision;
  const seconds = Math.max(LEAST_PHASE_SECONDS, (performance.now() - start) / 1000);
  const timeout = Math.min(seconds, run.budget.secondsLeft / 2);
  const rows = rowsFor('amplitudes', { ...run, engine: 'qmdd' });
  const plain = await within(run, timeout, (part) => inTurn(rows, part));
  return 'witness' in plain && plain.witness.kind === 'input' ? plain : decision;
}

async function inLogic(logic: Logic, run: Run): Promise<Decision> {
  const { engine = 'auto', problem } = run;
  const rows = rowsFor(logic, run);
  const hasPhases =
    expectsSigns(problem) || sidesOf(problem).some(({ steps }) => logicOf(steps) === 'quantum');
  const applies = logic !== 'four-valued' || !hasPhases;
  if (applies && rows.length > 0) return withPlainestWitness(run, () => schedule(rows, run));
  const lack =
    logic === 'channels'
      ? 'cannot compare these on superpositions'
      : expectsSigns(problem)
        ? 'cannot see an expected phase'
        : 'takes only gates built from NOT and V';
  return { ...unknown(`the ${engine} engine ${lack}`, 'amplitudes'), engine };
}

async function byLogic(run: Run, scope: Scope): Promise<Decision> {
  const forPieces = ({ onPieces }: EngineRow): boolean => onPieces === true;
  if (scope === 'piece') return inTurn(rowsFor('four-valued', run).filter(forPieces), run);
  const first = await inLogic(scope === 'all' ? 'four-valued' : scope, run);
  const goesOn = scope === 'all' && first.verdict === 'unknown' && first.cause === 'amplitudes';
  return goesOn && rowsFor('amplitudes', run).length > 0 ? inLogic('amplitudes', run) : first;
}

/** Decides a direct problem, or compares two circuits as channels. */
export async function solve(problem: Problem, scope: Scope, options: DecideOptions): Promise<Decision> {
  const aligned = scope === 'all' && !isForced(options) && align(problem);
  if (!aligned) return byLogic(runOn(problem, options), scope);
  const cancelled = cancelAtJoins(aligned);
  if (cancelled.complete) return { ...EQUIVALENT, engine: 'cancel' };
  if (cancelled.removed > 0)
    options.log?.(`cancel: ${cancelled.removed} steps of each side meet their inverse`);
  return lifted(cancelled, await byLogic(runOn(cancelled.problem, options), scope));
}
