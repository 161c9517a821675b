import { bitLength } from '../../../circuit/terms.js';
import { operandsOf, type Term, type Words } from '../../../circuit/words.js';

/** By how many places a term moves an operand up. */
function shiftOf(term: Term, operand: Term): number {
  if (term.kind === 'bits') return -term.from;
  if (term.kind !== 'binary') return 0;
  const other = operand === term.left ? term.right : term.left;
  if (other.kind !== 'constant') return 0;
  if (term.operator === '*') return bitLength(other.low & -other.low) - 1;
  return term.operator === '<<' ? Number(other.low) : term.operator === '>>' ? -Number(other.low) : 0;
}

/**
 * The inputs in an order for BDDs, top first: single lines, which are controls and carries, and then the operands'
 * bits by falling weight. However a circuit adds or compares, its functions are then as small as a ripple's.
 */
export function weightOrder({ registers, assignments, phase }: Words, inputCount: number): number[] {
  const weights = new Map<number, number>();
  const place = (register: number, shift: number): void => {
    const { inputs } = registers[register];
    for (const [bit, input] of inputs.entries())
      if (inputs.length > 1 && !weights.has(input)) weights.set(input, shift + bit);
  };
  const visit = (term: Term, shift: number): void => {
    if (term.kind === 'register') place(term.register, shift);
    for (const operand of operandsOf(term)) visit(operand, shift + shiftOf(term, operand));
  };
  // The widest result sets the weights: a carry out is the same sum, shifted down.
  const widthOf = ({ register }: { register: number }): number => registers[register].outputs.length;
  for (const { term } of assignments.toSorted((x, y) => widthOf(y) - widthOf(x))) visit(term, 0);
  if (phase) visit(phase, 0);
  registers.forEach((_, register) => place(register, 0));
  const weightOf = (input: number): number => weights.get(input) ?? Number.MAX_SAFE_INTEGER;
  return Array.from({ length: inputCount }, (_, input) => input).sort((x, y) => weightOf(y) - weightOf(x));
}
