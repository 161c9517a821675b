import type { OnProgress } from '../../base/job.js';
import { range } from '../../base/range.js';
import type { Budget } from '../../base/budget.js';
import type { Random } from '../../base/random.js';
import { randomInput } from '../some-inputs.js';
import type { Subject } from '../subject.js';

/** What the searches share. */
export interface Setting {
  readonly subject: Subject;
  readonly budget: Budget;
  readonly random: Random;
  readonly report: OnProgress;
}

export function randomPatterns({ subject, random }: Setting, count: number): string[] {
  return range(count).map(() => randomInput(subject, random));
}

/** Patterns that each differ from one of `tests` in one driven line. */
export function neighbours({ subject, random }: Setting, tests: readonly string[], count: number): string[] {
  return range(tests.length > 0 && subject.inputs.length > 0 ? count : 0).map((i) => {
    const test = tests[i % tests.length];
    const line = subject.inputs[random.below(subject.inputs.length)];
    return `${test.slice(0, line)}${1 - Number(test[line])}${test.slice(line + 1)}`;
  });
}
