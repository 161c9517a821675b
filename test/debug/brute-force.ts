// Lists fixes by trying every edit. It shares no code with the search.
import fc from 'fast-check';
import { keptLines, type Circuit } from '../../src/circuit/circuit.js';
import { gateText } from '../../src/circuit/gate-text.js';
import { control, type Control, type Gate, type GateKind } from '../../src/circuit/gate.js';
import type { Specification } from '../../src/circuit/specification.js';
import type { DebugOptions, DebugResult, FixEdit } from '../../src/debug/index.js';
import { arbitraryCircuit, arbitraryDontCares, arbitraryGate } from '../support/circuits.js';
import { allowedStates, compareByDefinition, runClassical } from '../support/oracle.js';

const KINDS = { fredkin: ['fredkin'], peres: ['peres', 'peres-inverse'], v: ['v', 'v-dagger'] } as const;

export function everyGate(width: number, { gates, kinds = [] }: DebugOptions): Gate[] {
  const lines = [...Array(width).keys()];
  const pairs = lines.flatMap((x) => lines.filter((y) => y !== x).map((y) => [x, y]));
  return (['toffoli', ...kinds.flatMap((kind) => KINDS[kind])] as GateKind[]).flatMap((kind) => {
    const isPeres = kind.startsWith('peres');
    const targetLists = isPeres
      ? pairs
      : kind === 'fredkin'
        ? pairs.filter(([x, y]) => x < y)
        : lines.map((x) => [x]);
    return targetLists.flatMap((targets) => {
      let sets: Control[][] = [[]];
      for (const line of lines.filter((other) => !targets.includes(other))) {
        const signs = gates === 'mixed' ? [true, false] : [true];
        sets = sets.flatMap((set) => [set, ...signs.map((sign) => [...set, control(line, sign)])]);
      }
      return sets
        .filter((set) => set.length > 0 || !isPeres)
        .map((controls) => ({ kind, controls, targets }));
    });
  });
}

export function spell(edits: readonly FixEdit[], { lines }: Circuit) {
  return edits.map(({ op, index, gate }) => `${op} ${index} ${gateText(gate, lines)}`).join('; ');
}

export const listOf = ({ fixes, circuit }: DebugResult) =>
  fixes.map(({ edits }) => spell(edits, circuit)).sort();

function judgeFor(faulty: Circuit, golden: Circuit, options: DebugOptions) {
  const { spec, kinds, ignorePhase } = options;
  const isClassical = ({ kind }: Gate) => /toffoli|fredkin|peres/.test(kind);
  if (kinds?.includes('v') || ![...faulty.gates, ...golden.gates].every(isClassical)) {
    return (gates: Gate[]) => compareByDefinition({ ...faulty, gates }, golden, spec, ignorePhase).equivalent;
  }
  const rows = allowedStates(golden).map((state, row) => ({
    state,
    wanted: runClassical(golden.gates, state),
    mask: keptLines(golden).reduce(
      (mask, line, k) => (spec?.cubes[row].output[k] === '-' ? mask : mask | (1 << line)),
      0,
    ),
  }));
  return (gates: Gate[]) =>
    rows.every(({ state, wanted, mask }) => ((runClassical(gates, state) ^ wanted) & mask) === 0);
}

/** The fixes with the fewest edits, breadth first. `['']` if none is needed. Both circuits have the same lines. */
export function bruteForce(faulty: Circuit, golden: Circuit, options: DebugOptions = {}): string[] {
  const library = everyGate(faulty.lines.length, options);
  const isRight = judgeFor(faulty, golden, options);
  const found: string[] = [];
  const extend = (done: Gate[], index: number, edits: FixEdit[], left: number) => {
    if (left === 0) {
      if (isRight([...done, ...faulty.gates.slice(index)])) found.push(spell(edits, faulty));
      return;
    }
    for (const gate of library)
      extend([...done, gate], index, [...edits, { op: 'insert', index, gate }], left - 1);
    const old = faulty.gates[index];
    if (!old) return;
    for (const gate of library)
      extend([...done, gate], index + 1, [...edits, { op: 'replace', index, gate }], left - 1);
    extend(done, index + 1, [...edits, { op: 'remove', index, gate: old }], left - 1);
    extend([...done, old], index + 1, edits, left);
  };
  for (let size = 0; size <= (options.maxErrors ?? 1) && found.length === 0; size++) extend([], 0, [], size);
  return found.sort();
}

export interface Example {
  faulty: Circuit;
  golden: Circuit;
  spec?: Specification;
}

/** A circuit with some gates inserted, removed or replaced, and at times don't-cares. */
export function arbitraryExample(
  shape: Parameters<typeof arbitraryCircuit>[0] & { kinds: GateKind[]; dontCares?: boolean },
  errors = 1,
): fc.Arbitrary<Example> {
  return arbitraryCircuit(shape).chain((golden) => {
    const free = golden.lines.filter(({ constant }) => constant === undefined).length;
    const change = fc.record({
      at: fc.nat(),
      how: fc.constantFrom('insert', 'remove', 'replace'),
      gate: arbitraryGate(golden.lines.length, shape.kinds),
    });
    const spec =
      (shape.dontCares ?? shape.masks) === false
        ? fc.constant(undefined)
        : fc.option(arbitraryDontCares(free, keptLines(golden).length), { nil: undefined, freq: 2 });
    return fc
      .record({ changes: fc.array(change, { minLength: errors, maxLength: errors }), spec })
      .map(({ changes, spec }) => {
        const gates = [...golden.gates];
        for (const { at, how, gate } of changes) {
          gates.splice(
            at % (gates.length + 1),
            how === 'insert' ? 0 : 1,
            ...(how === 'remove' ? [] : [gate]),
          );
        }
        return { faulty: { ...golden, gates }, golden, spec };
      });
  });
}
