import { GATES } from '../../circuit/gate-table.js';
import type { Gate } from '../../circuit/gate.js';
import type { Change, Draft } from '../draft.js';
import { without } from '../omission.js';
import type { PassContext } from '../pass.js';
import { StretchSampler } from '../stretch-sampler.js';

/** The window with `line` held at `value`: gates that need the other value go, the rest lose the control. */
function substitute(draft: Draft, positions: readonly number[], line: number, value: boolean): Change[] {
  return positions.flatMap((position) => {
    const gate = draft.at(position);
    const part = gate?.controls.findIndex((control) => control.line === line) ?? -1;
    if (!gate || part < 0) return [];
    return { position, gate: gate.controls[part].positive === value ? without(gate, part) : undefined };
  });
}

/** Takes `line` out of a window if nothing that the window targets depends on it. */
function dropIfMissing(
  { draft, prover }: PassContext,
  sampler: StretchSampler,
  positions: readonly number[],
  window: readonly Gate[],
  line: number,
): boolean {
  if (sampler.load(window).dependsOn(line) || !prover.isIndependent(window, line)) return false;
  // Either value gives the same function.
  const [atZero, atOne] = [false, true].map((value) => substitute(draft, positions, line, value));
  const changes = draft.saving(atOne) > draft.saving(atZero) ? atOne : atZero;
  draft.apply('window', `the window does not depend on ${draft.original.lines[line].name}`, changes);
  return true;
}

/**
 * Limaye's rule, on windows of 2 to `size` classical gates. A line that is missing from a window is also
 * missing from the part between its first and last use, so only windows that start and end with it count.
 */
export function reduceWindows(context: PassContext, size: number): void {
  const { draft, budget, reach } = context;
  const count = draft.compact().length;
  const sampler = new StretchSampler(draft.width);

  const reduceFrom = (start: number, first: Gate, line: number): boolean => {
    const positions = [start];
    const window = [first];
    for (let position = start + 1; position < count && window.length < size; position++) {
      const gate = draft.at(position);
      if (!gate) continue;
      if (!GATES[gate.kind].classical || gate.targets.includes(line)) break;
      positions.push(position);
      window.push(gate);
      if (!gate.controls.some((control) => control.line === line)) continue;
      if (window.length % 16 === 0) budget.poll();
      if (dropIfMissing(context, sampler, positions, window, line)) return true;
    }
    return false;
  };

  for (let start = 0; start < count; start++) {
    reach(start);
    const first = draft.at(start);
    if (!first || !GATES[first.kind].classical) continue;
    if (first.controls.some(({ line }) => reduceFrom(start, first, line))) start--;
  }
}
