import { describe, expect, it } from 'vitest';
import { Budget } from '../../src/base/budget.js';
import { Random } from '../../src/base/random.js';
import { FREE } from '../../src/synth/output-choice.js';
import { reedMullerGates } from '../../src/synth/reed-muller.js';
import { linesFor, show } from '../support/circuits.js';
import { runClassical } from '../support/oracle.js';
import { sparseSpectrumGates } from '../support/sparse-spectrum.js';

const gatesFor = (images: number[], width: number) =>
  reedMullerGates(Int32Array.from(images), width, new Budget());

function* permutations(items: number[]): Generator<number[]> {
  if (items.length === 0) yield [];
  for (const item of items) {
    for (const rest of permutations(items.filter((other) => other !== item))) yield [item, ...rest];
  }
}

describe('Reed–Muller synthesis', () => {
  it.each([
    [[0, 2, 1, 4, 7, 5, 6, 3], 't3 a b c; t2 c b; t2 c a; t2 b a; t2 a b; t2 b a'],
    [[0, 1, 2, 3, 4, 6, 5, 7], 't2 b a; t3 a c b; t2 b a'],
  ])('builds the worked example %j', async (images, expected) => {
    expect(show({ lines: linesFor(3), gates: await gatesFor(images, 3) })).toBe(expected);
  });

  it('builds all three-line functions, in the known number of gates', async () => {
    let [total, most, wrong] = [0, 0, 0];
    for (const images of permutations([...Array(8).keys()])) {
      const gates = await gatesFor(images, 3);
      if (images.some((image, row) => runClassical(gates, row) !== image)) wrong++;
      total += gates.length;
      most = Math.max(most, gates.length);
    }
    expect({ total, most, wrong }).toEqual({ total: 363_072, most: 18, wrong: 0 });
  });

  it('gives the gates that the method gives on a stored spectrum', async () => {
    const random = new Random(1);
    for (let i = 0; i < 60; i++) {
      const width = 1 + (i % 6);
      const images = random.shuffle([...Array(2 ** width).keys()]);
      expect(await gatesFor(images, width)).toEqual(sparseSpectrumGates(images, width));
    }
  });

  it('meets partial maps', async () => {
    const random = new Random(2);
    for (let i = 0; i < 300; i++) {
      const all = random.shuffle([...Array(32).keys()]).slice(0, 8 << (i % 3));
      const images = all.map((image) => (random.below(10) < i % 10 ? FREE : image));
      const gates = await gatesFor(images, 5);
      expect(images.map((image, row) => (image === FREE ? FREE : runClassical(gates, row)))).toEqual(images);
    }
  });
});
