// Cuts two circuits into pairs of short stretches with equal states between them.
//
// Equal signatures cut each line's history into segments, which hold steps of both circuits. A segment
// depends on another if one of its steps does not commute with an earlier step of the other. The cycles
// of that relation are the stretches. So gates that were moved past each other cost nothing, and the cut
// is a valid reordering of each circuit whatever the signatures say.
import type { Steps } from '../../../circuit/steps.js';
import type { Budget } from '../../../base/budget.js';
import { stronglyConnected } from './components.js';
import { groupBy, membersOf, type Grouping } from './grouping.js';
import { HALFWAY, type LineHistories } from './line-histories.js';

/** Each circuit's steps, grouped by stretch. Running the stretches in order runs the circuit. */
export interface Cut {
  readonly count: number;
  readonly a: Grouping;
  readonly b: Grouping;
}

/** The steps that target one line, in one circuit. */
class History {
  /** How many of them are in a segment already. */
  done = 0;
  private readonly seen = new Map<number, number>();

  constructor(
    private readonly trace: LineHistories,
    private readonly line: number,
    private readonly steps: Int32Array,
    private readonly segments: Int32Array,
  ) {}

  get left(): number {
    return this.steps.length - this.done;
  }

  /** The line's signature after `ahead` more steps. */
  signature(ahead: number): number {
    if (ahead > this.left) return HALFWAY;
    const taken = this.done + ahead;
    return taken === 0 ? this.trace.initial[this.line] : this.trace.after[this.steps[taken - 1]];
  }

  /** The fewest steps of each history, not none of both, after which they are in the same state. */
  meet(other: History): [number, number] {
    if (this.nextIsLike(other)) return [1, 1];
    this.seen.clear();
    other.seen.clear();
    for (let ahead = 0; ahead <= Math.max(this.left, other.left); ahead++) {
      const otherAhead = this.visit(ahead, other);
      if (otherAhead !== undefined) return [ahead, otherAhead];
      const thisAhead = other.visit(ahead, this);
      if (thisAhead !== undefined) return [thisAhead, ahead];
    }
    return [this.left, other.left];
  }

  take(count: number, segment: number): void {
    for (let i = 0; i < count; i++) this.segments[this.steps[this.done++]] = segment;
  }

  /** A step that changes no signature is a NOT, which stands alone, or fires too rarely to be seen. */
  private nextIsLike(other: History): boolean {
    const next = this.signature(1);
    if (next === HALFWAY || next !== other.signature(1)) return false;
    return next !== this.signature(0) || (this.nextHasControls && other.nextHasControls);
  }

  private get nextHasControls(): boolean {
    const { controlStart } = this.trace.steps;
    return controlStart[this.steps[this.done] + 1] > controlStart[this.steps[this.done]];
  }

  private visit(ahead: number, other: History): number | undefined {
    const signature = this.signature(ahead);
    if (signature === HALFWAY) return undefined;
    if (!this.seen.has(signature)) this.seen.set(signature, ahead);
    return ahead > 0 ? other.seen.get(signature) : undefined;
  }
}

/** Edges from each segment to those that must run before it. */
class Dependencies {
  count = 0;
  readonly from: Int32Array;
  readonly to: Int32Array;

  constructor(sides: readonly Steps[]) {
    const most = sides.reduce(
      (sum, { count, controlStart }) => sum + count + 2 * (controlStart[count] - controlStart[0]),
      0,
    );
    this.from = new Int32Array(most);
    this.to = new Int32Array(most);
  }

  private add(later: number, earlier: number): void {
    if (later === earlier || later < 0 || earlier < 0) return;
    this.from[this.count] = later;
    this.to[this.count++] = earlier;
  }

  /** A step comes after the last write to each of its lines, and before the next. */
  addSide({ lines, count, target, controlStart, controls }: Steps, segments: Int32Array): void {
    const writer = new Int32Array(lines).fill(-1);
    for (let step = 0; step < count; step++) {
      for (let c = controlStart[step]; c < controlStart[step + 1]; c++)
        this.add(segments[step], writer[controls[c] >> 1]);
      this.add(segments[step], writer[target[step]]);
      writer[target[step]] = segments[step];
    }
    writer.fill(-1);
    for (let step = count - 1; step >= 0; step--) {
      for (let c = controlStart[step]; c < controlStart[step + 1]; c++)
        this.add(writer[controls[c] >> 1], segments[step]);
      writer[target[step]] = segments[step];
    }
  }
}

/** Renumbers segments in the order in which the circuits reach them, so that a walk stays in the cache. */
function numberInTimeOrder(a: Int32Array, b: Int32Array, segments: number): void {
  const numbers = new Int32Array(segments).fill(-1);
  for (let i = 0, j = 0, next = 0; i < a.length || j < b.length;) {
    const fromA = j === b.length || i * b.length < j * a.length;
    const segment = fromA ? a[i] : b[j];
    if (numbers[segment] < 0) numbers[segment] = next++;
    if (fromA) a[i++] = numbers[segment];
    else b[j++] = numbers[segment];
  }
}

export function cutIntoStretches(a: LineHistories, b: LineHistories, budget: Budget): Cut {
  const { lines } = a.steps;
  const [segmentsA, segmentsB] = [new Int32Array(a.steps.count), new Int32Array(b.steps.count)];
  const [writesA, writesB] = [groupBy(a.steps.target, lines), groupBy(b.steps.target, lines)];
  const dependencies = new Dependencies([a.steps, b.steps]);
  let segments = 0;
  for (let line = 0; line < lines; line++) {
    budget.poll();
    const first = new History(a, line, membersOf(writesA, line), segmentsA);
    const second = new History(b, line, membersOf(writesB, line), segmentsB);
    for (; first.left + second.left > 0; segments++) {
      const lengths = first.meet(second);
      first.take(lengths[0], segments);
      second.take(lengths[1], segments);
    }
  }
  numberInTimeOrder(segmentsA, segmentsB, segments);
  dependencies.addSide(a.steps, segmentsA);
  dependencies.addSide(b.steps, segmentsB);
  const from = dependencies.from.subarray(0, dependencies.count);
  const { component, count } = stronglyConnected(segments, from, dependencies.to, budget);
  const grouped = (segmentOf: Int32Array): Grouping =>
    groupBy(
      segmentOf.map((segment) => component[segment]),
      count,
    );
  return { count, a: grouped(segmentsA), b: grouped(segmentsB) };
}
