import { startState } from '../../problem/problem.js';
import { EMPTY, PiddKernel } from '../../pidd/kernel.js';
import { membersOf } from '../../pidd/members.js';
import { listNodes } from '../../pidd/node-list.js';
import { compose, identity, invert } from '../../pidd/permutation.js';
import { BLOCK_PATTERNS, getBit } from '../../simulate/block.js';
import type { Case } from '../case.js';
import type { Findings } from '../findings.js';
import type { Search } from '../search.js';
import { templateKey } from '../site.js';
import { inputAt } from './batch.js';
import { EditPermutations, type PlacedEdit } from './edit-permutations.js';
import { EditTable } from './edit-table.js';
import type { Samples } from './samples.js';

/** The library has n·2^(n−1) gates of 2^n points each, so one more line takes over four times as much. */
export const MOST_PIDD_LINES = 10;

/** On one start state: the output bits that matter, and their values. */
interface Demand {
  readonly state: number;
  readonly mask: number;
  readonly value: number;
}

/** The dynamic programme of Inoue and Minato, on sets of permutations. */
export class PiddSearch implements Search {
  readonly name = 'pidd';
  private readonly kernel = new PiddKernel();
  private readonly edits: EditPermutations;
  private readonly demands: Demand[];
  private readonly front: EditTable;
  /** Only where one permutation is right. Otherwise the front table goes the whole way. */
  private readonly back: EditTable | undefined;

  constructor(
    private readonly subject: Case,
    samples: Samples,
  ) {
    const { a, inputCount } = subject.problem;
    const pack = (bits: Iterable<[number, number]>): number =>
      [...bits].reduce((all, [line, bit]) => all | (bit << line), 0);
    this.demands = Array.from({ length: 2 ** inputCount }, (_, input) => {
      const [batch, lane] = [samples.enumerate(Math.floor(input / BLOCK_PATTERNS)), input % BLOCK_PATTERNS];
      const outputs = (rows: Int32Array): number =>
        pack(Array.from(a.outputs, (line, k) => [line, getBit(rows, k, lane)]));
      const state = pack(startState(a, inputAt(batch, lane)).entries());
      return { state, mask: outputs(batch.cared), value: outputs(batch.expected) };
    });
    this.edits = new EditPermutations(subject);
    const { points, whole } = this.edits;
    const roots = (): number[] => [...this.front.roots, ...(this.back?.roots ?? [])];
    this.front = new EditTable(this.kernel, this.edits, identity(points), false, roots);
    const goal = new Int32Array(points).fill(-1);
    for (const { state, value } of this.demands) goal[state] = value;
    // A specification that is not reversible has no fix, which the front table finds by itself.
    if (subject.total && new Set(goal).size === points) {
      this.back = new EditTable(this.kernel, this.edits, compose(goal, invert(whole)), true, roots);
    }
  }

  async exhaust(findings: Findings): Promise<void> {
    const { subject, kernel, front, back, edits } = this;
    const behind = back ? findings.size >> 1 : 0;
    const ahead = findings.size - behind;
    const guessed = new Set(findings.families.map(({ template }) => templateKey(template)));
    // Each fix is found once: at the position of the last of its `ahead` first edits.
    for (let position = 0; position < edits.positions; position++) {
      await subject.budget.breathe();
      kernel.store.budget = subject.budget;
      subject.progress(`searching for ${findings.size}-edit fixes`, position / edits.positions);
      const rest = back?.reached(behind, back.before(position));
      if (rest === EMPTY) continue;
      const reached = front.endingAt(ahead, position);
      const met = rest === undefined ? reached : kernel.intersection(reached, rest);
      for (const member of membersOf(listNodes(kernel, [met]), edits.points)) {
        kernel.store.tick();
        if (!back && !this.isRight(member)) continue;
        const tails = back ? [...back.walkBack(member, behind, back.before(position))] : [[]];
        for (const head of front.walkBackFrom(member, ahead, position)) {
          for (const tail of tails) this.add(findings, [...head, ...tail.toReversed()], guessed);
        }
      }
    }
  }

  private isRight(member: Int32Array): boolean {
    const { whole } = this.edits;
    return this.demands.every(({ state, mask, value }) => ((whole[member[state]] ^ value) & mask) === 0);
  }

  private add(findings: Findings, edits: readonly PlacedEdit[], guessed: ReadonlySet<string>): void {
    this.subject.budget.poll();
    const template = edits.map(({ site }) => site);
    if (!guessed.has(templateKey(template)))
      findings.addOne(
        template,
        edits.map(({ controls }) => controls),
      );
  }
}
