import { coverageOfTest } from './measure.js';
import { readoutLimits, withZeroLines, type Scheme } from './scheme.js';
import { Steering } from './steering.js';

/** Hayes, Polian and Becker: gates from a test line make one vector fire every gate, themselves included. */
export const oneVector: Scheme = (original, { freeConstants }) => {
  const testLine = original.lines.length;
  const steering = new Steering(original.lines, testLine, freeConstants);
  const gates = original.gates.flatMap((gate) => {
    const corrections = steering.prepare(gate);
    steering.pass(gate);
    return [...corrections, gate];
  });
  const circuit = { ...original, lines: withZeroLines(original, ['test']), gates };
  const test = `${steering.vector}1`;
  return {
    circuit,
    tests: [test],
    usage: `hold ${circuit.lines[testLine].name} at 0 in normal use; to test, apply ${test}`,
    notCaught: [
      'missing controls, since the vector satisfies every control',
      'several missing gates whose effects cancel',
      ...readoutLimits(original),
    ],
    measure: (budget) => [
      coverageOfTest(circuit, test, ['smgf', 'missing gates'], budget),
      coverageOfTest(circuit, test, ['smcf', 'missing controls'], budget),
    ],
  };
};
