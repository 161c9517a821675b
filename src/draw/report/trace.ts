import type { Circuit } from '../../circuit/circuit.js';
import { GATES, type EmitStep } from '../../circuit/gate-table.js';
import { linesOf } from '../../circuit/gate.js';
import { lower, sliceSteps } from '../../circuit/steps.js';
import { Budget } from '../../base/budget.js';
import type { ComplexParts } from '../../numbers/field.js';
import { FLOATING } from '../../numbers/floating.js';
import { StateVector } from '../../simulate/state-vector.js';
import { SHOWN_IN_TRACE } from '../../numbers/tolerances.js';

/** By a line's value. The first four are the powers of V applied to 0. */
export const VALUE_NAMES = ['0', 'V0', '1', 'V1', '+', '−', 'ψ', '∗'];
const [ONE, SUPERPOSED, ENTANGLED] = ['1', 'ψ', '∗'].map((name) => VALUE_NAMES.indexOf(name));
/** The named superpositions, by the amplitude of 1 over that of 0 as an angle in units of π. */
const RATIOS = Object.entries({ V0: -0.5, V1: 0.5, '+': 0, '−': 1 }).map(([name, angle]) => ({
  value: VALUE_NAMES.indexOf(name),
  ratio: FLOATING.root(angle),
}));
/** Both keep a trace to about a second. Beyond them, it ends early. */
const MOST_AMPLITUDES = 1 << 14;
const MOST_WORK = 1 << 21;
/** One gate on so few amplitudes need not be interrupted. */
const UNLIMITED = new Budget();

/** The value of every line before and after each gate, on one input. */
export class LineValues {
  /** Each is `line << 3 | value`. Gate g makes those from `ends[g - 1]` up to `ends[g]`. */
  private readonly changes: number[] = [];
  private readonly ends: number[] = [];
  private seen = 0;
  /** The values after the last gate that was followed. */
  readonly state: Uint8Array;

  constructor(readonly start: Uint8Array) {
    this.state = start.slice();
  }

  /** How many gates were followed. */
  get length(): number {
    return this.ends.length;
  }

  set(line: number, value: number): void {
    if (this.state[line] === value) return;
    this.state[line] = value;
    this.seen |= 1 << value;
    this.changes.push((line << 3) | value);
  }

  endGate(): void {
    this.ends.push(this.changes.length);
  }

  /** Whether some gate gives a line this value. */
  has(name: string): boolean {
    return ((this.seen >> VALUE_NAMES.indexOf(name)) & 1) === 1;
  }

  forEachChange(gate: number, visit: (line: number, value: number) => void): void {
    for (let k = gate > 0 ? this.ends[gate - 1] : 0; k < this.ends[gate]; k++) {
      visit(this.changes[k] >> 3, this.changes[k] & 7);
    }
  }

  /** Gives the values before a gate, for rising gates, in one array that it reuses. Undefined past the trace's end. */
  cursor(): (gate: number) => Uint8Array | undefined {
    const state = this.start.slice();
    const apply = (line: number, value: number): void => void (state[line] = value);
    let next = 0;
    return (gate) => {
      if (gate > this.length) return undefined;
      while (next < gate) this.forEachChange(next++, apply);
      return state;
    };
  }
}

/** Undefined once a gate or a control leaves four-valued logic. */
function followFourValues({ gates }: Circuit, start: Uint8Array): LineValues | undefined {
  const trace = new LineValues(start);
  const { state } = trace;
  let fits = true;
  const step: EmitStep = (controls, target, operation) => {
    let isOpen = false;
    for (const { line, positive } of controls) {
      if (state[line] === (positive ? 0 : ONE)) return;
      isOpen ||= (state[line] & 1) === 1;
    }
    if (isOpen || typeof operation !== 'number') fits = false;
    else trace.set(target, (state[target] + operation) & 3);
  };
  for (let index = 0; fits && index < gates.length; index++) {
    GATES[gates[index].kind].lower(gates[index], step);
    trace.endGate();
  }
  return fits ? trace : undefined;
}

function valueOf(amplitudes: [ComplexParts, ComplexParts] | undefined): number {
  if (!amplitudes) return ENTANGLED;
  const [zero, one] = amplitudes;
  const size = Math.hypot(zero.re, zero.im, one.re, one.im);
  const isNear = (x: ComplexParts, y: ComplexParts): boolean =>
    Math.hypot(x.re - y.re, x.im - y.im) < SHOWN_IN_TRACE * size;
  if (isNear(one, FLOATING.zero)) return 0;
  if (isNear(zero, FLOATING.zero)) return ONE;
  return RATIOS.find(({ ratio }) => isNear(FLOATING.multiply(zero, ratio), one))?.value ?? SUPERPOSED;
}

function followAmplitudes(circuit: Circuit, start: Uint8Array, budget: Budget): LineValues {
  const trace = new LineValues(start);
  const steps = lower(circuit);
  const vector = new StateVector(
    FLOATING,
    start.map((value) => Number(value === ONE)),
  );
  for (let [index, from, to] = [0, 0, 0]; index < circuit.gates.length; index++, from = to) {
    while (steps.gate[to] === index) to++;
    if (vector.work > MOST_WORK || budget.exhausted) break;
    if (!vector.run(sliceSteps(steps, from, to), UNLIMITED, MOST_AMPLITUDES)) break;
    for (const line of linesOf(circuit.gates[index])) trace.set(line, valueOf(vector.lineState(line)));
    trace.endGate();
  }
  return trace;
}

/** Follows a pattern, a 0 or 1 for each line, through a circuit, as far as the state's size and the budget allow. */
export function traceOf(circuit: Circuit, pattern: string, budget: Budget): LineValues {
  const start = Uint8Array.from(circuit.lines, (_, line) => (pattern[line] === '1' ? ONE : 0));
  return followFourValues(circuit, start) ?? followAmplitudes(circuit, start, budget);
}
