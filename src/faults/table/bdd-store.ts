import { wordOf } from '../../encode/graph-simulation.js';
import { FALSE, TRUE, type BddKernel, type BddNodeList } from '../../bdd/kernel.js';
import { range } from '../../base/range.js';
import type { Budget } from '../../base/budget.js';
import { Random } from '../../base/random.js';
import { BLOCK_PATTERNS, ROW_WORDS } from '../../simulate/block.js';
import { BitMatrix } from '../bit-matrix.js';
import { minimalRows } from '../cover/dominance.js';
import { mergeColumns } from '../cover/reduce.js';
import { blockOf } from '../patterns.js';
import { inputNumber } from '../some-inputs.js';
import { patternWith, type Subject } from '../subject.js';
import { forAllInputs, MAX_BIT_INPUTS } from './bit-store.js';
import type { MergedTable, SetStore } from './set-store.js';

/** A variable and two edges. */
const BYTES_PER_NODE = 12;
/** Inputs on which the sets are compared before their BDDs are. More rule out more pairs. */
const SAMPLES = 4 * BLOCK_PATTERNS;
/** Evaluating all nodes on all inputs pays up to this many word operations. */
const MAX_EXPANSION = 4e8;
/** Beyond this many classes of inputs, splitting them as BDDs takes longer than the table did. */
const MAX_INPUT_CLASSES = 1024;
/** `pack` stops narrowing an intersection that has grown by this many nodes in one step. */
const MAX_PACK_GROWTH = 20_000;

/** Sets as the roots of one shared BDD, whose variable k is the k-th driven line. */
export class BddStore implements SetStore {
  readonly kind = 'bdd';
  readonly nodes: number;

  constructor(
    private readonly subject: Subject,
    readonly kernel: BddKernel,
    readonly roots: readonly number[],
  ) {
    kernel.autoSift = false;
    this.nodes = kernel.nodeCount(roots);
  }

  get size(): number {
    return this.roots.length;
  }

  get bytes(): number {
    return BYTES_PER_NODE * this.nodes + 4 * this.size;
  }

  counts(budget: Budget): bigint[] {
    return this.within(budget).countEach(this.roots);
  }

  holding(pattern: string): (set: number) => boolean {
    const values = this.subject.inputs.map((line) => Number(pattern[line]));
    return (set) => this.kernel.evaluate(this.roots[set], values);
  }

  *cubes(set: number, budget: Budget): Generator<string> {
    for (const cube of this.within(budget).cubes(this.roots[set]))
      yield patternWith(this.subject, (input) => cube[input]);
  }

  pack(sets: readonly number[], random: Random, budget: Budget): string {
    const kernel = this.within(budget);
    kernel.collectIfDue(() => this.roots);
    let common = TRUE;
    for (const set of sets) {
      if (!kernel.intersects(common, this.roots[set])) continue;
      const before = kernel.nodesInUse;
      common = kernel.and(common, this.roots[set]);
      if (kernel.nodesInUse - before > MAX_PACK_GROWTH) common = kernel.cubeOf(this.somePath(common, random));
    }
    return this.someInput(common, random);
  }

  areDisjoint(a: number, b: number, budget: Budget): boolean {
    return !this.within(budget).intersects(this.roots[a], this.roots[b]);
  }

  undominated(budget: Budget): number[] {
    const { kernel, roots } = this;
    const sizes = this.counts(budget);
    return minimalRows(this.sample(range(this.size), budget), budget, {
      sizes,
      isSubset: (a, b) => kernel.implies(roots[a], roots[b]),
    });
  }

