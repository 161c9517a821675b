import { isCircuit } from '../circuit/specification.js';
import { BudgetExceeded, type Budget } from '../dd/budget.js';
import type { MatchedPair, MatchedSide } from '../problem/matching.js';
import { declaredAt } from '../problem/ports.js';
import type { GateRange, Problem, Witness } from '../problem/problem.js';
import { replay, type Replayed } from './replay.js';

/** One compared output on a counterexample. */
export interface ComparedOutput {
  /** Its label on the first side, and on the second. */
  readonly label: string;
  readonly labelB: string;
  /** `0`, `1`, `V0` or `V1` (V applied to 0 or 1), `-` for a don't-care, or a word for another state. */
  readonly a: string;
  readonly b: string;
  /** False for a don't-care. Entangled outputs can differ together while each looks alike. */
  readonly differs: boolean;
}

/** An input on which the two sides differ. It has been replayed. */
export interface Counterexample {
  /** A 0 or 1 for each line of the first side, constants included. */
  readonly input: string;
  /** The same over the second side's lines. */
  readonly inputB: string;
  /** The free inputs, by their labels on the first side. */
  readonly inputs: readonly { readonly label: string; readonly value: number }[];
  readonly outputs: readonly ComparedOutput[];
  /** If only relative phase differs: a second input, on which the sides' phases relate differently. */
  readonly otherInput?: string;
  /**
   * For two circuits with amplitudes: the trace distance of their outputs on this input, or on the equal
   * superposition of both inputs. Absent if the outputs are entangled with hidden lines, or too close to tell.
   */
  readonly distance?: number;
}

/** What shows that two sides differ. */
export interface Evidence {
  /** Null if the states are too large to replay. */
  readonly counterexample: Counterexample | null;
  /** In its place: the gates of each side that are proved to differ. */
  readonly stretch?: { readonly a: GateRange; readonly b: GateRange };
}

/** @param width Lines beyond those of the design were idle and dropped; they are shown as 0. */
function patternOf({ design, inputs }: MatchedSide, values: Uint8Array, width: number): string {
  const pattern = declaredAt(design, 'inputs').map(({ constant }): number => constant ?? 0);
  inputs.forEach(({ position }, input) => (pattern[position] = values[input]));
  return pattern.join('').padEnd(width, '0');
}

async function replayWitness(
  problem: Problem,
  witness: Exclude<Witness, { kind: 'stretch' }>,
  budget: Budget,
): Promise<Replayed | 'refuted' | 'too-large'> {
  const outputs = witness.kind === 'input' ? replay(problem, witness.input) : undefined;
  if (outputs) return outputs.some(({ differs }) => differs) ? { outputs } : 'refuted';
  const { replayQuantum } = await import('./quantum/replay.js');
  const { describeWitness } = await import('./quantum/witness-states.js');
  try {
    const verdict = replayQuantum(problem, witness, budget);
    return verdict === 'confirmed' ? (describeWitness(problem, witness, budget) ?? 'too-large') : verdict;
  } catch (error) {
    if (error instanceof BudgetExceeded) return 'too-large';
    throw error;
  }
}

/** Replays a witness and puts it in the terms of the two designs. Undefined if it does not hold. */
export async function evidenceFor(
  pair: MatchedPair,
  witness: Witness,
  budget: Budget,
): Promise<Evidence | undefined> {
  const { problem, a, b, widths } = pair;
  if (witness.kind === 'stretch') return { counterexample: null, stretch: { a: witness.a, b: witness.b } };
  const replayed = await replayWitness(problem, witness, budget);
  if (replayed === 'refuted') return undefined;
  if (replayed === 'too-large') {
    const whole = ({ design }: MatchedSide): GateRange => ({
      from: 0,
      to: isCircuit(design) ? design.gates.length : 0,
    });
    return { counterexample: null, stretch: { a: whole(a), b: whole(b) } };
  }
  const exchanged = !isCircuit(a.design);
  const counterexample: Counterexample = {
    input: patternOf(a, witness.input, widths[0]),
    inputB: patternOf(b, witness.input, widths[1]),
    inputs: a.inputs.map(({ label }, input) => ({ label, value: witness.input[input] })),
    outputs: replayed.outputs.map((output, k) => ({
      label: a.outputs[k].label,
      labelB: b.outputs[k].label,
      a: exchanged ? output.b : output.a,
      b: exchanged ? output.a : output.b,
      differs: output.differs,
    })),
    ...(witness.kind === 'phase' && { otherInput: patternOf(a, witness.other, widths[0]) }),
    ...(replayed.distance !== undefined && { distance: replayed.distance }),
  };
  return { counterexample };
}
