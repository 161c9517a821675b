import { InputError } from '../base/input-error.js';
import { LIMITS, overLimit } from './limits.js';
import type { Poll } from './parse-options.js';

const BATCH_LINES = 1 << 14;

/** Collects the lines of a file, and refuses one that could not be read back. */
export class TextBuilder {
  /** Lines are joined in batches, so that millions of small strings are never alive at once. */
  private readonly batches: string[] = [];
  private lines: string[] = [];
  private length = 0;

  constructor(private readonly poll?: Poll) {}

  add(line: string): void {
    if ((this.length += line.length + 1) > LIMITS.fileBytes)
      throw new InputError(`the result is ${overLimit('fileBytes')}`);
    if (this.lines.push(line) === BATCH_LINES) this.flush();
  }

  addAll(lines: Iterable<string>): void {
    for (const line of lines) this.add(line);
  }

  /** Adds each line of each comment behind `mark`. */
  addComments(comments: readonly string[] = [], mark = '#'): void {
    for (const comment of comments)
      this.addAll(comment.split(/\r\n?|\n/).map((line) => `${mark} ${line}`.trimEnd()));
  }

  finish(): string {
    this.flush();
    return this.batches.join('');
  }

  private flush(): void {
    this.poll?.();
    this.batches.push([...this.lines, ''].join('\n'));
    this.lines = [];
  }
}
