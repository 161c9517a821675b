import { LIMITS, overLimit } from '../limits.js';
import {
  elementCount,
  type Access,
  type Call,
  type Conditional,
  type Declaration,
  type Loop,
  type Module,
  type Program,
  type Statement,
} from './ast.js';
import type { Diagnostics } from './diagnostics.js';
import { parseExpression, parseSignal } from './expression-parser.js';
import { tokenize } from './lexer.js';
import { TokenStream } from './token-stream.js';

/** A multiplier of this width already takes millions of gates. */
const MAX_WIDTH = 1024;
const UNARY_UPDATES = { '~': '^', '++': '+', '--': '-' } as const;

/** Parses a program whose lines end in `\n`. Semicolons, `do` and `else` may be left out. */
export function parseProgram(text: string, diagnostics: Diagnostics): Program {
  const { tokens, settings } = tokenize(text, diagnostics);
  const stream = new TokenStream(tokens, diagnostics);
  const parser = new Parser(stream, settings.defaultWidth, diagnostics);
  const modules: Module[] = [];
  do modules.push(parser.module());
  while (stream.next.kind !== 'end');
  return { modules, exclusiveLoops: settings.exclusiveLoops, numberWidth: Math.max(32, parser.widest) };
}

class Parser {
  widest = 0;

  constructor(
    private readonly tokens: TokenStream,
    private readonly defaultWidth: number,
    private readonly diagnostics: Diagnostics,
  ) {}

  module(): Module {
    const { tokens } = this;
    const { line } = tokens.next;
    tokens.expect('module');
    const name = tokens.take('name');
    const parameters: Declaration[] = [];
    tokens.expect('(');
    while (!tokens.accept(')')) {
      parameters.push(this.declaration(tokens.expect('in', 'out', 'inout')));
      tokens.accept(',');
    }
    const locals: Declaration[] = [];
    let access = tokens.accept('wire', 'state');
    while (access) {
      locals.push(this.declaration(access));
      const separator = tokens.accept(',', ';');
      access = tokens.accept('wire', 'state') ?? (separator === ',' ? access : undefined);
    }
    return { name, parameters, locals, body: this.statements(), line };
  }

  private declaration(access: Access): Declaration {
    const { tokens } = this;
    const { line } = tokens.next;
    const name = tokens.take('name');
    const dimensions: number[] = [];
    while (tokens.accept('[')) dimensions.push(this.size(']'));
    const width = tokens.accept('(') ? this.size(')') : this.defaultWidth;
    const declaration = { access, name, dimensions, width, line };
    const bits = elementCount(declaration) * width;
    if (width > MAX_WIDTH) this.diagnostics.fail(`'${name}' is wider than ${MAX_WIDTH} bits`, declaration);
    if (!(bits > 0)) this.diagnostics.fail(`'${name}' has no bits`, declaration);
    if (bits > LIMITS.lines) this.diagnostics.fail(overLimit('lines'), declaration);
    this.widest = Math.max(this.widest, width);
    return declaration;
  }

  private size(closing: string): number {
    const size = Number(this.tokens.take('number'));
    this.tokens.expect(closing);
    return size;
  }

  private statements(): Statement[] {
    const { tokens } = this;
    const statements: Statement[] = [];
    do {
      statements.push(tokens.nested(() => this.statement()));
      while (tokens.accept(';'));
    } while (tokens.next.kind !== 'end' && !tokens.at('module', 'else', 'fi', 'rof'));
    return statements;
  }

  private statement(): Statement {
    const { tokens } = this;
    const { line } = tokens.next;
    if (tokens.accept('skip')) return { kind: 'skip', line };
    if (tokens.accept('for')) return this.loop(line);
    if (tokens.accept('if')) return this.conditional(line);
    if (tokens.at('call', 'uncall')) return this.call(line);
    const unary = tokens.accept('~', '++', '--');
    if (unary) {
      tokens.expect('=');
      return { kind: 'assign', operator: UNARY_UPDATES[unary], target: parseSignal(tokens), line };
    }
    if (tokens.next.kind !== 'name') tokens.unexpected('a statement');
    const target = parseSignal(tokens);
    if (tokens.accept('<=>')) return { kind: 'swap', left: target, right: parseSignal(tokens), line };
    const operator = tokens.accept('^', '+', '-') ?? tokens.unexpected("'^=', '+=', '-=' or '<=>'");
    tokens.expect('=');
    return { kind: 'assign', operator, target, value: parseExpression(tokens), line };
  }

  private call(line: number): Call {
    const { tokens } = this;
    const kind = tokens.expect('call', 'uncall');
    const name = tokens.take('name');
    const names: string[] = [];
    tokens.expect('(');
    if (!tokens.accept(')')) {
      do names.push(tokens.take('name'));
      while (tokens.expect(',', ')') === ',');
    }
    return { kind, name, arguments: names, line };
  }

  private loop(line: number): Loop {
    const { tokens } = this;
    const start = tokens.position;
    let counter = tokens.accept('$') ? tokens.take('name') : undefined;
    if (!tokens.accept('=')) {
      // In `for $n do`, the counter of an outer loop is the bound.
      tokens.position = start;
      counter = undefined;
    }
    const first = parseExpression(tokens);
    const ranged = counter === undefined ? tokens.accept('to') : tokens.expect('to');
    const bounds = ranged ? { from: first, to: parseExpression(tokens) } : { to: first };
    const stepped = tokens.accept('step');
    const downwards = stepped !== undefined && tokens.accept('-') !== undefined;
    const step = stepped && parseExpression(tokens);
    tokens.accept('do');
    const body = this.statements();
    tokens.expect('rof');
    return { kind: 'for', counter, ...bounds, step, downwards, body, line };
  }

  private conditional(line: number): Conditional {
    const { tokens } = this;
    const guard = parseExpression(tokens);
    tokens.expect('then');
    const thenBranch = this.statements();
    const elseBranch = tokens.accept('else') ? this.statements() : [];
    tokens.expect('fi');
    return { kind: 'if', guard, thenBranch, elseBranch, closingGuard: parseExpression(tokens), line };
  }
}
