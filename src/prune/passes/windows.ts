import { GATES } from '../../circuit/gate-table.js';
import { control, type Gate } from '../../circuit/gate.js';
import type { Change, Draft } from '../draft.js';
import { isWritable } from '../gate-set.js';
import type { PassContext } from '../pass.js';
import { restricted } from '../stretch.js';
import { StretchSampler } from '../stretch-sampler.js';

/** The window with `line` held at `value`: gates that need the other value go, the rest lose the control. */
function substitute(draft: Draft, positions: readonly number[], line: number, value: boolean): Change[] {
  return positions.flatMap((position) => {
    const gate = draft.at(position);
    const rest = gate && restricted(gate, [control(line, value)]);
    return rest === gate ? [] : { position, gate: rest };
  });
}

/** Takes `line`, on which nothing that they target depends, out of the gates at `positions`, if it can. */
function dropLine(draft: Draft, positions: readonly number[], line: number): boolean {
  // Either value gives the same function.
  const [changes] = [false, true]
    .map((value) => substitute(draft, positions, line, value))
    .filter((choice) => choice.every(({ gate }) => isWritable(gate)))
    .sort((a, b) => draft.saving(b) - draft.saving(a));
  if (!changes) return false;
  draft.apply('window', `the window does not depend on ${draft.original.lines[line].name}`, changes);
  return true;
}

/**
 * Applies the rule once, to the shortest window from `start` that it fits. A line that is missing from a
 * window is never its target, and is missing from the part between its first and last use as well. So
 * only controls of both the first and the last gate need a look.
 */
function reduceFrom(
  { draft, prover, budget }: PassContext,
  sampler: StretchSampler,
  start: number,
  size: number,
): boolean {
  const positions: number[] = [];
  const window: Gate[] = [];
  let lines = draft.at(start)?.controls.map(({ line }) => line) ?? [];
  for (
    let position = start;
    position < draft.length && window.length < size && lines.length > 0;
    position++
  ) {
    const gate = draft.at(position);
    if (!gate) continue;
    if (!GATES[gate.kind].classical) break;
    positions.push(position);
    if (window.push(gate) % 16 === 0) budget.poll();
    if (position === start) continue;
    lines = lines.filter((line) => !gate.targets.includes(line));
    const shared = lines.filter((line) => gate.controls.some((literal) => literal.line === line));
    if (shared.length === 0) continue;
    sampler.load(window);
    for (const line of shared) {
      if (sampler.dependsOn(line) || !prover.isIndependent(window, line)) continue;
      if (dropLine(draft, positions, line)) return true;
    }
  }
  return false;
}

/** Limaye's rule, corrected for negative controls, on windows of 2 to `size` classical gates. */
export function reduceWindows(context: PassContext, size: number): void {
  const { draft, reach } = context;
  const sampler = new StretchSampler(draft.width);
  const count = draft.compact().length;
  for (let start = 0; start < count;) {
    reach(start);
    if (!reduceFrom(context, sampler, start, size)) start++;
  }
}
