// What pruning has to keep, as a problem of `check` whose two sides differ in their gates alone.
import { withConstantOutputs, withInputs, withOutputs } from '../problem/columns.js';
import type { BooleanFunction } from '../circuit/boolean-function.js';
import { garbageIsClean } from '../check/decide.js';
import { isClassical, type Circuit, type Line, type Measurement } from '../circuit/circuit.js';
import { lower } from '../circuit/steps.js';
import type { Budget } from '../base/budget.js';
import { asDeclared } from '../problem/alone.js';
import { withCleanGarbage } from '../problem/ancillas.js';
import { matchDesigns, type MatchedPair } from '../problem/matching.js';
import type { ProblemOptions } from '../problem/options.js';
import type { Problem, Side } from '../problem/problem.js';

/** How long to look for an input on which garbage stays dirty. */
const CLEANLINESS_SECONDS = 10;

export interface Question {
  /** With the constants and garbage that count. */
  readonly circuit: Circuit;
  /** That circuit against itself. */
  readonly problem: Problem;
}

/** The problem with the gates of two other circuits on the same lines. */
export function between(problem: Problem, a: Circuit, b: Circuit): Problem {
  return { ...problem, a: { ...problem.a, steps: lower(a) }, b: { ...(problem.b as Side), steps: lower(b) } };
}

/** The don't-cares of `from`, whose first side is the same circuit, in the columns of `to`. */
function careFor(to: Problem, from: Problem): BooleanFunction[] {
  const inputs = new Array<number>(to.inputCount);
  to.a.inputs.forEach((input, line) => input >= 0 && (inputs[input] = from.a.inputs[line]));
  const outputs = Array.from(to.a.outputs, (line) => from.a.outputs.indexOf(line));
  // A line that has no column is idle or an ancilla, and matters on every input that occurs.
  const columns = outputs.map((column) => (column < 0 ? from.outputCount : column));
  return from.care.map((body) =>
    withInputs(withOutputs(withConstantOutputs(body, '0', from), columns), inputs),
  );
}

/** Under `measured`, a program's unmeasured qubits are ignored. Its ancillas must not be, so they get bits too. */
function withAncillasMeasured({ lines, measurements = [] }: Circuit): Measurement[] {
  if (measurements.length === 0) return [];
  const ancillas = [...lines.keys()].filter((line) => lines[line].spare);
  return [...measurements, ...ancillas.map((line) => ({ line, bit: { register: '', index: line } }))];
}

/** @param specified The circuit against its specification, if it has one. */
export function questionFor(given: Circuit, options: ProblemOptions, specified?: MatchedPair): Question {
  const { compare, ignorePhase, cleanAncillas } = options;
  const settled = (specified?.a.design ?? given) as Circuit;
  const lines = given.lines.map((own, i): Line => {
    const line = settled.lines[i] ?? own;
    return cleanAncillas && line.garbage && line.constant !== undefined ? { ...line, spare: 'used' } : line;
  });
  // Unless only the bits are asked for, measured qubits keep their state. That implies that they keep their
  // bits, and needs no proof for each phase gate.
  const measurements = compare === 'measured' ? withAncillasMeasured({ ...given, lines }) : undefined;
  const circuit = asDeclared({ lines, gates: given.gates, measurements });
  const { problem } = matchDesigns(circuit, circuit, { compare, ignorePhase });
  return {
    circuit,
    problem: specified ? { ...problem, care: careFor(problem, specified.problem) } : problem,
  };
}

/**
 * Garbage that comes back clean has to stay so: else one step could dirty it, and the next take a phase that
 * then no longer shows. Boolean circuits have no phase to lose. In doubt, garbage counts as clean.
 */
export async function withGarbageSettled(
  { circuit, problem }: Question,
  budget: Budget,
): Promise<{ problem: Problem; inDoubt: boolean }> {
  if (!problem.guardsGarbage || !problem.ancillas || isClassical(circuit)) return { problem, inDoubt: false };
  const clean = await garbageIsClean(problem, budget.part({ timeout: CLEANLINESS_SECONDS }));
  return { problem: clean === false ? problem : withCleanGarbage(problem), inDoubt: clean === undefined };
}
