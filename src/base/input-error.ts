/** Where in a file something stands. Lines count from 1. */
export interface Location {
  readonly file?: string;
  readonly line?: number;
  /** Where in `text` the fault is, from 1. */
  readonly column?: number;
  /** The offending text. */
  readonly text?: string;
}

const MAX_QUOTED = 120;

function pointingAt(text: string, column: number): string {
  const from = column > MAX_QUOTED / 2 && text.length > MAX_QUOTED ? column - MAX_QUOTED / 2 : 0;
  const [before, after] = [from > 0 ? '…' : '', from + MAX_QUOTED < text.length ? '…' : ''];
  const indent = ' '.repeat(before.length + column - 1 - from);
  return `  ${before}${text.slice(from, from + MAX_QUOTED)}${after}\n  ${indent}^`;
}

/** `file:line: cause`, with the offending text on a second line. */
export function locate(cause: string, { file, line, column, text }: Location): string {
  const place = [file, line, column].filter((part) => part !== undefined).join(':');
  const message = place ? `${place}: ${cause}` : cause;
  if (!text) return message;
  if (column !== undefined) return `${message}\n${pointingAt(text, column)}`;
  return `${message}\n  ${text.length > MAX_QUOTED ? `${text.slice(0, MAX_QUOTED)}…` : text}`;
}

/** A fault in what the user gave: a file, an option or an argument. The command exits 2 on it. */
export class InputError extends Error {
  override readonly name = 'InputError';

  constructor(
    /** The cause alone, without its place. */
    readonly reason: string,
    readonly location: Location = {},
  ) {
    super(locate(reason, location));
  }
}
