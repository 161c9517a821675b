// Combinational AIGER, binary and ASCII, after Biere, "The AIGER And-Inverter Graph (AIG) Format".
import { counted } from '../../base/wording.js';
import { NetlistBuilder } from '../../circuit/netlist-builder.js';
import { imageOf, type Netlist } from '../../circuit/netlist.js';
import { LIMITS, overLimit } from '../limits.js';
import { paced, type ParseOptions } from '../parse-options.js';
import { AigerScanner } from './aiger-scanner.js';

interface Header {
  readonly binary: boolean;
  readonly maxLiteral: number;
  readonly inputs: number;
  readonly outputs: number;
  readonly gates: number;
}

/** So that a literal fits in an Int32Array. */
const MAX_VARIABLE = 2 ** 30 - 1;
const [UNSEEN, OPEN] = [-1, -2];

function readHeader(scanner: AigerScanner): Header {
  if (!scanner.nextLine()) scanner.fail('the file is empty');
  const line = scanner.text(1000);
  const [keyword, ...words] = line.trim().toLowerCase().split(/\s+/);
  if (
    !/^a[ai]g$/.test(keyword) ||
    words.length < 5 ||
    words.length > 9 ||
    !words.every((word) => /^\d+$/.test(word))
  )
    scanner.fail("an AIGER file starts with 'aig' or 'aag' and five numbers: M I L O A");
  const [variables, inputs, latches, outputs, gates, ...properties] = words.map(Number);
  const binary = keyword === 'aig';
  if (binary && line.endsWith('\n'))
    scanner.fail('the line ends of this binary file were converted, which damages it');
  if (latches > 0)
    scanner.fail(`the netlist has ${counted(latches, 'latch', 'latches')}, but it must be combinational`);
  if (properties.some((count) => count > 0))
    scanner.fail(
      'the netlist has bad states, constraints, justice or fairness properties, and revdd reads only outputs',
    );
  // The shortest form of a literal, and of an ASCII gate, is that of one digit each.
  const leastBytes = 2 * outputs + (binary ? 2 * gates : 2 * inputs + 6 * gates) - 1;
  if (leastBytes > scanner.bytesLeft)
    scanner.fail(
      `the header promises more than the ${counted(scanner.bytesLeft, 'byte')} after it can hold: is the file cut off?`,
    );
  if (Math.max(inputs, outputs) > LIMITS.lines) scanner.fail(overLimit('lines'));
  if (gates > LIMITS.gates) scanner.fail(overLimit('gates'));
  if (binary ? variables !== inputs + gates : variables < inputs + gates)
    scanner.fail(`M must be ${binary ? '' : 'at least '}I + L + A, which is ${inputs + gates}`);
  if (variables > MAX_VARIABLE) scanner.fail(`M is over the limit of ${MAX_VARIABLE}`);
  return { binary, maxLiteral: 2 * variables + 1, inputs, outputs, gates };
}

/** `count` lines of `width` literals each, and the number of each line. */
function readLiterals(
  scanner: AigerScanner,
  { maxLiteral }: Header,
  noun: string,
  count: number,
  width = 1,
): { literals: Int32Array; lines: Int32Array } {
  const [literals, lines] = [new Int32Array(count * width), new Int32Array(count)];
  const refuse = (k: number): never =>
    scanner.fail(`${noun} ${k + 1} of ${count} needs ${counted(width, 'literal')} on its line`);
  for (let k = 0; k < count; k++) {
    if (!scanner.nextLine())
      scanner.fail(`the file ends before ${noun} ${k + 1} of ${count}: is it cut off?`);
    lines[k] = scanner.line ?? 0;
    let literal = 0;
    for (let at = k * width; at < (k + 1) * width; at++) {
      literals[at] = literal = scanner.number();
      if (Number.isNaN(literal)) refuse(k);
      if (literal > maxLiteral)
        scanner.fail(`the literal ${literal} is beyond ${maxLiteral}, the header's greatest`);
    }
    if (scanner.hasMore()) refuse(k);
    if (scanner.lacksLineEnd && literal > 0 && 10 * literal <= maxLiteral)
      scanner.fail('the last line has no end, so its last number may be cut off');
  }
  return { literals, lines };
}

/** Reads the rest of a binary netlist, and gives its outputs. */
function readBinary(
  scanner: AigerScanner,
  header: Header,
  builder: NetlistBuilder,
  step: () => void,
): number[] {
  const { inputs, gates } = header;
  const outputs = readLiterals(scanner, header, 'output', header.outputs).literals;
  const images = new Int32Array(1 + inputs + gates);
  for (let input = 0; input < inputs; input++) images[input + 1] = builder.variable(input);
  for (let gate = 0; gate < gates; gate++) {
    step();
    const literal = 2 * (inputs + gate + 1);
    const first = scanner.packedNumber();
    const second = scanner.packedNumber();
    if (second < 0) scanner.fail(`the file ends in AND gate ${gate + 1} of ${gates}: is it cut off?`);
    if (first === 0 || first + second > literal)
      scanner.fail(`AND gate ${gate + 1} has an operand that does not come before it: the file is damaged`);
    images[literal >> 1] = builder.and(
      imageOf(images, literal - first),
      imageOf(images, literal - first - second),
    );
  }
  return Array.from(outputs, (literal) => imageOf(images, literal));
}

