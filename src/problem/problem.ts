import type { BooleanFunction } from '../circuit/boolean-function.js';
import type { Steps } from '../circuit/steps.js';

/** In {@link Side.inputs}: the line starts at a constant. */
export const ZERO = -1;
export const ONE = -2;

/** A circuit wired to a problem's inputs and outputs. */
export interface Side {
  readonly steps: Steps;
  /** For each line: the problem's input that drives it, or ZERO or ONE. Each input drives one line. */
  readonly inputs: Int32Array;
  /** For each of the problem's outputs: the line that carries it. Other lines are garbage. */
  readonly outputs: Int32Array;
}

/**
 * What "equivalent" means. `state`: on every input state, superpositions included, the kept lines and the
 * measured bits are jointly in the same state. `function`: the same on every basis input, so phase between
 * inputs is not seen. `measured`: on every input state, measuring the outputs gives the same distribution.
 */
export type Comparison = 'state' | 'function' | 'measured';

/** How an output ends: as a state, as a measured bit, or as an ancilla that must be at its constant again. */
export type End = 'kept' | 'measured' | 'clean';

/** A line that ends hidden or clean, and the constant at which its qubit started. */
export interface Ancilla {
  readonly line: number;
  readonly constant: 0 | 1;
}

/**
 * An equivalence question with the interfaces already matched. It is plain data, so it can go to another thread.
 * Where there are don't-cares, each basis input is compared on its cared outputs, and superpositions are
 * those of the inputs on which every output is cared for.
 */
export interface Problem {
  readonly inputCount: number;
  readonly outputCount: number;
  readonly a: Side;
  /** Covers and netlists have the problem's inputs and outputs as their columns. */
  readonly b: Side | BooleanFunction;
  /** An output is not cared for where any of these is don't-care. Includes `b`, if it has any. */
  readonly care: readonly BooleanFunction[];
  /** Against a specification or a netlist from a file it is `function`. */
  readonly comparison: Comparison;
  /**
   * For each output; all are `kept` if this is absent. Clean ancillas come last. The partner of one that only
   * one side has is an idle line that was added to the other side, or a constant column of its cover.
   */
  readonly ends?: readonly End[];
  /**
   * Set with `function` where that is only the default for garbage, which hides no more than it must: garbage that
   * comes back to its constants on both sides makes it `state`, and otherwise they must also agree as `measured`.
   */
  readonly guardsGarbage?: boolean;
  /** The garbage lines of each side, if there are any and all start at constants. */
  readonly ancillas?: readonly (readonly Ancilla[])[];
  /**
   * Set if a side measures, resets or branches on its way. Its steps do so by controls on hidden lines, which are not
   * declared garbage. `leaks` has, for each circuit, gates that are known to give something of the input away to those.
   */
  readonly deferred?: { readonly leaks?: readonly (GateRange | undefined)[] };
  /** The trace distance up to which outputs count as the same. */
  readonly tolerance?: number;
  /** Whether a reader rounded a number, so that no verdict is exact. */
  readonly rounded?: boolean;
  /** With a tolerance: how far reading may have moved the two sides together. */
  readonly angleError?: number;
}

export function isSide(reference: Side | BooleanFunction): reference is Side {
  return 'steps' in reference;
}

/** The value of each of a side's lines before its first step, on one of the problem's inputs. */
export function startState(side: Side, input: ArrayLike<number>): Uint8Array {
  return Uint8Array.from(side.inputs, (source) => (source >= 0 ? input[source] : source === ONE ? 1 : 0));
}

/** The gates from `from` up to, and not including, `to`. */
export interface GateRange {
  readonly from: number;
  readonly to: number;
}

/**
 * Where a difference lies. The gates around these may have been rebuilt, so the stretches cannot be cut out and
 * compared.
 */
export interface Residue {
  readonly a: GateRange;
  readonly b: GateRange;
  /** Set if every non-Clifford rotation outside them cancels: how many within them do not. */
  readonly rotations?: number;
}

/** Why two sides differ, and where if that is known. */
export type Witness = Difference & { readonly residue?: Residue };

/** Inputs have a 0 or 1 for each of the problem's inputs. */
type Difference =
  /** The cared outputs differ on `input`. */
  | { readonly kind: 'input'; readonly input: Uint8Array }
  /** The outputs differ on (|input⟩ + c·|other⟩)/√2, for c = 1 or c = i. With nothing hidden, that is their phase. */
  | { readonly kind: 'phase'; readonly input: Uint8Array; readonly other: Uint8Array }
  /** These stretches are proved to differ, and all that is around them to agree. */
  | { readonly kind: 'stretch'; readonly a: GateRange; readonly b: GateRange };

/** The inputs that a witness names: one, two, or for a stretch none. */
export function inputsOf(witness: Witness): Uint8Array[] {
  if (witness.kind === 'stretch') return [];
  return witness.kind === 'phase' ? [witness.input, witness.other] : [witness.input];
}
