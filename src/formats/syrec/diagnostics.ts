import { InputError, locate, type Location } from '../../base/input-error.js';
import { paced, type ParseOptions } from '../parse-options.js';
import type { Located } from './ast.js';

/** Turns a cause and a place in the program into an error or a warning that quotes the line. */
export class Diagnostics {
  /** Every stage calls this as it works, so that the caller can stop it. */
  readonly step: () => void;
  private readonly lines: string[];
  private readonly warned = new Set<string>();

  constructor(
    text: string,
    private readonly options: ParseOptions = {},
  ) {
    this.step = paced(options.poll);
    this.lines = text.split('\n');
  }

  fail(cause: string, place: Located): never {
    throw new InputError(cause, this.location(place));
  }

  /** Warns once for each line and `topic`, however often loops and calls come by. */
  warn(topic: string, place: Located, cause: () => string): void {
    const key = `${place.line} ${topic}`;
    if (this.warned.has(key)) return;
    this.warned.add(key);
    this.options.warn?.(locate(cause(), this.location(place)));
  }

  private location({ line }: Located): Location {
    return { file: this.options.file, line, text: this.lines[line - 1].trim() };
  }
}
