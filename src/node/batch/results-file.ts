import { appendFileSync, statSync } from 'node:fs';
import { InputError } from '../../base/input-error.js';
import { fileError } from '../file-error.js';
import { isStandardOutput, readBytes, writeAtomically } from '../files.js';
import { RESULTS_VERSION, spellOut, STATUSES, type RowResult } from './outcome.js';

/** How every line begins, by which one that was cut off is told from a foreign file. */
const OPENING = '{"version":';
const VERDICTS: readonly unknown[] = ['equivalent', 'not-equivalent', ...STATUSES.slice(2)];

/** Also escapes what JSON allows, but a terminal would obey or a script would take for a line end. */
function toLine(result: RowResult): string {
  return `${JSON.stringify(result).replace(/[\p{Cc}\u2028\u2029]/gu, spellOut)}\n`;
}

function parseJson(text: string): Partial<Record<keyof RowResult, unknown>> | undefined {
  try {
    return JSON.parse(text) ?? undefined;
  } catch {
    return undefined;
  }
}

/**
 * The whole rows of a results file. Lines that a kill or a full disk cut off are left out.
 * @throws InputError for any other file, which a run would overwrite.
 */
export function parseResults(text: string, file: string): RowResult[] {
  // After a power cut, the end of a file may read as zeros.
  return text.split('\n').flatMap((raw, k) => {
    const line = raw.replaceAll('\0', '').trim();
    const row = parseJson(line);
    if (!row && OPENING.startsWith(line.slice(0, OPENING.length))) return [];
    const fail = (cause: string): never => {
      throw new InputError(`${cause}; choose another file, or give --fresh to replace it`, {
        file,
        line: k + 1,
        text: line,
      });
    };
    if (typeof row?.version === 'number' && row.version > RESULTS_VERSION)
      fail(`these results have version ${row.version}, and this revdd reads version ${RESULTS_VERSION}`);
    const whole =
      row?.version === RESULTS_VERSION &&
      VERDICTS.includes(row.verdict) &&
      Number.isInteger(row.index) &&
      typeof row.seconds === 'number' &&
      Array.isArray(row.warnings) &&
      [row.files, row.options].every((field) => field instanceof Object);
    return whole ? (row as RowResult) : fail('this is not a line of batch results');
  });
}

/** Whether `path` is a file or can become one, unlike a pipe, which cannot be read back or replaced. */
export function isReplaceable(path: string): boolean {
  try {
    return !isStandardOutput(path) && statSync(path).isFile();
  } catch {
    return true;
  }
}

/** JSON Lines that grow by a line as each row ends, so that a kill loses only the rows in progress. */
export class ResultsFile {
  private readonly replaceable: boolean;
  /** The text of the file, where it has been read. */
  private found: string | undefined;

  constructor(private readonly path: string) {
    this.replaceable = isReplaceable(path);
  }

  read(): RowResult[] {
    if (!this.replaceable) return [];
    this.append('');
    this.found = new TextDecoder().decode(readBytes(this.path));
    return parseResults(this.found, this.path);
  }

  /** Leaves just these rows. A file that has them already is not touched, since another shard may be adding to it. */
  replace(results: readonly RowResult[]): void {
    const text = results.map(toLine).join('');
    if (this.replaceable && text !== this.found) writeAtomically(this.path, text);
    this.found = undefined;
  }

  add(result: RowResult): void {
    if (this.replaceable) this.append(toLine(result));
    else writeAtomically(this.path, toLine(result));
  }

  private append(text: string): void {
    try {
      appendFileSync(this.path, text);
    } catch (error) {
      throw fileError(error, this.path, 'write');
    }
  }
}
