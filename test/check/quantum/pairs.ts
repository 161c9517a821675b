import { mayHaveDontCares } from '../../../src/circuit/boolean-function.js';
import { replayWithAmplitudes } from '../../../src/audit/amplitudes.js';
import fc from 'fast-check';
import { freeLines, invertGates, keptLines, type Circuit } from '../../../src/circuit/circuit.js';
import { control, toffoli, type Gate, type GateKind } from '../../../src/circuit/gate.js';
import type { Specification } from '../../../src/circuit/specification.js';
import { lower } from '../../../src/circuit/steps.js';
import { ONE, ZERO, type Problem, type Side } from '../../../src/problem/problem.js';
import { Budget } from '../../../src/base/budget.js';
import { Random } from '../../../src/base/random.js';
import { arbitraryCircuit, arbitraryDontCares, arbitraryGate } from '../../support/circuits.js';

export function sideOf(circuit: Circuit): Side {
  const free = freeLines(circuit);
  const inputs = Int32Array.from(circuit.lines, ({ constant }, line) =>
    constant === undefined ? free.indexOf(line) : constant ? ONE : ZERO,
  );
  return { steps: lower(circuit), inputs, outputs: Int32Array.from(keptLines(circuit)) };
}

/** Matches by position, as the oracle does. */
export function problemOf(a: Circuit, b: Circuit, spec?: Specification, ignorePhase = false): Problem {
  return {
    inputCount: freeLines(a).length,
    outputCount: keptLines(a).length,
    a: sideOf(a),
    b: sideOf(b),
    care: spec && mayHaveDontCares(spec) ? [spec] : [],
    comparison:
      !ignorePhase && [a, b].every(({ lines }) => lines.every(({ garbage }) => !garbage))
        ? 'state'
        : 'function',
  };
}

const on = (kind: GateKind, line: number, ...controls: number[]): Gate => ({
  kind,
  controls: controls.map((other) => control(other)),
  targets: [line],
});

/** The same gate as several: split on an idle line, as two square roots, or between Hadamards. */
function rewrite(gate: Gate, width: number, random: Random, kinds: GateKind[]): Gate[] {
  const used = [...gate.controls.map(({ line }) => line), ...gate.targets];
  const idle = [...Array(width).keys()].find((line) => !used.includes(line));
  const choice = random.below(4);
  if (choice === 0 && idle !== undefined) {
    return [true, false].map((positive) => ({
      ...gate,
      controls: [...gate.controls, control(idle, positive)],
    }));
  }
  if (gate.kind !== 'toffoli') return [gate];
  const hadamard = on('h', gate.targets[0]);
  if (choice === 1 && kinds.includes('h')) return [hadamard, { ...gate, kind: 'z' }, hadamard];
  return choice === 2 ? [0, 1].map(() => ({ ...gate, kind: 'v' })) : [gate];
}

const swap = (x: number, y: number) =>
  [
    [x, y],
    [y, x],
    [x, y],
  ].map(([c, t]) => toffoli([control(c)], t));

/** The same behaviour through other declarations: a constant inverted, an output moved, a line added. */
function redeclare({ lines, gates }: Circuit, random: Random): Circuit {
  const [line, choice] = [random.below(lines.length), random.below(5)];
  const { constant, garbage } = lines[line];
  if (choice === 0 && constant !== undefined) {
    const inverted = lines.with(line, { ...lines[line], constant: constant ? 0 : 1 });
    return { lines: inverted, gates: [toffoli([], line), ...gates] };
  }
  if (choice === 1 && line > 0 && garbage !== lines[line - 1].garbage) {
    const moved = lines
      .with(line, { ...lines[line], garbage: !garbage })
      .with(line - 1, { ...lines[line - 1], garbage });
    return { lines: moved, gates: [...gates, ...swap(line, line - 1)] };
  }
  if (choice !== 2) return { lines, gates };
  // A copy of an output, which matters only if that output is not a basis state.
  const copy = toffoli([control(line)], lines.length);
  const wider = [...lines, { name: 'extra', constant: 0 as const, garbage: true }];
  return { lines: wider, gates: random.below(2) ? [...gates, copy] : [copy, copy, ...gates] };
}

/** Pairs that are equal by rewriting, or one gate away from that, with and without don't-cares. */
export function arbitraryPair(kinds: GateKind[], maxLines = 4) {
  return arbitraryCircuit({ kinds, maxLines, maxGates: 7 }).chain((a) =>
    fc
      .record({
        seed: fc.noBias(fc.nat()),
        extra: arbitraryGate(a.lines.length, kinds),
        spec: fc.option(arbitraryDontCares(freeLines(a).length, keptLines(a).length), {
          freq: 2,
          nil: undefined,
        }),
        ignorePhase: fc.constantFrom(false, false, true),
      })
      .map(({ seed, extra, spec, ignorePhase }) => {
        const random = new Random(seed);
        const gates = a.gates.flatMap((gate) => rewrite(gate, a.lines.length, random, kinds));
        const place = [0, gates.length, random.below(gates.length + 1)][random.below(3)];
        gates.splice(place, 0, extra, ...(random.below(4) === 0 ? invertGates([extra]) : []));
        const b = redeclare({ lines: a.lines, gates }, random);
        return random.below(2) ? { a, b, spec, ignorePhase } : { a: b, b: a, spec, ignorePhase };
      }),
  );
}

/** Whether the audit confirms a witness. */
export function holds(problem: Problem, witness): boolean {
  return typeof replayWithAmplitudes(problem, witness, new Budget()) !== 'string';
}
