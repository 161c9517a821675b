// Covers and netlists with their inputs and outputs selected, permuted or extended.
import { resized } from '../base/allocate.js';
import { isNetlist, type BooleanFunction } from '../circuit/boolean-function.js';
import { AND, type Netlist } from '../circuit/netlist.js';
import type { Cover } from '../circuit/specification.js';
import { FALSE } from '../encode/algebra.js';
import { encodeEdges } from '../encode/function.js';
import { Xag } from '../encode/xag.js';

/**
 * The function on other inputs.
 * @param columns For each new input its old column, or -1 if the function does not depend on it.
 * @param held For each old column that is left out, its value. It is 0 if none is given.
 */
export function withInputs(
  body: BooleanFunction,
  columns: readonly number[],
  held: readonly (0 | 1 | undefined)[] = [],
): BooleanFunction {
  const width = isNetlist(body) ? body.inputCount : (body.cubes.at(0)?.input.length ?? columns.length);
  if (columns.length === width && columns.every((column, k) => column === k)) return body;
  if (!isNetlist(body)) {
    const kept = new Set(columns);
    const dropped = Array.from({ length: width }, (_, column) => column).filter(
      (column) => !kept.has(column),
    );
    const cubes = body.cubes
      .filter(({ input }) => dropped.every((column) => input[column] !== (held[column] ? '0' : '1')))
      .map(({ input, output }) => ({
        input: columns.map((column) => input[column] ?? '-').join(''),
        output,
      }));
    return { cubes, unlisted: body.unlisted };
  }
  const xag = new Xag(columns.length);
  const inputs = Int32Array.from({ length: width }, (_, column) => held[column] ?? FALSE);
  columns.forEach((column, k) => column >= 0 && (inputs[column] = xag.variable(k)));
  const inputNames = columns.map((column) => body.inputNames[column] ?? '');
  const outputs = encodeEdges(xag, body, inputs, body.outputs);
  const dontCares = body.dontCares && encodeEdges(xag, body, inputs, body.dontCares);
  return { ...xag.toNetlist(outputs, inputNames, [...body.outputNames]), dontCares };
}

/** The function with only these outputs, in this order. */
export function withOutputs(body: BooleanFunction, columns: readonly number[]): BooleanFunction {
  const width = isNetlist(body) ? body.outputs.length : body.cubes.at(0)?.output.length;
  if (columns.length === width && columns.every((column, k) => column === k)) return body;
  if (!isNetlist(body)) {
    const pick = (row: string): string => columns.map((k) => row[k]).join('');
    return {
      cubes: body.cubes.map(({ input, output }) => ({ input, output: pick(output) })),
      unlisted: body.unlisted,
    };
  }
  const pick = (edges: Int32Array): Int32Array => Int32Array.from(columns, (k) => edges[k]);
  return {
    ...body,
    words: undefined,
    outputs: pick(body.outputs),
    dontCares: body.dontCares && pick(body.dontCares),
    outputNames: columns.map((k) => body.outputNames[k] ?? ''),
  };
}

interface Size {
  readonly inputCount: number;
  readonly outputCount: number;
}

function widenedCover({ cubes, unlisted }: Cover, constants: string, size: Size): Cover {
  const never = '-'.repeat(constants.length);
  const rows = cubes.map(({ input, output }) => ({
    input,
    output:
      output + (/^-+$/.test(output) ? never : /^~+$/.test(output) ? '~'.repeat(never.length) : constants),
  }));
  if (unlisted === 'zero' && constants.includes('1'))
    rows.push({ input: '-'.repeat(size.inputCount), output: '~'.repeat(size.outputCount) + constants });
  return { cubes: rows, unlisted };
}

/** The netlist with nodes appended, so that its edges stay as they are, and the product of some of them. */
function withProduct(netlist: Netlist, factors: readonly number[]): [Netlist, number] {
  const size = netlist.size + factors.length - 1;
  const grown = (edges: Int32Array): Int32Array =>
    resized(edges.subarray(0, netlist.size), new Int32Array(size));
  const [left, right] = [grown(netlist.left), grown(netlist.right)];
  const kind = resized(netlist.kind.subarray(0, netlist.size), new Uint8Array(size)).fill(AND, netlist.size);
  let product = factors[0];
  for (let node = netlist.size; node < size; node++) {
    [left[node], right[node]] = [product, factors[node - netlist.size + 1]];
    product = node << 1;
  }
  return [{ ...netlist, size, kind, left, right }, product];
}

function widenedNetlist(netlist: Netlist, constants: string): Netlist {
  const { outputs, outputNames, dontCares } = netlist;
  const added = Array.from(constants, Number);
  const [graph, never] = dontCares?.length ? withProduct(netlist, [...new Set(dontCares)]) : [netlist, FALSE];
  return {
    ...graph,
    outputs: Int32Array.from([...outputs, ...added]),
    dontCares: dontCares && Int32Array.from([...dontCares, ...added.map(() => never)]),
    outputNames: [...outputNames, ...added.map(() => '')],
  };
}

/**
 * The function with one more output for each `0` or `1` of `constants`. These matter on every input but
 * those that never occur, where no other output does.
 */
export function withConstantOutputs(body: BooleanFunction, constants: string, size: Size): BooleanFunction {
  if (constants === '') return body;
  return isNetlist(body) ? widenedNetlist(body, constants) : widenedCover(body, constants, size);
}
