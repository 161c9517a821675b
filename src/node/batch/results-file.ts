import { appendFileSync, statSync } from 'node:fs';
import { InputError } from '../../base/input-error.js';
import { fileError } from '../file-error.js';
import { isStandardOutput, readBytes, writeAtomically } from '../files.js';
import { RESULTS_VERSION, spellOut, STATUSES, versionOf, type RowResult } from './outcome.js';

/** How every line begins, by which one that was cut off is told from a foreign file. */
const OPENING = '{"version":';
const VERDICTS: readonly unknown[] = ['equivalent', 'not-equivalent', 'done', ...STATUSES.slice(1)];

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
      fail(
        `these results have version ${row.version}, and this revdd reads up to version ${RESULTS_VERSION}`,
      );
    const whole =
      row !== undefined &&
      row.version === versionOf(row) &&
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

/**
 * JSON Lines that grow by a line as each row ends, so that a kill loses only the rows in progress.
 * Runs may share a file without a lock, which a kill would leave behind: one that sees another's writes only
 * appends from then on, and puts back those of its own rows that the other has dropped.
 */
export class ResultsFile {
  /** Whether another run has written to the file since this one read it. */
  isShared = false;
  private readonly replaceable: boolean;
  /** What the file holds unless it is shared. */
  private expected: string | undefined;
  private own: string[] = [];
  /** Changes when the file is replaced. */
  private inode: number | undefined;

  constructor(readonly path: string) {
    this.replaceable = isReplaceable(path);
  }

  read(): RowResult[] {
    if (!this.replaceable) return [];
    this.expected = this.text();
    return parseResults(this.expected, this.path);
  }

  /** Leaves just these rows, unless the file is shared. One that has them already is not touched. */
  replace(results: readonly RowResult[], isForeign?: (index: number) => boolean): void {
    if (!this.replaceable) return;
    const lines = results.map(toLine);
    this.own = lines.filter((_, k) => !isForeign?.(results[k].index));
    const [found, text] = [this.text(), lines.join('')];
    this.isShared ||= found !== (this.expected ?? found);
    if (this.isShared) return this.restore();
    if (text !== found) writeAtomically(this.path, text);
    this.expected = text;
    this.inode = this.currentInode();
  }

  add(result: RowResult): void {
    const line = toLine(result);
    if (!this.replaceable) return writeAtomically(this.path, line);
    this.append(line);
    this.own.push(line);
    this.expected += line;
    if (this.currentInode() !== this.inode) this.restore();
  }

  /** Appends those of this run's rows that the file lacks. */
  restore(): void {
    if (!this.replaceable) return;
    this.inode = this.currentInode();
    const found = this.text();
    const present = new Set(found.split(/(?<=\n)/));
    const lost = this.own.filter((line) => !present.has(line)).join('');
    if (lost !== '') this.append(/[^\n]$/.test(found) ? `\n${lost}` : lost);
  }

  private currentInode(): number | undefined {
    return statSync(this.path, { throwIfNoEntry: false })?.ino;
  }

  private text(): string {
    this.append('');
    return new TextDecoder().decode(readBytes(this.path));
  }

  private append(text: string): void {
    try {
      appendFileSync(this.path, text);
    } catch (error) {
      throw fileError(error, this.path, 'write');
    }
  }
}
