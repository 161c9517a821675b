// The statements of a BLIF file, as "Berkeley Logic Interchange Format (BLIF)" of 1992 has them.
import { InputError, type Location } from '../../base/input-error.js';
import { LIMITS, overLimit } from '../limits.js';
import { cite, fetchIncluded, LineScanner } from '../line-scanner.js';
import type { ParseOptions } from '../parse-options.js';

/** A fault that concerns one signal, by whose name it can be found in the source of a generated file. */
export class SignalError extends InputError {
  constructor(
    reason: string,
    location: Location,
    readonly signal: string,
  ) {
    super(reason, location);
  }
}

/** A `.names`: `output` is `value` where the inputs lie in one of the rows, and else the opposite. */
export interface Table {
  readonly line: number;
  readonly inputs: readonly number[];
  readonly output: number;
  readonly rows: string[];
  value: string;
}

/** A `.subckt`. */
export interface Call {
  readonly line: number;
  readonly model: string;
  /** The names of the model's ports, each with the caller's signal. */
  readonly bindings: readonly (readonly [string, number])[];
}

/** A model, or its `.exdc` network. Signals are numbered as they are first named. */
export class Network {
  readonly signals: string[] = [];
  readonly numbers = new Map<string, number>();
  /** For each signal, the line that first names it. */
  readonly lines: number[] = [];
  readonly inputs: number[] = [];
  readonly outputs: number[] = [];
  readonly tables: Table[] = [];
  readonly calls: Call[] = [];
  exdc?: Network;
  /** Why it is not combinational logic. That is an error only if the model is used. */
  refusal?: InputError;

  constructor(
    readonly name: string,
    readonly file: string | undefined,
    readonly line: number,
  ) {}

  signal(name: string, line: number): number {
    const known = this.numbers.get(name);
    if (known !== undefined) return known;
    this.numbers.set(name, this.signals.length);
    this.lines.push(line);
    return this.signals.push(name) - 1;
  }

  /** @param cause What follows the signal's name. */
  errorAbout(signal: number, cause: string, line = this.lines[signal]): SignalError {
    const name = this.signals[signal];
    return new SignalError(`${cite(name)} ${cause}`, { file: this.file, line }, name);
  }
}

export const HOLDS_STATE = 'is the output of a latch or a flip-flop, but the netlist must be combinational';

/** Timing, area and attributes, which do not change the function. */
const IGNORED =
  /^\.(area|delay|wire(_load_slope)?|(default_)?(input_arrival|output_required|input_drive|output_load|max_input_load)|clock|cycle|clock_event|attr|attrib|param|cname)$/;

const REFUSALS = new Map([
  ['.gate', 'a .gate needs a cell library: write the netlist unmapped, with .names'],
  ['.mlatch', 'this is a latch, but the netlist must be combinational'],
  ['.blackbox', 'this model is a black box, so its function is not known'],
]);

class ModelReader {
  private model: Network | undefined;
  /** Where statements go: the model, or its `.exdc`. */
  private network: Network | undefined;
  private table: Table | undefined;
  private line = 0;

  constructor(
    private readonly scanner: LineScanner,
    private readonly models: Map<string, Network>,
    private readonly search: (name: string) => void,
  ) {}

  read(): void {
    const { scanner } = this;
    const before = this.models.size;
    while (scanner.nextLine()) {
      this.line = scanner.line;
      const words = this.words();
      if (words.length === 0) continue;
      if (words[0].startsWith('.')) this.statement(words[0].toLowerCase(), words.slice(1));
      else this.row(words.join(''));
    }
    // The format lets the last `.end` go, but nothing else would show that rows are missing.
    if (this.model || this.models.size === before) scanner.failAtEnd(this.model ? '.end' : '.model');
  }