  mergeInputs(sets: readonly number[], budget: Budget): MergedTable | undefined {
    const { subject } = this;
    const inputs = 2 ** subject.inputs.length;
    if (
      subject.inputs.length <= MAX_BIT_INPUTS &&
      ((this.nodes + 4 * sets.length) * inputs) / 32 <= MAX_EXPANSION
    ) {
      const all = new BitMatrix(sets.length, inputs, budget);
      forAllInputs(subject, this.evaluator(sets, all, budget));
      const { matrix, columns } = mergeColumns(all, budget);
      return { matrix, pattern: (column) => inputNumber(subject, columns[column]) };
    }
    if (mergeColumns(this.sample(sets, budget), budget).columns.length > MAX_INPUT_CLASSES) return undefined;
    const patterns = this.inputClasses(sets, budget);
    if (!patterns) return undefined;
    const { matrix, columns } = mergeColumns(this.evaluate(sets, patterns, budget), budget);
    return { matrix, pattern: (column) => patterns[columns[column]] };
  }

  /** The sets as plain data. */
  exported(budget: Budget): BddNodeList {
    return this.within(budget).exportNodes(this.roots);
  }

  /** A table outlives the job that built it, so each use brings its own budget. */
  private within(budget: Budget): BddKernel {
    this.kernel.budget = budget;
    return this.kernel;
  }

  /** One input of each class that the sets cut the inputs into. */
  private inputClasses(sets: readonly number[], budget: Budget): string[] | undefined {
    const kernel = this.within(budget);
    let classes = [TRUE];
    for (const set of sets) {
      budget.poll();
      const root = this.roots[set];
      classes = classes.flatMap((all) => [kernel.and(all, root), kernel.and(all, root ^ 1)]);
      classes = classes.filter((part) => part !== FALSE);
      if (classes.length > MAX_INPUT_CLASSES) return undefined;
      kernel.collectIfDue(() => [...this.roots, ...classes]);
    }
    const random = new Random();
    return classes.map((part) => this.someInput(part, random));
  }

  private somePath(set: number, random: Random): Map<number, number> {
    return this.kernel.path(set, () => random.word() >>> 31);
  }

  private someInput(set: number, random: Random): string {
    const path = this.somePath(set, random);
    return patternWith(this.subject, (input) => path.get(input) ?? random.word() & 1);
  }

  /** The sets' rows on some inputs that are drawn from the sets themselves. */
  private sample(sets: readonly number[], budget: Budget): BitMatrix {
    const random = new Random();
    const patterns = range(Math.min(SAMPLES, 8 * sets.length)).map((i) => {
      budget.poll();
      return this.someInput(
        this.roots[sets[sets.length > SAMPLES ? random.below(sets.length) : i % sets.length]],
        random,
      );
    });
    return this.evaluate(sets, patterns, budget);
  }

  private evaluate(sets: readonly number[], patterns: readonly string[], budget: Budget): BitMatrix {
    const matrix = new BitMatrix(sets.length, patterns.length, budget);
    const evaluate = this.evaluator(sets, matrix, budget);
    for (let first = 0; first < patterns.length; first += BLOCK_PATTERNS) {
      const block = patterns.slice(first, first + BLOCK_PATTERNS);
      evaluate(blockOf(block, this.subject.steps.lines), block.length, first / 32);
    }
    return matrix;
  }

  /** Fills a block's columns of `matrix`, by running the nodes as multiplexers on 32 inputs at a time. */
  private evaluator(
    sets: readonly number[],
    matrix: BitMatrix,
    budget: Budget,
  ): Parameters<typeof forAllInputs>[1] {
    const { variables, lows, highs, roots } = this.within(budget).exportNodes(
      sets.map((set) => this.roots[set]),
    );
    const rows = Int32Array.from(variables, (variable) => this.subject.inputs[variable] * ROW_WORDS);
    const values = new Int32Array(rows.length + 1);
    return (block, count, firstWord) => {
      for (let w = 0; 32 * w < count; w++) {
        budget.poll();
        for (let node = 0; node < rows.length; node++) {
          const selects = block[rows[node] + w];
          values[node + 1] =
            (selects & wordOf(values, highs[node])) | (~selects & wordOf(values, lows[node]));
        }
        const mask = -1 >>> Math.max(0, 32 * (w + 1) - count);
        roots.forEach(
          (root, row) => (matrix.words[row * matrix.stride + firstWord + w] = wordOf(values, root) & mask),
        );
      }
    };
  }
}
