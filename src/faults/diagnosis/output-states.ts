// Outputs that are not 0 or 1. Only faults in V/V+ circuits, or such circuits themselves, give them.
import type { Budget } from '../../base/budget.js';
import type { EXACT } from '../../numbers/cyclotomic.js';
import { type StateVector } from '../../simulate/state-vector.js';
import { lookAlike } from '../simulation/entangled.js';

export type OutputState = StateVector<typeof EXACT.one>;

/** The fewest bits in which a measurement of a state can differ from `output`. A `-` matches any. */
export function fewestWrongBits(state: OutputState, output: string): number {
  const wrong = (line: number, bit: number): number => Number(output[line] === (bit ? '0' : '1'));
  let total = state.values.reduce((sum, bit, line) => sum + (state.factorOf[line] ? 0 : wrong(line, bit)), 0);
  for (const factor of state.factors) {
    const wrongIn = (row: number): number =>
      factor.lines.reduce((sum, line, position) => sum + wrong(line, factor.bit(row, position)), 0);
    total += factor.amplitudes.reduce((least: number, _, row) => Math.min(least, wrongIn(row)), Infinity);
  }
  return total;
}

/** The bit that a measurement of each observed line is sure to give. Undefined if some line is random. */
export function sureBits(state: OutputState, observed: readonly number[]): number[] | undefined {
  const bits = observed.map((line) => {
    const factor = state.factorOf[line];
    return factor ? factor.constantAt(factor.lines.indexOf(line)) : state.values[line];
  });
  return bits.every((bit) => bit !== undefined) ? bits : undefined;
}

/** Probabilities are fractions m/2^k, so this puts no bucket's edge near one. */
const BUCKETS = 1000 * Math.SQRT2;

/** Numbers states from 1, so that those with equal observed lines get equal numbers. */
export class StateNumbers {
  private count = 0;
  private readonly byProbabilities = new Map<string, { state: OutputState; number: number }[]>();

  constructor(
    private readonly observed: readonly number[],
    private readonly budget: Budget,
  ) {}

  numberOf(state: OutputState): number {
    const key = this.observed.map((line) => Math.round(BUCKETS * state.probabilityOfOne(line))).join();
    const alike = this.byProbabilities.get(key) ?? [];
    const known = alike.find((other) => lookAlike([other.state, state], this.observed, 0, this.budget));
    if (known) return known.number;
    this.byProbabilities.set(key, [...alike, { state, number: ++this.count }]);
    return this.count;
  }
}
