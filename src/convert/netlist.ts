import type { Circuit } from '../circuit/circuit.js';
import type { Netlist } from '../circuit/netlist.js';
import { InputError } from '../base/input-error.js';
import { isCircuit, type Design, type Specification } from '../circuit/specification.js';
import { logicOf, lower } from '../circuit/steps.js';
import { uniqueNamer } from '../base/unique-names.js';
import { portsOf } from '../problem/ports.js';
import type { Budget } from '../base/budget.js';
import { FALSE, orAll } from '../encode/algebra.js';
import { SatSession } from '../encode/sat-session.js';
import { encodeCover } from '../encode/cover.js';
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

async function coverFunctions(spec: Specification, kept: readonly number[], xag: Xag): Promise<Functions> {
  const { values, cares } = encodeCover(xag, spec, startsOf(spec.inputs, xag), spec.outputs.length);
  const dontCares = kept.map((column) => cares[column] ^ 1);
  return {
    outputs: kept.map((column) => values[column]),
    ...((await canBeTrue(xag, dontCares)) && { dontCares: Int32Array.from(dontCares) }),
  };
}

/** A design's kept outputs as functions of its free inputs, under names that BLIF and AIGER can hold. */
export async function netlistOf(design: Design, budget: Budget): Promise<Netlist> {
  const [inputs, outputs] = [portsOf(design, 'inputs'), portsOf(design, 'outputs')];
  const xag = new Xag(inputs.length, budget);
  const kept = outputs.map(({ position }) => position);
  const functions = await (isCircuit(design)
    ? circuitFunctions(design, kept, xag)
    : coverFunctions(design, kept, xag));
  const unique = uniqueNamer();
  const plain = (label: string): string => label.replace(/[\0-\x20#\\=]|^[.$]|^$/g, '_');
  const inputNames = inputs.map(({ label }) => unique(plain(label)));
  const taken = new Set(inputNames);
  const outputNames = outputs.map(({ label }) =>
    unique(plain(label) + (taken.has(plain(label)) ? '_out' : '')),
  );
  return { ...xag.toNetlist(functions.outputs, inputNames, outputNames), dontCares: functions.dontCares };
}
