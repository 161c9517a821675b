import type { Line } from './circuit.js';
import { GATES } from './gate-table.js';
import type { Gate } from './gate.js';
import { LARGE_ANGLE } from '../numbers/unitary.js';

/** An angle in units of π as a decimal. A large one gets all its digits, as the shortest would mean another. */
export function angleDigits(angle: number): string {
  if (Math.abs(angle) <= LARGE_ANGLE || !Number.isFinite(angle)) return String(angle);
  return Number.isInteger(angle) ? String(BigInt(angle)) : angle.toFixed(52).replace(/0+$/, '');
}

/** `:K` is an angle of π/K; an angle that is no such fraction is written `:Xpi`. */
function angleSuffix(angle: number): string {
  const divisor = Math.round(1 / angle);
  return Number.isSafeInteger(divisor) && 1 / divisor === angle ? `:${divisor}` : `:${angleDigits(angle)}pi`;
}

/** A gate as a `.real` file writes it: `t3 a -b c`. */
export function gateText(gate: Gate, lines: readonly Line[]): string {
  const [name, fixedAngle] = GATES[gate.kind].names.real.split(':');
  const angles = fixedAngle ? `:${fixedAngle}` : (gate.angles ?? []).map(angleSuffix).join('');
  let text = `${name}${gate.controls.length + gate.targets.length}${angles}`;
  for (const { line, positive } of gate.controls) text += (positive ? ' ' : ' -') + lines[line].name;
  for (const line of gate.targets) text += ` ${lines[line].name}`;
  return text;
}
