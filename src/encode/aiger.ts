import { AND, imageOf, type Xag } from './xag.js';

export interface AigerOptions {
  /** The `aig` format, which ABC reads, and not the `aag` text. */
  readonly binary: boolean;
  readonly inputNames?: readonly string[];
  readonly outputNames?: readonly string[];
}

/** The cone of `outputs` as AND gates: [larger operand, smaller operand] for each, in order. */
function toAndGates(xag: Xag, outputs: readonly number[]): { operands: number[]; images: Int32Array } {
  const used = xag.cone(outputs);
  const images = new Int32Array(xag.size);
  const operands: number[] = [];
  const and = (a: number, b: number): number =>
    2 * xag.inputCount + operands.push(Math.max(a, b), Math.min(a, b));
  for (let node = 1; node < xag.size; node++) {
    if (node <= xag.inputCount) images[node] = node << 1;
    else if (used[node]) {
      const a = imageOf(images, xag.left[node]);
      const b = imageOf(images, xag.right[node]);
      images[node] = xag.kind[node] === AND ? and(a, b) : and(and(a, b) ^ 1, and(a ^ 1, b ^ 1) ^ 1);
    }
  }
  return { operands, images };
}

function pushVariableLength(bytes: number[], value: number): void {
  for (; value >= 0x80; value >>>= 7) bytes.push((value & 0x7f) | 0x80);
  bytes.push(value);
}

/** A combinational AIGER file with all the graph's inputs and the given outputs. */
export function formatAiger(xag: Xag, outputs: readonly number[], options: AigerOptions): Uint8Array {
  const { binary, inputNames = [], outputNames = [] } = options;
  const { operands, images } = toAndGates(xag, outputs);
  const { inputCount } = xag;
  const gates = operands.length / 2;
  const head = [`${binary ? 'aig' : 'aag'} ${inputCount + gates} ${inputCount} 0 ${outputs.length} ${gates}`];
  if (!binary) for (let input = 0; input < inputCount; input++) head.push(`${xag.variable(input)}`);
  for (const output of outputs) head.push(`${imageOf(images, output)}`);
  const deltas: number[] = [];
  for (let gate = 0; gate < gates; gate++) {
    const [literal, larger, smaller] = [
      2 * (inputCount + gate + 1),
      operands[2 * gate],
      operands[2 * gate + 1],
    ];
    if (!binary) head.push(`${literal} ${larger} ${smaller}`);
    else {
      pushVariableLength(deltas, literal - larger);
      pushVariableLength(deltas, larger - smaller);
    }
  }
  const symbols = (prefix: string, names: readonly string[]): string =>
    names.map((name, k) => `${prefix}${k} ${name.replace(/\s/g, '_')}\n`).join('');
  const before = new TextEncoder().encode(`${head.join('\n')}\n`);
  const after = new TextEncoder().encode(symbols('i', inputNames) + symbols('o', outputNames));
  const file = new Uint8Array(before.length + deltas.length + after.length);
  file.set(before);
  file.set(deltas, before.length);
  file.set(after, before.length + deltas.length);
  return file;
}
