import { InputError, locate, type Location } from '../../circuit/input-error.js';
import type { Located } from './ast.js';

/** Turns a cause and a place in the program into an error or a warning that quotes the line. */
export class Diagnostics {
  private readonly lines: string[];
  private readonly warned = new Set<string>();

  constructor(
    text: string,
    private readonly file?: string,
    private readonly onWarning?: (message: string) => void,
  ) {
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
    this.onWarning?.(locate(cause(), this.location(place)));
  }

  private location({ line }: Located): Location {
    return { file: this.file, line, text: this.lines[line - 1].trim() };
  }
}
