import { bareCircuit, type Circuit } from '../../src/circuit/circuit.js';
import { control, toffoli, type Gate } from '../../src/circuit/gate.js';
import type { Random } from '../../src/base/random.js';

/** `count` different lines. */
export function distinctLines(random: Random, width: number, count: number): number[] {
  const lines = new Set<number>();
  while (lines.size < count) lines.add(random.below(width));
  return [...lines];
}

/** A Toffoli gate with up to `maxControls` positive controls. */
export function randomToffoli(random: Random, width: number, maxControls = 4): Gate {
  const [target, ...controls] = distinctLines(
    random,
    width,
    1 + random.below(Math.min(maxControls + 1, width)),
  );
  return toffoli(
    controls.map((line) => control(line)),
    target,
  );
}

export function randomToffoliCircuit(random: Random, width: number, gates: number, maxControls = 4): Circuit {
  return bareCircuit(
    width,
    Array.from({ length: gates }, () => randomToffoli(random, width, maxControls)),
  );
}
