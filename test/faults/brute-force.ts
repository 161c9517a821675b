// Detection by definition: inject the fault, run both circuits on the oracle, compare what is seen.
import Complex from 'complex.js';
import fc from 'fast-check';
import { isClassical, type Circuit } from '../../src/circuit/circuit.js';
import { control, type Gate } from '../../src/circuit/gate.js';
import { faultName } from '../../src/faults/models/fault-names.js';
import type { Fault, FaultModel } from '../../src/faults/models/fault.js';
import type { TestMode } from '../../src/faults/subject.js';
import { arbitraryCircuit, WITH_V } from '../support/circuits.js';
import { runClassical, runDense, stateOf } from '../support/oracle.js';
import { everyFault, withFault } from './definitions.js';

export { everyFault };

export const arbitraryMode = fc.record({ freeConstants: fc.boolean(), hideGarbage: fc.boolean() });

/** `RUNS=50` makes each property try 50 times as many cases. */
export const runs = (count: number) => ({ numRuns: count * Number(process.env.RUNS ?? 1) });

/** Lists no member of any class, so that the symbolic path does all the work. */
export const BY_CLASS = { classLines: 0, members: -1 };

/** Every legal pattern, in counting order. */
export function legalPatterns({ lines }: Circuit, { freeConstants }: TestMode = {}) {
  return lines.reduce(
    (patterns, { constant }) =>
      patterns.flatMap((p) =>
        constant === undefined || freeConstants ? [`${p}0`, `${p}1`] : [p + constant],
      ),
    [''],
  );
}

function density(circuit: Circuit, start: number, seen: number) {
  const state = runDense(circuit, start);
  const support = [...state.keys()].filter((index) => state[index].abs() > 1e-12);
  const entries = new Map<number, Complex>();
  for (const row of support) {
    for (const column of support.filter((other) => ((row ^ other) & ~seen) === 0)) {
      const key = ((row & seen) << 12) | (column & seen);
      entries.set(key, (entries.get(key) ?? Complex.ZERO).add(state[row].mul(state[column].conjugate())));
    }
  }
  return entries;
}

/** The patterns among `patterns` that detect a fault. */
export function detectingPatterns(
  circuit: Circuit,
  fault: Fault,
  mode: TestMode,
  patterns = legalPatterns(circuit, mode),
) {
  const faulty = withFault(circuit, fault);
  const seen = stateOf(circuit.lines.map(({ garbage }) => Number(!(garbage && mode.hideGarbage))).join(''));
  return patterns.filter((pattern) => {
    const start = stateOf(pattern);
    if (isClassical(circuit)) {
      return ((runClassical(circuit.gates, start) ^ runClassical(faulty.gates, start)) & seen) !== 0;
    }
    const [good, bad] = [density(circuit, start, seen), density(faulty, start, seen)];
    const entry = (matrix: Map<number, Complex>, key: number) => matrix.get(key) ?? Complex.ZERO;
    return [...good.keys(), ...bad.keys()].some((key) => entry(good, key).sub(entry(bad, key)).abs() > 1e-9);
  });
}

/** A Toffoli gate with two controls as five V, V+ and CNOT gates. */
function withRoots(gate: Gate): Gate[] {
  if (gate.kind !== 'toffoli' || gate.controls.length !== 2) return [gate];
  const [a, b] = gate.controls;
  const root = (kind: Gate['kind'], on: Gate['controls'][number]): Gate => ({
    kind,
    controls: [on],
    targets: gate.targets,
  });
  const cnot: Gate = { kind: 'toffoli', controls: [a], targets: [b.line] };
  return [root('v', b), cnot, root('v-dagger', b), cnot, root('v', a)];
}

/** Circuits with V gates whose controls stay Boolean. Some end with a line between 0 and 1. */
export const arbitraryRootCircuit = fc
  .tuple(arbitraryCircuit({ minLines: 3, maxLines: 3, maxGates: 3 }), fc.boolean())
  .map(([{ lines, gates }, halfway]): Circuit => {
    const first = withRoots({ kind: 'toffoli', controls: [control(0), control(1)], targets: [2] });
    const last: Gate[] = halfway ? [{ kind: 'v', controls: [control(2)], targets: [0] }] : [];
    return { lines, gates: [...first, ...gates.flatMap(withRoots), ...last] };
  });

/** Whether every control, and every target that its gate reads, is Boolean on every input. */
function staysBoolean({ lines, gates }: Circuit, next: Gate) {
  const reads = { toffoli: 0, v: 0, 'v-dagger': 0, fredkin: 2 }[next.kind] ?? 1;
  const read = [...next.controls.map(({ line }) => line), ...next.targets.slice(0, reads)];
  return [...Array(2 ** lines.length).keys()].every((start) => {
    const state = runDense({ lines, gates }, start);
    const support = [...state.keys()].filter((index) => state[index].abs() > 1e-9);
    return read.every((line) => support.every((index) => ((index ^ support[0]) >> line) % 2 === 0));
  });
}

/** Any V circuit without the gates that would read a line between 0 and 1. */
const arbitraryHalfwayCircuit = arbitraryCircuit({ kinds: WITH_V, maxLines: 3, maxGates: 8 }).map(
  ({ lines, gates }): Circuit => {
    const kept: Gate[] = [];
    for (const gate of gates) if (staysBoolean({ lines, gates: kept }, gate)) kept.push(gate);
    return { lines, gates: kept };
  },
);

export const arbitraryVCircuit = fc.oneof(arbitraryRootCircuit, arbitraryHalfwayCircuit);

/** Mostly classical circuits, since the oracle is slow on the others. */
export const arbitrarySubject = fc.oneof(
  { arbitrary: arbitraryCircuit({ maxLines: 4, maxGates: 7 }), weight: 6 },
  { arbitrary: arbitraryVCircuit, weight: 1 },
);

/** Each fault's name, and the patterns that detect it. */
export const tableByInjection = (circuit: Circuit, models: FaultModel[], mode: TestMode) =>
  new Map(
    everyFault(circuit, models).map((fault) => [
      faultName(circuit, fault),
      detectingPatterns(circuit, fault, mode),
    ]),
  );

/** The size of a smallest set that meets every non-empty set. */
export function minimumCover(sets: string[][]): number {
  const meets = (left: string[][], size: number): boolean => {
    if (left.length === 0) return true;
    const smallest = left.reduce((best, set) => (set.length < best.length ? set : best));
    return (
      size > 0 &&
      smallest.some((item) =>
        meets(
          left.filter((set) => !set.includes(item)),
          size - 1,
        ),
      )
    );
  };
  const needed = [...new Map(sets.filter((set) => set.length > 0).map((set) => [set.join(), set])).values()];
  let size = 0;
  while (!meets(needed, size)) size++;
  return size;
}
