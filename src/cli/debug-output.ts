import type { Circuit } from '../circuit/circuit.js';
import { applyFix, type Fix } from '../debug/edit.js';
import { CIRCUIT_FORMATS, formatOfSource, type CircuitFormat } from '../debug/patch/dialect.js';
import { patchText } from '../debug/patch/patch.js';
import { encodeText } from '../formats/encoding.js';
import { formatDesign, formatOfName } from '../formats/format-table.js';
import { writeAtomically, type DesignFile } from '../node/files.js';

/** The format that an extension names. An unknown one keeps the input's, as `.qasm` keeps its version. */
function formatFor(path: string, own: CircuitFormat | undefined): CircuitFormat {
  const named = formatOfName(path);
  if (own === 'qasm2' && /\.qasm$/i.test(path)) return own;
  return CIRCUIT_FORMATS.find((known) => known === named) ?? own ?? 'real';
}

/** What `debug -o` does with a fix. */
export function fixWriter(
  path: string,
  file: DesignFile,
  circuit: Circuit,
  warn: (message: string) => void,
): (fix: Fix) => Promise<void> {
  const own = formatOfSource(file.text, file.format);
  const format = formatFor(path, own);
  return async (fix) => {
    if (format === own) {
      const patched = await patchText({ circuit, text: file.text, format }, fix);
      if (patched !== undefined) return writeAtomically(path, encodeText(patched, file.style));
      warn('the fix cannot be made in the text as it stands, so the file is written anew from its gates');
    }
    writeAtomically(path, await formatDesign(applyFix(circuit, fix), format));
  };
}
