import type { Interference } from '../audit/finding.js';
import { confirmsDifference, replayWitness } from '../audit/replay.js';
import { isCircuit } from '../circuit/specification.js';
import type { Budget } from '../base/budget.js';
import type { MatchedPair, MatchedSide } from '../problem/matching.js';
import { declaredAt } from '../problem/ports.js';
import type { GateRange, Witness } from '../problem/problem.js';
import { outcomesOf, type Outcomes } from './outcomes.js';

/** One compared output on a counterexample. */
export interface ComparedOutput {
  /** Its label on the first side, and on the second. */
  readonly label: string;
  readonly labelB: string;
  /**
   * `0`, `1`, `V0` or `V1` (V applied to 0 or 1), `-` for a don't-care, `P(1)=…` for a bit that is left to chance,
   * or a word for another state.
   */
  readonly a: string;
  readonly b: string;
  /** False for a don't-care. Entangled outputs can differ together while each looks alike. */
  readonly differs: boolean;
  /** Set if it ends as a measured bit, or as an ancilla that must be at its constant again. */
  readonly end?: 'measured' | 'clean';
}

/** A register that ends differently on the two sides. */
export interface RegisterDifference {
  readonly name: string;
  /** Its value on the first side, in decimal. Where there is no such number, single lines stand as in `outputs`. */
  readonly a: string;
  /** Its value on the second side, or the expected one. */
  readonly b: string;
  /** The bits that differ. */
  readonly bits: readonly number[];
  /** Set if it had to come back to its constant. */
  readonly ancilla?: boolean;
}

/** A counterexample in the first side's registers. Values are decimal strings, so JSON holds them at any width. */
export interface RegisterValues {
  /** The registers that have a free input. */
  readonly inputs: Readonly<Record<string, string>>;
  /** The same for `otherInput`. */
  readonly otherInputs?: Readonly<Record<string, string>>;
  /** With those, against an expectation: 1 if the two inputs should have the same phase, −1 if opposite signs. */
  readonly expectedSign?: number;
  readonly outputs: readonly RegisterDifference[];
}

/** An input on which the two sides differ. It has been replayed. */
export interface Counterexample {
  /** A 0 or 1 for each line of the first side, constants included. */
  readonly input: string;
  /** The same over the second side's lines. */
  readonly inputB: string;
  /** The free inputs, by their labels on the first side. */
  readonly inputs: readonly { readonly label: string; readonly value: number }[];
  /** Empty if they are too entangled to list, as with `roundTrip`. */
  readonly outputs: readonly ComparedOutput[];
  /**
   * Where the outputs are too entangled to list. Running the first side and then the second backwards should bring
   * the input back. With this probability it flips the first side's `line`, or the sign between the two inputs.
   */
  readonly roundTrip?: { readonly line?: string; readonly probability: number };
  /** With a dynamic circuit: the outcomes on which the sides differ. All else here is what follows these outcomes. */
  readonly outcomes?: Outcomes;
  /** If the sides differ only on a superposition: its second input. */
  readonly otherInput?: string;
  /**
   * With `otherInput`, what differs. `phase`: the relative phase of the two inputs. `coherence`: what garbage or
   * measurements leave of their superposition. `distribution`: the measured bits on it.
   */
  readonly differsIn?: Interference;
  /**
   * The trace distance of the outputs on this input, or on an equal superposition of both inputs. Absent if they are
   * large mixed states, or too close to tell.
   */
  readonly distance?: number;
  /** The same in numbers, where the first side has registers. */
  readonly registers?: RegisterValues;
}

/** What shows that two sides differ. */
export interface Evidence {
  /** Null if the states are too large to replay. */
  readonly counterexample: Counterexample | null;
  /** The gates of each side that are proved to differ; with `located`, those where the difference lies. */
  readonly stretch?: { readonly a: GateRange; readonly b: GateRange };
  /** Set if `stretch` tells about where the difference lies. Its gates cannot be cut out and compared. */
  readonly located?: boolean;
  /** Set if every non-Clifford rotation outside `stretch` cancels: how many within it do not. */
  readonly rotationsLeft?: number;
  /** Without a counterexample: whether a second method, which shares no code with the engine, finds a difference too. */
  readonly confirmed?: boolean;
}

/** @param width Lines beyond those of the design were idle and dropped; they are shown as 0. */
function patternOf({ design, inputs }: MatchedSide, values: Uint8Array, width: number): string {
  const pattern = declaredAt(design, 'inputs').map(({ constant }): number => constant ?? 0);
  inputs.forEach(({ position }, input) => (pattern[position] = values[input]));
  return pattern.join('').padEnd(width, '0');
}

const whole = ({ design }: MatchedSide): GateRange => ({
  from: 0,
  to: isCircuit(design) ? design.gates.length : 0,
});

/** A place that is most of a circuit tells nothing. */
const isTelling = ({ from, to }: GateRange, side: MatchedSide): boolean => 2 * (to - from) < whole(side).to;

/** Replays a witness and puts it in the terms of the two designs. Undefined if it does not hold. */
export async function evidenceFor(
  pair: MatchedPair,
  witness: Witness,
  budget: Budget,
): Promise<Evidence | undefined> {
  const { problem, a, b, widths } = pair;
  const { residue } = witness;
  const place = residue && {
    stretch: { a: residue.a, b: residue.b },
    located: true,
    ...(residue.rotations !== undefined && { rotationsLeft: residue.rotations }),
  };
  const branch =
    problem.deferred && witness.kind !== 'stretch'
      ? (await import('../audit/branch.js')).replayBranches(problem, witness, budget)
      : undefined;
  const replayed =
    branch ?? (witness.kind === 'stretch' ? 'too-large' : await replayWitness(problem, witness, budget));
  if (replayed === 'refuted') return undefined;
  if (replayed === 'too-large') {
    const stretch =
      witness.kind === 'stretch' ? { a: witness.a, b: witness.b } : { a: whole(a), b: whole(b) };
    return { counterexample: null, stretch, ...place, confirmed: await confirmsDifference(problem, budget) };
  }
  const { witness: shown, differsIn, distance, roundTrip } = replayed;
  const exchanged = !isCircuit(a.design);
  const counterexample: Counterexample = {
    input: patternOf(a, shown.input, widths[0]),
    inputB: patternOf(b, shown.input, widths[1]),
    inputs: a.inputs.map(({ label }, input) => ({ label, value: shown.input[input] })),
    outputs: replayed.outputs.map((output, k) => {
      const end = problem.ends?.[k] ?? 'kept';
      return {
        label: a.outputs[k].label,
        labelB: b.outputs[k].label,
        a: exchanged ? output.b : output.a,
        b: exchanged ? output.a : output.b,
        differs: output.differs,
        ...(end !== 'kept' && { end }),
      };
    }),
    ...(branch && { outcomes: outcomesOf(pair, branch) }),
    ...(shown.kind === 'phase' && { otherInput: patternOf(a, shown.other, widths[0]), differsIn }),
    ...(distance !== undefined && { distance: Number(distance.toPrecision(3)) }),
    ...(roundTrip && {
      roundTrip: {
        ...(roundTrip.line !== undefined &&
          isCircuit(a.design) && { line: a.design.lines[roundTrip.line]?.name }),
        probability: Number(roundTrip.probability.toPrecision(3)),
      },
    }),
  };
  return { counterexample, ...(residue && (isTelling(residue.a, a) || isTelling(residue.b, b)) && place) };
}
