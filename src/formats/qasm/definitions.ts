import { range } from '../../base/range.js';
import { LIMITS, overLimit } from '../limits.js';
import { cite } from '../line-scanner.js';
import {
  endApplication,
  readApplication,
  RESET,
  sizeOf,
  type Application,
  type Definition,
  type KnownGates,
} from './application.js';
import { COMPOSITES } from './composites.js';
import { ExpressionParser } from './expression.js';
import { areAlike } from './gate-comparison.js';
import { Lexer } from './lexer.js';
import { controlledNames, findOwnGate, OWN_GATES_NEED, primitives, type Primitive } from './library.js';
import { value, type Value } from './value.js';

/** `hqslib1.inc` and its users declare the hardware's own gates as opaque. */
const HARDWARE_GATES = ['Rz', 'U1q', 'ZZ', 'RZZ', 'Rxxyyzz'];

/** A definition's text without its layout and comments. */
function spelling(text: string): string {
  return (text.replace(/\/\/.*|\/\*[^]*?\*\//g, ' ').match(/[\p{L}\w.]+|\S/gu) ?? []).join(' ');
}

function withControls(
  gate: Application['gate'],
  name: string,
  count: number,
): Application['gate'] | undefined {
  if (count === 0) return gate;
  if (!('body' in gate))
    return gate.controls === 'any' ? undefined : { ...gate, controls: gate.controls + count };
  const qubits = gate.qubits + count;
  const angles = range(gate.parameters).map((k) => (values: readonly Value[]) => values[k]);
  const application = { name, gate, angles, polarities: new Array<boolean>(count).fill(true), exponents: [] };
  return { ...gate, ...sizeOf(application, qubits), qubits, body: [[application, range(qubits)]] };
}

/** Takes staq's `ancilla w[2];`, and names its qubits `w[0]` and `w[1]`. */
function declareAncillas(lexer: Lexer, expressions: ExpressionParser, qubits: Map<string, number>): void {
  const name = lexer.name("the register's name");
  if (qubits.has(name) || qubits.has(`${name}[0]`))
    lexer.fail(`${cite(name)} is declared twice`, lexer.previous());
  lexer.expect('[');
  const size = expressions.integer();
  if (qubits.size + size > LIMITS.lines) lexer.fail(overLimit('lines'));
  for (let k = 0; k < size; k++) qubits.set(`${name}[${k}]`, qubits.size);
  lexer.expect(']');
  lexer.expect(';');
}

function readNames(lexer: Lexer, closing: string, what: string): Map<string, number> {
  const indexes = new Map<string, number>();
  lexer.list(closing, () => {
    if (indexes.has(lexer.token)) lexer.fail(`${cite(lexer.token)} is declared twice`);
    indexes.set(lexer.name(what), indexes.size);
  });
  return indexes;
}

/** The gates that a program can use: its own, then the standard ones. */
export class GateScope implements KnownGates {
  private readonly standard: ReadonlyMap<string, Primitive>;
  /** A string says why the gate cannot be used. */
  private readonly defined = new Map<string, Application['gate'] | string>();
  private readonly found = new Map<string, Application['gate']>();
  private readonly texts = new Map<string, string>();
  /** The copies of standard libraries that lie beside the file, each in the ways that it can be read. */
  private readonly copies = new Map<string, readonly GateScope[]>();
  /** For each gate that has been used or is known to be in dispute: the library that means another by it. */
  private readonly dissent = new Map<string, string | undefined>();
  /** Whether a definition has a power that depends on its parameters, and so no fixed size. */
  hasOpenPowers = false;

  constructor(
    version: number,
    private readonly noteOnce: (cause: string) => void,
  ) {
    this.standard = primitives(version);
  }

  defines(name: string): boolean {
    return this.defined.has(name);
  }

  find(name: string, lexer: Lexer): Application['gate'] {
    const gate = this.defined.get(name) ?? this.findInLibraries(name, lexer) ?? `unknown gate ${cite(name)}`;
    return typeof gate === 'string' ? lexer.fail(gate, lexer.previous()) : gate;
  }

  addCopy(file: string, readings: readonly GateScope[]): void {
    this.copies.set(file, readings);
    this.hasOpenPowers ||= readings[0].hasOpenPowers;
  }

  dispute(library: string, names: readonly string[]): void {
    for (const name of names) this.dissent.set(name, library);
  }

  /** Reads what follows `opaque`. */
  declareOpaque(lexer: Lexer): void {
    const name = lexer.name("the gate's name");
    if (name !== 'delay' && !HARDWARE_GATES.includes(name))
      this.defined.set(name, `${cite(name)} is opaque: its matrix is not known`);
    lexer.skipStatement();
  }

  /** Reads what follows `gate`. */
  define(lexer: Lexer, expressions: ExpressionParser): void {
    const name = lexer.name("the gate's name");
    const [place, { start }] = [lexer.previous(), lexer.mark()];
    const taken = (): string => lexer.text.slice(start, lexer.previous().start + 1);
    if (this.defined.has(name)) {
      lexer.skipStatement();
      if (spelling(taken()) === spelling(this.texts.get(name) ?? '')) return;
      lexer.fail(`gate ${cite(name)} is defined twice, in different ways`, place);
    }
    this.defined.set(name, `gate ${cite(name)} contains itself`);
    const definition = this.readDefinition(lexer, expressions, this);
    this.texts.set(name, taken());
    const own = OWN_GATES_NEED.some((needed) => this.defined.has(needed))
      ? undefined
      : findOwnGate(name, taken());
    this.defined.set(name, own ?? definition);
  }

  private findInLibraries(name: string, lexer: Lexer): Application['gate'] | undefined {
    const standard = this.findStandard(name);
    for (const [file, readings] of this.copies) {
      const copied = readings
        .map(({ defined }) => defined.get(name))
        .filter((gate) => typeof gate === 'object');
      if (copied.length === 0) continue;
      if (!standard) return copied[0];
      if (this.dissent.has(name)) break;
      const agrees = copied.some((gate) => areAlike(gate, standard, (cause) => lexer.fail(cause)));
      this.dissent.set(name, agrees ? undefined : file);
    }
    const library = this.dissent.get(name);
    if (library)
      this.noteOnce(`${library} defines another ${cite(name)} than the built-in one, which is used`);
    return standard;
  }

  private findStandard(name: string): Application['gate'] | undefined {
    let gate = this.found.get(name);
    if (gate) return gate;
    for (const [base, controls] of controlledNames(name)) {
      const bare = this.standard.get(base) ?? this.composite(base);
      gate ??= bare && withControls(bare, base, controls);
    }
    if (gate) this.found.set(name, gate);
    return gate;
  }

  private composite(name: string): Definition | undefined {
    const text = COMPOSITES.get(name);
    if (!text) return undefined;
    const lexer = new Lexer(text);
    const expressions = new ExpressionParser(lexer, { version: 3, constants: new Map() });
    const definition = this.readDefinition(lexer, expressions, {
      defines: () => false,
      find: (inner) => this.findStandard(inner) as Application['gate'],
    });
    return name === 'ms' ? { ...definition, lastAngle: value(0, 0.5) } : definition;
  }

  private readDefinition(lexer: Lexer, expressions: ExpressionParser, known: KnownGates): Definition {
    const hasParameters = lexer.accept('(');
    const parameters = hasParameters ? readNames(lexer, ')', 'a parameter') : new Map<string, number>();
    if (hasParameters) lexer.expect(')');
    const qubits = readNames(lexer, '{', 'a qubit');
    const width = qubits.size;
    lexer.expect('{');
    expressions.parameters = parameters;
    expressions.operations = 0;
    const body: [Application, number[]][] = [];
    let [gates, operands, depth] = [0, 0, 1];
    while (!lexer.accept('}')) {
      const first = lexer.name("a gate or '}'");
      if (/^(?:for|if|measure)$/.test(first) && !known.defines(first))
        lexer.fail(
          `${first === 'for' ? 'a loop' : cite(first)} in a gate's body is not supported`,
          lexer.previous(),
        );
      if (!known.defines(first) && (first === 'ancilla' || (first === 'dirty' && lexer.accept('ancilla')))) {
        declareAncillas(lexer, expressions, qubits);
        continue;
      }
      if (first.toLowerCase() === 'barrier' && !known.defines(first)) {
        lexer.list(';', () => lexer.name('a qubit'));
        lexer.expect(';');
        continue;
      }
      const application =
        first.toLowerCase() === 'reset' && !known.defines(first)
          ? { name: first, gate: RESET, angles: [], polarities: [], exponents: [] }
          : readApplication(first, lexer, expressions, known);
      const own = lexer.list(';', () => {
        let name = lexer.name('a qubit');
        if (qubits.has(`${name}[0]`) && lexer.at('[')) name += `[${lexer.plainIndex()}]`;
        return qubits.get(name) ?? lexer.fail(`${cite(name)} is not a qubit of this gate`, lexer.previous());
      });
      endApplication(application, own.length, lexer);
      if (new Set(own).size < own.length) lexer.fail('a qubit occurs twice in one gate', lexer.previous());
      const size = sizeOf(application, own.length);
      gates += size.gates;
      operands += size.operands;
      depth = Math.max(depth, size.depth + 1);
      if (depth > LIMITS.nesting) lexer.fail(overLimit('nesting'), lexer.previous());
      this.hasOpenPowers ||= application.exponents.some((exponent) => typeof exponent === 'function');
      body.push([application, own]);
    }
    expressions.parameters = new Map();
    operands += expressions.operations;
    const resets = body.some(([{ gate }]) => 'body' in gate && gate.resets);
    const ancillas = qubits.size - width;
    const borrows = ancillas > 0 || body.some(([{ gate }]) => 'body' in gate && gate.borrows);
    return {
      parameters: parameters.size,
      qubits: width,
      ancillas,
      borrows,
      body,
      gates,
      operands,
      depth,
      resets,
    };
  }
}
