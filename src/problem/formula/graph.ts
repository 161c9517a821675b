import type { Budget } from '../../base/budget.js';
import type { InputError } from '../../base/input-error.js';
import { grouped } from '../../base/wording.js';
import type { Netlist } from '../../circuit/netlist.js';
import type { RegisterTable } from '../../circuit/registers.js';
import { FALSE, TRUE } from '../../encode/algebra.js';
import { encodeEdges } from '../../encode/function.js';
import { TermEncoder } from '../../encode/terms.js';
import { Xag } from '../../encode/xag.js';
import { ONE } from '../problem.js';
import type { Operand, Resolver, Scope } from './resolver.js';

/** The one-bit products of one multiplication or division: 1,024 bits by 1,024. */
const MAX_CELLS = 1 << 20;

/** A design's registers, and for each of its lines the problem's input or the constant with which it starts. */
export interface Wiring {
  readonly table: RegisterTable;
  readonly sources: readonly number[];
}

/** A name is that of the first design that has it. */
export function inputScope(wirings: readonly Wiring[]): Scope<Operand> {
  return {
    find(name) {
      for (const { table, sources } of wirings) {
        const lines = table.find(name, 'inputs')?.lines;
        if (lines) return { name, inputs: lines.map((line) => sources[line]) };
      }
      return undefined;
    },
    missing: (name) => wirings[0].table.missing(name, 'inputs'),
  };
}

/** Where a formula has no value. */
export interface Undefined {
  /** Its one output is true there. */
  readonly where: Netlist;
  /** What to tell the user, given such an input. */
  readonly error: (input: Uint8Array) => InputError;
}

/** A resolved formula as one graph over the problem's inputs. */
export class FormulaGraph {
  readonly xag: Xag;
  readonly encoder: TermEncoder;

  constructor(
    private readonly resolver: Resolver,
    inputCount: number,
    budget: Budget,
    assigned: ReadonlySet<string> = new Set(),
  ) {
    const { operands, places, source } = resolver;
    this.xag = new Xag(inputCount, budget);
    this.encoder = new TermEncoder(this.xag, {
      startOf: (register) => operands[register].inputs.map((input) => this.edgeOf(input)),
      isAssigned: (register) => assigned.has(operands[register].name),
      announce: (term, cells) => {
        if (cells <= MAX_CELLS) return;
        const cause = `this takes ${grouped(cells)} products of two bits, and the limit is ${grouped(MAX_CELLS)}`;
        source.fail(cause, places.get(term) ?? 0);
      },
    });
  }

  edgeOf(source: number): number {
    return source >= 0 ? this.xag.variable(source) : source === ONE ? TRUE : FALSE;
  }

  /** Without the nodes that these edges do not need, of which uncomputing leaves many. */
  netlistOf(edges: readonly number[]): Netlist {
    const { inputCount, budget } = this.xag;
    const needed = new Xag(inputCount, budget);
    const inputs = Array.from({ length: inputCount }, (_, input) => needed.variable(input));
    return needed.toNetlist(encodeEdges(needed, this.xag, inputs, Int32Array.from(edges)));
  }

  /** Inner operations come first, since what follows one without a value means nothing. */
  undefinedPlaces(): Undefined[] {
    const { hazards, operands, source } = this.resolver;
    const valuesOn = (input: Uint8Array): string[] =>
      operands.map(({ name, inputs }) => {
        const digits = inputs.map((each) => (each >= 0 ? input[each] : Number(each === ONE)));
        return `${name} = ${BigInt(`0b${digits.reverse().join('')}`)}`;
      });
    return hazards.map(({ condition, cause, at }) => ({
      where: this.netlistOf([this.encoder.truth(condition)]),
      error: (input) =>
        source.error(
          condition.low > 0n
            ? cause
            : `${cause}, as for ${valuesOn(input).join(', ')}; --assume can rule that out`,
          at,
        ),
    }));
  }
}
