// What a few gates on a few qubits amount to.
import { Complex } from 'complex.js';
import { GATES } from '../../circuit/gate-table.js';
import type { Control, Gate } from '../../circuit/gate.js';
import { isDyadic } from '../../numbers/field.js';
import { POWERS_OF_V, type Unitary } from '../../numbers/unitary.js';
import { inexact } from '../fraction.js';
import { twoLevelGates } from './unitary-matrix.js';
import { plus } from './value.js';

interface Step extends Unitary {
  readonly controls: readonly Control[];
  readonly target: number;
}

function stepsOf(gates: readonly Gate[]): Step[] {
  const steps: Step[] = [];
  for (const gate of gates) {
    GATES[gate.kind].lower(gate, (controls, target, operation) => {
      steps.push({
        ...(typeof operation === 'number' ? POWERS_OF_V[operation] : operation),
        controls,
        target,
      });
    });
  }
  return steps;
}

/** Row by row. Bit k of an index is line k. */
export function matrixOf(gates: readonly Gate[], width: number): Complex[][] {
  const size = 1 << width;
  const rows = Array.from({ length: size }, (_, r) =>
    Array.from({ length: size }, (_, c) => (r === c ? Complex.ONE : Complex.ZERO)),
  );
  for (const { theta, phi, lambda, gamma, controls, target } of stepsOf(gates)) {
    const [cos, sin] = [Math.cos((Math.PI * theta) / 2), Math.sin((Math.PI * theta) / 2)];
    const entry = (length: number, phase: number): Complex =>
      new Complex({ abs: 1, arg: Math.PI * (gamma + phase) }).mul(length);
    const [a, b, c, d] = [entry(cos, 0), entry(-sin, lambda), entry(sin, phi), entry(cos, phi + lambda)];
    for (let low = 0; low < size; low++) {
      const high = low | (1 << target);
      if (low === high || controls.some(({ line, positive }) => ((low >> line) & 1) !== Number(positive)))
        continue;
      const [top, bottom] = [rows[low], rows[high]];
      rows[low] = top.map((x, k) => x.mul(a).add(bottom[k].mul(b)));
      rows[high] = top.map((x, k) => x.mul(c).add(bottom[k].mul(d)));
    }
  }
  return rows;
}

/** θ, φ, λ and γ of what the gates do to line 0 while line 1, which controls them all, is 1. */
export function mergeControlled(gates: readonly Gate[]): { angles: number[]; isExact: boolean } {
  const steps = stepsOf(gates);
  const own = steps.filter(({ target }) => target === 0);
  const total = (angles: readonly number[]): number => angles.reduce((sum, angle) => plus(sum, angle), 0);
  const gamma = total(
    steps.flatMap((step) => (step.target === 0 ? [step.gamma] : [step.gamma, step.phi, step.lambda])),
  );
  if (steps.every((step) => [step.theta, step.phi, step.lambda, step.gamma].every(isDyadic))) {
    if (own.every(({ theta }) => theta === 0))
      return { angles: [0, 0, total(own.flatMap(({ phi, lambda }) => [phi, lambda])), gamma], isExact: true };
    if (own.length === 1) return { angles: [own[0].theta, own[0].phi, own[0].lambda, gamma], isExact: true };
  }
  const block = matrixOf(gates, 2)
    .slice(2)
    .map((row) => row.slice(2));
  return { angles: (twoLevelGates(block)[0]?.angles ?? [0, 0, 0, 0]).map(inexact), isExact: false };
}
