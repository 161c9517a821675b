// The search for an observable that a miter changes, and for an input that shows it.
import type { Budget } from '../../../base/budget.js';
import type { PauliString } from '../../../encode/pauli/pauli-string.js';
import type { RotationProduct } from '../../../encode/pauli/product.js';
import { OPERATOR_TOLERANCE } from '../../../numbers/tolerances.js';
import type { Problem, Witness } from '../../../problem/problem.js';
import { observables, type Pair } from './miter.js';
import { differsFrom, Propagator } from './propagation.js';
import { witnessFrom } from './witness.js';

/** Observables are followed up to so many terms: all of them up to the first number, then up to the next. */
const TERMS = [8, 128, 4096];
/** In looks at one term, of which ten million take about a second. */
const BRIEF_WORK = 2e5;
const THOROUGH_WORK = 1e6;
/** What one fault leaves. Through a longer middle, only observables that stay small are followed. */
export const SHORT_MIDDLE = 32;
/** Inputs that are simulated, for as long as states stay small. */
const SAMPLES = 8;
const SAMPLED_AMPLITUDES = 1 << 10;
/** On so few lines, a state of any size is worth that. */
const DENSE_LINES = 12;

/** One question to the engine. */
export interface Question extends Pair {
  readonly problem: Problem;
  readonly zeros: PauliString;
  readonly exact: boolean;
  readonly budget: Budget;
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
export function changesAmong(
  paulis: readonly PauliString[],
  product: RotationProduct,
  question: Question,
  wantsWitness: boolean,
): Changes {
  const { zeros, sides, problem, budget } = question;
  const propagator = new Propagator(product, wantsWitness ? BRIEF_WORK : THOROUGH_WORK, budget);
  let [open, differs] = [paulis, false];
  for (const maxTerms of product.list.size > SHORT_MIDDLE && !wantsWitness ? TERMS.slice(0, -1) : TERMS) {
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

/** A difference that simulating a few inputs shows. */
export async function sampledWitness({ problem, sides, budget }: Question): Promise<Witness | undefined> {
  const { sampleInputs, tryQuickly } = await import('../states/random-stimuli.js');
  const amplitudes = sides[0].steps.lines <= DENSE_LINES ? 1 << DENSE_LINES : SAMPLED_AMPLITUDES;
  return (await tryQuickly(problem, sampleInputs(problem, SAMPLES), budget, amplitudes))?.witness;
}

/** An input that the observables show the miter not to keep. Outputs that differ say more than phases. */
export function observedWitness(question: Question, miter: RotationProduct): Witness | undefined {
  const all = observables(miter.lines, question.zeros);
  const signs = changesAmong(all.slice(0, miter.lines), miter, question, true);
  const isDiagonal = signs.isComplete && !signs.differs;
  return isDiagonal ? changesAmong(all.slice(miter.lines), miter, question, true).witness : signs.witness;
}
