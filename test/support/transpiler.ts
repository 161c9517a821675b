// The passes of a typical quantum compiler, for pairs that look like its output.
import { isDeepStrictEqual } from 'node:util';
import Complex from 'complex.js';
import { invertGates, type Circuit, type Line } from '../../src/circuit/circuit.js';
import { control, linesOf, type Gate } from '../../src/circuit/gate.js';
import { lower } from '../../src/circuit/steps.js';
import type { Random } from '../../src/base/random.js';
import { inPis, value } from '../../src/formats/qasm/value.js';
import { FLOATING } from '../../src/numbers/floating.js';
import { rotationMatrix } from '../../src/numbers/gate-matrices.js';
import { cnot, compileToCliffordT, gate, reordered } from './quantum-circuits.js';

/** A Toffoli gate up to phases, which cancel when it is applied again. */
function relativeToffoli(x: number, y: number, target: number): Gate[] {
  const [h, t, back] = (['h', 't', 't-dagger'] as const).map((kind) => gate(kind, target));
  return [h, t, cnot(y, target), back, cnot(x, target), t, cnot(y, target), back, h];
}

/** Gates with three controls or more, as chains over clean ancillas. Controls must be positive. */
function withAncillaChains({ lines, gates }: Circuit): Circuit {
  let width = lines.length;
  const chained = gates.flatMap((original) => {
    const [first, ...rest] = original.controls.map(({ line }) => line);
    if (rest.length < 2) return [original];
    const links = rest
      .slice(0, -1)
      .map((line, k) => relativeToffoli(line, k === 0 ? first : lines.length + k - 1, lines.length + k));
    width = Math.max(width, lines.length + links.length);
    const controls = [control(rest.at(-1)!), control(lines.length + links.length - 1)];
    return [...links.flat(), { ...original, controls }, ...links.toReversed().flat()];
  });
  const ancilla = (k: number): Line => ({ name: `ancilla${k}`, constant: 0, garbage: true });
  const ancillas = Array.from({ length: width - lines.length }, (_, k) => ancilla(k));
  return { lines: [...lines, ...ancillas], gates: chained };
}

/** Two-line gates act on neighbours in a grid, swaps bring them there, and last swaps undo the layout. */
function routed({ lines, gates }: Circuit): Circuit {
  const columns = Math.ceil(Math.sqrt(lines.length));
  const placeOf = [...lines.keys()];
  const result: Gate[] = [];
  const swap = (x: number, y: number): void => {
    result.push(cnot(x, y), cnot(y, x), cnot(x, y));
    const [onX, onY] = [placeOf.indexOf(x), placeOf.indexOf(y)];
    [placeOf[onX], placeOf[onY]] = [y, x];
  };
  const towards = (from: number, to: number): number => {
    const down = Math.floor(to / columns) - Math.floor(from / columns);
    if (down < 0 || (from - to) % columns === 0) return from + columns * Math.sign(down);
    return from + Math.sign((to % columns) - (from % columns));
  };
  for (const original of gates) {
    const [x, y] = linesOf(original);
    while (y !== undefined && towards(placeOf[x], placeOf[y]) !== placeOf[y]) {
      swap(placeOf[x], towards(placeOf[x], placeOf[y]));
    }
    const controls = original.controls.map(({ line }) => control(placeOf[line]));
    result.push({ ...original, controls, targets: [placeOf[original.targets[0]]] });
  }
  for (const line of lines.keys()) if (placeOf[line] !== line) swap(placeOf[line], line);
  return { lines, gates: result };
}

/** Drops pairs of equal CNOTs, which also eats into swaps. */
function withoutCnotPairs({ lines, gates }: Circuit): Circuit {
  const onLine = lines.map((): number[] => []);
  const dropped = new Set<number>();
  gates.forEach((current, index) => {
    const stacks = linesOf(current).map((line) => onLine[line]);
    const before = stacks[0].at(-1) ?? -1;
    const isPair =
      stacks.length === 2 &&
      stacks[1].at(-1) === before &&
      [current, gates[before]].every(
        ({ kind, targets }) => kind === 'toffoli' && targets[0] === current.targets[0],
      );
    if (isPair) dropped.add(index).add(before);
    for (const stack of stacks) {
      if (isPair) stack.pop();
      else stack.push(index);
    }
  });
  return { lines, gates: gates.filter((_, index) => !dropped.has(index)) };
}

/** Each CNOT as a controlled Z between Hadamard gates, as on most superconducting machines. */
function withControlledZ({ lines, gates }: Circuit): Circuit {
  const rewrite = (original: Gate): Gate[] => {
    if (original.kind !== 'toffoli' || original.controls.length === 0) return [original];
    const hadamard = gate('h', original.targets[0]);
    return [hadamard, { ...original, kind: 'z' }, hadamard];
  };
  return { lines, gates: gates.flatMap(rewrite) };
}

