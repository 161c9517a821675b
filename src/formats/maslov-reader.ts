import type { Circuit } from '../circuit/circuit.js';
import type { Cascade } from './cascade.js';
import { LIMITS, overLimit } from './limits.js';
import { cite, LineScanner, type ScannerMark } from './line-scanner.js';
import { MaslovHeader } from './maslov-header.js';
import { readGateLines, type Meaning } from './gate-lines.js';
import type { ParseOptions } from './parse-options.js';
import { readQcWord } from './qc-gates.js';
import { readGateWord } from './real-gates.js';
import { indexNames } from './revlib-header.js';

type ReadGateWord = typeof readQcWord;

const COMMA = 44;
const TWO_BEGINS = /\bbegin\b[^]*\bbegin\b/i;
const SPACED_LINES = /^[ \t]*\.v[ \t][^,\r\n]*$/im;
/** A gate that only QC has, and no subcircuit that could have its name. */
const QC_GATE = /^[ \t]*(?:tof|cnot|not|swap|zd|cz|[tsp]\*|r[xyz]\(\S*)[ \t]/im;

interface Subcircuit {
  readonly lines: readonly string[];
  readonly start: ScannerMark;
  /** `null` while it is being read. */
  cascade?: Cascade | null;
}

class BodyReader {
  private readonly subcircuits = new Map<string, Subcircuit>();
  private depth = 0;

  constructor(
    private readonly scanner: LineScanner,
    private readonly readWord: ReadGateWord,
  ) {}

  /** Reads the circuit and the subcircuits, `BEGIN name(a b)`, in any order. The first `BEGIN` has been taken. */
  read(names: readonly string[], hasSeveral: boolean): Cascade {
    const { scanner } = this;
    let main: ScannerMark | undefined;
    for (let more = true; more; more = hasSeveral && this.nextBlock(main !== undefined)) {
      if (this.declare()) continue;
      if (main) scanner.fail('this is a second circuit: a subcircuit needs a name and its lines');
      main = scanner.mark();
    }
    for (const name of this.subcircuits.keys()) this.subcircuit(name);
    while (!main && scanner.nextLine());
    scanner.rewind(main ?? scanner.failAtEnd("the circuit's BEGIN"));
    const cascade = this.gates(names);
    if (!hasSeveral) scanner.expectEnd('END');
    return cascade;
  }

  /** Takes what follows `BEGIN`. False if that starts the circuit itself. */
  private declare(): boolean {
    const { scanner, subcircuits } = this;
    const [name, ...lines] =
      scanner
        .words()
        .join(' ')
        .match(/[^ ()]+/g) ?? [];
    if (name === undefined || (name === 'main' && lines.length === 0)) return false;
    if (lines.length === 0) scanner.fail('a subcircuit needs a name and its lines, as in BEGIN name(a b)');
    if (subcircuits.has(name)) scanner.fail(`${cite(name)} is defined twice`);
    subcircuits.set(name, { lines, start: scanner.mark() });
    return true;
  }

  /** Skips a block, and takes the `BEGIN` of the next if there is one. */
  private nextBlock(mayEnd: boolean): boolean {
    const { scanner } = this;
    do if (!scanner.nextLine()) scanner.failAtEnd('END');
    while (scanner.word().toLowerCase() !== 'end');
    if (!scanner.nextLine()) return false;
    if (scanner.word().toLowerCase() === 'begin') return true;
    if (!mayEnd) scanner.fail('expected BEGIN');
    scanner.warn('the text after END is ignored');
    return false;
  }

  private subcircuit(name: string): Cascade | undefined {
    const { scanner } = this;
    const found = this.subcircuits.get(name);
    if (found?.cascade === null) scanner.fail(`subcircuit ${cite(name)} contains itself`);
    if (!found || found.cascade) return found?.cascade ?? undefined;
    if (++this.depth > LIMITS.nesting) scanner.fail(overLimit('nesting'));
    const caller = scanner.mark();
    scanner.rewind(found.start);
    found.cascade = null;
    found.cascade = this.gates(found.lines);
    scanner.rewind(caller);
    this.depth--;
    return found.cascade;
  }

  private gates(names: readonly string[]): Cascade {
    const { scanner } = this;
    return readGateLines(scanner, indexNames(names, scanner), 'END', (word) => this.meaningOf(word));
  }

  private meaningOf(word: string): Meaning {
    const [, name, power = '1'] = /^(.*?)(?:\^(\d+))?$/s.exec(word) ?? [];
    const times = Number(power);
    const module = this.subcircuit(name);
    if (module) return { module, times };
    if (times > LIMITS.gates) this.scanner.fail(overLimit('gates'));
    const gate = this.readWord(name, this.scanner, times) ?? this.scanner.fail(`unknown gate ${cite(word)}`);
    return { ...gate, times };
  }
}

function parse(text: string, options: ParseOptions, readWord: ReadGateWord): Circuit {
  const scanner = new LineScanner(text, options, COMMA);
  const declared = new MaslovHeader(scanner).finish(text);
  const names = declared.lines.map(({ name }) => name);
  if (!names.some((name) => name.includes(';'))) scanner.splitAtSemicolons();
  const cascade = new BodyReader(scanner, readWord).read(names, TWO_BEGINS.test(text));
  return { ...declared, gates: cascade.expand(options.poll), ...scanner.rounding };
}

/** Reads a TFC file, the format of Maslov's benchmarks, or a QC file under its name. */
export function parseTfc(text: string, options: ParseOptions = {}): Circuit {
  if (!SPACED_LINES.test(text)) return parse(text, options, readGateWord);
  const isQc = QC_GATE.test(text);
  return parse(text, options, (word, scanner, times) => {
    if (/^[tp]$/i.test(word)) {
      const [tfc, qc] = /t/i.test(word) ? ['Toffoli', 'T'] : ['Peres', 'S'];
      scanner.warn(`${cite(word)} is ${tfc} in TFC and ${qc} in QC, and is read as ${isQc ? qc : tfc}`);
    }
    return (isQc ? readQcWord : readGateWord)(word, scanner, times);
  });
}

/** Reads a QC file, the format of QCViewer and Feynman. */
export function parseQc(text: string, options: ParseOptions = {}): Circuit {
  return parse(text, options, readQcWord);
}
