// Optimisers keep a circuit's non-Clifford rotations and rebuild all between them, so in the miter those cancel.
import { BudgetExceeded, type Budget } from '../../../base/budget.js';
import { inQuarterTurns, valueOf } from '../../../encode/pauli/angle.js';
import type { Rotation } from '../../../encode/pauli/rotation-list.js';
import { NO_SLACK, type RotationProduct } from '../../../encode/pauli/product.js';
import type { PauliString } from '../../../encode/pauli/pauli-string.js';
import { isExactRotation } from '../../../numbers/field.js';
import type { Unitary } from '../../../numbers/unitary.js';
import { ANGLE_NOISE, TOLERANCE } from '../../../numbers/tolerances.js';
import { countsPhase, hasGarbage, observesAll } from '../../../problem/comparison.js';
import { onAllLines } from '../../../problem/direct.js';
import type { Problem, Side } from '../../../problem/problem.js';
import { unknown, type Engine, type EngineContext, type Outcome } from '../../outcome.js';
import { isIdentity, middleOf, miterOf, observables, reduced, zerosOf, type Pair } from './miter.js';
import { narrowed } from './narrowing.js';
import { obstacle } from './obstacles.js';
import { placeOf, type Middle } from './place.js';
import { changesAmong, observedWitness, sampledWitness, SHORT_MIDDLE, type Question } from './refutation.js';

/** The change of basis scrambles the gates, so the other engines manage only few qubits. */
const NARROW_QUBITS = 10;
const NARROW_SECONDS = 1;
/** On so few lines, the other engines soon find an input that shows a difference. */
const FEW_LINES = 8;
/** A middle with more rotations than this is looked at only if most others have merged. */
const ROTATIONS_PER_LINE = 8;

/** A missing or wrong gate leaves at most about so many. */
const ROTATIONS_OF_A_FAULT = 3;

/** What the engine's rows share. */
interface Merged {
  readonly question: Question;
  readonly miter: RotationProduct;
  middle?: Middle;
}

/** Exact angles are never rounded in an exact problem, and in others only once nothing else helps. */
function reducedMiter(question: Question, turned = false): RotationProduct {
  const { exact, zeros, budget } = question;
  const slack = exact ? NO_SLACK : { exact: 0, inexact: ANGLE_NOISE };
  const kept = turned ? zeros.copy().dropSigns(zeros) : zeros;
  const miter = reduced(miterOf(question, slack, budget, turned), kept, budget);
  const isNearlyClifford = ({ angle }: Rotation): boolean =>
    Math.abs(valueOf(inQuarterTurns(angle).rest)) < TOLERANCE;
  if (exact || !miter.rotations.some(isNearlyClifford)) return miter;
  const loose = miter.remerged(miter.rotations, { exact: TOLERANCE, inexact: TOLERANCE });
  if (loose.list.size === miter.list.size) return miter;
  const shorter = reduced(loose, kept, budget);
  return shorter.error <= TOLERANCE ? shorter : miter;
}

function middleFrom(miter: RotationProduct, zeros: PauliString, budget: Budget): Middle {
  const product = middleOf(miter, zeros, budget);
  return { product, roundabout: product.merges.slice(miter.merges.length) };
}

const stuckAt = ({ product }: Middle): Outcome =>
  unknown(`the rotations do not all cancel (${product.list.size} left)`);

/** What the other engines make of a middle on the qubits that it spans, which are fewer than the problem has. */
async function byOthers(
  middle: RotationProduct,
  { exact }: Question,
  { budget, log, solve }: EngineContext,
): Promise<Outcome | undefined> {
  const narrow = narrowed(middle, Math.min(NARROW_QUBITS, middle.lines - 1), exact);
  if (!narrow) return undefined;
  log(`they span ${narrow.inputCount} qubits`);
  const found = await budget.attemptAsync({ timeout: NARROW_SECONDS }, (part) => solve(narrow, 'all', part));
  return found instanceof BudgetExceeded ? undefined : found;
}

