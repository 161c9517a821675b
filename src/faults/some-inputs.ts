import type { Random } from '../dd/random.js';
import { patternWith, type Subject } from './subject.js';

/** Every input in counting order if there are at most `most`, and else that many random ones. */
export function someInputs(subject: Subject, most: number, random: Random): string[] {
  const { length } = subject.inputs;
  const all = 2 ** length <= most;
  return Array.from({ length: all ? 2 ** length : most }, (_, index) =>
    patternWith(subject, (input) => (all ? index >> (length - 1 - input) : random.word()) & 1),
  );
}
