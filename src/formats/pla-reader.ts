import { locate } from '../base/input-error.js';
import { findCubeConflict } from '../circuit/cube-conflict.js';
import type { Cube, Specification } from '../circuit/specification.js';
import type { Statement } from './revlib-header.js';
import { withMaskComments } from './interface-comments.js';
import { LIMITS, overLimit } from './limits.js';
import { cite, LineScanner } from './line-scanner.js';
import type { ParseOptions } from './parse-options.js';
import { plainDashes } from './typography.js';

const BAR = 124;
const TYPES = ['f', 'fd', 'fr', 'fdr', 'r', 'dr', 'esop'];
/** The output values that say nothing in each type. A pattern gives a flat string, which `replaceAll` does not. */
const MEANINGLESS: Readonly<Record<string, RegExp>> = {
  f: /[0-]/g,
  fd: /0/g,
  fr: /-/g,
  r: /[1-]/g,
  dr: /1/g,
  esop: /[0-]/g,
};
/** Espresso's other spellings. */
const SYNONYMS: Readonly<Record<string, string>> = { '2': '-', '3': '~', '4': '1', x: '-', X: '-' };
/** They steer a minimiser or name the function, and leave it as it is. */
const IGNORED = ['.pair', '.model', '.name', '.version'];
/** Espresso skips a keyword that it does not know. These change what the rows mean. */
const REFUSED = ['.symbolic', '.symbolic-output', '.kiss', '.label', '.exdc', '.names', '.s', '.r'];
/** How Espresso's output says that it has complemented some outputs. */
const PHASE_COMMENT = /^#\.phase[ \t]+([01]*0[01]*)/m;
const ROW_START = /[-01~2|][-01~234| \t]*(?:[#\n]|$)/y;

class PlaReader {
  private readonly counts = new Map<string, number>();
  private readonly labels = new Map<string, Statement>();
  /** The list of labels that is still too short, and so goes on in the next line. */
  private unfinished: string | undefined;
  private type = 'fd';
  private hasThree = false;
  private readonly cubes: Cube[] = [];
  private readonly cubeLines: number[] = [];
  /** Matches a whole row in its usual spelling, which spares most rows the general reading. */
  private plainRow: RegExp | undefined;

  constructor(private readonly scanner: LineScanner) {}

  async read(): Promise<Specification> {
    const { scanner, cubes } = this;
    let ended = false;
    while (!ended && scanner.nextLine()) {
      const { line } = scanner;
      const plain = this.plainRow && scanner.peek(this.plainRow);
      if (plain) this.addCube(plain[1], plain[2], line);
      else if (scanner.peek(/\./y)) ended = this.statement(scanner.word());
      else if (this.unfinished && !scanner.peek(ROW_START)) this.addLabels(this.unfinished);
      else this.row();
    }
    if (!this.counts.has('.i') || !this.counts.has('.o')) scanner.failAtEnd('.i and .o');
    const stated = this.counts.get('.p') ?? cubes.length;
    if (!ended && stated > cubes.length)
      scanner.failAtEnd(`row ${cubes.length + 1} of the ${stated} that .p states`);
    if (stated !== cubes.length) scanner.warn(`.p states ${stated} rows, but there are ${cubes.length}`);
    const inputs = this.columns('.i', '.ilb', 'x');
    const outputs = this.columns('.o', '.ob', 'f');
    const listsBoth = /f.*r/.test(this.type);
    if (listsBoth) this.refuseConflict(outputs);
    scanner.expectEnd('.e');
    const fail = (cause: string): never => scanner.fail(cause, { file: scanner.options.file });
    const unlisted = listsBoth ? 'dont-care' : 'zero';
    const rows = this.type.includes('f')
      ? cubes
      : (await import('./cover-conversion.js')).onSetOf(
          this.type === 'esop' ? 'esop' : 'off-set',
          cubes,
          [inputs.length, outputs.length],
          fail,
          scanner.options.poll,
        );
    const spec = { inputs, outputs, cubes: rows, unlisted, ...scanner.openingComments() } as const;
    return withMaskComments(spec, fail);
  }

  /** True if it ends the file. */
  private statement(word: string): boolean {
    const { scanner } = this;
    const keyword = word.toLowerCase();
    this.unfinished = undefined;
    if (keyword === '.e' || keyword === '.end') return true;
    if (this.counts.has(keyword) || this.labels.has(keyword)) scanner.fail(`${keyword} is given twice`);
    if (keyword === '.i' || keyword === '.o' || keyword === '.p') {
      this.counts.set(keyword, scanner.count(keyword, keyword === '.p' ? 'rows' : 'lines'));
      if (this.counts.get('.o') === 0) scanner.fail('a function needs an output');
    } else if (keyword === '.ilb' || keyword === '.ob' || keyword === '.olb') {
      this.addLabels(keyword === '.ilb' ? keyword : '.ob');
    } else if (keyword === '.type') {
      if (this.cubes.length > 0) scanner.fail('.type must come before the rows');
      this.type = scanner.word().toLowerCase();
      if (!TYPES.includes(this.type))
        scanner.fail(`type ${cite(this.type)} is not supported: use ${TYPES.join(', ')}`);
      scanner.expectLineEnd('the type');
    } else if (keyword === '.phase') {
      if (scanner.words().join('').includes('0'))
        scanner.warn('.phase is ignored: the rows are read as they stand, and no output is complemented');
    } else if (keyword === '.mv') scanner.fail('multiple-valued functions are not supported');
    else if (REFUSED.includes(keyword)) scanner.fail(`${keyword} is not supported`);
    else if (!IGNORED.includes(keyword)) scanner.warn(`the unknown keyword ${cite(word)} is ignored`);
    return false;
  }

  private addLabels(keyword: string): void {
    const { scanner } = this;
    const { words: earlier, location } = this.labels.get(keyword) ?? {
      words: [],
      location: scanner.location(),
    };
    const words = earlier.concat(scanner.listedWords());
    if (words.at(-1) === '\\') words.pop();
    this.labels.set(keyword, { words, location });
    const wanted = this.counts.get(keyword === '.ilb' ? '.i' : '.o') ?? 0;
    this.unfinished = words.length < wanted ? keyword : undefined;
  }

  /** A row may hold spaces and bars, and go on over several lines, but must end where a line does. */
  private row(): void {
    const { scanner } = this;
    const { line } = scanner;
    const start = scanner.location();
    const inputs = this.counts.get('.i') ?? scanner.fail('expected .i and .o before the first row');
    const outputs = this.counts.get('.o') ?? scanner.fail('expected .i and .o before the first row');
    this.plainRow ??= new RegExp(`([01-]{${inputs}})[ \\t|]+([01~-]{${outputs}})[ \\t]*(?:\\n|$)`, 'y');
    const misfit = `the row does not have ${inputs} inputs and ${outputs} outputs`;
    this.unfinished = undefined;
    const gaps: number[] = [];
    let row = '';
    while (row.length < inputs + outputs) {
      if (row !== '' && !scanner.nextLine()) scanner.fail(`${misfit}: is the file cut off?`, start);
      if (scanner.peek(/\./y)) scanner.fail(misfit, start);
      const word = (): string =>
        plainDashes(scanner.word(), row === '' ? inputs : row.length === inputs ? outputs : undefined);
      row += word();
      while (scanner.hasWord()) {
        gaps.push(row.length);
        row += word();
      }
      if (row.length === inputs) gaps.push(inputs);
    }
    const spelled = row.replace(/[234x]/gi, (character) => SYNONYMS[character]);
    const [input, output] = [spelled.slice(0, inputs), spelled.slice(inputs)];
    const stray = /[^01-]/u.exec(input) ?? /[^01~-]/u.exec(output);
    const misplacedGap = gaps.length > 0 && !gaps.includes(inputs);
    if (stray && stray[0] !== '~') scanner.fail(`a row takes 0, 1, - and ~, not ${cite(stray[0])}`, start);
    if (row.length > inputs + outputs || misplacedGap) scanner.fail(misfit, start);
    if (stray) scanner.fail("an input is 0, 1 or -, not '~'", start);
    if (row.includes('3') && this.type.includes('r') && !this.hasThree) {
      this.hasThree = true;
      scanner.warn("an output 3 is read as ~, as Espresso's manual says; its program reads it as 0", start);
    }
    this.addCube(input, output, line);
  }

  private addCube(input: string, written: string, line: number): void {
    const { type } = this;
    if (type === 'esop' && written.includes('-'))
      this.scanner.fail("an ESOP has no don't-cares: its outputs are 0 and 1");
    const output = type === 'fdr' ? written : written.replace(MEANINGLESS[type], '~');
    if (this.cubes.push({ input, output }) > LIMITS.rows) this.scanner.fail(overLimit('rows'));
    this.cubeLines.push(line);
  }

  private columns(countKeyword: string, keyword: string, prefix: string): { label: string }[] {
    const length = this.counts.get(countKeyword) ?? 0;
    const labels = this.labels.get(keyword);
    if (labels && labels.words.length !== length) {
      const cause = `${keyword} has ${labels.words.length} labels, but ${countKeyword} is ${length}`;
      this.scanner.fail(cause, labels.location);
    }
    return Array.from({ length }, (_, i) => ({ label: labels?.words[i] ?? `${prefix}${i}` }));
  }

  private refuseConflict(outputs: Specification['outputs']): void {
    const conflict = findCubeConflict(this.cubes, this.scanner.options.poll);
    if (!conflict) return;
    const [on, off] = [this.cubeLines[conflict.on], this.cubeLines[conflict.off]];
    const { input, output } = this.cubes[Math.max(conflict.on, conflict.off)];
    this.scanner.fail(
      `input ${conflict.input} is in both the on-set (line ${on}) and the off-set (line ${off}) ` +
        `of output ${cite(outputs[conflict.output].label)}`,
      { file: this.scanner.options.file, line: Math.max(on, off), text: `${input} ${output}` },
    );
  }
}

/** Reads an Espresso PLA of any type, or an ESOP. */
export function parsePla(text: string, options: ParseOptions = {}): Promise<Specification> {
  const phase = PHASE_COMMENT.exec(text);
  if (phase) {
    const cause = `by '#.phase ${phase[1]}', Espresso has complemented the outputs marked 0; the rows are read as they stand`;
    options.warn?.(
      locate(cause, { file: options.file, line: text.slice(0, phase.index).split(/\r\n?|\n/).length }),
    );
  }
  return new PlaReader(new LineScanner(text, options, BAR)).read();
}
