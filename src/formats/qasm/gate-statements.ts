import { angleDigits } from '../../circuit/gate-text.js';
import { InputError } from '../../base/input-error.js';
import { LIMITS, overLimit } from '../limits.js';
import type { Poll } from '../parse-options.js';
import { TextBuilder } from '../text-builder.js';
import type { OwnGate } from './library.js';

const LARGEST_NUMERATOR = 2 ** 20;
const LARGEST_DENOMINATOR = 2 ** 30;

/** An angle in units of π as an expression that reads back as the same number. */
function angleText(angle: number): string {
  if (angle === 0) return '0';
  let denominator = 1;
  while (!Number.isInteger(angle * denominator) && denominator < LARGEST_DENOMINATOR) denominator *= 2;
  const numerator = angle * denominator;
  // OpenQASM 2 wants a point in a number with an exponent.
  if (!Number.isInteger(numerator) || Math.abs(numerator) > LARGEST_NUMERATOR)
    return `${angleDigits(angle)}*pi`.replace(/^(-?\d)e/, '$1.0e');
  const factor = numerator === 1 ? '' : numerator === -1 ? '-' : `${numerator}*`;
  return `${factor}pi${denominator > 1 ? `/${denominator}` : ''}`;
}

/** The gate statements of a program that is being written, and the definitions that they need. */
export class GateStatements {
  readonly text: TextBuilder;
  readonly ownGates = new Set<OwnGate>();
  /** Each statement is written once after each of these: its indentation, or OpenQASM 2's tests. */
  prefixes: readonly string[] = [''];
  private count = 0;

  constructor(
    private readonly qubits: readonly string[],
    poll?: Poll,
  ) {
    this.text = new TextBuilder(poll);
  }

  add(gate: string, lines: readonly number[], angles: readonly number[] = []): void {
    const parameters = angles.length > 0 ? `(${angles.map(angleText).join(', ')})` : '';
    this.addStatement(`${gate}${parameters} ${lines.map((line) => this.qubits[line]).join(', ')};`);
  }

  addStatement(statement: string): void {
    for (const prefix of this.prefixes) {
      if (++this.count > LIMITS.gates) throw new InputError(`the result is ${overLimit('gates')}`);
      this.text.add(prefix + statement);
    }
  }

  addOwn(gate: OwnGate, lines: readonly number[], modifiers = ''): void {
    this.ownGates.add(gate);
    this.add(modifiers + gate.name, lines);
  }
}
