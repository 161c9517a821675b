import type { PlainMiter } from '../../audit/certificate/miter.js';
import { Random } from '../../base/random.js';
import { AND } from '../../circuit/netlist.js';

const FIRST_WORDS = 24;
/** So many of them are kept, for {@link Lookalikes.samples}. */
const SAMPLE_WORDS = 4;

/** Classes of a plain miter's nodes that agree, up to negation, on every input tried. The earliest node leads each. */
export class Lookalikes {
  /** Whether some input made the root true, so that there is nothing to prove. */
  refuted = false;
  /** Each node's values on some random inputs. */
  readonly samples: Int32Array[] = [];
  private readonly leaders: Int32Array;
  private readonly values: Int32Array;
  private readonly random = new Random();

  /** @param gates Those that take part, beside the inputs and the constant. */
  constructor(
    private readonly miter: PlainMiter,
    gates: readonly number[],
    private readonly poll: () => void,
  ) {
    const { random } = this;
    this.values = new Int32Array(miter.kind.length);
    const [first, second] = [0, 1].map(() => new Int32Array(miter.kind.length));
    // Inputs that are mostly 0 or mostly 1 fire the gates with many controls.
    const sparse = (): number => random.word() & random.word() & random.word();
    const sources = [() => random.word(), () => random.word(), sparse, () => ~sparse()];
    for (let word = 0; word < FIRST_WORDS && !this.refuted; word++) {
      this.simulate(sources[word < SAMPLE_WORDS ? 0 : word % sources.length]);
      if (word < SAMPLE_WORDS) this.samples.push(this.values.slice());
      for (let node = 0; node < first.length; node++) {
        const mixed = Math.imul(first[node] ^ this.normalised(node), 0x9e3779b1);
        first[node] = mixed ^ (mixed >>> 15);
        second[node] = Math.imul(second[node], 0x85ebca6b) + first[node];
      }
    }
    const earliest = new Map<number, number>();
    const takesPart = new Uint8Array(first.length).fill(1, 0, miter.inputCount + 1);
    for (const node of gates) takesPart[node] = 1;
    this.leaders = first.map((hash, node) => {
      if (!takesPart[node]) return node;
      const signature = hash * 2 ** 20 + (second[node] >>> 12);
      if (!earliest.has(signature)) earliest.set(signature, node);
      return earliest.get(signature) as number;
    });
  }

  leaderOf(node: number): number {
    return this.leaders[node];
  }

  /** The edge of `other` that may equal `node`. */
  edgeLike(node: number, other = this.leaders[node]): number {
    return 2 * other + ((this.samples[0][node] ^ this.samples[0][other]) & 1);
  }

  /** Splits the classes by an input and 31 of its neighbours. */
  tellApart(bitOf: (input: number) => boolean): void {
    const { leaders, random } = this;
    const flips = new Int32Array(this.miter.inputCount);
    for (let lane = 1; lane < 32; lane++) flips[random.below(flips.length)] ^= 1 << lane;
    this.simulate((input) => (bitOf(input) ? -1 : 0) ^ flips[input]);
    const splinters = new Map<string, number>();
    for (let node = 1; node < leaders.length; node++) {
      if (this.normalised(node) === this.normalised(leaders[node])) continue;
      const key = `${leaders[node]} ${this.normalised(node)}`;
      splinters.set(key, (leaders[node] = splinters.get(key) ?? node));
    }
  }

  private normalised(node: number): number {
    return this.values[node] ^ -(this.samples[0][node] & 1);
  }

  private simulate(wordOf: (input: number) => number): void {
    const { inputCount, kind, left, right, root } = this.miter;
    const { values } = this;
    const at = (edge: number): number => values[edge >> 1] ^ -(edge & 1);
    this.poll();
    for (let input = 0; input < inputCount; input++) values[input + 1] = wordOf(input);
    for (let node = inputCount + 1; node < values.length; node++)
      values[node] = kind[node] === AND ? at(left[node]) & at(right[node]) : at(left[node]) ^ at(right[node]);
    this.refuted ||= at(root) !== 0;
  }
}
