import { StepsBuilder, type Steps } from '../../../circuit/steps.js';
import { Random } from '../../../base/random.js';
import { align } from '../../../problem/alignment.js';
import { tryStates } from '../simulation/directed-stimuli.js';
import { MiterMachine } from '../simulation/miter-machine.js';
import type { Problem } from '../../../problem/problem.js';
import { EQUIVALENT, unknown, type EngineContext, type Outcome } from '../../outcome.js';
import { cutIntoStretches, type Cut } from './cut.js';
import { randomStates, statesReaching, wideSteps } from '../simulation/start-states.js';
import { StretchProver, type Disagreement } from './stretch-prover.js';
import { LineHistories } from './line-histories.js';

/** Each round of refinement removes the false cuts it met; needing more means they keep coming. */
const MAX_ROUNDS = 24;

/** Start states that bring the first circuit to each of the disagreements. */
function statesLeadingTo(
  found: readonly Disagreement[],
  steps: Steps,
  cut: Cut,
  random: Random,
): Iterable<Int32Array> {
  const builder = new StepsBuilder(steps.count);
  for (const step of cut.a.items) builder.copy(steps, step);
  const aims = found.map(({ stretch, lines, values }) => ({ position: cut.a.start[stretch], lines, values }));
  return statesReaching(aims, builder.build(steps.lines), random);
}

function* firstStates(sample: Int32Array, a: Steps, b: Steps, random: Random): Generator<Int32Array> {
  yield sample;
  yield* statesReaching(wideSteps(a), a, random);
  yield* statesReaching(wideSteps(b), b, random);
}

function longestStretch({ count, a, b }: Cut): number {
  let longest = 0;
  for (let i = 0; i < count; i++)
    longest = Math.max(longest, a.start[i + 1] - a.start[i] + b.start[i + 1] - b.start[i]);
  return longest;
}

/**
 * Proves that two circuits agree on every line for every start state, by the equal states that they
 * pass through. A stretch that differs gives a state, which runs back to an input: a counterexample, or
 * else a pattern that makes the next cut better.
 */
export async function byCutPoints(whole: Problem, context: EngineContext): Promise<Outcome> {
  const problem = align(whole);
  if (!problem) return unknown('the lines of the two sides do not correspond');
  const [a, b] = [problem.a.steps, problem.b.steps];
  const [traceA, traceB] = [new LineHistories(a), new LineHistories(b)];
  const random = new Random();
  const sample = randomStates(a.lines, random);
  let blocks: Iterable<Int32Array> = firstStates(sample, a, b, random);
  for (let round = 0; round < MAX_ROUNDS; round++) {
    for (const states of blocks) {
      const [endA, endB] = [traceA.add(states, context.budget), traceB.add(states, context.budget)];
      if (endA && endB && endA.every((word, at) => word === endB[at])) continue;
      // Random inputs have been tried before this engine.
      const found =
        states === sample ? undefined : tryStates(new MiterMachine(problem, false), problem.a, states);
      return found ?? unknown('the circuits are not one Boolean function of all their lines');
    }
    const cut = cutIntoStretches(traceA, traceB, context.budget);
    const longest = longestStretch(cut);
    context.log(`${cut.count} stretches, the longest of ${longest} steps`);
    if (longest > Math.max(100, (a.count + b.count) / 2)) return unknown('the circuits share too few states');
    const prover = new StretchProver(a, b, cut, context.budget);
    for (let stretch = 0; stretch < cut.count; stretch++) {
      if (stretch % 1024 === 0) {
        context.budget.poll();
        context.progress(stretch / cut.count);
      }
      if (
        !prover.proveShort(stretch) &&
        !(await prover.proveLong(stretch, (piece) => context.solve(piece, 'piece')))
      )
        return unknown('a stretch stays open');
    }
    if (prover.disagreements.length === 0 && !prover.negated.includes(1)) return EQUIVALENT;
    blocks = statesLeadingTo(prover.disagreements, a, cut, random);
  }
  return unknown('the signatures do not settle');
}
