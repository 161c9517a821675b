import type { AnyDesign } from '../circuit/boolean-function.js';
import type { CheckResult, ComparedOutput, Counterexample } from '../check/check.js';
import { registerText } from '../check/register-text.js';
import { oddsSentence, outcomeSentences } from '../check/outcome-text.js';
import type { MatchingRule } from '../problem/ports.js';
import type { Comparison, GateRange } from '../problem/problem.js';
import { isCircuit } from '../circuit/specification.js';
import { counted } from '../base/wording.js';
import { isTerminal } from './standard-output.js';
import { colors, columns } from './text.js';

/** With more outputs than this, only those that differ are shown; and no more than this many of them. */
const MAX_OUTPUT_ROWS = 16;
/** With more inputs than this, only those that are 1 are named. */
const MAX_NAMED_INPUTS = 32;
/** States that are nearer than this look the same in the table of outputs. */
const CLOSE = 0.05;
const DIFFERS = '<- differs';
const CONFIRMED = 'A second method confirms that the sides differ.';
const UNCONFIRMED = 'This rests on the one engine: no second method could confirm it.';
const NOT_CLEAN = '<- this ancilla is not clean';

const RULES: Readonly<Record<MatchingRule, string>> = {
  label: 'by label',
  position: 'by position',
  reverse: 'in reverse order',
  map: 'as --map says',
};

const INTERFERENCE = {
  phase: 'the relative phase between the two differs',
  coherence: 'not on their superposition, of which garbage or measurements leave different parts',
  distribution: 'measuring them on a superposition of the two gives different distributions',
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

function describeRange({ from, to }: GateRange, design: AnyDesign | undefined, name: string): string {
  if (!design || !isCircuit(design)) return name;
  if (from === to) return `nothing in ${name} (before gate ${from})`;
  const [first, last] = [design.gates[from].sourceLine, design.gates[to - 1].sourceLine];
  const span = (noun: string, a?: number, b?: number): string =>
    a === b ? `${noun} ${a}` : `${noun}s ${a} to ${b}`;
  return `${span('gate', from, to - 1)} of ${name}${first === undefined ? '' : ` (${span('line', first, last)})`}`;
}

function roundTripLine(
  { line, probability }: NonNullable<Counterexample['roundTrip']>,
  [a, b]: readonly string[],
): string {
  const flipped = line ?? 'the sign of their equal superposition';
  return `  Running ${a} and then ${b} backwards flips ${flipped} with probability ${probability}.`;
}

function parameterLine(values: Readonly<Record<string, number>>): string {
  const named = Object.entries(values).map(([name, value]) => `${name}=${value}`);
  const rest = named.length > MAX_NAMED_INPUTS ? ' … (--json has all)' : '';
  return `At ${named.slice(0, MAX_NAMED_INPUTS).join(' ')}${rest}`;
}

function stretchHeading({ counterexample, located, rotationsLeft }: CheckResult): string {
  if (!located) return 'The states are too large to replay. These stretches are proved to differ:';
  if (rotationsLeft === undefined)
    return `${counterexample ? '' : 'The states are too large to replay. '}The difference lies at about:`;
  const left = rotationsLeft > 0 ? counted(rotationsLeft, 'rotation') : 'a Clifford gate';
  const place = `All cancels from both ends but ${left}, at about:`;
  if (counterexample) return place;
  return `The difference shows on a state that the earlier gates turn into a stabiliser state, which is too entangled to name. ${place}`;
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
  if (result.parameters) lines.push(parameterLine(result.parameters));
  if (counterexample?.outcomes) lines.push(...outcomeSentences(counterexample.outcomes, names));
  const odds = counterexample && oddsSentence(counterexample, names);
  if (odds) lines.push(odds);
  else if (counterexample)
    lines.push(
      ...(designs[1] ? counterexampleLines(counterexample, names) : [`${registerText(counterexample)}.`]),
    );
  const isUnlisted =
    counterexample?.outputs.length === 0 && !counterexample.roundTrip && !counterexample.outcomes;
  if (isUnlisted && !odds && counterexample.distance === undefined)
    lines.push(
      'The states are so close that only exact numbers tell them apart; --tolerance may accept them.',
    );
  const distance = counterexample?.distance ?? 1;
  if (distance < CLOSE) {
    lines.push(
      `The states are close, at a trace distance of ${distance.toExponential()}: a small angle may have been dropped or rounded.`,
    );
  }
  if (stretch) {
    const [a, b] = [stretch.a, stretch.b].map((range, side) =>
      describeRange(range, designs[side], names[side]),
    );
    lines.push(stretchHeading(result), `  ${a}`, `  ${b}`);
  }
  if (result.confirmed !== undefined) lines.push(result.confirmed ? CONFIRMED : UNCONFIRMED);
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
