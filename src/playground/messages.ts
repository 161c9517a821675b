// What passes between the page and its workers.
import type { Progress } from '../base/job.js';
import type { Preview } from '../draw/interactive/preview.js';
import type { Frame, WalkOutline } from '../draw/interactive/walk.js';
import type { Job, Slot, TextFile, Workspace } from './workspace.js';

/** An error or a warning, with its place in an editor if it has one. */
export interface Remark {
  readonly severity: 'error' | 'warning';
  /** The cause alone, and the same with its file and line. */
  readonly reason: string;
  readonly message: string;
  readonly slot?: Slot;
  readonly line?: number;
  readonly column?: number;
}

/** What an editor's text reads as. */
export interface Reading extends Partial<Preview> {
  /** The file's name, with an extension if it has none. */
  readonly name?: string;
  readonly remarks: readonly Remark[];
}

export interface Download {
  readonly label: string;
  readonly name: string;
  readonly text: string;
}

export interface Answer {
  readonly commandLine: string;
  /** The page that `--report` writes. */
  readonly report: string;
  readonly warnings: readonly string[];
  readonly downloads: readonly Download[];
  /** How many changes `apply` offers: one for each fix in the report, or the pruning. */
  readonly changes: number;
  readonly walk?: WalkOutline;
  /** The job that suggests itself next. */
  readonly next?: Job;
}

/** What a worker does. `step` and `apply` refer to its last `run`. */
export interface Service {
  open(name: string, bytes: Uint8Array): Promise<TextFile>;
  /** @param line Where the cursor is. */
  read(workspace: Workspace, slot: Slot, line: number): Promise<Reading>;
  run(job: Job, workspace: Workspace): Promise<Answer>;
  step(side: number, input: number, position: number, width: number): Promise<Frame>;
  apply(change: number): Promise<{ readonly file: TextFile; readonly warnings: readonly string[] }>;
}

export interface Request {
  readonly id: number;
  readonly method: keyof Service;
  readonly args: readonly unknown[];
}

export type Reply = { readonly id: number } & (
  { readonly progress: Progress } | { readonly value: unknown } | { readonly failure: Remark }
);

/** A worker's wish for a solver's file, and the page's answer. */
export interface PartRequest {
  readonly part: string;
}

export interface PartReply extends PartRequest {
  readonly base64: string;
}

/** A call that failed, on either side of a message. */
export class Failure extends Error {
  constructor(readonly remark: Remark) {
    super(remark.message);
  }
}
