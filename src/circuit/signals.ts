import type { AnyDesign } from './boolean-function.js';
import type { Bus, Line } from './circuit.js';
import { countFaultLines } from './fault-lines.js';
import { isCircuit } from './specification.js';
import { uniqueNamer } from '../base/unique-names.js';
import { registersOf, RegisterTable, type RegisterDefinitions } from './registers.js';

/** One input to simulate: a string of 0 and 1, or numbers for buses and inputs by name. */
export type Pattern = string | Readonly<Record<string, bigint | number>>;

/** A design's inputs and outputs as named numbers. A line that is in no bus is a number of one bit. */
export class Signals {
  readonly inputLines: readonly Pick<Line, 'name' | 'input' | 'constant'>[];
  readonly outputLines: readonly Pick<Line, 'name' | 'output' | 'garbage'>[];
  /** Whether the design declares any bus. */
  readonly hasBuses: boolean;
  readonly states: readonly Bus[];
  /** They cover the free inputs, the states included. */
  readonly inputs: readonly Bus[];
  /** They cover the kept outputs, the states included. */
  readonly outputs: readonly Bus[];
  /** The lines that a string of 0 and 1 can stand for: all, the free ones, those that are no state, or all that no injected fault has added. */
  readonly layouts: readonly (readonly number[])[];
  private readonly byName = new Map<string, Bus>();

  /** @param buses In place of those that the design declares. */
  constructor(
    private readonly design: AnyDesign,
    buses: readonly Bus[] = (isCircuit(design) && design.buses) || [],
    private registers?: RegisterTable,
  ) {
    const circuit = isCircuit(design);
    this.inputLines = circuit ? design.lines : design.inputs.map((port) => ({ ...port, name: port.label }));
    this.outputLines = circuit ? design.lines : design.outputs.map((port) => ({ ...port, name: port.label }));
    this.hasBuses = buses.length > 0;
    this.states = buses.filter(({ role }) => role === 'state');
    const all = [...this.inputLines.keys()];
    const free = all.filter((line) => this.inputLines[line].constant === undefined);
    const kept = [...this.outputLines.keys()].filter((line) => !this.outputLines[line].garbage);
    this.inputs = cover('input', free, buses, (line) => [
      this.inputLines[line].input,
      this.inputLines[line].name,
    ]);
    this.outputs = cover('output', kept, buses, (line) => [
      this.outputLines[line].output,
      this.outputLines[line].name,
    ]);
    const stateLines = new Set(this.states.flatMap(({ lines }) => lines));
    this.layouts = [all, free, free.filter((line) => !stateLines.has(line))];
    const added = countFaultLines(
      this.inputLines.map(({ name, constant }) => (constant === undefined ? '' : name)),
    );
    if (added > 0) this.layouts = [...this.layouts, all.slice(0, -added)];
    for (const key of ['name', 'input'] as const) {
      for (const line of free.toReversed()) {
        const name = this.inputLines[line][key];
        if (name !== undefined) this.byName.set(name, { name, role: 'input', lines: [line] });
      }
    }
    for (const bus of this.inputs) this.byName.set(bus.name, bus);
  }

  get freeLines(): readonly number[] {
    return this.layouts[1];
  }

  /** The bus, else the free input with this label, else the free line with this name, else the register. */
  input(name: string, fail: (cause: string) => never): Bus {
    const known = this.byName.get(name);
    if (known) return known;
    const lines = (this.registers ??= new RegisterTable(this.design)).select(name, 'inputs');
    if (typeof lines !== 'string' && lines.some((line) => this.inputLines[line].constant === undefined))
      return { name, role: 'input', lines };
    return fail(`no input is called '${name}'; there are ${listed(this.inputs)}`);
  }

  /** With the design's registers as buses, if the user has defined any or a pattern names one. */
  inRegisters(patterns: readonly Pattern[] = [], definitions?: RegisterDefinitions): Signals {
    const names = new Set(
      patterns.flatMap((pattern) => (typeof pattern === 'string' ? [] : Object.keys(pattern))),
    );
    if (definitions === undefined && [...names].every((name) => this.byName.has(name))) return this;
    const [table] = registersOf([this.design], definitions);
    const inState = new Set(this.states.flatMap(({ lines }) => lines));
    const buses = (['input', 'output'] as const).flatMap((role) => {
      const isPort = (line: number): boolean =>
        !inState.has(line) &&
        (role === 'input' ? this.inputLines[line].constant === undefined : !this.outputLines[line].garbage);
      return table
        .partition(`${role}s`)
        .filter(({ lines }) => lines.every(isPort))
        .map((register) => ({ ...register, role }));
    });
    return new Signals(this.design, [...buses, ...this.states], table);
  }

  state(name: string, fail: (cause: string) => never): Bus {
    const state = this.states.find((bus) => bus.name === name);
    return state ?? fail(`no state signal is called '${name}'; there are ${listed(this.states)}`);
  }

  /** The line that each character of a pattern stands for. */
  layout(bits: string, fail: (cause: string) => never): readonly number[] {
    if (/[^01]/.test(bits)) fail('a pattern is a string of 0 and 1, or values such as a=5,b=0');
    const layout = this.layouts.find(({ length }) => length === bits.length);
    if (layout) return layout;
    const [all, free, primary] = this.layouts.map(({ length }) => length);
    const choices = [`${all} for all lines`];
    if (free < all) choices.push(`${free} for the free inputs`);
    if (primary < free) choices.push(`${primary} without the state`);
    return fail(`the pattern has ${bits.length} bits, but needs ${choices.join(', or ')}`);
  }
}

/** The buses of a role and the states, and a bus of one bit for each of `lines` that those leave out. */
function cover(
  role: Bus['role'],
  lines: readonly number[],
  buses: readonly Bus[],
  namesOf: (line: number) => [label: string | undefined, name: string],
): Bus[] {
  const declared = [
    ...buses.filter((bus) => bus.role === role),
    ...buses.filter((bus) => bus.role === 'state'),
  ];
  const covered = new Set(declared.flatMap((bus) => bus.lines));
  const singles = lines.filter((line) => !covered.has(line));
  const uses = new Map<string | undefined, number>();
  for (const name of [...declared.map((bus) => bus.name), ...singles.map((line) => namesOf(line)[0])]) {
    uses.set(name, (uses.get(name) ?? 0) + 1);
  }
  const own = singles.map((line): Bus => {
    const [label, name] = namesOf(line);
    return { name: label !== undefined && uses.get(label) === 1 ? label : name, role, lines: [line] };
  });
  const unique = uniqueNamer();
  return [...declared, ...own]
    .map((bus) => ({ ...bus, name: unique(bus.name) }))
    .sort((x, y) => x.lines[0] - y.lines[0]);
}

const MAX_LISTED = 12;

function listed(buses: readonly Bus[]): string {
  const names = buses.slice(0, MAX_LISTED).map(({ name }) => name);
  return (names.join(', ') || 'none') + (buses.length > MAX_LISTED ? ', …' : '');
}

/** A natural number in decimal, or after `0x` or `0b`. */
export function parseNatural(text: string): bigint | undefined {
  return /^(\d+|0x[\da-f]+|0b[01]+)$/i.test(text) ? BigInt(text) : undefined;
}
