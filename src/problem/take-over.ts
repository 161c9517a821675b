// Which line of a circuit without declarations stands for which line of the side that has them.
import type { AnyDesign } from '../circuit/boolean-function.js';
import type { Circuit } from '../circuit/circuit.js';
import type { Masks } from './masks.js';
import {
  allPortsOf,
  declaredAt,
  DIRECTIONS,
  interfaceOf,
  mapEntries,
  pairPorts,
  type Chosen,
  type Direction,
} from './ports.js';

/** The pairs of `--map`. One that holds at one end of a line holds at the other too, if that end is hidden. */
function mappedLines(
  taker: Circuit,
  giver: AnyDesign,
  map: string | undefined,
  takerIsA: boolean,
): Record<Direction, Chosen> {
  const mapped: Record<Direction, Chosen> = { inputs: new Map(), outputs: new Map() };
  if (map === undefined) return mapped;
  const carried: [Direction, number, number][] = [];
  const [own, other] = [taker, giver].map(interfaceOf);
  for (const { scope, pairs } of takerIsA ? mapEntries(map, own, other) : mapEntries(map, other, own)) {
    for (const [direction, inA, inB] of pairs) {
      const [line, partner] = takerIsA ? [inA, inB] : [inB, inA];
      mapped[direction].set(line, partner);
      const end = direction === 'inputs' ? 'outputs' : 'inputs';
      if (!scope && !other[end].some(({ position }) => position === partner))
        carried.push([end, line, partner]);
    }
  }
  for (const [direction, line, partner] of carried) {
    const partners = mapped[direction];
    if (!partners.has(line) && ![...partners.values()].includes(partner)) partners.set(line, partner);
  }
  return mapped;
}

/**
 * The masks of `giver`, in the order of the lines of `taker`. Both have the same width.
 * @param map See `ProblemOptions.map`, whose pairs name A's line first.
 */
export function masksTakenOver(
  taker: Circuit,
  giver: AnyDesign,
  map: string | undefined,
  takerIsA: boolean,
): Required<Masks> {
  const mapped = mappedLines(taker, giver, map, takerIsA);
  const [inputs, outputs] = DIRECTIONS.map((end) => {
    const declared = declaredAt(giver, end);
    const { partners } = pairPorts(allPortsOf(taker, end), allPortsOf(giver, end), map, mapped[end], true);
    return partners.map(({ position }) => declared[position]);
  });
  return {
    constants: inputs.map(({ constant }) => constant ?? '-').join(''),
    garbage: outputs.map(({ garbage }) => (garbage ? '1' : '-')).join(''),
  };
}
