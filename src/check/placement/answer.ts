// What an answer says of a placement.
import type { AnyDesign } from '../../circuit/boolean-function.js';
import type { Circuit } from '../../circuit/circuit.js';
import { inverseOf, qubitOrder } from '../../circuit/layout.js';
import { deviceSide, placementIn } from '../../problem/placement.js';
import type { GateRange } from '../../problem/problem.js';
import type { Evidence } from '../evidence.js';
import type { Placed } from './search.js';

export function foundPlacement({ map, decision, isGeneral }: Placed): { map?: string; refutesAll?: boolean } {
  return {
    ...(map !== undefined && { map }),
    ...(decision.verdict === 'not-equivalent' && { refutesAll: isGeneral === true }),
  };
}

/** @param isAsked Whether the user asked for the search, and so is told even that nothing has moved. */
export function placementNotes({ map, decision, isGeneral }: Placed, isAsked: boolean): string[] {
  const quoted = map !== undefined && /[^\w:,/=.-]/.test(map) ? `'${map}'` : map;
  const named = map === undefined ? 'each qubit in its place' : `the placement --map ${quoted}`;
  if (isGeneral)
    return [`the bits differ on the all-zero input, which no placement excuses; shown with ${named}`];
  if (decision.verdict === 'not-equivalent')
    return [`refuted with ${named}; another placement is not ruled out`];
  if (map === undefined && !isAsked) return [];
  return [`${decision.verdict === 'equivalent' ? 'proved' : 'tried'} with ${named}`];
}

/**
 * Evidence on a placed circuit, whose lines are in the order of the placement and which ends in swaps, in the terms
 * of the circuit as given. `isBackwards` turns its inputs back.
 */
export function withLinesAsGiven<Found extends Evidence>(
  evidence: Found,
  designs: readonly AnyDesign[],
  map: string | undefined,
  isBackwards = false,
): Found {
  const placement = placementIn(map, designs);
  if (!placement) return evidence;
  const side = deviceSide(designs as Circuit[]);
  const { lines, gates } = designs[side] as Circuit;
  const order = qubitOrder(placement.inputs, lines.length);
  const moved = (pattern: string): string =>
    (isBackwards ? order : inverseOf(order)).map((at) => pattern[at]).join('');
  const cut = ({ from, to }: GateRange): GateRange => ({
    from: Math.min(from, gates.length),
    to: Math.min(to, gates.length),
  });
  const { counterexample, stretch } = evidence;
  const other = counterexample?.otherInput;
  return {
    ...evidence,
    counterexample:
      counterexample &&
      (side === 1
        ? { ...counterexample, inputB: moved(counterexample.inputB) }
        : {
            ...counterexample,
            input: moved(counterexample.input),
            ...(other && { otherInput: moved(other) }),
          }),
    ...(stretch && {
      stretch: side === 1 ? { ...stretch, b: cut(stretch.b) } : { ...stretch, a: cut(stretch.a) },
    }),
  };
}
