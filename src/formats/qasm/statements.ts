import { LIMITS, overLimit } from '../limits.js';
import { cite } from '../line-scanner.js';
import { endApplication, hasModifier, readAngles, readApplication, type Application } from './application.js';
import { ControlFlow } from './control-flow.js';
import { ExpressionParser } from './expression.js';
import { include } from './includes.js';
import type { Lexer } from './lexer.js';
import { freeParameter } from './parameters.js';
import { readPragma } from './pragmas.js';
import type { Program, Subroutine } from './program.js';
import { membersOf, type Operand, type Registers } from './registers.js';
import { callSubroutine, readParameters } from './subroutines.js';

const REFUSED = new Map([
  ['while', "a 'while' loop is not supported, since its length depends on the run: write 'for' and 'if'"],
  ['switch', "'switch' is not supported: write 'if' and 'else'"],
  ['else', "this 'else' follows no 'if'"],
  ...['break', 'continue'].map(
    (word) => [word, `'${word}' is not supported: every turn of a loop is read`] as const,
  ),
  ['openqasm', 'OPENQASM must be the first statement'],
  ...'defcal cal extern return output array bool int uint float angle complex duration stretch'
    .split(' ')
    .map((word) => [word, `'${word}' is outside the part of OpenQASM that revdd reads`] as const),
]);
/** A gate without angles under fixed numbers of controls, up to its first operand. */
const CONTROLLED = /(?:(?:neg)?ctrl(?:\(\d+\))? @ ){1,32}\w+(?= [a-z])/y;
/** With fewer, the values that refute a pair might not fit the type. */
const LEAST_PARAMETER_BITS = 32;
const MOST_REMEMBERED = 4096;

/** Reads the statements of one file into a program. */
export class StatementReader {
  private readonly expressions: ExpressionParser;
  private readonly flow: ControlFlow;
  /** The gates met so far, by name or by their `CONTROLLED` text. Most statements of a large file repeat one. */
  private readonly plain = new Map<string, Application>();

  constructor(
    private readonly lexer: Lexer,
    private readonly program: Program,
  ) {
    this.expressions = new ExpressionParser(lexer, program);
    this.flow = new ControlFlow(lexer, program, this.expressions, this);
  }

  readAll(): void {
    while (this.lexer.kind !== 'end') this.statement();
  }

  statement(): void {
    const { lexer, program } = this;
    if (program.lexers.length === 1) program.sourceLine = lexer.line;
    if (lexer.kind !== 'name' || lexer.token === 'pragma') {
      if (lexer.token === '#' || lexer.token === '@' || lexer.token === 'pragma')
        readPragma(lexer, program, this.qubits);
      else if (!lexer.accept(';')) lexer.unexpected('a statement');
      return;
    }
    const head = lexer.token === 'ctrl' || lexer.token === 'negctrl' ? lexer.peek(CONTROLLED) : undefined;
    const controlled = head && this.plain.get(head);
    if (controlled) {
      lexer.skip(head);
      return this.gate(controlled);
    }
    const word = lexer.advance();
    const plain = this.plain.get(word);
    if (plain?.angles.length === 0 && lexer.kind === 'name') this.gate(plain);
    else if (plain && lexer.token === '(') {
      const { name, gate, polarities, exponents } = plain;
      this.gate({ name, gate, angles: readAngles(plain, lexer, this.expressions), polarities, exponents });
    } else if (program.bits.has(word) && lexer.kind !== 'name' && lexer.token !== '(') this.assignment(word);
    else if (program.subroutines.has(word))
      callSubroutine(
        program.subroutines.get(word) as Subroutine,
        lexer,
        this.expressions,
        this.qubits,
        program,
      );
    else if (program.scope.defines(word) || !this.keyword(word.toLowerCase())) {
      const application = readApplication(word, lexer, this.expressions, program.scope);
      if (application.name === word && !hasModifier(application)) this.plain.set(word, application);
      else if (head && this.plain.size < MOST_REMEMBERED) this.plain.set(head, application);
      this.gate(application);
    }
  }

  private readonly qubits = (): Operand => this.select(this.program.qubits, this.lexer.name('a qubit'));

  /** A slice of a huge register takes a few characters to write and long to list, so it counts as work. */
  select(registers: Registers, name: string): Operand {
    const operand = registers.select(name, this.lexer, this.expressions);
    if (typeof operand !== 'number') this.program.expander.spend(operand.length);
    return operand;
  }

  private gate(application: Application): void {
    const { lexer, program } = this;
    // The layout and the interface are in the comments before the first gate.
    lexer.keepsComments = false;
    const operands = program.qubits.selectPlain(lexer) ?? this.operands();
    endApplication(application, operands.length, lexer);
    program.apply(application, operands);
  }

  /** SliQEC's files have no commas between them. */
  private operands(): Operand[] {
    const { lexer, program } = this;
    const operands = lexer.list(';', this.qubits);
    while (program.qubits.has(lexer.token) && lexer.line === lexer.previous().line)
      operands.push(this.qubits());
    return operands;
  }

