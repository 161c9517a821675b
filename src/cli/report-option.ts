import { accessSync, constants } from 'node:fs';
import { dirname } from 'node:path';
import { InvalidArgumentError, Option } from 'commander';

/** Checked before the job, which may be long. The extension keeps a slip from overwriting a circuit. */
function pageName(path: string): string {
  if (!/\.html?$/i.test(path)) throw new InvalidArgumentError('Expected a name that ends in .html.');
  try {
    accessSync(`${dirname(path)}/`, constants.W_OK);
  } catch {
    throw new InvalidArgumentError('Its folder does not exist, or cannot be written to.');
  }
  return path;
}

/** `--report`, for the commands that have a page in draw/report. */
export function reportOption(): Option {
  return new Option('--report <file.html>', 'also write the answer as a page with pictures').argParser(
    pageName,
  );
}
