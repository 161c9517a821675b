// Clean ancillas as outputs of a problem: each is paired with one of the other side, or with an idle line.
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

function withOutputs({ steps, inputs, outputs }: Side, pairs: readonly AncillaPair[], side: number): Side {
  const sources = [...inputs];
  const lines = pairs.map((pair) => pair[side]?.line ?? sources.push(constantOf(pair) ? ONE : ZERO) - 1);
  return {
    steps: { ...steps, lines: sources.length },
    inputs: Int32Array.from(sources),
    outputs: Int32Array.from([...outputs, ...lines]),
  };
}

/** An ancilla has its constant on every input but those that never occur. */
function withColumns({ cubes, unlisted }: Cover, constants: string, problem: Problem): Cover {
  const never = '-'.repeat(constants.length);
  const rows = cubes.map(({ input, output }) => ({
    input,
    output:
      output + (/^-+$/.test(output) ? never : /^~+$/.test(output) ? '~'.repeat(never.length) : constants),
  }));
  if (unlisted === 'zero' && constants.includes('1'))
    rows.push({ input: '-'.repeat(problem.inputCount), output: '~'.repeat(problem.outputCount) + constants });
  return { cubes: rows, unlisted };
}

/** The problem with one more output for each pair. */
export function withCleanOutputs(problem: Problem, pairs: readonly AncillaPair[]): Problem {
  if (pairs.length === 0) return problem;
  const { a, b, care, outputCount, ends = new Array<End>(outputCount).fill('kept') } = problem;
  const constants = pairs.map(constantOf).join('');
  const widened = (cover: Cover): Cover => withColumns(cover, constants, problem);
  const reference = isSide(b) ? withOutputs(b, pairs, 1) : widened(b);
  return {
    ...problem,
    outputCount: outputCount + pairs.length,
    a: withOutputs(a, pairs, 0),
    b: reference,
    care: care.map((cover) => (cover === b ? (reference as Cover) : widened(cover))),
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
    const care = problem.care.map((cover): Cover => {
      const { cubes, unlisted } = withColumns(cover, constants, problem);
      return {
        cubes: cubes.map(({ input, output }) => ({ input, output: output.slice(outputCount) })),
        unlisted,
      };
    });
    const a = {
      ...((side === 0 ? problem.a : problem.b) as Side),
      outputs: Int32Array.from(ancillas, ({ line }) => line),
    };
    const b: Cover = { cubes: [{ input: '-'.repeat(inputCount), output: constants }], unlisted: 'zero' };
    return [{ inputCount, outputCount: ancillas.length, a, b, care, comparison: 'function' }];
  });
}
