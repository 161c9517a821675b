import type { Circuit } from '../../circuit/circuit.js';
import { withLayout } from '../../circuit/layout.js';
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

/** The circuit as its layout comments say, if it has any. */
export function applyLayout(circuit: Circuit, lexer: Lexer): Circuit {
  const width = circuit.lines.length;
  const [input, output] = ['i', 'o'].map((letter) => readPlacement(lexer, letter, width));
  if (!input && !output) return circuit;
  if (!output && input?.qubits.some((qubit, line) => qubit !== line))
    lexer.options.warn?.(locate(NO_OUTPUTS, { file: lexer.options.file, line: input.line }));
  return withLayout(circuit, { inputs: input?.qubits, outputs: output?.qubits }, output?.line);
}
