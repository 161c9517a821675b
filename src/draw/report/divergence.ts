// Finds the places in two long circuits that are worth showing. No verdict rests on it.
import type { GateRange } from '../../problem/problem.js';
import type { Circuit } from '../../circuit/circuit.js';
import { commonPrefix, commonSuffix } from '../../circuit/common-ends.js';
import type { Gate } from '../../circuit/gate.js';
import { Random } from '../../base/random.js';
import { VALUE_NAMES, type LineValues } from './trace.js';

function isSameGate(a: Gate, b: Gate): boolean {
  return (
    a.kind === b.kind &&
    a.controls.length === b.controls.length &&
    a.targets.every((line, k) => line === b.targets[k]) &&
    (a.angles?.every((angle, k) => angle === b.angles?.[k]) ?? true) &&
    a.controls.every(
      ({ line, positive }, k) => line === b.controls[k].line && positive === b.controls[k].positive,
    )
  );
}

/** What is left of each circuit without the gates that both begin or end with. */
export function differingGates({ gates: a }: Circuit, { gates: b }: Circuit): [GateRange, GateRange] {
  const same = (i: number, j: number): boolean => isSameGate(a[i], b[j]);
  const head = commonPrefix(a.length, b.length, same);
  const tail = commonSuffix(a.length, b.length, same, head);
  return [
    { from: head, to: a.length - tail },
    { from: head, to: b.length - tail },
  ];
}

/** A 53-bit hash of the values before each gate and at the end, as their difference from the start. */
function stateHashes(trace: LineValues, keys: Int32Array): Float64Array {
  const hashes = new Float64Array(trace.length + 1);
  const state = trace.start.slice();
  let [high, low] = [0, 0];
  const change = (line: number, value: number): void => {
    const [before, after] = [
      2 * (line * VALUE_NAMES.length + state[line]),
      2 * (line * VALUE_NAMES.length + value),
    ];
    high ^= keys[before] ^ keys[after];
    low ^= keys[before + 1] ^ keys[after + 1];
    state[line] = value;
  };
  for (let gate = 0; gate < trace.length; gate++) {
    trace.forEachChange(gate, change);
    hashes[gate + 1] = high * 2 ** 21 + (low >>> 11);
  }
  return hashes;
}

function holds(sorted: Float64Array, value: number): boolean {
  let [from, to] = [0, sorted.length];
  while (from < to) {
    const middle = (from + to) >> 1;
    if (sorted[middle] < value) from = middle + 1;
    else to = middle;
  }
  return sorted[from] === value;
}

/** For two traces from one start: the gate of each that leaves the last state which both pass through. */
export function partingGates(a: LineValues, b: LineValues): [number, number] | undefined {
  if (a.start.join('') !== b.start.join('')) return undefined;
  const random = new Random(1);
  const keys = new Int32Array(2 * VALUE_NAMES.length * a.start.length).map(() => random.word());
  const [own, other] = [stateHashes(a, keys), stateHashes(b, keys)];
  const sorted = other.toSorted();
  const last = own.findLastIndex((hash) => holds(sorted, hash));
  return [last, other.lastIndexOf(own[last])];
}

/** The last gate that changes each of some lines, for those that any gate changes. */
export function lastChanges(trace: LineValues, lines: readonly number[]): number[] {
  const open = new Set(lines);
  const gates: number[] = [];
  let gate = trace.length;
  const visit = (line: number): void => void (open.delete(line) && gates.push(gate));
  while (open.size > 0 && gate-- > 0) trace.forEachChange(gate, visit);
  return gates;
}
