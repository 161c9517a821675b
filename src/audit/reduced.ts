// What can be seen of the two sides' states: garbage is traced out, and measured lines keep only their value.
import { squaredMagnitude, type Field } from '../numbers/field.js';
import { numberRows, type Block } from './block.js';
import { partition } from './partition.js';
import type { Arithmetic, State } from './state.js';

/** One side after its last step. */
export interface Run<T> {
  /** On each of the witness's inputs. */
  readonly states: readonly State<T>[];
  /** The line of each output that counts. */
  readonly outputs: readonly number[];
}

/** Both sides, and whether each output that counts is measured. */
export interface Scene<T> extends Arithmetic<T> {
  readonly runs: readonly Run<T>[];
  readonly measured: readonly boolean[];
}

/** Some outputs, and for each side the lines that carry them or are entangled with those that do. */
export interface Group {
  readonly outputs: readonly number[];
  readonly lines: readonly (readonly number[])[];
}

/** All lines, in groups that are entangled with each other in no state. */
export function groupsOf({ runs, measured }: Scene<unknown>): Group[] {
  const [widthA, widthB] = runs.map(({ states }) => states[0].values.length);
  const starts = [measured.length, measured.length + widthA, measured.length + widthA + widthB];
  const classes = partition(starts[2], (join) =>
    runs.forEach(({ states, outputs }, side) => {
      outputs.forEach((line, k) => join(k, starts[side] + line));
      for (const block of new Set(states.flatMap(({ blockOf }) => blockOf))) {
        const lines = [...(block?.lines ?? [])];
        for (const line of lines) join(starts[side] + line, starts[side] + lines[0]);
      }
    }),
  );
  const within = (members: number[], from: number, to: number): number[] =>
    members.filter((member) => from <= member && member < to).map((member) => member - from);
  return classes.map((members) => ({
    outputs: within(members, 0, starts[0]),
    lines: runs.map((_, side) => within(members, starts[side], starts[side + 1])),
  }));
}

export function unionOf(groups: readonly Group[]): Group {
  return {
    outputs: groups.flatMap(({ outputs }) => outputs),
    lines: [0, 1].map((side) => groups.flatMap(({ lines }) => lines[side])),
  };
}

/** Whether all of a group's lines are seen as states. */
export function isPure({ measured }: Scene<unknown>, { outputs, lines }: Group): boolean {
  return lines.every(({ length }) => length === outputs.length) && !outputs.some((k) => measured[k]);
}

/** A group's state. For each amplitude, numbers stand for the values of the outputs and of what is hidden or measured. */
export interface Ket<T> {
  readonly amplitudes: readonly T[];
  readonly shown: ArrayLike<number>;
  readonly hidden: ArrayLike<number>;
}

/** A group's state on each side and input, and how many values its outputs take. */
export function ketsOf<T>(scene: Scene<T>, group: Group): { kets: Ket<T>[][]; size: number } {
  const { runs, measured, budget } = scene;
  budget.poll();
  const blocks = runs.map(({ states }, side) => states.map((state) => state.joint(group.lines[side])));
  const inputs = blocks[0].length;
  const linesOf = (side: number, outputs: readonly number[]): number[] =>
    outputs.map((k) => runs[side].outputs[k]);
  const shown = numberRows(blocks.flat(), (which) => linesOf(which < inputs ? 0 : 1, group.outputs));
  const kept = group.outputs.filter((k) => !measured[k]);
  const kets = blocks.map((own: Block<T>[], side) => {
    const coherent = new Set(linesOf(side, kept));
    const hidden = numberRows(own, () => group.lines[side].filter((line) => !coherent.has(line)));
    return own.map(({ amplitudes }, k) => ({
      amplitudes,
      shown: shown[side * inputs + k],
      hidden: hidden[k],
    }));
  });
  return { kets, size: 1 + Math.max(...shown.map((numbers) => numbers.reduce((x, y) => Math.max(x, y)))) };
}

