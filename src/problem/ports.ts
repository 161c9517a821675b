import { isNetlistDesign, type AnyDesign } from '../circuit/boolean-function.js';
import type { Line } from '../circuit/circuit.js';
import { InputError } from '../base/input-error.js';
import { isCircuit } from '../circuit/specification.js';

/** A free input or a kept output. */
export interface Port {
  readonly label: string;
  /** The line's own name, which `--map` accepts too. */
  readonly name: string;
  /** The line of a circuit, or the column of a specification. */
  readonly position: number;
  /** Whether it is a netlist's, where `a[3]` is the bit that a circuit may call `a3`, `a_3` or `a.3`. */
  readonly ofNetlist?: true;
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
export function allPortsOf(design: AnyDesign, direction: Direction): Port[] {
  if (!isCircuit(design)) {
    const origin = isNetlistDesign(design) && ({ ofNetlist: true } as const);
    return design[direction].map(({ label }, position) => ({ label, name: label, position, ...origin }));
  }
  return design.lines.map(({ name, input, output }, position) => ({
    label: (direction === 'inputs' ? input : output) ?? name,
    name,
    position,
  }));
}

type Declared = Pick<Line, 'constant' | 'garbage'>;

/** What is declared of each line of a circuit, or of each column of a specification. */
export function declaredAt(design: AnyDesign, direction: Direction): readonly Declared[] {
  return isCircuit(design) ? design.lines : design[direction];
}

function isPort({ constant, garbage }: Declared, direction: Direction): boolean {
  return direction === 'inputs' ? constant === undefined : !garbage;
}

export function portsOf(design: AnyDesign, direction: Direction): Port[] {
  const declared = declaredAt(design, direction);
  return allPortsOf(design, direction).filter(({ position }) => isPort(declared[position], direction));
}

export function interfaceOf(design: AnyDesign): Ports & { readonly design: AnyDesign } {
  return { design, inputs: portsOf(design, 'inputs'), outputs: portsOf(design, 'outputs') };
}

/** Whether two designs have equally many free inputs, and equally many kept outputs. */
export function haveSameSize(first: AnyDesign, second: AnyDesign): boolean {
  const count = (design: AnyDesign, direction: Direction): number =>
    declaredAt(design, direction).reduce((sum, each) => sum + Number(isPort(each, direction)), 0);
  return DIRECTIONS.every((direction) => count(first, direction) === count(second, direction));
}

const MAX_LISTED = 12;

/** `3 free inputs (a b c) and 1 kept output (f)`. */
export function describeInterface(design: AnyDesign): string {
  const describe = (direction: Direction, noun: string): string => {
    const labels = portsOf(design, direction).map(({ label }) => label);
    const listed = labels.length > MAX_LISTED ? [...labels.slice(0, MAX_LISTED), '…'] : labels;
    return `${labels.length} ${noun}${labels.length === 1 ? '' : 's'}${labels.length > 0 ? ` (${listed.join(' ')})` : ''}`;
  };
  return `${describe('inputs', 'free input')} and ${describe('outputs', 'kept output')}`;
}

/**
 * Each port's partner by label, if both lists have the same labels. These must be distinct, unless
 * `mayRepeat`: then the k-th of a label goes with the k-th.
 */
export function partnersByLabel(
  first: readonly Port[],
  second: readonly Port[],
  mayRepeat = false,
): Port[] | undefined {
  const by = (keyOf: (label: string) => string): Port[] | undefined => {
    const waiting = new Map<string, Port[]>(second.map(({ label }) => [keyOf(label), []]));
    for (const port of second.toReversed()) waiting.get(keyOf(port.label))?.push(port);
    const partners = first.flatMap(({ label }) => waiting.get(keyOf(label))?.pop() ?? []);
    const complete = partners.length === first.length && first.length === second.length;
    return complete && (mayRepeat || waiting.size === second.length) ? partners : undefined;
  };
  const hasVectors = [first, second].some((ports) => ports.at(0)?.ofNetlist);
  return by((label) => label) ?? (hasVectors ? by((label) => label.replace(INDEX, '[$1$2]')) : undefined);
}

/** The index that ends a label, in any of its spellings. */
const INDEX = /\[(\d+)\]$|[_.]?(?<!\d)(\d+)$/;

/** For the positions of some ports, those of their partners. */
export type Chosen = Map<number, number>;

/** Pairs two lists of equal length. What `map` and `chosen` leave open goes by label, or else by position. */
export function pairPorts(
  first: readonly Port[],
  second: readonly Port[],
  map: string | undefined,
  chosen: Chosen,
  mayRepeat = false,
): Pairing {
  if (map === 'position') return { rule: map, partners: second };
  if (map === 'reverse') return { rule: map, partners: second.toReversed() };
  const taken = new Set(chosen.values());
  const open = second.filter(({ position }) => !taken.has(position));
  const labelled = partnersByLabel(
    first.filter(({ position }) => !chosen.has(position)),
    open,
    mayRepeat,
  );
  const at = new Map(chosen.size > 0 ? second.map((port) => [port.position, port]) : []);
  let next = 0;
  const partners = first.map(
    ({ position }) => at.get(chosen.get(position) ?? -1) ?? (labelled ?? open)[next++],
  );
  return { rule: chosen.size > 0 ? 'map' : labelled ? 'label' : 'position', partners };
}

function positionOf(ports: readonly Port[], wanted: string): number | undefined {
  const labelled = ports.filter(({ label }) => label === wanted);
  return (labelled.length === 1 ? labelled[0] : ports.find(({ name }) => name === wanted))?.position;
}

type Ports = Readonly<Record<Direction, readonly Port[]>>;

/** The entries of a map, each with the positions in A and B that it pairs. `scope` is `in`, `out` or empty. */
export function mapEntries(
  map: string | undefined,
  a: Ports,
  b: Ports,
): { entry: string; scope: string; pairs: [Direction, number, number][] }[] {
  if (map === undefined || map === 'position' || map === 'reverse') return [];
  return map.split(',').map((entry) => {
    const match = /^\s*(?:(in|out):)?([^=]+?)\s*=\s*([^=]+?)\s*$/.exec(entry);
    if (!match) throw new InputError(`map: "${entry}" is not "position", "reverse" or a pair such as a=x`);
    const [, scope = '', from, to] = match;
    const pairs: [Direction, number, number][] = [];
    for (const direction of DIRECTIONS.filter((each) => each.startsWith(scope))) {
      const [inA, inB] = [positionOf(a[direction], from), positionOf(b[direction], to)];
      if (inA !== undefined && inB !== undefined) pairs.push([direction, inA, inB]);
    }
    return { entry, scope, pairs };
  });
}

/** Pairs the inputs and the outputs of two interfaces of the same size. See `ProblemOptions.map`. */
export function pairInterfaces(a: Ports, b: Ports, map?: string): Record<Direction, Pairing> {
  const chosen: Record<Direction, Chosen> = { inputs: new Map(), outputs: new Map() };
  for (const { entry, pairs } of mapEntries(map, a, b)) {
    if (pairs.length === 0)
      throw new InputError(`map: "${entry}" names neither a free input nor a kept output of each side`);
    for (const [direction, inA, inB] of pairs) {
      if (chosen[direction].has(inA) || [...chosen[direction].values()].includes(inB))
        throw new InputError(`map: "${entry}" pairs one of the ${direction} a second time`);
      chosen[direction].set(inA, inB);
    }
  }
  const [inputs, outputs] = DIRECTIONS.map((end) => pairPorts(a[end], b[end], map, chosen[end]));
  return { inputs, outputs };
}
