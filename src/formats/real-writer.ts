import type { Circuit } from '../circuit/circuit.js';
import { gateText } from '../circuit/gate-text.js';
import { lowerToToffolis } from './decompose.js';
import { withSafeNames } from './line-names.js';
import type { Poll } from './parse-options.js';
import { headerLines } from './revlib-header.js';
import { TextBuilder } from './text-builder.js';

/** A circuit as a RevLib `.real` file, with its opening comments, labels, masks and buses. */
export function formatReal(circuit: Circuit, poll?: Poll): string {
  const lines = withSafeNames(circuit.lines);
  const text = new TextBuilder(poll);
  text.addComments(circuit.comments);
  text.addAll(['.version 2.0', ...headerLines({ ...circuit, lines }), '.begin']);
  for (const gate of circuit.gates) {
    // Other tools take `p a b` for a phase gate, or refuse it.
    if (gate.controls.length > 0 || !gate.kind.startsWith('peres')) text.add(gateText(gate, lines));
    else text.addAll(lowerToToffolis(gate).map((step) => gateText(step, lines)));
  }
  text.add('.end');
  return text.finish();
}
