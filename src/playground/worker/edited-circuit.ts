import type { Circuit } from '../../circuit/circuit.js';
import type { Fix } from '../../circuit/edit.js';
import { TEXT_NOT_KEPT, type CircuitTarget } from '../../formats/circuit-target.js';
import { formatDesign, type InputFormat } from '../../formats/format-table.js';
import { formatOfSource, type CircuitFormat } from '../../formats/patch/dialect.js';
import { patchText } from '../../formats/patch/patch.js';
import { stemOf, type TextFile } from '../workspace.js';

export interface CircuitFile extends TextFile {
  readonly design: Circuit;
  readonly format: InputFormat;
}

/** Takes a changed circuit as `-o` does, and keeps it as text for the editor. */
export class EditedCircuit implements CircuitTarget {
  readonly format: CircuitFormat;
  readonly warnings: string[] = [];
  file: TextFile;
  private readonly isProgram: boolean;

  constructor(readonly source: CircuitFile) {
    const { name, text, style } = source;
    const own = formatOfSource(text, source.format);
    this.isProgram = !own;
    this.format = own ?? 'real';
    this.file = { name: own ? name : `${stemOf(name)}.real`, text, style };
  }

  async write(circuit: Circuit): Promise<void> {
    if (this.isProgram) this.warnings.push('the program is replaced by its gates');
    const text = await formatDesign(circuit, this.format, undefined, (message) =>
      this.warnings.push(message),
    );
    this.file = { ...this.file, text };
  }

  async edit(fix: Fix, result: Circuit, heading = ''): Promise<void> {
    const { source, format } = this;
    if (this.isProgram) return this.write(result);
    const patched = await patchText({ circuit: source.design, text: source.text, format }, fix);
    if (patched !== undefined) return void (this.file = { ...this.file, text: heading + patched });
    this.warnings.push(TEXT_NOT_KEPT);
    return this.write(result);
  }
}
