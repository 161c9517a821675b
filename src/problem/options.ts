import type { FunctionDesign } from '../circuit/boolean-function.js';
import type { Comparison } from './problem.js';

/** The text of a formula. Errors name its `file`, if it has one. */
export type Formula = string | { readonly text: string; readonly file: string };

/** Options that replace what files declare. */
export interface DeclarationOptions {
  /**
   * Replaces the declared constants: a mask such as `--0`, for each circuit of that width,
   * or two with a comma between, of which one may be empty. Or adds to them, by the names of registers and lines:
   * `k=0,w=5`, where `k=-` makes a free input.
   */
  readonly constants?: string;
  /** Replaces the declared garbage, in the same way: `11-`. Or adds to it: `w,q7`. */
  readonly garbage?: string;
  /** Names lines as registers, lowest bit first: `a=x1..x10` or `s=e,c0,d2`. */
  readonly register?: string | readonly string[];
}

/** Options that say what is asked of two designs. They mean the same in every job. */
export interface ProblemOptions extends DeclarationOptions {
  /** Its don't-cares say which inputs and outputs do not matter. */
  readonly spec?: FunctionDesign;
  /** What the circuit should compute, in place of a golden side: `b = (a + b) % 13; phase = a < b`. */
  readonly expect?: Formula;
  /** Only the inputs that meet it are cared for: `a < 13 && b < 13`. */
  readonly assume?: Formula;
  /** Replaces the default: `state`, or `function` with garbage or against a specification. */
  readonly compare?: Comparison;
  /** The same as `compare: 'function'`. */
  readonly ignorePhase?: boolean;
  /** Takes the extra trailing lines of a wider circuit as garbage: they start at 0 and are not observed. */
  readonly ancillas?: boolean;
  /** Takes those lines as clean ancillas: they start at 0 and must end there. */
  readonly cleanAncillas?: boolean;
  /**
   * Replaces the matching: `position`, `reverse`, or pairs of labels such as `a=x,b=y`.
   * `in:a=x` and `out:f=g` pair only inputs or only outputs. The rest is matched as usual.
   * `place:2,0/1,2` lists the qubits of the wider circuit on which the other's start and end. With `auto`,
   * `check` looks for a matching that holds.
   */
  readonly map?: string;
  /** Accepts sides whose outputs are proved to be within this trace distance on every input state. */
  readonly tolerance?: number;
  /** What messages call the two sides. `A` and `B` by default. */
  readonly names?: readonly [string, string];
}
