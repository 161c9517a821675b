// Random cascades, rewritings that keep their meaning, and small changes that may not.
import type { Gate, GateKind } from '../../src/circuit/gate.js';
import type { Random } from '../../src/base/random.js';
import { range, type CircuitFile } from './scenario.js';

export const pick = <T>(random: Random, items: readonly T[]): T => items[random.below(items.length)];

export const PALETTES = {
  boolean: ['toffoli', 'toffoli', 'toffoli', 'fredkin'],
  ncv: ['toffoli', 'v', 'v-dagger'],
  phases: ['toffoli', 'toffoli', 'z', 's', 't'],
  'clifford-t': ['toffoli', 'toffoli', 'h', 'h', 'z', 's', 't', 't-dagger'],
  rotations: ['toffoli', 'toffoli', 'h', 'ry', 'rz'],
} as const satisfies Record<string, readonly GateKind[]>;

/** As many as OpenQASM 2 has names for. */
const MOST_CONTROLS: Partial<Record<GateKind, number>> = {
  toffoli: 2,
  fredkin: 1,
  v: 1,
  'v-dagger': 1,
  z: 1,
};

export function gate(kind: GateKind, lines: readonly number[], angle?: number): Gate {
  const split = kind === 'fredkin' ? -2 : -1;
  const controls = lines.slice(0, split).map((line) => ({ line, positive: true }));
  return { kind, controls, targets: lines.slice(split), ...(angle !== undefined && { angles: [angle] }) };
}

const not = (...lines: number[]) => gate('toffoli', lines);

export function randomGate(random: Random, kinds: readonly GateKind[], lines: readonly number[]): Gate {
  const kind = pick(random, kinds);
  const targets = kind === 'fredkin' ? 2 : 1;
  if (lines.length < targets) return not(lines[0]);
  const controls = Math.min(MOST_CONTROLS[kind] ?? 0, random.below(3));
  const angle = kind === 'ry' || kind === 'rz' ? pick(random, [0.125, 0.3, -0.7, 0.5]) : undefined;
  return gate(kind, random.shuffle([...lines]).slice(0, targets + controls), angle);
}

export function renamed(old: Gate, lineOf: (line: number) => number): Gate {
  const controls = old.controls.map(({ line, positive }) => ({ line: lineOf(line), positive }));
  return { ...old, controls, targets: old.targets.map(lineOf) };
}

/** The same cascade, with one gate done by way of an ancilla that holds `value` before and after. */
export function throughAncilla(random: Random, gates: readonly Gate[], ancilla: number, value = 0): Gate[] {
  const at = random.below(gates.length);
  const { controls, targets, kind } = gates[at];
  if ([...controls.map(({ line }) => line), ...targets].includes(ancilla)) return [...gates];
  const [target] = targets;
  const [prepare, inner] =
    controls.length > 0
      ? [[not(...controls.map(({ line }) => line), ancilla)], gate(kind, [ancilla, ...targets])]
      : [
          [not(target, ancilla), not(ancilla, target)],
          renamed(gates[at], (line) => (line === target ? ancilla : line)),
        ];
  const opening = [...(value ? [not(ancilla)] : []), ...prepare];
  return gates.toSpliced(at, 1, ...opening, inner, ...opening.toReversed());
}

/** The same cascade with some redundancy, so that no engine wins by comparing gates. */
export function padded(random: Random, gates: readonly Gate[], lines: readonly number[]): Gate[] {
  const [x, y] = random.shuffle([...lines]);
  const identity = pick(random, [
    [],
    [not(x, y), not(x, y)],
    [not(x, y), not(y, x), not(x, y), gate('fredkin', [x, y])],
    [not(x), not(x, y), not(x), not(x, y), not(y)],
  ]);
  return gates.toSpliced(random.below(gates.length + 1), 0, ...identity);
}

/** Changes that some comparisons see and others do not. `hidden` are the lines that are not kept. */
export function mutated(
  random: Random,
  gates: readonly Gate[],
  kinds: readonly GateKind[],
  lines: readonly number[],
  hidden: readonly number[],
): Gate[] {
  const anywhere = (extra: Gate) => gates.toSpliced(random.below(gates.length + 1), 0, extra);
  const phase = randomGate(random, ['z', 's', 't'], lines);
  const unseen = pick(random, hidden.length > 0 ? hidden : lines);
  const other = random.shuffle(lines.filter((line) => line !== unseen));
  return pick(random, [
    [phase, ...gates],
    [...gates, phase],
    anywhere(phase),
    anywhere(randomGate(random, kinds, lines)),
    gates.toSpliced(random.below(gates.length), 1),
    [...gates, randomGate(random, kinds, [unseen])],
    [...gates, not(other[0], unseen)],
    [not(other[0], unseen), ...gates],
    [not(...other.slice(0, 2), unseen), ...gates],
  ]);
}

/** Puts logical gates on the physical qubits `start`, with swaps among the `movable` lines. */
export function routed(
  random: Random,
  gates: readonly Gate[],
  start: readonly number[],
  movable: readonly number[],
) {
  const end = [...start];
  const physical: Gate[] = [];
  for (const step of range(gates.length + 1)) {
    if (movable.length > 1 && random.below(gates.length + 1) < 2) {
      const [x, y] = random.shuffle([...movable]);
      const [p, q] = [end[x], end[y]];
      physical.push(...pick(random, [[gate('fredkin', [p, q])], [not(p, q), not(q, p), not(p, q)]]));
      [end[x], end[y]] = [q, p];
    }
    if (step < gates.length) physical.push(renamed(gates[step], (line) => end[line]));
  }
  return { gates: physical, end };
}

/** Replaces the gates that a format has no name for. */
export function spelled(gates: readonly Gate[], format: CircuitFile['format']): Gate[] {
  return gates.flatMap((old): Gate[] => {
    if (old.kind !== 'v' && old.kind !== 'v-dagger') return [old];
    const h = gate('h', old.targets);
    if (format === 'qc') return [h, { ...old, kind: old.kind === 'v' ? 's' : 's-dagger' }, h];
    if (format !== 'qasm2' || old.kind === 'v') return [old];
    return (['v', 'toffoli'] as const).map((kind) => ({ ...old, kind }));
  });
}
