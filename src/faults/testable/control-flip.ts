import { invertGate } from '../../circuit/gate-table.js';
import { control, toffoli } from '../../circuit/gate.js';
import { requireClassical } from '../gate-errors.js';
import { coverageOfTest } from './measure.js';
import { enabledBy, readoutLimits, withZeroLines, type Scheme } from './scheme.js';
import { Steering } from './steering.js';

/**
 * Handique and Sarma: in test mode each gate is undone by a copy. A gate with flipped controls stays
 * idle while its copy fires. Their vector of all ones fires only positive controls, so lines are steered.
 */
export const controlFlip: Scheme = (original, { freeConstants, probes }) => {
  if (probes) requireClassical(original, 'a probe');
  const enable = original.lines.length;
  const probeLines = probes ? original.gates.map((_, index) => enable + 1 + index) : [];
  const steering = new Steering(original.lines, enable, freeConstants);
  const gates = original.gates.flatMap((gate, index) => {
    // A gate that fires always changes its first target, so the probe sees whether the copy undid it.
    const probe = probes ? [toffoli([control(gate.targets[0])], probeLines[index])] : [];
    return [...steering.prepare(gate), ...probe, gate, enabledBy(enable, invertGate(gate)), ...probe];
  });
  const lines = withZeroLines(original, ['enable', ...probeLines.map((_, index) => `probe${index}`)]);
  const circuit = { ...original, lines, gates };
  const test = `${steering.vector}1`.padEnd(lines.length, '0');
  const reading = probes ? '; probe k ends at 1 if gate k of the original, or its copy, is faulty' : '';
  return {
    circuit,
    unproved: probeLines,
    tests: [test],
    usage: `hold ${lines[enable].name} at 0 in normal use; to test, apply ${test}${reading}`,
    notCaught: [
      probes ? 'which control of the gate is flipped' : 'which gate is faulty, without --probes',
      'flips in a second gate, which the first fault can mask',
      'missing controls, since the vector satisfies every control',
      ...readoutLimits(original),
    ],
    measure: (budget) => [
      coverageOfTest(circuit, test, ['control-flip', 'flipped controls'], budget),
      coverageOfTest(circuit, test, ['smcf', 'missing controls'], budget),
    ],
  };
};
