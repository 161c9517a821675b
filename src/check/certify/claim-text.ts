import { counted } from '../../base/wording.js';
import { hasGarbage } from '../../problem/comparison.js';
import { isSide, type Comparison, type Problem } from '../../problem/problem.js';

const AGREEMENTS: Readonly<Record<Comparison, (inputs: string, outputs: string) => string>> = {
  state: (inputs, outputs) =>
    `leave ${outputs} in the same state, on every state of ${inputs}, superpositions included`,
  function: (inputs, outputs) => `leave ${outputs} in the same state, on each basis value of ${inputs}`,
  measured: (inputs, outputs) =>
    `give the same odds on measuring ${outputs}, on every state of ${inputs}, superpositions included`,
};

/** What a problem asks, in sentences. */
export function claimOf(problem: Problem, [a, b]: readonly string[]): string[] {
  const { inputCount, outputCount, comparison, ends = [], care, guardsGarbage } = problem;
  const count = (end: string): number => ends.filter((each) => each === end).length;
  const constants =
    problem.a.inputs.some((source) => source < 0) ||
    (isSide(problem.b) && problem.b.inputs.some((source) => source < 0));
  const agree = AGREEMENTS[comparison](counted(inputCount, 'free input'), counted(outputCount, 'output'));
  return [
    `${a} and ${b} ${agree}.`,
    constants && 'The other lines start at their constants.',
    count('measured') > 0 && `Of the outputs, ${count('measured')} count as measured bits.`,
    comparison === 'measured' &&
      count('measured') > 0 &&
      count('kept') > 0 &&
      'Unmeasured qubits are ignored.',
    count('clean') > 0 && `The outputs include ${counted(count('clean'), 'clean ancilla')}.`,
    care.length > 0 && 'Only the inputs and outputs that are cared for count.',
    hasGarbage(problem) && 'Garbage is not observed.',
    guardsGarbage && 'On superpositions, measuring the outputs gives the same odds.',
    guardsGarbage &&
      problem.ancillas &&
      'If all garbage comes back to its constants, their state is the same too.',
  ].filter((sentence) => typeof sentence === 'string');
}
