import { reduceRows } from '../cover/reduce.js';
import { BitMatrix } from '../bit-matrix.js';
import { dropRedundant, greedyCover } from '../cover/greedy.js';
import { Partition } from './partition.js';
import type { Responder } from './responder.js';
import { NO_FAULT, type Pair, type Suspect } from './suspect.js';

/** In a larger group, a suspect is paired with only this many of those after it. */
const PARTNERS = 3;

/** Pairs of suspects to which some tests give equal responses: none only if there are none. */
export function confusedPairs(
  responder: Responder,
  suspects: readonly Suspect[],
  tests: readonly string[],
): Pair[] {
  return new Partition(responder, [suspects])
    .split(tests)
    .open.flatMap((group) =>
      group.flatMap((a, i) => group.slice(i + 1, i + 1 + PARTNERS).map((b): Pair => [a, b])),
    );
}

/**
 * Diagnosis as a covering problem: a column for each pattern, and a row for each pair of suspects.
 * Nearly all pairs are told apart by any test set, so a pair gets its row only once a set confuses it.
 */
export class PairCover {
  matrix = new BitMatrix(0, 0);
  private patterns: readonly string[] = [];
  private pairs: readonly Pair[];

  /** @param suspects One of each class. */
  constructor(
    private readonly responder: Responder,
    private readonly suspects: readonly Suspect[],
  ) {
    this.pairs = suspects.flatMap((fault): Pair[] => (fault ? [[NO_FAULT, fault]] : []));
  }

  /** Makes these patterns the columns. Together they must tell every two suspects apart. */
  chooseFrom(patterns: readonly string[]): void {
    this.patterns = [...new Set(patterns)];
    this.matrix = this.rowsOf(this.pairs);
  }

  patternsOf(columns: readonly number[]): string[] {
    return columns.map((column) => this.patterns[column]);
  }

  columnsOf(tests: readonly string[]): number[] {
    return tests.map((test) => this.patterns.indexOf(test));
  }

  /** These tests, and as few more as greedy finds, so that no pair is confused. Those that were get rows. */
  complete(tests: readonly string[]): string[] {
    const { responder } = this;
    const { budget } = responder;
    const chosen = [...tests];
    for (let among = this.suspects; ;) {
      const pairs = confusedPairs(responder, among, chosen);
      if (pairs.length === 0) return chosen;
      const rows = this.learn(pairs);
      if (rows.rows === 0) throw new Error('no input tells two classes of faults apart');
      chosen.push(...this.patternsOf(dropRedundant(rows, greedyCover(rows, budget), budget)));
      among = [...new Set(pairs.flat())];
    }
  }

  private learn(pairs: readonly Pair[]): BitMatrix {
    const [old, rows] = [this.matrix, this.rowsOf(pairs)];
    this.pairs = this.pairs.concat(pairs);
    this.matrix = new BitMatrix(old.rows + rows.rows, old.columns, this.responder.budget);
    this.matrix.words.set(old.words);
    this.matrix.words.set(rows.words, old.words.length);
    return rows;
  }

  /** The distinct rows that contain no other. */
  private rowsOf(pairs: readonly Pair[]): BitMatrix {
    const { responder, patterns } = this;
    const { budget } = responder;
    const all = new BitMatrix(pairs.length, patterns.length, budget);
    for (const first of pairs.length > 0 ? responder.blocks(patterns) : []) {
      pairs.forEach(([a, b], row) =>
        all.words.set(responder.differences(a, b).words, row * all.stride + first / 32),
      );
    }
    return reduceRows(all, budget);
  }
}
