import type { ClauseEncoder } from '../encode/clauses.js';
import type { SatSolver } from '../solvers/sat.js';
import { patternWith, type Subject } from './subject.js';

/**
 * The input in the model that a solver has just found.
 * @param edgeOf The graph's variable for a driven line.
 * @param fill Gives the lines that no clause mentions.
 */
export function inputInModel(
  subject: Subject,
  solver: SatSolver,
  encoder: ClauseEncoder,
  edgeOf: (line: number) => number,
  fill: () => number,
): string {
  return patternWith(subject, (input) => {
    const literal = encoder.known(edgeOf(subject.inputs[input]));
    return literal === 0 ? fill() : Number(solver.value(literal));
  });
}
