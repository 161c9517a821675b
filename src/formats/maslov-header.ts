import type { Line } from '../circuit/circuit.js';
import { interfaceComments, splitComments } from './interface-comments.js';
import { cite, quoteWord, type LineScanner } from './line-scanner.js';
import { constantsMask, garbageMask, indexNames, type Interface, type Statement } from './revlib-header.js';

const KEYWORDS = ['.v', '.i', '.o', '.il', '.ol', '.c', '.ov'];

/** The header of TFC and QC files: `.v` lists the lines, `.i` the free inputs and `.o` the kept outputs. */
export class MaslovHeader {
  private readonly statements = new Map<string, Statement>();

  /** Reads up to the first `BEGIN`, and leaves the rest of its line. */
  constructor(private readonly scanner: LineScanner) {
    for (;;) {
      if (!scanner.nextLine()) scanner.failAtEnd('BEGIN');
      const word = scanner.word();
      const keyword = word.toLowerCase();
      if (keyword === 'begin') return;
      if (!KEYWORDS.includes(keyword))
        scanner.fail(`expected ${KEYWORDS.join(', ')} or BEGIN, not ${cite(word)}`);
      if (this.statements.has(keyword)) scanner.fail(`${keyword} is given twice`);
      // Between commas, a label may hold spaces.
      const spaced = keyword.endsWith('l') && scanner.peek(/[^",#\n]*,[^"#\n]*(?=[#\n])/y);
      const words = spaced
        ? spaced[0]
            .split(',')
            .map((label) => label.trim())
            .filter((label) => label !== '')
        : scanner.words();
      this.statements.set(keyword, { words, location: scanner.location() });
    }
  }

  /** The interface, with what `# revdd:` comments add to it, and the other opening comments. */
  finish(source: string): Interface & { readonly comments?: readonly string[] } {
    const { scanner } = this;
    const lines = this.lines();
    const { declared, rest } = splitComments(
      scanner.openingComments().comments ?? [],
      source,
      scanner.options,
    );
    if (!declared) return { lines, ...rest };
    const summary = (of: readonly Line[]): string =>
      `${of.map(({ name }) => name).join()} ${constantsMask(of)} ${garbageMask(of)}`;
    if (summary(declared.lines) === summary(lines)) return { ...declared, ...rest };
    scanner.warn(
      "the '# revdd:' comments contradict the header, and are ignored",
      this.statements.get('.v')?.location,
    );
    return { lines, ...rest };
  }

  private lines(): Line[] {
    const { scanner, statements } = this;
    const { words: names, location } = statements.get('.v') ?? scanner.fail('.v is missing');
    if (names.length === 0) scanner.fail('.v lists no line', location);
    const known = indexNames(names, scanner, location);
    const [inputs, outputs] = ['.i', '.o'].map((keyword) => {
      const { words, location } = statements.get(keyword) ?? { words: names };
      const unknown = words.find((word) => !known.has(word));
      if (unknown !== undefined) scanner.fail(`unknown line ${cite(unknown)}`, location);
      const listed = indexNames(words, scanner, location);
      if (names.filter((name) => listed.has(name)).some((name, i) => name !== words[i])) {
        scanner.warn(`${keyword} has another order than .v; positions count in the order of .v`, location);
      }
      return listed;
    });
    const inputLabels = this.list('.il', inputs.size, 'inputs');
    const outputLabels = this.list('.ol', outputs.size, 'outputs');
    const constants = this.list('.c', names.length - inputs.size, 'lines that .i leaves out');
    if (constants?.some((word) => word !== '0' && word !== '1'))
      scanner.fail('.c takes 0 and 1', statements.get('.c')?.location);
    const promised = statements.get('.ov');
    if (promised?.words.length)
      scanner.warn('.ov is ignored: no value of an output is checked', promised.location);
    let constantsUsed = 0;
    return names.map((name): Line => {
      const [input, output] = [inputs.get(name), outputs.get(name)];
      return {
        name,
        ...(input === undefined
          ? { constant: constants?.[constantsUsed++] === '1' ? 1 : 0 }
          : inputLabels && { input: inputLabels[input] }),
        ...(output === undefined ? { garbage: true } : outputLabels && { output: outputLabels[output] }),
      };
    });
  }

  private list(keyword: string, length: number, of: string): readonly string[] | undefined {
    const statement = this.statements.get(keyword);
    // T-par writes such a line even when it has nothing to say.
    if (!statement?.words.length) return undefined;
    if (statement.words.length !== length) {
      this.scanner.fail(
        `${keyword} has ${statement.words.length} entries for ${length} ${of}`,
        statement.location,
      );
    }
    return statement.words;
  }
}

/** The header's statements, and the comments for what they cannot say. */
export function maslovHeaderLines(
  declared: Interface,
  separator: string,
): { statements: string[]; comments: string[] } {
  const { lines, buses = [] } = declared;
  const list = (keyword: string, words: readonly string[]): string =>
    `${keyword} ${words.map(quoteWord).join(separator)}`.trimEnd();
  const namesOf = (some: readonly Line[]): string[] => some.map(({ name }) => name);
  const constants = lines.flatMap(({ constant }) => (constant === undefined ? [] : [String(constant)]));
  const statements = [
    list('.v', namesOf(lines)),
    list('.i', namesOf(lines.filter(({ constant }) => constant === undefined))),
    list('.o', namesOf(lines.filter(({ garbage }) => !garbage))),
  ];
  // QC tools start every constant at 0, and some of them do not know `.c`.
  if (separator === ',' ? constants.length > 0 : constants.includes('1'))
    statements.push(list('.c', constants));
  const saysAll =
    buses.length === 0 && lines.every(({ input, output }) => input === undefined && output === undefined);
  return { statements, comments: saysAll ? [] : interfaceComments(declared) };
}
