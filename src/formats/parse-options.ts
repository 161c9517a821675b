/** A file that another one names. */
export interface IncludedFile {
  /** Its name in messages. One file must always get the same name, so that cycles are found. */
  readonly file: string;
  readonly text: string;
}

/** Is called now and then during long work, and may throw to stop it. */
export type Poll = () => void;

/** The lines or gates between two calls of a `Poll`: some milliseconds of work. */
export const POLL_INTERVAL = 1 << 14;

/** A function to call for each small step of work. It calls `poll` once in `POLL_INTERVAL` steps. */
export function paced(poll: Poll | undefined): () => void {
  let steps = 0;
  return () => {
    if (++steps % POLL_INTERVAL === 0) poll?.();
  };
}

/** What every reader takes beside the text. */
export interface ParseOptions {
  /** The file's name, for messages. */
  readonly file?: string;
  /** Receives what is odd about the file but does not stop it from being read. */
  readonly warn?: (message: string) => void;
  /** Fetches the module file or QASM include called `name` in the file `from`. */
  readonly include?: (name: string, from: string | undefined) => IncludedFile;
  /** Lets the caller stop the reading of a huge file. */
  readonly poll?: Poll;
  /** Accepts OpenQASM's `input` parameters. Only `check` and `summarize` take a circuit whose gates depend on them. */
  readonly parameters?: boolean;
}

/** What the readers of netlists take. */
export interface NetlistOptions extends ParseOptions {
  /** The Verilog module or BLIF model to read. By default the one module that no other uses, or the first model. */
  readonly top?: string;
}
