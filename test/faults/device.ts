// A device by definition: the injected circuit, run on the oracle.
import type { Circuit } from '../../src/circuit/circuit.js';
import { linesOf } from '../../src/circuit/gate.js';
import { faultyCircuit } from '../../src/faults/inject.js';
import { faultName } from '../../src/faults/models/fault-names.js';
import type { Fault } from '../../src/faults/models/fault.js';
import type { TestMode } from '../../src/faults/subject.js';
import { applyClassical } from '../support/oracle.js';
import { legalPatterns } from './brute-force.js';

/** The outputs on the lines of `input`. Lines past those start at their constants. */
export function outputOf({ lines, gates }: Circuit, input: string) {
  const bits = lines.map(({ constant }, line) => Number(input[line] ?? constant));
  // Each gate runs on its own lines alone, because the oracle's states hold only 31.
  for (const gate of gates) {
    const own = linesOf(gate);
    const controls = gate.controls.map(({ positive }, line) => ({ line, positive }));
    const targets = gate.targets.map((line) => own.indexOf(line));
    const state = applyClassical(
      { ...gate, controls, targets },
      own.reduce((sum, line, i) => sum | (bits[line] << i), 0),
    );
    own.forEach((line, i) => (bits[line] = (state >> i) & 1));
  }
  return bits.slice(0, input.length).join('');
}

/** What a tester sees of a device with this fault, or with none: `-` on hidden lines. */
export function deviceWith(circuit: Circuit, fault: Fault | undefined, { hideGarbage }: TestMode = {}) {
  const device = fault ? faultyCircuit(circuit, fault) : circuit;
  return (input: string) =>
    outputOf(device, input).replace(/./g, (bit, line) =>
      hideGarbage && circuit.lines[line].garbage ? '-' : bit,
    );
}

/** Groups in a fixed order, so that equal partitions compare equal. */
export const normalised = (groups: readonly (readonly string[])[]) =>
  groups.map((group) => group.toSorted().join(' ')).sort();

/** The names of some faults, and `none`, grouped by their responses to `inputs`. */
export function groupsOn(
  circuit: Circuit,
  faults: readonly (Fault | undefined)[],
  mode: TestMode,
  inputs: readonly string[] = legalPatterns(circuit, mode),
) {
  const groups = new Map<string, string[]>();
  for (const fault of faults) {
    const key = inputs.map(deviceWith(circuit, fault, mode)).join();
    groups.set(key, [...(groups.get(key) ?? []), fault ? faultName(circuit, fault) : 'none']);
  }
  return [...groups.values()];
}
