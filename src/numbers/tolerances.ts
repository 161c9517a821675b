// Every tolerance, by what depends on it. From small to large:
// printing < rounding < TOLERANCE < margins of probes, OPERATOR_TOLERANCE < WRONG_AMPLITUDE.

// Verdicts.
/** In floating point, states that are closer than this are the same. Angles, in radians, may err by this in all. */
export const TOLERANCE = 1e-8;
/**
 * Short columns do not make a small matrix: I − 2|+⟩⟨+| on 60 lines is within 2e-9 of the identity on
 * every basis state. So two matrices are the same only if they are this close on every superposition.
 */
export const OPERATOR_TOLERANCE = 1e-6;
/** The amplitude of a wrong output that counts in floating point. Its square is what can be observed. */
export const WRONG_AMPLITUDE = 1e-5;
/** Where no exact replay can follow, the audit must see much less than an engine calls a difference. */
export const REPLAY_MARGIN = TOLERANCE / 1000;

// Arithmetic.
/**
 * Numbers that differ by this share of their size are the same. It is relative because amplitudes
 * of wide states are all tiny. Lowering it lets rounding errors pile up as nodes and entries.
 */
export const ROUNDING = 1e-11;
/** More than rounding can move a state over this many targets and controls, so a larger difference is real. */
export const driftOver = (touches: number): number => Math.max(TOLERANCE, 10 * ROUNDING * touches);
/** Sizes within this ratio are a tie, so that rounding does not choose which weight a QMDD node gives up. */
export const PIVOT_TIE = 1 + 1e-8;
/** A weight of an observable that is this share of all that went into it is more than a million rotations round. */
export const SIGNIFICANT_SHARE = 1e-9;
/** One that is at most this share is taken to have cancelled, and counts as an error from then on. */
export const CANCELLED_SHARE = 1e-12;
/** Below this, doubles and the angles made from them no longer have all their digits. */
export const UNDERFLOW = 1e-250;
/** Jacobi's method takes this share of a matrix's longest row as zero. */
export const JACOBI_RESIDUE = 1e-14;

// Reading and rewriting gates, which must leave TOLERANCE as good as whole.
/** Compilers print π/4 as 0.785398163397448, with 15 digits or more. */
export const PRINTING_ERROR = 1e-14;
/** What printing leaves in any angle. Like the error of the engines' arithmetic, it is not added up. */
export const ORDINARY_ERROR = 1e-12;
/** How far from unitary a file's matrix may be. */
export const LARGEST_DEFECT = 1e-9;
/** Angles are rounded to multiples of π over this. Its step must be far above the tolerance. */
export const GRID = 2 ** 20;
/** An angle this near to a multiple of π/GRID is that multiple. */
export const ANGLE_NOISE = 1e-11;
/** How far a normal form may be from its circuit. */
export const NORMAL_FORM_ERROR = TOLERANCE / 20;
/** A run of gates on two lines that is this near to two one-qubit gates is taken apart. */
export const LOCAL_RUN = 2e-13;
/** The shares of its norm that a dense block may lose when a wire is split off, in the order in which they are tried. */
export const SPLIT_LOSSES = [3e-12, TOLERANCE / 20];
/** Clifford gates that are nearer to each other than this are the same. */
export const SAME_CLIFFORD = 1e-3;

// Probes and guesses. A proof has the last word on what they let pass, so they lie far above rounding.
export const PROBE_MARGIN = 1e-6;
export const GUESS_MARGIN = 1e-7;

// How near a number must be to a simple one (0, V0, 1/√2, a half turn) to be shown as that.
export const SHOWN_VALUE = 1e-9;
export const SHOWN_IN_TRACE = 1e-7;
export const SHOWN_NUMBER = 1e-10;
export const SHOWN_ANGLE = 1e-13;

// Optimisation.
/** Guards the comparisons of sums of prices against rounding. */
export const PRICE_SLACK = 1e-6;
/** Well above the ILP solver's own tolerances, so that rounding a bound up is safe. */
export const BOUND_SLACK = 1e-4;

/** Thrown where floating point shows neither that two matrices are the same nor where they differ. */
export class TooCloseToCall extends Error {
  constructor() {
    super('floating point cannot tell the difference from rounding errors');
  }
}
