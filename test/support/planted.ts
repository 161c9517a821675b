import { bareCircuit, invertGates, type Circuit } from '../../src/circuit/circuit.js';
import { control, linesOf, toffoli, type Control, type Gate } from '../../src/circuit/gate.js';
import type { Random } from '../../src/base/random.js';
import { randomToffoli } from './random-circuits.js';

const reads = (gate: Gate, line: number): boolean => gate.controls.some((c) => c.line === line);

/** Two gates in the other order, with the gate that makes up for it. Controls are all positive. */
function exchanged(a: Gate, b: Gate): Gate[] {
  const [aFeedsB, bFeedsA] = [reads(b, a.targets[0]), reads(a, b.targets[0])];
  if (!aFeedsB && !bFeedsA) return [b, a];
  const [source, sink] = aFeedsB ? [a, b] : [b, a];
  if ((aFeedsB && bFeedsA) || source.kind !== 'toffoli' || sink.kind !== 'toffoli') return [a, b];
  const others = sink.controls.filter(({ line }) => line !== source.targets[0] && !reads(source, line));
  return [b, a, toffoli([...source.controls, ...others], sink.targets[0])];
}

/** A gate as four, by way of a line that it does not touch. */
function expanded(gate: Gate, spare: number, random: Random): Gate[] {
  const under = (controls: readonly Control[]): Gate => ({
    ...gate,
    controls: [...controls, control(spare)],
  });
  const cut = gate.kind === 'toffoli' ? random.below(gate.controls.length + 1) : 0;
  const [outer, inner] = [under(gate.controls.slice(cut)), toffoli(gate.controls.slice(0, cut), spare)];
  return [outer, inner, outer, inner];
}

/** Other gates with the same function: a third of them expanded, and then neighbours exchanged. */
function rewritten(original: readonly Gate[], width: number, random: Random): Gate[] {
  const gates = original.flatMap((gate) => {
    const spare = random.below(width);
    return random.below(3) > 0 || linesOf(gate).includes(spare) ? [gate] : expanded(gate, spare, random);
  });
  for (let swaps = 2 * original.length; swaps > 0 && gates.length > 1; swaps--) {
    const at = random.below(gates.length - 1);
    gates.splice(at, 2, ...exchanged(gates[at], gates[at + 1]));
  }
  return gates;
}

export interface Planted {
  readonly circuit: Circuit;
  /** The same without the planted gates. */
  readonly host: Circuit;
  /** The indexes of the planted gates. */
  readonly planted: ReadonlySet<number>;
}

/**
 * A random circuit of `size` gates, about a third of them in identities: up to 20 gates, followed by
 * their rewritten inverse. A share `vShare` of all gates are V or V+, which entangle.
 */
export function plantedIdentities(random: Random, width: number, size: number, vShare = 0): Planted {
  const randomGate = (): Gate => {
    const gate = randomToffoli(random, width, vShare > 0 ? 2 : 4);
    return random.fraction() < vShare ? { ...gate, kind: random.below(2) ? 'v' : 'v-dagger' } : gate;
  };
  const identities: Gate[][] = [];
  let total = 0;
  for (let length = 20; total < size / 3; length = 1 + random.below(20)) {
    const half = Array.from({ length }, randomGate);
    identities.push([...half, ...rewritten(invertGates(half), width, random)]);
    total += identities.at(-1)!.length;
  }
  const host = Array.from({ length: size - total }, randomGate);
  const pieces = host.map((gate) => ({ gates: [gate], planted: false }));
  for (const gates of identities) pieces.splice(random.below(pieces.length + 1), 0, { gates, planted: true });
  const marks = pieces.flatMap(({ gates, planted }) => gates.map(() => planted));
  return {
    circuit: bareCircuit(
      width,
      pieces.flatMap(({ gates }) => gates),
    ),
    host: bareCircuit(width, host),
    planted: new Set([...marks.keys()].filter((index) => marks[index])),
  };
}
