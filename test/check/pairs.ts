import fc from 'fast-check';
import { rewritten, withRoots } from '../support/rewriting.js';
import { freeLines, keptLines, type Circuit } from '../../src/circuit/circuit.js';
import type { Gate, GateKind } from '../../src/circuit/gate.js';
import { Random } from '../../src/base/random.js';
import { arbitraryCircuit, arbitraryDontCares, arbitraryGate } from '../support/circuits.js';

/** The circuit with a clean line in front, which it copies a value to and leaves as garbage. */
function widened({ lines, gates }: Circuit): Circuit {
  const shifted = gates.map((gate) => ({
    ...gate,
    controls: gate.controls.map(({ line, positive }) => ({ line: line + 1, positive })),
    targets: gate.targets.map((line) => line + 1),
  }));
  const copy: Gate = { kind: 'toffoli', controls: [{ line: 1, positive: true }], targets: [0] };
  return { lines: [{ name: 'extra', constant: 1, garbage: true }, ...lines], gates: [copy, ...shifted] };
}

/** Pairs that are often equivalent, often only thanks to masks or don't-cares, and often nearly so. */
export function arbitraryPair(kinds: GateKind[]) {
  return arbitraryCircuit({ kinds, maxLines: 4, maxGates: 8 }).chain((a) =>
    fc
      .record({
        seed: fc.nat(),
        rewrite: fc.boolean(),
        roots: fc.boolean(),
        widen: fc.constantFrom(false, false, true),
        extra: fc.option(arbitraryGate(a.lines.length, kinds), { nil: undefined, freq: 3 }),
        spec: fc.option(arbitraryDontCares(freeLines(a).length, keptLines(a).length), {
          nil: undefined,
          freq: 2,
        }),
      })
      .map(({ seed, rewrite, roots, widen, extra, spec }) => {
        const random = new Random(seed);
        let b = extra ? { ...a, gates: a.gates.toSpliced(random.below(a.gates.length + 1), 0, extra) } : a;
        if (rewrite) b = rewritten(b, random);
        if (roots) b = withRoots(b);
        return { a, b: widen ? widened(b) : b, spec };
      }),
  );
}