  /** The words of a line, and of those that a backslash joins to it. */
  private words(): string[] {
    const { scanner } = this;
    const words: string[] = [];
    for (let word = scanner.word(); word !== ''; word = scanner.word()) {
      if (!word.endsWith('\\') || scanner.hasWord()) words.push(word);
      else {
        if (word.length > 1) words.push(word.slice(0, -1));
        // A backslash before a blank line joins nothing to it.
        if (scanner.peek(/\n[ \t]*(?:#.*)?\n/y)) break;
        if (!scanner.nextLine()) scanner.failAtEnd('the rest of this line');
      }
    }
    return words;
  }

  private open(name: string): Network {
    if (this.models.has(name)) this.scanner.fail(`there are two models called ${cite(name)}`);
    this.model = this.network = new Network(name, this.scanner.options.file, this.line);
    this.models.set(name, this.model);
    return this.model;
  }

  private statement(keyword: string, operands: readonly string[]): void {
    const { scanner, line } = this;
    this.table = undefined;
    if (keyword === '.model') return void this.open(operands.join(' '));
    if (keyword === '.search') return this.search(operands.join(' '));
    if (keyword === '.end') return (this.model = this.network = undefined);
    if (IGNORED.test(keyword)) return;
    if (!this.network && this.models.size > 0) scanner.fail('this statement stands after .end, in no model');
    const network = this.network ?? this.open('');
    const signalOf = (name: string): number => network.signal(name, line);
    switch (keyword) {
      case '.inputs':
      case '.outputs': {
        const ports = keyword === '.inputs' ? network.inputs : network.outputs;
        if (ports.length + operands.length > LIMITS.lines) scanner.fail(overLimit('lines'));
        for (const name of operands) ports.push(signalOf(name));
        return;
      }
      case '.names': {
        const inputs = operands.map(signalOf);
        const output = inputs.pop() ?? scanner.fail('.names needs a signal to drive');
        if (network.tables.length === LIMITS.gates) scanner.fail(overLimit('gates'));
        return void network.tables.push((this.table = { line, inputs, output, rows: [], value: '1' }));
      }
      case '.conn':
      case '.barbuf': {
        if (operands.length !== 2) scanner.fail(`${keyword} takes two signals`);
        const [input, output] = operands.map(signalOf);
        return void network.tables.push({ line, inputs: [input], output, rows: ['1'], value: '1' });
      }
      case '.subckt': {
        const model = operands.at(0) ?? scanner.fail('.subckt needs the name of a model');
        const bindings = operands.slice(1).map((word) => {
          const [, port, signal] =
            /^([^=]+)=(.+)$/.exec(word) ?? scanner.fail(`${cite(word)} is not port=signal`);
          return [port, signalOf(signal)] as const;
        });
        return void network.calls.push({ line, model, bindings });
      }
      case '.exdc':
        if (network !== this.model) scanner.fail('a model has only one .exdc');
        this.network = network.exdc = new Network(network.name, network.file, line);
        return;
      case '.latch':
        if (operands.length < 2) scanner.fail('.latch needs an input and an output');
        network.refusal ??= network.errorAbout(signalOf(operands[1]), HOLDS_STATE, line);
        return;
      case '.start_kiss':
        return scanner.fail('this is a state machine, but the netlist must be combinational');
    }
    const cause = REFUSALS.get(keyword) ?? scanner.fail(`BLIF has no statement ${cite(keyword)}`);
    network.refusal ??= new InputError(cause, scanner.location());
  }

  private row(row: string): void {
    const { scanner } = this;
    const table = this.table ?? scanner.fail('a statement starts with a dot, and a row follows a .names');
    const { length } = table.inputs;
    if (row.length !== length + 1 || !/^[01-]*[01]$/.test(row))
      scanner.fail(`a row needs 0, 1 or - for each input, of which there are ${length}, and then 0 or 1`);
    if (table.rows.length > 0 && row[length] !== table.value)
      scanner.fail('the rows of a .names must all end in 1, or all in 0');
    table.value = row[length];
    table.rows.push(row.slice(0, length));
  }
}

/** The models of a file in their order, and then those of the files that it names in `.search`. */
export function readModels(text: string, options: ParseOptions): Map<string, Network> {
  const models = new Map<string, Network>();
  const files = new Map([[options.file, text]]);
  for (const [file, content] of files) {
    const scanner = new LineScanner(content, { ...options, file });
    new ModelReader(scanner, models, (name) => {
      const found = fetchIncluded(name, scanner.options, (cause) => scanner.fail(cause));
      if (!files.has(found.file)) files.set(found.file, found.text);
    }).read();
  }
  return models;
}
