import type { Circuit } from '../circuit/circuit.js';
import type { Fix } from '../circuit/edit.js';
import type { CircuitFormat } from './patch/dialect.js';

/** Where a changed form of a circuit that was read goes: a file, or an editor. */
export interface CircuitTarget {
  readonly format: CircuitFormat;
  readonly source: { readonly design: Circuit };
  /** Writes a circuit anew from its gates. */
  write(circuit: Circuit): Promise<void>;
  /**
   * Writes `result`, which `fix` makes of the source. In the source's format, the rest of its text stays.
   * @param heading Goes before that text.
   */
  edit(fix: Fix, result: Circuit, heading?: string): Promise<void>;
}

export const TEXT_NOT_KEPT =
  'the text cannot be kept as it stands, so the file is written anew from its gates';
