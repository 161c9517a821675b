// Replay without states, for circuits of any width whose rotations cancel. Equal sides make a round trip, through
// one and back through the other, that keeps every observable. The audit follows those back to the input.
import type { Budget } from '../base/budget.js';
import {
  ANGLE_NOISE,
  CANCELLED_SHARE,
  OPERATOR_TOLERANCE,
  SIGNIFICANT_SHARE,
  UNDERFLOW,
} from '../numbers/tolerances.js';
import { countsPhase, hasExactAngles, observesAll, sidesOf } from '../problem/comparison.js';
import { inputsOf, isSide, ONE, type Problem, type Side } from '../problem/problem.js';
import type { Finding, InputWitness } from './finding.js';
import {
  clash,
  flipOf,
  isOdd,
  keyOf,
  signOf,
  times,
  UNIT,
  Word,
  type Pauli,
  type Turn,
} from './rotations.js';

/** The rotations that both sides may be written as. */
const MAX_ROTATIONS = 1 << 21;
/** Every observable is followed up to the first number of terms, and then up to the next. */
const TERMS = [8, 128, 8192];
/** Terms that may be looked at in all, and how many looks it is worth to split one. */
const WORK = 2e6;
const SPLIT_WORK = 15;

/** A real multiple of a string whose power is 0 or 1. `size` adds up the sizes of all that went into `weight`. */
interface Term {
  readonly pauli: Pauli;
  readonly weight: number;
  readonly size: number;
}

class Sum {
  readonly terms = new Map<string, Term>();
  /** A bound on the norm of the terms that were dropped. */
  lost = 0;

  /** @param largestSize Turns keep the length of the rounding errors, so for them 1 is a bound too. */
  constructor(private readonly largestSize: number) {}

  add(pauli: Pauli, weight: number, size: number): void {
    const key = `${pauli.power & 1} ${keyOf(pauli)}`;
    const old = this.terms.get(key);
    this.terms.set(key, {
      pauli: { ...pauli, power: pauli.power & 1 },
      weight: (old?.weight ?? 0) + (pauli.power & 2 ? -weight : weight),
      size: Math.min(this.largestSize, (old?.size ?? 0) + size),
    });
  }

  /** Goes back over a turn, and gives the work that it took. */
  undo({ axis, angle }: Turn): number {
    const quarters = Math.round(2 * angle);
    const rest = Math.PI * (angle - quarters / 2);
    let [cos, sin] = [Math.cos(rest), Math.sin(rest)];
    for (let k = quarters & 3; k > 0; k--) [cos, sin] = [-sin, cos];
    const moving: Term[] = [];
    for (const [key, term] of this.terms) {
      if (!clash(term.pauli, axis)) continue;
      moving.push(term);
      this.terms.delete(key);
    }
    for (const { pauli, weight, size } of moving) {
      this.add(pauli, cos * weight, Math.abs(cos) * size);
      this.add(times(axis, pauli, 1), sin * weight, Math.abs(sin) * size);
    }
    for (const [key, { weight, size }] of moving.length > 0 ? this.terms : []) {
      if (Math.abs(weight) > CANCELLED_SHARE * size) continue;
      this.lost += Math.abs(weight) + SIGNIFICANT_SHARE * size;
      this.terms.delete(key);
    }
    return this.terms.size + 2 * SPLIT_WORK * moving.length;
  }
}

/** The first thing that `look` sees in what some observable was before the word. */
function search<T>(
  word: Word,
  observables: readonly Pauli[],
  budget: Budget,
  look: (sum: Sum, index: number) => T | undefined,
): T | undefined {
  const turns = word.live.reverse();
  const open = new Set(observables.keys());
  let work = WORK;
  for (const maxTerms of TERMS) {
    for (const index of open) {
      budget.poll();
      const sum = new Sum(1);
      sum.add(word.imageOf(observables[index]), 1, 1);
      if (turns.some((turn) => (work -= sum.undo(turn)) < 0 || sum.terms.size > maxTerms)) continue;
      const seen = look(sum, index);
      if (seen !== undefined) return seen;
      open.delete(index);
    }
  }
  return undefined;
}

function applies(problem: Problem): boolean {
  if (!isSide(problem.b) || !observesAll(problem)) return false;
  let rotations = 0;
  for (const { steps } of sidesOf(problem))
    for (let step = 0; step < steps.count; step++)
      rotations += 2 ** (steps.controlStart[step + 1] - steps.controlStart[step]);
  return rotations <= MAX_ROTATIONS;
}

const maskOf = (side: Side, isSet: (source: number) => unknown): bigint =>
  side.inputs.reduce((mask, source, line) => (isSet(source) ? mask | (1n << BigInt(line)) : mask), 0n);

/** The lines of a side: those of the inputs in their order, and then the constant ones. */
function startLines({ inputs }: Side): Int32Array {
  const rank = (line: number): number => (inputs[line] < 0 ? inputs.length + line : inputs[line]);
  return Int32Array.from(inputs.keys()).sort((x, y) => rank(x) - rank(y));
}

function settled(start: Word, zeros: bigint, wraps: boolean): Word {
  for (let word = start; ;) {
    const count = word.live.length;
    if (wraps) word.wrapAround(zeros);
    word = word.again(zeros);
    if (word.live.length === count) return word;
  }
}

