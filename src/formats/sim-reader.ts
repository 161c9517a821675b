import type { AnyDesign } from '../circuit/boolean-function.js';
import type { Bus } from '../circuit/circuit.js';
import { parseNatural, Signals, type Pattern } from '../circuit/signals.js';
import { LIMITS, overLimit } from './limits.js';
import { cite, LineScanner } from './line-scanner.js';
import type { ParseOptions } from './parse-options.js';

/** What a file of patterns holds. */
export interface PatternFile {
  /** In a sequential circuit, one for each clock cycle. */
  readonly patterns: readonly Pattern[];
  /** First values of state signals. */
  readonly initial: Readonly<Record<string, bigint>>;
}

/** Whether the first thing that a file says is a keyword. */
export function isSim(text: string): boolean {
  return /^[^\S\r\n]*([^#\s])/m.exec(text)?.[1] === '.';
}

/** Reads the patterns for `design` from a RevLib SIM file. */
export function parseSim(text: string, design: AnyDesign, options: ParseOptions = {}): PatternFile {
  return new PatternReader(new LineScanner(text, options), new Signals(design)).read();
}

class PatternReader {
  private readonly patterns: Pattern[] = [];
  private readonly initial = new Map<string, bigint>();
  private readonly truncated = new Set<string>();
  private readonly fail = (cause: string): never => this.scanner.fail(cause);

  constructor(
    private readonly scanner: LineScanner,
    private readonly signals: Signals,
  ) {}

  read(): PatternFile {
    const { scanner } = this;
    if (!scanner.nextLine()) scanner.failAtEnd('a pattern');
    this.readRows(this.readHeader());
    return { patterns: this.patterns, initial: Object.fromEntries(this.initial) };
  }

  private readHeader(): Bus[] {
    const { scanner, signals } = this;
    let inputs: Bus[] | undefined;
    do {
      const keyword = scanner.word().toLowerCase();
      const words = scanner.listedWords();
      if (keyword === '.begin') {
        if (words.length > 0) this.fail('the patterns start on the line after .begin');
        return inputs ?? this.fail('.inputs is missing');
      }
      if (keyword === '.inputs') {
        if (inputs) this.fail('.inputs is given twice');
        inputs = this.inputsCalled(words);
      } else if (keyword === '.init') {
        if (words.length !== 2) this.fail('.init takes a state signal and a number');
        if (this.initial.has(words[0])) this.fail(`${cite(words[0])} has a second .init`);
        this.initial.set(words[0], this.value(words[1], signals.state(words[0], this.fail)));
      } else if (keyword !== '.version') this.fail(`expected .inputs, .init or .begin, not ${cite(keyword)}`);
    } while (scanner.nextLine());
    return scanner.failAtEnd('.begin');
  }

  private inputsCalled(names: readonly string[]): Bus[] {
    const inputs = names.map((name) => this.signals.input(name, this.fail));
    const driven = inputs.flatMap(({ lines }) => lines);
    const distinct = new Set(driven);
    if (distinct.size < driven.length) this.fail('.inputs names a line twice');
    const idle = this.signals.inputs.find(
      ({ role, lines }) => role === 'input' && !lines.some((line) => distinct.has(line)),
    );
    if (idle) this.scanner.warn(`inputs that are not listed, such as ${cite(idle.name)}, are 0`);
    return inputs;
  }

  private readRows(inputs: readonly Bus[]): void {
    const { scanner } = this;
    while (scanner.nextLine()) {
      const words = scanner.listedWords();
      if (words[0].toLowerCase() === '.end') return scanner.expectEnd('.end');
      if (words.length !== inputs.length)
        this.fail(`the row has ${words.length} numbers for ${inputs.length} inputs`);
      this.add(Object.fromEntries(inputs.map((bus, i) => [bus.name, this.value(words[i], bus)])));
    }
    scanner.failAtEnd('.end');
  }

  private add(pattern: Pattern): void {
    if (this.patterns.push(pattern) > LIMITS.rows) this.fail(overLimit('rows'));
  }

  /** The format says that a number too large for its signal is cut. */
  private value(word: string, { name, lines }: Bus): bigint {
    const given = parseNatural(word) ?? this.fail(`expected a natural number, not ${cite(word)}`);
    const value = BigInt.asUintN(lines.length, given);
    if (value !== given && !this.truncated.has(name)) {
      this.truncated.add(name);
      this.scanner.warn(`${cite(word)} does not fit in ${cite(name)}, and is cut to ${value}`);
    }
    return value;
  }
}
