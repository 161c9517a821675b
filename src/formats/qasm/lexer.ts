import { InputError, type Location } from '../../base/input-error.js';
import { normalizeText } from '../encoding.js';
import { cite } from '../line-scanner.js';
import { POLL_INTERVAL, type ParseOptions } from '../parse-options.js';
import { plainText } from '../typography.js';

export type TokenKind = 'name' | 'number' | 'string' | 'symbol' | 'end';

/** A place in the text that the lexer can return to, or name in a message. */
export interface Mark {
  readonly start: number;
  readonly line: number;
}

const NEWLINE = 10;
const SPACE = 32;
const QUOTE = 34;
const DOLLAR = 36;
const APOSTROPHE = 39;
const STAR = 42;
const PLUS = 43;
const COMMA = 44;
const MINUS = 45;
const DOT = 46;
const SLASH = 47;
const SEMICOLON = 59;
const GREATER = 62;
const OPENING_BRACKET = 91;
const CLOSING_BRACKET = 93;
const UNDERSCORE = 95;
const NO_BREAK_SPACE = 160;
/** MQT SyReC names a register for each bit of a signal: `n[0].1`. */
const SIGNAL_BIT = /(?:\[\d+\])+\.\d+(?=\[)/y;
const NUMBER = /(?:\d[\d_]*\.?[\d_]*|\.\d+)(?:[eE][-+]?\d+)?/y;

function isDigit(code: number): boolean {
  return code >= 48 && code <= 57;
}

function isLetter(code: number): boolean {
  const lower = code | 32;
  return (lower >= 97 && lower <= 122) || code === UNDERSCORE || code > NO_BREAK_SPACE;
}

/** Holds one token of an OpenQASM program at a time. */
export class Lexer {
  kind: TokenKind = 'end';
  /** The token's text; a string keeps its quotes, so that it equals no keyword or symbol. */
  token = '';
  line = 1;
  /** The `//` comments met so far, while `keepsComments` holds. */
  readonly comments: (Mark & { readonly text: string })[] = [];
  keepsComments = true;
  readonly text: string;
  private start = 0;
  private position = 0;
  private previousStart = 0;
  private previousLine = 1;
  private tokens = 0;
  private readonly mayNameSignals: boolean;

  constructor(
    text: string,
    readonly options: ParseOptions = {},
  ) {
    this.text = plainText(normalizeText(text, options.poll), 'program');
    this.mayNameSignals = this.text.includes('].');
    this.advance();
  }

  /** Returns the current token, and moves to the next. */
  advance(): string {
    const { text, token } = this;
    if (++this.tokens % POLL_INTERVAL === 0) this.options.poll?.();
    this.previousStart = this.start;
    this.previousLine = this.line;
    const start = (this.start = this.skipSpace());
    let end = start + 1;
    if (start >= text.length) this.kind = 'end';
    else {
      const code = text.charCodeAt(start);
      const next = end < text.length ? text.charCodeAt(end) : 0;
      if (isLetter(code) || code === DOLLAR) {
        this.kind = 'name';
        while (end < text.length && (isLetter(text.charCodeAt(end)) || isDigit(text.charCodeAt(end)))) end++;
        if (this.mayNameSignals) {
          SIGNAL_BIT.lastIndex = end;
          if (SIGNAL_BIT.test(text)) end = SIGNAL_BIT.lastIndex;
        }
      } else if (isDigit(code) || (code === DOT && isDigit(next))) {
        this.kind = 'number';
        end = this.numberEnd(start);
      } else if (code === QUOTE || code === APOSTROPHE) {
        this.kind = 'string';
        end = text.indexOf(text[start], end) + 1;
        if (end === 0 || text.slice(start, end).includes('\n')) this.fail('a quotation mark is not closed');
      } else {
        this.kind = 'symbol';
        if (code === MINUS ? next === GREATER : code === next && (code === STAR || code === PLUS)) end++;
      }
    }
    this.token = text.slice(start, end);
    this.position = end;
    return token;
  }

  at(token: string): boolean {
    return this.token === token;
  }

  accept(token: string): boolean {
    if (this.token !== token) return false;
    this.advance();
    return true;
  }

  expect(token: string): void {
    // A missing semicolon belongs to the line before the token that shows it.
    if (!this.accept(token)) this.unexpected(`'${token}'`, token === ';' ? this.previous() : this.mark());
  }

  /** Takes a keyword in any letter case. */
  expectKeyword(keyword: string): void {
    if (this.token.toLowerCase() === keyword) this.advance();
    else this.unexpected(`'${keyword}'`);
  }

  name(what: string): string {
    return this.kind === 'name' ? this.advance() : this.unexpected(what);
  }

  /** Items separated by commas, up to `closing`, which is left to the caller. */
  list<Item>(closing: string, item: () => Item): Item[] {
    const items: Item[] = [];
    while (this.token !== closing) {
      items.push(item());
      if (!this.accept(',')) break;
    }
    return items;
  }

  /** At `[`: takes a whole `[12]` in one step. Else takes nothing and gives −1. */
  plainIndex(): number {
    const { text, position } = this;
    let index = 0;
    let at = position;
    for (; isDigit(text.charCodeAt(at)); at++) index = 10 * index + text.charCodeAt(at) - 48;
    if (at === position || text[at] !== ']') return -1;
    this.position = at + 1;
    this.advance();
    return index;
  }

  /**
   * At the name of `register`: takes `q[1], q[12]` up to its semicolon in one step, which is most of a large file.
   * Takes nothing if the operands are written in any other way, or if an index is outside the register.
   */
  plainOperands(register: readonly number[]): number[] | undefined {
    const { text, token: name } = this;
    const operands: number[] = [];
    for (let at = this.position; text.charCodeAt(at) === OPENING_BRACKET; at += name.length) {
      const first = ++at;
      let index = 0;
      for (let code; isDigit((code = text.charCodeAt(at))); at++) index = 10 * index + code - 48;
      if (at === first || text.charCodeAt(at++) !== CLOSING_BRACKET || index >= register.length) break;
      operands.push(register[index]);
      const separator = text.charCodeAt(at);
      if (separator === SEMICOLON) {
        this.position = at;
        this.advance();
        return operands;
      }
      if (separator !== COMMA) break;
      if (text.charCodeAt(++at) === SPACE) at++;
      for (let i = 0; i < name.length; i++)
        if (text.charCodeAt(at + i) !== name.charCodeAt(i)) return undefined;
    }
    return undefined;
  }

  /** The text that a sticky pattern matches from the current token on. */
  peek(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.start;
    return pattern.test(this.text) ? this.text.slice(this.start, pattern.lastIndex) : undefined;
  }

  /** Takes text that `peek` gave. It must hold no line end. */
  skip(text: string): void {
    this.position = this.start + text.length;
    this.advance();
  }

  /** Skips a statement or a block, whatever it holds. */
  skipStatement(): void {
    // The braces of a set, as in `in {0, 1}` and `q[{0, 1}]`, end nothing.
    let isSet = false;
    for (let depth = 0, previous = ''; ;) {
      if (this.kind === 'end') this.unexpected(depth > 0 ? "'}'" : "';'");
      const token = this.advance();
      if (token === '{' && depth++ === 0) isSet = previous === '[' || previous.toLowerCase() === 'in';
      else if (token === '}' ? --depth <= 0 && !isSet : token === ';' && depth === 0) return;
      previous = token;
    }
  }

  /** Skips the `[10ns]` or `(10)` of a delay. */
  skipDuration(): void {
    if (!this.at('[') && !this.at('(')) this.unexpected('a duration');
    let depth = 0;
    do {
      if (this.kind === 'end') this.unexpected("']'");
      const token = this.advance();
      if (token === '[' || token === '(') depth++;
      else if (token === ']' || token === ')') depth--;
    } while (depth > 0);
  }

  skipLine(): void {
    this.position = this.lineEnd(this.start);
    this.advance();
  }

  mark(): Mark {
    return { start: this.start, line: this.line };
  }

  /** The place of the token last taken. */
  previous(): Mark {
    return { start: this.previousStart, line: this.previousLine };
  }

  rewind({ start, line }: Mark): void {
    this.position = start;
    this.line = line;
    this.advance();
  }

  location({ start, line }: Mark): Location {
    const from = start === 0 ? 0 : this.text.lastIndexOf('\n', start - 1) + 1;
    return { file: this.options.file, line, text: this.text.slice(from, this.lineEnd(start)).trim() };
  }

  fail(cause: string, at = this.mark()): never {
    throw new InputError(cause, this.location(at));
  }

  unexpected(expected: string, at = this.mark()): never {
    if (this.kind === 'end') this.fail(`the file ends before ${expected}: is it cut off?`, this.previous());
    return this.fail(`expected ${expected}, not ${cite(this.token)}`, at);
  }

  private lineEnd(from: number): number {
    const end = this.text.indexOf('\n', from);
    return end < 0 ? this.text.length : end;
  }

  private numberEnd(start: number): number {
    const { text } = this;
    let end = start;
    while (isDigit(text.charCodeAt(end))) end++;
    if (text.charCodeAt(end) === DOT) for (end++; isDigit(text.charCodeAt(end));) end++;
    if (!isLetter(text.charCodeAt(end))) return end;
    NUMBER.lastIndex = start;
    NUMBER.test(text);
    return NUMBER.lastIndex;
  }

  private skipSpace(): number {
    const { text } = this;
    let at = this.position;
    for (; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === NEWLINE) this.line++;
      else if (code === SLASH && text.charCodeAt(at + 1) === SLASH) at = this.lineComment(at) - 1;
      else if (code === SLASH && text.charCodeAt(at + 1) === STAR) at = this.blockComment(at) - 1;
      else if (code > SPACE && code !== NO_BREAK_SPACE) break;
    }
    return at;
  }

  private lineComment(start: number): number {
    const end = this.lineEnd(start);
    if (this.keepsComments) {
      this.comments.push({
        start,
        line: this.line,
        text: this.text
          .slice(start + 2, end)
          .replace(/^ /, '')
          .trimEnd(),
      });
    }
    return end;
  }

  private blockComment(start: number): number {
    const close = this.text.indexOf('*/', start + 2);
    if (close < 0) this.fail('the comment is not closed: is the file cut off?', { start, line: this.line });
    for (let at = start; at < close; at++) if (this.text.charCodeAt(at) === NEWLINE) this.line++;
    return close + 2;
  }
}
