// `--expect`: a netlist in place of the golden side, with an input for each free line and an output for each kept one.
import type { Budget } from '../../base/budget.js';
import { InputError } from '../../base/input-error.js';
import type { NetlistDesign } from '../../circuit/boolean-function.js';
import { freeLines, keptLines, type Circuit } from '../../circuit/circuit.js';
import { eventsOf } from '../../circuit/dynamic.js';
import { registersOf, RegisterTable, type NamedLines } from '../../circuit/registers.js';
import type { Term, WordRegister, Words } from '../../circuit/words.js';
import { FALSE } from '../../encode/algebra.js';
import { asDeclared } from '../alone.js';
import { masksBySide } from '../masks.js';
import type { Formula, ProblemOptions } from '../options.js';
import { portsOf } from '../ports.js';
import { ONE, ZERO, type Comparison } from '../problem.js';
import { factsOf } from './assumption.js';
import { FormulaGraph, inputScope, type Undefined } from './graph.js';
import { Resolver } from './resolver.js';
import { parseAssignments, Source, type Assignment } from './syntax.js';

/** The registers of a formula, on the circuit's lines. */
export interface FormulaRegisters {
  readonly read: readonly NamedLines[];
  readonly assigned: readonly NamedLines[];
}

export interface Expectation {
  /** With the constants and garbage that count. */
  readonly circuit: Circuit;
  readonly design: NetlistDesign;
  readonly registers: FormulaRegisters;
  readonly statesPhase: boolean;
  /** Whether it assigns a register of bits, or one that is made of such. */
  readonly assignsBits: boolean;
  readonly undefinedPlaces: readonly Undefined[];
  readonly notes: readonly string[];
}

interface Statement {
  readonly target: NamedLines;
  readonly term: Term;
  readonly at: number;
}

const isPhase = ({ target }: Assignment): boolean => target.kind === 'name' && target.name === 'phase';

function phaseOf(
  assignments: readonly Assignment[],
  resolver: Resolver,
  table: RegisterTable,
): Term | undefined {
  const [first, second] = assignments.filter(isPhase);
  if (second) resolver.source.fail('the phase is assigned twice', second.target.at);
  const width = table.find('phase', 'outputs')?.lines.length;
  if (first && width) {
    const cause = `phase is the sign, and also a register here; assign that as phase[${width - 1}:0], or rename it in the file`;
    resolver.source.fail(cause, first.target.at);
  }
  return first && resolver.term(first.value);
}

function statementsOf(
  assignments: readonly Assignment[],
  resolver: Resolver,
  table: RegisterTable,
  { lines }: Circuit,
): Statement[] {
  const scope = {
    find: (name: string) => table.find(name, 'outputs'),
    missing: (name: string) => table.missing(name, 'outputs'),
  };
  const owners = new Map<number, string>();
  return assignments.map(({ target: expression, value }) => {
    const target = resolver.target(expression, scope);
    for (const line of target.lines) {
      const owner = owners.get(line);
      const cause =
        owner === target.name
          ? `'${owner}' is assigned twice`
          : `the line ${lines[line].name} is in both '${owner}' and '${target.name}'`;
      if (owner)
        resolver.source.fail(
          `${cause}; every right side reads the inputs, so assign each line once`,
          expression.at,
        );
      owners.set(line, target.name);
    }
    return { target, term: resolver.term(value), at: expression.at };
  });
}

/** To assign a line is to ask for it, whatever the file says. Only `--garbage` hides it again. */
function withAssignedKept(
  circuit: Circuit,
  statements: readonly Statement[],
  options: ProblemOptions,
  source: Source,
): Circuit {
  const mask = masksBySide(options, [circuit])[0].garbage;
  const lines = circuit.lines.map((line) =>
    options.cleanAncillas && line.constant !== undefined ? { ...line, garbage: false } : line,
  );
  for (const { target, at } of statements) {
    const asked = target.lines.filter((line) => mask?.[line] !== '1');
    if (asked.length === 0)
      source.fail(`--garbage hides all of '${target.name}', so it would not be compared`, at);
    if (asked.some((line) => circuit.lines[line].garbage))
      source.notes.add(`${target.name} is assigned, and so is compared although the file has garbage in it`);
    for (const line of asked) lines[line] = { ...lines[line], garbage: false };
  }
  return { ...circuit, lines };
}

