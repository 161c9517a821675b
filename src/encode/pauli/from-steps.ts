// Steps as rotations about Pauli strings.
import type { Budget } from '../../base/budget.js';
import { lowestBit } from '../../base/bits.js';
import type { Steps } from '../../circuit/steps.js';
import { NOT, type Unitary } from '../../numbers/unitary.js';
import { angleOf, halved, inQuarterTurns, isZero, negated, sum, type Angle } from './angle.js';
import { PauliString, X, Y, Z, type Letter } from './pauli-string.js';
import type { RotationProduct } from './product.js';
import type { Origin } from './rotation-list.js';

/** A step with k controls is 2^k rotations or more. */
export const MAX_CONTROLS = 8;
const STEPS_PER_POLL = 1024;

/** The angles of a {@link Unitary}. */
export type EulerAngles = Readonly<Record<keyof Unitary, Angle>>;

interface Turn {
  readonly letter: Letter;
  readonly angle: Angle;
  /** Set if the angle is exactly a multiple of π/2. */
  readonly quarters: number | undefined;
}

/** A 2×2 unitary as turns of its line, the first first, times e^(iπ·phase). */
interface Plan {
  readonly turns: readonly Turn[];
  readonly phase: Angle;
  /** Set if it is exactly that Pauli operator. */
  readonly pauli?: typeof X | typeof Z;
}

const HALF = angleOf(0.5);
const ONE = angleOf(1);
const is = (angle: Angle, other: Angle): boolean => isZero(sum(angle, negated(other)));

function eulerAngles({ theta, phi, lambda, gamma }: Unitary): EulerAngles {
  return { theta: angleOf(theta), phi: angleOf(phi), lambda: angleOf(lambda), gamma: angleOf(gamma) };
}

/** As few turns as will do, since under a control the others would not cancel. */
function turnsOf({ theta, phi, lambda }: EulerAngles): [Letter, Angle][] {
  if (isZero(theta)) return [[Z, sum(phi, lambda)]];
  if (is(lambda, HALF) && is(negated(phi), HALF)) return [[X, theta]];
  if (is(phi, HALF) && is(negated(lambda), HALF)) return [[X, negated(theta)]];
  if (!is(theta, ONE))
    return [
      [Z, lambda],
      [Y, theta],
      [Z, phi],
    ];
  const before = sum(lambda, negated(phi));
  if (is(before, ONE)) return [[X, ONE]];
  return [
    [Z, before],
    [Y, theta],
  ];
}

function planOf(angles: EulerAngles, inverted: boolean): Plan {
  const signed = (angle: Angle): Angle => (inverted ? negated(angle) : angle);
  const forwards = turnsOf(angles).filter(([, angle]) => !isZero(angle));
  const phase = sum(angles.gamma, halved(sum(angles.phi, angles.lambda)));
  const turns = forwards.map(([letter, angle]): Turn => {
    const { multiple, rest } = inQuarterTurns(signed(angle));
    return { letter, angle: signed(angle), quarters: isZero(rest) ? multiple : undefined };
  });
  const [letter, angle] = forwards[0] ?? [];
  const isPauli = forwards.length === 1 && letter !== Y && is(angle, ONE) && is(phase, HALF);
  return {
    turns: inverted ? turns.reverse() : turns,
    phase: signed(phase),
    pauli: isPauli ? letter : undefined,
  };
}

/**
 * The projector on k controls is a signed mean of 2^k products of their Z, so a rotation under it is that many.
 * @param axis Becomes each of those products times itself, in turn.
 */
function rotateUnder(
  product: RotationProduct,
  literals: Int32Array,
  axis: PauliString,
  angle: Angle,
  origin: Origin,
): void {
  if (isZero(angle)) return;
  const share = halved(angle, literals.length);
  // Each rotation may change the tableau, but commutes with these strings.
  const signs = Array.from(literals, (literal) => product.clifford.imageOn(literal >> 1, Z));
  for (let subset = 1; ; subset++) {
    if (!axis.isIdentity) product.rotate({ axis: axis.copy(), angle: share, origin });
    if (subset === 1 << literals.length) return;
    const changed = lowestBit(subset);
    axis.multiply(signs[changed], literals[changed] & 1 ? 0 : 2);
  }
}

function appendControlled(
  product: RotationProduct,
  { turns, phase }: Plan,
  literals: Int32Array,
  target: number,
  origin: Origin,
): void {
  for (const { letter, angle } of turns)
    rotateUnder(product, literals, product.clifford.imageOn(target, letter), angle, origin);
  rotateUnder(product, literals, PauliString.identity(product.lines), negated(sum(phase, phase)), origin);
}

export interface AppendOptions {
  /** For the origins of the rotations. */
  readonly side?: number;
  /** Appends what undoes the steps. */
  readonly inverted?: boolean;
  /** The angles that a unitary of the steps stands for, if they depend on free parameters. */
  readonly symbolic?: (unitary: Unitary) => EulerAngles | undefined;
}

/** Multiplies steps, of at most {@link MAX_CONTROLS} controls each, onto a product. */
export function appendSteps(
  product: RotationProduct,
  steps: Steps,
  budget: Budget,
  { side = 0, inverted = false, symbolic }: AppendOptions = {},
): void {
  const { count, operation, controlStart, controls, unitaries } = steps;
  const { clifford } = product;
  const plans = new Array<Plan | undefined>(unitaries.length);
  for (let done = 0; done < count; done++) {
    const step = inverted ? count - 1 - done : done;
    const [first, end, target] = [controlStart[step], controlStart[step + 1], steps.target[step]];
    if (done % STEPS_PER_POLL === 0 || end - first > 2) budget.poll();
    const unitary = unitaries[operation[step]];
    const plan = (plans[operation[step]] ??= planOf(symbolic?.(unitary) ?? eulerAngles(unitary), inverted));
    if (end - first === 1 && plan.pauli) {
      clifford.control(controls[first] >> 1, target, plan.pauli);
      if (controls[first] & 1) clifford.turn(target, plan.pauli, 2);
    } else if (end > first) {
      if (end - first > MAX_CONTROLS)
        throw new RangeError(`step ${step} has too many controls for rotations`);
      const origin = { side, step, gate: steps.gate[step] };
      appendControlled(product, plan, controls.subarray(first, end), target, origin);
    } else {
      for (const { letter, angle, quarters = product.quartersOf(angle) } of plan.turns) {
        if (quarters !== undefined) clifford.turn(target, letter, quarters);
        else {
          const origin = { side, step, gate: steps.gate[step] };
          product.rotateFreely({ axis: clifford.imageOn(target, letter), angle, origin });
        }
      }
    }
  }
}

/** About how many rotations the steps are before any merge; Infinity if one has too many controls. */
export function rotationCount({ count, operation, controlStart }: Steps): number {
  let total = 0;
  for (let step = 0; step < count; step++) {
    const controls = controlStart[step + 1] - controlStart[step];
    if (controls > MAX_CONTROLS) return Infinity;
    if (controls > 1 || operation[step] !== NOT) total += (2 << controls) - 1;
  }
  return total;
}
