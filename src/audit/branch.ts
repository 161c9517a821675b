// The outcomes on which a witness holds, for sides with deferred measurements.
import { BudgetExceeded, type Budget } from '../base/budget.js';
import { Random } from '../base/random.js';
import type { Steps } from '../circuit/steps.js';
import type { ComplexParts } from '../numbers/field.js';
import { FLOATING } from '../numbers/floating.js';
import { Branches, preferring, type Branch } from '../problem/branches.js';
import { caredOutputs, countsPhase, sidesOf } from '../problem/comparison.js';
import { inputsOf, startState, type Problem, type Side } from '../problem/problem.js';
import { replayStates, roundingError } from './amplitudes.js';
import type { Finding, InputWitness } from './finding.js';
import { State, TooLarge, type Arithmetic } from './state.js';

/** A finding on one branch. Its outputs are those that follow its outcomes. */
export interface BranchFinding extends Finding {
  /** For each circuit, the value of each of its hidden and measured lines. */
  readonly values: readonly Uint8Array[];
  /** If these outcomes are not as likely on both sides: how likely on each, on the witness's `input`. */
  readonly probabilities?: readonly number[];
}

const MOST_AMPLITUDES = 1 << 14;
const FEW_AMPLITUDES = 1 << 6;
const RANDOM_BRANCHES = 24;
/** So long may it take to find a branch with fewer ones. */
const SECONDS_FOR_FEWER = 2;

class BranchState extends State<ComplexParts> {
  advance(steps: Steps): boolean {
    this.run(steps);
    return true;
  }
}

function findingOn(
  problem: Problem,
  branch: Branch<BranchState>,
  arithmetic: Arithmetic<ComplexParts>,
): BranchFinding | undefined {
  const { inputs, runs, oddsDiffer } = branch;
  const values = runs.map(([first]) => first.values);
  const [input, other] = inputs;
  if (typeof oddsDiffer === 'number') {
    const probabilities = [0, 1].map((side) => Math.exp(runs.at(side)?.[oddsDiffer].weight ?? 0));
    return {
      witness: { kind: 'input', input: inputs[oddsDiffer] },
      outputs: [],
      lowerBound: 0,
      values,
      probabilities,
    };
  }
  const witness: InputWitness = other ? { kind: 'phase', input, other } : { kind: 'input', input };
  const isWhole = runs.every((each) => each.every(({ weight }) => weight > -Infinity));
  const states = runs.map((each) => each.map(({ state }) => state));
  const found = isWhole ? replayStates(problem, witness, states, arithmetic) : undefined;
  if (found) return { ...found, distance: undefined, lowerBound: 0, values };
  return oddsDiffer && { witness, outputs: [], differsIn: 'coherence', lowerBound: 0, values };
}

/** The hidden line that is first to end as |+⟩ on one input and |−⟩ on the other, as a lost correction leaves it. */
function tellTale(
  side: Side,
  inputs: readonly Uint8Array[],
  arithmetic: Arithmetic<ComplexParts>,
): number | undefined {
  const small = { ...arithmetic, maxAmplitudes: FEW_AMPLITUDES };
  const signs = (input: Uint8Array): number[] =>
    new State(small, startState(side, input)).run(side.steps).blockOf.map((block) => {
      const [x, y] = block?.lines.size === 1 ? block.amplitudes : [];
      return y ? x.re * y.re + x.im * y.im : 0;
    });
  try {
    const [first, second] = inputs.map(signs);
    const shown = new Set(side.outputs);
    return [...first.keys()].find((line) => first[line] * second[line] < 0 && !shown.has(line));
  } catch (error) {
    if (error instanceof TooLarge) return undefined;
    throw error;
  }
}

/** Undefined if no branch that was tried shows the difference. Of those that do, it prefers one with few ones. */
export function replayBranches(
  problem: Problem,
  witness: InputWitness,
  budget: Budget,
): BranchFinding | undefined {
  const isCared = inputsOf(witness).every((input) => caredOutputs(problem, input).every(Boolean));
  if (!isCared || (witness.kind === 'phase' && !countsPhase(problem))) return undefined;
  const margin = roundingError(problem);
  const arithmetic = { field: FLOATING, margin, maxAmplitudes: MOST_AMPLITUDES, budget };
  const branches = new Branches(problem, (values) => new BranchState(arithmetic, values), margin);
  const random = new Random();
  let [leader] = branches.leaders;
  let found: BranchFinding | undefined;
  /** The lines that were as likely 0 as 1, and became 1. */
  let ones: number[] = [];
  const attempt = (wanted: (line: number) => boolean): boolean => {
    const chosen: number[] = [];
    const choose = preferring((line) => wanted(line) && chosen.push(line) > 0, random);
    const branch = branches.follow(inputsOf(witness), choose, leader);
    const finding = branch && findingOn(problem, branch, arithmetic);
    if (finding) [found, ones] = [finding, chosen];
    return finding !== undefined;
  };
  try {
    const suspect =
      witness.kind === 'phase'
        ? tellTale(sidesOf(problem)[leader], inputsOf(witness), arithmetic)
        : undefined;
    const isFound = suspect !== undefined && attempt((line) => line === suspect);
    if (!isFound && !attempt(() => false)) attempt(() => true);
    for (let tried = 0; !found && tried < RANDOM_BRANCHES; tried++) {
      leader = branches.leaders[tried % branches.leaders.length];
      attempt(() => random.below(2) === 1);
    }
    const deadline = performance.now() + 1000 * SECONDS_FOR_FEWER;
    // If one half does not show it, the other mostly does, so only the last candidate has to be tried.
    let suspects = ones;
    while (suspects.length > 1 && performance.now() < deadline) {
      const half = new Set(suspects.slice(0, suspects.length >> 1));
      suspects = attempt((line) => half.has(line)) ? ones : suspects.slice(half.size);
    }
    if (suspects !== ones) attempt((line) => suspects.includes(line));
  } catch (error) {
    if (!(error instanceof TooLarge || error instanceof BudgetExceeded)) throw error;
  }
  return found;
}
