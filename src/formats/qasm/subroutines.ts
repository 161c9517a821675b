// OpenQASM 3's `def`, where it takes qubits and numbers and returns nothing.
import { counted } from '../../base/wording.js';
import { LIMITS, overLimit } from '../limits.js';
import { cite } from '../line-scanner.js';
import type { ExpressionParser } from './expression.js';
import type { Lexer } from './lexer.js';
import type { Program, Subroutine } from './program.js';
import { membersOf, type Operand } from './registers.js';

type Parameter = Subroutine['parameters'][number];

const TYPES = ['qubit', 'qreg', 'int', 'uint', 'float', 'angle'];

/** Reads from `(` to `)`. `size` reads an optional `[n]`. */
export function readParameters(lexer: Lexer, size: () => number | undefined): Parameter[] {
  lexer.expect('(');
  const parameters = lexer.list(')', (): Parameter => {
    const type = lexer.token.toLowerCase();
    if (!TYPES.includes(type)) lexer.unexpected('a parameter that is a qubit or a number');
    lexer.advance();
    const before = size();
    return { type, name: lexer.name("the parameter's name"), size: before ?? size() };
  });
  lexer.expect(')');
  if (new Set(parameters.map(({ name }) => name)).size < parameters.length)
    lexer.fail('a parameter is declared twice', lexer.previous());
  if (lexer.at('->')) lexer.fail('a subroutine that returns a value is not supported');
  return parameters;
}

/** Reads the arguments of a call, and then the body with them. */
export function callSubroutine(
  { parameters, lexer: home, run }: Subroutine,
  lexer: Lexer,
  expressions: ExpressionParser,
  qubits: () => Operand,
  program: Program,
): void {
  lexer.expect('(');
  const bindings = parameters.map(({ name, type, size }, k): (() => unknown) => {
    if (k > 0) lexer.expect(',');
    if (!type.startsWith('q')) {
      const value = expressions.typed(type, size);
      return () => program.constants.declare(name, value);
    }
    const members = membersOf(qubits());
    if (members.length !== (size ?? 1))
      lexer.fail(
        `${cite(name)} takes ${counted(size ?? 1, 'qubit')}, not ${members.length}`,
        lexer.previous(),
      );
    return () => program.qubits.alias(name, size === undefined ? members[0] : members, lexer);
  });
  lexer.expect(')');
  lexer.expect(';');
  if (program.lexers.length > LIMITS.nesting) program.fail(overLimit('nesting'));
  program.lexers.push(home);
  program.inSubroutine(() => {
    for (const bind of bindings) bind();
    run();
  });
  program.lexers.pop();
}
