// Verilog by way of Yosys, which turns every module into a BLIF model. Yosys gets a fixed script, and the files
// under names of our own: no name of the user's is ever part of a command, and the top module is chosen here.
import { InputError, locate, type Location } from '../../base/input-error.js';
import type { Netlist } from '../../circuit/netlist.js';
import { normalizeText } from '../encoding.js';
import type { IncludedFile, NetlistOptions, ParseOptions } from '../parse-options.js';
import { readModels, SignalError, type Network } from './blif-models.js';
import { flatten, listModels, modelCalled } from './blif-reader.js';

/** What one run of Yosys left: the files that were asked for, unless it failed, and its messages. */
export interface YosysRun {
  readonly outputs: readonly string[] | undefined;
  readonly log: string;
}

/** Runs Yosys in a folder that holds only `files`, and reads those called `outputs` back. */
export type Yosys = (
  args: readonly string[],
  files: Readonly<Record<string, string>>,
  outputs: readonly string[],
) => Promise<YosysRun>;

const BLIF = 'netlist.blif';
const COMPARISONS = 'comparisons.il';
/** Nothing here may choose a value for an `x`, as Yosys's optimisers do. */
const SCRIPT = [
  'hierarchy',
  // Without buffers, two assignments to one wire would merge their sources.
  'insbuf',
  'proc -noopt -norom',
  // Tables that `initial` fills, and powers of 2, are mapped only once their constants are in place.
  'opt_clean t:$meminit* %m',
  'opt_expr -keepdc t:$pow',
  `dump -o ${COMPARISONS} t:$eq t:$ne t:$eqx t:$nex`,
  'memory_collect',
  'memory_map',
  'techmap',
  'delete t:$assert t:$check t:$cover t:$print',
  `write_blif -unbuf $_BUF_ A Y ${BLIF}`,
].join('; ');
/** Yosys's name for `x` and `z`. */
const UNDEFINED = '$undef';

