import { encodeFunction } from '../encode/function.js';
import { bodyOf, type AnyDesign, type FunctionDesign } from '../circuit/boolean-function.js';
import type { Circuit } from '../circuit/circuit.js';
import type { Netlist } from '../circuit/netlist.js';
import { InputError } from '../base/input-error.js';
import { isCircuit } from '../circuit/specification.js';
import { logicOf, lower } from '../circuit/steps.js';
import { portsOf } from '../problem/ports.js';
import type { Budget } from '../base/budget.js';
import { FALSE, orAll } from '../encode/algebra.js';
import { SatSession } from '../encode/sat-session.js';
import { SymbolicState } from '../encode/symbolic-state.js';
import { Xag } from '../encode/xag.js';
import { loadSat } from '../solvers/sat.js';

type Functions = { readonly outputs: number[]; readonly dontCares?: Int32Array };

async function canBeTrue(xag: Xag, edges: readonly number[]): Promise<boolean> {
  const any = orAll(xag, edges);
  if (any === FALSE) return false;
  const create = await loadSat();
  const sat = new SatSession(xag, () => create(xag.budget));
  try {
    return sat.solve([any]) === true;
  } finally {
    sat.dispose();
  }
}

function startsOf(columns: readonly { readonly constant?: 0 | 1 }[], xag: Xag): number[] {
  let inputs = 0;
  return columns.map(({ constant }) => constant ?? xag.variable(inputs++));
}

async function circuitFunctions(circuit: Circuit, kept: readonly number[], xag: Xag): Promise<Functions> {
  const steps = lower(circuit);
  if (logicOf(steps) === 'quantum') throw new InputError('a netlist cannot hold H, phase or rotation gates');
  const state = new SymbolicState(xag, startsOf(circuit.lines, xag)).run(steps);
  if (await canBeTrue(xag, [state.entangled, ...kept.map((line) => state.halves[line])])) {
    throw new InputError(
      'a netlist cannot hold this circuit: some input leaves a control or an output between 0 and 1',
    );
  }
  return { outputs: kept.map((line) => state.values[line]) };
}

async function specifiedFunctions(
  spec: FunctionDesign,
  kept: readonly number[],
  xag: Xag,
): Promise<Functions> {
  const { values, cares } = encodeFunction(
    xag,
    bodyOf(spec),
    startsOf(spec.inputs, xag),
    spec.outputs.length,
  );
  const dontCares = kept.map((column) => cares[column] ^ 1);
  return {
    outputs: kept.map((column) => values[column]),
    ...((await canBeTrue(xag, dontCares)) && { dontCares: Int32Array.from(dontCares) }),
  };
}

/** A design's kept outputs as functions of its free inputs. */
export async function netlistOf(design: AnyDesign, budget: Budget): Promise<Netlist> {
  const [inputs, outputs] = [portsOf(design, 'inputs'), portsOf(design, 'outputs')];
  const xag = new Xag(inputs.length, budget);
  const kept = outputs.map(({ position }) => position);
  const functions = await (isCircuit(design)
    ? circuitFunctions(design, kept, xag)
    : specifiedFunctions(design, kept, xag));
  const [inputNames, outputNames] = [inputs, outputs].map((ports) => ports.map(({ label }) => label));
  return { ...xag.toNetlist(functions.outputs, inputNames, outputNames), dontCares: functions.dontCares };
}
