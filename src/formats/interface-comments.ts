import type { Specification } from '../circuit/specification.js';
import { normalizeText } from './encoding.js';
import { LineScanner } from './line-scanner.js';
import type { ParseOptions } from './parse-options.js';
import { constantsMask, garbageMask, headerLines, RevlibHeader, type Interface } from './revlib-header.js';

// A format with no place for labels, constants, garbage or buses carries a `.real` header in
// comments, one statement each: `// revdd: .constants --0`.
const TAG = 'revdd: ';

export function interfaceComments(declared: Interface): string[] {
  return headerLines(declared).map((statement) => TAG + statement);
}

export function isInterfaceComment(comment: string): boolean {
  return comment.startsWith(`${TAG}.`);
}

/** A design's own comments, line by line, with those in brackets that a reader would take for more than text. */
export function inertComments(comments: readonly string[] = [], alsoActive?: RegExp): string[] {
  return comments
    .flatMap((comment) => comment.split(/\r\n?|\n/))
    .map((line) => (isInterfaceComment(line) || alsoActive?.test(line) ? `(${line})` : line));
}

/** The interface that a file's opening comments declare, if they do, and the other comments. */
export function splitComments(
  comments: readonly string[],
  source: string,
  { file, warn }: ParseOptions,
): { readonly declared?: Interface; readonly rest: { readonly comments?: readonly string[] } } {
  const others = comments.filter((comment) => !isInterfaceComment(comment));
  const rest = others.length > 0 ? { comments: others } : {};
  if (others.length === comments.length) return { rest };
  const statements = comments.filter(isInterfaceComment);
  // Blank lines in front keep the line numbers in messages right.
  const padding = normalizeText(source.slice(0, source.indexOf(statements[0]))).replace(/[^\n]+/g, '');
  const text = padding + statements.map((line) => line.slice(TAG.length)).join('\n');
  const header = new RevlibHeader(new LineScanner(`${text}\n.begin`, { file, warn }));
  const { lines, buses } = header.readUpToBegin();
  header.warnOfGarbageConflict(lines);
  return { declared: { lines, ...(buses && { buses }) }, rest };
}

/** A PLA has labels, and needs comments only for the masks of a SPEC file. */
export function maskComments({ inputs, outputs }: Specification): string[] {
  const statements = [`.constants ${constantsMask(inputs)}`, `.garbage ${garbageMask(outputs)}`];
  return statements.filter((statement) => /[01]/.test(statement)).map((statement) => TAG + statement);
}

/** Turns what `maskComments` wrote back into constants and garbage. */
export function withMaskComments(spec: Specification, fail: (cause: string) => never): Specification {
  if (!spec.comments?.some(isInterfaceComment)) return spec;
  const { comments, ...rest } = spec;
  const maskOf = (keyword: string, { length }: readonly unknown[]): string => {
    const start = `${TAG}${keyword} `;
    const mask =
      comments.find((comment) => comment.startsWith(start))?.slice(start.length) ?? '-'.repeat(length);
    return mask.length === length && !/[^01-]/.test(mask)
      ? mask
      : fail(`the comment '${start}…' needs ${length} characters of 0, 1 and -`);
  };
  const [constants, garbage] = [maskOf('.constants', spec.inputs), maskOf('.garbage', spec.outputs)];
  const others = comments.filter((comment) => !isInterfaceComment(comment));
  return {
    ...rest,
    inputs: spec.inputs.map((input, i) =>
      constants[i] === '-' ? input : { ...input, constant: constants[i] === '1' ? 1 : 0 },
    ),
    outputs: spec.outputs.map((output, i) => (garbage[i] === '1' ? { ...output, garbage: true } : output)),
    ...(others.length > 0 && { comments: others }),
  };
}
