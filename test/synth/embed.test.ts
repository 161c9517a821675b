import fc from 'fast-check';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { evaluateCover, type Specification } from '../../src/circuit/specification.js';
import { readSpecification } from '../../src/node/files.js';
import { embed } from '../../src/synth/embed.js';
import { truthTable } from '../support/circuits.js';
import { describeShared, SHARED } from '../support/shared.js';
import { arbitraryEmbedded, arbitraryTable, onesIn, tableOf, weightFunction } from './functions.js';

/** Whether the rows can be given distinct images on `lines` lines, by Hall's theorem. */
function fits({ cubes, outputs }: Specification, lines: number, parity: boolean) {
  const states = Array.from({ length: 2 ** lines }, (_, state) => state.toString(2).padStart(lines, '0'));
  const options = cubes.map(({ input, output }) =>
    states.filter(
      (state) =>
        outputs.every((_, k) => output[k] === '-' || output[k] === state[k]) &&
        !(parity && onesIn(state + input) % 2),
    ),
  );
  return Array.from({ length: 2 ** cubes.length }, (_, set) =>
    options.filter((_, row) => (set >> row) & 1),
  ).every((rows) => new Set(rows.flat()).size >= rows.length);
}

describe('embed', () => {
  it("takes the fewest lines that any choice of the don't-cares allows", () => {
    fc.assert(
      fc.property(arbitraryTable(3, 3), fc.boolean(), (spec, parity) => {
        let lines = Math.max(spec.inputs.length, spec.outputs.length);
        while (!fits(spec, lines, parity)) lines++;
        expect(embed(spec, { parity }).lines).toBe(lines);
      }),
      { numRuns: 300 },
    );
  });

  it('moves earlier rows to make room', () => {
    expect(embed(truthTable(2, ['0-', '-0', '-0', '11'])).lines).toBe(2);
  });

  it('writes a permutation that computes the function, and keeps parity if asked', () => {
    fc.assert(
      fc.property(fc.oneof(arbitraryTable(4, 3), arbitraryEmbedded), fc.boolean(), (spec, parity) => {
        const { cubes, inputs, outputs } = embed(spec, { parity }).toSpecification();
        expect(cubes.map(({ output }) => output).sort()).toEqual(cubes.map(({ input }) => input));
        for (const { input, output } of cubes) {
          if (parity) expect(onesIn(input + output) % 2).toBe(0);
          if (inputs.some(({ constant }, i) => constant === 1 - Number(input[i]))) continue;
          const free = [...input].filter((_, i) => inputs[i].constant === undefined);
          const given = spec.inputs.map(({ constant }) => constant ?? Number(free.shift()));
          const wanted = [...evaluateCover(spec, spec.outputs.length, given)].filter(
            (_, k) => !spec.outputs[k].garbage,
          );
          expect([...output].filter((_, k) => !outputs[k].garbage).join('')).toMatch(
            new RegExp(`^${wanted.join('').replaceAll('-', '.')}$`),
          );
        }
      }),
    );
  });

  it.each([
    [2, 2, 2],
    [3, 3, 2],
    [5, 5, 3],
    [7, 7, 3],
    [8, 8, 4],
    [10, 9, 3],
  ])(
    'gives the published parity-preserving counts for the weight of %i inputs',
    (inputs, garbage, ancillas) => {
      expect(embed(weightFunction(inputs), { parity: true })).toMatchObject({ garbage, ancillas });
    },
  );

  it('adds no line to a permutation that keeps parity, and one to any other', () => {
    expect(embed(truthTable(2, ['00', '10', '01', '11']), { parity: true }).lines).toBe(2);
    expect(embed(truthTable(2, ['00', '01', '11', '10']), { parity: true }).lines).toBe(3);
  });

  it('refuses a table that it cannot hold', () => {
    expect(() => embed(tableOf(3, () => '0'.repeat(23)))).toThrow(/26 lines or more, and the limit is 24/);
    expect(() => embed(tableOf(3, () => '0'.repeat(18))).toSpecification()).toThrow(/21 lines/);
  });
});

describeShared('embed on the corpus', () => {
  it.each([
    ['mcnc/rd53', 5, 3],
    ['mcnc/rd73', 7, 3],
    ['mcnc/rd84', 8, 4],
    ['mqt-syrec/life', 9, 1],
    ['mcnc/squar5', 1, 4],
  ])('gives the published counts for %s', async (name, garbage, ancillas) => {
    const spec = await readSpecification(join(SHARED, `corpus/pla/${name}.pla`));
    expect(embed(spec, { parity: true })).toMatchObject({ garbage, ancillas });
  });
});
