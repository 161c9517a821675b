import { accessSync, constants, mkdirSync, statSync, type Stats } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { InputError } from '../base/input-error.js';
import { formatOfName, INPUT_FORMATS } from '../formats/format-table.js';
import { fileError } from '../node/file-error.js';
import { guardIncludes, isStandardOutput } from '../node/files.js';
import { formulaFile } from '../node/formulas.js';

/**
 * What an output holds. A circuit or a design (which may be a function) can replace the first operand,
 * and nothing else can. A drawing on standard output goes inside the JSON.
 */
type Content = 'circuit' | 'design' | 'drawing' | 'other';

/** An option that names a file to write. `implement` checks the file before the job, which may be long. */
export class OutputOption extends Option {
  constructor(
    flags: string,
    help: string,
    readonly content: Content = 'other',
  ) {
    super(flags, help);
  }
}

/** `-o`. */
export function outputOption(help: string, content?: Content): Option {
  return new OutputOption('-o, --output <file>', help, content);
}

/** `--report`, for the commands that have a page in draw/report. */
export function reportOption(): Option {
  return new OutputOption('--report <file.html>', 'also write the answer as a page with pictures').argParser(
    (path) => {
      if (/\.html?$/i.test(path)) return path;
      throw new InvalidArgumentError('Expected a name that ends in .html.');
    },
  );
}

interface Output {
  readonly flag: string;
  readonly path: string;
  readonly content: Content;
}

/** Options that name a file to read. */
const INPUT_OPTIONS = ['spec', 'table', 'reference', 'residue'];

function outputsOf(command: Command): Output[] {
  return command.options
    .filter((option) => option instanceof OutputOption)
    .flatMap((option) => {
      const value = command.getOptionValue(option.attributeName()) as string | string[] | undefined;
      const flag = option.short ?? `--${option.name()}`;
      return [value ?? []].flat().map((path) => ({ flag, path, content: option.content }));
    });
}

function statOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

/** Equal for two names of one file. A device or a pipe has none, since writing does not replace it. */
function identityOf(path: string): string | undefined {
  const found = statOf(path);
  if (!found) return resolve(path);
  return found.isFile() ? `${found.dev}:${found.ino}` : undefined;
}

export function isSameFile(path: string, other: string): boolean {
  const identity = path === '-' || other === '-' ? undefined : identityOf(path);
  return identity !== undefined && identity === identityOf(other);
}

function refuseOverwriting({ flag, path: file }: Output, input: string): void {
  if (isSameFile(file, input)) throw new InputError(`${flag} would overwrite this input`, { file });
}

/** Refuses outputs that would replace one of `inputs`, or a circuit or a library that those could include. */
export function guardInputs(command: Command, inputs: Iterable<string>): void {
  const outputs = outputsOf(command).filter(({ path }) => statOf(path)?.isFile() ?? true);
  for (const output of outputs) for (const input of inputs) refuseOverwriting(output, input);
  const named = outputs.find(
    ({ path }) => statOf(path) && [...INPUT_FORMATS, 'inc'].includes(formatOfName(path)),
  );
  if (named)
    throw new InputError(`${named.flag} would overwrite this file, which a row may need`, {
      file: named.path,
    });
}

/** Makes the folder of `--out-dir`, unless one of the `files` to go there would replace an input or another output. */
export function guardFolder(
  command: Command,
  folder: string,
  files: readonly string[],
  inputs: readonly string[],
): void {
  const others = outputsOf(command).map(({ path }) => path);
  const taken = new Set([...command.args, ...inputs, ...others].map(identityOf));
  const file = files.find((path) => taken.has(identityOf(path) ?? ''));
  if (file !== undefined)
    throw new InputError('--out-dir would overwrite this file, which the run needs', { file });
  if (folder === '' || statOf(folder)?.isDirectory() === false)
    throw new InputError('--out-dir needs a folder', { file: folder });
  try {
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
  } catch (error) {
    throw fileError(error, folder, 'write');
  }
}

function checkWritable({ flag, path, content }: Output): void {
  if (path === '') throw new InputError(`${flag} needs the name of a file`);
  const found = statOf(path);
  if (found?.isDirectory()) throw fileError({ code: 'EISDIR' }, path, 'write');
  if (content === 'circuit' && /^(syrec|pla|spec|blif|aig|aag)$/.test(formatOfName(path))) {
    const cause = 'a circuit is written as .real, .tfc, .qc, .qasm or .qasm2; revdd convert has more formats';
    throw new InputError(cause, { file: path });
  }
  if (found && !found.isFile()) return;
  try {
    accessSync(found ? path : `${dirname(path)}/`, constants.W_OK);
  } catch (error) {
    throw fileError(error, path, 'write');
  }
}

/**
 * Refuses outputs that cannot be written, or would overwrite each other or an input that they do not stand for.
 * Modules and included files are guarded when they are read.
 * @returns Whether one is standard output, which then cannot take the answer too.
 */
export function checkOutputs(command: Command): boolean {
  const outputs = outputsOf(command);
  const piped = outputs.filter(({ path }) => isStandardOutput(path));
  const claims = piped.map(({ flag }) => flag);
  if (command.getOptionValue('json') && piped[0]?.content !== 'drawing') claims.push('--json');
  if (claims.length > 1)
    throw new InputError(
      `${claims[0]} and ${claims[1]} cannot both use standard output; give ${claims[0]} a file`,
    );

  const files = outputs.filter((output) => !piped.includes(output));
  if (files.length === 0) return piped.length > 0;
  const named = INPUT_OPTIONS.filter((name) => !outputs.some(({ flag }) => flag === `--${name}`)).flatMap(
    (name) => (command.getOptionValue(name) as string | undefined) ?? [],
  );
  const formulas = ['expect', 'assume'].flatMap(
    (name) => formulaFile(command.getOptionValue(name) as string | undefined) ?? [],
  );
  const inputs = [...command.args, ...named, ...formulas];
  const taken = new Map<string, string>();
  for (const output of files) {
    checkWritable(output);
    const { flag, path: file, content } = output;
    const identity = identityOf(file);
    if (identity === undefined) continue;
    const kept = inputs.slice(content === 'circuit' || content === 'design' ? 1 : 0);
    for (const path of kept) refuseOverwriting(output, path);
    if (taken.has(identity))
      throw new InputError(`${taken.get(identity)} and ${flag} need different files`, { file });
    taken.set(identity, flag);
  }
  guardIncludes((path) => files.forEach((output) => refuseOverwriting(output, path)));
  return piped.length > 0;
}
