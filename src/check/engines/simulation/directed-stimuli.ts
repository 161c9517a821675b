import { Random } from '../../../base/random.js';
import { ROW_WORDS } from '../../../simulate/block.js';
import { isSide, type Problem, type Side } from '../../../problem/problem.js';
import { differsOn, unknown, type EngineContext, type Outcome } from '../../outcome.js';
import { statesReaching, wideSteps } from './start-states.js';
import { MiterMachine } from './miter-machine.js';

/** The patterns that a side's wide steps share. Each control that the constants spoil halves a pattern's chance. */
const BLOCKS = 256;

/** Tries the free lines of a block of one side's start states on the problem, with its constants and don't-cares. */
export function tryStates(machine: MiterMachine, side: Side, states: Int32Array): Outcome | undefined {
  side.inputs.forEach((input, line) => {
    if (input >= 0)
      machine.block.set(states.subarray(line * ROW_WORDS, (line + 1) * ROW_WORDS), input * ROW_WORDS);
  });
  machine.run();
  const input = machine.difference();
  return input && differsOn(input);
}

/** Looks for a difference on inputs that fire the steps with many controls, which random inputs never do. */
export function byDirectedStimuli(problem: Problem, { budget }: EngineContext): Outcome {
  const random = new Random();
  let machine: MiterMachine | undefined;
  const sides = [problem.a, problem.b].filter(isSide).map((side) => ({ side, aims: wideSteps(side.steps) }));
  for (const { side, aims } of sides.sort((x, y) => x.aims.length - y.aims.length)) {
    for (const states of statesReaching(aims, side.steps, random, Math.ceil(BLOCKS / (aims.length || 1)))) {
      budget.poll();
      machine ??= new MiterMachine(problem, false);
      const refuted = tryStates(machine, side, states);
      if (refuted) return refuted;
    }
  }
  return unknown('no wide step shows a difference');
}
