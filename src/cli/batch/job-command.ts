// A job's options, taken from its command's own definition.
import { Command, type Option } from 'commander';
import type { Setting } from '../../node/batch/option-words.js';
import { formulaFile } from '../../node/formulas.js';
import type { CommandLoader } from '../command.js';
import { OutputOption } from '../output-files.js';

/** `batch` has its own, which hold for the whole run. */
const RUN_OPTIONS = ['timeout', 'max-memory', 'json'];

export async function commandOf(name: string, loader: CommandLoader): Promise<Command> {
  const command = new Command(name).exitOverride().configureOutput({ outputError: () => undefined });
  await (await loader.load(name)).define(command, loader);
  return command;
}

/** The options that a row can have. */
export function rowOptions({ options }: Command): Option[] {
  return options.filter(
    (option) => !(option instanceof OutputOption) && !RUN_OPTIONS.includes(option.name()),
  );
}

/**
 * Gives `batch` the job's options, but for those whose names it has taken: only a manifest can give these.
 * @returns The list that holds them as they were typed, once the command line is parsed.
 */
export function adoptOptions(batch: Command, job: Command): readonly Setting[] {
  const typed: Setting[] = [];
  for (const option of rowOptions(job)) {
    const name = option.name();
    if (batch.options.some((own) => own.name() === name)) continue;
    batch.addOption(option);
    batch.on(`option:${name}`, (value?: string) => typed.push(option.required ? [name, value] : [name]));
  }
  return typed;
}

/** The file that a setting names: the value of an option `<file>`, or a formula's `@FILE`. */
export function fileOf(job: Command, [name, value]: Setting): string | undefined {
  const flags = job.options.find((option) => option.name() === name)?.flags ?? '';
  return flags.includes('<file') ? value : formulaFile(value);
}

/** The setting with the file that it names, if any, under another path. */
export function withPath(job: Command, setting: Setting, moved: (path: string) => string): Setting {
  const [name, value] = setting;
  const file = fileOf(job, setting);
  return file === undefined ? setting : [name, (file === value ? '' : '@') + moved(file)];
}
