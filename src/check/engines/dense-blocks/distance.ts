// Bounds on the distance of two circuits, from a sweep at each end.
import type { Budget } from '../../../base/budget.js';
import { range } from '../../../base/range.js';
import { countsPhase, observesAll, sidesOf, sightsOf } from '../../../problem/comparison.js';
import { onAllLines } from '../../../problem/direct.js';
import type { Problem, Residue, Witness } from '../../../problem/problem.js';
import type { Pause } from '../../outcome.js';
import { FusedPair } from './ends.js';
import { fused } from './fusion.js';
import { GateQueues } from './gate-queues.js';
import { gapAtMeeting } from './meeting.js';
import { Sweep } from './sweep.js';
import { NORM_SLACK, type Block } from './tensor.js';

/** Proved bounds, rounding included. */
export interface Distance {
  /** On the distance in the operator norm under the best phase, and so on the trace distance of the outputs. */
  readonly atMost: number;
  /** On the trace distance of the outputs, on the worst input state. */
  readonly atLeast: number;
  /** The gates around the place where `atLeast` shows. */
  readonly middle?: Residue;
  /** With less looseness than this, another attempt would take the same course. */
  readonly nearestMiss: number;
}

/** How far one attempt goes. */
export interface Reach {
  /** The share of a block's norm that one split may lose. */
  readonly looseness: number;
  readonly mostLegs: number;
  /** It gives up once its error is above this. */
  readonly mostError: number;
}

export interface Attempt {
  readonly problem: Problem;
  /** Its {@link fusedPair}. */
  readonly pair: FusedPair;
  readonly reach: Reach;
  readonly budget: Budget;
}

const UNBOUNDED: Distance = { atMost: Infinity, atLeast: 0, nearestMiss: Infinity };

/** Each end goes as far as blocks of this size take it before either may use larger ones. */
const FIRST_LEGS = 8;
/** Entries that are visited in a unit of work, and between two pauses. */
const ENTRIES_PER_WORK = 32;
const ENTRIES_PER_PAUSE = 1 << 17;
/** The meeting multiplies out one component at a time, so it can afford more legs than a sweep. */
const LEAST_MEETING_LEGS = 16;

/** Both sides of a problem, with every line as an output. */
export function fusedPair(problem: Problem, budget: Budget): FusedPair {
  const sides = sidesOf(onAllLines(problem));
  return new FusedPair(
    sides,
    sides.map(({ steps }) => fused(steps, budget)),
  );
}

/** Lets the sweeps take turns. @returns Whether they took every gate. */
export function* sweepAll(
  sweeps: readonly Sweep[],
  { gates }: GateQueues,
  { mostLegs, mostError }: Reach,
  budget: Budget,
): Generator<Pause, boolean> {
  const taken = (): number => sweeps.reduce((sum, sweep) => sum + sweep.taken, 0);
  for (let legs = Math.min(FIRST_LEGS, mostLegs); legs <= mostLegs + 2; legs += 2) {
    for (const sweep of sweeps) {
      sweep.wake();
      while (sweep.advance(Math.min(legs, mostLegs), legs > mostLegs)) {
        if (sweep.error > mostError) return false;
        if (sweep.work < ENTRIES_PER_PAUSE) continue;
        yield { work: sweep.work / ENTRIES_PER_WORK, share: legs > FIRST_LEGS ? 0 : taken() / gates.length };
        sweep.work = 0;
        budget.poll();
      }
      if (taken() === gates.length) return true;
    }
  }
  return false;
}

const wiresIn = (blocks: readonly Block[]): number => blocks.filter(({ legs }) => legs.length === 2).length;

/** For each side, from the first to the last gate that the blocks on `legs` hold, or that borders on them. */
function middleOf(legs: readonly number[], sweeps: readonly Sweep[], queues: GateQueues): Residue {
  const [a, b] = queues.bySide(legs).map((own) => {
    const gates = own
      .flatMap((leg) => [...sweeps.map(({ unsettled }) => unsettled[leg]), ...queues.aroundCut(leg)])
      .flatMap((gate) => (gate === undefined ? [] : [queues.gates[gate]]));
    const to = gates.reduce((most, { last }) => Math.max(most, last + 1), 0);
    return { from: gates.reduce((least, { first }) => Math.min(least, first), to), to };
  });
  return { a, b };
}

