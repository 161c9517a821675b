import { imageOf, rebuild, Xag } from '../../../encode/xag.js';
import type { EngineContext } from '../../outcome.js';
import { miterOf, type Miter } from '../miter.js';

/** A miter's graph built anew, node by node. After a merge, hashing finds whatever is built alike on both. */
export class MergedGraph {
  readonly xag: Xag;
  /** For each node of the old graph that is placed, its edge in the new one. */
  readonly images: Int32Array;
  /** How many nodes use each node of the old graph, and of the new. */
  private readonly fanouts: Int32Array;
  private readonly uses: Int32Array;
  private placed = 0;

  /** @param nodes Those that the goals need, in order. */
  constructor(
    private readonly miter: Miter,
    private readonly nodes: Int32Array,
    private readonly context: EngineContext,
  ) {
    const { inputCount, size, left, right } = miter.xag;
    this.xag = new Xag(inputCount, context.budget);
    this.images = new Int32Array(size);
    this.fanouts = new Int32Array(size);
    this.uses = new Int32Array(size);
    for (let node = 1; node <= inputCount; node++) this.images[node] = node << 1;
    for (let i = 0; i < nodes.length; i++) {
      this.fanouts[left[nodes[i]] >> 1]++;
      this.fanouts[right[nodes[i]] >> 1]++;
    }
  }

  readonly isShared = (node: number): boolean => this.uses[node] > 1;

  /** The old node that is to be placed next; Infinity after the last. */
  get next(): number {
    return this.placed < this.nodes.length ? this.nodes[this.placed] : Infinity;
  }

  /** The next node, built on the images of its operands. */
  build(): number {
    return rebuild(this.miter.xag, this.next, this.xag, this.images);
  }

  /** Lets an edge stand for the next node. */
  place(image: number): void {
    const node = this.next;
    this.images[node] = image;
    this.uses[image >> 1] += this.fanouts[node];
    if (this.placed++ % 256 > 0) return;
    this.context.budget.poll();
    this.context.progress(this.placed / this.nodes.length);
  }

  /** Places the rest without merges. */
  finish(): Miter {
    while (this.next < Infinity) this.place(this.build());
    const goals = this.miter.goals.map((goal) => imageOf(this.images, goal));
    return miterOf(this.xag, goals);
  }
}
