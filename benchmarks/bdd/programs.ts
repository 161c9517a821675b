// Straight-line programs over registers, which both packages run, so that they do the same
// operations in the same order and drop the same results at the same moments.

/** `register = left OP right`. `var` takes a variable's number as `left`, and `const` 0 or 1. */
export type Instruction = [op: Operation, register: number, left: number, right: number];
export type Operation = 'const' | 'var' | 'not' | 'and' | 'or' | 'xor';

export interface Program {
  readonly variables: number;
  readonly registers: number;
  readonly instructions: Instruction[];
  readonly outputs: number[];
}

class Assembler {
  readonly instructions: Instruction[] = [];
  private registers = 0;

  fresh(op: Operation, left: number, right = 0): number {
    this.instructions.push([op, this.registers, left, right]);
    return this.registers++;
  }

  set(register: number, op: Operation, left: number, right = 0): void {
    this.instructions.push([op, register, left, right]);
  }

  finish(variables: number, outputs: number[]): Program {
    return { variables, registers: this.registers, instructions: this.instructions, outputs };
  }
}

const range = (length: number): number[] => Array.from({ length }, (_, i) => i);

/** A variable a square, row by row: a queen in each row, and then square by square that it attacks none. */
export function queens(n: number): Program {
  const code = new Assembler();
  const taken = range(n * n).map((square) => code.fresh('var', square));
  const empty = taken.map((register) => code.fresh('not', register));
  const board = code.fresh('const', 1);
  const clause = code.fresh('const', 0);
  for (const row of range(n)) {
    code.set(clause, 'const', 0);
    for (const column of range(n)) code.set(clause, 'or', clause, taken[row * n + column]);
    code.set(board, 'and', board, clause);
  }
  for (const square of range(n * n)) {
    code.set(clause, 'const', 1);
    for (const other of range(n * n)) {
      const down = Math.abs(Math.floor(square / n) - Math.floor(other / n));
      const across = Math.abs((square % n) - (other % n));
      const isAttacked = other !== square && (down === 0 || across === 0 || down === across);
      if (isAttacked) code.set(clause, 'and', clause, empty[other]);
    }
    code.set(clause, 'or', clause, empty[square]);
    code.set(board, 'and', board, clause);
  }
  return code.finish(n * n, [board]);
}

/** All 2n outputs of an array multiplier, with the operands' bits interleaved, the lowest on top. */
export function multiplier(n: number): Program {
  const code = new Assembler();
  const inputs = range(2 * n).map((variable) => code.fresh('var', variable));
  const sums = range(2 * n).map(() => code.fresh('const', 0));
  const [product, half, carry] = range(3).map(() => code.fresh('const', 0));
  for (const i of range(n)) {
    for (const j of range(n)) {
      const sum = sums[i + j];
      code.set(product, 'and', inputs[2 * i], inputs[2 * j + 1]);
      code.set(half, 'xor', sum, product);
      code.set(product, 'and', sum, product);
      code.set(sum, 'xor', half, carry);
      code.set(carry, 'and', half, carry);
      code.set(carry, 'or', carry, product);
    }
    code.set(sums[i + n], 'or', sums[i + n], carry);
    code.set(carry, 'const', 0);
  }
  return code.finish(2 * n, sums);
}

/** The form that buddy.c reads. */
export function formatProgram({ variables, registers, instructions, outputs }: Program): string {
  const lines = [[variables, registers, instructions.length, outputs.length], ...instructions, outputs];
  return lines.map((line) => `${line.join(' ')}\n`).join('');
}
