import type { Circuit } from '../circuit/circuit.js';
import { requireConsistent } from '../circuit/cube-conflict.js';
import { InputError } from '../circuit/input-error.js';
import {
  isCircuit,
  mayHaveDontCares,
  type Cover,
  type Design,
  type Specification,
} from '../circuit/specification.js';
import { logicOf, lower } from '../circuit/steps.js';
import { settleDeclarations } from './declarations.js';
import type { ProblemOptions } from './options.js';
import {
  declaredAt,
  describeInterface,
  DIRECTIONS,
  haveSameSize,
  pairInterfaces,
  partnersByLabel,
  portsOf,
  type Direction,
  type MatchingRule,
  type Port,
} from './ports.js';
import { isSide, ONE, ZERO, type Problem, type Side } from './problem.js';
import { widthOf } from './trailing-lines.js';

/** How the two sides' lines were paired. */
export interface Matching {
  readonly inputs: MatchingRule;
  readonly outputs: MatchingRule;
  /** Declarations that were taken over, lines that were dropped, and how a specification was matched. */
  readonly notes: readonly string[];
}

/** One operand of a check. Its k-th input and k-th output are the problem's. */
export interface MatchedSide extends Readonly<Record<Direction, readonly Port[]>> {
  /** With the constants and garbage that count. */
  readonly design: Design;
}

export interface MatchedPair {
  /** Its inputs and outputs are in the order of `a`'s lines. Its sides are exchanged if `a` is no circuit. */
  readonly problem: Problem;
  readonly matching: Matching;
  readonly a: MatchedSide;
  readonly b: MatchedSide;
  /** Each operand's lines as given, before idle ones were dropped. */
  readonly widths: readonly number[];
}

function interfaceOf(design: Design): MatchedSide {
  return { design, inputs: portsOf(design, 'inputs'), outputs: portsOf(design, 'outputs') };
}

function mismatch(sides: readonly Design[], names: readonly string[], advice = ''): InputError {
  const [a, b] = sides.map((design, side) => `\n  ${names[side]} has ${describeInterface(design)}`);
  return new InputError(`the interfaces do not match:${a}${b}${advice}`);
}

/** Points to `--ancillas` where that makes the interfaces match. */
function ancillaAdvice(given: [Design, Design], options: ProblemOptions, names: readonly string[]): string {
  const [a, b] = settleDeclarations(given, { ...options, ancillas: true }, names).sides;
  if (!haveSameSize(a, b)) return '';
  const wider = names[(widthOf(a) ?? 0) > (widthOf(b) ?? 0) ? 0 : 1];
  return `\n  If the trailing lines of ${wider} are ancillas, --ancillas compares the rest.`;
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

/** The rows that respect the constants, with their columns in the problem's order. */
function coverOf(spec: Specification, { inputs, outputs }: MatchedSide): Cover {
  const inOrder = (ports: readonly Port[], columns: readonly unknown[]): boolean =>
    ports.length === columns.length && ports.every(({ position }, k) => position === k);
  if (inOrder(inputs, spec.inputs) && inOrder(outputs, spec.outputs))
    return { cubes: spec.cubes, unlisted: spec.unlisted };
  const pick = (row: string, ports: readonly Port[]): string =>
    ports.map(({ position }) => row[position]).join('');
  const held = spec.inputs.flatMap(({ constant }, column) =>
    constant === undefined ? [] : [{ column, wrong: String(1 - constant) }],
  );
  const cubes = spec.cubes
    .filter(({ input }) => held.every(({ column, wrong }) => input[column] !== wrong))
    .map(({ input, output }) => ({ input: pick(input, inputs), output: pick(output, outputs) }));
  return { cubes, unlisted: spec.unlisted };
}

/** Matches a specification by the labels of either side, and else by the first side's positions. */
function matchDontCares(
  spec: Specification,
  sides: MatchedSide[],
  names: readonly string[],
  notes: string[],
): Cover {
  const own = interfaceOf(spec);
  if (!haveSameSize(sides[0].design, spec))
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
  return coverOf(spec, { design: spec, inputs: inputs ?? own.inputs, outputs: outputs ?? own.outputs });
}

function hasAmplitudes({ a, b }: Problem): boolean {
  return isSide(b) && [a, b].some(({ steps }) => logicOf(steps) === 'quantum');
}

/** Decides which lines are compared, and turns two designs into a {@link Problem}. */
export function matchDesigns(first: Design, second: Design, options: ProblemOptions = {}): MatchedPair {
  for (const design of [first, second, options.spec])
    if (design && !isCircuit(design)) requireConsistent(design);
  const names = options.names ?? ['A', 'B'];
  const { sides, notes } = settleDeclarations([first, second], options, names);
  if (!haveSameSize(sides[0], sides[1]))
    throw mismatch(sides, names, ancillaAdvice([first, second], options, names));
  const [a, unpaired] = sides.map(interfaceOf);
  const { inputs, outputs } = pairInterfaces(a, unpaired, options.map);
  const b = { design: unpaired.design, inputs: inputs.partners, outputs: outputs.partners };

  const [own, other] = isCircuit(a.design) ? [a, b] : [b, a];
  if (!isCircuit(own.design)) throw new InputError('both sides are specifications; one must be a circuit');
  const reference = isCircuit(other.design) ? sideOf(other.design, other) : coverOf(other.design, other);
  const covers = 'cubes' in reference ? [reference] : [];
  if (options.spec) covers.push(matchDontCares(options.spec, [a, b], names, notes));
  const allObserved = sides.every((side) => isCircuit(side) && side.lines.length === a.outputs.length);
  const problem: Problem = {
    inputCount: a.inputs.length,
    outputCount: a.outputs.length,
    a: sideOf(own.design, own),
    b: reference,
    care: covers.filter(mayHaveDontCares),
    comparison: allObserved && !options.ignorePhase ? 'state' : 'function',
  };
  if (problem.outputCount === 0) notes.push('every output is garbage, so nothing is compared');
  else if (!allObserved && !options.ignorePhase && hasAmplitudes(problem))
    notes.push('there is garbage, so relative phase between inputs does not count');
  const widths = [first, second].map((design) => declaredAt(design, 'inputs').length);
  return { problem, matching: { inputs: inputs.rule, outputs: outputs.rule, notes }, a, b, widths };
}
