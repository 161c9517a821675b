import { InputError, type Location } from '../base/input-error.js';
import { ROW_WORDS } from '../simulate/block.js';
import type { Subject } from './subject.js';

/** @throws InputError unless `pattern` has a 0 or 1 for each line and respects the held constants. */
export function checkPattern({ circuit, held }: Subject, pattern: string, location: Location = {}): void {
  const refuse = (cause: string): never => {
    throw new InputError(cause, { text: pattern, ...location });
  };
  if (!/^[01]*$/.test(pattern)) refuse('a pattern holds only 0 and 1');
  if (pattern.length !== held.length) {
    refuse(
      `the pattern has ${pattern.length} bits, but the circuit has ${held.length} lines, constants included`,
    );
  }
  const broken = held.findIndex((value, line) => value !== undefined && value !== Number(pattern[line]));
  if (broken >= 0) {
    refuse(
      `line '${circuit.lines[broken].name}' is the constant ${held[broken]}; --free-constants drives it too`,
    );
  }
}

export function formatTests(tests: readonly string[], comments: readonly string[] = []): string {
  const lines = [...comments.map((comment) => `# ${comment.replace(/[\r\n]/g, ' ')}`), ...tests];
  return lines.map((line) => `${line}\n`).join('');
}

/** Up to 1,024 patterns as a block with one row for each line (see simulate/block.ts). */
export function blockOf(patterns: readonly string[], lines: number): Int32Array {
  const block = new Int32Array(lines * ROW_WORDS);
  patterns.forEach((pattern, p) => {
    for (let line = 0; line < lines; line++) {
      block[line * ROW_WORDS + (p >> 5)] |= (pattern.charCodeAt(line) & 1) << (p & 31);
    }
  });
  return block;
}
