import { GATES, needsControl } from '../circuit/gate-table.js';
import type { Gate, GateKind } from '../circuit/gate.js';
import type { DebugOptions, RepairKind } from './options.js';
import { isGap, type Shape, type Site } from './site.js';

type Kinds = Readonly<Partial<Record<RepairKind, readonly GateKind[]>>>;

/** These take any controls. */
const CONTROLLED: Kinds = {
  fredkin: ['fredkin'],
  peres: ['peres', 'peres-inverse'],
  v: ['v', 'v-dagger'],
};
/** These take none, or those of the gate that they replace. */
const ONE_QUBIT: Kinds = {
  h: ['h'],
  phase: ['z', 's', 's-dagger', 't', 't-dagger', 'phase'],
  rotation: ['y', 'rx', 'ry', 'rz', 'u'],
};

/** Up to this many shapes are kept in a list. Two targets on thousands of lines make millions. */
const LISTED_SHAPES = 1 << 14;

const namesIn = (table: Kinds): RepairKind[] => Object.keys(table) as RepairKind[];

function chosen(table: Kinds, kinds: readonly RepairKind[]): GateKind[] {
  return namesIn(table).flatMap((name) =>
    kinds.includes(name) || kinds.includes('all') ? (table[name] ?? []) : [],
  );
}

const isShape = (kind: GateKind, x: number, y: number): boolean => (kind === 'fredkin' ? x < y : x !== y);

/** The gates that a fix may add. */
export class Library {
  readonly mixed: boolean;
  /** The kinds that have shapes, Toffoli gates first. */
  readonly kinds: readonly GateKind[];
  /** The kinds that are solved for as matrices, by how plain a name they are. Those that the circuits use come first. */
  readonly oneQubitKinds: readonly GateKind[];
  readonly shapeCount: number;
  private listed: readonly Shape[] | undefined;

  constructor(
    readonly lines: number,
    private readonly options: Pick<DebugOptions, 'gates' | 'kinds'>,
    private readonly used: ReadonlySet<GateKind>,
  ) {
    const { gates, kinds = [] } = options;
    const oddness = (kind: GateKind): number => (kind === 'u' ? 1 : 0) + (used.has(kind) ? 0 : 2);
    this.mixed = gates === 'mixed';
    this.kinds = ['toffoli', ...chosen(CONTROLLED, kinds)];
    this.oneQubitKinds = chosen(ONE_QUBIT, kinds).sort((x, y) => oddness(x) - oddness(y));
    const perLine = (kind: GateKind): number =>
      GATES[kind].targets === 1 ? 1 : (lines - 1) / (kind === 'fredkin' ? 2 : 1);
    this.shapeCount = this.kinds.reduce((count, kind) => count + lines * perLine(kind), 0);
  }

  /** The same gates on so many lines. */
  on(lines: number): Library {
    return new Library(lines, this.options, this.used);
  }

  /** The options that would add those of these gates that it lacks. */
  optionsFor(gates: readonly Gate[]): string[] {
    const has = (kind: GateKind): boolean => this.kinds.includes(kind) || this.oneQubitKinds.includes(kind);
    const table = { ...CONTROLLED, ...ONE_QUBIT };
    const lacking = namesIn(table).filter((name) =>
      table[name]?.some((kind) => this.used.has(kind) && !has(kind)),
    );
    const lacksSigns =
      !this.mixed && gates.some(({ controls }) => controls.some(({ positive }) => !positive));
    const kinds = [...(this.options.kinds ?? []), ...lacking];
    return [
      ...(lacking.length > 0 ? [`--kinds ${kinds.join(',')}`] : []),
      ...(lacksSigns ? ['--gates mixed'] : []),
    ];
  }

  /** By kind, and then by targets. */
  get shapes(): Iterable<Shape> {
    return this.shapeCount > LISTED_SHAPES ? this.makeShapes() : (this.listed ??= [...this.makeShapes()]);
  }

  /** The order of {@link shapes}. */
  compare(a: Shape, b: Shape): number {
    const { kinds } = this;
    return (
      kinds.indexOf(a.kind) - kinds.indexOf(b.kind) ||
      a.targets[0] - b.targets[0] ||
      (a.targets[1] ?? 0) - (b.targets[1] ?? 0)
    );
  }

  /** The shapes with just these targets, in either order. */
  shapesWith(targets: readonly number[]): Shape[] {
    const orders = targets.length === 1 ? [targets] : [targets, targets.toReversed()];
    return this.kinds.flatMap((kind) =>
      orders
        .filter(([x, y]) => GATES[kind].targets === targets.length && isShape(kind, x, y))
        .map((order) => ({ kind, targets: order })),
    );
  }

  /** The sets of targets that shapes have and that hold some lines, each in rising order. */
  *targetSets(holding: readonly number[]): Generator<number[]> {
    const { lines } = this;
    const [first, second] = holding;
    if (holding.length > 2 || holding.some((line) => line >= lines)) return;
    if (holding.length === 1) yield [first];
    for (let x = 0; holding.length === 0 && x < lines; x++) yield [x];
    if (this.mostTargets === 1) return;
    if (holding.length === 2) return yield [Math.min(first, second), Math.max(first, second)];
    for (let x = 0; x < lines; x++) {
      if (holding.length === 1 && x !== first) yield [Math.min(x, first), Math.max(x, first)];
      for (let y = x + 1; holding.length === 0 && y < lines; y++) yield [x, y];
    }
  }

  get mostTargets(): number {
    return Math.max(...this.kinds.map((kind) => GATES[kind].targets));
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

  *sitesAt(position: number): Generator<Site> {
    if (!isGap(position)) yield { position, shape: undefined };
    for (const shape of this.shapes) yield { position, shape };
  }

  private *makeShapes(): Generator<Shape> {
    for (const kind of this.kinds) {
      for (let x = 0; x < this.lines; x++) {
        if (GATES[kind].targets === 1) yield { kind, targets: [x] };
        else for (let y = 0; y < this.lines; y++) if (isShape(kind, x, y)) yield { kind, targets: [x, y] };
      }
    }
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
