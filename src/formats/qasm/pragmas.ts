import { LARGEST_DEFECT } from '../../numbers/tolerances.js';
import { Complex } from 'complex.js';
import type { Application, Definition } from './application.js';
import type { Lexer } from './lexer.js';
import type { Primitive } from './library.js';
import { membersOf, type Operand } from './registers.js';
import type { Rounding } from './rounding.js';
import { twoLevelGates, unitarityDefect } from './unitary-matrix.js';
import { literal, value } from './value.js';

const REST_OF_LINE = /[^\n]*/y;
const UNITARY = /(?:#[ \t]*)?pragma[ \t]+braket[ \t]+unitary\b/iy;
/** They steer a compiler or name an account. None may have a statement on its line. */
const HARMLESS =
  /^(?:pragma braket verbatim|pragma (?:ibm\.)?(?:user|max_time) [^;{}]*|@(?:reversible|noswap))$/i;
const RESULT = /^pragma braket result [^;{}]*$/i;
const NOISE = /^(?:pragma |@).*\bnoise\b/i;
/** A matrix on more qubits takes thousands of gates. */
const MOST_QUBITS = 6;

const GENERAL: Primitive = {
  parameters: 4,
  controls: 0,
  targets: 1,
  shape: (angles) => ({ kind: 'u', angles }),
};

interface Target {
  apply(application: Application, operands: readonly Operand[]): void;
  noteOnce(cause: string): void;
  readonly expander: { readonly rounding: Rounding };
}

/** Reads a matrix whose entries are written as `0.5 - 0.5im`, and tells whether they are all whole. */
function readMatrix(lexer: Lexer): { matrix: Complex[][]; isWhole: boolean } {
  let isWhole = true;
  const entry = (): Complex => {
    let total = Complex.ZERO;
    do {
      const sign = lexer.accept('-') ? -1 : 1;
      if (sign > 0) lexer.accept('+');
      const { plain, error } =
        lexer.kind === 'number' ? literal(lexer.advance()) : lexer.unexpected('a number');
      isWhole &&= error === 0 && plain <= 1 && Number.isInteger(plain);
      total = total.add(lexer.accept('im') ? new Complex(0, sign * plain) : new Complex(sign * plain, 0));
    } while (lexer.at('+') || lexer.at('-'));
    return total;
  };
  const bracketed = <Item>(item: () => Item): Item[] => {
    lexer.expect('[');
    const items = lexer.list(']', item);
    lexer.expect(']');
    return items;
  };
  const matrix = bracketed(() => bracketed(entry));
  return { matrix, isWhole };
}

/** The first qubit is the most significant bit of a row's number, as in Braket. */
function definitionOf(matrix: Complex[][], qubits: number, error: number): Definition {
  const body = twoLevelGates(matrix).map(({ state, target, angles }): Definition['body'][number] => {
    const controls = Array.from({ length: qubits }, (_, bit) => bit).filter((bit) => bit !== target);
    const application = {
      name: 'unitary',
      gate: GENERAL,
      angles: angles.map((angle) => value(0, angle, error)),
      polarities: controls.map((bit) => ((state >> bit) & 1) === 1),
      exponents: [],
    };
    return [application, [...controls, target].map((bit) => qubits - 1 - bit)];
  });
  return { parameters: 0, qubits, body, gates: body.length, operands: body.length * (qubits + 1), depth: 1 };
}

function readUnitary(lexer: Lexer, program: Target, operand: () => Operand): void {
  const start = lexer.mark();
  const fail = (cause: string): never => lexer.fail(`the unitary pragma ${cause}`, start);
  lexer.skip(lexer.peek(UNITARY) as string);
  const hasParentheses = lexer.accept('(');
  const { matrix, isWhole } = readMatrix(lexer);
  if (hasParentheses) lexer.expect(')');
  const { line } = lexer.previous();
  const isOnLine = (): boolean => lexer.kind !== 'end' && lexer.line === line;
  const qubits = isOnLine() ? lexer.list(';', operand).flatMap((each) => [...membersOf(each)]) : [];
  if (lexer.previous().line !== line || (isOnLine() && !lexer.at(';'))) fail('must end with its qubits');
  if (qubits.length < 1 || qubits.length > MOST_QUBITS) fail(`takes 1 to ${MOST_QUBITS} qubits`);
  const size = 2 ** qubits.length;
  if (matrix.length !== size || matrix.some((row) => row.length !== size))
    fail(`needs a ${size}×${size} matrix for its qubits`);
  const defect = unitarityDefect(matrix);
  if (!(defect <= LARGEST_DEFECT))
    fail('has a matrix that is not unitary, or is printed with too few digits');
  const gate = definitionOf(matrix, qubits.length, isWhole ? 0 : Number.EPSILON);
  program.expander.rounding.charge(defect, 1);
  if (!isWhole) program.expander.rounding.rounded = true;
  program.apply({ name: 'unitary', gate, angles: [], polarities: [], exponents: [] }, qubits);
}

/** Reads a pragma or an annotation from its first token on. One that is not known could be a gate. */
export function readPragma(lexer: Lexer, program: Target, operand: () => Operand): void {
  if (lexer.peek(UNITARY)) return readUnitary(lexer, program, operand);
  const [written] = (lexer.peek(REST_OF_LINE) as string).split('//');
  const text = written
    .replace(/\s+/g, ' ')
    .replace(/^# ?/, '')
    .replace(/ ?;? ?$/, '');
  if (RESULT.test(text)) {
    lexer.skipLine();
    return program.noteOnce(
      'result pragmas are dropped: the whole state counts, whatever they observe of it',
    );
  }
  if (HARMLESS.test(text)) return lexer.skipLine();
  if (NOISE.test(text)) lexer.fail('noise is not unitary: remove this line to read the ideal circuit');
  if (!/^(?:pragma\b|@)/i.test(text)) lexer.fail("expected a pragma after '#': a comment starts with //");
  const what = text.startsWith('@') ? 'annotation' : 'pragma';
  lexer.fail(`this ${what} is not known, and could change the circuit: remove it if it does not`);
}
