import { BddKernel } from '../../bdd/kernel.js';
import type { Budget } from '../../base/budget.js';
import { BitMatrix } from '../bit-matrix.js';
import type { FaultList } from '../models/fault-list.js';
import type { Fault } from '../models/fault.js';
import { detailRange, MODELS } from '../models/model-table.js';
import { subjectOf, type Subject } from '../subject.js';
import { BddStore } from './bdd-store.js';
import { BitStore, MAX_BIT_INPUTS } from './bit-store.js';
import { Malformed, type ByteReader, type ByteWriter } from './bytes.js';
import type { TableContents } from './contents.js';
import { formatHeader, parseHeader, type Header } from './header-v1.js';
import type { SetStore } from './set-store.js';

function writeBits(out: ByteWriter, { matrix }: BitStore): void {
  out.number(matrix.rows);
  for (let row = 0; row < matrix.rows; row++) {
    const words = matrix.row(row);
    for (let byte = 0; 8 * byte < matrix.columns; byte++) out.byte(words[byte >> 2] >>> (8 * (byte & 3)));
  }
}

function readBits(reader: ByteReader, subject: Subject, budget: Budget): BitStore {
  if (subject.inputs.length > MAX_BIT_INPUTS) throw new Malformed('its bit rows are too long');
  const columns = 2 ** subject.inputs.length;
  const rowBytes = Math.ceil(columns / 8);
  const matrix = new BitMatrix(reader.number(reader.left / rowBytes, 'the number of sets'), columns, budget);
  for (let row = 0; row < matrix.rows; row++) {
    const [words, bytes] = [matrix.row(row), reader.raw(rowBytes)];
    for (let i = 0; i < rowBytes; i++) words[i >> 2] |= bytes[i] << (8 * (i & 3));
    if (matrix.first(row) < 0 || (columns < 8 && words[0] >> columns))
      throw new Malformed('a set is invalid');
  }
  return new BitStore(subject, matrix);
}

function writeBdd(out: ByteWriter, store: BddStore, budget: Budget): void {
  const list = store.exported(budget);
  out.list(store.kernel.order);
  out.number(list.variables.length);
  list.variables.forEach((variable, i) => {
    out.number(variable);
    // Children are mostly recent nodes, so their distance is a shorter number than their edge.
    for (const edge of [list.lows[i], list.highs[i]]) out.number(2 * i + 1 - edge);
  });
  out.list(list.roots);
}

function readBdd(reader: ByteReader, subject: Subject, budget: Budget): BddStore {
  const count = subject.inputs.length;
  const order = reader.list(() => reader.number(count, 'a variable'));
  if (order.length !== count || new Set(order).size !== count)
    throw new Malformed('its variable order is invalid');
  const [lows, highs]: number[][] = [[], []];
  const variables = reader.list((i) => {
    const variable = reader.number(count, 'a variable');
    for (const edges of [lows, highs]) edges.push(2 * i + 1 - reader.number(2 * i + 2, 'an edge'));
    return variable;
  });
  const edges = reader.list(() => reader.number(2 * variables.length + 2, 'a root'));
  const kernel = new BddKernel(count, { budget, order });
  const roots = kernel.importNodes({ variables, lows, highs, roots: edges });
  if (roots.includes(0)) throw new Malformed('a set is invalid');
  return new BddStore(subject, kernel, roots);
}

function writeFault(out: ByteWriter, { models }: TableContents, fault: Fault): void {
  out.number(models.indexOf(fault.model));
  out.number(fault.gate);
  out.number(fault.detail);
  out.list(fault.lines);
}

function readFault(reader: ByteReader, { circuit, models }: Header): Fault {
  const model = models[reader.number(models.length, "a fault's model")];
  const { on, candidates, least } = MODELS[model];
  const gate = reader.number(circuit.gates.length + Number(on === 'wires'), "a fault's gate");
  const [lowest, highest] = detailRange(model, circuit, gate);
  const detail = reader.number(highest + 1, "a fault's detail");
  const lines = reader.list(() => reader.number(circuit.lines.length, "a fault's line"));
  const countFits = least === undefined ? lines.length === Number(!!candidates) : lines.length >= least;
  if (detail < lowest || !countFits || new Set(lines).size < lines.length)
    throw new Malformed('a fault is invalid');
  return { model, gate, lines, detail };
}

export function writeBodyV1(out: ByteWriter, contents: TableContents, budget: Budget): void {
  const { list, rows, verdicts } = contents;
  const text = (value: string): void => {
    const bytes = new TextEncoder().encode(value);
    out.number(bytes.length);
    out.raw(bytes);
  };
  text(formatHeader(contents));
  if (rows.store instanceof BitStore) writeBits(out, rows.store);
  else writeBdd(out, rows.store as BddStore, budget);
  out.list(rows.undominated);
  out.number(list.faults.length);
  list.faults.forEach((fault, i) => {
    writeFault(out, contents, fault);
    out.number(rows.setOf[i] + 1);
  });
  out.number(list.classes.length);
  list.classes.forEach((family, i) => {
    writeFault(out, contents, family);
    out.number(family.least);
    text(String(verdicts[i].untestable));
    text(String(verdicts[i].aborted));
  });
}

export function readBodyV1(reader: ByteReader, budget: Budget): TableContents {
  const text = (): string => new TextDecoder().decode(reader.raw(reader.number(reader.left, 'a length')));
  const count = (digits = text()): bigint => {
    if (!/^\d+$/.test(digits)) throw new Malformed('a count is invalid');
    return BigInt(digits);
  };
  const header = parseHeader(text());
  const subject = subjectOf(header.circuit, header);
  const store: SetStore = (header.storage === 'bits' ? readBits : readBdd)(reader, subject, budget);
  const undominated = reader.list(() => reader.number(store.size, 'an undominated set'));
  const sets: number[] = [];
  let nextSet = 0;
  const faults = reader.list((i) => {
    if ((i & 4095) === 0) budget.poll();
    const fault = readFault(reader, header);
    sets.push(reader.number(nextSet + 2, "a fault's set") - 1);
    if (sets[i] === nextSet) nextSet++;
    return fault;
  });
  if (nextSet !== store.size) throw new Malformed('its sets do not match its faults');
  const entries = reader.list(() => {
    const fault = readFault(reader, header);
    const family = { ...fault, least: reader.number(fault.lines.length + 1, "a class's size") };
    return { family, verdict: { untestable: count(), aborted: count() } };
  });
  const list: FaultList = { faults, classes: entries.map(({ family }) => family) };
  const rows = { store, setOf: Int32Array.from(sets), undominated };
  return { ...header, list, rows, verdicts: entries.map(({ verdict }) => verdict) };
}
