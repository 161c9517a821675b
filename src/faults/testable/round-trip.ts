import { invertGates, type Circuit } from '../../circuit/circuit.js';
import { renameLines, type Gate } from '../../circuit/gate.js';
import { InputError } from '../../base/input-error.js';
import { FaultSimulator } from '../simulation/fault-simulator.js';
import { patternWith, subjectOf } from '../subject.js';
import { bitFlips, coverageOfSample, coverageOfTest } from './measure.js';
import { enabledBy, readoutLimits, withZeroLines, type Scheme } from './scheme.js';

/** Each takes constant time, so this is about a second. */
const MAX_BIT_FLIPS = 1e6;

/** The reference's gates on the circuit's lines: by name if both have the same names, else by position. */
export function referenceGates({ lines }: Circuit, reference: Circuit): readonly Gate[] {
  if (reference.lines.length !== lines.length) {
    throw new InputError(
      `the reference has ${reference.lines.length} lines and the circuit ${lines.length}; ` +
        'a round trip needs the same lines, since garbage feeds the inverse too',
    );
  }
  const indexOf = new Map(lines.map(({ name }, line) => [name, line]));
  const partners = reference.lines.flatMap(({ name }) => indexOf.get(name) ?? []);
  const byName = partners.length === lines.length;
  reference.lines.forEach(({ constant }, line) => {
    const own = lines[byName ? partners[line] : line];
    if (constant === undefined || constant === own.constant) return;
    const state = own.constant === undefined ? 'free' : `the constant ${own.constant}`;
    throw new InputError(`line '${own.name}' is ${state}, but the constant ${constant} in the reference`);
  });
  return byName ? reference.gates.map((gate) => renameLines(gate, partners)) : reference.gates;
}

/** Babu, Mia and Biswas: in test mode a trusted inverse follows the circuit, so outputs equal inputs. */
export const roundTrip: Scheme = (original, { reference }) => {
  const enable = original.lines.length;
  const inverse = invertGates(referenceGates(original, reference ?? original));
  const gates = original.gates.concat(inverse.map((gate) => enabledBy(enable, gate)));
  const circuit = { ...original, lines: withZeroLines(original, ['enable']), gates };
  const test = `${patternWith(subjectOf(original), () => 1)}1`;
  return {
    circuit,
    tests: [test],
    usage: `hold ${circuit.lines[enable].name} at 0 in normal use; at 1, any vector must come back unchanged, such as ${test}`,
    notCaught: [
      'a gate fault on inputs that do not excite it (atpg finds those that do)',
      'several inverted bits that cancel',
      ...(reference ? [] : ['a design error: without --reference the inverse repeats it']),
      ...readoutLimits(original),
    ],
    measure(budget) {
      const simulator = new FaultSimulator(subjectOf(circuit, { freeConstants: true }), budget);
      simulator.load([test]);
      const row = new Int32Array(1);
      const flips = bitFlips(circuit, () => true, MAX_BIT_FLIPS, budget);
      return [
        coverageOfSample(['bit-flip', 'bit flips'], flips, (fault) => simulator.detect(fault, row)),
        coverageOfTest(circuit, test, ['smgf', 'missing gates'], budget),
      ];
    },
  };
};
