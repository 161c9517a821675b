// What the final measurements of two designs say: which bits are results, and where the qubits ended.
import type { AnyDesign } from '../circuit/boolean-function.js';
import type { Circuit } from '../circuit/circuit.js';
import { InputError } from '../base/input-error.js';
import { resultsOf, type Result } from '../circuit/results.js';
import { isCircuit } from '../circuit/specification.js';
import { counted } from '../base/wording.js';
import { portsOf } from './ports.js';
import { widthOf } from './trailing-lines.js';

/** The measurements of one side, as the comparison uses them. */
export interface Readout {
  /** The measurements whose bits both sides write. The k-th of each side are partners. */
  readonly results: readonly Result[];
  /** The lines that end in a measurement, if the other side measures too. */
  readonly usedUp: ReadonlySet<number>;
  /** For each line, the one on which its qubit ends. Absent if each stays in place. */
  readonly endsOn?: readonly number[];
}

const NO_READOUT: Readout = { results: [], usedUp: new Set() };

const registerOf = ({ bit }: Result): string => bit.split('[')[0];

export function measuredLines(design: AnyDesign): Set<number> {
  return new Set(isCircuit(design) ? design.measurements?.map(({ line }) => line) : []);
}

const byPosition = <Bit>([a, b]: readonly (readonly Bit[])[]): [Bit, Bit][] =>
  a.slice(0, b.length).map((each, k) => [each, b[k]]);

/** Of each side, the registers of a size that the other has too; all, if there are no such. */
function ofCommonSizes<Bit extends Result>(sides: readonly (readonly Bit[])[]): readonly (readonly Bit[])[] {
  const sizes = sides.map((bits) => {
    const counts = new Map<string, number>();
    for (const name of bits.map(registerOf)) counts.set(name, (counts.get(name) ?? 0) + 1);
    return counts;
  });
  const common = sides.map((bits, side) => {
    const others = new Set(sizes[1 - side].values());
    return bits.filter((each) => others.has(sizes[side].get(registerOf(each)) ?? 0));
  });
  return common[0].length > 0 ? common : sides;
}

/**
 * Pairs bits by name and index, and the registers that only one side has by position. If those differ in number
 * although other names are shared, some are scratch, and only the ones that look like results pair.
 * @param isFinal Whether a bit ends its qubit and nothing reads it.
 */
export function pairBits<Bit extends Result>(
  a: readonly Bit[],
  b: readonly Bit[],
  isFinal: (bit: Bit, side: number) => boolean = () => true,
): [Bit, Bit][] {
  const byText = new Map(b.map((each) => [each.bit, each]));
  const pairs = a.flatMap((each): [Bit, Bit][] => {
    const partner = byText.get(each.bit);
    return partner ? [[each, partner]] : [];
  });
  const named = new Set(pairs.map(([each]) => registerOf(each)));
  const rest = [a, b].map((bits) => bits.filter((each) => !named.has(registerOf(each))));
  if (pairs.length === 0 || rest[0].length === rest[1].length) return pairs.concat(byPosition(rest));
  const final = rest.map((bits, side) => bits.filter((each) => isFinal(each, side)));
  return pairs.concat(byPosition(final[0].length === final[1].length ? final : ofCommonSizes(final)));
}

/** Drops the pairs that only repeat another. A line can be one output only. */
function distinctPairs(pairs: [Result, Result][], names: readonly string[]): [Result, Result][] {
  const distinct = [...new Map(pairs.map((pair) => [`${pair[0].line} ${pair[1].line}`, pair])).values()];
  names.forEach((name, side) => {
    const seen = new Map<number, string>();
    for (const { line, bit } of distinct.map((pair) => pair[side])) {
      const first = seen.get(line);
      if (first) {
        const bits = `${first} and ${bit}`;
        throw new InputError(
          `${name} measures one qubit into ${bits}, where ${names[1 - side]} measures two`,
        );
      }
      seen.set(line, bit);
    }
  });
  return distinct;
}

/**
 * The permutation in which the qubit of line `homes[k]` ends on `ends[k]`, and the others keep their order, with
 * those in `last` behind. Undefined if none moves, or if a line that is declared garbage would have to.
 */
