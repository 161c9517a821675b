import { portNames } from './port-names.js';
import { InputError } from '../base/input-error.js';
import { AND, coneOf, imageOf, type Netlist } from '../circuit/netlist.js';

/** The cone of the outputs as AND gates: [larger operand, smaller operand] for each, in order. */
function toAndGates(netlist: Netlist): { operands: number[]; images: Int32Array } {
  const { inputCount, size, kind, left, right } = netlist;
  const used = coneOf(netlist, netlist.outputs);
  const images = new Int32Array(size);
  const operands: number[] = [];
  const and = (a: number, b: number): number =>
    2 * inputCount + operands.push(Math.max(a, b), Math.min(a, b));
  for (let node = 1; node < size; node++) {
    if (node <= inputCount) images[node] = node << 1;
    else if (used[node]) {
      const a = imageOf(images, left[node]);
      const b = imageOf(images, right[node]);
      images[node] = kind[node] === AND ? and(a, b) : and(and(a, b) ^ 1, and(a ^ 1, b ^ 1) ^ 1);
    }
  }
  return { operands, images };
}

function pushVariableLength(bytes: number[], value: number): void {
  for (; value >= 0x80; value >>>= 7) bytes.push((value & 0x7f) | 0x80);
  bytes.push(value);
}

/** A combinational AIGER file: binary `aig`, which ABC reads, or `aag` text. */
export function formatAiger(netlist: Netlist, format: 'aig' | 'aag'): Uint8Array {
  const { inputCount, outputs } = netlist;
  const { inputNames, outputNames } = portNames(netlist);
  if (netlist.dontCares) throw new InputError("AIGER cannot hold the function's don't-cares; BLIF can");
  const { operands, images } = toAndGates(netlist);
  const binary = format === 'aig';
  const gates = operands.length / 2;
  const head = [`${format} ${inputCount + gates} ${inputCount} 0 ${outputs.length} ${gates}`];
  if (!binary) for (let input = 0; input < inputCount; input++) head.push(`${2 * (input + 1)}`);
  for (const output of outputs) head.push(`${imageOf(images, output)}`);
  const deltas: number[] = [];
  for (let gate = 0; gate < gates; gate++) {
    const literal = 2 * (inputCount + gate + 1);
    const [larger, smaller] = [operands[2 * gate], operands[2 * gate + 1]];
    if (!binary) head.push(`${literal} ${larger} ${smaller}`);
    else {
      pushVariableLength(deltas, literal - larger);
      pushVariableLength(deltas, larger - smaller);
    }
  }
  const symbols = (prefix: string, names: readonly string[]): string =>
    names.map((name, k) => `${prefix}${k} ${name}\n`).join('');
  const before = new TextEncoder().encode(`${head.join('\n')}\n`);
  const after = new TextEncoder().encode(symbols('i', inputNames) + symbols('o', outputNames));
  const file = new Uint8Array(before.length + deltas.length + after.length);
  file.set(before);
  file.set(deltas, before.length);
  file.set(after, before.length + deltas.length);
  return file;
}
