import { GATES, invertGate } from '../circuit/gate-table.js';
import type { Control, Gate, GateKind } from '../circuit/gate.js';
import { showingCube } from './omission.js';

/** Gates that are powers of one operation, so that their exponents add. */
interface Family {
  /** The exponents of the kinds without an angle. */
  readonly fixed: Partial<Record<GateKind, number>>;
  /** The kind whose angle is the exponent, for the powers that have no name. */
  readonly angled?: GateKind;
  /** The least exponent that gives the identity, with no phase. */
  readonly period: number;
}

const PHASES: Family = {
  fixed: { z: 1, s: 0.5, 's-dagger': 1.5, t: 0.25, 't-dagger': 1.75 },
  angled: 'phase',
  period: 2,
};

const FAMILIES: readonly Family[] = [
  { fixed: { v: 1, toffoli: 2, 'v-dagger': 3 }, period: 4 },
  PHASES,
  { fixed: {}, angled: 'rx', period: 4 },
  { fixed: {}, angled: 'ry', period: 4 },
  { fixed: {}, angled: 'rz', period: 4 },
];

function familyOf({ kind }: Pick<Gate, 'kind'>): Family | undefined {
  return FAMILIES.find(({ fixed, angled }) => kind in fixed || kind === angled);
}

const exponentOf = ({ fixed }: Family, { kind, angles = [] }: Gate): number => fixed[kind] ?? angles[0];

/** The angle by which a phase gate or a rotation turns its line, if it has no control. */
export function turnOf(gate: Gate): number | undefined {
  if (gate.controls.length > 0) return undefined;
  return PHASES.fixed[gate.kind] ?? (gate.angles?.length === 1 ? gate.angles[0] : undefined);
}

/** What two gates come to: no gate, or one. */
export interface Merger {
  readonly gate?: Gate;
  readonly reason: string;
}

const CANCEL: Merger = { reason: 'the two gates cancel' };

/** Whether a gate does nothing, because of its angle. An uncontrolled −1 is only a global phase. */
export function isIdle(gate: Gate): boolean {
  const { kind, controls, angles } = gate;
  if (!angles) return false;
  if (kind !== 'u') return angles[0] % (kind === 'phase' || controls.length === 0 ? 2 : 4) === 0;
  const [theta, phi, lambda, gamma] = angles;
  if (theta % 2 !== 0 || !isMultiple(phi, lambda, 2)) return false;
  return controls.length === 0 || isMultiple(theta / 2, gamma, 2);
}

/** `a + b`, unless floating point would round it. */
export function exactSum(a: number, b: number): number | undefined {
  const sum = a + b;
  return sum - a === b && sum - b === a ? sum : undefined;
}

function isMultiple(a: number, b: number, period: number): boolean {
  return (exactSum(a, b) ?? NaN) % period === 0;
}

function sameTargets({ kind, targets: a }: Gate, { targets: b }: Gate): boolean {
  return (a[0] === b[0] && a[1] === b[1]) || (kind === 'fredkin' && a[0] === b[1] && a[1] === b[0]);
}

function sameOperation(a: Gate, b: Gate): boolean {
  return a.kind === b.kind && (a.angles ?? []).every((angle, k) => angle === b.angles?.[k]);
}

function power({ fixed, angled, period }: Family, exponent: number): Pick<Gate, 'kind' | 'angles'> {
  const kinds = Object.keys(fixed) as GateKind[];
  const kind = kinds.find((name) => isMultiple(exponent, -(fixed[name] ?? 0), period));
  if (kind) return { kind };
  if (!angled) throw new RangeError(`no gate has the exponent ${exponent}`);
  return { kind: angled, angles: [exponent % period] };
}

/** A phase of `angle` times π, as Z, S or T where it is one of them. */
export function phaseGate(controls: readonly Control[], target: number, angle: number): Gate {
  return { ...power(PHASES, angle), controls, targets: [target] };
}

/** The product of two gates with the same controls and targets. */
function multiply(a: Gate, b: Gate): Merger | undefined {
  if (sameOperation(a, invertGate(b))) return CANCEL;
  const family = familyOf(a);
  if (!family || family !== familyOf(b)) return undefined;
  const sum = exactSum(exponentOf(family, a), exponentOf(family, b));
  if (sum === undefined) return undefined;
  if (sum % family.period === 0) return CANCEL;
  const gate = { ...power(family, sum), controls: a.controls, targets: a.targets };
  return { gate, reason: 'the two gates multiply to one' };
}

/** The indexes of the controls of `a` that `b` lacks or has with the other sign. */
function unshared(a: readonly Control[], b: readonly Control[]): number[] {
  const isShared = (x: Control): boolean => b.some((y) => x.line === y.line && x.positive === y.positive);
  return [...a.keys()].filter((k) => !isShared(a[k]));
}

/** What two adjacent gates come to, where one of the rules applies. In each rule their order is free. */
export function merge(a: Gate, b: Gate): Merger | undefined {
  if (a.controls.length < b.controls.length) return merge(b, a);
  if (!sameTargets(a, b)) return undefined;
  const [onlyA, onlyB] = [unshared(a.controls, b.controls), unshared(b.controls, a.controls)];
  if (onlyA.length === 0) return multiply(a, b);
  if (onlyA.length > 1) return undefined;
  const [part] = onlyA;
  if (onlyB.length === 0) {
    if (!sameOperation(a, invertGate(b))) return undefined;
    return {
      gate: { ...b, controls: showingCube(a, part) },
      reason: 'one gate undoes the other where its extra control is on',
    };
  }
  if (b.controls[onlyB[0]].line !== a.controls[part].line || !sameOperation(a, b)) return undefined;
  return {
    gate: { ...a, controls: a.controls.toSpliced(part, 1) },
    reason: "the two gates differ only in one control's polarity",
  };
}

const KINDS = Object.keys(GATES) as GateKind[];

/** For each kind, a number that it shares with the kinds that {@link merge} can join it to. */
export const MERGE_CLASSES = Object.fromEntries(
  KINDS.map((kind) => {
    const family = familyOf({ kind });
    const joins = (other: GateKind): boolean =>
      family ? familyOf({ kind: other }) === family : other === kind || other === GATES[kind].inverse;
    return [kind, KINDS.findIndex(joins)];
  }),
) as Readonly<Record<GateKind, number>>;
