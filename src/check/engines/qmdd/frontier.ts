import type { Steps } from '../../../circuit/steps.js';
import { adjoint } from '../../../numbers/unitary.js';
import { MaxHeap } from '../../../base/max-heap.js';
import { gateOfStep } from '../../../encode/qmdd.js';
import type { KernelGate, QmddKernel } from '../../../qmdd/kernel.js';

/** So many steps taken from each circuit, and the matrix A·P·B⁻¹ of those steps. */
export interface Point {
  readonly a: number;
  readonly b: number;
  readonly edge: number;
}

/**
 * A point may have twice the nodes of another if it is this many steps further on. Raising it looks
 * further ahead before a larger diagram is accepted, and visits more points on every step.
 */
const STEPS_PER_DOUBLING = 16;
/** A heap entry is a rank, in 1/RESOLUTION steps, times this, plus the index of its point. */
const MAX_POINTS = 1 << 18;
const RESOLUTION = 64;
const RANK_OFFSET = 64 * STEPS_PER_DOUBLING;
const MAX_KNOWN_GATES = 1 << 14;

/** A circuit's steps as gates. Equal steps are one gate, so that they share results in the cache. */
class GateSource {
  private readonly known = new Map<string, KernelGate>();
  private readonly recent = new Map<number, KernelGate>();
  private readonly rotations;

  constructor(
    readonly steps: Steps,
    private readonly side: KernelGate['side'],
  ) {
    this.rotations = side === 'left' ? steps.unitaries : steps.unitaries.map(adjoint);
  }

  gate(step: number): KernelGate {
    const { known, recent, steps } = this;
    let gate = recent.get(step);
    if (gate) return gate;
    if (recent.size > MAX_KNOWN_GATES) for (const map of [known, recent]) map.clear();
    let key = `${steps.operation[step]} ${steps.target[step]}`;
    for (let c = steps.controlStart[step]; c < steps.controlStart[step + 1]; c++)
      key += ` ${steps.controls[c]}`;
    gate = known.get(key) ?? gateOfStep(steps, step, this.side, this.rotations[steps.operation[step]]);
    known.set(key, gate);
    recent.set(step, gate);
    return gate;
  }
}

/**
 * A best-first search, from the start of two circuits, for a way through them on which A·P·B⁻¹ stays
 * small. That matrix depends only on how many steps each side has given, so the search is on a grid.
 */
export class Frontier {
  /** The latest point at which the matrix is P again. No point before it is kept. */
  cut: Point;
  /** The kernel's work on behalf of this search. */
  work = 0;
  /** The steps taken to the latest point. */
  reach = 0;
  private readonly left: GateSource;
  private readonly right: GateSource;
  private points: Point[] = [];
  private readonly visited = new Map<number, Point>();
  private open = new MaxHeap();

  constructor(
    private readonly kernel: QmddKernel,
    a: Steps,
    b: Steps,
    private readonly origin: number,
  ) {
    this.left = new GateSource(a, 'left');
    this.right = new GateSource(b, 'right');
    this.cut = { a: 0, b: 0, edge: origin };
    this.enter(this.cut);
  }

  get roots(): number[] {
    return [this.origin, this.cut.edge, ...this.points.map(({ edge }) => edge)];
  }

  /** The point that the search from the other end calls `point`, if this one has been there. */
  opposite(point: Point): Point | undefined {
    const [a, b] = [this.left.steps.count - point.a, this.right.steps.count - point.b];
    return a === this.cut.a && b === this.cut.b ? this.cut : this.visited.get(this.keyOf(a, b));
  }

  /** Goes on from the best point. Gives a point that `other`, from the other end, has reached too. */
  advance(other: Frontier): Point | undefined {
    const { kernel, left, right } = this;
    const [endA, endB] = [left.steps.count - other.cut.a, right.steps.count - other.cut.b];
    if (this.points.length + 2 >= MAX_POINTS) this.forgetWorst();
    if (this.open.size === 0) this.restart([this.cut]);
    const { a, b, edge } = this.points[this.open.pop() % MAX_POINTS];
    if (a > endA || b > endB) return undefined;
    this.reach = a + b;
    const next: Point[] = [];
    if (a < endA && !this.visited.has(this.keyOf(a + 1, b))) {
      next.push({ a: a + 1, b, edge: kernel.apply(left.gate(a), edge) });
    }
    if (b < endB && !this.visited.has(this.keyOf(a, b + 1))) {
      next.push({ a, b: b + 1, edge: kernel.apply(right.gate(b), edge) });
    }
    for (const point of next) {
      if (other.opposite(point)) return point;
      if (kernel.base(point.edge) === this.origin) {
        this.restart([(this.cut = point)]);
        break;
      }
      this.enter(point);
    }
    return undefined;
  }

  /** Keeps only the best few open points. */
  forgetWorst(): void {
    const count = Math.min(this.open.size, 2 + (this.open.size >> 2));
    this.restart(Array.from({ length: count }, () => this.points[this.open.pop() % MAX_POINTS]));
  }

  private restart(points: readonly Point[]): void {
    this.points = [];
    this.visited.clear();
    this.open = new MaxHeap();
    for (const point of points) this.enter(point);
  }

  private enter(point: Point): void {
    const nodes = this.kernel.reachable(point.edge).length;
    const rank = point.a + point.b - STEPS_PER_DOUBLING * Math.log2(nodes + 2) + RANK_OFFSET;
    this.open.push(Math.round(rank * RESOLUTION) * MAX_POINTS + this.points.length);
    this.points.push(point);
    this.visited.set(this.keyOf(point.a, point.b), point);
  }

  private keyOf(a: number, b: number): number {
    return a * (this.right.steps.count + 1) + b;
  }
}
