import { garbageConflict } from '../circuit/garbage-labels.js';
import { InputError } from '../circuit/input-error.js';
import { evaluateCover, isCircuit, type Design } from '../circuit/specification.js';
import { logicOf } from '../circuit/steps.js';
import type { Budget } from '../dd/budget.js';
import { Random } from '../dd/random.js';
import { getBit, setBit } from '../simulate/block.js';
import { Simulator } from '../simulate/simulator.js';
import { decide } from './decide.js';
import { matchDesigns, type MatchedPair } from '../problem/matching.js';
import type { ProblemOptions } from '../problem/options.js';
import { isSide, startState, type Problem, type Side, type Witness } from '../problem/problem.js';

/** Random inputs that tell outputs apart when looking for their permutation. */
const PROBES = 256;

/** A change to the options, and how to tell the user if it makes the sides equivalent. */
interface Guess {
  readonly options: ProblemOptions;
  readonly hint: string;
}

function garbageGuess(designs: readonly Design[], names: readonly string[]): Guess | undefined {
  const masks = designs.map((design) =>
    isCircuit(design) ? (garbageConflict(design.lines)?.mask ?? '') : '',
  );
  const culprits = names.filter((_, side) => masks[side]);
  if (culprits.length === 0) return undefined;
  const garbage = masks.join(',');
  const cause = `the .garbage mask of ${culprits.join(' and of ')} contradicts the output labels`;
  return { options: { garbage }, hint: `${cause}; by the labels they are equivalent (--garbage=${garbage})` };
}

/** Each output's values on the probes, as a string. Undefined for a circuit that needs amplitudes. */
function outputColumns(
  problem: Problem,
  side: Problem['b'],
  probes: readonly Uint8Array[],
): string[] | undefined {
  if (isSide(side)) return logicOf(side.steps) === 'quantum' ? undefined : simulateColumns(side, probes);
  const rows = probes.map((input) => evaluateCover(side, problem.outputCount, input));
  return Array.from({ length: problem.outputCount }, (_, k) => rows.map((row) => row[k]).join(''));
}

function simulateColumns(side: Side, probes: readonly Uint8Array[]): string[] {
  const simulator = new Simulator(side.steps);
  probes.forEach((input, pattern) =>
    startState(side, input).forEach((value, line) => setBit(simulator.block, line, pattern, value)),
  );
  simulator.run();
  return Array.from(side.outputs, (line) =>
    probes.map((_, pattern) => getBit(simulator.block, line, pattern)).join(''),
  );
}

function agreeWhereCared(column: string, other: string): boolean {
  for (let i = 0; i < column.length; i++) if (column[i] !== other[i] && other[i] !== '-') return false;
  return true;
}

/** Pairs each output with one of the other side that has the same values on random inputs. */
function permutationGuess({ problem, a, b }: MatchedPair, budget: Budget): Guess | undefined {
  const random = new Random();
  const tooLarge = !isSide(problem.b) && problem.b.cubes.length > 8192;
  const probes = Array.from({ length: tooLarge ? PROBES / 8 : PROBES }, () =>
    new Uint8Array(problem.inputCount).map(() => random.below(2)),
  );
  const [own, other] = [problem.a, problem.b].map((side) => outputColumns(problem, side, probes));
  if (!own || !other) return undefined;
  const moved = [...own.keys()].filter((k) => !agreeWhereCared(own[k], other[k]));
  const open = new Set(moved);
  const pairs: string[] = [];
  for (const k of moved) {
    const partner = [...open].find((candidate) => agreeWhereCared(own[k], other[candidate]));
    if (partner === undefined || budget.exhausted) return undefined;
    open.delete(partner);
    const [i, j] = isCircuit(a.design) ? [k, partner] : [partner, k];
    pairs.push(`out:${nameFor(a.outputs, i)}=${nameFor(b.outputs, j)}`);
  }
  if (pairs.length === 0) return undefined;
  const map = pairs.join(',');
  return { options: { map }, hint: `they are equivalent with the outputs permuted (--map ${map})` };
}

/** A port's label, or its line's name where the label is repeated. */
function nameFor(ports: MatchedPair['a']['outputs'], k: number): string {
  const { label, name } = ports[k];
  return ports.filter((port) => port.label === label).length === 1 ? label : name;
}

function* guesses(
  designs: readonly Design[],
  pair: MatchedPair,
  options: ProblemOptions,
  budget: Budget,
): Generator<Guess | undefined> {
  if (options.garbage === undefined) yield garbageGuess(designs, options.names ?? ['A', 'B']);
  if (options.map !== undefined) return;
  yield {
    options: { map: 'reverse' },
    hint: 'they are equivalent with the lines in reverse order (--map reverse)',
  };
  if (pair.matching.inputs === 'label' || pair.matching.outputs === 'label') {
    const hint = 'they are equivalent with the lines matched by position, not by label (--map position)';
    yield { options: { map: 'position' }, hint };
  }
  yield permutationGuess(pair, budget);
}

/** The first usual cause of a difference that is proved to be this one's, if the budget reaches that far. */
export async function findHints(
  [first, second]: readonly [Design, Design],
  pair: MatchedPair,
  witness: Witness,
  options: ProblemOptions,
  budget: Budget,
): Promise<string[]> {
  const candidates =
    witness.kind === 'phase'
      ? [{ options: { ignorePhase: true }, hint: 'they differ in relative phase alone (--ignore-phase)' }]
      : guesses([first, second], pair, options, budget);
  for (const guess of candidates) {
    if (budget.exhausted) break;
    if (!guess) continue;
    try {
      const { problem } = matchDesigns(first, second, { ...options, ...guess.options });
      if ((await decide(problem, { budget })).verdict === 'equivalent') return [guess.hint];
    } catch (error) {
      // A guess may not fit the interfaces at all.
      if (!(error instanceof InputError)) throw error;
    }
  }
  return [];
}
