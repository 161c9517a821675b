import type { FunctionDesign } from '../circuit/boolean-function.js';
import { check } from '../check/check.js';
import { measure, type Circuit, type CircuitSize } from '../circuit/circuit.js';
import { requireWellFormed } from '../circuit/well-formed.js';
import { Budget, BudgetExceeded } from '../base/budget.js';
import type { EmbedOptions } from './embed.js';
import { buildCircuits, type SynthesisMethod } from './methods.js';
import { targetOf } from './target.js';

/** Options of `synthesize`. `parity` needs the method `rm`. */
export interface SynthesisOptions extends EmbedOptions {
  /** `auto`, the default, takes `rm` for a reversible function, and else the least product of lines and cost. */
  readonly method?: SynthesisMethod | 'auto';
}

/** The size of the circuit that a method gave. */
export interface SynthesisCandidate extends CircuitSize {
  readonly method: SynthesisMethod;
  readonly lines: number;
}

/** The answer of `synthesize`. */
export interface SynthesisResult extends SynthesisCandidate {
  /** It is proved to meet the specification. */
  readonly circuit: Circuit;
  /** Lines with a constant input. */
  readonly ancillas: number;
  /** Lines whose output is not observed. */
  readonly garbage: number;
  /** The engine of `check` that gave the proof. */
  readonly engine: string;
  /** All circuits that were built, the chosen one included. */
  readonly candidates: readonly SynthesisCandidate[];
}

/** Up to here trying every input is the quickest proof, and no other engine need be started. */
const SIMULATED_INPUTS = 16;

/**
 * Builds a circuit for a function, and proves it against that function.
 * @throws {@link InputError} if the function is too large for the method.
 * @throws {@link BudgetExceeded} if time or memory runs out, also during the proof.
 */
export async function synthesize(
  spec: FunctionDesign,
  options: SynthesisOptions = {},
): Promise<SynthesisResult> {
  requireWellFormed({ spec });
  const budget = new Budget(options);
  const target = targetOf(spec);
  const built = await buildCircuits({ ...options, spec, target, budget });
  const candidates = [...built].map(([method, circuit]) => ({
    method,
    lines: circuit.lines.length,
    ...measure(circuit),
  }));
  const [best] = candidates.toSorted((x, y) => x.lines * x.cost - y.lines * y.cost || x.lines - y.lines);
  const circuit = built.get(best.method) as Circuit;

  const timeout = options.timeout === undefined ? undefined : budget.secondsLeft;
  const { verdict, engine } = await check(circuit, spec, {
    ...options,
    timeout,
    hints: false,
    engine: target.inputs.length <= SIMULATED_INPUTS ? 'sim' : 'auto',
  });
  if (verdict === 'unknown') throw new BudgetExceeded(budget.exhausted ?? 'memory');
  if (verdict !== 'equivalent') throw new Error(`the ${best.method} circuit does not meet its specification`);
  const [ancillas, garbage] = [best.lines - target.inputs.length, best.lines - target.outputs.length];
  return { ...best, ancillas, garbage, engine, candidates, circuit };
}
