import { LIMITS, overLimit } from '../limits.js';
import type { Diagnostics } from './diagnostics.js';
import type { Token } from './lexer.js';

/** The parser's view of the tokens. */
export class TokenStream {
  position = 0;
  private depth = 0;

  constructor(
    private readonly tokens: readonly Token[],
    private readonly diagnostics: Diagnostics,
  ) {}

  get next(): Token {
    return this.tokens[this.position];
  }

  /** Whether the next token is one of these symbols. */
  at(...symbols: string[]): boolean {
    return this.next.kind === 'symbol' && symbols.includes(this.next.text);
  }

  /** Takes the next token if it is one of `symbols`. */
  accept<T extends string>(...symbols: readonly T[]): T | undefined {
    return this.at(...symbols) ? (this.tokens[this.position++].text as T) : undefined;
  }

  expect<T extends string>(...symbols: readonly T[]): T {
    return this.accept(...symbols) ?? this.unexpected(symbols.map((symbol) => `'${symbol}'`).join(' or '));
  }

  take(kind: 'name' | 'number'): string {
    this.diagnostics.step();
    return this.next.kind === kind ? this.tokens[this.position++].text : this.unexpected(`a ${kind}`);
  }

  /** Parses something that can contain itself. */
  nested<T>(parse: () => T): T {
    if (++this.depth > LIMITS.nesting) this.fail(overLimit('nesting'));
    const result = parse();
    this.depth--;
    return result;
  }

  unexpected(expected: string): never {
    const { kind, text } = this.next;
    this.fail(`expected ${expected}, found ${kind === 'end' ? 'the end of the file' : `'${text}'`}`);
  }

  fail(cause: string): never {
    this.diagnostics.fail(cause, this.next);
  }
}
