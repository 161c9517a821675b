// An expectation's assignments as claims that the circuit's outputs, read as a number, are a polynomial.
import { bitLength } from '../../../circuit/terms.js';
import { hasProduct, type Term, type Words } from '../../../circuit/words.js';
import { FALSE, TRUE } from '../../../encode/algebra.js';
import { TermEncoder } from '../../../encode/terms.js';
import type { Summand } from '../../../encode/weighted-sum.js';
import type { Xag } from '../../../encode/xag.js';
import { ONE } from '../../../problem/problem.js';

/** The most products of two bits in one multiplication: 512 bits by 512. */
const MAX_PRODUCTS = 1 << 18;

/** The `edges`, lowest first, are `term` modulo 2 to the power of their number, just if the `outputs` are as expected. */
export interface WordClaim {
  readonly outputs: readonly number[];
  readonly edges: readonly number[];
  readonly term: Term;
}

/** Whether the polynomial of a term says more than the bits of its value would. */
const isArithmetic = (term: Term): boolean =>
  term.kind === 'choice' || ('operator' in term && ['+', '-', '*', '~', '<<'].includes(term.operator));

const textOf = (term: Term): string =>
  JSON.stringify(term, (_, value) => (typeof value === 'bigint' ? `${value}` : value));

/** The term as some of the bits of another: `width` of them, from `from` up. */
function sliceOf(term: Term): { whole: Term; from: number; width: number } {
  if (term.kind === 'bits') return { whole: term.operand, from: term.from, width: term.width };
  if (term.kind === 'binary' && term.right.kind === 'constant' && term.right.low >= 0n) {
    const { left: whole, operator, right } = term;
    if (operator === '>>') return { whole, from: Number(right.low), width: Infinity };
    const mask = operator === '%' ? right.low - 1n : operator === '&' ? right.low : 0n;
    if (mask > 0n && (mask & (mask + 1n)) === 0n) return { whole, from: 0, width: bitLength(mask) };
  }
  return { whole: term, from: 0, width: Infinity };
}

/** Reads an expectation's arithmetic in the graph of the circuit that it speaks of. */
export class Formula {
  private readonly encoder: TermEncoder;

  constructor(
    private readonly xag: Xag,
    private readonly words: Words,
  ) {
    const startOf = (register: number): number[] => this.startOf(register);
    this.encoder = new TermEncoder(xag, { startOf, isAssigned: () => false, announce: () => undefined });
  }

  /** One for each number that is assigned, given the edge of each output. Slices of one number are joined. */
  claims(outputEdges: readonly number[]): WordClaim[] {
    const slices = this.words.assignments.map(({ register, term }) => {
      const { outputs } = this.words.registers[register];
      const seen = outputs.includes(-1) ? outputs.slice(0, outputs.indexOf(-1)) : outputs;
      const claim = this.withoutXors({ outputs: seen, edges: seen.map((k) => outputEdges[k]), term });
      const { whole, from, width } = sliceOf(claim.term);
      return { outputs: seen.slice(0, width), edges: claim.edges.slice(0, width), term: whole, from };
    });
    const claims = new Map<string, WordClaim>();
    for (const { from, outputs, edges, term } of slices.sort((x, y) => x.from - y.from)) {
      const below = claims.get(textOf(term)) ?? { outputs: [], edges: [] };
      if (below.outputs.length !== from) continue;
      claims.set(textOf(term), {
        outputs: [...below.outputs, ...outputs],
        edges: [...below.edges, ...edges],
        term,
      });
    }
    return [...claims.values()].filter(({ term }) => isArithmetic(term));
  }

  /** The term modulo 2^bits, on the inputs that are cared for; undefined if it is too long. */
  summandsOf(term: Term, bits: number): Summand[] | undefined {
    const sum = (...parts: (Summand[] | undefined)[]): Summand[] | undefined =>
      parts.includes(undefined) ? undefined : (parts as Summand[][]).flat();
    const times = (x: Summand[] | undefined, y: Summand[] | undefined): Summand[] | undefined => {
      if (!x || !y || x.length * y.length > MAX_PRODUCTS) return undefined;
      return x.flatMap(([f, v]) =>
        y.flatMap(([g, w]): Summand[] =>
          BigInt.asUintN(bits, v * w) === 0n ? [] : [[this.xag.and(f, g), v * w]],
        ),
      );
    };
    const of = (operand: Term): Summand[] | undefined => this.summandsOf(operand, bits);
    const scaled = (operand: Term, factor: bigint): Summand[] | undefined =>
      times(of(operand), [[TRUE, factor]]);
    if (term.kind === 'constant') return [[TRUE, term.low]];
    if (term.kind === 'choice') {
      const holds = this.encoder.truth(term.condition);
      return sum(times([[holds, 1n]], of(term.left)), times([[holds ^ 1, 1n]], of(term.right)));
    }
    if (term.kind === 'unary' && term.operator === '-') return scaled(term.operand, -1n);
    if (term.kind === 'unary' && term.operator === '~') return sum(scaled(term.operand, -1n), [[TRUE, -1n]]);
    if (term.kind === 'binary') {
      const { operator, left, right } = term;
      if (operator === '+') return sum(of(left), of(right));
      if (operator === '-') return sum(of(left), scaled(right, -1n));
      if (operator === '*') return times(of(left), of(right));
      if (operator === '<<' && right.kind === 'constant' && right.low >= 0n)
        return scaled(left, 1n << right.low);
    }
    // A register keeps the bits that an assumption makes 0, as the circuit does.
    const edges = term.kind === 'register' ? this.startOf(term.register) : this.encoder.bits(term, bits);
    return edges.flatMap((edge, place): Summand[] => (edge === FALSE ? [] : [[edge, 1n << BigInt(place)]]));
  }

  /** z = z ^ a * b says that the old and the new z differ by the product. */
  private withoutXors(claim: WordClaim): WordClaim {
    const { term, edges } = claim;
    if (term.kind !== 'binary' || term.operator !== '^') return claim;
    const isRightInner = hasProduct(term.right) || term.left.kind === 'register';
    const [inner, outer] = isRightInner ? [term.right, term.left] : [term.left, term.right];
    const flips = this.encoder.bits(outer, edges.length);
    return this.withoutXors({
      ...claim,
      edges: edges.map((edge, k) => this.xag.xor(edge, flips[k])),
      term: inner,
    });
  }

  private startOf(register: number): number[] {
    return this.words.registers[register].inputs.map((input) =>
      input >= 0 ? this.xag.variable(input) : input === ONE ? TRUE : FALSE,
    );
  }
}
