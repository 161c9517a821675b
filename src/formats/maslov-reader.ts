import type { Circuit } from '../circuit/circuit.js';
import { GATES } from '../circuit/gate-table.js';
import type { GateKind } from '../circuit/gate.js';
import type { Cascade } from './cascade.js';
import { cite, LineScanner } from './line-scanner.js';
import { MaslovHeader } from './maslov-header.js';
import { readGateLines, type Meaning } from './gate-lines.js';
import type { ParseOptions } from './parse-options.js';
import { readGateWord, type GateWord } from './real-gates.js';
import { indexNames } from './revlib-header.js';

type ReadGateWord = (word: string, scanner: LineScanner) => GateWord | undefined;

const COMMA = 44;
const QC_KINDS = new Map<string, GateKind>([
  ...Object.entries(GATES).flatMap(([kind, { names }]) =>
    names.qc ? [[names.qc.toLowerCase(), kind as GateKind] as const] : [],
  ),
  ['x', 'toffoli'],
  ['not', 'toffoli'],
  ['cnot', 'toffoli'],
  // The inverse of Z is Z; the name only tells a compiler which of two decompositions to use.
  ['zd', 'z'],
  ['p', 's'],
  ['p*', 's-dagger'],
  ['f', 'fredkin'],
  ['swap', 'fredkin'],
]);

const readQcWord: ReadGateWord = (word, scanner) => {
  // With a size, `T` is a Toffoli gate as in TFC.
  if (/^[tf]\d+$/i.test(word)) return readGateWord(word, scanner);
  const kind = QC_KINDS.get(word.toLowerCase());
  return kind && { kind, size: undefined, fewestControls: 0 };
};

class BodyReader {
  /** One that is still being read is `null`. */
  private readonly subcircuits = new Map<string, Cascade | null>();

  constructor(
    private readonly scanner: LineScanner,
    private readonly readWord: ReadGateWord,
  ) {}

  /** Reads the subcircuits, `BEGIN name(a b)`, and then the circuit. The first `BEGIN` has been taken. */
  read(names: readonly string[]): Cascade {
    const { scanner, subcircuits } = this;
    while (scanner.hasWord()) {
      const [name, ...lines] = scanner
        .words()
        .join(' ')
        .split(/[ ()]+/)
        .filter((word) => word !== '');
      if (lines.length === 0) scanner.fail('a subcircuit needs a name and its lines, as in BEGIN name(a b)');
      if (subcircuits.has(name)) scanner.fail(`${cite(name)} is defined twice`);
      subcircuits.set(name, null);
      subcircuits.set(name, this.gates(lines));
      if (!scanner.nextLine()) scanner.failAtEnd("the circuit's BEGIN");
      if (scanner.word().toLowerCase() !== 'begin') scanner.fail('expected BEGIN');
    }
    return this.gates(names);
  }

  private gates(names: readonly string[]): Cascade {
    const { scanner } = this;
    return readGateLines(scanner, indexNames(names, scanner), 'END', (word) => this.meaningOf(word));
  }

  private meaningOf(word: string): Meaning {
    const [, name, times = '1'] = /^(.*?)(?:\^(\d+))?$/s.exec(word) ?? [];
    const module = this.subcircuits.get(name);
    if (module === null) this.scanner.fail(`subcircuit ${cite(name)} contains itself`);
    if (module) return { module, times: Number(times) };
    return this.readWord(word, this.scanner) ?? this.scanner.fail(`unknown gate ${cite(word)}`);
  }
}

function parse(text: string, options: ParseOptions, readWord: ReadGateWord): Circuit {
  const scanner = new LineScanner(text, options, COMMA);
  const declared = new MaslovHeader(scanner).finish(text);
  const cascade = new BodyReader(scanner, readWord).read(declared.lines.map(({ name }) => name));
  scanner.expectEnd('END');
  return { ...declared, gates: cascade.expand(options.poll), ...scanner.rounding };
}

/** Reads a TFC file, the format of Maslov's benchmarks. */
export function parseTfc(text: string, options: ParseOptions = {}): Circuit {
  return parse(text, options, readGateWord);
}

/** Reads a QC file, the format of QCViewer and Feynman. */
export function parseQc(text: string, options: ParseOptions = {}): Circuit {
  return parse(text, options, readQcWord);
}
