import { describe, expect, it } from 'vitest';
import { Random } from '../../src/base/random.js';
import type { Circuit } from '../../src/circuit/circuit.js';
import { mapToNcv } from '../../src/convert/ncv.js';
import { prune } from '../../src/prune/index.js';
import { GATE_SETS } from '../../src/prune/types.js';
import { circuit, linesFor, show } from '../support/circuits.js';
import { randomToffoliCircuit } from '../support/random-circuits.js';
import { expectEquivalent, isTestable, SCALE } from './support.js';

async function expectTestable(result: Circuit): Promise<void> {
  expect(await isTestable(result), show(result)).toBe(true);
}

describe('atpg takes what prune makes of a circuit that it took', () => {
  it('for random NCV circuits with constants and garbage', async () => {
    const random = new Random(Number(process.env.SEED ?? 1));
    const mask = (characters: string) =>
      Array.from({ length: 4 }, () => characters[random.below(3)]).join('');
    for (let run = 0; run < 18 * SCALE; run++) {
      const lines = linesFor(5, { constants: `${mask('--0')}-`, garbage: `${mask('11-')}-` });
      const input = mapToNcv({ lines, gates: randomToffoliCircuit(random, 5, 4, 2).gates });
      const result = await prune(input, { gates: GATE_SETS[run % 3 === 0 ? 1 : 0] });
      expectEquivalent(input, result.circuit);
      await expectTestable(result.circuit);
    }
  });

  it.each([5, 20])('where a gate that is never seen makes a control Boolean, on %i lines', async (width) => {
    const masks = { constants: '0', garbage: '1111' };
    const input = mapToNcv(circuit(width, 't3 a c d; t3 e c a; t3 a c e', masks));
    const result = await prune(input, { gates: 'same' });
    expect(result.after.gates).toBeLessThan(input.gates.length);
    await expectTestable(result.circuit);
  });

  it('where two V gates would cancel across a gate that reads their line', async () => {
    const input = circuit(3, 'v2 a b; v2 a b; t3 -a b c; v+2 a b');
    const { circuit: result } = await prune(input, { passes: ['commute'], gates: 'same' });
    expectEquivalent(input, result);
    await expectTestable(result);
  });
});

it('names the gates that leave the library of the input', async () => {
  const input = mapToNcv(circuit(3, 't3 a b c'));
  expect((await prune(input)).outsideLibrary).toEqual([expect.stringMatching(/^t3 . . c$/)]);
  expect((await prune(input, { gates: 'same' })).outsideLibrary).toEqual([]);
});
