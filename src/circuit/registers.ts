// The names under which lines are read as unsigned numbers.
import { InputError } from '../base/input-error.js';
import { nearestNames } from '../base/nearest-names.js';
import { range } from '../base/range.js';
import type { AnyDesign } from './boolean-function.js';
import type { Circuit } from './circuit.js';
import { finalMeasurements } from './dynamic.js';
import { isCircuit } from './specification.js';

/** Lines of a circuit, or columns of a function, lowest bit first. */
export interface NamedLines {
  readonly name: string;
  readonly lines: readonly number[];
}

/** Texts such as `a=x1..x10` or `s=e,c0,d2`. One text may hold several, with `;` or spaces between. */
export type RegisterDefinitions = string | readonly string[];

type Direction = 'inputs' | 'outputs';
type Labels = readonly (string | undefined)[];

/** `a3`, `a_3`, `a.3`, `a[3]`, `a<3>` or `a(3)`. */
const INDEXED = /^(.*?[^\d_.])[_.]?(\d{1,9})$|^(.+)(?:[_.]|[[<(](?=\d+[\]>)]$))(\d{1,9})[\]>)]?$/;
const MAX_LISTED = 12;

function groupedBy<T>(items: readonly T[], keyOf: (item: T) => string | undefined): [string, T[]][] {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (key !== undefined && !groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups];
}

function singles(labels: Labels): NamedLines[] {
  return groupedBy(range(labels.length), (line) => labels[line]).flatMap(([name, lines]) =>
    lines.length === 1 ? [{ name, lines }] : [],
  );
}

/** Members of one name whose indexes are 0 to n − 1. */
function numbered(members: readonly { name?: string; index: number; line: number }[]): NamedLines[] {
  return groupedBy(members, ({ name }) => name).flatMap(([name, group]) => {
    group.sort((x, y) => x.index - y.index);
    return group.every(({ index }, k) => index === k) ? [{ name, lines: group.map(({ line }) => line) }] : [];
  });
}

function stems(labels: Labels): NamedLines[] {
  return numbered(
    labels.map((label, line) => {
      const match = INDEXED.exec(label ?? '');
      return { name: match?.[1] ?? match?.[3], index: Number(match?.[2] ?? match?.[4]), line };
    }),
  );
}

/** Registers follow each other on the lines. Only a block's own qubits come between them, under other names. */
function qubitRegisters({ lines, layout, registers = [] }: Circuit): NamedLines[] {
  // A layout has reordered the lines, and the stems of their names tell where the registers went.
  if (layout) return [];
  const declared = registers.filter(({ kind, size }) => kind === 'qubit' && size > 0);
  const fillsAll = declared.reduce((sum, { size }) => sum + size, 0) === lines.length;
  let first = 0;
  return declared.flatMap(({ name, size, single }) => {
    const opens = (line: string): boolean =>
      line.startsWith(name) && (single ? /^_*$/ : /^_?0_*$/).test(line.slice(name.length));
    const from = fillsAll ? first : lines.findIndex((line, k) => k >= first && opens(line.name));
    if (from < 0 || from + size > lines.length) return [];
    first = from + size;
    return [{ name, lines: range(size).map((bit) => from + bit) }];
  });
}

/** A register of bits stands for the qubits that are last measured into it, if there is one for each bit. */
function bitRegisters(circuit: Circuit): NamedLines[] {
  const sizes = new Map(circuit.registers?.map(({ name, size }) => [name, size]));
  const stored = finalMeasurements(circuit).flatMap(({ line, bit }) =>
    bit ? [{ name: bit.register, index: bit.index, line }] : [],
  );
  const last = new Map(stored.map((each) => [`${each.name} ${each.index}`, each]));
  return numbered([...last.values()]).filter(
    ({ name, lines }) => new Set(lines).size === (sizes.get(name) ?? lines.length),
  );
}

/** Of two registers with one name, the first counts. */
function ownRegisters(design: AnyDesign, direction: Direction): NamedLines[] {
  if (!isCircuit(design)) {
    const labels = design[direction].map(({ label }) => label);
    return [...singles(labels), ...stems(labels)];
  }
  const [role, other] =
    direction === 'inputs' ? (['input', 'output'] as const) : (['output', 'input'] as const);
  const labels = design.lines.map((line) => (/^[01-]$/.test(line[role] ?? '') ? undefined : line[role]));
  const names = design.lines.map(({ name }) => name);
  return [
    ...(design.buses ?? []).filter((bus) => bus.role !== other),
    ...qubitRegisters(design),
    ...(direction === 'outputs' ? bitRegisters(design) : []),
    ...[labels, names].flatMap((each) => [...singles(each), ...stems(each)]),
  ];
}

