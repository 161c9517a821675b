// Finds the steps `table` and `sum`.
import type { MergedGraph } from '../../audit/certificate/merged-graph.js';
import { FALSE, TRUE } from '../../audit/certificate/miter.js';
import { sumVanishes } from '../../audit/certificate/polynomial.js';
import { agreeOnAllRows } from '../../audit/certificate/truth-table.js';
import type { Budget } from '../../base/budget.js';
import { AND } from '../../circuit/netlist.js';
import { CutFinder } from './cut-finder.js';
import type { Lookalikes } from './lookalikes.js';

/** A truth table of so few inputs is cheaper than a polynomial, and one of this many is still affordable. */
const FEW_INPUTS = 10;
const MOST_INPUTS = 20;
const LOCAL_MONOMIALS = 1 << 15;
/** Polynomials of a low degree stay in proportion to their gates; others show their growth early. */
const MONOMIALS_PER_GATE = 16;
const MOST_MONOMIALS = 1 << 22;
const FAILURES_IN_A_ROW = 4;

/** The gates that the root still depends on, in order. */
export function liveGates(graph: MergedGraph): number[] {
  const { inputCount, left, right, root } = graph.miter;
  const isLive = new Uint8Array(graph.size);
  const gates: number[] = [];
  isLive[graph.find(root) >> 1] = 1;
  for (let node = graph.size - 1; node > inputCount; node--) {
    if (!isLive[node]) continue;
    isLive[graph.find(left[node]) >> 1] = isLive[graph.find(right[node]) >> 1] = 1;
    gates.push(node);
  }
  return gates.reverse();
}

export class Merger {
  /** The gates that stay, by their kind and operands. */
  private readonly gates = new Map<number, number>();

  constructor(
    private readonly graph: MergedGraph,
    private readonly lookalikes: Lookalikes,
    private readonly steps: string[],
    private readonly budget: Budget,
  ) {}

  /** Merges each gate with one that is built alike, or that is the same function of a cut nearby. */
  mergeLocally(): void {
    const { graph, lookalikes } = this;
    const finder = new CutFinder(graph, lookalikes.samples, this.budget);
    const latestOfClass = new Map<number, number>();
    this.sweep((node) => {
      const leader = lookalikes.leaderOf(node);
      if (leader === node) return;
      // Where the leader only looks alike, as beside a gate that seldom fires, the latest of its class may be equal.
      for (const other of new Set([leader, latestOfClass.get(leader) ?? leader])) {
        const edge = graph.find(lookalikes.edgeLike(node, other));
        const cut = finder.cutFor(2 * node, edge);
        if (cut && this.mergeOverCut(2 * node, edge, cut)) return;
      }
      latestOfClass.set(leader, node);
    });
  }

  /** Merges gates that are the same polynomial of the inputs, as the outputs of field multipliers are. */
  mergeByPolynomials(): void {
    const { graph, lookalikes } = this;
    let failures = 0;
    this.sweep((node) => {
      if (lookalikes.leaderOf(node) === node || failures >= FAILURES_IN_A_ROW) return;
      const edge = graph.find(lookalikes.edgeLike(node));
      const window = graph.window(2 * node, edge, []);
      const most = Math.min(MOST_MONOMIALS, LOCAL_MONOMIALS + MONOMIALS_PER_GATE * window.kind.length);
      if (!sumVanishes(window, this.budget, most)) return void failures++;
      this.write('sum', 2 * node, edge, []);
      failures = 0;
    });
  }

  /** @param mergeOtherwise Gets each live gate whose operands do not show that it is needless. */
  private sweep(mergeOtherwise: (node: number) => void): void {
    const { graph } = this;
    this.gates.clear();
    liveGates(graph).forEach((node, place) => {
      if (place % 256 === 0) this.budget.poll();
      const operands = [graph.find(graph.miter.left[node]), graph.find(graph.miter.right[node])];
      const twin = this.twinOf(node, Math.min(...operands), Math.max(...operands));
      // A twin that was merged is read as something else, which these operands do not explain.
      if (twin === undefined || graph.find(twin) !== twin) return mergeOtherwise(node);
      const cut = [...new Set(operands.map((edge) => edge >> 1))].filter(
        (leaf) => leaf > graph.miter.inputCount,
      );
      this.write('table', 2 * node, twin, cut);
    });
  }

  /** The edge that a gate equals because of its operands alone, if there is one. */
  private twinOf(node: number, low: number, high: number): number | undefined {
    const isAnd = this.graph.miter.kind[node] === AND;
    if (isAnd && (low === FALSE || low === (high ^ 1))) return FALSE;
    if (isAnd && (low === TRUE || low === high)) return high;
    if (!isAnd && (low <= TRUE || low >> 1 === high >> 1)) return low ^ high;
    const negated = isAnd ? 0 : (low ^ high) & 1;
    const span = 2 * this.graph.size;
    const key = isAnd ? low * span + high : -((low & ~1) * span + (high & ~1));
    const known = this.gates.get(key);
    if (known === undefined) this.gates.set(key, (2 * node) ^ negated);
    return known === undefined ? undefined : known ^ negated;
  }

  private mergeOverCut(f: number, g: number, cut: readonly number[]): boolean {
    const window = this.graph.window(f, g, cut);
    const bySum = window.inputCount > FEW_INPUTS && sumVanishes(window, this.budget, LOCAL_MONOMIALS);
    if (!bySum && !(window.inputCount <= MOST_INPUTS && agreeOnAllRows(window, this.budget))) return false;
    this.write(bySum ? 'sum' : 'table', f, g, cut);
    return true;
  }

  private write(rule: string, f: number, g: number, cut: readonly number[]): void {
    this.steps.push(`${rule} ${f} ${g}${cut.length > 0 ? ` : ${cut.join(' ')}` : ''}`);
    this.graph.merge(f, g);
  }
}
