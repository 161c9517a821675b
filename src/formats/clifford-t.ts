// Gates as H, S, T, their inverses, the Pauli gates and CNOT, up to a global phase.
import { invertGates, type Circuit } from '../circuit/circuit.js';
import { GATES } from '../circuit/gate-table.js';
import { control, singleTarget, toffoli, type Control, type Gate, type GateKind } from '../circuit/gate.js';
import { lowerToToffolis, splitToffoli } from './decompose.js';

/** A phase on the state that `basis`, the first gate first, turns into |1⟩. */
interface Turn {
  readonly basis: readonly GateKind[];
  /** In units of π/4. */
  readonly eighths: number;
}

/** A gate's action on its target, and the phase that it also gives where its controls hold. */
interface Recipe {
  readonly turns: readonly Turn[];
  readonly eighths: number;
}

const Z_BASIS: readonly GateKind[] = [];
const X_BASIS: readonly GateKind[] = ['h'];
const Y_BASIS: readonly GateKind[] = ['s-dagger', 'h'];
const H_BASIS: readonly GateKind[] = ['s-dagger', 'h', 't-dagger', 'h'];

const FIXED: Readonly<Partial<Record<GateKind, Turn>>> = {
  v: { basis: X_BASIS, eighths: 2 },
  'v-dagger': { basis: X_BASIS, eighths: -2 },
  h: { basis: H_BASIS, eighths: 4 },
  y: { basis: Y_BASIS, eighths: 4 },
  z: { basis: Z_BASIS, eighths: 4 },
  s: { basis: Z_BASIS, eighths: 2 },
  's-dagger': { basis: Z_BASIS, eighths: -2 },
  t: { basis: Z_BASIS, eighths: 1 },
  't-dagger': { basis: Z_BASIS, eighths: -1 },
};

/** By the number of eighth turns. */
const PHASE_GATES: readonly (readonly GateKind[])[] = [
  [],
  ['t'],
  ['s'],
  ['s', 't'],
  ['z'],
  ['z', 't'],
  ['s-dagger'],
  ['t-dagger'],
];

const modulo8 = (eighths: number): number => ((eighths % 8) + 8) % 8;

function recipeOf({ kind, angles = [] }: Gate): Recipe {
  const fixed = FIXED[kind];
  if (fixed) return { turns: [fixed], eighths: 0 };
  const [angle, phi, lambda, gamma] = angles.map((each) => 4 * each);
  if (kind === 'phase') return { turns: [{ basis: Z_BASIS, eighths: angle }], eighths: 0 };
  const turn = { basis: kind === 'rz' ? Z_BASIS : kind === 'rx' ? X_BASIS : Y_BASIS, eighths: angle };
  if (kind !== 'u') return { turns: [turn], eighths: -angle / 2 };
  const aboutZ = (eighths: number): Turn => ({ basis: Z_BASIS, eighths });
  const turns = angle === 0 ? [aboutZ(phi + lambda)] : [aboutZ(lambda), turn, aboutZ(phi)];
  return { turns, eighths: gamma - angle / 2 };
}

const onLine = (kinds: readonly GateKind[], line: number): Gate[] =>
  kinds.map((kind) => ({ kind, controls: [], targets: singleTarget(line) }));
const phaseOn = (line: number, eighths: number): Gate[] => onLine(PHASE_GATES[modulo8(eighths)], line);
const cnot = (from: number, to: number): Gate => toffoli([control(from)], to);
const within = (before: readonly Gate[], inner: readonly Gate[]): Gate[] => [
  ...before,
  ...inner,
  ...invertGates(before),
];
const negations = (literals: readonly Control[]): Gate[] =>
  literals.flatMap(({ line, positive }) => (positive ? [] : toffoli([], line)));

/** 4abc = a + b + c − (a ⊕ b) − (a ⊕ c) − (b ⊕ c) + (a ⊕ b ⊕ c). */
function doublyControlledZ(a: number, b: number, c: number): Gate[] {
  return [
    ...[b, a, b, a].flatMap((line, k) => [cnot(line, c), ...phaseOn(c, k % 2 ? 1 : -1)]),
    ...within([cnot(a, b)], phaseOn(b, -1)),
    ...phaseOn(a, 1),
    ...phaseOn(b, 1),
  ];
}

function mapToffoli(controls: readonly Control[], target: number, width: number): Gate[] {
  return splitToffoli(controls, target, width).flatMap(({ controls: literals, targets: [line] }) => {
    const [a, b] = literals;
    if (!b) return [...(a ? [cnot(a.line, line)] : []), ...(a?.positive ? [] : [toffoli([], line)])];
    return within(
      [...negations(literals), ...onLine(X_BASIS, line)],
      doublyControlledZ(a.line, b.line, line),
    );
  });
}

