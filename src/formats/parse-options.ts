/** A file that another one names. */
export interface IncludedFile {
  /** Its name in messages. One file must always get the same name, so that cycles are found. */
  readonly file: string;
  readonly text: string;
}

/** What every reader takes beside the text. */
export interface ParseOptions {
  /** The file's name, for messages. */
  readonly file?: string;
  /** Receives what is odd about the file but does not stop it from being read. */
  readonly warn?: (message: string) => void;
  /** Fetches the module file or QASM include called `name` in the file `from`. */
  readonly include?: (name: string, from: string | undefined) => IncludedFile;
}
