// Compilers write gates out layer by layer, far from where their originals stand. This puts them back.
// Only steps that commute change places, so a poor guess costs time and never a verdict.
import { SEVERAL, targetAxis, Z } from '../../circuit/commutation.js';
import { linesOfStep, StepsBuilder, type Steps } from '../../circuit/steps.js';
import type { Budget } from '../../base/budget.js';

/** How far from a line's latest match, in the guide's steps on that line, the next one is looked for. */
const LOOK_BACK = 3;
const LOOK_AHEAD = 8;

/** What placing a step costs for each of its lines, in the meter's units of work. */
const WORK_PER_LINE = 4;
const STEPS_PER_POLL = 1 << 12;

export const WHEN_NEEDED = -1;

/**
 * The steps by their times, which may fall only between steps that commute. A step whose time is WHEN_NEEDED
 * comes just before the first that depends on it.
 */
export function inOrderOf(steps: Steps, times: Int32Array, budget: Budget): Steps {
  const due = times.slice();
  const nextDue = new Int32Array(steps.lines).fill(times.reduce((last, time) => Math.max(last, time + 1), 0));
  for (let step = steps.count - 1; step >= 0; step--) {
    if (step % STEPS_PER_POLL === 0) budget.poll();
    const lines = linesOfStep(steps, step);
    if (due[step] === WHEN_NEEDED)
      due[step] = lines.reduce((first, line) => Math.min(first, nextDue[line]), Infinity);
    for (const line of lines) nextDue[line] = Math.min(nextDue[line], due[step]);
  }
  // A time and a step in one double, which sorts without a callback.
  const keys = new Float64Array(steps.count).map((_, step) => due[step] * steps.count + step).sort();
  const builder = new StepsBuilder(steps.count);
  keys.forEach((key, place) => {
    if (place % STEPS_PER_POLL === 0) budget.poll();
    builder.copy(steps, key % steps.count);
  });
  return builder.build(steps.lines);
}

/** Walks along the steps of a guide that join two lines or more, on each line separately. */
class Guide {
  /** For each such step, the first of the run on the same lines that it is in. Only that is on the lines. */
  readonly runOf: Int32Array;
  private readonly onLine: number[][];
  /** For each line, the place of its latest match in `onLine`. */
  private readonly place: Int32Array;

  constructor(steps: Steps) {
    this.onLine = Array.from({ length: steps.lines }, () => []);
    this.place = new Int32Array(steps.lines).fill(-1);
    this.runOf = new Int32Array(steps.count);
    for (let step = 0; step < steps.count; step++) {
      const lines = linesOfStep(steps, step);
      if (lines.length === 1) continue;
      const last = this.onLine[lines[0]].at(-1);
      const joins =
        last !== undefined &&
        lines.every((line) => this.onLine[line].at(-1) === last) &&
        linesOfStep(steps, last).length === lines.length;
      this.runOf[step] = joins ? last : step;
      if (!joins) for (const line of lines) this.onLine[line].push(step);
    }
  }

  /** The nearest step that shares two of these lines or more, if there is one. The guide moves there. */
  match(lines: readonly number[]): number | undefined {
    const { onLine, place } = this;
    const sightings = new Map<number, { shared: number; distance: number }>();
    for (const line of lines) {
      const end = Math.min(onLine[line].length, place[line] + LOOK_AHEAD + 1);
      for (let at = Math.max(0, place[line] - LOOK_BACK); at < end; at++) {
        const { shared, distance } = sightings.get(onLine[line][at]) ?? { shared: 0, distance: 0 };
        const away = at >= place[line] ? at - place[line] : 2 * (place[line] - at) + 1;
        sightings.set(onLine[line][at], { shared: shared + 1, distance: distance + away });
      }
    }
    let [best, least] = [-1, Infinity];
    for (const [step, { shared, distance }] of sightings) {
      const cost = distance / shared + 2 * (lines.length - shared);
      if (shared > 1 && cost < least) [best, least] = [step, cost];
    }
    if (best < 0) return undefined;
    for (const line of lines) {
      const from = Math.max(0, place[line] - LOOK_BACK);
      const at = onLine[line].slice(from, place[line] + LOOK_AHEAD + 1).indexOf(best);
      if (at >= 0) place[line] = from + at;
    }
    return best;
  }
}

/** Counts work, so that the caller can give others a turn. */
interface Meter {
  spend(work: number): void;
  readonly budget: Budget;
}

function* reordered(
  meter: Meter,
  steps: Steps,
  mayCommute: boolean,
  timeOf: (step: number, lines: number[]) => number | undefined,
): Generator<undefined, Steps> {
  // Each line's latest run of steps that use one axis: that axis, the time before them, and their last.
  const [runAxis, runStart, runEnd] = [0, 1, 2].map(() => new Int32Array(steps.lines));
  const times = new Int32Array(steps.count);
  for (let step = 0; step < steps.count; step++) {
    const lines = linesOfStep(steps, step);
    const wanted = lines.length > 1 ? timeOf(step, lines) : undefined;
    lines.forEach((line, k) => {
      const axis = wanted === undefined || !mayCommute ? SEVERAL : k === 0 ? targetAxis(steps, step) : Z;
      if (axis === SEVERAL || axis !== runAxis[line]) [runAxis[line], runStart[line]] = [axis, runEnd[line]];
    });
    const time = lines.reduce((latest, line) => Math.max(latest, runStart[line]), wanted ?? 0);
    for (const line of lines) runEnd[line] = Math.max(runEnd[line], time);
    times[step] = wanted === undefined ? WHEN_NEEDED : time;
    meter.spend(WORK_PER_LINE * lines.length);
    yield;
  }
  return inOrderOf(steps, times, meter.budget);
}

/** The same circuits, with the longer one in the order of the shorter. */
export function* inStep(a: Steps, b: Steps, meter: Meter): Generator<undefined, [Steps, Steps]> {
  const leader = a.count <= b.count ? a : b;
  const guide = new Guide(leader);
  // New kinds of gates mean a compiler, which keeps each line's order; freedom there only spreads poor matches.
  const follow = (steps: Steps): Generator<undefined, Steps> =>
    reordered(meter, steps, steps.unitaries.length <= leader.unitaries.length, (step, lines) =>
      steps === leader ? guide.runOf[step] : guide.match(lines),
    );
  return [yield* follow(a), yield* follow(b)];
}