/** Where the sweeps meet: anywhere, or at the end at which the comparison does not see phases. */
type Meeting = 'anywhere' | 'outputs' | 'inputs';

function* distanceFrom(
  inputs: readonly Block[],
  meeting: Meeting,
  { problem, pair, reach, budget }: Attempt,
): Generator<Pause, Distance> {
  const outputs = pair.atOutputs();
  const queues = new GateQueues(pair.fused, wiresIn(inputs) < pair.width);
  const isRestricted = wiresIn(inputs) !== wiresIn(outputs);
  if (isRestricted && meeting !== 'anywhere') return UNBOUNDED;
  const [ahead, behind] = [inputs, outputs].map(
    (start, end) => new Sweep(queues, end === 1, start, reach.looseness, budget),
  );
  const sweeps = { anywhere: [ahead, behind], outputs: [ahead], inputs: [behind] }[meeting];
  const isDone = yield* sweepAll(sweeps, queues, reach, budget);
  const nearestMiss = Math.min(ahead.nearestMiss, behind.nearestMiss);
  if (!isDone) return { ...UNBOUNDED, nearestMiss };

  const bits = sightsOf(problem).flatMap((sight, k) => (sight === 'state' ? [] : [pair.wiresOf(k)[0]]));
  const dephased = new Set({ anywhere: [], outputs: bits, inputs: range(pair.width) }[meeting]);
  const terms = {
    isRestricted,
    dephased,
    mostLegs: Math.max(reach.mostLegs, isRestricted ? 0 : LEAST_MEETING_LEGS),
  };
  const gap = gapAtMeeting([ahead.blockOf, behind.blockOf], queues, terms, budget);
  const fusing = pair.fused[0].error + pair.fused[1].error;
  // A restricted comparison has the blocks from the inputs as four factors, in each of two products.
  const error = isRestricted
    ? 8 * (fusing + ahead.error + behind.error)
    : fusing + ahead.error + behind.error;
  const drift = isRestricted
    ? 4 * (fusing + ahead.drift) + behind.error
    : fusing + ahead.drift + behind.drift;
  const atMost = (gap.atMost + error) * (pair.isPinnedByOneSide ? 1 : 2) * NORM_SLACK;
  // A vector that has moved by a share d of its length has turned by at most arcsin d.
  const atLeast = observesAll(problem) && countsPhase(problem) ? gap.atLeast - 2 * drift : 0;
  return atLeast > 0 && wiresIn(inputs) === problem.inputCount
    ? { atMost, atLeast, nearestMiss, middle: middleOf(gap.legs, [ahead, behind], queues) }
    : { atMost, atLeast: 0, nearestMiss };
}

/** The distance of the two circuits of a problem, as far as one attempt tells. */
export function* distanceOf(attempt: Attempt): Generator<Pause, Distance> {
  const { problem, pair, reach } = attempt;
  const freed = pair.atInputs(true);
  const starts = wiresIn(freed) === problem.inputCount ? [freed] : [freed, pair.atInputs(false)];
  const meetings: Meeting[] = ['anywhere'];
  if (sightsOf(problem).some((sight) => sight !== 'state')) meetings.push('outputs');
  if (!countsPhase(problem)) meetings.push('inputs');
  let best = UNBOUNDED;
  for (const inputs of starts) {
    for (const meeting of meetings) {
      const found = yield* distanceFrom(inputs, meeting, attempt);
      if (found.atMost <= reach.mostError || found.atLeast > 0) return found;
      best = {
        ...(found.atMost < best.atMost ? found : best),
        nearestMiss: Math.min(found.nearestMiss, best.nearestMiss),
      };
    }
  }
  return best;
}

/** The witness of a difference that no input is known to show. */
export function stretchFor(problem: Problem): Witness {
  const [a, b] = sidesOf(problem).map(({ steps }) => ({ from: 0, to: (steps.gate.at(-1) ?? -1) + 1 }));
  return { kind: 'stretch', a, b };
}
