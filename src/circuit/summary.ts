import { XOR } from './netlist.js';
import {
  isNetlistDesign,
  mayHaveDontCares,
  sizeOfFunction,
  type AnyDesign,
  type NetlistDesign,
} from './boolean-function.js';
import { measure, type Circuit, type CircuitEvent, type CircuitSize } from './circuit.js';
import { bitNamer, inProgramOrder } from './dynamic.js';
import type { Gate, GateKind } from './gate.js';
import { hasParameters, parametersOf } from './parameters.js';
import { resultsOf } from './results.js';
import { columnsOf, isCircuit, type Specification } from './specification.js';

/** Of any design: the numbers and the labels of its free inputs and kept outputs. */
interface InterfaceSummary {
  readonly inputs: number;
  readonly outputs: number;
  readonly constants: number;
  readonly garbage: number;
  readonly inputLabels: readonly string[];
  readonly outputLabels: readonly string[];
}

export interface CircuitSummary extends InterfaceSummary, CircuitSize {
  readonly lines: number;
  /** The longest chain of gates in which each shares a line with the next. */
  readonly depth: number;
  readonly kinds: Readonly<Partial<Record<GateKind, number>>>;
  readonly buses: readonly { readonly name: string; readonly role: string; readonly width: number }[];
  /** Only if it measures: each bit that it writes with its line, then the lines whose result no bit keeps. */
  readonly measurements?: readonly { readonly line: string; readonly bit?: string }[];
  /** Only if its gates depend on free parameters: their names. */
  readonly parameters?: readonly string[];
  /** Only for a dynamic circuit. Its other figures count every gate, whichever branch it is in. */
  readonly dynamic?: {
    readonly measurements: number;
    readonly resets: number;
    readonly branches: number;
    readonly conditionalGates: number;
    /** The bits that it writes. */
    readonly bits: readonly string[];
  };
}

export interface FunctionSummary extends InterfaceSummary {
  readonly rows: number;
  /** Whether the file marks a don't-care, or is of a type that leaves unlisted inputs open. */
  readonly dontCares: boolean;
}

export interface NetlistSummary extends InterfaceSummary {
  /** Of the nodes that reach an output. Three ANDs that spell an XOR count as that. */
  readonly ands: number;
  readonly xors: number;
  /** The most nodes on a path. */
  readonly depth: number;
  readonly dontCares: boolean;
}

function summarizeNetlist(design: NetlistDesign): NetlistSummary {
  const { inputCount, size, kind, left, right } = design.netlist;
  const depths = new Int32Array(size);
  let [xors, depth] = [0, 0];
  for (let node = inputCount + 1; node < size; node++) {
    if (kind[node] === XOR) xors++;
    depths[node] = 1 + Math.max(depths[left[node] >> 1], depths[right[node] >> 1]);
    depth = Math.max(depth, depths[node]);
  }
  const ands = sizeOfFunction(design.netlist) - xors;
  return { ...summarizeInterface(design), ands, xors, depth, dontCares: mayHaveDontCares(design.netlist) };
}

function depthOf(gates: readonly Gate[], width: number): number {
  const depths = new Int32Array(width);
  let deepest = 0;
  for (const { controls, targets } of gates) {
    let depth = 0;
    for (let i = 0; i < controls.length; i++) depth = Math.max(depth, depths[controls[i].line]);
    for (let i = 0; i < targets.length; i++) depth = Math.max(depth, depths[targets[i]]);
    deepest = Math.max(deepest, ++depth);
    for (let i = 0; i < controls.length; i++) depths[controls[i].line] = depth;
    for (let i = 0; i < targets.length; i++) depths[targets[i]] = depth;
  }
  return deepest;
}

function summarizeInterface({
  inputs,
  outputs,
}: Pick<Specification, 'inputs' | 'outputs'>): InterfaceSummary {
  const inputLabels = inputs.filter(({ constant }) => constant === undefined).map(({ label }) => label);
  const outputLabels = outputs.filter(({ garbage }) => !garbage).map(({ label }) => label);
  return {
    inputs: inputLabels.length,
    outputs: outputLabels.length,
    constants: inputs.length - inputLabels.length,
    garbage: outputs.length - outputLabels.length,
    inputLabels,
    outputLabels,
  };
}

function summarizeMeasurements(circuit: Circuit): CircuitSummary['measurements'] {
  const { lines, measurements = [] } = circuit;
  const results = resultsOf(circuit);
  const unstored = new Set(measurements.map(({ line }) => line));
  for (const { line } of results) unstored.delete(line);
  return [
    ...results.map(({ bit, line }) => ({ line: lines[line].name, bit })),
    ...Array.from(unstored, (line) => ({ line: lines[line].name })),
  ];
}

function summarizeEvents(circuit: Circuit, events: readonly CircuitEvent[]): CircuitSummary['dynamic'] {
  const counts = { measure: 0, reset: 0, if: 0, else: 0, end: 0 };
  let conditionalGates = 0;
  inProgramOrder(
    circuit.gates,
    events,
    () => (conditionalGates += Number(counts.if > counts.end)),
    ({ kind }) => counts[kind]++,
  );
  const written = events.flatMap((event) => (event.kind === 'measure' && event.bit ? [event.bit] : []));
  const bits = [...new Set(written.map(bitNamer(circuit)))];
  return { measurements: counts.measure, resets: counts.reset, branches: counts.if, conditionalGates, bits };
}

function summarizeCircuit(circuit: Circuit): CircuitSummary {
  const { lines, gates, buses = [] } = circuit;
  const kinds: Partial<Record<GateKind, number>> = {};
  for (const { kind } of gates) kinds[kind] = (kinds[kind] ?? 0) + 1;
  return {
    lines: lines.length,
    ...measure(circuit),
    depth: depthOf(gates, lines.length),
    kinds,
    ...summarizeInterface(columnsOf(lines)),
    buses: buses.map(({ name, role, lines: { length } }) => ({ name, role, width: length })),
    ...(circuit.measurements?.length && { measurements: summarizeMeasurements(circuit) }),
    ...(hasParameters(circuit) && { parameters: parametersOf([circuit]) }),
    ...(circuit.dynamic && { dynamic: summarizeEvents(circuit, circuit.dynamic.events) }),
  };
}

/** The size and the interface of a design. */
export function summarize(design: AnyDesign): CircuitSummary | FunctionSummary | NetlistSummary {
  if (isNetlistDesign(design)) return summarizeNetlist(design);
  if (isCircuit(design)) return summarizeCircuit(design);
  return { ...summarizeInterface(design), rows: design.cubes.length, dontCares: mayHaveDontCares(design) };
}
