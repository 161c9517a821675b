import type { FunctionDesign } from '../circuit/boolean-function.js';
import type { Comparison } from './problem.js';

/** Options that replace what files declare. */
export interface DeclarationOptions {
  /**
   * Replaces the declared constants: a mask such as `--0`, for each circuit of that width,
   * or two with a comma between, of which one may be empty.
   */
  readonly constants?: string;
  /** Replaces the declared garbage, in the same way: `11-`. */
  readonly garbage?: string;
}

/** Options that say what is asked of two designs. They mean the same in every job. */
export interface ProblemOptions extends DeclarationOptions {
  /** Its don't-cares say which inputs and outputs do not matter. */
  readonly spec?: FunctionDesign;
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
   */
  readonly map?: string;
  /** Accepts sides whose outputs are proved to be within this trace distance on every input state. */
  readonly tolerance?: number;
  /** What messages call the two sides. `A` and `B` by default. */
  readonly names?: readonly [string, string];
}
