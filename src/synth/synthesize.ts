import { check } from '../check/check.js';
import { measure, type Circuit, type CircuitSize } from '../circuit/circuit.js';
import { InputError } from '../circuit/input-error.js';
import type { Specification } from '../circuit/specification.js';
import { Budget, BudgetExceeded } from '../dd/budget.js';
import { bddCircuit } from './bdd-method.js';
import { buildDiagrams } from './diagrams.js';
import type { EmbedOptions } from './embed.js';
import { embedTable } from './embedding.js';
import { esopCircuit } from './esop-method.js';
import { reedMullerCircuit } from './rm-method.js';
import { targetOf, TooLarge, type Target } from './target.js';
import { tabulationWork } from './truth-table.js';

/** `rm` takes the fewest lines, `esop` one for each input and output, and `bdd` many, for few and cheap gates. */
export type SynthesisMethod = 'rm' | 'esop' | 'bdd';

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

export const METHOD_NAMES = ['auto', 'rm', 'esop', 'bdd'] as const;

/** Beyond these `auto` does not try a method: it would take seconds, and hardly ever win. */
const AUTO_EMBEDDED_LINES = 14;
const AUTO_TABULATION_WORK = 2 ** 27;
const AUTO_TERMS = 20_000;
/** Products before minimisation. Each takes some 300 bytes. */
const MAX_TERMS = 500_000;

/** Up to here trying every input is the quickest proof, and no other engine need be started. */
const SIMULATED_INPUTS = 16;

type Built = Map<SynthesisMethod, Circuit>;

/**
 * Builds a circuit for a function, and proves it against that function.
 * @throws {@link InputError} if the function is too large for the method.
 * @throws {@link BudgetExceeded} if time or memory runs out, also during the proof.
 */
export async function synthesize(
  spec: Specification,
  options: SynthesisOptions = {},
): Promise<SynthesisResult> {
  const budget = new Budget(options);
  const target = targetOf(spec);
  const built = new Builder(spec, target, options, budget).build();
  const candidates = [...built].map(([method, circuit]) => ({
    method,
    lines: circuit.lines.length,
    ...measure(circuit),
  }));
  const [best] = candidates.toSorted((x, y) => x.lines * x.cost - y.lines * y.cost || x.lines - y.lines);
  const circuit = built.get(best.method) as Circuit;

  const { maxMemory, memoryInUse, signal, onProgress } = options;
  const timeout = options.timeout === undefined ? undefined : budget.secondsLeft;
  const { verdict, engine } = await check(circuit, spec, {
    timeout,
    maxMemory,
    memoryInUse,
    signal,
    onProgress,
    hints: false,
    engine: target.inputs.length <= SIMULATED_INPUTS ? 'sim' : 'auto',
  });
  if (verdict === 'unknown') throw new BudgetExceeded(budget.exhausted ?? 'memory');
  if (verdict !== 'equivalent') throw new Error(`the ${best.method} circuit does not meet its specification`);
  const [ancillas, garbage] = [best.lines - target.inputs.length, best.lines - target.outputs.length];
  return { ...best, ancillas, garbage, engine, candidates, circuit };
}

function unlessTooLarge<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof TooLarge) return undefined;
    throw error;
  }
}

class Builder {
  private readonly built: Built = new Map();

  constructor(
    private readonly spec: Specification,
    private readonly target: Target,
    private readonly options: SynthesisOptions,
    private readonly budget: Budget,
  ) {}

  build(): Built {
    const { spec, target, budget } = this;
    const { method = 'auto', parity = false } = this.options;
    if (!METHOD_NAMES.includes(method))
      throw new InputError(`there is no method '${method}'; choose from ${METHOD_NAMES.join(', ')}`);
    if (method === 'rm' || (method === 'auto' && parity)) {
      return this.add('rm', () =>
        reedMullerCircuit(embedTable(spec, target, parity, budget), parity, budget),
      );
    }
    if (parity) throw new InputError("only the method 'rm' keeps parity");
    if (method === 'auto' && unlessTooLarge(() => this.tryEmbedding())) return this.built;

    this.options.onProgress?.({ stage: 'building BDDs' });
    const diagrams = buildDiagrams(target, budget);
    if (method === 'esop') return this.add('esop', () => esopCircuit(target, diagrams, MAX_TERMS, budget));
    if (method === 'auto')
      unlessTooLarge(() => this.add('esop', () => esopCircuit(target, diagrams, AUTO_TERMS, budget)));
    return this.add('bdd', () => bddCircuit(target, diagrams.values));
  }

  /** Adds the `rm` circuit where that is worth it. True if it has just the lines that the file declares. */
  private tryEmbedding(): boolean {
    const { spec, target, budget } = this;
    const width = Math.max(target.inputs.length, target.outputs.length);
    const square = spec.inputs.length === spec.outputs.length;
    if (width > AUTO_EMBEDDED_LINES && !(square && tabulationWork(target) <= AUTO_TABULATION_WORK))
      return false;
    const table = embedTable(spec, target, false, budget);
    const asDeclared = square && table.lines.length === spec.inputs.length;
    if (asDeclared || table.lines.length <= AUTO_EMBEDDED_LINES)
      this.add('rm', () => reedMullerCircuit(table, false, budget));
    return asDeclared;
  }

  private add(method: SynthesisMethod, make: () => Circuit): Built {
    this.options.onProgress?.({ stage: `building a circuit (${method})` });
    return this.built.set(method, make());
  }
}
