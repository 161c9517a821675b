// Test sets that follow from a circuit's structure, with no search.
import { undoStep } from '../../simulate/lanes.js';
import { bitLength } from '../../base/bits.js';
import { range } from '../../base/range.js';
import { InputError } from '../../base/input-error.js';
import type { Circuit } from '../../circuit/circuit.js';
import type { Budget } from '../../base/budget.js';
import { listFaults, type FaultList } from '../models/fault-list.js';
import type { FaultModel } from '../models/fault.js';
import { patternWith, type Subject } from '../subject.js';

/**
 * After Handique: test k gives each of the n driven lines bit k of its number, from 1 to n. The numbers
 * differ, which separates bridged lines, and none is all zeros or all ones, which frees stuck ones and
 * separates them from the constants. That takes ⌈log2(n + 2)⌉ tests.
 */
export function inputCodes(subject: Subject): string[] {
  const bits = bitLength(subject.inputs.length + 1);
  return range(bits).map((bit) => patternWith(subject, (input) => ((input + 1) >> bit) & 1));
}

/** The faults that {@link inputCodes} are for: those before the first gate. */
export function inputFaults(circuit: Circuit, models: readonly FaultModel[], budget: Budget): FaultList {
  const other = models.find((model) => model !== 'bridging' && model !== 'stuck-at');
  if (other)
    throw new InputError(`input-codes tests bridging and stuck-at faults at the inputs, and not ${other}`);
  return listFaults({ ...circuit, gates: [] }, models, budget);
}

const LANES = 32;

/** The vectors of up to 32 gates from `first` on. */
function runLanesBack({ circuit, steps, firstStep, held }: Subject, first: number): string[] {
  const count = Math.min(LANES, circuit.gates.length - first);
  const [values, halves] = [new Int32Array(held.length), new Int32Array(held.length)];
  for (let index = first + count - 1; index >= 0; index--) {
    if (index >= first) {
      const lane = 1 << (index - first);
      const { kind, controls, targets } = circuit.gates[index];
      for (const lanes of [values, halves]) lanes.forEach((_, line) => (lanes[line] &= ~lane));
      for (const { line, positive } of controls) if (positive) values[line] |= lane;
      if (kind === 'fredkin') values[targets[0]] |= lane;
    }
    // V gates make halves. Leaving those out keeps an input Boolean, though it may then miss its gate.
    for (let step = firstStep[index + 1] - 1; step >= firstStep[index]; step--)
      undoStep(steps, step, values, halves);
  }
  return range(count).map((lane) => held.map((value, line) => value ?? (values[line] >> lane) & 1).join(''));
}

/**
 * Handique, Prasad, Dey and Balas: for each gate, a state at its output that fires it, with 0 on all other
 * lines, run back to the inputs. A gate that fires shows each of its control flips, and its absence.
 * Constants that a vector would break are put right, so there it may miss.
 */
export function gateVectors(subject: Subject, budget: Budget): string[] {
  const vectors = new Set<string>();
  for (let first = 0; first < subject.circuit.gates.length; first += LANES) {
    budget.poll();
    for (const vector of runLanesBack(subject, first)) vectors.add(vector);
  }
  return [...vectors];
}
