import { ALWAYS, NEVER } from '../../circuit/dynamic.js';
import { LIMITS, overLimit } from '../limits.js';
import { readCondition } from './conditions.js';
import { cast } from './constants.js';
import type { ExpressionParser } from './expression.js';
import type { Lexer, Mark } from './lexer.js';
import type { Program } from './program.js';
import { membersOf, readRange, readSet, type Operand, type Registers, type Sequence } from './registers.js';
import { integer } from './value.js';

/** The headers with which a statement opens, and more. */
const UP_TO_BODY = /(?:if|for)\b(?:(?:\bin\s*|\[\s*)\{|[^;{])*/iy;
/** Where a loop's variable could decide how many gates a turn makes. */
const STEERING = /\b(?:if|pow|let|const|in\s*\{)[^;]*|\[[^\]]*:[^\]]*/gi;
/** What each character of a loop's body counts for, on every turn, against the limit on operands. */
const COST_OF_REREADING = 0.25;

/** What the reader of single statements does for their blocks. */
interface Reader {
  statement(): void;
  size(): number | undefined;
  select(registers: Registers, name: string): Operand;
}

/** Reads the statements that hold others: loops, branches, boxes and the bodies of subroutines. */
export class ControlFlow {
  /** The product of the enclosing loops' lengths. */
  private turns = 1;
  private depth = 0;

  constructor(
    private readonly lexer: Lexer,
    private readonly program: Program,
    private readonly expressions: ExpressionParser,
    private readonly reader: Reader,
  ) {}

  get isNested(): boolean {
    return this.depth > 0;
  }

  /** A box only binds a compiler. */
  box(): void {
    if (this.lexer.at('[')) this.lexer.skipDuration();
    if (!this.lexer.at('{')) this.lexer.unexpected("'{'");
    this.program.inBlock(() => this.block());
  }

  block(): void {
    if (++this.depth > LIMITS.nesting) this.program.fail(overLimit('nesting'));
    this.body();
    this.depth--;
  }

  private body(): void {
    if (!this.lexer.accept('{')) this.reader.statement();
    else while (!this.lexer.accept('}')) this.reader.statement();
  }

  /** A condition that reads no bit, such as one on a loop's variable, is settled here. */
  branch(): void {
    const { lexer, program } = this;
    lexer.keepsComments = false;
    const condition = readCondition(lexer, {
      bits: () =>
        program.bits.has(lexer.token)
          ? membersOf(this.reader.select(program.bits, lexer.advance())).map((member) =>
              program.readBit(member),
            )
          : undefined,
      integer: () => this.expressions.integer(),
      spend: (operands) => program.expander.spend(operands),
    });
    const isOpen = condition !== ALWAYS && condition !== NEVER;
    const arm = (isDead: boolean): void => (isDead ? this.skipBody() : program.inBlock(() => this.body()));
    if (++this.depth > LIMITS.nesting) program.fail(overLimit('nesting'));
    if (isOpen) program.record({ kind: 'if', condition });
    arm(condition === NEVER);
    if (this.acceptElse()) {
      if (isOpen) program.record({ kind: 'else' });
      arm(condition === ALWAYS);
    }
    if (isOpen) program.record({ kind: 'end' });
    this.depth--;
  }

  private acceptElse(): boolean {
    const { lexer, program } = this;
    return (
      lexer.token.toLowerCase() === 'else' && !program.scope.defines(lexer.token) && lexer.accept(lexer.token)
    );
  }

  /** Skips the body of a loop or a branch. Without braces, it takes an `else` for each `if` that it opens. */
  private skipBody(): void {
    const { lexer } = this;
    let open = 0;
    do {
      open +=
        lexer
          .peek(UP_TO_BODY)
          ?.replace(/\/\/.*|\/\*[^]*?\*\//g, '')
          .match(/\bif\s*\(/gi)?.length ?? 0;
      lexer.skipStatement();
    } while (open-- > 0 && this.acceptElse());
  }

  private loopValues(): Sequence {
    const { lexer, expressions } = this;
    if (lexer.accept('{')) return readSet(lexer, expressions);
    lexer.expect('[');
    const range = readRange(
      expressions.integer(),
      lexer,
      () => expressions.integer(),
      (bound) => bound,
    );
    lexer.expect(']');
    return range;
  }

  /** Unrolls a loop by reading its body once for each value. */
  loop(): void {
    const { lexer, program, turns } = this;
    const first = lexer.name('a variable');
    const bits = this.reader.size();
    const hasType = lexer.token.toLowerCase() !== 'in';
    const [type, variable] = hasType ? [first, lexer.name('a variable')] : ['int', first];
    const header = lexer.previous();
    const fail = (cause: string): never => lexer.fail(cause, header);
    lexer.expectKeyword('in');
    const values = this.loopValues();
    if ((this.turns *= values.length) > LIMITS.gates) program.fail(`the loop is ${overLimit('gates')}`);
    if (++this.depth > LIMITS.nesting) program.fail(overLimit('nesting'));
    lexer.keepsComments = false;
    const body = lexer.mark();
    const { gates } = program.expander;
    const before = gates.length;
    if (values.length === 0) this.skipBody();
    for (let turn = 0; turn < values.length; turn++) {
      lexer.rewind(body);
      program.inBlock(() => {
        program.constants.declare(variable, cast(integer(values.at(turn) as number), type, bits, fail));
        this.body();
      });
      program.expander.spend(COST_OF_REREADING * (lexer.mark().start - body.start));
      const toCome = turn === 0 ? (values.length - 1) * (gates.length - before) : 0;
      if (gates.length + toCome > LIMITS.gates && this.turnsAreAlike(variable, body))
        fail(`the loop is ${overLimit('gates')}`);
    }
    this.turns = turns;
    this.depth--;
  }

  /** Whether every turn of the loop whose body has just been read makes as many gates. */
  private turnsAreAlike(variable: string, body: Mark): boolean {
    const { lexer, program } = this;
    const text = lexer.text.slice(body.start, lexer.mark().start);
    const hasVariable = (part: string): boolean => part.split(/[^\p{L}\w]+/u).includes(variable);
    if (!hasVariable(text)) return true;
    return (
      !program.scope.hasOpenPowers &&
      program.subroutines.size === 0 &&
      !text.match(STEERING)?.some(hasVariable)
    );
  }
}
