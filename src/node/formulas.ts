import type { Formula, ProblemOptions } from '../problem/options.js';
import { displayName, readText } from './files.js';

/** As a command line or a manifest gives them: the text itself, or `@FILE`. */
export interface FormulaFlags {
  readonly expect?: string;
  readonly assume?: string;
}

/** The file that a flag names, if it does. */
export function formulaFile(flag: string | undefined): string | undefined {
  return flag?.startsWith('@') ? flag.slice(1) : undefined;
}

export function readFormulas(
  { expect, assume }: FormulaFlags,
  located = (path: string): string => path,
): Pick<ProblemOptions, 'expect' | 'assume'> {
  const read = (flag: string | undefined): Formula | undefined => {
    const path = formulaFile(flag);
    return path === undefined ? flag : { text: readText(located(path)), file: displayName(path) };
  };
  return { expect: read(expect), assume: read(assume) };
}
