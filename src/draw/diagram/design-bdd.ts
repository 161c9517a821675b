import { encodeFunction } from '../../encode/function.js';
import { bodyOf, type AnyDesign, type FunctionDesign } from '../../circuit/boolean-function.js';
import { BddKernel, FALSE, TRUE, type BddNodeList } from '../../bdd/kernel.js';
import { portsOf } from '../../problem/ports.js';
import type { Circuit } from '../../circuit/circuit.js';
import { InputError } from '../../base/input-error.js';
import { isCircuit } from '../../circuit/specification.js';
import { logicOf, lower } from '../../circuit/steps.js';
import { truthTableOf } from '../../convert/truth-table.js';
import type { Budget } from '../../base/budget.js';
import { SymbolicState } from '../../encode/symbolic-state.js';
import { structuralLineOrder } from '../../encode/variable-order.js';
import { checkNodeCount } from './graph.js';

/** The BDDs of a design, with the names of their variables and roots. */
export interface NamedBdds {
  readonly list: BddNodeList;
  readonly variables: readonly string[];
  readonly roots: readonly string[];
}

/** Variable k is line k, or column k. */
interface Outputs {
  readonly kernel: BddKernel;
  readonly roots: readonly (readonly [name: string, edge: number])[];
}

/** Beyond four-valued logic, a circuit is simulated on each input. */
const MOST_SIMULATED_INPUTS = 16;

function functionOutputs(spec: FunctionDesign, budget: Budget): Outputs {
  const kernel = new BddKernel(spec.inputs.length, { budget });
  const inputs = spec.inputs.map(({ constant }, column) => constant ?? kernel.variable(column));
  const { values, cares } = encodeFunction(kernel, bodyOf(spec), inputs, spec.outputs.length);
  const roots = portsOf(spec, 'outputs').flatMap(({ label, position: k }): Outputs['roots'] => [
    [label, kernel.and(values[k], cares[k])],
    ...(cares[k] === TRUE ? [] : [[`${label} don't-care`, cares[k] ^ 1] as const]),
  ]);
  return { kernel, roots };
}

/** Undefined unless four-valued logic shows each kept output to be 0 or 1. */
function circuitOutputs(circuit: Circuit, sift: boolean, budget: Budget): Outputs | undefined {
  const steps = lower(circuit);
  if (logicOf(steps) === 'quantum') return undefined;
  const constants = circuit.lines.map(({ constant }) => constant);
  const order = sift ? structuralLineOrder(steps, constants) : undefined;
  const kernel = new BddKernel(steps.lines, { budget, order, autoSift: sift });
  const state = new SymbolicState(
    kernel,
    constants.map((constant, line) => constant ?? kernel.variable(line)),
  );
  for (let step = 0; step < steps.count; step++) {
    if ((step & 1023) === 0) budget.poll();
    state.apply(steps, step);
    if (state.entangled !== FALSE) return undefined;
    kernel.collectIfDue(() => state.edges);
  }
  const kept = portsOf(circuit, 'outputs');
  if (kept.some(({ position }) => state.halves[position] !== FALSE)) return undefined;
  return { kernel, roots: kept.map(({ label, position }) => [label, state.values[position]]) };
}

function simulated(circuit: Circuit, budget: Budget): FunctionDesign {
  if (portsOf(circuit, 'inputs').length <= MOST_SIMULATED_INPUTS) return truthTableOf(circuit, false, budget);
  throw new InputError(
    `its lines leave 0 and 1, and such a circuit is tabulated for up to ${MOST_SIMULATED_INPUTS} free inputs`,
  );
}

/** The kept outputs as functions of the free inputs. With `sift`, in an order that makes them small. */
export function bddsOf(design: AnyDesign, sift: boolean, budget: Budget): NamedBdds {
  if (portsOf(design, 'outputs').length === 0) throw new InputError('every output is garbage');
  const outputs = isCircuit(design) ? circuitOutputs(design, sift, budget) : functionOutputs(design, budget);
  if (!outputs) return bddsOf(simulated(design as Circuit, budget), sift, budget);
  const { kernel, roots } = outputs;
  const edges = roots.map(([, edge]) => edge);
  if (sift) kernel.sift(edges);
  checkNodeCount('BDD', kernel.nodeCount(edges));
  const variables: string[] = [];
  for (const { label, position } of portsOf(design, 'inputs')) variables[position] = label;
  return { list: kernel.exportNodes(edges), variables, roots: roots.map(([name]) => name) };
}
