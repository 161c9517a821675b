import type { Witness } from '../problem/problem.js';

/** A witness that names inputs, and so can be replayed. */
export type InputWitness = Exclude<Witness, { kind: 'stretch' }>;

/** One output of both sides on one input, in words. */
export interface ReplayedOutput {
  readonly a: string;
  readonly b: string;
  readonly differs: boolean;
}

/**
 * What differs on a superposition of two inputs that agree one by one. `phase`: their relative phase.
 * `coherence`: what garbage or measurements leave of the superposition. `distribution`: the measured bits.
 */
export type Interference = 'phase' | 'coherence' | 'distribution';

/** What a witness that holds shows. */
export interface Finding {
  /** The one that was given, or one of its two inputs if the sides differ on that alone. */
  readonly witness: InputWitness;
  /** On the witness's `input`. Empty if they are too entangled to list. */
  readonly outputs: readonly ReplayedOutput[];
  /**
   * Where the states are too large to write down: running the first side and then the second backwards flips this
   * line of the first, or the sign between a witness's two inputs, with this probability.
   */
  readonly roundTrip?: { readonly line?: number; readonly probability: number };
  /** With a witness of phase. */
  readonly differsIn?: Interference;
  /** The trace distance of the outputs, unless they are too large to work it out or rounding could account for it. */
  readonly distance?: number;
  /** On some input state the outputs are at least this far apart, rounding errors allowed for. */
  readonly lowerBound: number;
}

export type Replay = Finding | 'refuted' | 'too-large';

/** A measured bit in words. */
export function bitName(probabilityOfOne: number): string {
  if (probabilityOfOne === 0 || probabilityOfOne === 1) return String(probabilityOfOne);
  return `P(1)=${Number(probabilityOfOne.toFixed(6))}`;
}
