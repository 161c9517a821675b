import type { Counterexample } from '../../check/check.js';
import { oddsSentence, outcomeSentences } from '../../check/outcome-text.js';
import { registerText } from '../../check/register-text.js';
import type { MatchedPair, MatchedSide } from '../../problem/matching.js';
import { expectedSign, observesAll, sidesOf } from '../../problem/comparison.js';
import { isSide, startState, type Problem } from '../../problem/problem.js';
import { compareStates, phaseBetween } from '../../simulate/compare-states.js';
import { StateVector } from '../../simulate/state-vector.js';
import { counted, grouped } from '../../base/wording.js';
import type { Budget } from '../../base/budget.js';
import type { ComplexParts } from '../../numbers/field.js';
import { FLOATING } from '../../numbers/floating.js';
import { shorten } from '../labels.js';
import { markup, type Content } from '../markup.js';
import { angleText } from '../numbers.js';
import { PROBE_MARGIN, SHOWN_ANGLE } from '../../numbers/tolerances.js';
import { ifInTime } from './limits.js';
import { aside, code, paragraph, section, table } from './page.js';

const MOST_INPUTS = 48;
const MOST_OUTPUTS = 12;
const ENDS = { measured: ' (measured)', clean: ' (clean ancilla)' };
const PHASE_TRIAL = { field: FLOATING, margin: PROBE_MARGIN, maxAmplitudes: 1 << 14 };

function inputChips(inputs: Counterexample['inputs']): Content {
  const ones = inputs.filter(({ value }) => value === 1);
  const shown = inputs.length > MOST_INPUTS ? ones.slice(0, MOST_INPUTS) : inputs;
  const chips = shown.map(
    ({ label, value }) =>
      markup`<code class="chip${value === 1 && ' set'}">${shorten(label)}=${value}</code> `,
  );
  const count = `${grouped(ones.length)} of ${counted(inputs.length, 'free input')} ${ones.length === 1 ? 'is' : 'are'} 1`;
  const first = shown.length < ones.length ? `; the first ${shown.length} are named` : '';
  return [paragraph(chips), shown.length < inputs.length && aside(`${count}${first}.`)];
}

function outputTable(outputs: Counterexample['outputs'], names: readonly string[]): Content {
  if (outputs.length === 0)
    return aside('One side gives a basis state, and the other a superposition too large to list.');
  const differing = outputs.filter(({ differs }) => differs);
  const shown = (outputs.length > MOST_OUTPUTS && differing.length > 0 ? differing : outputs).slice(
    0,
    MOST_OUTPUTS,
  );
  const rows = shown.map(({ label, labelB, a, b, differs, end }) => [
    [code(label === labelB ? label : `${label} / ${labelB}`, 64), end !== undefined && ENDS[end]],
    code(a),
    code(b),
    differs ? 'differs' : a === b ? '' : "don't-care",
  ]);
  return [
    table(['Output', ...names, ''], rows, (row) => shown[row].differs),
    shown.length < outputs.length &&
      aside(
        `${grouped(shown.length)} of ${counted(outputs.length, 'output')} shown; ${grouped(differing.length)} in all differ.`,
      ),
    differing.length === 0 &&
      aside('Each output looks alike on its own; their phases or their joint state differ.'),
  ];
}

const freeValues = ({ inputs }: MatchedSide, pattern: string): Uint8Array =>
  Uint8Array.from(inputs, ({ position }) => Number(pattern[position]));

/** A pattern over the first side's lines, put on the second side's. */
export function patternForB({ a, b }: MatchedPair, pattern: string, { inputB }: Counterexample): string {
  const bits = [...inputB];
  freeValues(a, pattern).forEach((value, k) => (bits[b.inputs[k].position] = `${value}`));
  return bits.join('');
}

