import type { Bus, Circuit, Line } from '../circuit/circuit.js';
import { garbageConflict, garbageLabel } from '../circuit/garbage-labels.js';
import type { Location } from '../base/input-error.js';
import { LIMITS, overLimit } from './limits.js';
import { cite, quoteWord, type LineScanner } from './line-scanner.js';
import { plainDashes } from './typography.js';

/** A line of a header, after its keyword. */
export interface Statement {
  readonly words: readonly string[];
  readonly location: Location;
}

const LISTS = ['.variables', '.inputs', '.outputs', '.constants', '.garbage'];
const BUS_KEYWORDS = { input: '.inputbus', output: '.outputbus', state: '.state' } as const;
const BUS_ROLES = new Map(
  Object.entries(BUS_KEYWORDS).map(([role, word]) => [word as string, role as Bus['role']]),
);

/** A circuit's lines and buses. */
export type Interface = Pick<Circuit, 'lines' | 'buses'>;

type IndexedInterface = Interface & { readonly indexes: ReadonlyMap<string, number> };

/** Maps each name to its index, and refuses a repeated one. */
export function indexNames(
  names: readonly string[],
  scanner: LineScanner,
  at?: Location,
): Map<string, number> {
  if (names.length > LIMITS.lines) scanner.fail(overLimit('lines'), at);
  const indexes = new Map<string, number>();
  for (const name of names) {
    if (indexes.has(name)) scanner.fail(`line ${cite(name)} is declared twice`, at);
    indexes.set(name, indexes.size);
  }
  return indexes;
}

/** Collects the header that `.real` and SPEC files share. Its statements may come in any order. */
export class RevlibHeader {
  private readonly lists = new Map<string, Statement>();
  private readonly buses: (Statement & { readonly role: Bus['role'] })[] = [];
  private width: number | undefined;

  constructor(private readonly scanner: LineScanner) {}

  /** Reads up to `.begin`. `acceptOther` may take the statements that are not the header's. */
  readUpToBegin(acceptOther?: (keyword: string) => boolean): IndexedInterface {
    const { scanner } = this;
    while (scanner.nextLine()) {
      const word = scanner.word();
      const keyword = word.toLowerCase();
      if (keyword === '.begin') {
        if (scanner.hasWord()) scanner.fail('.begin must stand alone on its line');
        return this.finish();
      }
      if (this.accept(keyword) || acceptOther?.(keyword)) continue;
      scanner.fail(
        word.startsWith('.')
          ? `unknown keyword ${cite(word)}`
          : `expected a header line or .begin, not ${cite(word)}`,
      );
    }
    return scanner.failAtEnd('.begin');
  }

  /** Takes the rest of the scanner's line. False if `keyword` is not the header's. */
  accept(keyword: string): boolean {
    const { scanner } = this;
    const role = BUS_ROLES.get(keyword);
    if (role) this.buses.push({ role, words: scanner.listedWords(), location: scanner.location() });
    else if (keyword === '.numvars') {
      if (this.width !== undefined) scanner.fail('.numvars is given twice');
      this.width = scanner.count(keyword, 'lines');
    } else if (LISTS.includes(keyword)) {
      if (this.lists.has(keyword)) scanner.fail(`${keyword} is given twice`);
      this.lists.set(keyword, { words: scanner.listedWords(), location: scanner.location() });
    } else return keyword === '.version';
    return true;
  }

  /** Checks the statements against each other. */
  finish(): IndexedInterface {
    const { scanner } = this;
    const { words: names, location } = this.lists.get('.variables') ?? scanner.fail('.variables is missing');
    if (names.length !== (this.width ?? names.length)) {
      scanner.fail(`.numvars is ${this.width}, but .variables lists ${names.length}`, location);
    }
    if (names.length === 0) scanner.fail('.variables lists no line', location);
    const indexes = indexNames(names, scanner, location);
    const inputs = this.labels('.inputs', names.length);
    const outputs = this.labels('.outputs', names.length);
    const constants = this.mask('.constants', names.length);
    const garbage = this.mask('.garbage', names.length);
    const lines = names.map((name, i): Line => ({
      name,
      ...(inputs && { input: inputs[i] }),
      ...(outputs && { output: outputs[i] }),
      ...(constants[i] !== '-' && { constant: constants[i] === '1' ? 1 : 0 }),
      ...(garbage[i] === '1' && { garbage: true }),
    }));
    const buses = this.buses.map((bus) => this.bus(bus.role, bus, indexes));
    return { lines, indexes, ...(buses.length > 0 && { buses }) };
  }

