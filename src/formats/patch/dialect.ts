import { bareCircuit, type Circuit } from '../../circuit/circuit.js';
import type { Gate } from '../../circuit/gate.js';
import { formatDesign, parseDesign, type InputFormat } from '../format-table.js';
import type { ParseOptions } from '../parse-options.js';
import { qubitOrder } from '../../circuit/layout.js';

/** The formats that hold a circuit and can be written. `qasm` is OpenQASM 3. */
export const CIRCUIT_FORMATS = ['real', 'tfc', 'qc', 'qasm', 'qasm2'] as const;
export type CircuitFormat = (typeof CIRCUIT_FORMATS)[number];

/** A circuit with the text that it was read from, whose line ends are `\n`. */
export interface Source {
  readonly circuit: Circuit;
  readonly text: string;
  readonly format: CircuitFormat;
  /** Where a patched text will stand, since the files that it includes have to be found from there. */
  readonly place?: Pick<ParseOptions, 'file' | 'include'>;
}

/** Some gates as a file would hold them. */
export interface Spelling {
  readonly lines: readonly string[];
  /** What the lines read as: an equal cascade, where the format has no name for a gate. */
  readonly gates: readonly Gate[];
}

const QASM_COMMENTS = /\/\/.*|\/\*[^]*?\*\//g;
const QASM_NOT_A_GATE = /\b(?:measure|barrier|reset|creg|bit|const|let|gate|for|include)\b|\/\*|\*\//;

const isQasm = (format: CircuitFormat): boolean => format === 'qasm' || format === 'qasm2';

/** The format to write a text back in. Undefined for SyReC, whose gates are not in its text. */
export function formatOfSource(text: string, format: InputFormat): CircuitFormat | undefined {
  if (format !== 'qasm') return CIRCUIT_FORMATS.find((known) => known === format);
  const code = text.replace(QASM_COMMENTS, ' ');
  const version = /^\s*OPENQASM\s+(\d)/i.exec(code)?.[1] ?? (/\b(qelib1\.inc|qreg)\b/.test(code) ? '2' : '3');
  return version === '2' ? 'qasm2' : 'qasm';
}

/** What a QASM program calls each line of its circuit. */
function qasmOperands({ lines, registers = [], layout }: Circuit): string[] {
  const declared = registers
    .filter(({ kind }) => kind === 'qubit')
    .flatMap(({ name, size, single }) =>
      single ? [name] : Array.from({ length: size }, (_, i) => `${name}[${i}]`),
    );
  return qubitOrder(layout?.inputs, lines.length).map((qubit) => declared[qubit] ?? `$${qubit}`);
}

/** How one file writes gates. It guesses from the text, so a patch has to be read back. */
export class Dialect {
  private readonly operands: readonly string[];
  private readonly defined = new Set<string>();

  constructor(private readonly source: Source) {
    this.operands = isQasm(source.format) ? qasmOperands(source.circuit) : [];
  }

  async read(text: string): Promise<Circuit> {
    const { format, place } = this.source;
    return (await parseDesign(text, { ...place, format: format === 'qasm2' ? 'qasm' : format })) as Circuit;
  }

  /** Call in the order of the file: a QASM gate's definition comes with its first use. */
  async spell(gates: readonly Gate[]): Promise<Spelling> {
    if (gates.length === 0) return { lines: [], gates };
    const { circuit, format } = this.source;
    const alone = isQasm(format) ? bareCircuit(circuit.lines.length, gates) : { lines: circuit.lines, gates };
    const text = await formatDesign(alone, format);
    const all = text.trimEnd().split('\n');
    const body = all.slice(all.findIndex((line) => /^(\.?begin$|qreg |qubit\[)/i.test(line)) + 1);
    const lines = isQasm(format)
      ? [
          ...all.filter((line) => this.isNewDefinition(line)),
          ...body.map((line) => line.replace(/\bq\[(\d+)\]/g, (_, i: string) => this.operands[Number(i)])),
        ]
      : body.slice(0, -1);
    return { lines, gates: (await this.read(text)).gates };
  }

  /** The comment that ends a line, with the space before it. */
  commentOf(line: string): string {
    const at = line.indexOf(isQasm(this.source.format) ? '//' : '#');
    return at < 0 ? '' : line.slice(line.slice(0, at).trimEnd().length);
  }

  /** Whether writing the line's gates anew would lose something else, such as a measurement. */
  holdsMoreThanGates(line: string): boolean {
    return isQasm(this.source.format) && QASM_NOT_A_GATE.test(line.split('//')[0]);
  }

  private isNewDefinition(line: string): boolean {
    const name = /^gate (\w+)/.exec(line)?.[1];
    if (!name || this.defined.has(name)) return false;
    this.defined.add(name);
    return !new RegExp(`\\bgate\\s+${name}\\b`).test(this.source.text.replace(QASM_COMMENTS, ' '));
  }
}
