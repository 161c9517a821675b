import { xagCircuit } from './xag-method.js';
import { isNetlist, sizeOfFunction, type FunctionDesign } from '../circuit/boolean-function.js';
import type { Circuit } from '../circuit/circuit.js';
import { InputError } from '../base/input-error.js';
import type { Budget } from '../base/budget.js';
import { LIMITS, overLimit } from '../formats/limits.js';
import { bddCircuit } from './bdd-method.js';
import { buildDiagrams } from './diagrams.js';
import type { EmbedOptions } from './embed.js';
import { embedTable } from './embedding.js';
import { esopCircuit } from './esop-method.js';
import { reedMullerCircuit } from './rm-method.js';
import { sopCircuit } from './sop-method.js';
import { TooLarge, type Target } from './target.js';
import { tabulationWork } from './truth-table.js';

/**
 * `rm` takes the fewest lines, `esop` one for each input and output, `bdd` many for few and cheap gates,
 * `sop` one for each product of the cover, and `xag` one for each AND of the netlist, which it leaves clean.
 */
export type SynthesisMethod = 'rm' | 'esop' | 'bdd' | 'sop' | 'xag';

export const METHOD_NAMES = ['auto', 'rm', 'esop', 'bdd', 'sop', 'xag'] as const;

/** Beyond these `auto` does not try a method: it would take seconds, and hardly ever win. */
const AUTO = {
  embeddedLines: 14,
  tabulationWork: 2 ** 27,
  terms: 20_000,
  nodes: 10_000,
  products: 20_000,
  netlistInputs: 16,
};
/** A circuit of a line for each node is tried for longer, the more lines `sop` would take. */
const AUTO_NODES_PER_CUBE = 8;
/** Products of an ESOP before minimisation. Each takes some 300 bytes. */
const MAX_TERMS = 500_000;

interface Request extends EmbedOptions {
  readonly method?: SynthesisMethod | 'auto';
  readonly spec: FunctionDesign;
  readonly target: Target;
  readonly budget: Budget;
}

type Circuits = Map<SynthesisMethod, Circuit>;

const METHODS: Record<SynthesisMethod, (request: Request) => Circuit | Promise<Circuit>> = {
  rm: ({ spec, target, parity = false, budget }) =>
    reedMullerCircuit(embedTable(spec, target, parity, budget), parity, budget),
  esop: ({ target, budget }) =>
    esopCircuit(target, buildDiagrams(target, LIMITS.lines, budget), MAX_TERMS, budget),
  bdd: ({ target, budget }) => bddCircuit(target, buildDiagrams(target, LIMITS.lines, budget).values),
  sop: ({ target, budget }) => sopCircuit(target, budget),
  xag: ({ target, budget }) => xagCircuit(target, budget),
};

/** The circuit of the method that was asked for; for `auto`, those to choose from. */
export async function buildCircuits(request: Request): Promise<Circuits> {
  const { parity, method = 'auto' } = request;
  if (!METHOD_NAMES.includes(method)) {
    throw new InputError(`there is no method '${method}'; choose from ${METHOD_NAMES.join(', ')}`);
  }
  if (method === 'auto' && !parity) return buildPromising(request);
  const forced = method === 'auto' ? 'rm' : method;
  if (parity && forced !== 'rm') throw new InputError("only the method 'rm' keeps parity");
  request.onProgress?.({ stage: `building a circuit (${forced})` });
  return new Map([[forced, await METHODS[forced](request)]]);
}

async function buildPromising({ spec, target, budget, onProgress }: Request): Promise<Circuits> {
  const circuits: Circuits = new Map();
  const attempt = async <T>(stage: string, work: () => T | Promise<T>): Promise<T | undefined> => {
    await budget.breathe();
    onProgress?.({ stage });
    try {
      return await work();
    } catch (error) {
      if (error instanceof TooLarge) return undefined;
      throw error;
    }
  };
  const add = (
    method: SynthesisMethod,
    build: () => Circuit | Promise<Circuit>,
  ): Promise<Circuits | undefined> =>
    attempt(`building a circuit (${method})`, async () => circuits.set(method, await build()));

  const { body } = target;
  if (isNetlist(body)) {
    await add('xag', () => xagCircuit(target, budget));
    if (target.inputs.length > AUTO.netlistInputs && circuits.size > 0) return circuits;
  }
  const square = spec.inputs.length === spec.outputs.length;
  const narrow = Math.max(target.inputs.length, target.outputs.length) <= AUTO.embeddedLines;
  if (narrow || (square && tabulationWork(target) <= AUTO.tabulationWork)) {
    const table = await attempt('embedding', () => embedTable(spec, target, false, budget));
    const asDeclared = square && table?.lines.length === spec.inputs.length;
    if (table && (asDeclared || table.lines.length <= AUTO.embeddedLines)) {
      if ((await add('rm', () => reedMullerCircuit(table, false, budget))) && asDeclared) {
        circuits.delete('xag');
        return circuits;
      }
    }
  }
  const maxNodes = Math.min(LIMITS.lines, AUTO.nodes + AUTO_NODES_PER_CUBE * sizeOfFunction(body));
  const diagrams = await attempt('building BDDs', () => buildDiagrams(target, maxNodes, budget));
  if (diagrams) {
    await add('esop', () => esopCircuit(target, diagrams, AUTO.terms, budget));
    await add('bdd', () => bddCircuit(target, diagrams.values));
  }
  if (isNetlist(body) && circuits.size === 0) throw new TooLarge(`the circuit is ${overLimit('lines')}`);
  if (!isNetlist(body) && (circuits.size === 0 || body.cubes.length <= AUTO.products))
    circuits.set('sop', sopCircuit(target, budget));
  return circuits;
}