/** A ket by the values of the outputs, for one that hides nothing. */
export function vectorOf<T>(field: Field<T>, { amplitudes, shown }: Ket<T>, size: number): T[] {
  const vector = new Array<T>(size).fill(field.zero);
  amplitudes.forEach((amplitude, row) => (vector[shown[row]] = amplitude));
  return vector;
}

/** The probability of each value of the outputs. */
export function distributionOf<T>(
  field: Field<T>,
  { amplitudes, shown }: Ket<T>,
  size: number,
): Float64Array {
  const probabilities = new Float64Array(size);
  amplitudes.forEach((each, row) => (probabilities[shown[row]] += squaredMagnitude(field.approximate(each))));
  return probabilities;
}

/** The rows of a ket, by their hidden values. */
function branchesOf({ amplitudes, hidden }: Ket<unknown>): number[][] {
  const branches: number[][] = [];
  for (let row = 0; row < amplitudes.length; row++) (branches[hidden[row]] ??= []).push(row);
  return branches;
}

/** The same entries of an operator on each side. */
export interface Entries<T> {
  /** For each entry, `row * size + column`. */
  readonly cells: readonly number[];
  readonly values: readonly (readonly T[])[];
  /** Whether all that are left out are zero. */
  readonly complete: boolean;
  /** Whether operators that agree on these entries are equal. */
  readonly decisive: boolean;
}

/**
 * Tr_hidden |ket⟩⟨bra| for each side's pair. Where that takes more than about `products`, only the diagonal and the
 * likeliest rows and columns.
 */
export function reducedOperators<T>(
  { field, budget }: Arithmetic<T>,
  pairs: readonly (readonly Ket<T>[])[],
  size: number,
  products: number,
): Entries<T> {
  const branches = pairs.map((pair) => pair.map(branchesOf));
  const complete = branches.every(
    ([kets, bras]) =>
      kets.reduce((sum, rows, h) => sum + rows.length * (bras[h]?.length ?? 0), 0) <= products,
  );
  const longest = Math.max(...pairs.flat().map(({ amplitudes }) => amplitudes.length));
  const [isWholeRow, isWholeColumn] = pairs[0].map((ket) => {
    if (complete) return () => true;
    const weights = distributionOf(field, ket, size);
    const likeliest = [...weights.keys()].sort((x, y) => weights[y] - weights[x]);
    const chosen = new Set(likeliest.slice(0, Math.ceil(products / longest / 2)));
    return (value: number) => chosen.has(value);
  });
  const indexes = new Map<number, number>();
  const values: T[][] = [[], []];
  pairs.forEach(([ket, bra], side) => {
    const conjugates = bra.amplitudes.map(field.conjugate);
    let done = 0;
    branches[side][0].forEach((rows, h) => {
      const columns = branches[side][1][h] ?? [];
      const whole = columns.filter((j) => isWholeColumn(bra.shown[j]));
      const diagonal = new Map(
        columns.filter((j) => !isWholeColumn(bra.shown[j])).map((j) => [bra.shown[j], [j]]),
      );
      for (const i of rows) {
        const row = ket.shown[i];
        for (const j of isWholeRow(row) ? columns : whole.concat(diagonal.get(row) ?? [])) {
          if (done++ % 1024 === 0) budget.poll();
          const cell = row * size + bra.shown[j];
          let index = indexes.get(cell);
          if (index === undefined) {
            indexes.set(cell, (index = indexes.size));
            for (const each of values) each.push(field.zero);
          }
          values[side][index] = field.add(
            values[side][index],
            field.multiply(ket.amplitudes[i], conjugates[j]),
          );
        }
      }
    });
  });
  // One row and one column fix an operator of rank 1.
  const decisive = complete || branches.flat().every(({ length }) => length === 1);
  return { cells: [...indexes.keys()], values, complete, decisive };
}
