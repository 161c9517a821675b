import { AnfKernel } from '../../anf/kernel.js';
import type { MergedGraph } from '../../audit/certificate/merged-graph.js';
import { FALSE, TRUE } from '../../audit/certificate/miter.js';
import type { Budget } from '../../base/budget.js';
import { AND } from '../../circuit/netlist.js';

const MOST_EXPANSIONS = 600;
/** Each failure in a row allows the next search a little less, down to this. */
const LEAST_EXPANSIONS = 40;
const NEW_NODES_PER_EXPANSION = 12;

/** Finds a cut over which two edges are the same function, by expanding the latest node that their sum depends on. */
export class CutFinder {
  private readonly kernel: AnfKernel;
  private readonly expanded = new Set<number>();
  private readonly sampled: Map<number, number>[];
  private allowance = MOST_EXPANSIONS;
  private expansionsLeft = 0;
  private nodeLimit = 0;

  /** @param samples Each node's values on some inputs. */
  constructor(
    private readonly graph: MergedGraph,
    private readonly samples: readonly Int32Array[],
    budget: Budget,
  ) {
    this.kernel = new AnfKernel({ budget });
    this.sampled = samples.map(() => new Map());
  }

  /** The gates of the cut; undefined if none is near. */
  cutFor(f: number, g: number): number[] | undefined {
    const { graph, expanded } = this;
    const found = this.search(f, g, true) || this.search(f, g, false);
    this.allowance = found ? MOST_EXPANSIONS : Math.max(LEAST_EXPANSIONS, 0.9 * this.allowance);
    if (!found) return undefined;
    const { inputCount, left, right } = graph.miter;
    const reached = [f, g, ...[...expanded].flatMap((node) => [left[node], right[node]])];
    const nodes = new Set(reached.map((edge) => graph.find(edge) >> 1));
    return [...nodes].filter((node) => node > inputCount && !expanded.has(node));
  }

  private search(f: number, g: number, bySamples: boolean): boolean {
    const { kernel } = this;
    kernel.collectIfDue(() => []);
    this.expanded.clear();
    for (const known of this.sampled) known.clear();
    this.expansionsLeft = this.allowance;
    this.nodeLimit = kernel.store.nodes.count + NEW_NODES_PER_EXPANSION * this.allowance;
    return this.expandsToZero(kernel.xor(this.variableOf(f), this.variableOf(g)), bySamples);
  }

  /** @param bySamples Whether a node stays in the cut where its factor looks like zero, and then proves to be. */
  private expandsToZero(start: number, bySamples: boolean): boolean {
    const { kernel, graph } = this;
    const { inputCount, kind, left, right } = graph.miter;
    let sum = start;
    while (sum > TRUE) {
      if (this.expansionsLeft-- <= 0 || kernel.store.nodes.count > this.nodeLimit) return false;
      const [node, factor] = [graph.size - kernel.topVariable(sum), kernel.high(sum)];
      sum = kernel.low(sum);
      const looksIdle = bySamples && this.samples.every((_, word) => this.valueOf(factor, word) === 0);
      if (looksIdle && this.expandsToZero(factor, true)) continue;
      if (node <= inputCount) return false;
      this.expanded.add(node);
      const [x, y] = [this.variableOf(left[node]), this.variableOf(right[node])];
      sum = kernel.xor(sum, kernel.and(factor, kind[node] === AND ? kernel.and(x, y) : kernel.xor(x, y)));
    }
    return sum === FALSE;
  }

  private valueOf(polynomial: number, word: number): number {
    if (polynomial <= TRUE) return -polynomial | 0;
    const { kernel } = this;
    const known = this.sampled[word].get(polynomial);
    if (known !== undefined) return known;
    const top = this.samples[word][this.graph.size - kernel.topVariable(polynomial)];
    const value =
      (top & this.valueOf(kernel.high(polynomial), word)) ^ this.valueOf(kernel.low(polynomial), word);
    this.sampled[word].set(polynomial, value);
    return value;
  }

  /** Later nodes are higher in the order. */
  private variableOf(given: number): number {
    const edge = this.graph.find(given);
    return edge <= TRUE ? edge : this.kernel.variable(this.graph.size - (edge >> 1)) ^ (edge & 1);
  }
}
