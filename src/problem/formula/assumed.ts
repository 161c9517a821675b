import type { Budget } from '../../base/budget.js';
import type { AnyDesign } from '../../circuit/boolean-function.js';
import { registersOf } from '../../circuit/registers.js';
import type { Formula, ProblemOptions } from '../options.js';
import { allPortsOf, declaredAt, type Port } from '../ports.js';
import { searchFor, type Premise } from '../premises.js';
import { ONE, ZERO, type Problem } from '../problem.js';
import { compileAssumption } from './assumption.js';
import { inputScope, type Undefined } from './graph.js';
import { isCircuit } from '../../circuit/specification.js';

/** A design as it was given, and as it was matched. */
interface Operand {
  readonly name: string;
  readonly given: AnyDesign;
  readonly design: AnyDesign;
  readonly inputs: readonly Port[];
}

/** That a formula has a value on every input; with `within`, on every one that it cares for. */
export function premisesOf(places: readonly Undefined[], within?: Problem): Premise[] {
  return places.map(({ where, error }) => ({
    search: searchFor(where, within),
    objection: (input) => input && error(input),
  }));
}

/** The problem on the inputs that meet an assumption, which names the registers of the operands. */
export function assuming(
  problem: Problem,
  formula: Formula,
  operands: readonly Operand[],
  { register }: ProblemOptions,
  budget: Budget,
): { problem: Problem; premises: Premise[]; notes: readonly string[] } {
  const tables = registersOf(
    operands.map(({ given }) => given),
    register,
  );
  const wirings = operands.map(({ given, design, inputs }, side) => {
    const settled = declaredAt(design, 'inputs').map(({ constant }): number => (constant === 1 ? ONE : ZERO));
    inputs.forEach(({ position }, input) => (settled[position] = input));
    // Matching may have dropped idle lines, and a placement has reordered them.
    const places = new Map(allPortsOf(design, 'inputs').map(({ name, position }) => [name, position]));
    const sources = isCircuit(given)
      ? given.lines.map(({ name }) => settled[places.get(name) ?? -1] ?? ZERO)
      : settled;
    return { table: tables[side], sources };
  });
  const { inputCount, outputCount } = problem;
  const { met, unmet, undefinedPlaces, read, notes } = compileAssumption(
    formula,
    inputScope(wirings),
    inputCount,
    budget,
  );
  const others = wirings.length > 1 ? inputScope(wirings.slice(1)) : undefined;
  const ambiguous = read
    .filter(({ name, inputs }) => String(others?.find(name)?.inputs ?? inputs) !== String(inputs))
    .map(
      ({ name }) =>
        `${name} in --assume is that of ${operands[0].name}; in ${operands[1].name} it names other inputs`,
    );
  const outputs = new Int32Array(outputCount);
  const care = { ...met, outputs, dontCares: outputs.map(() => met.outputs[0] ^ 1) };
  const someInput: Premise = {
    search: searchFor(met, problem),
    objection: (input) => (input ? undefined : unmet),
  };
  return {
    problem: { ...problem, care: [...problem.care, care] },
    premises: [...premisesOf(undefinedPlaces), someInput],
    notes: ['only the inputs that meet --assume are compared', ...ambiguous, ...notes],
  };
}
