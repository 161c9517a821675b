import { usedWidth, type Circuit, type Line } from '../../circuit/circuit.js';
import { control, singleTarget, type Gate } from '../../circuit/gate.js';
import type { Lexer, Mark } from './lexer.js';

/**
 * MQT's `// i 2 0 1` says on which physical qubit each logical one starts, and `// o 1 2` on which
 * it ends. Physical qubits that `i` leaves out start at 0, and those that `o` leaves out are garbage.
 */
export const LAYOUT_COMMENT = /^\s*([io])((?:\s+\d+)+)$/;

interface Placement {
  /** The physical qubit of every line: the listed ones first. */
  readonly order: readonly number[];
  readonly listed: number;
  readonly at: Mark;
}

function readPlacement(lexer: Lexer, letter: string, width: number): Placement | undefined {
  const found = lexer.comments.filter(({ text }) => LAYOUT_COMMENT.exec(text)?.[1] === letter);
  if (found.length === 0) return undefined;
  if (found.length > 1) lexer.fail(`the layout '// ${letter}' is given twice`, found[1]);
  const [at] = found;
  const listed = new Set<number>();
  for (const word of at.text.trim().split(/\s+/).slice(1)) {
    const qubit = Number(word);
    if (qubit >= width) lexer.fail(`the layout names qubit ${word}, but there are only ${width}`, at);
    if (listed.has(qubit)) lexer.fail(`the layout names qubit ${word} twice`, at);
    listed.add(qubit);
  }
  const others = Array.from({ length: width }, (_, qubit) => qubit).filter((qubit) => !listed.has(qubit));
  return { order: [...listed, ...others], listed: listed.size, at };
}

function renumber(gates: readonly Gate[], lineOf: readonly number[]): Gate[] {
  return gates.map((gate) => ({
    ...gate,
    controls: gate.controls.map(({ line, positive }) => control(lineOf[line], positive)),
    targets:
      gate.targets.length === 1
        ? singleTarget(lineOf[gate.targets[0]])
        : gate.targets.map((line) => lineOf[line]),
  }));
}

/** The swaps that bring output k from line `sources[k]` to line k. */
function swapsFor(sources: readonly number[], width: number, sourceLine: number): Gate[] {
  const holds = Array.from({ length: width }, (_, line) => line);
  const where = [...holds];
  const swaps: Gate[] = [];
  sources.forEach((source, line) => {
    const from = where[source];
    if (from === line) return;
    swaps.push({ kind: 'fredkin', controls: [], targets: [line, from], sourceLine });
    where[(holds[from] = holds[line])] = from;
  });
  return swaps;
}

/** The circuit on its logical qubits, with swaps at the end that undo the routing. */
export function applyLayout(circuit: Circuit, lexer: Lexer): Circuit {
  const width = circuit.lines.length;
  const [input, output] = ['i', 'o'].map((letter) => readPlacement(lexer, letter, width));
  if (!input && !output) return circuit;
  const lineOf = Array.from({ length: width }, (_, line) => line);
  input?.order.forEach((qubit, line) => (lineOf[qubit] = line));
  let gates = lineOf.every((line, qubit) => line === qubit) ? circuit.gates : renumber(circuit.gates, lineOf);
  const [inputs, outputs] = [input?.listed ?? width, output?.listed ?? input?.listed ?? width];
  if (output) {
    const sources = output.order.slice(0, outputs).map((qubit) => lineOf[qubit]);
    gates = gates.concat(swapsFor(sources, width, output.at.line));
  }
  if (inputs === width && outputs === width) return { ...circuit, gates };
  const idle = usedWidth(gates) <= outputs;
  const lines = circuit.lines.map((line, i): Line => {
    if (i >= outputs && idle) return { ...line, spare: i < inputs ? 'idle-input' : 'idle' };
    return {
      ...line,
      ...(i >= inputs && { constant: 0 }),
      ...(i >= outputs && { garbage: true, spare: 'used' }),
    };
  });
  return { ...circuit, lines, gates };
}
