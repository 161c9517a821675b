import type { Circuit } from '../circuit/circuit.js';
import { resultsOf } from '../circuit/results.js';

const MOST_LISTED = 8;

/** What a user must know when a circuit is written as something other than OpenQASM. */
export function lossesOf(circuit: Circuit, format: string): string[] {
  if (format.startsWith('qasm')) return [];
  const { lines, measurements = [] } = circuit;
  const losses: string[] = [];
  if (measurements.length > 0) {
    const results = resultsOf(circuit);
    const moved = results
      .filter(({ line }, position) => line !== position)
      .map(({ bit, line }) => `${bit} is ${lines[line].name}`);
    const listed = [...moved.slice(0, MOST_LISTED), ...(moved.length > MOST_LISTED ? ['…'] : [])].join(', ');
    const order =
      listed && `. The outputs keep the order of the qubits, which is not that of the bits: ${listed}`;
    losses.push(`'${format}' cannot hold measurements, so they are left out${order}`);
  }
  if (lines.some(({ spare }) => spare)) {
    const fate = lines.some(({ spare, garbage }) => spare && garbage)
      ? 'garbage, which need not end clean'
      : 'ordinary lines';
    losses.push(`'${format}' cannot hold a layout, so its spare qubits become ${fate}`);
  }
  return losses;
}