const aliasOf = (index: number): string => `source${index}.v`;
const ALIAS = /(?:\.\/)?source(\d+)\.v/g;
/** Comments and strings, which are skipped, and the places that name another file. */
const FILE_REFERENCE =
  /\/\/.*|\/\*[^]*?(?:\*\/|$)|"(?:[^"\\\n]|\\.)*"|(`include\b\s*|\$readmem[bh]\b\s*\(\s*)(?:"([^"\n]*)")?/g;

/** The file and all that it names. One that cannot be read is left out: an `ifdef` may make it needless. */
function gather(
  main: IncludedFile,
  { include }: ParseOptions,
): { sources: IncludedFile[]; files: Record<string, string> } {
  const sources = [main];
  const missing = new Set<number>();
  const files: Record<string, string> = {};
  const indexOf = (name: string, from: string): number => {
    try {
      const found = include?.(name, from);
      const known = sources.findIndex(({ file }, index) => file === found?.file && !missing.has(index));
      if (found) return known >= 0 ? known : sources.push(found) - 1;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
    missing.add(sources.length);
    return sources.push({ file: name, text: '' }) - 1;
  };
  for (const [index, { file, text }] of sources.entries()) {
    if (missing.has(index)) continue;
    const renamed = (
      match: string,
      keyword: string | undefined,
      name: string | undefined,
      at: number,
    ): string => {
      if (keyword === undefined) return match;
      if (name !== undefined) return `${keyword}"${aliasOf(indexOf(name, file))}"`;
      const line = text.slice(0, at).split('\n').length;
      throw new InputError('the name of a file must stand here in double quotes', {
        file,
        line,
        text: match.trim(),
      });
    };
    files[aliasOf(index)] = `${text.replace(FILE_REFERENCE, renamed)}\n`;
  }
  return { sources, files };
}

/** A line of Yosys's log in the terms of the user's files. */
function inUsersTerms(
  message: string,
  sources: readonly IncludedFile[],
): { cause: string; location: Location } {
  const [, index = '0', line, rest] =
    /^(?:(?:\.\/)?source(\d+)\.v:(\d+)\S*: )?(?:ERROR: |Warning: )?(.*)$/s.exec(message) ?? [];
  const cause = rest.replace(ALIAS, (alias, at: string) => sources[Number(at)]?.file ?? alias);
  return {
    cause: `Yosys: ${cause}`,
    location: { file: sources[Number(index)]?.file, line: Number(line) || undefined },
  };
}

/** The one module with outputs that no other uses. A copy with other parameters is `$paramod…\name…`. */
function rootOf(models: ReadonlyMap<string, Network>, file?: string): Network {
  const baseOf = (name: string): string => (name.startsWith('$paramod') ? name.split('\\')[1] : name);
  const designs = [...models.values()].filter(({ outputs }) => outputs.length > 0);
  const used = new Set(
    designs.flatMap(({ name, calls }) =>
      calls.map(({ model }) => baseOf(model)).filter((base) => base !== baseOf(name)),
    ),
  );
  const roots = designs.filter(({ name }) => name === baseOf(name) && !used.has(name));
  if (roots.length === 1) return roots[0];
  const choices = listModels(roots.map(({ name }) => name));
  throw new InputError(
    roots.length === 0
      ? 'no module with outputs can be the top one'
      : `choose the top module with --top: ${choices}`,
    { file },
  );
}

/** Where a signal is first named, in place of a line of the BLIF that nobody sees. */
function placeOf(error: InputError, sources: readonly IncludedFile[]): Location {
  const name = error instanceof SignalError ? /^[a-z_]\w*/i.exec(error.signal)?.[0] : undefined;
  for (const { file, text } of name === undefined ? [] : sources) {
    const lines = text.split('\n');
    const pattern = new RegExp(`\\b${name}\\b`);
    const index = lines.findIndex((line) => pattern.test(line.split('//')[0]));
    if (index >= 0) return { file, line: index + 1, text: lines[index].trim() };
  }
  return { file: sources[0].file };
}

/** Verilog, or else SystemVerilog, which reserves names that Verilog allows. If both fail, the one that got further tells why. */
async function translate(
  yosys: Yosys,
  { sources, files }: ReturnType<typeof gather>,
  warn: ParseOptions['warn'],
): Promise<readonly string[]> {
  let failure: InputError | undefined;
  for (const frontend of ['verilog', 'verilog -sv']) {
    const { outputs, log } = await yosys(['-q', '-f', frontend, '-p', SCRIPT, aliasOf(0)], files, [
      BLIF,
      COMPARISONS,
    ]);
    const lines = log.trim().split(/\r?\n/);
    if (outputs) {
      for (const line of new Set(lines.filter((each) => each.includes('Warning: ')))) {
        const { cause, location } = inUsersTerms(line, sources);
        warn?.(locate(cause, location));
      }
      return outputs;
    }
    const { cause, location } = inUsersTerms(
      lines.find((line) => line.includes('ERROR: ')) ?? (lines.at(-1) || 'it stopped without a message'),
      sources,
    );
    if (!failure || (location.line ?? Infinity) > (failure.location.line ?? Infinity))
      failure = new InputError(cause, location);
  }
  throw failure as InputError;
}

/** No value equals an `x`, so `if` and `case` take their other branch: that is no don't-care, and no gate either. */
function refuseComparisonWithX(comparisons: string, sources: readonly IncludedFile[]): void {
  const cell = comparisons.split(/^\s*end$/m).find((text) => /^\s*connect \\[AB] .*\d'[01]*[xz]/m.test(text));
  if (cell === undefined) return;
  const [, index = '0', line] = /source(\d+)\.v:([1-9]\d*)/.exec(cell) ?? [];
  throw new InputError('a comparison with x or z never holds; casez with ? matches either value', {
    file: sources[Number(index)].file,
    line: Number(line) || undefined,
  });
}

/** A combinational module. An output is don't-care where it takes the value of an `x`. */
export async function parseVerilog(text: string, options: NetlistOptions, yosys: Yosys): Promise<Netlist> {
  const { file, top, poll } = options;
  const gathered = gather({ file: file ?? 'the Verilog text', text: normalizeText(text, poll) }, options);
  const [blif, comparisons] = await translate(yosys, gathered, options.warn);
  if (!/^\.model /m.test(blif)) throw new InputError('the file has no module with any logic', { file });
  refuseComparisonWithX(comparisons, gathered.sources);
  try {
    const models = readModels(blif, { poll });
    const netlist = flatten(
      top === undefined ? rootOf(models) : modelCalled(top, models),
      models,
      { poll },
      UNDEFINED,
    );
    // These tell an `x` from 0 and 1, so what they give is not open.
    if (
      netlist.dontCares &&
      gathered.sources.some((source) => /[=!]==/.test(source.text.replace(FILE_REFERENCE, '')))
    )
      throw new InputError(
        'an x or a z reaches an output, so === and !== have no meaning in gates: use == and !=',
      );
    return netlist;
  } catch (error) {
    throw error instanceof InputError
      ? new InputError(error.reason, placeOf(error, gathered.sources))
      : error;
  }
}