/** On the lines of the first side, with constants at 0. `fromEnd` runs it backwards first, and then the second. */
function roundTrip(problem: Problem, slack: number, budget: Budget, fromEnd = false): Word {
  const sides = sidesOf(problem);
  const word = new Word(sides[0].steps.lines, slack, budget);
  sides.forEach((side, k) => {
    const backwards = (k === 1) !== fromEnd;
    const setOnes = (): void =>
      side.inputs.forEach((source, line) => source === ONE && word.turnLine('X', line, [], 1));
    if (!backwards) setOnes();
    word.run(side.steps, backwards);
    if (backwards) setOnes();
    const [from, to] = [side, sides[1 - k]].map((each) => (backwards ? startLines(each) : each.outputs));
    const images = [...word.images];
    from.forEach((line, port) => (word.images[to[port]] = images[line]));
  });
  return word;
}

/** The real part of ⟨to|sum|from⟩, for basis states. */
function entryOf({ terms }: Sum, to: bigint, from: bigint): number {
  let total = 0;
  for (const { pauli, weight } of terms.values())
    if (pauli.power === 0 && pauli.flips === (to ^ from))
      total += isOdd(pauli.signs & from) ? -weight : weight;
  return total;
}

/** Shows that the witness's state does not come back from the round trip; undefined if that is not seen. */
export function replayRoundTrip(
  problem: Problem,
  witness: InputWitness,
  budget: Budget,
): Finding | undefined {
  if (!applies(problem)) return undefined;
  const { a } = problem;
  const word = settled(
    roundTrip(problem, ANGLE_NOISE, budget),
    maskOf(a, (source) => source < 0),
    false,
  );
  const findingFrom = (sum: Sum, mean: number, shown: InputWitness, line?: number): Finding | undefined => {
    const sizes = [...sum.terms.values()].reduce((all, { size }) => all + size, 0);
    const probability = (1 - mean) / 2;
    const lowerBound = Math.sqrt(probability - sum.lost - SIGNIFICANT_SHARE * sizes) - word.error;
    if (!(lowerBound > (hasExactAngles(problem) ? 0 : OPERATOR_TOLERANCE))) return undefined;
    return { witness: shown, outputs: [], roundTrip: { line, probability }, lowerBound };
  };
  const inputs = inputsOf(witness);
  const states = inputs.map((input) => maskOf(a, (source) => input[source]));
  const signs = Array.from(a.inputs, (_, line) => signOf(line));
  let followed = 0;
  const flipped = search(word, signs, budget, (sum, line) => {
    followed++;
    const found = states.map((x, k) => {
      const mean = entryOf(sum, x, x) * (isOdd(x & signs[line].signs) ? -1 : 1);
      return findingFrom(sum, mean, { kind: 'input', input: inputs[k] }, line);
    });
    return found[0] ?? found[1];
  });
  if (flipped || witness.kind === 'input' || followed < signs.length) return flipped;
  const [x, y] = states;
  const turned = search(word, [{ ...UNIT, flips: x ^ y }], budget, (sum) =>
    findingFrom(sum, (entryOf(sum, x, x) + entryOf(sum, y, y)) / 2 + entryOf(sum, x, y), witness),
  );
  return turned && { ...turned, differsIn: 'phase' };
}

/** Whether the round trip, without the rotations that cancel from both ends, changes an observable. */
function middleDiffers(problem: Problem, word: Word, zeros: bigint, budget: Budget): boolean {
  const { inputs } = problem.a;
  const lines = [...inputs.keys()];
  const observables = [...lines.map(signOf), ...lines.filter((line) => inputs[line] >= 0).map(flipOf)];
  const margin = 2 * word.error + (hasExactAngles(problem) ? UNDERFLOW : OPERATOR_TOLERANCE / 2);
  const isChanged = ({ terms, lost }: Sum, index: number): true | undefined => {
    const change = new Sum(Infinity);
    for (const { pauli, weight, size } of [
      ...terms.values(),
      { pauli: observables[index], weight: -1, size: 1 },
    ])
      change.add({ ...pauli, signs: pauli.signs & ~zeros }, weight, size);
    const isReal = ({ weight, size }: Term): boolean =>
      Math.abs(weight) > SIGNIFICANT_SHARE * size + lost + margin;
    return [...change.terms.values()].some(isReal) || undefined;
  };
  return search(word, observables, budget, isChanged) ?? false;
}

/** Whether the sides are seen to differ as operators. False proves nothing. */
export function roundTripDiffers(problem: Problem, budget: Budget): boolean {
  if (!applies(problem) || !countsPhase(problem)) return false;
  const zeros = maskOf(problem.a, (source) => source < 0);
  for (const fromEnd of zeros === 0n ? [false, true] : [false]) {
    for (const slack of hasExactAngles(problem) ? [ANGLE_NOISE, 0] : [ANGLE_NOISE]) {
      const word = settled(settled(roundTrip(problem, slack, budget, fromEnd), zeros, false), zeros, true);
      if (middleDiffers(problem, word, zeros, budget)) return true;
      // Where nothing was rounded, less slack changes nothing.
      if (word.error === 0) break;
    }
  }
  return false;
}
