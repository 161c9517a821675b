import { GATES } from '../circuit/gate-table.js';
import { control, toffoli, type Control, type Gate } from '../circuit/gate.js';

/** A Toffoli, Fredkin or Peres gate as Toffoli gates. */
export function lowerToToffolis(gate: Gate): Gate[] {
  const gates: Gate[] = [];
  GATES[gate.kind].lower(gate, (controls, target) => gates.push(toffoli(controls, target)));
  return gates;
}

function spareLines(controls: readonly Control[], target: number, width: number): number[] {
  const used = new Set(controls.map(({ line }) => line)).add(target);
  const spare: number[] = [];
  for (let line = 0; line < width && spare.length < controls.length - 2; line++)
    if (!used.has(line)) spare.push(line);
  return spare;
}

/** Lemma 7.2: down and up a ladder of borrowed lines, twice, so that their own values cancel. */
function ladder(controls: readonly Control[], target: number, spare: readonly number[]): Gate[] {
  const rungs = spare.slice(1).map((line, i) => toffoli([controls[i + 2], control(spare[i])], line));
  const top = toffoli([controls[controls.length - 1], control(spare[spare.length - 1])], target);
  const half = [top, ...rungs.toReversed(), toffoli(controls.slice(0, 2), spare[0]), ...rungs];
  return half.concat(half);
}

/**
 * A Toffoli gate as gates with at most two controls, after Barenco et al., "Elementary gates for quantum
 * computation". It borrows lines that the gate does not touch, in any state, and restores them.
 * With three controls or more there must be one.
 */
export function splitToffoli(controls: readonly Control[], target: number, width: number): Gate[] {
  if (controls.length <= 2) return [toffoli(controls, target)];
  const spare = spareLines(controls, target, width);
  if (spare.length === 0) throw new RangeError('the gate leaves no line to borrow');
  if (spare.length === controls.length - 2) return ladder(controls, target, spare);
  // Lemma 7.3: each half of the controls borrows the other half.
  const cut = Math.ceil(controls.length / 2);
  const half = splitToffoli(controls.slice(0, cut), spare[0], width).concat(
    splitToffoli([...controls.slice(cut), control(spare[0])], target, width),
  );
  return half.concat(half);
}
