// What a circuit is compared with, if not with a circuit. A netlist is never turned into cubes: they may be too many.
import { AND, type Netlist } from './netlist.js';
import { evaluateCover, type Cover, type Design, type Specification } from './specification.js';

/**
 * A function of several outputs, each of which may have don't-cares. `encode/function.ts` encodes one,
 * `problem/columns.ts` rearranges its columns, and `encode/projectors.ts` makes QMDDs of it.
 */
export type BooleanFunction = Cover | Netlist;

/** A netlist with its interface: an AIGER, BLIF or Verilog file. It has a column for each input and output. */
export interface NetlistDesign extends Pick<Specification, 'inputs' | 'outputs' | 'comments'> {
  readonly netlist: Netlist;
}

/** A design that says what to compute, and not how. */
export type FunctionDesign = Specification | NetlistDesign;

/** A circuit, a specification or a netlist. */
export type AnyDesign = Design | NetlistDesign;

export function isNetlist(body: BooleanFunction): body is Netlist {
  return 'kind' in body;
}

/** Tells a netlist from a circuit or a specification. */
export function isNetlistDesign(design: AnyDesign): design is NetlistDesign {
  return 'netlist' in design;
}

export function bodyOf(design: FunctionDesign): BooleanFunction {
  return isNetlistDesign(design) ? design.netlist : { cubes: design.cubes, unlisted: design.unlisted };
}

/** A netlist as a design whose labels are its names. */
export function designOfNetlist(netlist: Netlist): NetlistDesign {
  const columns = (names: readonly string[]): { label: string }[] => names.map((label) => ({ label }));
  return { inputs: columns(netlist.inputNames), outputs: columns(netlist.outputNames), netlist };
}

/** The number of cubes, or of AND and XOR nodes. */
export function sizeOfFunction(body: BooleanFunction): number {
  return isNetlist(body) ? body.size - body.inputCount - 1 : body.cubes.length;
}

/** Whether some output may be don't-care on some input. */
export function mayHaveDontCares(body: BooleanFunction): boolean {
  if (isNetlist(body)) return body.dontCares?.some((edge) => edge !== 0) ?? false;
  return body.unlisted === 'dont-care' || body.cubes.some(({ output }) => output.includes('-'));
}

/** The outputs on one input, as a string of `0`, `1` and `-`. */
export function evaluateFunction(body: BooleanFunction, outputs: number, input: ArrayLike<number>): string {
  if (!isNetlist(body)) return evaluateCover(body, outputs, input);
  const { inputCount, size, kind, left, right, dontCares } = body;
  const values = new Uint8Array(size);
  const valueOf = (edge: number): number => values[edge >> 1] ^ (edge & 1);
  for (let i = 0; i < inputCount; i++) values[i + 1] = input[i] ? 1 : 0;
  for (let node = inputCount + 1; node < size; node++) {
    const a = valueOf(left[node]);
    const b = valueOf(right[node]);
    values[node] = kind[node] === AND ? a & b : a ^ b;
  }
  return Array.from(body.outputs, (edge, k) =>
    dontCares && valueOf(dontCares[k]) ? '-' : valueOf(edge),
  ).join('');
}
