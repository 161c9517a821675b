import { Random } from '../../../base/random.js';
import { AND, type Xag } from '../../../encode/xag.js';

export const SAMPLE_WORDS = 16;

/** The values of a growing graph's nodes on 512 random inputs. */
export class SampledGraph {
  private values = new Int32Array(0);
  private known = 1;
  private readonly random = new Random();

  constructor(private readonly xag: Xag) {}

  /** A node's value on the 32 inputs of one word. */
  valueOf(node: number, word: number): number {
    if (node >= this.known) this.catchUp();
    return this.values[SAMPLE_WORDS * node + word];
  }

  private catchUp(): void {
    const { size, inputCount, kind, left, right } = this.xag;
    if (this.values.length < SAMPLE_WORDS * size) {
      const larger = new Int32Array(2 * SAMPLE_WORDS * size);
      larger.set(this.values);
      this.values = larger;
    }
    const { values } = this;
    for (let node = this.known; node < size; node++) {
      for (let word = 0; word < SAMPLE_WORDS; word++) {
        const a = values[SAMPLE_WORDS * (left[node] >> 1) + word] ^ -(left[node] & 1);
        const b = values[SAMPLE_WORDS * (right[node] >> 1) + word] ^ -(right[node] & 1);
        values[SAMPLE_WORDS * node + word] =
          node <= inputCount ? this.random.word() : kind[node] === AND ? a & b : a ^ b;
      }
    }
    this.known = size;
  }
}
