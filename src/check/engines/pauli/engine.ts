// Optimisers keep a circuit's non-Clifford rotations and rebuild all between them, so in the miter those cancel.
import { BudgetExceeded, type Budget } from '../../../base/budget.js';
import { sliceSteps } from '../../../circuit/steps.js';
import { rotationCount } from '../../../encode/pauli/from-steps.js';
import { NO_SLACK, type RotationProduct } from '../../../encode/pauli/product.js';
import type { PauliString } from '../../../encode/pauli/pauli-string.js';
import { isExactRotation } from '../../../numbers/field.js';
import type { Unitary } from '../../../numbers/unitary.js';
import { ANGLE_NOISE, OPERATOR_TOLERANCE, TOLERANCE } from '../../../numbers/tolerances.js';
import { countsPhase, hasGarbage, observesAll } from '../../../problem/comparison.js';
import { onAllLines } from '../../../problem/direct.js';
import type { Problem, Side, Witness } from '../../../problem/problem.js';
import { unknown, type EngineContext, type Outcome } from '../../outcome.js';
import { isIdentity, middleOf, miterOf, observables, reduced, zerosOf, type Pair } from './miter.js';
import { narrowed } from './narrowing.js';
import { placeOf, type Middle } from './place.js';
import { differsFrom, Propagator } from './propagation.js';
import { witnessFrom } from './witness.js';

/** The tableau takes half of this squared in bytes, and each gate works on two of its rows. */
const MAX_LINES = 1 << 12;
/** A rotation takes about so many bytes, and half a byte more for each line. */
const BYTES_PER_ROTATION = 400;
const MAX_BYTES = 1 << 29;
/** Gates with many controls are so many rotations that other engines do better. */
const ROTATIONS_PER_STEP = 32;
const FEW_ROTATIONS = 1 << 12;
/** Of circuits with more steps than this, the last `SAMPLED_STEPS` must begin to cancel. */
const MANY_STEPS = 1 << 18;
const SAMPLED_STEPS = 1 << 13;
/** Observables are followed up to so many terms: all of them up to the first number, then up to the next. */
const TERMS = [8, 128, 4096];
/** In looks at one term, of which ten million take about a second. */
const WITNESS_WORK = 2e5;
const MIDDLE_WORK = 1e6;
/** The change of basis scrambles the gates, so the other engines manage only few qubits. */
const NARROW_QUBITS = 10;
const NARROW_SECONDS = 1;
/** On so few lines, the other engines soon find an input that shows a difference. */
const FEW_LINES = 8;
/** A middle with more rotations than this is looked at only if most others have merged. */
const ROTATIONS_PER_LINE = 8;
/** Inputs that are simulated for a difference that is already proved, for as long as states stay small. */
const SAMPLES = 8;
const SAMPLED_AMPLITUDES = 1 << 9;
/** On so few lines, a state of any size is worth that. */
const DENSE_LINES = 12;

/** One question to the engine. */
interface Question extends Pair {
  readonly problem: Problem;
  readonly zeros: PauliString;
  readonly exact: boolean;
  readonly budget: Budget;
}

/** Why the rotations are not worth writing down, if they are not. */
function obstacle({ sides }: Pair, budget: Budget): string | undefined {
  const [a, b] = sides.map(({ steps }) => steps);
  const rotations = rotationCount(a) + rotationCount(b);
  if (rotations > FEW_ROTATIONS + ROTATIONS_PER_STEP * (a.count + b.count))
    return 'gates have too many controls';
  const bytes = rotations * (BYTES_PER_ROTATION + a.lines / 2);
  if (a.lines > MAX_LINES || bytes > Math.min(MAX_BYTES, budget.maxMemory / 2))
    return 'the circuits are too large';
  if (a.count + b.count <= MANY_STEPS) return undefined;
  const end = (side: Side): Side => {
    const { count } = side.steps;
    return { ...side, steps: sliceSteps(side.steps, Math.max(0, count - SAMPLED_STEPS), count) };
  };
  const slack = { exact: 0, inexact: ANGLE_NOISE };
  const { merges, list } = miterOf({ sides: [end(sides[0]), end(sides[1])] }, slack, budget);
  const cancelled = merges.filter(
    ({ kept, absorbed, isClifford }) => isClifford && kept.side !== absorbed.side,
  );
  return 16 * cancelled.length < list.size ? 'the ends of the circuits do not cancel' : undefined;
}

/** Exact angles are never rounded in an exact problem, and in others only once nothing else helps. */
function reducedMiter(question: Question, turned = false): RotationProduct {
  const { exact, zeros, budget } = question;
  const slack = exact ? NO_SLACK : { exact: 0, inexact: ANGLE_NOISE };
  const kept = turned ? zeros.copy().dropSigns(zeros) : zeros;
  const miter = reduced(miterOf(question, slack, budget, turned), kept, budget);
  if (exact || miter.list.size === 0) return miter;
  const loose = miter.remerged(miter.rotations, { exact: TOLERANCE, inexact: TOLERANCE });
  if (loose.list.size === miter.list.size) return miter;
  const shorter = reduced(loose, kept, budget);
  return shorter.error <= TOLERANCE ? shorter : miter;
}

