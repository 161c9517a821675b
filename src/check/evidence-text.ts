// What the command line and the report both say of a difference.
import { counted } from '../base/wording.js';
import type { AnyDesign } from '../circuit/boolean-function.js';
import { isCircuit } from '../circuit/specification.js';
import type { GateRange } from '../problem/problem.js';
import type { Evidence } from './evidence.js';

const MAX_NAMED_PARAMETERS = 32;
/** States that are nearer than this look the same in the table of outputs. */
const CLOSE = 0.05;
const CONFIRMED = 'A second method confirms that the sides differ.';
const UNCONFIRMED = 'This rests on the one engine: no second method could confirm it.';

export function rangeText({ from, to }: GateRange, design: AnyDesign | undefined, name: string): string {
  if (!design || !isCircuit(design)) return name;
  if (from === to) return `nothing in ${name} (before gate ${from})`;
  // The gates that a layout adds stand on the line of its comment, which comes before all others.
  const lines = design.gates.slice(from, to).flatMap(({ sourceLine }) => sourceLine ?? []);
  const [first, last] = [lines.at(0), lines.reduce((latest, line) => Math.max(latest, line), 0)];
  const span = (noun: string, a?: number, b?: number): string =>
    a === b ? `${noun} ${a}` : `${noun}s ${a} to ${b}`;
  return `${span('gate', from, to - 1)} of ${name}${first === undefined ? '' : ` (${span('line', first, last)})`}`;
}

export function parameterSentence(values: Readonly<Record<string, number>>): string {
  const named = Object.entries(values).map(([name, value]) => `${name}=${value}`);
  const rest = named.length > MAX_NAMED_PARAMETERS ? ' … (--json has all)' : '';
  return `At ${named.slice(0, MAX_NAMED_PARAMETERS).join(' ')}${rest}`;
}

export function stretchHeading({ counterexample, located, rotationsLeft }: Evidence): string {
  if (!located) return 'The states are too large to replay. These stretches are proved to differ:';
  if (rotationsLeft === undefined)
    return `${counterexample ? '' : 'The states are too large to replay. '}The difference lies at about:`;
  const left = rotationsLeft > 0 ? counted(rotationsLeft, 'rotation') : 'a Clifford gate';
  const place = `All cancels from both ends but ${left}, at about:`;
  if (counterexample) return place;
  return `The difference shows on a state that the earlier gates turn into a stabiliser state, which is too entangled to name. ${place}`;
}

/** A warning if the two states would look the same. */
export function closenessSentences({ counterexample }: Evidence): string[] {
  if (!counterexample) return [];
  const { outputs, roundTrip, outcomes, distance } = counterexample;
  if (outputs.length === 0 && !roundTrip && !outcomes && distance === undefined)
    return ['The states are so close that only exact numbers tell them apart; --tolerance may accept them.'];
  if (distance === undefined || distance >= CLOSE) return [];
  return [
    `The states are close, at a trace distance of ${distance.toExponential()}: a small angle may have been dropped or rounded.`,
  ];
}

export function confirmationSentences({ confirmed }: Evidence): string[] {
  return confirmed === undefined ? [] : [confirmed ? CONFIRMED : UNCONFIRMED];
}
