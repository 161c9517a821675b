import { NetlistSimulator } from './netlist-simulator.js';
import type { Netlist } from '../circuit/netlist.js';
import { isNetlistDesign, type AnyDesign } from '../circuit/boolean-function.js';
import { Complex } from 'complex.js';
import type { Circuit } from '../circuit/circuit.js';
import { evaluateCover, isCircuit, type Cube, type Specification } from '../circuit/specification.js';
import { logicOf, lower, type Steps } from '../circuit/steps.js';
import { BudgetExceeded, type Budget } from '../base/budget.js';
import type { ComplexParts } from '../numbers/field.js';
import { SHOWN_VALUE } from '../numbers/tolerances.js';
import { getBit, ROW_WORDS, setBit } from './block.js';
import { Simulator } from './simulator.js';
import { simulateState, type StateVector } from './state-vector.js';

/** What comes out for one input. */
export interface Response {
  /**
   * A character a line: `0`, `1`, `v` for V·|0⟩, `V` for V·|1⟩, and `?` for any other superposition
   * or an entangled line. A function has a character an output, with `-` for a don't-care.
   */
  readonly output: string;
  /** Where amplitudes were needed: the probability that each line is measured as 1. */
  readonly probabilities?: readonly number[];
  /** Where they were needed, and unless they are too many: the non-zero amplitudes. */
  readonly amplitudes?: readonly { readonly pattern: string; readonly amplitude: Complex }[];
}

/** Answers up to a block of inputs at once. Each has a 0 or 1 for every line. */
export type Responder = (inputs: readonly Uint8Array[]) => Response[];

/** By the line's power of V. */
const FOUR_VALUES = '0v1V';

export function responderOf(design: AnyDesign, budget: Budget, maxAmplitudes: number): Responder {
  if (isNetlistDesign(design)) return netlistResponder(design.netlist, budget);
  return isCircuit(design)
    ? circuitResponder(design, budget, maxAmplitudes)
    : functionResponder(design, budget);
}

function functionResponder({ cubes, unlisted, outputs }: Specification, budget: Budget): Responder {
  // Most large covers are truth tables, whose rows can be looked up.
  const rows = new Map<string, Cube>();
  const others: Cube[] = [];
  for (const cube of cubes) {
    if (cube.input.includes('-') || rows.has(cube.input)) others.push(cube);
    else rows.set(cube.input, cube);
  }
  return (inputs) =>
    inputs.map((input) => {
      budget.poll();
      const cover = { cubes: others.concat(rows.get(input.join('')) ?? []), unlisted };
      return { output: evaluateCover(cover, outputs.length, input) };
    });
}

function netlistResponder(netlist: Netlist, budget: Budget): Responder {
  const simulator = new NetlistSimulator(netlist);
  return (inputs) => {
    budget.poll();
    const block = new Int32Array(netlist.inputCount * ROW_WORDS);
    inputs.forEach((input, pattern) => input.forEach((bit, row) => setBit(block, row, pattern, bit)));
    const cared = new Int32Array(netlist.outputs.length * ROW_WORDS).fill(-1);
    const values = simulator.evaluate(block, cared);
    const outputOn = (pattern: number): string =>
      Array.from(netlist.outputs, (_, k) =>
        getBit(cared, k, pattern) ? getBit(values, k, pattern) : '-',
      ).join('');
    return inputs.map((_, pattern) => ({ output: outputOn(pattern) }));
  };
}

function circuitResponder(circuit: Circuit, budget: Budget, maxAmplitudes: number): Responder {
  const steps = lower(circuit);
  const byAmplitudes = (input: Uint8Array): Response => quantumResponse(steps, input, budget, maxAmplitudes);
  if (logicOf(steps) === 'quantum') return (inputs) => inputs.map(byAmplitudes);
  const simulator = new Simulator(steps);
  const { block, rows, fourValued } = simulator;
  return (inputs) => {
    budget.poll();
    block.fill(0);
    inputs.forEach((input, pattern) => input.forEach((bit, line) => setBit(block, line, pattern, bit)));
    simulator.run();
    return inputs.map((input, pattern) => {
      if (getBit(block, rows.entangled, pattern)) return byAmplitudes(input);
      const characters: string[] = [];
      for (let line = 0; line < steps.lines; line++) {
        const half = fourValued ? getBit(block, rows.halves + line, pattern) : 0;
        characters.push(FOUR_VALUES[2 * getBit(block, line, pattern) + half]);
      }
      return { output: characters.join('') };
    });
  };
}

function quantumResponse(steps: Steps, input: Uint8Array, budget: Budget, maxAmplitudes: number): Response {
  budget.poll();
  const state = simulateState(steps, input, budget);
  if (!state) throw new BudgetExceeded('memory');
  return responseOf(state, maxAmplitudes);
}

export function responseOf(state: StateVector<ComplexParts>, maxAmplitudes: number): Response {
  const lines = [...state.values.keys()];
  const characters = lines.map((line) => {
    const [zero, one] = state.lineState(line)?.map(({ re, im }) => new Complex(re, im)) ?? [];
    if (!zero) return '?';
    // V·|0⟩ is a multiple of (1, −i), and V·|1⟩ one of (1, i).
    const misfits = [one, one.add(zero.mul(Complex.I)), zero, one.sub(zero.mul(Complex.I))];
    const scale = zero.abs() + one.abs();
    return FOUR_VALUES[misfits.findIndex((misfit) => misfit.abs() < SHOWN_VALUE * scale)] ?? '?';
  });
  const amplitudes = state
    .amplitudes(maxAmplitudes)
    ?.map(({ pattern, re, im }) => ({ pattern, amplitude: new Complex(re, im) }));
  return {
    output: characters.join(''),
    probabilities: lines.map((line) => state.probabilityOfOne(line)),
    ...(amplitudes && { amplitudes }),
  };
}