/** A Toffoli gate but for a phase on its controls, which undoing it takes back. Each half of them borrows the other. */
function productUpToPhase(literals: readonly Control[], target: number, width: number): Gate[] {
  const cut = literals.length >> 1;
  const [first, second] = [literals.slice(0, cut), literals.slice(cut)].map((half) =>
    mapToffoli(half, target, width),
  );
  const turns = [first, second, first, second].flatMap((flip, k) => [
    ...flip,
    ...phaseOn(target, k % 2 ? 1 : -1),
  ]);
  return within(onLine(X_BASIS, target), turns);
}

/** A phase where all of so many lines hold is made on their product, unless it is one of the few that can do without. */
function needsProduct(lines: number, eighths: number): boolean {
  return lines > 1 && eighths % (lines === 2 ? 2 : 4) !== 0;
}

/** A phase where all the literals hold. */
function phaseWhere(literals: readonly Control[], eighths: number, width: number): Gate[] {
  const last = literals.at(-1);
  if (!last || eighths % 8 === 0) return [];
  if (needsProduct(literals.length, eighths))
    return within(productUpToPhase(literals, width - 1, width), phaseOn(width - 1, eighths));
  if (literals.length === 1) return within(negations(literals), phaseOn(last.line, eighths));
  if (eighths % 4 === 0) {
    const toX = [...negations([last]), ...onLine(X_BASIS, last.line)];
    return within(toX, mapToffoli(literals.slice(0, -1), last.line, width));
  }
  // 2ab = a + b − (a ⊕ b).
  const [a, b, half] = [literals[0].line, last.line, modulo8(eighths) === 2 ? 1 : -1];
  const sum = within([cnot(a, b)], phaseOn(b, -half));
  return within(negations(literals), [...phaseOn(a, half), ...phaseOn(b, half), ...sum]);
}

/** Whether a gate's phases are multiples of π/4. */
export function hasCliffordTForm(gate: Gate): boolean {
  if (GATES[gate.kind].classical) return true;
  const { turns, eighths } = recipeOf(gate);
  const isWhole = turns.every((turn) => Number.isInteger(turn.eighths));
  return !gate.terms?.length && isWhole && (gate.controls.length === 0 || Number.isInteger(eighths));
}

/** Whether a gate's form takes a line at 0: to hold a product, or because the gate leaves none to borrow. */
export function needsCleanLine(gate: Gate, width: number): boolean {
  const { kind, controls, targets } = gate;
  const isFull = width > 3 && controls.length + targets.length === width;
  if (GATES[kind].classical) return isFull;
  const { turns, eighths } = recipeOf(gate);
  return (
    needsProduct(controls.length, eighths) ||
    turns.some(
      (turn) => needsProduct(controls.length + 1, turn.eighths) || (isFull && turn.eighths % 8 !== 0),
    )
  );
}

/** The form of a gate that has one. `width` counts the line at 0, if one is needed; it is the last. */
export function cliffordTForm(gate: Gate, width: number): Gate[] {
  const { kind, controls, targets } = gate;
  const [target] = targets;
  if (GATES[kind].classical)
    return lowerToToffolis(gate).flatMap((step) => mapToffoli(step.controls, step.targets[0], width));
  if (controls.length === 0 && (kind === 'h' || kind === 'y')) return onLine([kind], target);
  const { turns, eighths } = recipeOf(gate);
  const literals = [...controls, control(target)];
  return [
    ...turns.flatMap((turn) => within(onLine(turn.basis, target), phaseWhere(literals, turn.eighths, width))),
    ...phaseWhere(controls, eighths, width),
  ];
}

/** The T and T† gates in the forms of a circuit's gates; undefined if one has no form. */
export function tCount({ lines, gates }: Circuit): number | undefined {
  if (!gates.every(hasCliffordTForm)) return undefined;
  const width = lines.length + Number(gates.some((gate) => needsCleanLine(gate, lines.length)));
  const byShape = new Map<string, number>();
  let total = 0;
  for (const gate of gates) {
    const shape = `${gate.kind} ${gate.controls.length} ${gate.angles?.join()}`;
    const count =
      byShape.get(shape) ??
      cliffordTForm(gate, width).filter(({ kind }) => kind === 't' || kind === 't-dagger').length;
    byShape.set(shape, count);
    total += count;
  }
  return total;
}
