import type { Budget } from '../base/budget.js';
import type { Circuit } from '../circuit/circuit.js';
import { control, toffoli, type Control, type Gate } from '../circuit/gate.js';
import { AND, coneOf } from '../circuit/netlist.js';
import { encodeFunction } from '../encode/function.js';
import { Xag } from '../encode/xag.js';
import { LIMITS, overLimit } from '../formats/limits.js';
import { standardLines, TooLarge, type Target } from './target.js';

/**
 * After Bennett: the XOR-AND graph is computed, its outputs are copied, and it is uncomputed. So the inputs stay,
 * and every ancilla ends at 0. An XOR takes over the line of an operand that it is the last to read, and a node
 * that only one output reads is computed straight onto that output's line.
 */
export function xagCircuit(target: Target, budget: Budget): Circuit {
  const inputCount = target.inputs.length;
  const xag = new Xag(inputCount, budget);
  const variables = target.inputs.map((_, input) => xag.variable(input));
  const roots = encodeFunction(xag, target.body, variables, target.outputs.length).values;
  const { kind, left, right } = xag;
  const used = coneOf(xag, roots);
  const readers = new Int32Array(xag.size);
  for (const root of roots) readers[root >> 1]++;
  for (let node = inputCount + 1; node < xag.size; node++) {
    if (used[node]) for (const operand of [left[node], right[node]]) readers[operand >> 1]++;
  }
  const direct = new Set(
    roots.map((root) => root >> 1).filter((node) => node > inputCount && readers[node] === 1),
  );

  const lineOf = new Int32Array(xag.size).map((_, node) => node - 1);
  const read = (edge: number): Control => control(lineOf[edge >> 1], (edge & 1) === 0);
  const onto = (node: number, line: number): Gate[] =>
    kind[node] === AND
      ? [toffoli([read(left[node]), read(right[node])], line)]
      : [toffoli([read(left[node])], line), toffoli([read(right[node])], line)];
  const compute: Gate[] = [];
  let width = inputCount;
  for (let node = inputCount + 1; node < xag.size; node++) {
    if (!used[node] || direct.has(node)) continue;
    if ((node & 0xfff) === 0) budget.poll();
    const operands = [left[node], right[node]];
    const spare = operands.filter((edge) => --readers[edge >> 1] === 0 && edge >> 1 > inputCount).at(0);
    if (kind[node] === AND || spare === undefined) compute.push(...onto(node, (lineOf[node] = width++)));
    else
      compute.push(toffoli([read(operands[0] ^ operands[1] ^ spare)], (lineOf[node] = lineOf[spare >> 1])));
    if (width + roots.length > LIMITS.lines) throw new TooLarge(`the circuit is ${overLimit('lines')}`);
  }
  const copy = Array.from(roots).flatMap((root, k): Gate[] => {
    const [node, line] = [root >> 1, width + k];
    const value = direct.has(node) ? onto(node, line) : node > 0 ? [toffoli([read(node << 1)], line)] : [];
    return root & 1 ? [...value, toffoli([], line)] : value;
  });
  return {
    lines: standardLines(target, width + roots.length),
    gates: compute.concat(copy, compute.toReversed()),
  };
}
