import type { AnyDesign } from '../circuit/boolean-function.js';
import type { CheckResult, ComparedOutput, Counterexample } from '../check/check.js';
import {
  closenessSentences,
  confirmationSentences,
  parameterSentence,
  rangeText,
  stretchHeading,
} from '../check/evidence-text.js';
import { registerText } from '../check/register-text.js';
import { INTERFERENCE, oddsSentence, outcomeSentences } from '../check/outcome-text.js';
import type { MatchingRule } from '../problem/ports.js';
import type { Comparison } from '../problem/problem.js';
import { counted } from '../base/wording.js';
import { isTerminal } from './standard-output.js';
import { colors, columns } from './text.js';

/** With more outputs than this, only those that differ are shown; and no more than this many of them. */
const MAX_OUTPUT_ROWS = 16;
/** With more inputs than this, only those that are 1 are named. */
const MAX_NAMED_INPUTS = 32;
const DIFFERS = '<- differs';
const NOT_CLEAN = '<- this ancilla is not clean';

const RULES: Readonly<Record<MatchingRule, string>> = {
  label: 'by label',
  position: 'by position',
  reverse: 'in reverse order',
  map: 'as --map says',
};

const COMPARISON_LINES: Readonly<Record<Comparison, string>> = {
  state: 'Compared as state: the outputs on every input, superpositions included.',
  function: 'Compared as function: the outputs on each basis input, without the phase between inputs.',
  measured: 'Compared as measured: the distribution of the outputs on every input, superpositions included.',
};

/** The line of an answer that names its comparison. */
export function comparisonLine(comparison: Comparison): string {
  return COMPARISON_LINES[comparison];
}

/** How the lines were paired, if there are two designs, and the notes on that. */
export function matchingLines(
  { inputs, outputs, notes }: CheckResult['matching'],
  twoDesigns: boolean,
): string[] {
  return [
    ...(twoDesigns ? [`Inputs matched ${RULES[inputs]}, outputs ${RULES[outputs]}.`] : []),
    ...notes.map((note) => `Note: ${note}.`),
  ];
}

function inputLines({ input, inputs, otherInput, differsIn }: Counterexample): string[] {
  const ones = inputs.filter(({ value }) => value === 1);
  const named = (inputs.length > MAX_NAMED_INPUTS ? ones : inputs).map(
    ({ label, value }) => `${label}=${value}`,
  );
  if (named.length > 2 * MAX_NAMED_INPUTS) named.splice(2 * MAX_NAMED_INPUTS, Infinity, '…');
  else if (named.length < inputs.length) named.push(named.length > 0 ? 'and the rest 0' : 'all 0');
  if (otherInput === undefined) return [`Input ${input}: ${named.join(' ')}`];
  return [
    `The outputs agree on inputs ${input} and ${otherInput}, but ${INTERFERENCE[differsIn ?? 'phase']}.`,
  ];
}

function outputLines(outputs: readonly ComparedOutput[], names: readonly string[]): string[] {
  if (outputs.length === 0)
    return ['  One side gives a basis state, and the other a superposition too large to list.'];
  const differing = outputs.filter(({ differs }) => differs);
  const shown = (outputs.length > MAX_OUTPUT_ROWS ? differing : outputs).slice(0, MAX_OUTPUT_ROWS);
  const alike = '  Each output looks alike on its own; their phases or their joint state differ.';
  if (shown.length === 0) return [alike];
  const rows = shown.map(({ label, labelB, a, b, differs, end }) => {
    const remark = differs ? (end === 'clean' ? NOT_CLEAN : DIFFERS) : a === b ? '' : "(don't-care)";
    return [label === labelB ? label : `${label} / ${labelB}`, a, b, remark];
  });
  const lines = columns([['output', ...names], ...rows]).map((line) => `  ${line}`);
  if (shown.length < outputs.length)
    lines.push(`  ${differing.length} of ${counted(outputs.length, 'output')} differ.`);
  if (differing.length === 0) lines.push(alike);
  return lines;
}

function counterexampleLines(counterexample: Counterexample, names: readonly string[]): string[] {
  if (counterexample.roundTrip)
    return [...inputLines(counterexample), roundTripLine(counterexample.roundTrip, names)];
  const numbers = registerText(counterexample, names);
  return [
    ...inputLines(counterexample),
    ...(counterexample.otherInput === undefined ? outputLines(counterexample.outputs, names) : []),
    ...(numbers ? [`In numbers, ${numbers}.`] : []),
  ];
}

function roundTripLine(
  { line, probability }: NonNullable<Counterexample['roundTrip']>,
  [a, b]: readonly string[],
): string {
  const flipped = line ?? 'the sign of their equal superposition';
  return `  Running ${a} and then ${b} backwards flips ${flipped} with probability ${probability}.`;
}

/** The answer of `check` for people. */
export function checkText(
  result: CheckResult,
  designs: readonly (AnyDesign | undefined)[],
  names: readonly string[],
): string[] {
  const { verdict, engine, exact, seconds, matching, counterexample, stretch } = result;
  const method = `${engine}${exact ? '' : ', in floating point'}, ${seconds.toFixed(2)} s`;
  const headline = {
    equivalent: result.distanceBound
      ? `Equivalent within a distance of ${result.distanceBound}`
      : 'Equivalent',
    'not-equivalent': 'Not equivalent',
    unknown: `Unknown: ${result.reason}`,
  };
  const lines = [
    `${headline[verdict]} (${method})`,
    comparisonLine(result.comparison),
    ...matchingLines(matching, designs[1] !== undefined),
  ];
  if (result.parameters) lines.push(parameterSentence(result.parameters));
  if (counterexample?.outcomes) lines.push(...outcomeSentences(counterexample.outcomes, names));
  const odds = counterexample && oddsSentence(counterexample, names);
  if (odds) lines.push(odds);
  else if (counterexample)
    lines.push(
      ...(designs[1] ? counterexampleLines(counterexample, names) : [`${registerText(counterexample)}.`]),
    );
  lines.push(...closenessSentences(result));
  if (stretch) {
    const [a, b] = [stretch.a, stretch.b].map((range, side) => rangeText(range, designs[side], names[side]));
    lines.push(stretchHeading(result), `  ${a}`, `  ${b}`);
  }
  lines.push(...confirmationSentences(result));
  return [...lines, ...result.hints.map((hint) => `Hint: ${hint}.`)];
}

export function paintCheck(line: string): string {
  if (!isTerminal('stdout')) return line;
  const { green, red, yellow } = colors();
  if (line.endsWith(DIFFERS) || line.endsWith(NOT_CLEAN)) return red(line);
  return line
    .replace(/^Equivalent/, green)
    .replace(/^Not equivalent/, red)
    .replace(/^Unknown/, yellow);
}