function splitDefinitions(definitions: RegisterDefinitions): [name: string, parts: string[]][] {
  const texts = [definitions]
    .flat()
    .flatMap((text) => String(text).split(/;|(?<![\s,=])\s+(?=[^\s,=]+\s*=)/));
  const seen = new Set<string>();
  return texts
    .filter((text) => text.trim() !== '')
    .map((text) => {
      const [, name, parts] = /^\s*([\p{L}_$][\p{L}\p{N}_$.']*)\s*=([^=]+)$/u.exec(text) ?? [];
      if (!name)
        throw new InputError(
          `--register: '${text.trim()}' is not a definition such as a=x1..x10 or s=e,c0,d2`,
        );
      if (seen.has(name)) throw new InputError(`--register: '${name}' is defined twice`);
      seen.add(name);
      return [name, parts.split(',').map((part) => part.trim())];
    });
}

/** The registers of one design: those of its file, and those that the user defines. */
export class RegisterTable {
  private readonly known = { inputs: new Map<string, NamedLines>(), outputs: new Map<string, NamedLines>() };
  private readonly defined = new Set<NamedLines>();
  /** For each definition that does not fit this design, why. */
  readonly misfits = new Map<string, string>();

  constructor(
    private readonly design: AnyDesign,
    definitions: RegisterDefinitions = [],
  ) {
    const directions = ['inputs', 'outputs'] as const;
    for (const direction of directions) {
      const known = this.known[direction];
      for (const { name, lines } of ownRegisters(design, direction))
        if (!known.has(name)) known.set(name, { name, lines });
    }
    for (const [name, parts] of splitDefinitions(definitions)) {
      const found = directions.map((direction) => this.joined(parts, direction));
      if (found.every((lines) => typeof lines === 'string')) this.misfits.set(name, found[0]);
      found.forEach((lines, k) => {
        if (typeof lines === 'string') return;
        const register = { name, lines };
        this.defined.add(register);
        this.known[directions[k]].set(name, register);
      });
    }
  }

  /** In a circuit, a name from the other end of the lines does too. */
  find(name: string, direction: Direction): NamedLines | undefined {
    const other = isCircuit(this.design)
      ? this.known[direction === 'inputs' ? 'outputs' : 'inputs']
      : undefined;
    return this.known[direction].get(name) ?? other?.get(name);
  }

  /** The lines of `a`, `a[3]`, `a[7:4]` or `x1..x10`; or why there are none. */
  select(text: string, direction: Direction): readonly number[] | string {
    const whole = this.find(text, direction);
    if (whole) return whole.lines;
    const ends = text.split('..');
    if (ends.length === 2) {
      const [first, last] = ends.map((end) => this.select(end.trim(), direction));
      if (typeof first === 'string') return first;
      if (typeof last === 'string') return last;
      if (first.length > 1 || last.length > 1) return `'${text}' must run from one line to another`;
      const step = Math.sign(last[0] - first[0]);
      return range(Math.abs(last[0] - first[0]) + 1).map((k) => first[0] + step * k);
    }
    const [, name = text, high, low = high] = /^(.+)\[(\d+)(?::(\d+))?\]$/.exec(text) ?? [];
    const lines = this.find(name, direction)?.lines;
    if (!lines) return this.missing(name, direction);
    if (Number(high) < Number(low)) return `the highest bit comes first: write ${name}[${low}:${high}]`;
    if (Number(high) >= lines.length) return `'${name}' has no bit ${high}, only 0 to ${lines.length - 1}`;
    return lines.slice(Number(low), Number(high) + 1);
  }

  /** Says that there is no such register, with the nearest names. */
  missing(name: string, direction: Direction): string {
    const { design } = this;
    if (isCircuit(design) && design.registers?.some((each) => each.kind === 'bit' && each.name === name))
      return `not every bit of '${name}' holds the final measurement of a qubit of its own, so name the qubits`;
    const all = this.partition(direction).map((register) => register.name);
    const { inputs, outputs } = this.known;
    const nearest = nearestNames(name, new Set([...all, ...inputs.keys(), ...outputs.keys()]));
    const listed = all.slice(0, MAX_LISTED).join(', ') + (all.length > MAX_LISTED ? ', …' : '');
    const advice =
      nearest.length > 0
        ? `did you mean ${nearest.join(' or ')}?`
        : `there are ${listed}, and --register names others`;
    return `no register or line is called '${name}'; ${advice}`;
  }

  /** Registers that hold each line once, in the order of the lines: `first`, the user's, and then the widest. */
  partition(direction: Direction, first: readonly NamedLines[] = []): NamedLines[] {
    const known = [...this.known[direction].values()];
    const ranked = [
      ...first,
      ...known.filter((register) => this.defined.has(register)),
      ...known.filter(({ lines }) => lines.length > 1 && !this.hasOwnNames(lines, direction)),
      ...known,
    ];
    const [taken, names] = [new Set<number>(), new Set<string>()];
    const chosen = ranked.filter(({ name, lines }) => {
      if (names.has(name) || lines.some((line) => taken.has(line))) return false;
      for (const line of lines) taken.add(line);
      return names.add(name);
    });
    return chosen.sort((x, y) => x.lines[0] - y.lines[0]);
  }

  /** Whether lines such as `x0 x1 x2` are labelled `a b cin`, which says more than their common stem. */
  private hasOwnNames(lines: readonly number[], direction: Direction): boolean {
    const { design } = this;
    if (!isCircuit(design)) return false;
    const labelOf = (line: number): string | undefined =>
      design.lines[line][direction === 'inputs' ? 'input' : 'output'];
    const stemOf = (line: number): string | undefined => labelOf(line)?.replace(/\d+\W?$/, '');
    const isBus = design.buses?.some((bus) => bus.lines === lines);
    return !isBus && lines.some((line) => stemOf(line) !== stemOf(lines[0]));
  }

  private joined(parts: readonly string[], direction: Direction): readonly number[] | string {
    const lines = new Set<number>();
    for (const part of parts) {
      const selected = this.select(part, direction);
      if (typeof selected === 'string') return selected;
      if (selected.some((line) => lines.has(line))) return `'${part}' repeats a line`;
      for (const line of selected) lines.add(line);
    }
    return [...lines];
  }
}

/** A table for each design. A definition counts wherever it fits, and must fit somewhere. */
export function registersOf(
  designs: readonly AnyDesign[],
  definitions?: RegisterDefinitions,
): RegisterTable[] {
  const tables = designs.map((design) => new RegisterTable(design, definitions));
  for (const [name, cause] of tables[0].misfits)
    if (tables.every(({ misfits }) => misfits.has(name)))
      throw new InputError(`--register ${name}: ${cause}`);
  return tables;
}
