import { InputError, locate } from '../../base/input-error.js';
import { decodeText } from '../encoding.js';
import { POLL_INTERVAL, type ParseOptions } from '../parse-options.js';

const NEWLINE = 10;
const SPACE = 32;
const ZERO = 48;
const MAX_QUOTED_BYTES = 200;

/** Walks the bytes of an AIGER file: lines of decimal numbers, and the packed numbers of the binary form. */
export class AigerScanner {
  /** The current line's number. Past packed numbers there is none. */
  line: number | undefined = 0;
  private start = 0;
  private end = -1;
  private position = 0;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly options: ParseOptions,
  ) {}

  /** How many follow the current line. */
  get bytesLeft(): number {
    return Math.max(0, this.bytes.length - this.end - 1);
  }

  /** Whether the file stops before the current line has ended. */
  get lacksLineEnd(): boolean {
    return this.end === this.bytes.length;
  }

  /** Moves to the next line that is not blank. False at the end of the file. */
  nextLine(): boolean {
    const { bytes } = this;
    while (this.end + 1 < bytes.length) {
      this.position = this.start = ++this.end;
      while (this.end < bytes.length && bytes[this.end] !== NEWLINE) this.end++;
      if (this.line !== undefined && ++this.line % POLL_INTERVAL === 0) this.options.poll?.();
      if (this.hasMore()) return true;
    }
    return false;
  }

  hasMore(): boolean {
    while (this.position < this.end && this.bytes[this.position] <= SPACE) this.position++;
    return this.position < this.end;
  }

  /** The line's next whole number, or NaN if none comes next. */
  number(): number {
    if (!this.hasMore()) return NaN;
    let value = 0;
    for (; this.position < this.end && this.bytes[this.position] > SPACE; this.position++) {
      const digit = this.bytes[this.position] - ZERO;
      value = digit >= 0 && digit <= 9 ? 10 * value + digit : NaN;
    }
    return value;
  }

  /** The current line as text. Anything may follow a `c`, so it stops at a zero byte. */
  text(most = Infinity): string {
    const line = this.bytes.subarray(this.start, Math.min(this.end, this.start + most));
    const zero = line.indexOf(0);
    return decodeText(zero < 0 ? line : line.subarray(0, zero)).text;
  }

  /** The next number of seven bits a byte, lowest first, or -1 if the file stops before it ends. */
  packedNumber(): number {
    this.line = undefined;
    for (let value = 0, weight = 1; ++this.end < this.bytes.length; weight *= 128) {
      const byte = this.bytes[this.end];
      value += (byte & 127) * Math.min(weight, 2 ** 35);
      if (byte < 128) return value;
    }
    return -1;
  }

  warn(cause: string): void {
    this.options.warn?.(locate(cause, { file: this.options.file, line: this.line }));
  }

  /** Reports a fault in the current line, or in an earlier one. */
  fail(cause: string, line?: number): never {
    const { file } = this.options;
    if (line !== undefined) throw new InputError(cause, { file, line });
    if (this.line === undefined)
      throw new InputError(`at byte ${Math.min(this.end, this.bytes.length)}: ${cause}`, { file });
    throw new InputError(cause, {
      file,
      line: Math.max(1, this.line),
      text: this.text(MAX_QUOTED_BYTES).trim(),
    });
  }
}
