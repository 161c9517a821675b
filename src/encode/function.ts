import { isNetlist, type BooleanFunction } from '../circuit/boolean-function.js';
import { AND, coneOf, imageOf, type Graph } from '../circuit/netlist.js';
import { TRUE, type BooleanAlgebra } from './algebra.js';
import { encodeCover, type CoverFunctions } from './cover.js';

/** Some edges of a graph in an algebra, where its k-th input is the function `inputs[k]`. */
export function encodeEdges(
  algebra: BooleanAlgebra,
  graph: Graph,
  inputs: ArrayLike<number>,
  edges: Int32Array,
): Int32Array {
  const { inputCount, size, kind, left, right } = graph;
  const used = coneOf(graph, edges);
  const images = new Int32Array(size);
  for (let input = 0; input < inputCount; input++) images[input + 1] = inputs[input];
  for (let node = inputCount + 1; node < size; node++) {
    if (!used[node]) continue;
    const f = imageOf(images, left[node]);
    const g = imageOf(images, right[node]);
    images[node] = kind[node] === AND ? algebra.and(f, g) : algebra.xor(f, g);
  }
  return edges.map((edge) => imageOf(images, edge));
}

/** Encodes a cover or a netlist whose k-th input is the function `inputs[k]`. */
export function encodeFunction(
  algebra: BooleanAlgebra,
  body: BooleanFunction,
  inputs: ArrayLike<number>,
  outputs: number,
): CoverFunctions {
  if (!isNetlist(body)) return encodeCover(algebra, body, inputs, outputs);
  const images = encodeEdges(
    algebra,
    body,
    inputs,
    Int32Array.from([...body.outputs, ...(body.dontCares ?? [])]),
  );
  const values = images.slice(0, outputs);
  return { values, cares: values.map((_, k) => (body.dontCares ? images[outputs + k] ^ 1 : TRUE)) };
}

/** Where each output of a cover or netlist matters. It spares the values, which can cost far more. */
export function encodeCares(
  algebra: BooleanAlgebra,
  body: BooleanFunction,
  inputs: ArrayLike<number>,
  outputs: number,
): Int32Array {
  if (!isNetlist(body)) return encodeCover(algebra, body, inputs, outputs).cares;
  return encodeEdges(algebra, body, inputs, body.dontCares ?? new Int32Array(outputs)).map(
    (edge) => edge ^ 1,
  );
}