  /** False if the word, which has been taken, starts no statement but a gate. */
  private keyword(word: string): boolean {
    const { lexer, program } = this;
    const refusal = REFUSED.get(word);
    if (refusal) program.fail(refusal);
    if (word === 'qreg' || word === 'qubit' || word === 'creg' || word === 'bit') this.declaration(word);
    else if (word === 'gate') program.scope.define(lexer, this.expressions);
    else if (word === 'opaque') program.scope.declareOpaque(lexer);
    else if (word === 'include') this.include();
    else if (word === 'measure') this.measurement(undefined);
    else if (word === 'reset') this.reset();
    else if (word === 'input') this.input();
    else if (word === 'const') this.constant();
    else if (word === 'let') this.alias();
    else if (word === 'def') this.subroutine();
    else if (word === 'box') this.flow.box();
    else if (word === 'for') this.flow.loop();
    else if (word === 'if') this.flow.branch();
    else if (word === 'barrier' || word === 'delay') this.pause(word);
    else return false;
    // A definition may have taken over a standard gate's name.
    if (word === 'gate' || word === 'opaque' || word === 'include' || word === 'def') this.plain.clear();
    return true;
  }

  size(): number | undefined {
    if (!this.lexer.accept('[')) return undefined;
    const size = this.expressions.integer();
    this.lexer.expect(']');
    return size;
  }

  private declaration(keyword: string): void {
    const { lexer, program } = this;
    if (keyword.startsWith('q') && this.flow.isNested)
      program.fail('qubits cannot be declared in a loop or a branch');
    const sizeBefore = this.size();
    const name = lexer.name("the register's name");
    const kind = keyword.startsWith('q') ? 'qubit' : 'bit';
    const declared = program.declare(kind, name, sizeBefore ?? this.size(), this.flow.isNested);
    if (keyword === 'bit' && lexer.token === '=') this.assignMeasurement(declared);
    else lexer.expect(';');
  }

  private assignment(name: string): void {
    this.assignMeasurement(this.select(this.program.bits, name));
  }

  private assignMeasurement(bits: Operand): void {
    const { lexer } = this;
    if (!lexer.accept('=') || lexer.token.toLowerCase() !== 'measure')
      lexer.fail(
        "expected '= measure': classical arithmetic and other assignments to bits are not supported",
      );
    lexer.advance();
    this.measurement(bits);
  }

  private measurement(assigned: Operand | undefined): void {
    const { lexer, program } = this;
    const qubits = this.qubits();
    const hasArrow = assigned === undefined && lexer.accept('->');
    const bits = hasArrow ? this.select(program.bits, lexer.name('a bit')) : assigned;
    lexer.expect(';');
    program.measure(qubits, bits);
  }

  private reset(): void {
    const qubits = this.qubits();
    this.lexer.expect(';');
    this.program.reset(qubits);
  }

  private pause(keyword: string): void {
    const { lexer } = this;
    if (keyword === 'delay') lexer.skipDuration();
    lexer.list(';', this.qubits);
    lexer.expect(';');
    this.program.noteOnce(`${keyword}s are dropped`);
  }

  private constant(): void {
    const { lexer, expressions, program } = this;
    const type = lexer.name('a type');
    const bits = this.size();
    const name = lexer.name("the constant's name");
    lexer.expect('=');
    const value = expressions.typed(type, bits);
    if (!program.constants.declare(name, value)) program.fail(`${cite(name)} is declared twice`);
    lexer.expect(';');
  }

  private input(): void {
    const { lexer, program } = this;
    if (!lexer.options.parameters)
      program.fail('only info and check take free parameters, without --emit and --report: bind them first');
    const type = lexer.name('a type').toLowerCase();
    const bits = this.size() ?? Infinity;
    if ((type !== 'float' && type !== 'angle') || bits < LEAST_PARAMETER_BITS)
      program.fail(`a free parameter must be a float or an angle, of ${LEAST_PARAMETER_BITS} bits or more`);
    const name = lexer.name("the parameter's name");
    if (this.flow.isNested) program.fail('a free parameter cannot be declared in a loop or a branch');
    if (!program.constants.declare(name, freeParameter(name)))
      program.fail(`${cite(name)} is declared twice`);
    lexer.expect(';');
    if (type === 'angle')
      program.noteOnce(
        'a free angle is read as a real number, as Qiskit does: arithmetic on it does not wrap at 2π',
      );
  }

  private alias(): void {
    const { lexer, program } = this;
    const name = lexer.name('a name');
    lexer.expect('=');
    let operand = this.qubits();
    while (lexer.accept('++')) {
      operand = membersOf(operand).concat(this.qubits());
      if (operand.length > LIMITS.lines) program.fail(overLimit('lines'));
      program.expander.spend(operand.length);
    }
    lexer.expect(';');
    program.qubits.alias(name, operand, lexer);
  }

  private include(): void {
    const { lexer, program } = this;
    const name =
      lexer.kind === 'string' ? lexer.advance().slice(1, -1) : lexer.unexpected('a file name in quotes');
    lexer.expect(';');
    include(name, lexer, program, (inner, into) => new StatementReader(inner, into).readAll());
  }

  /** A subroutine's body is read at each call, as a loop's is at each turn. */
  private subroutine(): void {
    const { lexer, program } = this;
    const name = lexer.name("the subroutine's name");
    if (program.subroutines.has(name) || program.scope.defines(name))
      program.fail(`${cite(name)} is defined twice`);
    const parameters = readParameters(lexer, () => this.size());
    const body = lexer.mark();
    if (!lexer.at('{')) lexer.unexpected("'{'");
    lexer.skipStatement();
    const run = (): void => {
      const caller = lexer.mark();
      lexer.keepsComments = false;
      lexer.rewind(body);
      this.flow.block();
      program.expander.spend(lexer.mark().start - body.start);
      lexer.rewind(caller);
    };
    program.subroutines.set(name, { parameters, lexer, run });
  }
}