/** For a miter that is not plainly the identity. */
async function fromResidue(
  question: Question,
  miter: RotationProduct,
  forwards: Middle,
  context: EngineContext,
): Promise<Outcome> {
  const { problem, sides, zeros, exact, budget } = question;
  const { lines } = miter;
  const { size } = forwards.product.list;
  context.log(`rotations left: ${miter.list.size} from one end, ${size} from both`);
  const isNear = ({ error }: RotationProduct): boolean => error <= TOLERANCE;
  if (isNear(forwards.product) && isIdentity(forwards.product, zeros, false))
    return { verdict: 'equivalent', exact };

  // A long middle has no place to tell, and is refuted sooner by simulation.
  const samplesFirst = size > SHORT_MIDDLE && !question.symbolic;
  const sampled = samplesFirst ? await sampledWitness(question) : undefined;
  if (sampled) return { verdict: 'not-equivalent', exact, witness: sampled };

  const canRefute = observesAll(problem) && countsPhase(problem) && !question.symbolic;
  const all = observables(lines, zeros);
  const none = zeros.copy().dropSigns(zeros);
  let turned: Middle | undefined;
  const fromStart = (): Middle => (turned ??= middleFrom(reducedMiter(question, true), none, budget));
  const changes = ({ product }: Middle): boolean => changesAmong(all, product, question, false).differs;
  // Where most rotations stay, the sides are not related in this way.
  const isRelated = size <= ROTATIONS_PER_LINE * lines || 2 * forwards.product.merges.length > size;
  let differs = canRefute && isRelated && (changes(forwards) || (zeros.isIdentity && changes(fromStart())));
  if (!differs && isRelated && isNear(forwards.product)) {
    const found = await byOthers(forwards.product, question, context);
    if (found?.verdict === 'equivalent') return { verdict: 'equivalent', exact: exact && found.exact };
    // A difference of rounded angles can look like an exact one.
    differs = found?.verdict === 'not-equivalent' && found.exact && exact && canRefute && zeros.isIdentity;
  }
  if (!differs) return stuckAt(forwards);

  const shown =
    observedWitness(question, miter) ?? (samplesFirst ? undefined : await sampledWitness(question));
  if (!shown && lines <= FEW_LINES) return unknown('the sides differ, but no input is known to show it');
  const residue = placeOf(sides, forwards, fromStart());
  const [a, b] = sides.map(({ steps }) => ({ from: steps.gate[0] ?? 0, to: (steps.gate.at(-1) ?? -1) + 1 }));
  return { verdict: 'not-equivalent', exact, witness: { ...(shown ?? { kind: 'stretch', a, b }), residue } };
}

/** Under `function`: a basis input whose line the miter flips. */
function onBasisInputs(question: Question, miter: RotationProduct): Outcome | undefined {
  const signs = observables(miter.lines, question.zeros, true);
  const { witness } = changesAmong(signs, miter, question, true);
  return witness && { verdict: 'not-equivalent', exact: question.exact, witness };
}

function pairOf(problem: Problem): Pair {
  const { a, b } = hasGarbage(problem) ? onAllLines(problem) : problem;
  return { sides: [a, b as Side] };
}

/** A problem's miter, or why there is none. */
function merged(problem: Problem, budget: Budget, symbolic?: Pair['symbolic']): Merged | string {
  const { sides } = pairOf(problem);
  const isExact = (unitary: Unitary): boolean => {
    const angles = symbolic?.(unitary);
    return angles ? Object.values(angles).every(({ exact }) => exact) : isExactRotation(unitary);
  };
  const [zeros, exact] = [zerosOf(sides[0]), sides.every(({ steps }) => steps.unitaries.every(isExact))];
  const question: Question = { problem, sides, symbolic, zeros, exact, budget };
  return obstacle(question, budget) ?? { question, miter: reducedMiter(question) };
}

const sharedMiter = (problem: Problem, budget: Budget): Merged | string => merged(problem, budget);

/** @param mostLeft It gives up on a middle with more rotations. */
async function decideBy(
  found: Merged | string,
  context: EngineContext,
  mostLeft = Infinity,
): Promise<Outcome> {
  if (typeof found === 'string') return unknown(found);
  const { budget } = context;
  const [question, miter] = [{ ...found.question, budget }, found.miter];
  const { problem, zeros, exact, symbolic } = question;
  const signsOnly = !countsPhase(problem);
  if (miter.error <= TOLERANCE && isIdentity(miter, zeros, signsOnly))
    return { verdict: 'equivalent', exact };
  const forwards = (found.middle ??= middleFrom(miter, zeros, budget));
  if (forwards.product.list.size > mostLeft) return stuckAt(forwards);
  const refuted = signsOnly && observesAll(problem) && !symbolic ? onBasisInputs(question, miter) : undefined;
  return refuted ?? fromResidue(question, miter, forwards, context);
}

/**
 * Decides two circuits whose rotations cancel, all or all but a few. With garbage or don't-cares only a proof that
 * they agree everywhere counts, or an input that simulation finds.
 */
export const byPauliRotations: Engine = (_, context) =>
  decideBy(context.shared.get(sharedMiter, context.budget), context);

/** The same, where all cancels but what one fault leaves. Anything else costs it little more than one pass. */
export const byMerging: Engine = (problem, context) => {
  const { budget, shared } = context;
  const found = obstacle(pairOf(problem), budget, true) ?? shared.get(sharedMiter, budget);
  return decideBy(found, context, ROTATIONS_OF_A_FAULT);
};

/** Proves two circuits equivalent for all values of the parameters that some of their unitaries stand for. */
export function byLinearForms(
  problem: Problem,
  context: EngineContext,
  symbolic: Pair['symbolic'],
): Promise<Outcome> {
  return decideBy(merged(problem, context.budget, symbolic), context);
}
