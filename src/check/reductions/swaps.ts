import { StepsBuilder, type Steps } from '../../circuit/steps.js';
import { NOT } from '../../numbers/unitary.js';
import type { Side } from '../../problem/problem.js';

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

/**
 * The same, also for swaps that have lost a CNOT to a neighbour. Any run of CNOTs on two lines is at
 * most one CNOT and a swap, so no two remain in a row.
 */
export function withoutCnotRuns({ steps, inputs, outputs }: Side): Side {
  const home = Int32Array.from(inputs.keys());
  const onLine = Array.from(inputs, (): number[] => []);
  // Each step on its home lines. Only those that are CNOTs change afterwards.
  const target = steps.target.slice();
  const controls = steps.controls.slice();
  const renamed = { ...steps, target, controls };
  const dropped = new Uint8Array(steps.count);
  for (let step = 0; step < steps.count; step++) {
    const [first, end] = [steps.controlStart[step], steps.controlStart[step + 1]];
    target[step] = home[target[step]];
    for (let c = first; c < end; c++) controls[c] = (home[controls[c] >> 1] << 1) | (controls[c] & 1);
    const [from, to] = [cnotControl(renamed, step), target[step]];
    const before = onLine[to].at(-1) ?? -1;
    if (from < 0 || onLine[from].at(-1) !== before || cnotControl(renamed, before) < 0) {
      onLine[to].push(step);
      for (let c = first; c < end; c++) onLine[controls[c] >> 1].push(step);
      continue;
    }
    dropped[step] = 1;
    if (target[before] === to) {
      dropped[before] = 1;
      for (const line of [from, to]) onLine[line].pop();
    } else {
      // Two opposite CNOTs are the second one and then a swap.
      target[before] = to;
      controls[steps.controlStart[before]] = from << 1;
      [home[steps.target[step]], home[cnotControl(steps, step)]] = [from, to];
    }
  }
  const builder = new StepsBuilder(steps.count);
  for (let step = 0; step < steps.count; step++) if (!dropped[step]) builder.copy(renamed, step);
  return { steps: builder.build(steps.lines), inputs, outputs: outputs.map((line) => home[line]) };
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
