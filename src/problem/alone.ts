import type { Circuit, Line } from '../circuit/circuit.js';
import { masksBySide, withMasks } from './masks.js';
import type { DeclarationOptions } from './options.js';

/**
 * A circuit as a job on it alone must see it: with the constants and garbage that its file or the options
 * declare. A layout's spare qubits are no garbage, since they have to stay clean.
 */
export function asDeclared(circuit: Circuit, options: DeclarationOptions = {}): Circuit {
  const observed = (line: Line): Line => (line.spare ? { ...line, spare: undefined, garbage: false } : line);
  return withMasks({ ...circuit, lines: circuit.lines.map(observed) }, masksBySide(options, [circuit])[0]);
}
