import { withInputs, withOutputs } from './columns.js';
import {
  bodyOf,
  mayHaveDontCares,
  type AnyDesign,
  type BooleanFunction,
  type FunctionDesign,
} from '../circuit/boolean-function.js';
import type { Circuit } from '../circuit/circuit.js';
import { requireConsistent } from '../circuit/cube-conflict.js';
import { isDynamic } from '../circuit/dynamic.js';
import { InputError } from '../base/input-error.js';
import { isCircuit } from '../circuit/specification.js';
import { lower } from '../circuit/steps.js';
import { counted } from '../base/wording.js';
import { pairAncillas, withCleanOutputs, type AncillaPair } from './ancillas.js';
import { COMPARISONS, sidesOf, statesPhases } from './comparison.js';
import { settleDeclarations } from './declarations.js';
import { matchDynamic, type Match } from './deferral/deferral.js';
import { endsOf, leastWidth, measuredByEither, withEndsInPlace, type CleanEnd, type Ends } from './ends.js';
import { masksBySide, withMasks } from './masks.js';
import { readoutsOf } from './measurements.js';
import type { ProblemOptions } from './options.js';
import type { MatchedPair, MatchedSide, Matching } from './pair.js';
import {
  deviceSide,
  masksOnLogicalQubits,
  placementIn,
  requirePlacementKept,
  withPlacement,
} from './placement.js';
import {
  declaredAt,
  describeInterface,
  DIRECTIONS,
  haveSameSize,
  interfaceOf,
  pairInterfaces,
  partnersByLabel,
  portsOf,
  type Direction,
  type Port,
} from './ports.js';
import {
  isSide,
  ONE,
  ZERO,
  type Ancilla,
  type Comparison,
  type End,
  type Problem,
  type Side,
} from './problem.js';
import { widthOf } from './trailing-lines.js';
import { Budget } from '../base/budget.js';
import { registersOf } from '../circuit/registers.js';
import { assuming, premisesOf } from './formula/assumed.js';
import { endNotes } from './formula/ends.js';
import { comparisonFor, compileExpectation } from './formula/expectation.js';

export type { MatchedPair, MatchedSide, Matching };

function mismatch(sides: readonly AnyDesign[], names: readonly string[], advice = ''): InputError {
  const [a, b] = sides.map((design, side) => `\n  ${names[side]} has ${describeInterface(design)}`);
  return new InputError(`the interfaces do not match:${a}${b}${advice}`);
}

/** Points to the options for ancillas where they make the interfaces match. */
function ancillaAdvice(
  given: readonly AnyDesign[],
  options: ProblemOptions,
  names: readonly string[],
): string {
  const [a, b] = settleDeclarations(given, { ...options, ancillas: true }, names, [0, 0]).sides;
  if (!haveSameSize(a, b)) return '';
  const wider = names[(widthOf(a) ?? 0) > (widthOf(b) ?? 0) ? 0 : 1];
  return `\n  If the trailing lines of ${wider} are ancillas, --clean-ancillas checks that they come back to 0, and --ancillas ignores them.`;
}

function sideOf(circuit: Circuit, { inputs, outputs }: MatchedSide): Side {
  const sources = Int32Array.from(circuit.lines, ({ constant }) => (constant === 1 ? ONE : ZERO));
  inputs.forEach(({ position }, input) => (sources[position] = input));
  return {
    steps: lower(circuit),
    inputs: sources,
    outputs: Int32Array.from(outputs, ({ position }) => position),
  };
}

/** The function where its constants hold, with its columns in the problem's order. */
function functionOf(design: FunctionDesign, { inputs, outputs }: MatchedSide): BooleanFunction {
  const columns = (ports: readonly Port[]): number[] => ports.map(({ position }) => position);
  const held = design.inputs.map(({ constant }) => constant);
  return withInputs(withOutputs(bodyOf(design), columns(outputs)), columns(inputs), held);
}

