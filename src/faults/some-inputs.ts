import type { Random } from '../base/random.js';
import { patternWith, type Subject } from './subject.js';

/** Every input in counting order if there are at most `most`, and else that many random ones. */
export function someInputs(subject: Subject, most: number, random: Random): string[] {
  const all = 2 ** subject.inputs.length;
  if (all <= most) return Array.from({ length: all }, (_, column) => inputNumber(subject, column));
  return Array.from({ length: most }, () => randomInput(subject, random));
}

/** Input number `column`: the driven lines read as a binary number, the first one most significant. */
export function inputNumber(subject: Subject, column: number): string {
  return patternWith(subject, (input) => (column >> (subject.inputs.length - 1 - input)) & 1);
}

export function randomInput(subject: Subject, random: Random): string {
  return patternWith(subject, () => random.word() & 1);
}
