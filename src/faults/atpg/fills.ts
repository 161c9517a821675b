import { BddKernel, FALSE } from '../../bdd/kernel.js';
import { countedFrom, lastGateOf } from '../models/model-table.js';
import type { Fault } from '../models/fault.js';
import { Detector } from '../simulation/detector.js';
import { firstDetections } from '../simulation/fault-simulator.js';
import { runBack } from '../simulation/plain-bits.js';
import { subjectOf } from '../subject.js';
import type { Search } from './search.js';

/** A state at a fault that meets its condition, with `fill` on each line that the condition leaves open. */
function excitingState(
  search: Search,
  kernel: BddKernel,
  fault: Fault,
  fill: () => number,
): number[] | undefined {
  const { lines, gates } = search.subject.circuit;
  const stretch = { lines, gates: gates.slice(fault.gate, lastGateOf(fault) + 1) };
  const local = countedFrom(fault, fault.gate);
  const subject = subjectOf(stretch, { freeConstants: true });
  kernel.collectIfDue(() => []);
  const { detected } = new Detector(kernel, subject, (line) => kernel.variable(line), search.budget).detect(
    local,
  );
  if (detected === FALSE) return undefined;
  const state = lines.map(fill);
  for (const [line, value] of kernel.path(detected, (open) => state[open])) state[line] = value;
  return state;
}

/**
 * Kole, Wille, Datta and Sengupta's naive method: for each open fault, set its condition at its gate,
 * fill the other lines, and run backwards. A pattern that constants or garbage spoil is not kept.
 */
export async function testByFilling(search: Search, fill: () => number): Promise<void> {
  const { subject, budget } = search;
  const kernel = new BddKernel(subject.steps.lines, { budget });
  for (let open = search.faults, next = 0; next < open.length;) {
    await budget.breathe();
    const fault = open[next];
    const state = excitingState(search, kernel, fault, fill);
    const test = state && runBack(subject, state, fault.gate);
    if (test === undefined || firstDetections(subject, [fault], [test], budget)[0] < 0) {
      next++;
      continue;
    }
    search.draft(test);
    const rest = open.slice(next);
    const firsts = firstDetections(subject, rest, [test], budget);
    [open, next] = [rest.filter((_, i) => firsts[i] < 0), 0];
  }
}
