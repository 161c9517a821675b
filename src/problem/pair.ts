import type { AnyDesign } from '../circuit/boolean-function.js';
import type { OutcomeWire } from './deferral/wires.js';
import type { Direction, MatchingRule, Port } from './ports.js';
import type { Problem } from './problem.js';
import type { FormulaRegisters } from './formula/expectation.js';
import type { Premise } from './premises.js';

/** How the two sides' lines were paired. */
export interface Matching {
  readonly inputs: MatchingRule;
  readonly outputs: MatchingRule;
  /** Declarations that were taken over, lines that were dropped, and how a specification was matched. */
  readonly notes: readonly string[];
}

/** One operand of a check. Its k-th input and k-th output are the problem's. */
export interface MatchedSide extends Readonly<Record<Direction, readonly Port[]>> {
  /** With the constants and garbage that count. */
  readonly design: AnyDesign;
  /** For a circuit of a pair with deferred measurements: the lines of its side that end with an outcome. */
  readonly outcomes?: readonly OutcomeWire[];
}

export interface MatchedPair {
  /** Its inputs and outputs are in the order of `a`'s lines. Its sides are exchanged if `a` is no circuit. */
  readonly problem: Problem;
  readonly matching: Matching;
  readonly a: MatchedSide;
  readonly b: MatchedSide;
  /** Each operand's lines as given, before idle ones were dropped. */
  readonly widths: readonly number[];
  /** What `provePremises` must confirm before the problem is decided. */
  readonly premises?: readonly Premise[];
  /** Set if `b` is an expectation. */
  readonly formula?: FormulaRegisters;
}