function permutation(
  { lines }: Circuit,
  homes: readonly number[],
  ends: readonly number[],
  last: ReadonlySet<number> = new Set(),
): number[] | undefined {
  if (homes.every((home, k) => home === ends[k]) && last.size === 0) return undefined;
  if ([...homes, ...ends].some((line) => line >= lines.length || lines[line].garbage)) return undefined;
  const [placed, taken] = [new Map(homes.map((home, k) => [home, ends[k]])), new Set(ends)];
  const open = [...lines.keys()].filter((line) => !taken.has(line) && !lines[line].garbage);
  const rest = [...open.filter((line) => !last.has(line)), ...open.filter((line) => last.has(line))].values();
  return lines.map(({ garbage }, line) =>
    garbage ? line : (placed.get(line) ?? (rest.next().value as number)),
  );
}

/** With nothing to compare them to, the bits tell where the qubits ended, unless a layout has told that. */
function placeByBits(circuit: Circuit, other: AnyDesign): Readout {
  if (circuit.layout?.outputs) return NO_READOUT;
  const ends = [...new Set(resultsOf(circuit).map(({ line }) => line))].filter(
    (line) => !circuit.lines[line].garbage,
  );
  const [own, wanted] = [circuit, other].map((design) =>
    portsOf(design, 'outputs').map(({ position }) => position),
  );
  // With a bit for each output of the other side, the bits are those outputs. Fewer only tell their own order.
  const takesOver = own.length === circuit.lines.length && (widthOf(other) ?? Infinity) <= own.length;
  const places = takesOver ? wanted : own.slice(0, wanted.length);
  const isWhole = ends.length === wanted.length;
  const homes = isWhole
    ? places
    : ends.length === widthOf(other)
      ? own.slice(0, ends.length)
      : ends.toSorted((x, y) => x - y);
  return { ...NO_READOUT, endsOn: permutation(circuit, homes, ends) };
}

function bothMeasure(circuits: readonly Circuit[], names: readonly string[], notes: string[]): Readout[] {
  const stored = circuits.map(resultsOf);
  const paired = pairBits(stored[0], stored[1]);
  stored.forEach((bits, side) => {
    const results = new Set(paired.map((pair) => pair[side]));
    const scratch = bits.filter((each) => !results.has(each));
    if (scratch.length === 0) return;
    const example = `${scratch[0].bit}${scratch.length > 1 ? ' …' : ''}`;
    notes.push(`only ${names[side]} writes ${counted(scratch.length, 'bit')} (${example}), not compared`);
  });
  const pairs = distinctPairs(paired, names);
  const linesOf = (side: number): number[] => pairs.map((pair) => pair[side].line);
  const moved = circuits[0].lines.length > circuits[1].lines.length ? 0 : 1;
  const usedUp = circuits.map(measuredLines);
  const [otherScratch, scratch] = [1 - moved, moved].map((side) => {
    const results = new Set(linesOf(side));
    return [...usedUp[side]].filter((line) => !results.has(line)).sort((x, y) => x - y);
  });
  // Qubits that only the wider side uses up are its ancillas.
  const ancillas = new Set(scratch.slice(otherScratch.length));
  const endsOn = permutation(circuits[moved], linesOf(1 - moved), linesOf(moved), ancillas);
  return usedUp.map((lines, side) => ({
    results: pairs.map((pair) => pair[side]),
    usedUp: lines,
    ...(side === moved && { endsOn }),
  }));
}

/** One for each design. */
export function readoutsOf(
  designs: readonly AnyDesign[],
  names: readonly string[],
  notes: string[],
): Readout[] {
  const measures = designs.map((design) => isCircuit(design) && (design.measurements?.length ?? 0) > 0);
  if (measures[0] && measures[1]) return bothMeasure(designs as Circuit[], names, notes);
  return designs.map((design, side) => {
    if (!measures[side]) return NO_READOUT;
    notes.push(`only ${names[side]} measures, which just tells where its qubits end`);
    return placeByBits(design as Circuit, designs[1 - side]);
  });
}