/** Matches a specification by the labels of either side, and else by the first side's positions. */
function matchDontCares(
  spec: FunctionDesign,
  sides: MatchedSide[],
  names: readonly string[],
  notes: string[],
): BooleanFunction {
  const own = interfaceOf(spec);
  if (DIRECTIONS.some((direction) => sides[0][direction].length !== own[direction].length))
    throw mismatch([sides[0].design, spec], [names[0], 'the specification']);
  const [inputs, outputs] = DIRECTIONS.map(
    (direction) =>
      partnersByLabel(sides[0][direction], own[direction]) ??
      partnersByLabel(sides[1][direction], own[direction]),
  );
  const rule = (partners?: Port[]): string => (partners ? 'label' : 'position');
  notes.push(
    `don't-cares are from the specification: inputs by ${rule(inputs)}, outputs by ${rule(outputs)}`,
  );
  return functionOf(spec, { design: spec, inputs: inputs ?? own.inputs, outputs: outputs ?? own.outputs });
}

function chosenComparison({
  compare,
  ignorePhase,
  tolerance,
  ancillas,
  cleanAncillas,
}: ProblemOptions): Comparison | undefined {
  if (compare !== undefined && !COMPARISONS.includes(compare))
    throw new InputError(`there is no comparison "${compare}"; choose from ${COMPARISONS.join(', ')}`);
  if (ignorePhase && compare !== undefined && compare !== 'function')
    throw new InputError(`--ignore-phase is --compare function, so it does not go with --compare ${compare}`);
  if (ancillas && cleanAncillas) throw new InputError('give --ancillas or --clean-ancillas, not both');
  if (tolerance !== undefined && !(tolerance >= 0 && tolerance < 1))
    throw new InputError(`the tolerance is a distance from 0 up to 1, and ${tolerance} is none`);
  return ignorePhase ? 'function' : compare;
}

/** @param onlyBits Whether unmeasured qubits are ignored, and so need no partners. */
function comparableEnds(ends: readonly Ends[], onlyBits: boolean, names: readonly string[]): readonly Ends[] {
  const fit = ends[0].kept.length === ends[1].kept.length;
  if (onlyBits && (!fit || ends[0].measured.length === 0)) return ends.map((each) => ({ ...each, kept: [] }));
  if (fit) return ends;
  const [a, b] = ends.map(
    ({ kept }, side) => `${names[side]} leaves ${counted(kept.length, 'qubit')} unmeasured`,
  );
  throw new InputError(
    `the measurements do not match: ${a}, and ${b}; --compare measured compares just the bits that both write`,
  );
}

/** Both sides with their kept and measured outputs, in the order of the first side. */
function pairSides(
  designs: readonly AnyDesign[],
  ends: readonly Ends[],
  map: string | undefined,
): { sides: MatchedSide[]; rules: Pick<Matching, Direction> } {
  const [a, b] = designs.map((design, side) => ({
    inputs: portsOf(design, 'inputs'),
    outputs: ends[side].kept,
  }));
  const { inputs, outputs } = pairInterfaces(a, b, map);
  const sides = [a, { inputs: inputs.partners, outputs: outputs.partners }].map((ports, side) => ({
    design: designs[side],
    inputs: ports.inputs,
    outputs: [...ports.outputs, ...ends[side].measured],
  }));
  return { sides, rules: { inputs: inputs.rule, outputs: outputs.rule } };
}

/** The kept and measured outputs of two matched sides. The first is a circuit. */
function problemOf([own, other]: readonly MatchedSide[], spec: BooleanFunction | undefined): Problem {
  const b = isCircuit(other.design) ? sideOf(other.design, other) : functionOf(other.design, other);
  const bodies = [...(isSide(b) ? [] : [b]), ...(spec ? [spec] : [])];
  return {
    inputCount: own.inputs.length,
    outputCount: own.outputs.length,
    a: sideOf(own.design as Circuit, own),
    b,
    care: bodies.filter(mayHaveDontCares),
    comparison: statesPhases({ b }) ? 'state' : 'function',
  };
}

