import type { Bit, Condition } from './circuit.js';
import { bitsOf } from './dynamic.js';

/** What a text calls a circuit's bits and their registers. */
export interface BitNames {
  bit(bit: Bit): string;
  register(name: string): { readonly name: string; readonly size: number };
}

const SYMBOLS = { and: ' && ', or: ' || ', xor: ' ^ ' };

/** The bits that have to hold one value each if all of these conditions do. */
export function fixedBits(conditions: readonly Condition[]): (readonly [Bit, boolean])[] {
  return conditions.flatMap((each): (readonly [Bit, boolean])[] => {
    if (each.op === 'not') return each.operand.op === 'bit' ? [[each.operand.bit, false]] : [];
    return each.op === 'bit' ? [[each.bit, true]] : each.op === 'and' ? fixedBits(each.operands) : [];
  });
}

/** The number whose bits at these places are 1. */
export const numberOf = (ones: readonly number[]): bigint =>
  ones.reduce((sum, k) => sum | (1n << BigInt(k)), 0n);

/** `c == 5`, if a condition says just that. */
function equalityText(condition: Condition, sign: string, names: BitNames): string | undefined {
  if (condition.op !== 'and' || condition.operands.length < 2) return undefined;
  const fixed = fixedBits(condition.operands);
  if (fixed.length !== bitsOf(condition).length || fixed.length !== condition.operands.length)
    return undefined;
  const { register } = fixed[0][0];
  const { name, size } = names.register(register);
  if (size !== fixed.length || fixed.some(([bit], k) => bit.register !== register || bit.index !== k))
    return undefined;
  return `${name} ${sign} ${numberOf(fixed.flatMap(([{ index }, value]) => (value ? [index] : [])))}`;
}

/** As OpenQASM 3 writes it. */
export function conditionText(condition: Condition, names: BitNames): string {
  const operand = (each: Condition): string => {
    const text = conditionText(each, names);
    return text.includes(' ') ? `(${text})` : text;
  };
  if (condition.op === 'bit') return names.bit(condition.bit);
  if (condition.op === 'not')
    return equalityText(condition.operand, '!=', names) ?? `!${operand(condition.operand)}`;
  if (condition.operands.length === 0) return String(condition.op === 'and');
  return equalityText(condition, '==', names) ?? condition.operands.map(operand).join(SYMBOLS[condition.op]);
}
