// Any circuit is Toffoli gates, phases and Hadamard gates.
import type { Budget } from '../../../base/budget.js';
import type { Steps } from '../../../circuit/steps.js';
import { branches, NOT, type Unitary } from '../../../numbers/unitary.js';
import { inOrderOf, WHEN_NEEDED } from '../reorder.js';

/** Takes a circuit in elementary gates. Each control is `line << 1`, plus 1 if it is negative. */
export interface ElementaryGates {
  /** The gate that the next ones come from. */
  gate: number;
  not(controls: readonly number[], target: number): void;
  /** Multiplies by e^(iπ·(angle + more)) where all the controls hold. The sum of the two doubles might be rounded. */
  turn(controls: readonly number[], angle: number, more: number): void;
  hadamard(line: number): void;
  /** Hears that an uncontrolled Hadamard gate, with the phases around it, is complete. */
  rename?(line: number): void;
}

/** Thrown when a sum over paths stops being small, which means that the circuit is no permutation in disguise. */
export class SumTooLarge extends Error {}

/** Whether the steps are a permutation with phases, by the kind of their gates alone. */
export function isMonomial({ operation, unitaries }: Steps): boolean {
  return operation.every((index) => !branches(unitaries[index]));
}

/** A unitary is e^(i(γ − θ/2)) · P(φ + π/2) · H · P(θ) · H · P(λ − π/2), and common ones are less. */
function addUnitary(
  sink: ElementaryGates,
  { theta, phi, lambda, gamma }: Unitary,
  controls: number[],
  target: number,
): void {
  const onOne = [...controls, target << 1];
  if (controls.length === 0 && Math.abs(theta % 1) === 0.5) {
    const isBackwards = ((theta % 2) + 2) % 2 > 1;
    sink.turn(onOne, lambda, isBackwards ? 0 : 1);
    sink.hadamard(target);
    sink.turn(onOne, phi, isBackwards ? 1 : 0);
    sink.rename?.(target);
    return;
  }
  if (controls.length > 0) sink.turn(controls, gamma, -theta / 2);
  if (theta % 2 === 0) return sink.turn(onOne, phi, lambda);
  sink.turn(onOne, lambda, -0.5);
  if (theta % 1 === 0) sink.not(controls, target);
  else {
    sink.hadamard(target);
    sink.turn(onOne, theta, 0);
    sink.hadamard(target);
  }
  sink.turn(onOne, phi, 0.5);
}

/** Hands over the steps, up to a global phase. */
export function addSteps(sink: ElementaryGates, steps: Steps, budget: Budget): void {
  for (let step = 0; step < steps.count; step++) {
    if ((step & 255) === 0) budget.poll();
    const controls: number[] = [];
    for (let c = steps.controlStart[step]; c < steps.controlStart[step + 1]; c++)
      controls.push(steps.controls[c]);
    sink.gate = steps.gate[step];
    if (steps.operation[step] === NOT) sink.not(controls, steps.target[step]);
    else addUnitary(sink, steps.unitaries[steps.operation[step]], controls, steps.target[step]);
  }
}

/**
 * The steps in an order that finishes one compiled gate before it starts the next: each waits until a
 * Hadamard gate needs it. Compilers write gates layer by layer, which interleaves them all.
 */
export function onDemand(steps: Steps, budget: Budget): Steps {
  const times = steps.operation.map((index, step) => (branches(steps.unitaries[index]) ? step : WHEN_NEEDED));
  return inOrderOf(steps, times, budget);
}