/** Only what the user declared, by an option or as garbage, weakens the comparison. */
function withComparison(problem: Problem, ends: readonly Ends[], chosen: Comparison | undefined): Problem {
  const garbage = ends.map((each) => each.garbage);
  const hasGarbage = garbage.some((lines) => lines.length > 0);
  const startsConstant = garbage.every((lines) => lines.every(({ constant }) => constant !== undefined));
  const known = hasGarbage && startsConstant ? { ...problem, ancillas: garbage as Ancilla[][] } : problem;
  if (!statesPhases(problem)) {
    if (chosen === 'state')
      throw new InputError('a specification says nothing of phase, so --compare state needs two circuits');
    return known;
  }
  if (chosen) return { ...known, comparison: chosen };
  return hasGarbage ? { ...known, comparison: 'function', guardsGarbage: true } : known;
}

/** An idle partner goes by the name of the ancilla that it stands for. */
function withAncillaPorts(
  side: MatchedSide,
  which: number,
  pairs: readonly AncillaPair<CleanEnd>[],
  problem: Problem,
): MatchedSide {
  const lines = sidesOf(problem).at(which)?.outputs;
  const ports = pairs.map((pair, k): Port => {
    const { port } = (pair[which] ?? pair[1 - which]) as CleanEnd;
    return {
      ...port,
      position: lines?.[side.outputs.length + k] ?? declaredAt(side.design, 'outputs').length + k,
    };
  });
  return { ...side, outputs: [...side.outputs, ...ports] };
}

function matchTwo(
  first: AnyDesign,
  second: AnyDesign,
  options: ProblemOptions,
  match: Match = matchInPlace,
): MatchedPair {
  const placed = withPlacement([first, second], options);
  if ([first, second].some(isDynamic)) return matchDynamic([first, second], options, match);
  if (!placed) return match(first, second, options);
  const pair = match(placed[0], placed[1], {
    ...options,
    ...masksOnLogicalQubits(placed, options),
    map: 'position',
  });
  requirePlacementKept(pair);
  return { ...pair, matching: { ...pair.matching, inputs: 'map', outputs: 'map' } };
}

function matchInPlace(first: AnyDesign, second: AnyDesign, options: ProblemOptions): MatchedPair {
  const given = [first, second];
  for (const design of [...given, options.spec]) if (design && 'cubes' in design) requireConsistent(design);
  if (!given.some(isCircuit)) throw new InputError('both sides are specifications; one must be a circuit');
  const chosen = chosenComparison(options);
  const names = options.names ?? ['A', 'B'];
  const notes: string[] = [];
  const masks = masksBySide(options, given);
  const masked = given.map((design, side) => (isCircuit(design) ? withMasks(design, masks[side]) : design));
  const readouts = readoutsOf(masked, names, notes);
  const settled = settleDeclarations(given, options, names, readouts.map(leastWidth));
  notes.push(...settled.notes);
  if (!haveSameSize(settled.sides[0], settled.sides[1]))
    throw mismatch(settled.sides, names, ancillaAdvice(given, options, names));

  const ends = comparableEnds(
    endsOf(settled.sides, readouts),
    chosen === 'measured' && readouts[0].usedUp.size > 0,
    names,
  );
  const designs = settled.sides.map((design, side) => withEndsInPlace(design, readouts[side]));
  const { sides, rules } = pairSides(designs, ends, options.map);
  const spec = options.spec && matchDontCares(options.spec, sides, names, notes);
  const inOrder = <T>(pair: readonly T[]): readonly T[] => (isCircuit(first) ? pair : pair.toReversed());

  const keptCount = ends[0].kept.length;
  const byOneSide =
    chosen === 'measured'
      ? measuredByEither(
          designs,
          sides.map(({ outputs }) => outputs),
        )
      : [];
  const outputEnds = sides[0].outputs.map((_, k): End =>
    k >= keptCount || byOneSide[k] ? 'measured' : 'kept',
  );
  const angleError = given.filter(isCircuit).reduce((sum, each) => sum + (each.angleError ?? 0), 0);
  const compared = {
    ...withComparison(problemOf(inOrder(sides), spec), inOrder(ends), chosen),
    ...(outputEnds.includes('measured') && { ends: outputEnds }),
    ...(options.tolerance !== undefined && { tolerance: options.tolerance, angleError }),
    ...(given.some((design) => isCircuit(design) && design.rounded) && { rounded: true }),
  };
  const pairs = pairAncillas(inOrder(ends).map(({ clean }) => clean));
  const problem = withCleanOutputs(compared, pairs);
  ends.forEach(({ clean }, side) => {
    if (clean.length > 0)
      notes.push(
        `${names[side]} has ${counted(clean.length, 'clean ancilla')}, which must end as ${clean.length > 1 ? 'they start' : 'it starts'}`,
      );
  });
  if (problem.outputCount === 0) notes.push('every output is garbage, so nothing is compared');

  const [a, b] = inOrder(inOrder(sides).map((side, which) => withAncillaPorts(side, which, pairs, problem)));
  const widths = given.map((design) => declaredAt(design, 'inputs').length);
  return { problem, matching: { ...rules, notes }, a, b, widths };
}

