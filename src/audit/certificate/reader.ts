// A certificate is lines of text, each `rule numbers : numbers`. Only one line is held at a time.
import { demand } from './refusal.js';

export const MAGIC = 'revdd-certificate';
export const VERSION = 1;
const MAX_LINE_LENGTH = 1 << 24;

export interface Step {
  readonly rule: string;
  readonly operands: readonly number[];
  /** The numbers after the colon. */
  readonly hints: readonly number[];
}

function numbersIn(text: string): number[] {
  return (text.match(/\S+/g) ?? []).map((word) => {
    demand(/^\d{1,9}$/.test(word), 'expected whole numbers of at most 9 digits');
    return Number(word);
  });
}

export class StepReader {
  /** The number of the line that is being read or checked, from 1. */
  line = 0;
  private readonly chunks: Iterator<string>;
  private text = '';
  private at = 0;
  private hasStarted = false;

  /** @param chunks The text, cut anywhere. */
  constructor(
    chunks: Iterable<string>,
    private readonly poll: () => void,
  ) {
    this.chunks = chunks[Symbol.iterator]();
  }

  /** Undefined at the end of the text. */
  next(): Step | undefined {
    for (let line; (line = this.nextLine()) !== undefined;) {
      if (this.line % 64 === 0) this.poll();
      const [, rule, operands, hints] = /^([a-z-]*)([^:]*):?(.*)$/s.exec(
        line.trim().toLowerCase(),
      ) as string[];
      if (rule === '' && (line.trim() === '' || operands.startsWith('#'))) continue;
      demand(rule === MAGIC || this.hasStarted, 'this is not a certificate of revdd');
      this.hasStarted = true;
      return { rule, operands: numbersIn(operands), hints: numbersIn(hints) };
    }
    return undefined;
  }

  private nextLine(): string | undefined {
    const parts: string[] = [];
    this.line++;
    for (let length = 0; ;) {
      const end = this.text.indexOf('\n', this.at);
      const part = this.text.slice(this.at, end < 0 ? undefined : end);
      parts.push(part);
      length += part.length;
      demand(length <= MAX_LINE_LENGTH, 'the line is too long');
      this.at = end + 1;
      if (end >= 0) return parts.join('');
      const chunk = this.chunks.next();
      this.text = chunk.done ? '' : chunk.value;
      if (chunk.done) return length > 0 ? parts.join('') : undefined;
    }
  }
}
