import { AND } from '../../circuit/netlist.js';
import type { Gates, PlainMiter } from './miter.js';
import { demand } from './refusal.js';

/** The gates between two edges and a cut, as a graph of their own whose inputs are that cut. */
export interface Window extends Gates {
  readonly f: number;
  readonly g: number;
}

/** A miter in which a node that is proved equal to an earlier edge is read as that edge. */
export class MergedGraph {
  readonly size: number;
  private readonly replacements: Int32Array;
  /** For the window that is being made: whether a node is in its cut or was reached, and then its number there. */
  private readonly cutMarks: Int32Array;
  private readonly visitMarks: Int32Array;
  private readonly numbers: Int32Array;
  private windows = 0;

  constructor(readonly miter: PlainMiter) {
    this.size = miter.kind.length;
    this.replacements = new Int32Array(this.size).map((_, node) => 2 * node);
    [this.cutMarks, this.visitMarks, this.numbers] = [0, 1, 2].map(() => new Int32Array(this.size));
  }

  /** What an edge is read as. */
  find(edge: number): number {
    demand(edge < 2 * this.size, 'the miter has no such edge');
    let found = edge;
    while (this.replacements[found >> 1] !== (found & ~1))
      found = this.replacements[found >> 1] ^ (found & 1);
    this.replacements[edge >> 1] = found ^ (edge & 1);
    return found;
  }

  /** For edges that are proved equal. */
  merge(f: number, g: number): void {
    const [earlier, later] = [this.find(f), this.find(g)].sort((x, y) => x - y);
    this.replacements[later >> 1] = earlier ^ (later & 1);
  }

  /** What a gate says of its node and operands, as clauses of edges. */
  clausesOf(node: number): number[][] {
    const { kind, left, right } = this.miter;
    demand(kind[node] > 0, 'a hint names a node that is no gate');
    const [out, f, g] = [this.find(2 * node), this.find(left[node]), this.find(right[node])];
    // prettier-ignore
    return kind[node] === AND
      ? [[out ^ 1, f], [out ^ 1, g], [out, f ^ 1, g ^ 1]]
      : [[out ^ 1, f, g], [out ^ 1, f ^ 1, g ^ 1], [out, f ^ 1, g], [out, f, g ^ 1]];
  }

  /** Goes down from two edges as far as the nodes of `cut`, or the inputs. Any list will do: a poor one proves less. */
  window(f: number, g: number, cut: readonly number[]): Window {
    const { miter, cutMarks, visitMarks, numbers } = this;
    const mark = ++this.windows;
    for (const node of cut) cutMarks[node] = mark;
    const [leaves, gates, stack]: number[][] = [[], [], [f, g]];
    for (let edge; (edge = stack.pop()) !== undefined;) {
      const node = this.find(edge) >> 1;
      if (node === 0 || visitMarks[node] === mark) continue;
      visitMarks[node] = mark;
      if (node <= miter.inputCount || cutMarks[node] === mark) leaves.push(node);
      else {
        gates.push(node);
        stack.push(miter.left[node], miter.right[node]);
      }
    }
    const nodes = [0].concat(
      leaves,
      gates.sort((x, y) => x - y),
    );
    nodes.forEach((node, number) => (numbers[node] = number));
    const inWindow = (edge: number): number => 2 * numbers[this.find(edge) >> 1] + (this.find(edge) & 1);
    const inputCount = leaves.length;
    return {
      inputCount,
      kind: nodes.map((node, number) => (number > inputCount ? miter.kind[node] : 0)),
      left: nodes.map((node, number) => (number > inputCount ? inWindow(miter.left[node]) : 0)),
      right: nodes.map((node, number) => (number > inputCount ? inWindow(miter.right[node]) : 0)),
      f: inWindow(f),
      g: inWindow(g),
    };
  }
}
