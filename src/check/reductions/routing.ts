// A compiler moves qubits about with swaps. With lines renamed instead, the two sides look alike again.
import { isSide, type Problem, type Side } from '../../problem/problem.js';
import { withSides, type Reduction } from './reduction.js';
import { withoutCnotRuns, withoutSwaps } from './swaps.js';

/** For each line of `b`, one of `a` or a new one after them: that of the same input, or a constant. */
export function partnerLines(a: Side, b: Side): number[] {
  const lineOfInput = new Map(Array.from(a.inputs, (source, line) => [source, line]));
  const partners = Array.from(b.inputs, (source) => (source >= 0 ? (lineOfInput.get(source) as number) : -1));
  const spare = new Set([...a.inputs.keys()].filter((line) => a.inputs[line] < 0));
  b.outputs.forEach((line, k) => {
    if (partners[line] < 0 && spare.delete(a.outputs[k])) partners[line] = a.outputs[k];
  });
  const rest = spare.values();
  let width = a.steps.lines;
  return partners.map((partner) => (partner >= 0 ? partner : (rest.next().value ?? width++)));
}

function misplacedOutputs(a: Side, b: Side): number {
  const partners = partnerLines(a, b);
  return b.outputs.filter((line, k) => partners[line] !== a.outputs[k]).length;
}

/** Takes the swaps out if only one side has them, or if that brings the outputs together. */
export function unrouted(problem: Problem): Reduction {
  const { a, b } = problem;
  if (!isSide(b)) return withSides(problem, withoutSwaps(a), b);
  const [plainA, plainB] = [withoutSwaps(a), withoutSwaps(b)];
  const [before, after] = [misplacedOutputs(a, b), misplacedOutputs(plainA, plainB)];
  const lopsided = a.steps.count - plainA.steps.count !== b.steps.count - plainB.steps.count;
  const pays = after < before || (after === before && lopsided);
  return pays ? withSides(problem, plainA, plainB) : withSides(problem, a, b);
}

/** Also the swaps that have lost a CNOT, if there seem to be any. That is a guess: two opposite CNOTs may be two gates. */
export function withoutRouting(problem: Problem): Reduction | undefined {
  const sides = [problem.a, problem.b as Side];
  const [plainA, plainB] = sides.map(withoutSwaps);
  const misplaced = misplacedOutputs(plainA, plainB);
  if (misplaced === 0) return undefined;
  const [a, b] = sides.map(withoutCnotRuns);
  return misplacedOutputs(a, b) < misplaced ? withSides(problem, a, b) : undefined;
}
