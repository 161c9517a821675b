import { GATES, needsControl } from '../circuit/gate-table.js';
import type { GateKind } from '../circuit/gate.js';
import { range } from '../base/range.js';
import type { DebugOptions, RepairKind } from './options.js';
import { isGap, type Shape, type Site } from './site.js';

const KINDS: Readonly<Record<RepairKind, readonly GateKind[]>> = {
  fredkin: ['fredkin'],
  peres: ['peres', 'peres-inverse'],
  v: ['v', 'v-dagger'],
};

function shapesOf(kind: GateKind, lines: number): Shape[] {
  const all = range(lines);
  if (GATES[kind].targets === 1) return all.map((line) => ({ kind, targets: [line] }));
  const isNew = (x: number, y: number): boolean => (kind === 'fredkin' ? x < y : x !== y);
  return all.flatMap((x) => all.filter((y) => isNew(x, y)).map((y) => ({ kind, targets: [x, y] })));
}

/** The gates that a fix may add. */
export class Library {
  readonly mixed: boolean;
  /** The Toffoli shapes come first, by target. */
  readonly shapes: readonly Shape[];

  constructor(
    readonly lines: number,
    { gates, kinds = [] }: Pick<DebugOptions, 'gates' | 'kinds'>,
  ) {
    this.mixed = gates === 'mixed';
    const all = new Set<GateKind>(['toffoli', ...kinds.toSorted().flatMap((kind) => KINDS[kind])]);
    this.shapes = [...all].flatMap((kind) => shapesOf(kind, lines));
  }

  /** The literals that can control a gate of this shape, in rising order. */
  literals(shape: Shape | undefined): number[] {
    const literals: number[] = [];
    for (let line = 0; shape && line < this.lines; line++) {
      if (shape.targets.includes(line)) continue;
      literals.push(line << 1);
      if (this.mixed) literals.push((line << 1) | 1);
    }
    return literals;
  }

  /** Every control set of a shape: exponentially many. */
  *controlSets(shape: Shape | undefined, literals = this.literals(shape)): Generator<number[]> {
    for (const set of consistentSubsets(literals)) {
      if (set.length > 0 || !shape || !needsControl(shape)) yield set;
    }
  }

  /** Every site from a position on, in a circuit of this many gates. */
  *sites(gates: number, from = 0): Generator<Site> {
    for (let position = from; position <= 2 * gates; position++) yield* this.sitesAt(position);
  }

  sitesAt(position: number): Site[] {
    const shapes = isGap(position) ? this.shapes : [undefined, ...this.shapes];
    return shapes.map((shape) => ({ position, shape }));
  }
}

/** The subsets that hold no line with both signs, the empty one first. `literals` are in rising order. */
export function* consistentSubsets(literals: readonly number[], chosen: number[] = []): Generator<number[]> {
  yield chosen;
  for (let i = 0; i < literals.length; i++) {
    if (literals[i] !== ((chosen.at(-1) ?? -2) ^ 1)) {
      yield* consistentSubsets(literals.slice(i + 1), [...chosen, literals[i]]);
    }
  }
}