/** Reads the rest of an ASCII netlist, whose variables may have gaps and whose gates any order. */
function readAscii(
  scanner: AigerScanner,
  header: Header,
  builder: NetlistBuilder,
  step: () => void,
): number[] {
  const inputs = readLiterals(scanner, header, 'input', header.inputs);
  const outputs = readLiterals(scanner, header, 'output', header.outputs);
  const gates = readLiterals(scanner, header, 'AND gate', header.gates, 3);
  const firstGate = 1 + header.inputs;
  const size = firstGate + header.gates;

  // Variables are renumbered in the order of the file. A huge M must not cost memory.
  const nodes: Record<number, number | undefined> =
    header.maxLiteral < 16 * size ? new Int32Array((header.maxLiteral >> 1) + 1) : {};
  const define = (literal: number, node: number, line: number): void => {
    if (literal < 2 || literal & 1)
      scanner.fail(`${literal} cannot be defined: it is constant or negated`, line);
    if (nodes[literal >> 1]) scanner.fail(`the literal ${literal} is defined twice`, line);
    nodes[literal >> 1] = node;
  };
  inputs.lines.forEach((line, k) => define(inputs.literals[k], 1 + k, line));
  gates.lines.forEach((line, k) => define(gates.literals[3 * k], firstGate + k, line));
  const edgeOf = (literal: number, line: number): number => {
    const node =
      literal < 2
        ? 0
        : nodes[literal >> 1] ||
          scanner.fail(`the literal ${literal} is undriven: no input or gate defines it`, line);
    return (node << 1) | (literal & 1);
  };

  const images = new Int32Array(size).map((_, node) => (node < firstGate ? node << 1 : UNSEEN));
  const stack: number[] = [];
  for (let root = firstGate; root < size; root++) {
    if (images[root] === UNSEEN) stack.push(root);
    while (stack.length > 0) {
      step();
      const node = stack[stack.length - 1];
      const gate = node - firstGate;
      const left = edgeOf(gates.literals[3 * gate + 1], gates.lines[gate]);
      const right = edgeOf(gates.literals[3 * gate + 2], gates.lines[gate]);
      images[node] = OPEN;
      const wanted = images[left >> 1] < 0 ? left >> 1 : right >> 1;
      if (images[wanted] === OPEN)
        scanner.fail(
          `there is a cycle: the literal ${gates.literals[3 * gate]} depends on itself`,
          gates.lines[gate],
        );
      if (images[wanted] === UNSEEN) stack.push(wanted);
      else images[stack.pop() as number] = builder.and(imageOf(images, left), imageOf(images, right));
    }
  }
  return Array.from(outputs.literals, (literal, k) => imageOf(images, edgeOf(literal, outputs.lines[k])));
}

/** A port without a symbol is called `i0`, `o0`, … after its position. */
function readSymbols(scanner: AigerScanner, header: Header, step: () => void): [string[], string[]] {
  const symbols = { i: new Map<number, string>(), o: new Map<number, string>() };
  const counts = { i: header.inputs, o: header.outputs };
  while (scanner.nextLine()) {
    step();
    const text = scanner.text().trim();
    if (/^c(?!\d)/i.test(text)) break;
    const [, letter, position, name] =
      /^([io])(\d+)\s+(.+)$/is.exec(text) ??
      scanner.fail(
        "after the gates that the header counts, only symbols such as 'i0 name' and a comment may follow",
      );
    const kind = letter.toLowerCase() as 'i' | 'o';
    if (scanner.lacksLineEnd && header.binary) scanner.fail('the file ends within a symbol: is it cut off?');
    if (scanner.lacksLineEnd) scanner.warn('the last line has no end, so its name may be cut off');
    if (Number(position) >= counts[kind])
      scanner.fail(`the symbol ${kind}${position} names no port: there are ${counts[kind]}, counted from 0`);
    if (symbols[kind].has(Number(position))) scanner.fail(`there are two symbols for ${kind}${position}`);
    symbols[kind].set(Number(position), name);
  }
  const names = (kind: 'i' | 'o'): string[] =>
    Array.from({ length: counts[kind] }, (_, k) => symbols[kind].get(k) ?? `${kind}${k}`);
  return [names('i'), names('o')];
}

/** @param bytes Binary AIGER, or ASCII AIGER in UTF-8 with `\n` for each line end. */
export function parseAiger(bytes: Uint8Array, options: ParseOptions): Netlist {
  const scanner = new AigerScanner(bytes, options);
  const header = readHeader(scanner);
  const builder = new NetlistBuilder(header.inputs);
  const step = paced(options.poll);
  const outputs = (header.binary ? readBinary : readAscii)(scanner, header, builder, step);
  return builder.finish({ outputs }, ...readSymbols(scanner, header, step));
}
