import type { FunctionDesign } from '../circuit/boolean-function.js';
import { InputError } from '../base/input-error.js';
import type { JobOptions } from '../base/job.js';
import { columnsOf, type Cube, type Specification } from '../circuit/specification.js';
import { requireWellFormed } from '../circuit/well-formed.js';
import { Budget } from '../base/budget.js';
import { embedTable, type EmbeddedTable } from './embedding.js';
import { FREE } from './output-choice.js';
import { targetOf, type Target } from './target.js';
import { parityOf, tabulate } from './truth-table.js';

/** Options of `embed`. */
export interface EmbedOptions extends JobOptions {
  /** Whether every output must have the parity of its input. */
  readonly parity?: boolean;
}

/** A function made reversible. */
export interface Embedding {
  readonly lines: number;
  /** Lines with a constant input. */
  readonly ancillas: number;
  /** Lines whose output is not observed. */
  readonly garbage: number;
  /** The complete truth table, which is a permutation. @throws {@link InputError} above 20 lines. */
  toSpecification(): Specification;
}

/** A row takes some 150 bytes. */
const MAX_LISTED_LINES = 20;

/** Embeds a function in the fewest lines, making the best use of its don't-cares. */
export function embed(spec: FunctionDesign, options: EmbedOptions = {}): Embedding {
  requireWellFormed({ spec });
  const { parity = false } = options;
  const budget = new Budget(options);
  const target = targetOf(spec);
  const table = embedTable(spec, target, parity, budget);
  const { lines } = table;
  return {
    lines: lines.length,
    ancillas: lines.length - target.inputs.length,
    garbage: lines.length - target.outputs.length,
    toSpecification(): Specification {
      if (lines.length > MAX_LISTED_LINES) {
        throw new InputError(
          `the embedding has ${lines.length} lines, and tables are written up to ${MAX_LISTED_LINES}`,
        );
      }
      const embedded = listed(table, completed(table, parity), budget);
      verify(embedded, target, parity, budget);
      return embedded;
    },
  };
}

/** Gives each open row itself as its image if that is left, and else the first state that is. */
function completed({ lines, images }: EmbeddedTable, parity: boolean): Int32Array {
  const all = new Int32Array(2 ** lines.length).fill(FREE);
  all.set(images);
  const taken = new Uint8Array(all.length);
  for (const image of images) if (image !== FREE) taken[image] = 1;
  all.forEach((image, row) => {
    if (image === FREE && !taken[row]) taken[(all[row] = row)] = 1;
  });
  const cursors = [0, 0];
  all.forEach((image, row) => {
    if (image !== FREE) return;
    const side = parity ? parityOf(row) : 0;
    while (taken[cursors[side]] || (parity && parityOf(cursors[side]) !== side)) cursors[side]++;
    taken[(all[row] = cursors[side])] = 1;
  });
  return all;
}

function listed({ lines, lineOfBit }: EmbeddedTable, images: Int32Array, budget: Budget): Specification {
  const width = lines.length;
  const constants = lineOfBit.reduce((state, line, bit) => state | ((lines[line].constant ?? 0) << bit), 0);
  // In a table, the first line is the most significant bit.
  const inTableOrder = (state: number): number =>
    lineOfBit.reduce((row, line, bit) => row | (((state >> bit) & 1) << (width - 1 - line)), 0);
  const text = (row: number): string => row.toString(2).padStart(width, '0');
  const cubes = new Array<Cube>(images.length);
  images.forEach((image, start) => {
    if ((start & 0xfff) === 0) budget.poll();
    const row = inTableOrder(start ^ constants);
    cubes[row] = { input: text(row), output: text(inTableOrder(image)) };
  });
  return {
    ...columnsOf(lines),
    cubes,
    unlisted: 'zero',
  };
}

/** Reads the finished table back, and compares every row. */
function verify(embedded: Specification, target: Target, parity: boolean, budget: Budget): void {
  const [wanted, found] = [target, targetOf(embedded)].map((side) => tabulate(side, budget));
  const agrees = wanted.values.every((value, row) => (found.values[row] & ~wanted.open[row]) === value);
  const images = Int32Array.from(embedded.cubes, ({ output }) => parseInt(output, 2));
  const keepsParity = !parity || images.every((image, row) => parityOf(image ^ row) === 0);
  if (!agrees || !keepsParity || !images.sort().every((image, row) => image === row)) {
    throw new Error('the embedding does not meet its specification');
  }
}
