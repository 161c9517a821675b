// Matches dynamic circuits by their outlines, and then gives the problem their real steps.
import { InputError } from '../../base/input-error.js';
import { counted } from '../../base/wording.js';
import type { AnyDesign } from '../../circuit/boolean-function.js';
import type { Circuit } from '../../circuit/circuit.js';
import { isCircuit } from '../../circuit/specification.js';
import { masksBySide, type Masks } from '../masks.js';
import type { ProblemOptions } from '../options.js';
import type { MatchedPair, MatchedSide } from '../pair.js';
import { isSide, ZERO, type End, type Problem, type Side } from '../problem.js';
import { Deferred, pairResults, type Outline } from './outline.js';

export type Match = (first: AnyDesign, second: AnyDesign, options: ProblemOptions) => MatchedPair;

/** The masks of the options, drawn out over the lines that outlines add. */
function widenedMasks(
  given: readonly AnyDesign[],
  outlines: readonly (Outline | undefined)[],
  options: ProblemOptions,
): Masks {
  const added = outlines.map((each, side) =>
    each ? each.circuit.lines.length - (given[side] as Circuit).lines.length : 0,
  );
  if (added.every((count) => count === 0)) return {};
  const masks = masksBySide(options, given);
  const widened = (kind: keyof Masks, filler: string): string | undefined =>
    masks.some((each) => each[kind])
      ? masks.map((each, side) => each[kind]?.concat(filler.repeat(added[side])) ?? '').join(',')
      : undefined;
  return { constants: widened('constants', '0'), garbage: widened('garbage', '-') };
}

/** The wire on which a line of a matched side ends. Beyond `width` come the idle partners of clean ancillas. */
const endWire = ({ steps, endWires }: Outline, width: number, line: number): number =>
  line < width ? endWires[line] : steps.lines + line - width;

function wired(side: Side, outline: Outline, width: number, own: number, at: number): Side {
  const lines = outline.steps.lines + side.steps.lines - width;
  const inputs = new Int32Array(lines).fill(ZERO);
  inputs.set(side.inputs.subarray(0, Math.min(width, own)));
  inputs.set(side.inputs.subarray(width), outline.steps.lines);
  const ends = Array.from(side.outputs, (line) => endWire(outline, width, line));
  const outputs = Int32Array.from([
    ...ends.slice(0, at),
    ...outline.apart.map(({ line }) => line),
    ...ends.slice(at),
  ]);
  return { steps: { ...outline.steps, lines }, inputs, outputs };
}

function scratchNotes(sides: readonly (Deferred | undefined)[], names: readonly string[]): string[] {
  return sides.flatMap((each, side) => {
    const [first, ...rest] = each?.scratch ?? [];
    if (!first) return [];
    const bits = `${counted(rest.length + 1, 'bit')} (${first.bit}${rest.length > 0 ? ' …' : ''})`;
    return [`only ${names[side]} writes ${bits}, not compared`];
  });
}

/** What `match` makes of two designs, of which at least one is a dynamic circuit. */
export function matchDynamic(
  given: readonly AnyDesign[],
  options: ProblemOptions,
  match: Match,
): MatchedPair {
  const deferred = given.map((design) => (isCircuit(design) ? new Deferred(design) : undefined));
  if (deferred.every((each) => !!each)) pairResults(deferred);
  const bothMeasure = deferred.every((each) => each?.lastMeasured.hasLines);
  const outlines = deferred.map((each) => each?.outline(bothMeasure));
  const [first, second] = given.map((design, side) => outlines[side]?.circuit ?? design);
  const pair = match(first, second, { ...options, ...widenedMasks(given, outlines, options) });

  const { problem } = pair;
  const apart = outlines[0]?.apart.length ?? 0;
  if (apart > 0 && problem.care.length > 0)
    throw new InputError(
      "don't-cares cannot be given for programs whose results are measured in mid-circuit",
    );
  const ends = problem.ends ?? new Array<End>(problem.outputCount).fill('kept');
  const at = ends.includes('clean') ? ends.indexOf('clean') : ends.length;
  const matched = [pair.a, pair.b];
  // The problem's sides are exchanged if the first is no circuit.
  const circuits = [0, 1]
    .filter((side) => outlines[side])
    .map((side) => ({
      outline: outlines[side] as Outline,
      width: (matched[side].design as Circuit).lines.length,
      own: (given[side] as Circuit).lines.length,
    }));
  const rewired = (side: Side, which: number): Side => {
    const { outline, width, own } = circuits[which];
    return wired(side, outline, width, own, at);
  };
  const whole: Problem = {
    ...problem,
    outputCount: problem.outputCount + apart,
    a: rewired(problem.a, 0),
    b: isSide(problem.b) ? rewired(problem.b, 1) : problem.b,
    ...(apart > 0 && {
      ends: [...ends.slice(0, at), ...new Array<End>(apart).fill('measured'), ...ends.slice(at)],
    }),
    ancillas: problem.ancillas?.map((ancillas, which) =>
      ancillas.map((each) => ({ ...each, line: circuits[which].outline.endWires[each.line] })),
    ),
    deferred: {},
  };
  const [a, b] = matched.map((side, which): MatchedSide => {
    const [own, outline] = [deferred[which], outlines[which]];
    if (!own || !outline) return side;
    const { lines } = side.design as Circuit;
    const bits = outline.apart.map(({ bit }, k) => ({ label: bit, name: bit, position: lines.length + k }));
    return {
      design: { ...own.circuit, lines: lines.slice(0, own.circuit.lines.length) },
      inputs: side.inputs,
      outputs: [...side.outputs.slice(0, at), ...bits, ...side.outputs.slice(at)],
      outcomes: own.wires.outcomes,
    };
  });
  const notes = [...scratchNotes(deferred, options.names ?? ['A', 'B']), ...pair.matching.notes];
  const widths = pair.widths.map((width, side) => deferred[side]?.circuit.lines.length ?? width);
  return { ...pair, problem: whole, matching: { ...pair.matching, notes }, a, b, widths };
}
