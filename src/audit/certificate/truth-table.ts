import type { Budget } from '../../base/budget.js';
import { AND } from '../../circuit/netlist.js';
import type { Window } from './merged-graph.js';
import { demand } from './refusal.js';

export const MAX_TABLE_INPUTS = 32;
/** The first five inputs take all their values within one word of 32 rows. */
const IN_ONE_WORD = [0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000];
const WORDS_AT_ONCE = 16;

/** Whether a window's two edges agree on all values of its inputs. */
export function agreeOnAllRows({ inputCount, kind, left, right, f, g }: Window, budget: Budget): boolean {
  demand(inputCount <= MAX_TABLE_INPUTS, `a truth table may have ${MAX_TABLE_INPUTS} inputs at most`);
  const words = 1 << Math.max(0, inputCount - 5);
  const width = Math.min(words, WORDS_AT_ONCE);
  const values = new Int32Array(kind.length * width);
  const valueOf = (edge: number, w: number): number => values[(edge >> 1) * width + w] ^ -(edge & 1);
  for (let first = 0; first < words; first += width) {
    if (first % 256 === WORDS_AT_ONCE || kind.length > 4096) budget.poll();
    for (let input = 0; input < inputCount; input++)
      for (let w = 0; w < width; w++)
        values[(input + 1) * width + w] =
          input < 5 ? IN_ONE_WORD[input] : -(((first + w) >> (input - 5)) & 1);
    for (let node = inputCount + 1; node < kind.length; node++) {
      const out = node * width;
      const x = (left[node] >> 1) * width;
      const y = (right[node] >> 1) * width;
      const notX = -(left[node] & 1);
      const notY = -(right[node] & 1);
      if (kind[node] === AND)
        for (let w = 0; w < width; w++) values[out + w] = (values[x + w] ^ notX) & (values[y + w] ^ notY);
      else for (let w = 0; w < width; w++) values[out + w] = values[x + w] ^ notX ^ values[y + w] ^ notY;
    }
    for (let w = 0; w < width; w++) if (valueOf(f, w) !== valueOf(g, w)) return false;
  }
  return true;
}
