import { isClassical } from '../../circuit/circuit.js';
import { linesOf, type Gate } from '../../circuit/gate.js';
import { isDiagonal } from '../../circuit/commutation.js';
import { isWritable } from '../gate-set.js';
import { isIdle } from '../merge.js';
import type { PassContext } from '../pass.js';
import type { Care } from './care.js';
import { controlNeverMatters, NEVER_FIRES, NEVER_SEEN } from './reasons.js';

/** Follows the constants forward, for as long as no gate can have made them depend on an input. */
function propagateConstants({ draft, reach }: PassContext): void {
  const { lines } = draft.original;
  const known = lines.map(({ constant }) => (constant === undefined ? undefined : constant === 1));
  draft.compact().forEach((original, position) => {
    reach(position);
    if (isIdle(original)) return draft.apply('dont-care', 'its angle makes it the identity', [{ position }]);
    if (original.controls.some(({ line, positive }) => known[line] === !positive)) {
      return draft.apply('dont-care', NEVER_FIRES, [{ position }]);
    }
    let gate: Gate = original;
    for (const control of original.controls) {
      if (known[control.line] === undefined) continue;
      const rest = { ...gate, controls: gate.controls.filter((other) => other !== control) };
      if (!isWritable(rest)) continue;
      gate = rest;
      draft.apply('dont-care', controlNeverMatters(lines[control.line]), [{ position, gate }]);
    }
    if (isDiagonal(gate)) return;
    const negates = gate.kind === 'toffoli' && gate.controls.length === 0;
    for (const line of gate.targets) {
      known[line] = negates && known[line] !== undefined ? !known[line] : undefined;
    }
  });
}

/** Removes the gates from which no path leads to a kept output. */
function removeUnobserved({ draft, budget }: PassContext, care: Care): void {
  const gates = draft.compact();
  const observed = new Array<boolean>(draft.width).fill(false);
  for (const line of care.outputs) observed[line] = true;
  // A control in superposition is changed by its gate, so there every line counts as an output.
  const classical = isClassical(draft.circuit) && care.outputsSuffice;
  for (let position = gates.length - 1; position >= 0; position--) {
    if (position % 1024 === 0) budget.poll();
    const lines = linesOf(gates[position]);
    const affected = classical ? gates[position].targets : lines;
    if (affected.some((line) => observed[line])) for (const line of lines) observed[line] = true;
    else draft.apply('dont-care', NEVER_SEEN, [{ position }]);
  }
}

/** What the wiring alone shows to be redundant. It spares the exact pass most of its work. */
export function removeByStructure(context: PassContext, care: Care): void {
  removeUnobserved(context, care);
  propagateConstants(context);
}
