import type { Line } from '../circuit/circuit.js';
import { InputError } from '../base/input-error.js';
import { isCircuit, type Design } from '../circuit/specification.js';

/** A free input or a kept output. */
export interface Port {
  readonly label: string;
  /** The line's own name, which `--map` accepts too. */
  readonly name: string;
  /** The line of a circuit, or the column of a specification. */
  readonly position: number;
}

export const DIRECTIONS = ['inputs', 'outputs'] as const;
export type Direction = (typeof DIRECTIONS)[number];

/** How two lists of ports were paired. */
export type MatchingRule = 'label' | 'position' | 'reverse' | 'map';

export interface Pairing {
  readonly rule: MatchingRule;
  /** For each port of the first list, its partner in the second. */
  readonly partners: readonly Port[];
}

/** Constants and garbage too. A line without a label goes by its name. */
export function allPortsOf(design: Design, direction: Direction): Port[] {
  if (!isCircuit(design))
    return design[direction].map(({ label }, position) => ({ label, name: label, position }));
  return design.lines.map(({ name, input, output }, position) => ({
    label: (direction === 'inputs' ? input : output) ?? name,
    name,
    position,
  }));
}

type Declared = Pick<Line, 'constant' | 'garbage'>;

/** What is declared of each line of a circuit, or of each column of a specification. */
export function declaredAt(design: Design, direction: Direction): readonly Declared[] {
  return isCircuit(design) ? design.lines : design[direction];
}

function isPort({ constant, garbage }: Declared, direction: Direction): boolean {
  return direction === 'inputs' ? constant === undefined : !garbage;
}

export function portsOf(design: Design, direction: Direction): Port[] {
  const declared = declaredAt(design, direction);
  return allPortsOf(design, direction).filter(({ position }) => isPort(declared[position], direction));
}

/** Whether two designs have equally many free inputs, and equally many kept outputs. */
export function haveSameSize(first: Design, second: Design): boolean {
  const count = (design: Design, direction: Direction): number =>
    declaredAt(design, direction).reduce((sum, each) => sum + Number(isPort(each, direction)), 0);
  return DIRECTIONS.every((direction) => count(first, direction) === count(second, direction));
}

const MAX_LISTED = 12;

/** `3 free inputs (a b c) and 1 kept output (f)`. */
export function describeInterface(design: Design): string {
  const describe = (direction: Direction, noun: string): string => {
    const labels = portsOf(design, direction).map(({ label }) => label);
    const listed = labels.length > MAX_LISTED ? [...labels.slice(0, MAX_LISTED), '…'] : labels;
    return `${labels.length} ${noun}${labels.length === 1 ? '' : 's'}${labels.length > 0 ? ` (${listed.join(' ')})` : ''}`;
  };
  return `${describe('inputs', 'free input')} and ${describe('outputs', 'kept output')}`;
}

/** Each port's partner by label, if both lists have the same set of distinct labels. */
export function partnersByLabel(first: readonly Port[], second: readonly Port[]): Port[] | undefined {
  const byLabel = new Map(second.map((port) => [port.label, port]));
  const partners = first.flatMap(({ label }) => byLabel.get(label) ?? []);
  const complete = partners.length === first.length && new Set(partners).size === second.length;
  return complete && first.length === second.length ? partners : undefined;
}

/** Pairs two lists of equal length by label where that is possible, and else by position. */
function pairPorts(first: readonly Port[], second: readonly Port[]): Pairing {
  const partners = partnersByLabel(first, second);
  return partners ? { rule: 'label', partners } : { rule: 'position', partners: second };
}

export function findPort(ports: readonly Port[], wanted: string): Port | undefined {
  const labelled = ports.filter(({ label }) => label === wanted);
  return labelled.length === 1 ? labelled[0] : ports.find(({ name }) => name === wanted);
}

/** The pairs of a map. `scope` is `in`, `out` or empty. */
export function mapEntries(map: string): Record<'entry' | 'scope' | 'from' | 'to', string>[] {
  return map.split(',').map((entry) => {
    const match = /^\s*(?:(in|out):)?([^=]+?)\s*=\s*([^=]+?)\s*$/.exec(entry);
    if (!match) throw new InputError(`map: "${entry}" is not "position", "reverse" or a pair such as a=x`);
    const [, scope = '', from, to] = match;
    return { entry, scope, from, to };
  });
}

type Ports = Readonly<Record<Direction, readonly Port[]>>;

function parseMap(map: string, a: Ports, b: Ports): Record<Direction, Map<Port, Port>> {
  const chosen = { inputs: new Map<Port, Port>(), outputs: new Map<Port, Port>() };
  for (const { entry, scope, from, to } of mapEntries(map)) {
    let used = false;
    for (const direction of DIRECTIONS) {
      const [port, partner] = [findPort(a[direction], from), findPort(b[direction], to)];
      if (!port || !partner || !direction.startsWith(scope)) continue;
      if (chosen[direction].has(port) || [...chosen[direction].values()].includes(partner)) {
        throw new InputError(`map: "${entry}" pairs one of the ${direction} a second time`);
      }
      chosen[direction].set(port, partner);
      used = true;
    }
    if (!used)
      throw new InputError(`map: "${entry}" names neither a free input nor a kept output of each side`);
  }
  return chosen;
}

function completePairing(first: readonly Port[], second: readonly Port[], chosen: Map<Port, Port>): Pairing {
  const taken = new Set(chosen.values());
  const open = first.filter((port) => !chosen.has(port));
  const rest = pairPorts(
    open,
    second.filter((port) => !taken.has(port)),
  );
  let next = 0;
  const partners = first.map((port) => chosen.get(port) ?? rest.partners[next++]);
  return { rule: chosen.size > 0 ? 'map' : rest.rule, partners };
}

/** Pairs the inputs and the outputs of two interfaces of the same size. See `ProblemOptions.map`. */
export function pairInterfaces(a: Ports, b: Ports, map?: string): Record<Direction, Pairing> {
  const chosen =
    map === undefined || map === 'position' || map === 'reverse' ? undefined : parseMap(map, a, b);
  const pair = (direction: Direction): Pairing => {
    if (chosen) return completePairing(a[direction], b[direction], chosen[direction]);
    if (map === 'position') return { rule: map, partners: b[direction] };
    if (map === 'reverse') return { rule: map, partners: b[direction].toReversed() };
    return pairPorts(a[direction], b[direction]);
  };
  return { inputs: pair('inputs'), outputs: pair('outputs') };
}
