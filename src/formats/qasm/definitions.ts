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
import { ExpressionParser } from './expression.js';
import { Lexer } from './lexer.js';
import { COMPOSITES, findOwnGate, findPrimitive, primitives, type Primitive } from './library.js';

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
  private redefinesStandard = false;

  constructor(version: number) {
    this.standard = primitives(version);
  }

  defines(name: string): boolean {
    return this.defined.has(name);
  }

  find(name: string, lexer: Lexer): Application['gate'] {
    const gate = this.defined.get(name) ?? this.findStandard(name) ?? `unknown gate ${cite(name)}`;
    return typeof gate === 'string' ? lexer.fail(gate, lexer.previous()) : gate;
  }

  /** Reads what follows `opaque`. */
  declareOpaque(lexer: Lexer): void {
    const name = lexer.name("the gate's name");
    if (name !== 'delay') this.defined.set(name, `${cite(name)} is opaque: its matrix is not known`);
    lexer.skipStatement();
  }

  /** Reads what follows `gate`. */
  define(lexer: Lexer, expressions: ExpressionParser): void {
    const name = lexer.name("the gate's name");
    if (this.defined.has(name)) lexer.fail(`gate ${cite(name)} is defined twice`, lexer.previous());
    this.defined.set(name, `gate ${cite(name)} contains itself`);
    this.redefinesStandard ||= this.findStandard(name) !== undefined;
    const { start } = lexer.mark();
    const definition = this.readDefinition(lexer, expressions, this);
    const own = this.redefinesStandard
      ? undefined
      : findOwnGate(name, lexer.text.slice(start, lexer.previous().start + 1));
    this.defined.set(name, own ?? definition);
  }

  private findStandard(name: string): Application['gate'] | undefined {
    let gate = this.found.get(name);
    if (gate) return gate;
    const composite = COMPOSITES.get(name);
    if (composite) {
      const lexer = new Lexer(composite);
      const expressions = new ExpressionParser(lexer, { version: 3, constants: new Map() });
      gate = this.readDefinition(lexer, expressions, {
        defines: () => false,
        find: (inner) => this.findStandard(inner) as Primitive,
      });
    } else gate = findPrimitive(this.standard, name);
    if (gate) this.found.set(name, gate);
    return gate;
  }

  private readDefinition(lexer: Lexer, expressions: ExpressionParser, known: KnownGates): Definition {
    const hasParameters = lexer.accept('(');
    const parameters = hasParameters ? readNames(lexer, ')', 'a parameter') : new Map<string, number>();
    if (hasParameters) lexer.expect(')');
    const qubits = readNames(lexer, '{', 'a qubit');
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
        const name = lexer.name('a qubit');
        return qubits.get(name) ?? lexer.fail(`${cite(name)} is not a qubit of this gate`, lexer.previous());
      });
      endApplication(application, own.length, lexer);
      if (new Set(own).size < own.length) lexer.fail('a qubit occurs twice in one gate', lexer.previous());
      const size = sizeOf(application, own.length);
      gates += size.gates;
      operands += size.operands;
      depth = Math.max(depth, size.depth + 1);
      if (depth > LIMITS.nesting) lexer.fail(overLimit('nesting'), lexer.previous());
      body.push([application, own]);
    }
    expressions.parameters = new Map();
    operands += expressions.operations;
    const resets = body.some(([{ gate }]) => 'body' in gate && gate.resets);
    return { parameters: parameters.size, qubits: qubits.size, body, gates, operands, depth, resets };
  }
}
