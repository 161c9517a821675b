import type { AnyDesign } from '../../circuit/boolean-function.js';
import { encodeFunction } from '../../encode/function.js';
import { AnfKernel } from '../../anf/kernel.js';
import { matchDesigns, type MatchedSide, type Matching } from '../../problem/matching.js';
import type { ProblemOptions } from '../../problem/options.js';
import { isSide, ONE, type Problem, type Side } from '../../problem/problem.js';
import type { Circuit } from '../../circuit/circuit.js';
import { gateText } from '../../circuit/gate-text.js';
import { control, toffoli, type Gate } from '../../circuit/gate.js';
import type { JobOptions } from '../../base/job.js';
import { isCircuit } from '../../circuit/specification.js';
import { requireWellFormed } from '../../circuit/well-formed.js';
import { Budget } from '../../base/budget.js';
import { FALSE, TRUE } from '../../encode/algebra.js';
import { SymbolicState } from '../../encode/symbolic-state.js';
import { requireClassical } from '../gate-errors.js';
import { checkWithin } from '../proof.js';
import { Kronecker } from '../../encode/kronecker.js';

/** How one output differs from its specification. */
export interface OutputResidue {
  readonly output: string;
  /** The two sides' sum modulo 2 in Reed–Muller form, such as `d ^ c & d`. After 100 terms it ends in `^ …`. */
  readonly polynomial: string;
  readonly terms: bigint;
}

/** What an ESOP circuit lacks. */
export interface Residue {
  /** The outputs that are wrong on some input. None if the circuit is right. */
  readonly residues: readonly OutputResidue[];
  /** The gates to append, as a `.real` file writes them. Null if appending cannot repair the circuit. */
  readonly gates: readonly string[] | null;
  /** Why it cannot. */
  readonly reason: string | null;
  /** The circuit with those gates, proved equivalent to the specification. */
  readonly repaired: Circuit | null;
  readonly matching: Matching;
}

const MAX_TERMS_SHOWN = 100;
/** A longer repair is a new circuit, which `synth` builds better. */
const MAX_REPAIR_GATES = 10_000;

function endState(kernel: AnfKernel, { steps, inputs }: Side): Int32Array {
  const start = Array.from(inputs, (source) =>
    source >= 0 ? kernel.variable(source) : Number(source === ONE),
  );
  return new SymbolicState(kernel, start).run(steps).values;
}

/** What each output should be, and where that matters. */
function wanted(
  kernel: AnfKernel,
  { b, inputCount, outputCount }: Problem,
): { values: Int32Array; cares: Int32Array } {
  const variables = Array.from({ length: inputCount }, (_, input) => kernel.variable(input));
  if (!isSide(b)) return encodeFunction(kernel, b, variables, outputCount);
  const state = endState(kernel, b);
  return { values: b.outputs.map((line) => state[line]), cares: new Int32Array(outputCount).fill(TRUE) };
}

/** One product, where don't-cares let it stand for a residue that they have cut up. Else the residue. */
function simplest(kernel: AnfKernel, residue: number, care: number, inputCount: number): number {
  if (care === TRUE || residue === FALSE) return residue;
  let product = TRUE;
  for (let literal = 2 * inputCount - 1; literal >= 0; literal--) {
    const factor = kernel.variable(literal >> 1) ^ (literal & 1);
    if (kernel.and(residue, factor) === residue) product = kernel.and(product, factor);
  }
  return kernel.and(product, care) === residue ? product : residue;
}

/** Literals, each `variable << 1`, plus 1 if it is negated. */
type Product = readonly number[];
const times = (product: Product, literal: number): Product => [...product, literal];

function expansionIn(kernel: AnfKernel, polarity: 'positive' | 'any'): Kronecker {
  return new Kronecker({
    topVariable: (f) => kernel.topVariable(f),
    split(f) {
      const [low, high] = [kernel.low(f), kernel.high(f)];
      return polarity === 'positive' ? [low, high] : [low, high, kernel.xor(low, high)];
    },
    tick: () => kernel.store.tick(),
  });
}

