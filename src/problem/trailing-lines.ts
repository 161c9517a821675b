// The lines that one side has beyond the other's: idle ones, spare qubits and ancillas.
import { usedWidth, type Circuit, type Line } from '../circuit/circuit.js';
import { isCircuit, type Design } from '../circuit/specification.js';

/** The lines of a circuit, or of a specification with as many inputs as outputs. */
export function widthOf(design: Design): number | undefined {
  if (isCircuit(design)) return design.lines.length;
  return design.inputs.length === design.outputs.length ? design.inputs.length : undefined;
}

export function firstLines(circuit: Circuit, width: number): Circuit {
  return width < circuit.lines.length
    ? { lines: circuit.lines.slice(0, width), gates: circuit.gates }
    : circuit;
}

const isIdleSpare = ({ spare }: Line): boolean => spare === 'idle' || spare === 'idle-input';

/** The design with its idle spare qubits declared as its layout has them. */
export function withSpareMarks(design: Design): Design {
  if (!isCircuit(design) || !design.lines.some(isIdleSpare)) return design;
  const marked = (line: Line): Line =>
    isIdleSpare(line) ? { ...line, garbage: true, ...(line.spare === 'idle' && { constant: 0 }) } : line;
  return { ...design, lines: design.lines.map(marked) };
}

/** Whether `withSpareMarks` made this line garbage, and no mask has undone that. */
export function isDroppableSpare(line: Line): boolean {
  return isIdleSpare(line) && line.garbage === true;
}

/**
 * The fewest lines that a side can be cut to.
 * @param plain Whether its file declares nothing, so that any idle line may go.
 */
export function neededWidth(design: Design, plain: boolean): number {
  if (!isCircuit(design)) return widthOf(design) ?? Infinity;
  const declared = plain ? 0 : design.lines.findLastIndex((line) => !isDroppableSpare(line)) + 1;
  return declared === design.lines.length ? declared : Math.max(declared, usedWidth(design.gates), 1);
}

/** The circuit with its lines beyond `width` unobserved, and starting at 0 where they were free. */
export function withAncillas(circuit: Circuit, width: number): Circuit {
  const lines = circuit.lines.map((line, i): Line =>
    i < width ? line : { ...line, constant: line.constant ?? 0, garbage: true },
  );
  return { ...circuit, lines };
}
