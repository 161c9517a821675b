import type { Line } from '../circuit/circuit.js';
import { isTypeset } from './typography.js';

/** Anything that `.real`, TFC or QC files could take for a separator, a comment or a negation. */
const UNSAFE = /[\0-\x20\s#",]|^-|'$/g;

/** The lines under names that a gate line can hold. A renamed line keeps its old name as its labels. */
export function withSafeNames(lines: readonly Line[]): readonly Line[] {
  const isSafe = ({ name }: Line): boolean => name !== '' && name.search(UNSAFE) < 0 && !isTypeset(name);
  if (lines.every(isSafe)) return lines;
  const taken = new Set(lines.map(({ name }) => name));
  return lines.map((line) => {
    if (isSafe(line)) return line;
    let name =
      Array.from(line.name.replace(UNSAFE, '_'), (letter) => (isTypeset(letter) ? '_' : letter)).join('') ||
      '_';
    while (taken.has(name)) name += '_';
    taken.add(name);
    return { input: line.name, output: line.name, ...line, name };
  });
}
