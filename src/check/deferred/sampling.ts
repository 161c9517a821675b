// Looks for a difference along single branches, in which every measurement has ended the superposition that it met.
import type { Budget } from '../../base/budget.js';
import { Random } from '../../base/random.js';
import type { Steps } from '../../circuit/steps.js';
import type { ComplexParts } from '../../numbers/field.js';
import { FLOATING } from '../../numbers/floating.js';
import { driftOver } from '../../numbers/tolerances.js';
import { Branches, preferring, type Branch } from '../../problem/branches.js';
import { countsPhase, sidesOf, sightsOf } from '../../problem/comparison.js';
import type { Problem, Witness } from '../../problem/problem.js';
import { compareStates, differ, phaseBetween, type View } from '../../simulate/compare-states.js';
import { StateVector } from '../../simulate/state-vector.js';

const MOST_BRANCHES = 24;
const MOST_AMPLITUDES = 1 << 12;
/** Amplitudes and steps after which no more branches are begun, once a few have been. */
const MOST_WORK = 1 << 19;
const LEAST_BRANCHES = 6;
/** The audit must see what this calls a difference, on branches of its own. */
const TIMES_DRIFT = 4;

class Sampled extends StateVector<ComplexParts> {
  constructor(
    values: Uint8Array,
    private readonly budget: Budget,
  ) {
    super(FLOATING, values);
  }

  advance(steps: Steps): boolean {
    return this.run(steps, this.budget, MOST_AMPLITUDES);
  }
}

function differs(problem: Problem, branch: Branch<Sampled>, margin: number, budget: Budget): boolean {
  if (branch.oddsDiffer !== undefined) return true;
  const sights = sightsOf(problem);
  const ratios: ComplexParts[] = [];
  for (const index of branch.inputs.keys()) {
    const [a, b] = sidesOf(problem).map(({ outputs }, side): View<ComplexParts> => ({
      state: branch.runs[side][index].state,
      lines: [...outputs].filter((_, k) => sights[k] === 'state'),
    }));
    const comparison = compareStates([a, b], { margin, maxAmplitudes: MOST_AMPLITUDES, budget });
    if (comparison !== 'same') return comparison === 'different';
    const [x, y] = phaseBetween([a, b]);
    ratios.push(FLOATING.multiply(x, FLOATING.conjugate(y)));
  }
  return ratios.length > 1 && differ(FLOATING, ratios[0], ratios[1], margin);
}

/** For two circuits without don't-cares. Undefined proves nothing. */
export function differenceInBranches(problem: Problem, budget: Budget): Witness | undefined {
  const random = new Random();
  const margin =
    TIMES_DRIFT *
    driftOver(sidesOf(problem).reduce((sum, { steps }) => sum + steps.count + steps.controls.length, 0));
  const started: Sampled[] = [];
  const branches = new Branches(
    problem,
    (values) => started[started.push(new Sampled(values, budget)) - 1],
    margin,
  );
  const draw = (): Uint8Array => Uint8Array.from({ length: problem.inputCount }, () => random.below(2));
  for (
    let tried = 0, work = 0;
    tried < MOST_BRANCHES && (tried < LEAST_BRANCHES || work < MOST_WORK);
    tried++
  ) {
    const input = draw();
    // A phase that one line of the input causes shows against the complement.
    const other = tried % 2 === 0 ? input.map((bit) => 1 - bit) : draw();
    const inputs =
      countsPhase(problem) && other.some((bit, k) => bit !== input[k]) ? [input, other] : [input];
    const branch = branches.follow(
      inputs,
      preferring(() => random.below(2) === 1, random),
      branches.leaders[(tried >> 1) % branches.leaders.length],
    );
    if (branch && differs(problem, branch, margin, budget))
      return branch.inputs.length > 1 ? { kind: 'phase', input, other } : { kind: 'input', input };
    for (const state of started.splice(0)) work += state.work;
  }
  return undefined;
}