function polynomialOf(
  esop: Kronecker,
  residue: number,
  { inputs }: MatchedSide,
): Omit<OutputResidue, 'output'> {
  const terms = esop.count(residue);
  const texts = esop
    .products(residue, MAX_TERMS_SHOWN, [], times)
    .map((product) => product.map((literal) => inputs[literal >> 1].label).join(' & ') || '1');
  return { polynomial: [...texts, ...(terms > texts.length ? ['…'] : [])].join(' ^ '), terms };
}

/** The gates that add each product to its line, or why there are none. */
function gatesFor(
  kernel: AnfKernel,
  sums: ReadonlyMap<number, Product[]>,
  state: Int32Array,
  side: MatchedSide,
): Gate[] | string {
  const lineWith = new Map(
    [...state.keys()].filter((line) => !sums.has(line)).map((line) => [state[line] | 1, line]),
  );
  const gates: Gate[] = [];
  for (const [target, products] of sums) {
    for (const product of products) {
      const controls = [];
      for (const literal of product) {
        const wantedValue = kernel.variable(literal >> 1) ^ (literal & 1);
        const line = lineWith.get(wantedValue | 1);
        if (line === undefined)
          return `no line still holds the input ${side.inputs[literal >> 1].label} at the end, so this is no ESOP circuit`;
        controls.push(control(line, state[line] === wantedValue));
      }
      gates.push(toffoli(controls, target));
    }
  }
  return gates;
}

/**
 * Compares an ESOP circuit with its specification as Reed–Muller polynomials, and repairs it by appending
 * a gate for each product of the difference. The gates repair the function; they need not be the fault.
 * @throws InputError if the interfaces do not match, or a side has V or quantum gates.
 */
export async function findResidue(
  circuit: Circuit,
  specification: AnyDesign,
  options: JobOptions & Pick<ProblemOptions, 'constants' | 'garbage' | 'map'> = {},
): Promise<Residue> {
  requireWellFormed({ circuit, specification });
  const budget = new Budget(options);
  for (const design of [circuit, specification]) if (isCircuit(design)) requireClassical(design, 'a residue');
  const asked = { constants: options.constants, garbage: options.garbage, map: options.map };
  const { problem, matching, a } = matchDesigns(circuit, specification, {
    ...asked,
    names: ['the circuit', 'the specification'],
  });
  const kernel = new AnfKernel({ budget });
  const state = endState(kernel, problem.a);
  const { values, cares } = wanted(kernel, problem);
  const wrong = a.outputs.flatMap(({ label, position: line }, k) => {
    const difference = kernel.and(kernel.xor(state[line], values[k]), cares[k]);
    return difference === FALSE
      ? []
      : { label, line, residue: simplest(kernel, difference, cares[k], problem.inputCount) };
  });
  const [reedMuller, esop] = [expansionIn(kernel, 'positive'), expansionIn(kernel, 'any')];
  const residues = wrong.map(({ label, residue }) => ({
    output: label,
    ...polynomialOf(reedMuller, residue, a),
  }));
  const size = wrong.reduce((sum, { residue }) => sum + esop.count(residue), 0n);
  const sums = new Map(
    wrong.map(({ line, residue }) => [line, esop.products(residue, MAX_REPAIR_GATES, [], times)]),
  );
  const gates = size > MAX_REPAIR_GATES ? `it would take ${size} gates` : gatesFor(kernel, sums, state, a);
  if (typeof gates === 'string') return { residues, gates: null, reason: gates, repaired: null, matching };
  const repaired = { ...circuit, gates: circuit.gates.concat(gates) };
  if ((await checkWithin(budget, repaired, specification, asked)).verdict !== 'equivalent')
    throw new Error('the gates of the residue do not repair the circuit');
  return {
    residues,
    gates: gates.map((gate) => gateText(gate, circuit.lines)),
    reason: null,
    repaired,
    matching,
  };
}
