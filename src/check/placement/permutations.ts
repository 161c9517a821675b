// Values of `--map` that pair inputs and outputs anew, for designs of any kind.
import type { Budget } from '../../base/budget.js';
import { range } from '../../base/range.js';
import { isCircuit } from '../../circuit/specification.js';
import type { MatchedPair } from '../../problem/matching.js';
import type { Problem } from '../../problem/problem.js';
import { hasAmplitudes, nameFor, outputColumns, outputMaps } from '../hints/permutation.js';

const MOST_ORDERS = 720;
/** With more inputs, pairs of them are too many to probe. */
const MOST_PAIRED = 64;

/** For each input, what no order of the lines changes: how many outputs are 1 where it, alone or with one more, stands out. */
function signaturesOf(problem: Problem, side: Problem['b'], budget: Budget): string[] {
  const inputs = range(problem.inputCount);
  if (hasAmplitudes(problem) || problem.care.length > 0) return inputs.map(() => '');
  return inputs.map((own) => {
    budget.poll();
    const others = [own, ...(inputs.length <= MOST_PAIRED ? inputs : [])];
    const weights = [0, 1].map((rest) => {
      const probes = others.map((other) =>
        Uint8Array.from(inputs, (k) => rest ^ Number(k === own || k === other)),
      );
      const columns = outputColumns(problem, side, probes);
      const [alone, ...paired] = probes.map(
        (_, probe) => columns.filter((column) => column[probe] === '1').length,
      );
      return [alone, ...paired.sort((x, y) => x - y)];
    });
    return weights.join(';');
  });
}

/** Every way to give each input a partner with its signature. */
function* orders(
  own: readonly string[],
  others: readonly string[],
  chosen: number[] = [],
): Generator<number[]> {
  if (chosen.length === own.length) yield chosen;
  for (const [other, signature] of others.entries())
    if (signature === own[chosen.length] && !chosen.includes(other))
      yield* orders(own, others, [...chosen, other]);
}

/** @param match Matches the designs under a map. */
export async function* permutationMaps(
  pair: MatchedPair,
  match: (map: string) => MatchedPair,
  budget: Budget,
): AsyncGenerator<string> {
  const { problem, a, b } = pair;
  yield* outputMaps(pair, budget);
  const sides = isCircuit(a.design) ? [problem.a, problem.b] : [problem.b, problem.a];
  const [own, others] = sides.map((side) => signaturesOf(problem, side, budget));
  if (own.toSorted().join() !== others.toSorted().join()) return;
  let count = 0;
  for (const order of orders(own, others)) {
    if (++count > MOST_ORDERS) return;
    if (order.every((other, k) => other === k)) continue;
    const inputs = order.map((other, k) => `in:${nameFor(a.inputs, k)}=${nameFor(b.inputs, other)}`).join();
    const moved = match(inputs);
    const outputs: string[] = [];
    for await (const map of outputMaps(moved, budget)) outputs.push(`${inputs},${map}`);
    yield* [...outputs, inputs];
  }
}
