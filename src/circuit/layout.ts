// A routed circuit on its logical qubits.
import { usedWidth, type Circuit, type Line, type QubitLayout } from './circuit.js';
import { renameEvents } from './dynamic.js';
import { renameLines, type Gate } from './gate.js';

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
export function withLayout(
  circuit: Circuit,
  { inputs: input, outputs: output }: QubitLayout,
  sourceLine?: number,
): Circuit {
  const width = circuit.lines.length;
  const lineOf = inverseOf(qubitOrder(input, width));
  const { swaps, where } = swapsFor(output?.map((qubit) => lineOf[qubit]) ?? [], width, sourceLine);
  const gates = renumber(circuit.gates, lineOf).concat(swaps);
  const inputs = input?.length ?? width;
  const outputs = output?.length ?? inputs;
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
  const layout = { ...(input && { inputs: input }), ...(output && { outputs: output }) };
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
