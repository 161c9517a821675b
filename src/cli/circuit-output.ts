import type { Circuit } from '../circuit/circuit.js';
import { InputError } from '../base/input-error.js';
import type { Fix } from '../circuit/edit.js';
import { CIRCUIT_FORMATS, formatOfSource, type CircuitFormat } from '../formats/patch/dialect.js';
import { patchText } from '../formats/patch/patch.js';
import { TEXT_NOT_KEPT, type CircuitTarget } from '../formats/circuit-target.js';
import { encodeText } from '../formats/encoding.js';
import { formatDesign, formatOfName } from '../formats/format-table.js';
import { includer, writeAtomically, type CircuitFile } from '../node/files.js';
import { isSameFile } from './output-files.js';

/** The format that an extension names. An unknown one keeps the input's, as `.qasm` keeps its version. */
function formatFor(path: string, own: CircuitFormat | undefined): CircuitFormat {
  const named = formatOfName(path);
  if (own === 'qasm2' && /\.qasm$/i.test(path)) return own;
  return CIRCUIT_FORMATS.find((known) => known === named) ?? own ?? 'real';
}

/** Where `-o` puts a changed form of the circuit that was read. Make it before the job, which may be long. */
export class CircuitOutput implements CircuitTarget {
  readonly format: CircuitFormat;
  private readonly own: CircuitFormat | undefined;

  /** @throws InputError if it would replace a program by its gates. */
  constructor(
    readonly path: string,
    readonly source: CircuitFile,
    private readonly warn: (message: string) => void,
  ) {
    this.own = formatOfSource(source.text, source.format);
    this.format = formatFor(path, this.own);
    if (!this.own && isSameFile(path, source.path))
      throw new InputError('-o would overwrite this program with a circuit', { file: path });
  }

  async write(circuit: Circuit): Promise<void> {
    writeAtomically(this.path, await formatDesign(circuit, this.format, undefined, this.warn));
  }

  async edit(fix: Fix, result: Circuit, heading = ''): Promise<void> {
    const { path, format } = this;
    if (format !== this.own) return this.write(result);
    const { design: circuit, text, style } = this.source;
    const patched = await patchText(
      { circuit, text, format, place: { file: path, include: includer() } },
      fix,
    );
    if (patched !== undefined) return writeAtomically(path, encodeText(heading + patched, style));
    this.warn(TEXT_NOT_KEPT);
    return this.write(result);
  }
}
