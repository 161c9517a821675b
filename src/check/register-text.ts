// A counterexample's numbers in words, for the command line, reports and messages.
import { counted } from '../base/wording.js';
import type { Counterexample, RegisterDifference } from './evidence.js';

const MAX_INPUTS = 32;
const MAX_OUTPUTS = 6;
/** A number with more digits is written in hexadecimal, where its bits show. */
const MAX_DIGITS = 20;

const written = (value: string): string =>
  value.length > MAX_DIGITS && /^\d+$/.test(value) ? `0x${BigInt(value).toString(16)}` : value;

function inputText(values: Readonly<Record<string, string>>): string {
  const all = Object.entries(values);
  const shown = all.length > MAX_INPUTS ? all.filter(([, value]) => value !== '0') : all;
  const parts = shown.slice(0, MAX_INPUTS).map(([name, value]) => `${name} = ${written(value)}`);
  if (shown.length > MAX_INPUTS) parts.push('…');
  else if (shown.length < all.length) parts.push(shown.length > 0 ? 'the rest 0' : 'all 0');
  return parts.join(', ') || 'the only input';
}

function outputText({ name, a, b, bits, ancilla }: RegisterDifference, names?: readonly string[]): string {
  const [is, should] = [a, b].map(written);
  const which =
    bits.length === 1
      ? `bit ${bits[0]} differs`
      : `${counted(bits.length, 'bit')} differ, the lowest is bit ${bits[0]}`;
  const where = is !== a || should !== b ? ` (${which})` : '';
  if (names) return `${name} is ${is} in ${names[0]} and ${should} in ${names[1]}${where}`;
  if (ancilla) return `the ancilla ${name} is not clean: it should be ${should} and is ${is}${where}`;
  return `${name} should be ${should} and is ${is}${where}`;
}

/**
 * `a = 5, b = 9: b should be 14 and is 6`.
 * @param names Those of the two sides; absent against an expectation.
 */
export function registerText(
  { registers, differsIn }: Pick<Counterexample, 'registers' | 'differsIn'>,
  names?: readonly string[],
): string | undefined {
  if (!registers) return undefined;
  const { inputs, otherInputs, outputs, expectedSign } = registers;
  if (!otherInputs) {
    const parts = outputs.slice(0, MAX_OUTPUTS).map((output) => outputText(output, names));
    if (outputs.length > MAX_OUTPUTS) parts.push(`${outputs.length - MAX_OUTPUTS} more differ`);
    return `${inputText(inputs)}: ${parts.join('; ') || 'the joint state of the outputs differs'}`;
  }
  const both = `${inputText(inputs)} and ${inputText(otherInputs)}`.replace(
    /^(.*,.*) and (.*)$/,
    '($1) and ($2)',
  );
  if (names) return both;
  const should = expectedSign === 1 ? 'the same phase' : 'opposite signs';
  const fault =
    differsIn === 'phase'
      ? `they should have ${should} and do not`
      : 'hidden lines tell them apart, which destroys their superposition';
  return `${both}: the outputs are right, but ${fault}`;
}
