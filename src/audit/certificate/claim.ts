// Which problems a certificate can answer, and the stronger ones that it may answer in their place.
import { withCleanGarbage } from '../../problem/ancillas.js';
import { hasExactAngles, sidesOf } from '../../problem/comparison.js';
import { onAllLines } from '../../problem/direct.js';
import { isSide, type Problem } from '../../problem/problem.js';
import { demand } from './refusal.js';

export function requireCertifiable(problem: Problem): void {
  demand(!problem.deferred, 'no rule covers a measurement, reset or branch in the middle of a circuit');
  demand(
    !problem.rounded && hasExactAngles(problem),
    'the rules need exact angles, which are multiples of π/2^k',
  );
  // With that, a side that has as many outputs as lines hides none.
  for (const { outputs } of sidesOf(problem))
    demand(new Set(outputs).size === outputs.length, 'no rule covers a line that is measured into two bits');
}

/** Each makes garbage lines outputs too. Agreeing as `state` on all lines implies every comparison. */
export const STRENGTHENINGS: ReadonlyMap<string, (problem: Problem) => Problem> = new Map([
  ['clean', withCleanGarbage],
  [
    'paired',
    (problem: Problem): Problem => {
      demand(isSide(problem.b), 'only two circuits have lines to pair');
      return onAllLines(problem);
    },
  ],
]);
