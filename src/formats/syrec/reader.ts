import type { Circuit } from '../../circuit/circuit.js';
import { normalizeText } from '../encoding.js';
import type { ParseOptions } from '../parse-options.js';
import { plainText } from '../typography.js';
import { checkProgram } from './checks.js';
import { Compiler } from './compiler.js';
import { Diagnostics } from './diagnostics.js';
import { parseProgram } from './parser.js';

/** Compiles a SyReC program to a circuit of Toffoli and Fredkin gates. */
export function parseSyrec(source: string, options: ParseOptions = {}): Circuit {
  const text = plainText(normalizeText(source, options.poll), 'program');
  const diagnostics = new Diagnostics(text, options);
  const program = checkProgram(parseProgram(text, diagnostics), diagnostics);
  return new Compiler(program, diagnostics).compile();
}
