import { StepsBuilder, type Steps } from '../../circuit/steps.js';
import { NOT } from '../../circuit/unitary.js';
import type { Side } from '../problem.js';

/** The control of a step that is a plain CNOT, else -1. */
function cnotControl({ operation, controlStart, controls }: Steps, step: number): number {
  if (operation[step] !== NOT || controlStart[step + 1] - controlStart[step] !== 1) return -1;
  const literal = controls[controlStart[step]];
  return literal & 1 ? -1 : literal >> 1;
}

const OPENS = 1;
const CONTINUES = 2;

/** Marks each three alternating CNOTs with nothing else between them on their two lines. */
function findSwaps(steps: Steps): Uint8Array {
  const { target, controlStart, controls } = steps;
  const marks = new Uint8Array(steps.count);
  const latest = new Int32Array(steps.lines).fill(-1);
  const reverses = new Int32Array(steps.count).fill(-1);
  for (let step = 0; step < steps.count; step++) {
    const control = cnotControl(steps, step);
    const before = latest[target[step]];
    if (control >= 0 && before >= 0 && latest[control] === before && !marks[before]) {
      if (target[before] === control && cnotControl(steps, before) === target[step]) reverses[step] = before;
    }
    if (reverses[step] >= 0 && reverses[before] >= 0) {
      marks[reverses[before]] = OPENS;
      marks[before] = marks[step] = CONTINUES;
    }
    latest[target[step]] = step;
    for (let c = controlStart[step]; c < controlStart[step + 1]; c++) latest[controls[c] >> 1] = step;
  }
  return marks;
}

/** The same side with lines renamed in place of its swaps, which undoes a compiler's routing. */
export function withoutSwaps(side: Side): Side {
  const { steps } = side;
  const marks = findSwaps(steps);
  if (!marks.includes(OPENS)) return side;
  const home = Int32Array.from(side.inputs.keys());
  const builder = new StepsBuilder(steps.count);
  for (let step = 0; step < steps.count; step++) {
    if (!marks[step]) builder.copy(steps, step, false, home);
    else if (marks[step] === OPENS) {
      const [x, y] = [steps.target[step], cnotControl(steps, step)];
      [home[x], home[y]] = [home[y], home[x]];
    }
  }
  return {
    steps: builder.build(steps.lines),
    inputs: side.inputs,
    outputs: side.outputs.map((line) => home[line]),
  };
}

/** Adds a swap of two lines. */
export function addSwap(builder: StepsBuilder, x: number, y: number, gate: number): void {
  for (const [control, target] of [
    [x, y],
    [y, x],
    [x, y],
  ]) {
    builder.addControl(control << 1);
    builder.add(target, NOT, gate);
  }
}
