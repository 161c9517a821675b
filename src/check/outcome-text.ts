import type { Counterexample } from './evidence.js';
import type { Outcomes } from './outcomes.js';

/** What differs where the outputs agree on two inputs, to follow "but". */
export const INTERFERENCE = {
  phase: 'the relative phase between the two differs',
  coherence: 'not on their superposition, of which garbage or measurements leave different parts',
  distribution: 'measuring them on a superposition of the two gives different distributions',
};

/** Of more outcomes than this, only those that are 1 are named. */
const MOST_NAMED = 16;

/** One for each side that has outcomes. */
export function outcomeSentences({ values }: Outcomes, names: readonly string[]): string[] {
  return (['a', 'b'] as const).flatMap((side, which) => {
    const own = values.filter((each) => each.side === side);
    const shown = own.length > MOST_NAMED ? own.filter(({ value }) => value === 1) : own;
    const words = shown
      .slice(0, MOST_NAMED)
      .map(
        ({ label, value, sourceLine }) =>
          `${label}=${value}${value && sourceLine ? ` (line ${sourceLine})` : ''}`,
      );
    if (shown.length > MOST_NAMED) words.push('…');
    else if (shown.length < own.length) words.push(shown.length > 0 ? 'and the rest 0' : 'all 0');
    return own.length > 0 ? [`With these outcomes in ${names[which]}: ${words.join(' ')}`] : [];
  });
}

/** What is wrong, if that is how likely the outcomes are and not what follows them. */
export function oddsSentence(
  { input, otherInput, outputs, outcomes }: Counterexample,
  names: readonly string[],
): string | undefined {
  if (!outcomes || outputs.length > 0) return undefined;
  if (!outcomes.probabilities)
    return `They are likelier on one of the inputs ${input} and ${otherInput} than on the other, and so give the input away.`;
  const { a, b } = outcomes.probabilities;
  return `On input ${input} they have the probability ${a} in ${names[0]}, and ${b} in ${names[1]}.`;
}
