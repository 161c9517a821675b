import { highestBit } from '../../base/bits.js';
import { BitMatrix } from '../bit-matrix.js';
import { groupEqualRows } from '../cover/equal-rows.js';
import type { Responder } from './responder.js';
import { meetingLevel, type Suspect } from './suspect.js';

/** Responses are first compared on this many patterns: groups are then small before the rows grow long. */
const FIRST_BLOCK = 64;
/** In a V/V+ circuit each response may need a state vector, so a block costs as much as its patterns. */
const FIRST_V_BLOCK = 1;

function firstDifference(a: Int32Array, b: Int32Array): number {
  let at = 0;
  while (a[at] === b[at] && at < a.length) at++;
  return at;
}

/** Suspects in groups that gave the same responses to every pattern so far. Groups keep their order within. */
export class Partition {
  /** The groups of two or more. */
  open: (readonly Suspect[])[] = [];
  readonly singles: Suspect[] = [];
  /** Some of the patterns, which alone give the same groups. */
  readonly separators = new Set<string>();

  constructor(
    private readonly responder: Responder,
    groups: readonly (readonly Suspect[])[],
  ) {
    this.regroup(groups);
  }

  regroup(groups: readonly (readonly Suspect[])[]): void {
    this.open = groups.filter((group) => group.length > 1);
    for (const group of groups) if (group.length === 1) this.singles.push(group[0]);
  }

  /** Splits by rows of the fault table, which are cheap, and only then by outputs, which cost a run each. */
  split(patterns: readonly string[]): this {
    const { responder } = this;
    this.eachGroup(responder.blocks(patterns), (group) =>
      this.splitBy(group, 1, (suspect) => responder.detection(suspect)),
    );
    const firstSize = responder.subject.fourValued ? FIRST_V_BLOCK : FIRST_BLOCK;
    this.eachGroup(responder.blocks(patterns, firstSize), (group) => {
      if (responder.detection(group[0]).first(0) < 0) return [group];
      const level = meetingLevel(responder.subject, group);
      return this.splitBy(group, responder.signatureRows, (suspect) => responder.signature(suspect, level));
    });
    return this;
  }

  private eachGroup(
    blocks: Iterator<number>,
    parts: (group: readonly Suspect[]) => (readonly Suspect[])[],
  ): void {
    while (this.open.length > 0 && !blocks.next().done) this.regroup(this.open.flatMap(parts));
  }

  private splitBy(
    group: readonly Suspect[],
    rows: number,
    keyOf: (suspect: Suspect) => BitMatrix,
  ): Suspect[][] {
    const { words, budget } = this.responder;
    // The last bit is set in every key, because empty rows would not be grouped.
    const keys = new BitMatrix(group.length, 32 * rows * words + 1, budget);
    group.forEach((suspect, i) => {
      keys.words.set(keyOf(suspect).words, i * keys.stride);
      keys.set(i, keys.columns - 1);
    });
    const { firsts, groupOf } = groupEqualRows(keys, budget);
    const parts = firsts.map((): Suspect[] => []);
    group.forEach((suspect, i) => parts[groupOf[i]].push(suspect));
    if (parts.length > 1) this.noteSeparators(firsts.map((row) => keys.row(row)));
    return parts;
  }

  /** Among sorted keys, the first difference of any two is also that of two neighbours. */
  private noteSeparators(keys: Int32Array[]): void {
    const { patterns, words } = this.responder;
    keys.sort((a, b) => {
      const at = firstDifference(a, b);
      return a[at] - b[at];
    });
    for (let i = 1; i < keys.length; i++) {
      const at = firstDifference(keys[i - 1], keys[i]);
      this.separators.add(patterns[32 * (at % words) + highestBit(keys[i - 1][at] ^ keys[i][at])]);
    }
  }
}
