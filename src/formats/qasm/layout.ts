import { usedWidth, type Circuit, type Line } from '../../circuit/circuit.js';
import { renameEvents } from '../../circuit/dynamic.js';
import { renameLines, type Gate } from '../../circuit/gate.js';
import { locate } from '../../base/input-error.js';
import type { Lexer } from './lexer.js';

/**
 * MQT's `// i 2 0 1` says on which physical qubit each logical one starts, and `// o 1 2` on which
 * it ends. Physical qubits that `i` leaves out start at 0, and those that `o` leaves out are spare.
 */
export const LAYOUT_COMMENT = /^\s*([io])((?:\s+\d+)+)$/;

const NO_OUTPUTS =
  "'// i' has no '// o', so each qubit is taken to end where it started; " +
  "MQT would put output k on physical qubit k. Add '// o' to say which is meant";

interface Placement {
  readonly qubits: readonly number[];
  readonly line: number;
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
  return { qubits: [...listed], line: at.line };
}

/** The physical qubit of every line: the listed ones first. */
export function qubitOrder(listed: readonly number[] = [], width: number): number[] {
  return [...new Set([...listed, ...Array(width).keys()])];
}

export function inverseOf(permutation: readonly number[]): number[] {
  const inverse = [...permutation];
  permutation.forEach((to, from) => (inverse[to] = from));
  return inverse;
}

export function renumber(gates: readonly Gate[], lineOf: readonly number[]): readonly Gate[] {
  if (lineOf.every((line, qubit) => line === qubit)) return gates;
  return gates.map((gate) => renameLines(gate, lineOf));
}

/** The swaps that bring output k from line `sources[k]` to line k, and the line on which each line's state ends. */
export function swapsFor(
  sources: readonly number[],
  width: number,
  sourceLine?: number,
): { swaps: Gate[]; where: number[] } {
  const holds = Array.from({ length: width }, (_, line) => line);
  const where = [...holds];
  const swaps: Gate[] = [];
  sources.forEach((source, line) => {
    const from = where[source];
    if (from === line) return;
    swaps.push({ kind: 'fredkin', controls: [], targets: [line, from], sourceLine });
    where[(holds[from] = holds[line])] = from;
    where[(holds[line] = source)] = line;
  });
  return { swaps, where };
}

/** The circuit on its logical qubits, with swaps at the end that undo the routing. */
export function applyLayout(circuit: Circuit, lexer: Lexer): Circuit {
  const width = circuit.lines.length;
  const [input, output] = ['i', 'o'].map((letter) => readPlacement(lexer, letter, width));
  if (!input && !output) return circuit;
  if (!output && input?.qubits.some((qubit, line) => qubit !== line))
    lexer.options.warn?.(locate(NO_OUTPUTS, { file: lexer.options.file, line: input.line }));
  const lineOf = inverseOf(qubitOrder(input?.qubits, width));
  const { swaps, where } = swapsFor(output?.qubits.map((qubit) => lineOf[qubit]) ?? [], width, output?.line);
  const gates = renumber(circuit.gates, lineOf).concat(swaps);
  const inputs = input?.qubits.length ?? width;
  const outputs = output?.qubits.length ?? inputs;
  const idle = outputs < width && usedWidth(gates) <= outputs;
  const lines = circuit.lines.map((line, i): Line => {
    if (i >= outputs && idle) return { ...line, spare: i < inputs ? 'idle-input' : 'idle' };
    return {
      ...line,
      ...(i >= inputs && { constant: 0 }),
      ...(i >= outputs && { garbage: true, spare: 'used' }),
    };
  });
  const measurements = circuit.measurements?.map((each) => ({ ...each, line: where[lineOf[each.line]] }));
  const layout = { ...(input && { inputs: input.qubits }), ...(output && { outputs: output.qubits }) };
  const dynamic = circuit.dynamic && {
    ...circuit.dynamic,
    events: renameEvents(circuit.dynamic.events, lineOf),
  };
  return {
    ...circuit,
    lines,
    gates,
    layout,
    ...(measurements && { measurements }),
    ...(dynamic && { dynamic }),
  };
}