/**
 * The angles that a compiler chooses freely when it decomposes a matrix on two lines: any gate passes
 * through a swap, and a turn about Z or X passes a CNOT's control or target.
 */
function withFreeAngles(random: Random, { lines, gates }: Circuit): Circuit {
  const any = (): number => 2 * random.fraction();
  const isCnot = ({ kind, controls }: Gate): boolean => kind === 'toffoli' && controls.length === 1;
  const result: Gate[] = [];
  for (let at = 0; at < gates.length; at++) {
    if (!isCnot(gates[at])) {
      result.push(gates[at]);
      continue;
    }
    const [from, to] = [gates[at].controls[0].line, gates[at].targets[0]];
    const swap = [cnot(from, to), cnot(to, from), cnot(from, to)];
    const isSwap = isDeepStrictEqual(gates.slice(at, at + 3), swap);
    const turn = any();
    const before = isSwap
      ? [from, to].map((line) => ({ ...gate('u', line), angles: [any(), any(), any(), 0] }))
      : [gate('rz', from, [], any()), { ...gate('u', to), angles: [turn, -0.5, 0.5, 0] }];
    const after = invertGates(before).map((each) =>
      isSwap ? { ...each, targets: [from + to - each.targets[0]] } : each,
    );
    result.push(...before, ...(isSwap ? swap : [gates[at]]), ...after);
    if (isSwap) at += 2;
  }
  return { lines, gates: result };
}

export type Basis = 'u3' | 'rz, sx';

/** Euler angles by `atan2`, so they carry rounding errors, and are arbitrary where only their sum counts. */
function inBasis([a, b, c, d]: Complex[], line: number, basis: Basis): Gate[] {
  const theta = 2 * Math.atan2(c.abs(), a.abs());
  const half = a.mul(d).sub(b.mul(c)).arg() / 2;
  const [phi, lambda] = [d.arg() + c.arg() - 2 * half, d.arg() - c.arg()];
  const read = (radians: number): number => inPis(value(radians)).pis;
  if (basis === 'u3') return [{ ...gate('u', line), angles: [...[theta, phi, lambda].map(read), 0] }];
  const [rz, sx] = [(angle: number): Gate => gate('rz', line, [], read(angle)), gate('v', line)];
  if (theta < 1e-12) return [rz(phi + lambda)];
  if (Math.abs(theta - Math.PI / 2) < 1e-12) return [rz(lambda - Math.PI / 2), sx, rz(phi + Math.PI / 2)];
  return [rz(lambda), sx, rz(theta + Math.PI), sx, rz(phi + Math.PI)];
}

/** Multiplies each run of one-line gates out in floating point, and writes it in a basis. */
function merged({ lines, gates }: Circuit, basis: Basis): Circuit {
  const runs = new Map<number, Complex[]>();
  const result: Gate[] = [];
  const flush = (line: number): void => {
    if (runs.has(line)) result.push(...inBasis(runs.get(line)!, line, basis));
    runs.delete(line);
  };
  for (const original of gates) {
    const [line, ...others] = linesOf(original);
    if (others.length > 0) {
      linesOf(original).forEach(flush);
      result.push(original);
      continue;
    }
    const { unitaries, operation } = lower({ lines, gates: [original] });
    const m = rotationMatrix(FLOATING, unitaries[operation[0]]).map((entry) => new Complex(entry));
    const run = runs.get(line) ?? [Complex.ONE, Complex.ZERO, Complex.ZERO, Complex.ONE];
    const entry = (k: number): Complex => m[k & 2].mul(run[k & 1]).add(m[k | 1].mul(run[k | 2]));
    runs.set(line, [0, 1, 2, 3].map(entry));
  }
  [...runs.keys()].forEach(flush);
  return { lines, gates: result };
}

/** The machine that a circuit is compiled for. */
export interface Target {
  readonly basis?: Basis;
  readonly routing?: boolean;
  readonly ancillas?: boolean;
  readonly controlledZ?: boolean;
  readonly freeAngles?: boolean;
}

/** All the passes that a target asks for. Controls must be positive. */
export function transpiled(random: Random, original: Circuit, target: Target): Circuit {
  let circuit = compileToCliffordT(target.ancillas ? withAncillaChains(original) : original);
  if (target.routing) circuit = withoutCnotPairs(routed(reordered(random, circuit)));
  if (target.freeAngles) circuit = withFreeAngles(random, circuit);
  if (target.controlledZ) circuit = withControlledZ(circuit);
  return reordered(random, target.basis ? merged(circuit, target.basis) : circuit);
}
