import { InputError, locate, type Location } from '../base/input-error.js';
import { normalizeText } from './encoding.js';
import { LIMITS, overLimit } from './limits.js';
import { POLL_INTERVAL, type IncludedFile, type ParseOptions } from './parse-options.js';
import { isTypeset, plainText } from './typography.js';

const SPACE = 32;
const HASH = 35;
const NO_BREAK_SPACE = 160;
const MAX_CITED = 40;
const STATEMENT = /[^;#\n]*;/y;
/** Commas inside brackets, as in `a[0,1]`, belong to a name. */
const LISTED = /(?:[^\s,"#[\]()]|\[[^\s\]]*\]|\([^\s)]*\))+|"[^"\n]*"/g;

/** A place that a scanner can return to. */
export type ScannerMark = readonly [line: number, start: number, end: number, position: number];

/** A word of the user's, quoted for a message. */
export function cite(word: string): string {
  return `'${word.length > MAX_CITED ? `${word.slice(0, MAX_CITED)}…` : word}'`;
}

/** Calls `options.include`, and reports its failure through `fail`, which knows the place. */
export function fetchIncluded(
  name: string,
  { include, file }: ParseOptions,
  fail: (cause: string) => never,
): IncludedFile {
  if (!include) return fail(`cannot read ${cite(name)}: no 'include' option was given`);
  try {
    return include(name, file);
  } catch (error) {
    if (error instanceof InputError) return fail(`cannot read ${cite(name)}: ${error.reason}`);
    throw error;
  }
}

/** Walks the lines and words of a file in which `#` starts a comment. */
export class LineScanner {
  /** The current line's number, counting from 1. */
  line = 0;
  /** How often the scanner has moved on. */
  statements = 0;
  /** Empty, or the field of a circuit which says that a rounded angle may pass for exact. */
  rounding: { readonly rounded?: true } = {};
  private readonly comments: string[] = [];
  private readonly text: string;
  private start = 0;
  private end = -1;
  private position = 0;
  private inOpeningComments = true;
  private endsAtSemicolon = false;

  constructor(
    text: string,
    readonly options: ParseOptions,
    /** A character that separates words as white space does. */
    private readonly separator = SPACE,
  ) {
    this.text = plainText(normalizeText(text, options.poll), 'lines');
  }

  /** Moves to the next line that holds more than a comment. False at the end of the file. */
  nextLine(): boolean {
    const { text } = this;
    while (this.end + 1 < text.length) {
      if (!this.endsAtSemicolon || text[this.end] !== ';') this.line++;
      this.position = this.start = this.end + 1;
      if (!this.endsAtSemicolon || !this.cutAtSemicolon()) {
        const end = text.indexOf('\n', this.start);
        this.end = end < 0 ? text.length : end;
      }
      if (++this.statements % POLL_INTERVAL === 0) this.options.poll?.();
      if (this.hasWord()) {
        this.inOpeningComments = false;
        return true;
      }
      if (this.inOpeningComments && this.position < this.end) {
        this.comments.push(
          text
            .slice(this.position + 1, this.end)
            .replace(/^ /, '')
            .trimEnd(),
        );
      }
    }
    return false;
  }

  /** From here on, a semicolon ends a statement as the end of a line does. */
  splitAtSemicolons(): void {
    this.endsAtSemicolon = this.text.includes(';', this.position);
    this.cutAtSemicolon();
  }

  mark(): ScannerMark {
    return [this.line, this.start, this.end, this.position];
  }

  rewind(mark: ScannerMark): void {
    [this.line, this.start, this.end, this.position] = mark;
  }

  hasWord(): boolean {
    for (; this.position < this.end; this.position++) {
      const code = this.text.charCodeAt(this.position);
      if (code > SPACE && code !== this.separator && code !== NO_BREAK_SPACE) return code !== HASH;
    }
    return false;
  }

  /** What is left of the statement, without moving. */
  rest(): string {
    return this.text.slice(this.position, this.end);
  }

  /** The line's next word, or '' if it has no more. */
  word(): string {
    if (!this.hasWord()) return '';
    const { text, end, separator, position: from } = this;
    let to = from + 1;
    for (; to < end; to++) {
      const code = text.charCodeAt(to);
      if (code <= SPACE || code === separator || code === HASH || code === NO_BREAK_SPACE) break;
    }
    this.position = to;
    return text.slice(from, to);
  }

  /** The line's remaining words. One in double quotes may hold any character; `""` is a quote. */
  words(): string[] {
    const words: string[] = [];
    while (this.hasWord()) words.push(this.text[this.position] === '"' ? this.quoted() : this.word());
    return words;
  }

  /** {@link words}, without the commas if one stands between every two. */
  listedWords(): string[] {
    const rest = this.rest();
    if (!rest.includes(',') || !/^\s*w(?:\s*,\s*w)+\s*(?:#|$)/.test(rest.replace(LISTED, 'w')))
      return this.words();
    const words: string[] = [];
    for (; this.hasWord(); this.hasWord() && this.position++) {
      LISTED.lastIndex = this.position;
      const [word] = LISTED.exec(this.text) as RegExpExecArray;
      words.push(word.replace(/^"|"$/g, ''));
      this.position += word.length;
    }
    return words;
  }

  /** Applies a sticky pattern at the current position, without moving. */
  peek(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.position;
    return pattern.exec(this.text);
  }

  /** The line's one remaining word, as a whole number within a limit. */
  count(keyword: string, limit: keyof typeof LIMITS): number {
    const word = this.word();
    if (!/^\d+$/.test(word) || this.hasWord()) this.fail(`${keyword} takes one whole number`);
    if (Number(word) > LIMITS[limit]) this.fail(overLimit(limit));
    return Number(word);
  }

  /** The comments before the first statement, without their marks, as a field of a design. */
  openingComments(): { readonly comments?: readonly string[] } {
    return this.comments.length > 0 ? { comments: this.comments } : {};
  }

  location(): Location {
    const { file } = this.options;
    return { file, line: Math.max(this.line, 1), text: this.text.slice(this.start, this.end).trim() };
  }

  fail(cause: string, location = this.location()): never {
    throw new InputError(cause, location);
  }

  warn(cause: string, { file, line } = this.location()): void {
    this.options.warn?.(locate(cause, { file, line }));
  }

  noteRounding(): void {
    this.rounding = { rounded: true };
  }

  /** Warns if the line goes on after `keyword`. */
  expectLineEnd(keyword: string): void {
    if (this.hasWord()) this.warn(`the text after ${keyword} is ignored`);
    this.position = this.end;
  }

  /** Reports that the file stops where `expected` should have come. */
  failAtEnd(expected: string): never {
    this.fail(
      this.inOpeningComments ? 'the file is empty' : `the file ends before ${expected}: is it cut off?`,
    );
  }

  /** Warns if a statement follows the one that closes the file. */
  expectEnd(keyword: string): void {
    if (this.hasWord() || this.nextLine()) this.warn(`the text after ${keyword} is ignored`);
  }

  private cutAtSemicolon(): boolean {
    const found = this.peek(STATEMENT);
    if (found) this.end = this.position + found[0].length - 1;
    return found !== null;
  }

  private quoted(): string {
    const { text, position: open } = this;
    let close = text.indexOf('"', open + 1);
    while (close >= 0 && text[close + 1] === '"') close = text.indexOf('"', close + 2);
    if (close < 0 || close >= this.end) this.fail('a quotation mark is not closed');
    this.position = close + 1;
    return text.slice(open + 1, close).replaceAll('""', '"');
  }
}

/** A label as `LineScanner.words` reads it back. */
export function quoteWord(word: string): string {
  return /^[^\0-\x20\s"#,|]+$/.test(word) && !isTypeset(word)
    ? word
    : `"${word.replaceAll('"', '""').replace(/[\r\n]/g, ' ')}"`;
}
