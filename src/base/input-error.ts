/** Where in a file something stands. Lines count from 1. */
export interface Location {
  readonly file?: string;
  readonly line?: number;
  /** The offending text. */
  readonly text?: string;
}

const MAX_QUOTED = 120;

/** `file:line: cause`, with the offending text on a second line. */
export function locate(cause: string, { file, line, text }: Location): string {
  const place = [file, line].filter((part) => part !== undefined).join(':');
  const message = place ? `${place}: ${cause}` : cause;
  if (!text) return message;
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
