// The lines that one side has beyond the other's: idle ones, spare qubits and ancillas.
import type { AnyDesign } from '../circuit/boolean-function.js';
import { usedWidth, type Circuit, type Line } from '../circuit/circuit.js';
import { isCircuit } from '../circuit/specification.js';
import { declaresNothing } from './masks.js';

/** The lines of a circuit, or of a specification with as many inputs as outputs. */
export function widthOf(design: AnyDesign): number | undefined {
  if (isCircuit(design)) return design.lines.length;
  return design.inputs.length === design.outputs.length ? design.inputs.length : undefined;
}

export function firstLines(circuit: Circuit, width: number): Circuit {
  if (width >= circuit.lines.length) return circuit;
  const measurements = circuit.measurements?.filter(({ line }) => line < width);
  return { lines: circuit.lines.slice(0, width), gates: circuit.gates, measurements };
}

const isIdleSpare = ({ spare }: Line): boolean => spare === 'idle' || spare === 'idle-input';

/** The lines on which a design computes: all but its spare qubits, and its idle last lines if it declares nothing. */
function logicalWidth(design: AnyDesign): number {
  if (!isCircuit(design)) return design.inputs.length;
  const width = design.lines.findLastIndex(({ spare }) => !spare) + 1;
  return width === design.lines.length && declaresNothing(design.lines) ? usedWidth(design.gates) : width;
}

/**
 * Whether a layout gives no output to a qubit that it gives an input, and on which the other design computes. That
 * qubit is garbage, and since the layout does not tell it from the spare ones, so are they.
 */
export function layoutLeavesGarbage(design: AnyDesign, other: AnyDesign): boolean {
  const first = isCircuit(design) ? design.lines.findIndex(({ spare }) => spare) : -1;
  if (first < 0) return false;
  const { spare, constant } = (design as Circuit).lines[first];
  return spare !== 'idle' && constant === undefined && first < logicalWidth(other);
}

/** How many lines both layouts list as inputs, if gates use a spare qubit among them: those have to stay free. Else 0. */
export function sharedInputs(designs: readonly AnyDesign[]): number {
  if (!designs.every(isCircuit)) return 0;
  const isInput = ({ spare, constant }: Line): boolean =>
    !!spare && spare !== 'idle' && constant === undefined;
  const listed = Math.min(...designs.map(({ lines }) => lines.findLastIndex(isInput) + 1));
  return designs.some(({ lines }) => lines.slice(0, listed).some(({ spare }) => spare === 'used'))
    ? listed
    : 0;
}

/** The design with its spare qubits hidden, and starting at 0 unless they are among the first `free` lines. */
export function withSpareMarks(design: AnyDesign, free: number): AnyDesign {
  if (!isCircuit(design) || !design.lines.some(({ spare }) => spare)) return design;
  const marked = (line: Line, i: number): Line => {
    if (!line.spare) return line;
    return {
      ...line,
      garbage: true,
      constant: line.constant ?? (i < free && line.spare !== 'idle' ? undefined : 0),
    };
  };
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
export function neededWidth(design: AnyDesign, plain: boolean): number {
  if (!isCircuit(design)) return widthOf(design) ?? Infinity;
  const declared = plain ? 0 : design.lines.findLastIndex((line) => !isDroppableSpare(line)) + 1;
  return declared === design.lines.length ? declared : Math.max(declared, usedWidth(design.gates), 1);
}

/** The circuit with its lines beyond `width` hidden or clean, and starting at 0 where they were free. */
export function withAncillas(circuit: Circuit, width: number, clean: boolean): Circuit {
  const lines = circuit.lines.map((line, i): Line =>
    i < width
      ? line
      : { ...line, constant: line.constant ?? 0, garbage: true, spare: clean ? 'used' : undefined },
  );
  return { ...circuit, lines };
}