/** The sides' amplitudes of one output pattern, if their states are small and agree but for a phase. */
function amplitudesOn(problem: Problem, input: Uint8Array, budget: Budget): ComplexParts[] {
  const [a, b] = sidesOf(problem).map((side) => {
    const state = new StateVector(FLOATING, startState(side, input));
    return state.run(side.steps, budget, PHASE_TRIAL.maxAmplitudes) && { state, lines: [...side.outputs] };
  });
  if (a && !isSide(problem.b)) {
    const [amplitude] = phaseBetween([a, a]);
    return [amplitude, FLOATING.real(expectedSign(problem, input))];
  }
  return a && b && compareStates([a, b], { ...PHASE_TRIAL, budget }) === 'same' ? phaseBetween([a, b]) : [];
}

/** The phase of the first side's output state less that of the second's. */
function phaseLead(pair: MatchedPair, pattern: string, budget: Budget): string {
  const [a, b] = ifInTime(() => amplitudesOn(pair.problem, freeValues(pair.a, pattern), budget)) ?? [];
  if (!a || !b) return 'not computed';
  const angle = Math.atan2(a.im * b.re - a.re * b.im, a.re * b.re + a.im * b.im) / Math.PI;
  // Rounding may put a half turn on either side.
  return angleText(Math.abs(angle) < SHOWN_ANGLE ? 0 : angle < -1 + SHOWN_ANGLE ? 1 : angle);
}

/** The input, and what each side makes of it. */
export function counterexampleSection(
  counterexample: Counterexample,
  pair: MatchedPair,
  names: readonly string[],
  budget: Budget,
): Content {
  const { input, inputs, outputs, otherInput, distance } = counterexample;
  const inNumbers = registerText(counterexample, pair.formula ? undefined : names);
  const numbers = inNumbers !== undefined && paragraph(code(inNumbers, Infinity));
  if (counterexample.roundTrip) {
    const { line, probability } = counterexample.roundTrip;
    const state = otherInput === undefined ? code(input, 64) : [code(input, 64), ' + ', code(otherInput, 64)];
    const flipped = line === undefined ? 'the sign between the two' : code(line, 64);
    return section(
      ['Input ', state],
      otherInput === undefined && inputChips(inputs),
      paragraph(
        `Running ${names[0]} and then ${names[1]} backwards flips `,
        flipped,
        ` with probability ${probability}.`,
      ),
    );
  }
  if (otherInput === undefined) {
    return section(['Input ', code(input, 64)], numbers, inputChips(inputs), outputTable(outputs, names));
  }
  // Where something is hidden or measured, one input has no phase of its own.
  if (pair.problem.deferred || !observesAll({ ...pair.problem, care: [] })) {
    return section(
      'Superposition',
      numbers,
      paragraph(
        'The sides differ on an equal superposition of ',
        code(input, 64),
        ' and ',
        code(otherInput, 64),
        '.',
      ),
      distance !== undefined && aside(`Their outputs are then at a trace distance of ${distance}.`),
    );
  }
  const rows = [input, otherInput].map((pattern) => [code(pattern), phaseLead(pair, pattern, budget)]);
  return section(
    'Relative phase',
    numbers,
    table(['Input', `Phase in ${names[0]} less that in ${names[1]}`], rows),
    aside('A global phase would be the same on every input. --ignore-phase accepts this difference.'),
  );
}

/** For dynamic circuits: the outcomes, and what is wrong with them or after them. */
export function branchSections(
  counterexample: Counterexample,
  pair: MatchedPair,
  names: readonly string[],
  budget: Budget,
): Content {
  const { outcomes } = counterexample;
  const odds = oddsSentence(counterexample, names);
  const sentences = outcomes ? [...outcomeSentences(outcomes, names), ...(odds ? [odds] : [])] : [];
  return [
    sentences.length > 0 &&
      section(
        'Outcomes',
        sentences.map((each) => paragraph(each)),
      ),
    !odds && counterexampleSection(counterexample, pair, names, budget),
  ];
}
