import type { AnyDesign } from '../circuit/boolean-function.js';
import type { Bus } from '../circuit/circuit.js';
import { InputError } from '../base/input-error.js';
import type { JobOptions } from '../base/job.js';
import { Signals, type Pattern } from '../circuit/signals.js';
import { requireWellFormed } from '../circuit/well-formed.js';
import { Budget } from '../base/budget.js';
import { Random } from '../base/random.js';
import { isDynamic } from '../circuit/dynamic.js';
import { isCircuit } from '../circuit/specification.js';
import { samplerOf } from './shots.js';
import { BLOCK_PATTERNS } from './block.js';
import { responderOf, type Response } from './responses.js';

/** Options of `simulate`. */
export interface SimulateOptions extends JobOptions {
  /** First values of state signals, in place of those that the circuit declares. */
  readonly initial?: Readonly<Record<string, bigint | number>>;
  /** Names lines as registers, as in `check`. */
  readonly register?: string | readonly string[];
  /** The most amplitudes to list for one input. 64 by default. */
  readonly maxAmplitudes?: number;
  /**
   * Draws the outcomes of the circuit's measurements, so many times for each input; without any, all lines are measured at the end. A dynamic circuit gets one shot by
   * default, and any other none: it is shown as it is before its measurements.
   */
  readonly shots?: number;
  /** The same seed draws the same outcomes. 1 by default. */
  readonly seed?: number;
}

/** One input and what came out. */
export interface SimulationRun extends Response {
  /** A 0 or 1 for each line, constants and state included. */
  readonly input: string;
  /** With shots: the bits of each register that the circuit writes, the first bit on the left. */
  readonly bits?: Readonly<Record<string, string>>;
  /** How many of the input's shots ended with these bits and this output. */
  readonly shots?: number;
  /** If the circuit has buses, or registers were named: their values and those of the other free inputs, by name. */
  readonly inputValues?: Readonly<Record<string, bigint | null>>;
  /** The same for the kept outputs and the next state. A value is null if a line of it is neither 0 nor 1. */
  readonly outputValues?: Readonly<Record<string, bigint | null>>;
}

/** The answer of `simulate`. */
export interface SimulationResult {
  /** Whether the runs are clock cycles, each starting from the state that the last one left. */
  readonly sequential: boolean;
  readonly runs: readonly SimulationRun[];
}

/** More rows than this gives are no longer read by people; `convert` writes truth tables. */
const MAX_ENUMERATED_INPUTS = 16;

function fail(cause: string): never {
  throw new InputError(cause);
}

function allInputs({ freeLines: { length } }: Signals): string[] {
  if (length > MAX_ENUMERATED_INPUTS) {
    fail(
      `give patterns: all inputs are listed for up to ${MAX_ENUMERATED_INPUTS} free inputs, and there are ${length}`,
    );
  }
  return Array.from({ length: 2 ** length }, (_, row) => (row + 2 ** length).toString(2).slice(1));
}

function setValue(bits: Uint8Array, { name, lines }: Bus, given: bigint | number): void {
  if (typeof given === 'number' && !Number.isSafeInteger(given))
    fail(`${name}=${given} is not a whole number`);
  const value = BigInt(given);
  if (value >> BigInt(lines.length) !== 0n) {
    fail(`${name}=${given} does not fit: '${name}' takes 0 to ${2n ** BigInt(lines.length) - 1n}`);
  }
  const digits = value.toString(2).padStart(lines.length, '0');
  lines.forEach((line, bit) => (bits[line] = Number(digits[lines.length - 1 - bit])));
}

function valuesOf(buses: readonly Bus[], pattern: string): Record<string, bigint | null> {
  return Object.fromEntries(
    buses.map(({ name, lines }) => {
      const digits = lines.reduce((text, line) => pattern[line] + text, '');
      return [name, /[^01]/.test(digits) ? null : BigInt(`0b${digits}`)];
    }),
  );
}

/** `base` with what the pattern says. */
function startOf(pattern: Pattern, base: Uint8Array, signals: Signals): Uint8Array {
  const bits = base.slice();
  if (typeof pattern === 'string') {
    const layout = signals.layout(pattern, (cause) => {
      throw new InputError(cause, { text: pattern });
    });
    layout.forEach((line, i) => (bits[line] = pattern[i] === '1' ? 1 : 0));
  } else {
    for (const [name, value] of Object.entries(pattern)) setValue(bits, signals.input(name, fail), value);
  }
  return bits;
}

/**
 * Runs a circuit or a function on `patterns`, or on all inputs if there are none. A string covers
 * all lines or the free inputs; inputs that a pattern of named values leaves out are 0. In a circuit
 * with state signals, the patterns are clock cycles.
 */
export function simulate(
  design: AnyDesign,
  patterns?: readonly Pattern[],
  options: SimulateOptions = {},
): SimulationResult {
  requireWellFormed({ design }, { dynamic: true });
  const signals = new Signals(design).inRegisters(patterns, options.register);
  const base = Uint8Array.from(signals.inputLines, ({ constant }) => constant ?? 0);
  for (const state of signals.states) setValue(base, state, state.initial ?? 0n);
  for (const [name, value] of Object.entries(options.initial ?? {})) {
    setValue(base, signals.state(name, fail), value);
    if (!patterns) fail('a first state needs patterns: without any, every state is listed');
  }
  const sequential = patterns !== undefined && signals.states.length > 0;
  const inputs = patterns ?? allInputs(signals);
  const { maxAmplitudes = 64, shots = isDynamic(design) ? 1 : undefined, seed } = options;
  const budget = new Budget(options);
  const runOf = (start: Uint8Array, response: Response): SimulationRun => {
    const input = start.join('');
    const values = signals.hasBuses && {
      inputValues: valuesOf(signals.inputs, input),
      outputValues: valuesOf(signals.outputs, response.output),
    };
    return { input, ...response, ...values };
  };
  if (shots !== undefined) {
    if (!Number.isSafeInteger(shots) || shots < 1) fail(`shots are counted from 1, and ${shots} is no count`);
    if (!isCircuit(design)) fail('shots need a circuit, and this is a function');
    if (sequential) fail('shots cannot be drawn over clock cycles');
    const sample = samplerOf(design, new Random(seed), budget, maxAmplitudes);
    const starts = inputs.map((pattern) => startOf(pattern, base, signals));
    return {
      sequential,
      runs: starts.flatMap((start) => sample(start, shots).map((end) => runOf(start, end))),
    };
  }
  const respond = responderOf(design, budget, maxAmplitudes);
  const runs: SimulationRun[] = [];
  while (runs.length < inputs.length) {
    options.onProgress?.({ stage: 'simulating', fraction: runs.length / inputs.length });
    if (sequential && runs.length > 0) carryState(signals, runs, base);
    const batch = inputs.slice(runs.length, runs.length + (sequential ? 1 : BLOCK_PATTERNS));
    const starts = batch.map((pattern) => startOf(pattern, base, signals));
    respond(starts).forEach((response, i) => runs.push(runOf(starts[i], response)));
  }
  return { sequential, runs };
}

function carryState({ states }: Signals, runs: readonly SimulationRun[], base: Uint8Array): void {
  const cycle = runs.length - 1;
  for (const state of states) {
    const value = valuesOf([state], runs[cycle].output)[state.name];
    setValue(base, state, value ?? fail(`cycle ${cycle} leaves the state '${state.name}' between 0 and 1`));
  }
}
