import type { Expression, Loop, Operator, Program } from './ast.js';
import type { Diagnostics } from './diagnostics.js';

const truth = (holds: boolean): bigint => (holds ? 1n : 0n);

const OPERATIONS: Record<Operator, (x: bigint, y: bigint, width: bigint) => bigint> = {
  '+': (x, y) => x + y,
  '-': (x, y) => x - y,
  '*': (x, y) => x * y,
  '*>': (x, y, width) => (x * y) >> width,
  '/': (x, y) => x / y,
  '%': (x, y) => x % y,
  '^': (x, y) => x ^ y,
  '&': (x, y) => x & y,
  '|': (x, y) => x | y,
  '&&': (x, y) => truth(x > 0n && y > 0n),
  '||': (x, y) => truth(x > 0n || y > 0n),
  '<': (x, y) => truth(x < y),
  '>': (x, y) => truth(x > y),
  '=': (x, y) => truth(x === y),
  '!=': (x, y) => truth(x !== y),
  '<=': (x, y) => truth(x <= y),
  '>=': (x, y) => truth(x >= y),
  '<<': (x, y, width) => (y < width ? x << y : 0n),
  '>>': (x, y, width) => (y < width ? x >> y : 0n),
};

/** The values of a loop's counter: `first`, `first + step`, and so on. */
export interface Iterations {
  readonly first: bigint;
  readonly step: bigint;
  readonly count: number;
}

/** The arithmetic that is done while compiling. It is unsigned, and wraps at the program's number width. */
export class Numbers {
  constructor(
    private readonly program: Program,
    private readonly diagnostics: Diagnostics,
  ) {}

  get exclusiveLoops(): boolean {
    return this.program.exclusiveLoops;
  }

  unary({ operator }: Expression & { kind: 'unary' }, x: bigint): bigint {
    return operator === '!' ? truth(x === 0n) : BigInt.asUintN(this.program.numberWidth, ~x);
  }

  binary(expression: Expression & { kind: 'binary' }, x: bigint, y: bigint): bigint {
    const { operator } = expression;
    const width = this.program.numberWidth;
    if (y === 0n && (operator === '/' || operator === '%'))
      this.diagnostics.fail('division by zero', expression);
    return BigInt.asUintN(width, OPERATIONS[operator](x, y, BigInt(width)));
  }

  /** `valueOf` evaluates a bound, given the counter's first value once that is known. */
  iterations(loop: Loop, valueOf: (bound: Expression, first?: bigint) => bigint): Iterations {
    const { exclusiveLoops } = this;
    const first = loop.from ? valueOf(loop.from) : exclusiveLoops ? 0n : 1n;
    const last = valueOf(loop.to, first);
    const step = loop.step ? valueOf(loop.step, first) : 1n;
    if (step === 0n) this.diagnostics.fail('a loop cannot have step 0', loop);
    if (!loop.from && last === 0n) return { first, step, count: 0 };
    if (loop.downwards && first < last) {
      this.diagnostics.fail(`a negative step never gets from ${first} to ${last}`, loop);
    }
    const span = (first < last ? last - first : first - last) + (exclusiveLoops ? 0n : 1n);
    return { first, step: first < last ? step : -step, count: Number((span + step - 1n) / step) };
  }
}