function namesBits(named: readonly NamedLines[], circuit: Circuit, { register }: ProblemOptions): boolean {
  if (eventsOf(circuit).length === 0) return false;
  const qubits = new RegisterTable({ ...circuit, measurements: undefined, dynamic: undefined }, register);
  return named.some(({ name, lines }) => String(qubits.select(name, 'outputs')) !== String(lines));
}

function wordsOf(
  { read }: FormulaRegisters,
  statements: readonly Statement[],
  phase: Term | undefined,
  wired: (register: NamedLines) => WordRegister,
): Words {
  const registers = [...read];
  const indexes = new Map(read.map(({ lines }, index) => [lines.join(), index]));
  const assignments = statements.map(({ target, term }) => ({
    register: indexes.get(target.lines.join()) ?? registers.push(target) - 1,
    term,
  }));
  return { registers: registers.map(wired), assignments, ...(phase && { phase }) };
}

export function compileExpectation(
  given: Circuit,
  formula: Formula,
  options: ProblemOptions,
  budget: Budget,
): Expectation {
  if (options.map !== undefined || options.ancillas) {
    const [option, instead] = options.ancillas
      ? ['ancillas', '--constants and --garbage']
      : ['map', '--register'];
    throw new InputError(`--${option} matches two files; with --expect, name the lines by ${instead}`);
  }
  const source = new Source(formula, '--expect');
  const assignments = parseAssignments(source);
  const [table] = registersOf([given], options.register);
  const declared = asDeclared(given, options);
  const free = freeLines(declared);
  const sources = declared.lines.map(({ constant }): number => (constant === 1 ? ONE : ZERO));
  free.forEach((line, input) => (sources[line] = input));
  const scope = inputScope([{ table, sources }]);
  const resolver = new Resolver(source, scope, factsOf(options.assume, scope));
  const statements = statementsOf(
    assignments.filter((each) => !isPhase(each)),
    resolver,
    table,
    declared,
  );
  const phase = phaseOf(assignments, resolver, table);
  const circuit = withAssignedKept(declared, statements, options, source);

  const registers = {
    read: resolver.operands.map(({ name }) => table.find(name, 'inputs') as NamedLines),
    assigned: statements.map(({ target }) => target),
  };
  const graph = new FormulaGraph(
    resolver,
    free.length,
    budget,
    new Set(registers.assigned.map(({ name }) => name)),
  );
  const ends = sources.map((each) => graph.edgeOf(each));
  for (const { target, term } of statements)
    graph.encoder.bits(term, target.lines.length).forEach((edge, bit) => (ends[target.lines[bit]] = edge));
  const kept = keptLines(circuit);
  const sign = phase ? graph.encoder.bits(phase, 1)[0] : FALSE;
  const { outputs: edges, ...nodes } = graph.netlistOf([...kept.map((line) => ends[line]), sign]);

  const outputOf = new Map(kept.map((line, output) => [line, output]));
  const words = wordsOf(registers, statements, phase, ({ name, lines }) => ({
    name,
    inputs: lines.map((line) => sources[line]),
    outputs: lines.map((line) => outputOf.get(line) ?? -1),
  }));
  const [inputs, outputs] = [portsOf(circuit, 'inputs'), portsOf(circuit, 'outputs')].map((ports) =>
    ports.map(({ label }) => ({ label })),
  );
  const [inputNames, outputNames] = [inputs, outputs].map((columns) => columns.map(({ label }) => label));
  const netlist = {
    ...nodes,
    outputs: edges.slice(0, -1),
    phase: edges[kept.length],
    words,
    inputNames,
    outputNames,
  };
  return {
    circuit,
    design: { inputs, outputs, netlist },
    registers,
    statesPhase: phase !== undefined,
    assignsBits: namesBits(registers.assigned, given, options),
    undefinedPlaces: graph.undefinedPlaces(),
    notes: [...source.notes],
  };
}

/** A formula that states the phase asks for `state` even beside garbage, where the default would not look at it. */
export function comparisonFor(
  { circuit, statesPhase }: Expectation,
  chosen: Comparison | undefined,
): { compare?: Comparison; notes: string[] } {
  const compare = chosen ?? (statesPhase ? 'state' : undefined);
  const lost = circuit.lines.find(({ garbage, constant }) => garbage && constant === undefined);
  if (compare === 'state' && lost) {
    throw new InputError(
      `the input of ${lost.name} ends as garbage, so the formula gives no phase between inputs; assign that line, or use --compare function`,
    );
  }
  return {
    compare,
    notes: statesPhase && compare !== 'state' ? [`--compare ${compare} does not see the expected phase`] : [],
  };
}
