// Guesses at which output of one side is which of the other. Nothing here is a proof.
import { evaluateFunction, sizeOfFunction } from '../../circuit/boolean-function.js';
import { isCircuit } from '../../circuit/specification.js';
import { logicOf } from '../../circuit/steps.js';
import type { Budget } from '../../base/budget.js';
import { Random } from '../../base/random.js';
import { sidesOf } from '../../problem/comparison.js';
import type { MatchedPair } from '../../problem/matching.js';
import type { Port } from '../../problem/ports.js';
import { isSide, startState, type Problem, type Side } from '../../problem/problem.js';
import { getBit, setBit } from '../../simulate/block.js';
import { Simulator } from '../../simulate/simulator.js';
import { pairOutputs, type Partners } from './partners.js';

/** Random inputs that tell outputs apart. */
const PROBES = 256;

export function hasAmplitudes(problem: Problem): boolean {
  return sidesOf(problem).some(({ steps }) => logicOf(steps) === 'quantum');
}

/** Each output's values on the probes, as a string. */
export function outputColumns(problem: Problem, side: Problem['b'], probes: readonly Uint8Array[]): string[] {
  if (isSide(side)) return simulateColumns(side, probes);
  const rows = probes.map((input) => evaluateFunction(side, problem.outputCount, input));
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
function byValues(problem: Problem, budget: Budget): Partners | undefined {
  const random = new Random();
  const tooLarge = !isSide(problem.b) && sizeOfFunction(problem.b) > 8192;
  const probes = Array.from({ length: tooLarge ? PROBES / 8 : PROBES }, () =>
    new Uint8Array(problem.inputCount).map(() => random.below(2)),
  );
  const [own, other] = [problem.a, problem.b].map((side) => outputColumns(problem, side, probes));
  return pairOutputs(own.length, (k, j) => agreeWhereCared(own[k], other[j]), budget);
}

/** A port's label, or its line's name where the label is repeated. */
export function nameFor(ports: readonly Port[], k: number): string {
  const { label, name } = ports[k];
  return ports.filter((port) => port.label === label).length === 1 ? label : name;
}

/** Undefined if no output moves, or one that `--map` cannot name. */
function mapFor({ a, b }: MatchedPair, partners: Partners): string | undefined {
  const moves = [...partners.entries()]
    .filter(([k, partner]) => k !== partner)
    .map((move) => (isCircuit(a.design) ? move : move.toReversed()));
  if (moves.length === 0 || moves.some(([i, j]) => !a.outputs[i] || !b.outputs[j])) return undefined;
  return moves.map(([i, j]) => `out:${nameFor(a.outputs, i)}=${nameFor(b.outputs, j)}`).join(',');
}

/** Values of `--map` that permute the outputs, the likeliest first. */
export async function* outputMaps(pair: MatchedPair, budget: Budget): AsyncGenerator<string> {
  const { problem } = pair;
  const guesses = hasAmplitudes(problem)
    ? (await import('./quantum-permutation.js')).quantumPartners(problem, budget)
    : [byValues(problem, budget)];
  const seen = new Set<string>();
  for (const partners of guesses) {
    const map = partners && mapFor(pair, partners);
    if (map && seen.size < seen.add(map).size) yield map;
  }
}
