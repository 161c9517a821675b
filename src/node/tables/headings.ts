// Which column of a table of bits holds which line.

/** The inputs or the outputs of a design, as a table may hold them. */
export interface Side {
  readonly role: 'input' | 'output';
  /** `preset` is the value of a line that a table may leave out. */
  readonly lines: readonly { readonly name: string; readonly label?: string; readonly preset?: string }[];
  /** The lines that a string of bits can stand for, from all down to the fewest. */
  readonly layouts: readonly (readonly number[])[];
}

/** For one side: the column that holds all its bits, or the column of each line. */
export type SideColumns = number | ReadonlyMap<number, number>;

export interface Heading {
  readonly sides: readonly SideColumns[];
  /** The headings that name nothing. */
  readonly unknown: readonly string[];
  /** What has no column, if anything. */
  readonly missing: string | undefined;
}

const WHOLE = {
  input: /^(?:(?:test|input)[ _-]?)?(?:in|inputs?|patterns?|tests?|vectors?|stimul(?:us|i)|bits)$/i,
  output: /^(?:(?:observed|measured|actual)[ _-]?)?(?:out|outputs?|responses?|results?|observed|measured)$/i,
};
/** `in_a` and `a out`; `a'`; and `a.1`, which is what pandas calls a second `a`. */
const MARKED = {
  input: /^in(?:put)?[ _.:-]+(.+)$|^(.+?)[ _.-]+\(?in(?:put)?\)?$/i,
  output: /^out(?:put)?[ _.:-]+(.+)$|^(.+?)(?:[ _.-]+\(?out(?:put)?\)?|'|\.1)$/i,
};

/** Finds the lines of a side by label, then by name, then in any letter case. Each is found once. */
function lineFinder(
  { lines }: Side,
  among: readonly number[],
): (heading: string, anyCase: boolean) => number | undefined {
  const byWord = new Map<string, number[]>();
  const list = (word: string, line: number): unknown =>
    byWord.get(word)?.push(line) ?? byWord.set(word, [line]);
  for (const key of ['name', 'label'] as const) {
    for (const line of among.toReversed()) {
      const word = lines[line][key];
      if (word !== undefined)
        for (const spelling of [`=${word}`, `~${word.toLowerCase()}`]) list(spelling, line);
    }
  }
  const taken = new Set<number>();
  return (heading, anyCase) => {
    const found = byWord.get(anyCase ? `~${heading.toLowerCase()}` : `=${heading}`) ?? [];
    let line = found.pop();
    while (line !== undefined && taken.has(line)) line = found.pop();
    if (line !== undefined) taken.add(line);
    return line;
  };
}

function assign(headings: readonly string[], sides: readonly Side[], inputs: readonly number[]): Heading {
  const finders = sides.map((side, s) => lineFinder(side, s === 0 ? inputs : side.layouts[0]));
  const byLine = sides.map(() => new Map<number, number>());
  const whole = new Map<number, number>();
  const place = (s: number, column: number, name: string | undefined, anyCase: boolean): boolean => {
    const line = name === undefined ? undefined : finders[s](name, anyCase);
    if (line !== undefined) byLine[s].set(line, column);
    return line !== undefined;
  };
  const asLine = (heading: string, column: number, anyCase: boolean): boolean =>
    sides.some((_, s) => place(s, column, heading, anyCase)) ||
    sides.some(({ role }, s) =>
      place(s, column, MARKED[role].exec(heading)?.slice(1).find(Boolean), anyCase),
    );
  const asWhole = (heading: string, column: number): boolean =>
    sides.some(({ role }, s) => !whole.has(s) && WHOLE[role].test(heading) && whole.set(s, column));
  const unknown = [...headings.entries()]
    .filter(([column, heading]) => heading !== '' && !(inputs.length > 0 && asLine(heading, column, false)))
    .filter(([column, heading]) => !asWhole(heading, column) && !asLine(heading, column, true))
    .map(([, heading]) => heading);
  const isByLine = (s: number): boolean => byLine[s].size > 0 || !whole.has(s);
  const missing = sides.flatMap(({ role, lines, layouts }, s) => {
    const given = byLine[s];
    const isLayout = layouts.some(
      (layout) => layout.length === given.size && layout.every((line) => given.has(line)),
    );
    const absent = lines.find(({ preset }, line) => preset === undefined && !given.has(line));
    return isByLine(s) && !isLayout && absent ? `the ${role} '${absent.label ?? absent.name}'` : [];
  });
  return {
    sides: sides.map((_, s) => (isByLine(s) ? byLine[s] : (whole.get(s) as number))),
    unknown,
    missing: missing[0],
  };
}

/** What a row says if it is a header. A name that stands twice is first an input, then an output. */
export function readHeading(headings: readonly string[], sides: readonly Side[]): Heading {
  // A constant's name may be meant for its output, and a line may be called `in`.
  const readings = [...sides[0].layouts, []].map((inputs) => assign(headings, sides, inputs));
  return readings.find(({ missing }) => missing === undefined) ?? readings[0];
}
