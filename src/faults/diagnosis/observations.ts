import { InputError, type Location } from '../../base/input-error.js';
import { checkPattern } from '../patterns.js';
import { observesAll, type Subject } from '../subject.js';

/** What a device gave for one input. */
export interface Observation {
  /** A 0 or 1 for each line, constants included. */
  readonly input: string;
  /** A 0 or 1 for each line. Hidden garbage lines may be `-`, or all be left out. */
  readonly output: string;
}

/** The output over all lines, with `-` on exactly the hidden ones. */
function fullOutput(subject: Subject, output: string, location: Location): string {
  const { circuit, observed, held } = subject;
  const refuse = (cause: string): never => {
    throw new InputError(cause, location);
  };
  if (!/^[01-]*$/.test(output))
    refuse(
      `an output holds only 0 and 1${/^[01v?]*$/i.test(output) ? '; simulate --shots 1 measures lines between them' : ''}`,
    );
  if (output.length !== held.length && output.length !== observed.length) {
    const kept = circuit.lines.filter(({ garbage }) => !garbage).length;
    const hint = output.length === kept ? '; to leave out the garbage, add --hide-garbage' : '';
    const others = observesAll(subject) ? hint : `, of which ${kept} are not garbage`;
    refuse(`the output has ${output.length} bits, but the circuit has ${held.length} lines${others}`);
  }
  const full = held.map(() => '-');
  observed.forEach((line, k) => {
    full[line] = output[output.length === held.length ? line : k];
    if (full[line] === '-')
      refuse(`line '${circuit.lines[line].name}' needs a 0 or 1; only garbage under --hide-garbage may be -`);
  });
  return full.join('');
}

/**
 * The observations with outputs over all lines, each once. Only a V/V+ circuit, whose outputs can be random,
 * may have several for an input.
 * @throws InputError if one does not fit the circuit, or two contradict each other.
 */
export function checkObservations(
  subject: Subject,
  observations: readonly Observation[],
  locations: readonly Location[] = [],
): Observation[] {
  const byInput = new Map<string, Observation & { line?: number }>();
  observations.forEach(({ input, output: given }, i) => {
    const location = locations[i] ?? { text: `${input} ${given}` };
    checkPattern(subject, input, location);
    const output = fullOutput(subject, given, location);
    const key = subject.fourValued ? input + output : input;
    const earlier = byInput.get(key) ?? { input, output, line: location.line };
    if (earlier.output !== output) {
      const where = earlier.line === undefined ? 'before' : `on line ${earlier.line}`;
      throw new InputError(`two outputs for one input: it gave ${earlier.output} ${where}`, location);
    }
    byInput.set(key, earlier);
  });
  return [...byInput.values()].map(({ input, output }) => ({ input, output }));
}
