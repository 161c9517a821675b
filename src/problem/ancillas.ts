// Clean ancillas as outputs of a problem: each is paired with one of the other side, or with an idle line.
import { withConstantOutputs, withOutputs } from './columns.js';
import type { BooleanFunction } from '../circuit/boolean-function.js';
import type { Cover } from '../circuit/specification.js';
import { isSide, ONE, ZERO, type Ancilla, type End, type Problem, type Side } from './problem.js';

/** The ancilla of each side behind one new output. A side that has none gets an idle line. */
export type AncillaPair<T = Ancilla> = readonly [T | undefined, T | undefined];

export function pairAncillas<T extends Ancilla>([a, b]: readonly (readonly T[])[]): AncillaPair<T>[] {
  const waiting = [0, 1].map((value) => b.filter(({ constant }) => constant === value).reverse());
  const pairs = a.map((own): AncillaPair<T> => [own, waiting[own.constant].pop()]);
  const left = new Set(waiting.flat());
  return pairs.concat(b.filter((other) => left.has(other)).map((other) => [undefined, other]));
}

const constantOf = ([a, b]: AncillaPair): 0 | 1 => ((a ?? b) as Ancilla).constant;

function withAncillaOutputs(
  { steps, inputs, outputs }: Side,
  pairs: readonly AncillaPair[],
  side: number,
): Side {
  const sources = [...inputs];
  const lines = pairs.map((pair) => pair[side]?.line ?? sources.push(constantOf(pair) ? ONE : ZERO) - 1);
  return {
    steps: { ...steps, lines: sources.length },
    inputs: Int32Array.from(sources),
    outputs: Int32Array.from([...outputs, ...lines]),
  };
}

/** The problem with one more output for each pair. */
export function withCleanOutputs(problem: Problem, pairs: readonly AncillaPair[]): Problem {
  if (pairs.length === 0) return problem;
  const { a, b, care, outputCount, ends = new Array<End>(outputCount).fill('kept') } = problem;
  const constants = pairs.map(constantOf).join('');
  const widened = (body: BooleanFunction): BooleanFunction => withConstantOutputs(body, constants, problem);
  const reference = isSide(b) ? withAncillaOutputs(b, pairs, 1) : widened(b);
  return {
    ...problem,
    outputCount: outputCount + pairs.length,
    a: withAncillaOutputs(a, pairs, 0),
    b: reference,
    care: care.map((body) => (body === b ? (reference as BooleanFunction) : widened(body))),
    ends: [...ends, ...pairs.map((): End => 'clean')],
  };
}

/** The question that a problem with `ancillas` becomes if they come back clean. */
export function withCleanGarbage(problem: Problem): Problem {
  const stricter = { ...problem, comparison: 'state', guardsGarbage: false, ancillas: undefined } as const;
  return withCleanOutputs(stricter, pairAncillas(problem.ancillas ?? [[], []]));
}

/** For each side that has `ancillas`, the question whether they come back to their constants. */
export function cleanlinessProblems(problem: Problem): Problem[] {
  return (problem.ancillas ?? []).flatMap((ancillas, side): Problem[] => {
    if (ancillas.length === 0) return [];
    const { inputCount, outputCount } = problem;
    const constants = ancillas.map(({ constant }) => constant).join('');
    const added = ancillas.map((_, k) => outputCount + k);
    const care = problem.care.map((body) =>
      withOutputs(withConstantOutputs(body, constants, problem), added),
    );
    const a = {
      ...((side === 0 ? problem.a : problem.b) as Side),
      outputs: Int32Array.from(ancillas, ({ line }) => line),
    };
    const b: Cover = { cubes: [{ input: '-'.repeat(inputCount), output: constants }], unlisted: 'zero' };
    return [{ inputCount, outputCount: ancillas.length, a, b, care, comparison: 'function' }];
  });
}