/** For a formula that assigns bits, and so has taken their lines already: they move no qubit once more. */
const matchUnmoved: Match = (circuit, formula, options) => {
  const measurements = (circuit as Circuit).measurements?.map(({ line }) => ({ line }));
  return matchInPlace({ ...(circuit as Circuit), measurements }, formula, options);
};

function withNotes(pair: MatchedPair, notes: readonly string[]): MatchedPair {
  return { ...pair, matching: { ...pair.matching, notes: [...pair.matching.notes, ...notes] } };
}

function withAssumption(
  pair: MatchedPair,
  given: readonly AnyDesign[],
  options: ProblemOptions,
  budget: Budget,
): MatchedPair {
  if (options.assume === undefined) return pair;
  const { names = ['A', 'B'] } = options;
  const operands = given.map((design, side) => ({
    ...[pair.a, pair.b][side],
    given: design,
    name: names[side],
  }));
  // The names of the program go before those of the device that it is placed on.
  if (placementIn(options.map, given) && deviceSide(given as Circuit[]) === 0) operands.reverse();
  const { problem, premises, notes } = assuming(pair.problem, options.assume, operands, options, budget);
  return withNotes({ ...pair, problem, premises }, notes);
}

/**
 * Decides which lines are compared and how, and turns two designs into a {@link Problem}.
 * @param second Undefined if `options.expect` takes its place.
 * @param budget For compiling formulas.
 */
export function matchDesigns(
  first: AnyDesign,
  second: AnyDesign | undefined,
  options: ProblemOptions = {},
  budget = new Budget(),
): MatchedPair {
  const { expect, spec, tolerance, names } = options;
  if (second && expect !== undefined)
    throw new InputError('--expect takes the place of the second design, so give only one of them');
  if (second) {
    if (options.register !== undefined) registersOf([first, second], options.register);
    return withAssumption(matchTwo(first, second, options), [first, second], options, budget);
  }
  if (expect === undefined)
    throw new InputError('give a second design, or --expect with what the circuit should compute');
  if (!isCircuit(first)) throw new InputError('--expect applies to a circuit, and this is a function');
  const expected = compileExpectation(first, expect, options, budget);
  const { compare, notes } = comparisonFor(expected, chosenComparison(options));
  const matched = matchTwo(
    expected.circuit,
    expected.design,
    { spec, tolerance, names, compare, map: 'position' },
    expected.assignsBits ? matchUnmoved : matchInPlace,
  );
  const told = [...endNotes(expected, matched), ...expected.notes, ...notes];
  const pair = withAssumption(withNotes(matched, told), [first], options, budget);
  const premises = [...(pair.premises ?? []), ...premisesOf(expected.undefinedPlaces, pair.problem)];
  return { ...pair, premises, formula: expected.registers };
}
