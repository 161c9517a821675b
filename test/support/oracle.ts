// Brute-force readings of the definitions. They share no code with the engines or the gate table.
import Complex from 'complex.js';
import { freeLines, keptLines, type Circuit } from '../../src/circuit/circuit.js';
import type { Gate } from '../../src/circuit/gate.js';
import type { Specification } from '../../src/circuit/specification.js';

const { ZERO, ONE, I } = Complex;
const TOLERANCE = 1e-9;

const fires = (gate: Gate, state: number) =>
  gate.controls.every(({ line, positive }) => ((state >> line) & 1) === Number(positive));

/** A Toffoli, Fredkin or Peres gate on a state whose bit i is line i. */
export function applyClassical(gate: Gate, state: number): number {
  if (!fires(gate, state)) return state;
  const [x, y] = gate.targets.map((line) => 1 << line);
  if (gate.kind === 'toffoli') return state ^ x;
  if (gate.kind === 'fredkin') return !(state & x) === !(state & y) ? state : state ^ x ^ y;
  if (gate.kind === 'peres') return state ^ x ^ (state & x ? y : 0);
  if (gate.kind === 'peres-inverse') return state ^ x ^ (state & x ? 0 : y);
  throw new Error(`${gate.kind} is not classical`);
}

export function runClassical(gates: readonly Gate[], state: number): number {
  return gates.reduce((current, gate) => applyClassical(gate, current), state);
}

const turn = (angle: number) => new Complex({ abs: 1, arg: Math.PI * angle });
const scaled = (factor: Complex | number, entries: (Complex | number)[]) =>
  entries.map((entry) => new Complex(entry).mul(factor));

/** A one-target gate's 2×2 matrix, row by row. */
function matrixOf({ kind, angles = [] }: Gate): Complex[] | undefined {
  const [theta, phi, lambda, gamma] = angles;
  const [cos, sin] = [Math.cos((Math.PI * theta) / 2), Math.sin((Math.PI * theta) / 2)];
  const phase = (angle: number) => [ONE, ZERO, ZERO, turn(angle)];
  const matrices: Partial<Record<Gate['kind'], () => Complex[]>> = {
    v: () => scaled(new Complex(0.5, 0.5), [1, I.neg(), I.neg(), 1]),
    'v-dagger': () => scaled(new Complex(0.5, -0.5), [1, I, I, 1]),
    h: () => scaled(Math.SQRT1_2, [1, 1, 1, -1]),
    y: () => [ZERO, I.neg(), I, ZERO],
    z: () => phase(1),
    s: () => phase(0.5),
    's-dagger': () => phase(-0.5),
    t: () => phase(0.25),
    't-dagger': () => phase(-0.25),
    phase: () => phase(theta),
    rx: () => scaled(1, [cos, I.mul(-sin), I.mul(-sin), cos]),
    ry: () => scaled(1, [cos, -sin, sin, cos]),
    rz: () => [turn(-theta / 2), ZERO, ZERO, turn(theta / 2)],
    u: () =>
      scaled(turn(gamma), [cos, turn(lambda).mul(-sin), turn(phi).mul(sin), turn(phi + lambda).mul(cos)]),
  };
  return matrices[kind]?.();
}

/** The dense state after one gate. Bit i of an index is line i. */
export function applyDense(state: Complex[], gate: Gate): Complex[] {
  const matrix = matrixOf(gate);
  const next = state.map(() => ZERO);
  state.forEach((amplitude, index) => {
    if (amplitude === ZERO) return;
    if (!matrix) next[applyClassical(gate, index)] = amplitude;
    else if (!fires(gate, index)) next[index] = amplitude;
    else {
      const bit = 1 << gate.targets[0];
      const column = index & bit ? 1 : 0;
      next[index & ~bit] = next[index & ~bit].add(matrix[column].mul(amplitude));
      next[index | bit] = next[index | bit].add(matrix[2 + column].mul(amplitude));
    }
  });
  return next;
}

export const basisState = (width: number, start: number) =>
  Array.from({ length: 1 << width }, (_, index) => (index === start ? ONE : ZERO));

/** The dense state after a circuit, from the basis state whose bit i is line i. */
export function runDense({ lines, gates }: Circuit, start: number): Complex[] {
  return gates.reduce(applyDense, basisState(lines.length, start));
}

/** Every start state that respects the constants. In entry r, the first free line is r's highest bit. */
export function allowedStates(circuit: Circuit): number[] {
  let states = [circuit.lines.reduce((state, { constant }, line) => state | ((constant ?? 0) << line), 0)];
  for (const line of freeLines(circuit)) states = states.flatMap((state) => [state, state | (1 << line)]);
  return states;
}

/** A pattern, first line leftmost, as a state. */
export const stateOf = (pattern: string) => parseInt([...pattern].reverse().join(''), 2);

/** The reduced density matrix of some lines, row by row. */
function reduce(state: Complex[], lines: number[]): Complex[] {
  const mask = lines.reduce((all, line) => all | (1 << line), 0);
  const pick = (index: number) => lines.reduce((value, line) => 2 * value + ((index >> line) & 1), 0);
  const density = new Array<Complex>(4 ** lines.length).fill(ZERO);
  const support = [...state.keys()].filter((index) => state[index] !== ZERO);
  for (const row of support) {
    for (const column of support.filter((other) => ((row ^ other) & ~mask) === 0)) {
      const at = (pick(row) << lines.length) + pick(column);
      density[at] = density[at].add(state[row].mul(state[column].conjugate()));
    }
  }
  return density;
}

const close = (x: Complex, y: Complex) => x === y || x.sub(y).abs() < TOLERANCE;

/**
 * Compares two circuits whose free inputs and kept outputs match by position. `spec` is a full
 * truth table in the order of `truthTable`. Gives the start states of `a` on which they differ.
 */
export function compareByDefinition(a: Circuit, b: Circuit, spec?: Specification, ignorePhase = false) {
  const [keptA, keptB] = [keptLines(a), keptLines(b)];
  const allObserved = keptA.length === a.lines.length && keptB.length === b.lines.length;
  const startsB = allowedStates(b);
  const phases: Complex[] = [];
  const differing = allowedStates(a).filter((start, row) => {
    const cared = (_: number, k: number) => spec?.cubes[row].output[k] !== '-';
    const [stateA, stateB] = [runDense(a, start), runDense(b, startsB[row])];
    if (allObserved && !ignorePhase && keptA.every(cared)) {
      phases.push(stateA.reduce((sum, amplitude, i) => sum.add(amplitude.mul(stateB[i].conjugate())), ZERO));
    }
    const densityB = reduce(stateB, keptB.filter(cared));
    return reduce(stateA, keptA.filter(cared)).some((entry, i) => !close(entry, densityB[i]));
  });
  return {
    differing,
    equivalent: differing.length === 0 && phases.every((phase) => close(phase, phases[0])),
  };
}
