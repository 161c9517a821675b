import type { Circuit, Line } from '../../circuit/circuit.js';
import { control, linesOf, type Gate, type GateKind } from '../../circuit/gate.js';
import type { FaultModel } from '../models/fault.js';
import { MODEL_NAMES } from '../models/model-table.js';
import { Malformed } from './bytes.js';
import type { TableContents } from './contents.js';
import type { SetStore } from './set-store.js';

/** The part of a saved table that is JSON. */
export type Header = Omit<TableContents, 'list' | 'rows' | 'verdicts'> & {
  readonly storage: SetStore['kind'];
};

/** The file's own names, and each gate's targets. They stay as they are if the library renames a kind. */
const STORED_KINDS: readonly (readonly [string, GateKind, number])[] = [
  ['t', 'toffoli', 1],
  ['f', 'fredkin', 2],
  ['p', 'peres', 2],
  ['pi', 'peres-inverse', 2],
  ['v', 'v', 1],
  ['v+', 'v-dagger', 1],
];

/** All of a circuit that its table depends on, as plain data. Labels and comments are left out. */
export function storedCircuit({ lines, gates }: Circuit): { lines: unknown[]; gates: unknown[] } {
  return {
    lines: lines.map(({ name, constant = null, garbage = false }) => ({ name, constant, garbage })),
    gates: gates.map(({ kind, controls, targets }) => [
      STORED_KINDS.find((stored) => stored[1] === kind)?.[0] ?? kind,
      controls.map(({ line, positive }) => 2 * line + (positive ? 0 : 1)),
      targets,
    ]),
  };
}

export function formatHeader(contents: TableContents): string {
  const { models, freeConstants, hideGarbage, rows, nodes, inputClasses, circuit } = contents;
  const storage = rows.store.kind;
  return JSON.stringify({
    models,
    freeConstants,
    hideGarbage,
    storage,
    nodes,
    inputClasses,
    ...storedCircuit(circuit),
  });
}

function expect(holds: boolean, field: string): asserts holds {
  if (!holds) throw new Malformed(`its header has invalid ${field}`);
}

const isCount = (value: unknown, bound = Infinity): value is number =>
  Number.isSafeInteger(value) && (value as number) >= 0 && (value as number) < bound;

function listOf<T>(value: unknown, field: string, item: (entry: unknown) => T): T[] {
  expect(Array.isArray(value), field);
  return value.map((entry) => item(entry));
}

function lineOf(entry: unknown): Line {
  const { name, constant, garbage } = Object(entry) as Record<string, unknown>;
  expect(typeof name === 'string' && typeof garbage === 'boolean', 'lines');
  expect(constant === null || constant === 0 || constant === 1, 'lines');
  return { name, ...(constant === null ? {} : { constant }), ...(garbage ? { garbage } : {}) };
}

function gateOf(entry: unknown, width: number): Gate {
  const [name, literals, targets] = listOf(entry, 'gates', (field) => field);
  const stored = STORED_KINDS.find((candidate) => candidate[0] === name);
  expect(stored !== undefined, 'gates');
  const numbers = (list: unknown, bound: number): number[] =>
    listOf(list, 'gates', (value) => {
      expect(isCount(value, bound), 'gates');
      return value;
    });
  const controls = numbers(literals, 2 * width).map((literal) => control(literal >> 1, literal % 2 === 0));
  const gate = { kind: stored[1], controls, targets: numbers(targets, width) };
  expect(gate.targets.length === stored[2] && new Set(linesOf(gate)).size === linesOf(gate).length, 'gates');
  return gate;
}

function parseJson(text: string): Record<string, unknown> {
  try {
    return Object(JSON.parse(text)) as Record<string, unknown>;
  } catch {
    throw new Malformed('its header is not JSON');
  }
}

export function parseHeader(text: string): Header {
  const fields = parseJson(text);
  const { freeConstants, hideGarbage, storage, nodes, inputClasses } = fields;
  expect(typeof freeConstants === 'boolean' && typeof hideGarbage === 'boolean', 'mode');
  expect(storage === 'bits' || storage === 'bdd', 'storage');
  expect((nodes === null || isCount(nodes)) && (inputClasses === null || isCount(inputClasses)), 'sizes');
  const models = listOf(fields.models, 'models', (name) => {
    expect(MODEL_NAMES.includes(name as FaultModel), 'models');
    return name as FaultModel;
  });
  const lines = listOf(fields.lines, 'lines', lineOf);
  const gates = listOf(fields.gates, 'gates', (entry) => gateOf(entry, lines.length));
  return { circuit: { lines, gates }, models, freeConstants, hideGarbage, storage, nodes, inputClasses };
}
