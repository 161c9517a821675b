// Arithmetic on words of edges. It runs the reversible arithmetic that SyReC compiles to on lines that hold
// edges: what is uncomputed vanishes by hashing, and the carries have the shape that reversible adders give them.
import { Arithmetic, ONE, ZERO, type Bit, type Lines, type Word } from '../circuit/word-arithmetic.js';
import { FALSE, TRUE, type BooleanAlgebra } from './algebra.js';

/** Lowest bit first. */
export type Edges = readonly number[];

class EdgeLines implements Lines {
  private readonly values: number[] = [];

  constructor(private readonly algebra: BooleanAlgebra) {}

  load(edges: Edges): Bit[] {
    return edges.map((edge) => (this.values.push(edge) - 1) << 1);
  }

  /** For an operand that is only read. Arithmetic skips the work for its constants. */
  loadFactor(edges: Edges): Word {
    return this.load(edges).map((bit, i) => (edges[i] === FALSE ? ZERO : edges[i] === TRUE ? ONE : bit));
  }

  edge(bit: Bit): number {
    return (bit < 0 ? FALSE : this.values[bit >> 1]) ^ (bit & 1);
  }

  scratch(width: number): Bit[] {
    return this.load(new Array<number>(width).fill(FALSE));
  }

  flip(target: Bit, factors: Word): void {
    let product = TRUE;
    for (const factor of factors) product = this.algebra.and(product, this.edge(factor));
    this.values[target >> 1] = this.algebra.xor(this.values[target >> 1], product);
  }

  borrow<T>(compute: () => T, use: (value: T) => void): void {
    use(compute());
  }
}

/** Unsigned operations. Operands of `update` and `greater` have one width. */
export class WordGraph {
  constructor(private readonly algebra: BooleanAlgebra) {}

  /** `target + value` or `target - value` where `guard` holds, and else `target`. */
  update(operator: '+' | '-', target: Edges, value: Edges, guard = TRUE): Edges {
    if (guard === FALSE) return target;
    return this.run((arithmetic, lines) => {
      const sum = lines.load(target);
      arithmetic.update(operator, sum, lines.load(value), lines.load([guard])[0]);
      return sum;
    });
  }

  greater(x: Edges, y: Edges): number {
    return this.run((arithmetic, lines) => [arithmetic.greater(lines.load(x), lines.load(y))])[0];
  }

  /** Neither operand is empty, or wider than `width`. */
  multiply(x: Edges, y: Edges, width: number): Edges {
    return this.run((arithmetic, lines) =>
      arithmetic.multiply(lines.loadFactor(x), lines.loadFactor(y), width),
    );
  }

  /** Both results are as wide as `x`. With a quotient of one bit, this is a conditional subtraction. */
  divide(x: Edges, y: Edges, quotientWidth: number): { quotient: Edges; remainder: Edges } {
    const both = this.run((arithmetic, lines) => {
      const { quotient, remainder } = arithmetic.divide(lines.load(x), lines.loadFactor(y), quotientWidth);
      return [...quotient, ...remainder];
    });
    return { quotient: both.slice(0, x.length), remainder: both.slice(x.length) };
  }

  select(condition: number, x: Edges, y: Edges): Edges {
    const { algebra } = this;
    return x.map((edge, i) => algebra.xor(y[i], algebra.and(condition, algebra.xor(edge, y[i]))));
  }

  private run(emit: (arithmetic: Arithmetic, lines: EdgeLines) => Word): Edges {
    const lines = new EdgeLines(this.algebra);
    return emit(new Arithmetic(lines), lines).map((bit) => lines.edge(bit));
  }
}
