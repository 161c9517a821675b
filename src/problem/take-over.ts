// Which line of a circuit without declarations stands for which line of the side that has them.
import type { Circuit } from '../circuit/circuit.js';
import type { Design } from '../circuit/specification.js';
import type { Masks } from './masks.js';
import {
  allPortsOf,
  declaredAt,
  DIRECTIONS,
  findPort,
  mapEntries,
  portsOf,
  type Direction,
  type Port,
} from './ports.js';

/** For some lines of the circuit that takes over, their partners. */
type Partners = Map<number, number>;

/** The pairs of `--map`. One that holds at one end of a line holds at the other too, if that end is hidden. */
function mappedLines(
  taker: Circuit,
  giver: Design,
  map: string,
  takerIsA: boolean,
): Record<Direction, Partners> {
  const mapped: Record<Direction, Partners> = { inputs: new Map(), outputs: new Map() };
  const carried: [Direction, number, number][] = [];
  const [own, other] = [taker, giver].map((design) => DIRECTIONS.map((end) => portsOf(design, end)));
  for (const { scope, from, to } of mapEntries(map)) {
    DIRECTIONS.forEach((direction, end) => {
      const port = findPort(own[end], takerIsA ? from : to);
      const partner = findPort(other[end], takerIsA ? to : from);
      if (!port || !partner || !direction.startsWith(scope)) return;
      mapped[direction].set(port.position, partner.position);
      if (!scope && !other[1 - end].some(({ position }) => position === partner.position))
        carried.push([DIRECTIONS[1 - end], port.position, partner.position]);
    });
  }
  for (const [direction, line, partner] of carried) {
    const partners = mapped[direction];
    if (!partners.has(line) && ![...partners.values()].includes(partner)) partners.set(line, partner);
  }
  return mapped;
}

/** If both lists have the same labels, equally often: the k-th of a label goes with the k-th. */
function byLabels(own: readonly Port[], other: readonly Port[]): Port[] | undefined {
  const waiting = new Map<string, Port[]>(other.map(({ label }) => [label, []]));
  for (const port of other.toReversed()) waiting.get(port.label)?.push(port);
  const partners = own.flatMap(({ label }) => waiting.get(label)?.pop() ?? []);
  return partners.length === own.length ? partners : undefined;
}

/** The lines that `chosen` leaves open go by label where that is possible, and else by position. */
function completed(own: readonly Port[], other: readonly Port[], chosen: Partners): number[] {
  const taken = new Set(chosen.values());
  const open = other.filter(({ position }) => !taken.has(position));
  const unpaired = own.filter(({ position }) => !chosen.has(position));
  const rest = byLabels(unpaired, open) ?? open;
  let next = 0;
  return own.map(({ position }) => chosen.get(position) ?? rest[next++].position);
}

/**
 * The masks of `giver`, in the order of the lines of `taker`. Both have the same width.
 * @param map See `ProblemOptions.map`, whose pairs name A's line first.
 */
export function masksTakenOver(
  taker: Circuit,
  giver: Design,
  map: string | undefined,
  takerIsA: boolean,
): Required<Masks> {
  const inOrder = [...taker.lines.keys()];
  const fixed = map === 'position' ? inOrder : map === 'reverse' ? inOrder.toReversed() : undefined;
  const mapped = fixed || map === undefined ? undefined : mappedLines(taker, giver, map, takerIsA);
  const order = (direction: Direction): number[] =>
    fixed ??
    completed(allPortsOf(taker, direction), allPortsOf(giver, direction), mapped?.[direction] ?? new Map());
  const [inputs, outputs] = DIRECTIONS.map((direction) => declaredAt(giver, direction));
  return {
    constants: order('inputs')
      .map((line) => inputs[line].constant ?? '-')
      .join(''),
    garbage: order('outputs')
      .map((line) => (outputs[line].garbage ? '1' : '-'))
      .join(''),
  };
}
