import { bareCircuit, type Circuit } from '../../src/circuit/circuit.js';
import { control, linesOf, toffoli, type Gate, type GateKind } from '../../src/circuit/gate.js';
import type { Random } from '../../src/base/random.js';
import { distinctLines } from './random-circuits.js';

export function gate(kind: GateKind, target: number, controls: number[] = [], angle?: number): Gate {
  const angles = angle === undefined ? {} : { angles: [angle] };
  return { kind, controls: controls.map((line) => control(line)), targets: [target], ...angles };
}

export const cnot = (from: number, to: number): Gate => gate('toffoli', to, [from]);

/** Each entry is a kind and its number of controls. */
export type GateSet = readonly (readonly [GateKind, number])[];
export const NCV: GateSet = [
  ['toffoli', 0],
  ['toffoli', 1],
  ['toffoli', 2],
  ['v', 1],
  ['v-dagger', 1],
];
export const CLIFFORD_T: GateSet = [
  ['h', 0],
  ['t', 0],
  ['s', 0],
  ['toffoli', 1],
  ['toffoli', 2],
  ['z', 1],
];
export const ROTATIONS: GateSet = [
  ['rx', 0],
  ['ry', 0],
  ['phase', 1],
  ['toffoli', 1],
];

/** A circuit that entangles all its lines. Angles are arbitrary, so they need floating point. */
export function randomQuantumCircuit(random: Random, width: number, count: number, set: GateSet): Circuit {
  const gates = Array.from({ length: count }, () => {
    const [kind, controlCount] = set[random.below(set.length)];
    const [target, ...controls] = distinctLines(random, width, controlCount + 1);
    return gate(
      kind,
      target,
      controls,
      set === ROTATIONS && kind !== 'toffoli' ? random.fraction() / 0.7 : undefined,
    );
  });
  return bareCircuit(width, gates);
}

export function fourierTransform(width: number): Circuit {
  const gates: Gate[] = [];
  for (let line = 0; line < width; line++) {
    gates.push(gate('h', line));
    for (let other = line + 1; other < width; other++)
      gates.push(gate('phase', line, [other], 2 ** (line - other)));
  }
  return bareCircuit(width, gates);
}

/** A phase on the state with all of `lines` at 1, as phases on their parities in Gray-code order. */
function phaseOnAll(lines: number[], angle: number): Gate[] {
  const share = angle / 2 ** (lines.length - 1);
  return lines.flatMap((line, k) => {
    const gates: Gate[] = [];
    for (let i = 1; i <= 2 ** k; i++) {
      gates.push(gate('phase', line, [], i % 2 === 1 ? share : -share));
      if (k > 0) gates.push(cnot(lines[Math.min(31 - Math.clz32(i & -i), k - 1)], line));
    }
    return gates;
  });
}

const PHASES: Partial<Record<GateKind, number>> = { toffoli: 1, v: 0.5, 'v-dagger': -0.5, z: 1 };

/** To CNOT and one-line gates, without ancillas. Controls must be positive. */
export function compileToCliffordT({ lines, gates }: Circuit): Circuit {
  const compiled = gates.flatMap((original) => {
    const { kind, controls, targets, angles } = original;
    if (controls.length <= (kind === 'toffoli' ? 1 : 0)) return [original];
    const frame = kind === 'z' || kind === 'phase' ? [] : [gate('h', targets[0])];
    return [...frame, ...phaseOnAll(linesOf(original), PHASES[kind] ?? angles![0]), ...frame];
  });
  return { lines, gates: compiled };
}

/** Rewrites each gate by a rule picked at random, and lets neighbours on different lines change places. */
export function rewritten(random: Random, { lines, gates }: Circuit): Circuit {
  const result = gates.flatMap((original): Gate[] => {
    const idle = distinctLines(random, lines.length, 4).find((line) => !linesOf(original).includes(line))!;
    const rule = random.below(4);
    if (rule === 0) {
      return [true, false].map((sign) => ({
        ...original,
        controls: [...original.controls, control(idle, sign)],
      }));
    }
    if (rule === 1 && original.kind === 'toffoli') return [0, 1].map(() => ({ ...original, kind: 'v' }));
    if (rule === 2) return [toffoli([], idle), original, toffoli([], idle)];
    return compileToCliffordT({ lines, gates: [original] }).gates.slice();
  });
  for (let n = 0; n < 3 * result.length; n++) {
    const i = random.below(result.length - 1);
    if (linesOf(result[i]).some((line) => linesOf(result[i + 1]).includes(line))) continue;
    [result[i], result[i + 1]] = [result[i + 1], result[i]];
  }
  return { lines, gates: result };
}

/** The gates layer by layer, each as early as its lines allow: how a compiler writes its graph out. */
export function reordered(random: Random, { lines, gates }: Circuit): Circuit {
  const depth = new Array<number>(lines.length).fill(0);
  const layered = gates.map((original) => {
    const layer = 1 + Math.max(...linesOf(original).map((line) => depth[line]));
    for (const line of linesOf(original)) depth[line] = layer;
    return { original, place: layer + random.fraction() };
  });
  return { lines, gates: layered.sort((x, y) => x.place - y.place).map(({ original }) => original) };
}
