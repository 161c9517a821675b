import type { Circuit } from '../circuit/circuit.js';
import { gateText } from '../circuit/gate-text.js';
import { withSafeNames } from './line-names.js';
import { commentLines } from './line-scanner.js';
import { headerLines } from './revlib-header.js';

/** A circuit as a RevLib `.real` file, with its opening comments, labels, masks and buses. */
export function formatReal(circuit: Circuit): string {
  const lines = withSafeNames(circuit.lines);
  const text = [
    ...commentLines(circuit.comments),
    '.version 2.0',
    ...headerLines({ ...circuit, lines }),
    '.begin',
  ];
  for (const gate of circuit.gates) text.push(gateText(gate, lines));
  text.push('.end', '');
  return text.join('\n');
}