function middleFrom(miter: RotationProduct, zeros: PauliString, budget: Budget): Middle {
  const product = middleOf(miter, zeros, budget);
  return { product, roundabout: product.merges.slice(miter.merges.length) };
}

const marginOf = ({ exact }: Question, { error }: RotationProduct): number =>
  exact ? 0 : OPERATOR_TOLERANCE + 2 * error;

/** What following observables through the whole miter shows. */
interface Changes {
  readonly differs: boolean;
  readonly witness?: Witness;
  /** Whether every observable was followed to its end. */
  readonly isComplete: boolean;
}

/** @param wantsWitness Goes on after the first change until one gives an input. */
function changesAmong(
  paulis: readonly PauliString[],
  product: RotationProduct,
  question: Question,
  wantsWitness: boolean,
): Changes {
  const { zeros, sides, problem, budget } = question;
  const propagator = new Propagator(product, wantsWitness ? WITNESS_WORK : MIDDLE_WORK, budget);
  let [open, differs] = [paulis, false];
  for (const maxTerms of TERMS) {
    const later: PauliString[] = [];
    for (const pauli of open) {
      const observable = propagator.propagate(pauli, maxTerms);
      if (!observable) later.push(pauli);
      if (!observable || !differsFrom(observable, pauli, zeros, marginOf(question, product))) continue;
      differs = true;
      const witness = wantsWitness ? witnessFrom(observable, pauli, sides[0], problem.inputCount) : undefined;
      if (witness || !wantsWitness) return { differs, witness, isComplete: false };
    }
    open = later;
  }
  return { differs, isComplete: open.length === 0 };
}

/** The plainest input that shows a difference which is proved: outputs that differ say more than phases. */
async function plainWitness(question: Question, miter: RotationProduct): Promise<Witness | undefined> {
  const { problem, zeros, budget } = question;
  const all = observables(miter.lines, zeros);
  const signs = changesAmong(all.slice(0, miter.lines), miter, question, true);
  if (signs.witness) return signs.witness;
  if (signs.isComplete && !signs.differs) {
    const { witness } = changesAmong(all.slice(miter.lines), miter, question, true);
    if (witness) return witness;
  }
  const { sampleInputs, tryInputs } = await import('../states/random-stimuli.js');
  const amplitudes = miter.lines <= DENSE_LINES ? 1 << DENSE_LINES : SAMPLED_AMPLITUDES;
  return tryInputs(problem, sampleInputs(problem, SAMPLES), budget, amplitudes)?.witness;
}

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
  context: EngineContext,
): Promise<Outcome> {
  const { problem, sides, zeros, exact, budget } = question;
  const { lines } = miter;
  const forwards = middleFrom(miter, zeros, budget);
  const { size } = forwards.product.list;
  const stuck = unknown(`the rotations do not all cancel (${size} left)`);
  context.log(`rotations left: ${miter.list.size} from one end, ${size} from both`);
  const isNear = ({ error }: RotationProduct): boolean => error <= TOLERANCE;
  if (isNear(forwards.product) && isIdentity(forwards.product, zeros, false))
    return { verdict: 'equivalent', exact };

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
  if (!differs) return stuck;

  const shown = await plainWitness(question, miter);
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

/**
 * Decides two circuits whose rotations cancel, all or all but a few. With garbage or don't-cares it can only prove,
 * by showing that they agree everywhere.
 * @param symbolic The angles that depend on free parameters. A proof then holds for all values.
 */
export async function byPauliRotations(
  problem: Problem,
  context: EngineContext,
  symbolic?: Pair['symbolic'],
): Promise<Outcome> {
  const { budget } = context;
  const { a, b } = hasGarbage(problem) ? onAllLines(problem) : problem;
  const sides = [a, b as Side] as const;
  const reason = obstacle({ sides }, budget);
  if (reason) return unknown(reason);
  const isExact = (unitary: Unitary): boolean => {
    const angles = symbolic?.(unitary);
    return angles ? Object.values(angles).every(({ exact }) => exact) : isExactRotation(unitary);
  };
  const [zeros, exact] = [zerosOf(a), sides.every(({ steps }) => steps.unitaries.every(isExact))];
  const question: Question = { problem, sides, symbolic, zeros, exact, budget };
  const miter = reducedMiter(question);
  const signsOnly = !countsPhase(problem);
  if (miter.error <= TOLERANCE && isIdentity(miter, zeros, signsOnly))
    return { verdict: 'equivalent', exact };
  const refuted = signsOnly && observesAll(problem) && !symbolic ? onBasisInputs(question, miter) : undefined;
  return refuted ?? fromResidue(question, miter, context);
}
