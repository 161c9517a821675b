// Measured uncomputation (Gidney, "Halving the cost of quantum addition"). To measure a wire that holds f in the
// X basis gives the sign (−1)^(m·f) for the outcome m, and a correction adds m·g to the exponent. With the Hadamard
// gate moved behind the corrections, each is a Toffoli gate that adds g to the wire. So the wire ends with the
// coefficient of m in the exponent, and no outcome's sign depends on the input just if it ends at a constant.
import { StepsBuilder, type Steps } from '../../circuit/steps.js';
import { NOT, unitary, type Unitary } from '../../numbers/unitary.js';

const modTwo = (angle: number): number => ((angle % 2) + 2) % 2;

/** Whether doubles add this angle to others of its kind without rounding. */
const isPlain = (angle: number): boolean => Math.abs(angle) < 256 && Number.isInteger(angle * 2 ** 40);

/** A diagonal step as the literals under which it changes the sign, up to a phase on `wire`. */
function signOf(
  { operation, unitaries, target, controls, controlStart }: Steps,
  step: number,
  wire: number,
): number[] | undefined {
  const { theta, phi, lambda, gamma } = unitaries[operation[step]];
  const literals = [...controls.subarray(controlStart[step], controlStart[step + 1])];
  if (theta !== 0 || !isPlain(phi) || !isPlain(lambda) || modTwo(phi + lambda) !== 1) return undefined;
  if (modTwo(gamma) !== 0 && literals.some((literal) => literal >> 1 !== wire)) return undefined;
  return [...literals, target[step] << 1];
}

/** β, for a gate that is P(α)·H·P(β). */
function phaseBefore({ theta, lambda }: Unitary): number | undefined {
  if (Math.abs(theta % 1) !== 0.5 || !isPlain(lambda)) return undefined;
  return modTwo(modTwo(theta) === 0.5 ? lambda + 1 : lambda);
}

/**
 * The steps without the last Hadamard gate of each wire that only changes signs after it, and those wires.
 * With a Hadamard gate at the end of each, and up to phases on them, the steps do what they did.
 * @param isSpent Whether a wire ends hidden or measured.
 */
export function withErasuresAsToffolis(
  steps: Steps,
  isSpent: (wire: number) => boolean,
): { steps: Steps; erased: number[] } {
  const { count, lines, target, operation, unitaries, controls, controlStart } = steps;
  const last = new Int32Array(lines).fill(-1);
  for (let step = 0; step < count; step++)
    if (unitaries[operation[step]].theta !== 0) last[target[step]] = step;
  const isBare = (step: number): boolean => controlStart[step] === controlStart[step + 1];
  const later = new Map<number, number[]>();
  last.forEach((step, wire) => {
    if (step >= 0 && isSpent(wire) && isBare(step) && phaseBefore(unitaries[operation[step]]) !== undefined)
      later.set(wire, []);
  });
  for (let step = 0; step < count; step++) {
    for (let c = controlStart[step] - 1; c < controlStart[step + 1]; c++) {
      const wire = c < controlStart[step] ? target[step] : controls[c] >> 1;
      if (step > last[wire]) later.get(wire)?.push(step);
    }
  }
  const ownerOf = new Int32Array(count).fill(-1);
  const erased: number[] = [];
  for (const [wire, uses] of later) {
    if (!uses.every((step) => ownerOf[step] < 0 && (isBare(step) || signOf(steps, step, wire)))) continue;
    for (const step of [last[wire], ...uses]) ownerOf[step] = wire;
    erased.push(wire);
  }
  if (erased.length === 0) return { steps, erased };
  const builder = new StepsBuilder(count);
  for (let step = 0; step < count; step++) {
    const [wire, gate] = [ownerOf[step], steps.gate[step]];
    if (wire < 0) builder.copy(steps, step);
    else if (step === last[wire]) {
      const angle = phaseBefore(unitaries[operation[step]]);
      if (angle) builder.add(wire, unitary(0, 0, angle), gate);
    } else if (!isBare(step)) {
      const literals = signOf(steps, step, wire) as number[];
      const others = literals.filter((literal) => literal >> 1 !== wire);
      for (const literal of others) builder.addControl(literal);
      builder.add(wire, NOT, gate);
      if (!literals.includes((wire << 1) | 1)) continue;
      // A sign where m is 0 is that where m is 1, and one more in any case.
      for (const literal of others.slice(0, -1)) builder.addControl(literal);
      builder.add(target[step], unitary(0, 0, 1), gate);
    }
  }
  return { steps: builder.build(lines), erased };
}
