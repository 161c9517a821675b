// Runs a circuit as a device would: each measurement draws an outcome, and the branches follow it.
import { BudgetExceeded, type Budget } from '../base/budget.js';
import type { Random } from '../base/random.js';
import type { Bit, Circuit } from '../circuit/circuit.js';
import { eventsOf, holds, keyOf } from '../circuit/dynamic.js';
import { toffoli } from '../circuit/gate.js';
import { firstSteps, lower, sliceSteps } from '../circuit/steps.js';
import type { ComplexParts } from '../numbers/field.js';
import { FLOATING } from '../numbers/floating.js';
import { responseOf, type Response } from './responses.js';
import { StateVector } from './state-vector.js';

/** What some shots have in common. */
export interface Sample extends Response {
  /** The bits of each register that the circuit writes, the first bit on the left. */
  readonly bits: Readonly<Record<string, string>>;
  /** How many shots ended so. */
  readonly shots: number;
}

/** The registers that measurements write, with their sizes. */
function writtenRegisters(circuit: Circuit): [string, number][] {
  const sizes = new Map(
    circuit.registers?.filter(({ kind }) => kind === 'bit').map(({ name, size }) => [name, size]),
  );
  const written = new Set<string>();
  for (const event of eventsOf(circuit)) {
    if (event.kind !== 'measure' || !event.bit) continue;
    const { register, index } = event.bit;
    written.add(register);
    sizes.set(register, Math.max(sizes.get(register) ?? 0, index + 1));
  }
  return [...sizes].filter(([name]) => written.has(name));
}

/** Gives the distinct ends of so many shots on an input, in the order of their bits. A circuit that measures nothing has all its lines measured at the end. */
export function samplerOf(
  circuit: Circuit,
  random: Random,
  budget: Budget,
  maxAmplitudes: number,
): (input: Uint8Array, shots: number) => Sample[] {
  const { lines, gates } = circuit;
  const steps = lower({ lines, gates });
  const flips = lower({ lines, gates: lines.map((_, line) => toffoli([], line)) });
  const firsts = firstSteps(steps, gates.length);
  const [events, registers] = [eventsOf(circuit), writtenRegisters(circuit)];

  const measure = (state: StateVector<ComplexParts>, line: number): number => {
    const value = Number(random.fraction() < state.probabilityOfOne(line));
    state.collapse(line, value);
    return value;
  };

  function shoot(input: Uint8Array): Omit<Sample, 'shots'> {
    const state = new StateVector(FLOATING, input);
    const ones = new Set<string>();
    const isOne = (bit: Bit): boolean => ones.has(keyOf(bit));
    const taken: boolean[] = [];
    let done = 0;
    const runTo = (gate: number): void => {
      const part = sliceSteps(steps, firsts[done], firsts[gate]);
      if (!taken.includes(false) && !state.run(part, budget)) throw new BudgetExceeded('memory');
      done = gate;
    };
    for (const event of events) {
      runTo(event.at);
      if (event.kind === 'if') taken.push(holds(event.condition, isOne));
      else if (event.kind === 'else') taken.push(!taken.pop());
      else if (!('line' in event)) taken.pop();
      else if (!taken.includes(false)) {
        const value = measure(state, event.line);
        if (event.kind === 'reset' && value) state.run(sliceSteps(flips, event.line, event.line + 1), budget);
        if (event.kind === 'measure' && event.bit) ones[value ? 'add' : 'delete'](keyOf(event.bit));
      }
    }
    runTo(gates.length);
    if (events.length === 0)
      return { output: lines.map((_, line) => measure(state, line)).join(''), bits: {} };
    const digits = (register: string, length: number): string =>
      Array.from({ length }, (_, index) => Number(isOne({ register, index }))).join('');
    const bits = Object.fromEntries(registers.map(([name, size]) => [name, digits(name, size)]));
    return { ...responseOf(state, maxAmplitudes), bits };
  }

  return (input, shots) => {
    const ends = new Map<string, Sample>();
    for (let shot = 0; shot < shots; shot++) {
      budget.poll();
      const end = shoot(input);
      // Outcomes that no bit keeps can leave different states beside the same bits.
      const state =
        end.amplitudes?.map(({ pattern, amplitude }) => [pattern, amplitude.round(6)]) ??
        end.probabilities?.map((each) => each.toFixed(6));
      const key = `${Object.values(end.bits).join()} ${end.output} ${String(state)}`;
      ends.set(key, { ...end, shots: (ends.get(key)?.shots ?? 0) + 1 });
    }
    return [...ends].sort(([x], [y]) => (x < y ? -1 : 1)).map(([, end]) => end);
  };
}