  warnOfGarbageConflict(lines: readonly Line[]): void {
    const conflict = garbageConflict(lines);
    const statement = this.lists.get('.garbage') ?? this.lists.get('.outputs');
    if (conflict) this.scanner.warn(conflict.message, statement?.location);
  }

  private labels(keyword: string, width: number): readonly string[] | undefined {
    const statement = this.lists.get(keyword);
    if (!statement || statement.words.length === width) return statement?.words;
    const cause = `${keyword} has ${statement.words.length} labels for ${width} lines`;
    // Labels decide how lines are matched, so they may be dropped only where no mask depends on them.
    const masks = ['.constants', '.garbage'].flatMap((mask) => this.lists.get(mask)?.words ?? []);
    if (statement.words.length > width || /[01]/.test(masks.join('')))
      this.scanner.fail(cause, statement.location);
    this.scanner.warn(`${cause}, and is ignored`, statement.location);
    return undefined;
  }

  private mask(keyword: string, width: number): string {
    const statement = this.lists.get(keyword);
    if (!statement) return '-'.repeat(width);
    const mask = plainDashes(statement.words.join(''), width);
    const stray = /[^01-]/u.exec(mask);
    if (stray) this.scanner.fail(`${keyword} takes 0, 1 and -, not ${cite(stray[0])}`, statement.location);
    if (mask.length === width) return mask;
    const cause = `${keyword} has ${mask.length} characters for ${width} lines`;
    // Published files have such masks. Dashes alone declare nothing, however many they are.
    if (/[01]/.test(mask)) this.scanner.fail(cause, statement.location);
    this.scanner.warn(`${cause}; it marks none, and is ignored`, statement.location);
    return '-'.repeat(width);
  }

  private bus(role: Bus['role'], { words, location }: Statement, indexes: ReadonlyMap<string, number>): Bus {
    const { scanner } = this;
    const [name, ...members] = words;
    const last = members.at(-1) ?? '';
    const hasInitial = role === 'state' && /^\d+$/.test(last) && !indexes.has(last);
    if (hasInitial) members.pop();
    if (members.length === 0) scanner.fail(`${BUS_KEYWORDS[role]} takes a name and its lines`, location);
    indexNames(members, scanner, location);
    const lines = members.map(
      (line) => indexes.get(line) ?? scanner.fail(`unknown line ${cite(line)}`, location),
    );
    if (!hasInitial) return { name, role, lines };
    const initial = BigInt(last);
    if (initial >> BigInt(lines.length) > 0n) {
      scanner.fail(`the initial value ${cite(last)} does not fit in ${lines.length} bits`, location);
    }
    return { name, role, lines, initial };
  }
}

export function constantsMask(lines: readonly Pick<Line, 'constant'>[]): string {
  return lines.map(({ constant }) => constant ?? '-').join('');
}

export function garbageMask(lines: readonly Pick<Line, 'garbage'>[]): string {
  return lines.map(({ garbage }) => (garbage ? '1' : '-')).join('');
}

/** The statements that `RevlibHeader` reads back as this interface. */
export function headerLines({ lines, buses = [] }: Interface): string[] {
  const list = (keyword: string, words: readonly string[]): string =>
    `${keyword} ${words.map(quoteWord).join(' ')}`;
  const header = [
    `.numvars ${lines.length}`,
    list(
      '.variables',
      lines.map(({ name }) => name),
    ),
  ];
  if (lines.some(({ input }) => input !== undefined)) {
    header.push(
      list(
        '.inputs',
        lines.map(({ input, constant, name }) => input ?? `${constant ?? name}`),
      ),
    );
  }
  if (lines.some(({ output }) => output !== undefined)) {
    const unlabelled = garbageLabel(
      lines.map(({ output, garbage, name }) => (garbage ? undefined : (output ?? name))),
    );
    header.push(
      list(
        '.outputs',
        lines.map(({ output, garbage, name }) => output ?? (garbage ? unlabelled : name)),
      ),
    );
  }
  header.push(`.constants ${constantsMask(lines)}`, `.garbage ${garbageMask(lines)}`);
  for (const bus of buses) {
    const initial = bus.initial === undefined ? [] : [String(bus.initial)];
    header.push(list(BUS_KEYWORDS[bus.role], [bus.name, ...bus.lines.map((i) => lines[i].name), ...initial]));
  }
  return header;
}
