// An expectation as arithmetic on numbers. It is plain data beside the netlist that it was compiled to.

/** The least and the greatest value of a term on the inputs that are cared for. */
export interface Interval {
  readonly low: bigint;
  readonly high: bigint;
}

export type UnaryOperator = '-' | '~' | '!' | 'popcount';

/** As in C, on unbounded integers. `/`, `%` and `>>` round down; comparisons, `&&` and `||` give 0 or 1. */
// prettier-ignore
export type BinaryOperator =
  | '+' | '-' | '*' | '/' | '%' | '<<' | '>>' | '&' | '|' | '^'
  | '<' | '<=' | '>' | '>=' | '==' | '!=' | '&&' | '||';

/** An expression with its names resolved and its constants folded. */
export type Term = Interval &
  (
    | { readonly kind: 'constant' }
    /** The value with which `Words.registers[register]` starts. */
    | { readonly kind: 'register'; readonly register: number }
    /** `width` bits of the operand, from bit `from` upwards, as an unsigned number. */
    | { readonly kind: 'bits'; readonly operand: Term; readonly from: number; readonly width: number }
    | { readonly kind: 'unary'; readonly operator: UnaryOperator; readonly operand: Term }
    | {
        readonly kind: 'binary';
        readonly operator: BinaryOperator;
        readonly left: Term;
        readonly right: Term;
      }
    | { readonly kind: 'choice'; readonly condition: Term; readonly left: Term; readonly right: Term }
    /** The product of two polynomials over GF(2), modulo a third. */
    | { readonly kind: 'gfmul'; readonly left: Term; readonly right: Term; readonly modulus: bigint }
  );

/** A register on a netlist's inputs and outputs, lowest bit first. */
export interface WordRegister {
  readonly name: string;
  /** The input with which each bit starts, or −1 for a constant 0 and −2 for a constant 1. */
  readonly inputs: readonly number[];
  /** The output on which each bit ends, or −1 if it is garbage. */
  readonly outputs: readonly number[];
}

export interface Words {
  /** Those that are read or assigned. They may overlap, except that no two assigned ones do. */
  readonly registers: readonly WordRegister[];
  /** Each register ends as its term modulo 2^width. Every other output ends as its line started. */
  readonly assignments: readonly { readonly register: number; readonly term: Term }[];
  /** The sign is −1 where this is odd. */
  readonly phase?: Term;
}

export function operandsOf(term: Term): Term[] {
  if (term.kind === 'choice') return [term.condition, term.left, term.right];
  return 'operand' in term ? [term.operand] : 'left' in term ? [term.left, term.right] : [];
}

/** Whether a term multiplies two numbers of which neither is a constant. */
export function hasProduct(term: Term): boolean {
  const operands = operandsOf(term);
  const isProduct = term.kind === 'binary' && term.operator === '*';
  return (isProduct && operands.every(({ kind }) => kind !== 'constant')) || operands.some(hasProduct);
}
