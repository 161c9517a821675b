import type { Circuit } from '../../circuit/circuit.js';
import { needsControl } from '../../circuit/gate-table.js';
import { linesOf } from '../../circuit/gate.js';
import { InputError } from '../../base/input-error.js';
import * as effects from './effects.js';
import type { Fault, FaultModel } from './fault.js';
import * as rewrites from './rewrites.js';

/** Some lines at one gate or level of a circuit. */
type LinesAt = (circuit: Circuit, gate: number) => readonly number[];

/** All that revdd knows of a fault model. Every engine works from these rows, so a new model is one row. */
export interface ModelDefinition {
  /** A fault's name, for messages. */
  readonly form: string;
  /** A fault on wires can also sit after the last gate. */
  readonly on: 'gate' | 'wires';
  /** The lines that a fault may name. Absent if it names none. */
  readonly candidates?: LinesAt;
  /** The candidates that count as faults, where the others only repeat them. */
  readonly counted?: LinesAt;
  /** Any subset of the candidates with this many or more is a fault. Absent if a fault names just one. */
  readonly least?: number;
  /** What `Fault.detail` means. */
  readonly detail?: 'last gate' | 'copies' | 'value' | 'operator';
  readonly act: effects.Act;
  readonly rewrite: rewrites.Rewrite;
}

const allLines: LinesAt = ({ lines }) => [...lines.keys()];
const controlLines: LinesAt = ({ gates }, gate) => gates[gate].controls.map(({ line }) => line);
const gateLines: LinesAt = ({ gates }, gate) => linesOf(gates[gate]);

const idleLines: LinesAt = (circuit, gate) => {
  const used = gateLines(circuit, gate);
  return allLines(circuit, gate).filter((line) => !used.includes(line));
};

/** A wire segment starts at an input or at a gate, and is the same wire until its line meets the next gate. */
const newSegments: LinesAt = (circuit, level) =>
  level === 0 ? allLines(circuit, level) : gateLines(circuit, level - 1);

const namesControl = ({ controls }: Circuit['gates'][number], { lines }: Fault): boolean =>
  controls.some(({ line }) => line === lines[0]);

export const MODELS: Readonly<Record<FaultModel, ModelDefinition>> = {
  smgf: { form: 'smgf:GATE', on: 'gate', act: effects.missingGate, rewrite: rewrites.removeGate },
  mmgf: {
    form: 'mmgf:FIRST:LAST',
    on: 'gate',
    detail: 'last gate',
    act: effects.missingRun,
    rewrite: rewrites.removeRun,
  },
  rgf: {
    form: 'rgf:GATE[:COPIES]',
    on: 'gate',
    detail: 'copies',
    act: effects.repeatedGate,
    rewrite: rewrites.repeatGate,
  },
  smcf: {
    form: 'smcf:GATE:CONTROL',
    on: 'gate',
    candidates: controlLines,
    act: effects.missingControls,
    rewrite: rewrites.removeControls,
  },
  pmgf: {
    form: 'pmgf:GATE:CONTROL[,CONTROL…]',
    on: 'gate',
    candidates: controlLines,
    least: 1,
    act: effects.missingControls,
    rewrite: rewrites.removeControls,
  },
  sacf: {
    form: 'sacf:GATE:IDLE-LINE',
    on: 'gate',
    candidates: idleLines,
    act: effects.extraControl,
    rewrite: rewrites.addControl,
  },
  crosspoint: {
    form: 'crosspoint:GATE:CONTROL-OR-IDLE-LINE',
    on: 'gate',
    candidates: (circuit, gate) => [...controlLines(circuit, gate), ...idleLines(circuit, gate)],
    act: (site, fault) =>
      (namesControl(site.gate, fault) ? effects.missingControls : effects.extraControl)(site, fault),
    rewrite: (gate, fault, addLine) =>
      (namesControl(gate, fault) ? rewrites.removeControls : rewrites.addControl)(gate, fault, addLine),
  },
  'stuck-at': {
    form: 'stuck-at:LEVEL:LINE:0|1',
    on: 'wires',
    candidates: allLines,
    counted: newSegments,
    detail: 'value',
    act: effects.stuckWire,
    rewrite: rewrites.stickWire,
  },
  cell: {
    form: 'cell:GATE:PATTERN',
    on: 'gate',
    candidates: gateLines,
    least: 0,
    act: effects.wrongCell,
    rewrite: rewrites.corruptCell,
  },
  bridging: {
    form: 'bridging:LEVEL:LINE,LINE[,LINE…]:and|or',
    on: 'wires',
    candidates: allLines,
    least: 2,
    detail: 'operator',
    act: effects.bridgedWires,
    rewrite: rewrites.bridgeWires,
  },
  'control-flip': {
    form: 'control-flip:GATE:CONTROL[,CONTROL…]',
    on: 'gate',
    candidates: controlLines,
    least: 1,
    act: effects.flippedControls,
    rewrite: rewrites.flipControls,
  },
  'bit-flip': {
    form: 'bit-flip:LEVEL:LINE',
    on: 'wires',
    candidates: allLines,
    act: effects.invertedWire,
    rewrite: rewrites.invertWire,
  },
};

export const MODEL_NAMES = Object.keys(MODELS) as readonly FaultModel[];

/** The model with this name, in any letter case. */
export function modelNamed(name: string): FaultModel {
  const model = MODEL_NAMES.find((candidate) => candidate === name.trim().toLowerCase());
  if (model) return model;
  throw new InputError(`unknown fault model '${name}'; the models are ${MODEL_NAMES.join(', ')}`);
}

/** The models with these names, each once. */
export function modelsNamed(names: readonly string[]): FaultModel[] {
  if (names.length === 0)
    throw new InputError(`no fault model given; the models are ${MODEL_NAMES.join(', ')}`);
  return [...new Set(names.map(modelNamed))];
}

/** The copies of a repeated gate, unless a fault's name says otherwise. */
export const USUAL_COPIES = 2;

/** The least and the greatest `Fault.detail` of a model's listed faults at a gate. */
export function detailRange(model: FaultModel, { gates }: Circuit, gate: number): [number, number] {
  const { detail } = MODELS[model];
  if (detail === 'last gate') return [gate + 1, gates.length - 1];
  if (detail === 'copies') return [USUAL_COPIES, USUAL_COPIES];
  return [0, detail ? 1 : 0];
}

/** The last gate that a fault changes. For one on wires, the gate that it sits before. */
export function lastGateOf({ model, gate, detail }: Fault): number {
  return MODELS[model].detail === 'last gate' ? detail : gate;
}

/** The first gate that receives a fault's wrong state. */
export function levelAfter(fault: Fault): number {
  return lastGateOf(fault) + (MODELS[fault.model].on === 'wires' ? 0 : 1);
}

const OF_CONTROLS: readonly FaultModel[] = ['smcf', 'pmgf', 'sacf', 'crosspoint', 'control-flip'];

/** Whether two faults change different controls of one gate, which then stays one gate. */
export function shareGate({ gates }: Circuit, a: Fault, b: Fault): boolean {
  return (
    a.gate === b.gate &&
    [a, b].every(({ model }) => OF_CONTROLS.includes(model)) &&
    !needsControl(gates[a.gate]) &&
    !a.lines.some((line) => b.lines.includes(line))
  );
}

/** The same fault in the part of its circuit that starts at gate `from`. */
export function countedFrom(fault: Fault, from: number): Fault {
  const isRun = MODELS[fault.model].detail === 'last gate';
  return { ...fault, gate: fault.gate - from, detail: fault.detail - (isRun ? from : 0) };
}
