import { describe, expect, it } from 'vitest';
import { Random } from '../../src/base/random.js';
import type { Circuit } from '../../src/circuit/circuit.js';
import { control, type Gate, type GateKind } from '../../src/circuit/gate.js';
import { convert } from '../../src/convert/index.js';
import { prune } from '../../src/prune/index.js';
import { circuit, linesFor } from '../support/circuits.js';
import { distinctLines } from '../support/random-circuits.js';
import { expectEquivalent, expectHonestReport, pruned, SCALE } from './support.js';

const passes = ['rotations'] as const;

/** Each entry is a kind and its number of controls. */
const LIBRARIES: Record<string, string> = {
  'Clifford+T': 't t t t-dagger t-dagger h s toffoli toffoli:1 toffoli:1 toffoli:1',
  'Clifford and rotation': 'rz rz rx ry phase t y v v-dagger h z:1 toffoli:1 toffoli:1',
  'controlled and phase': 't t t-dagger s z rx h u toffoli:1 toffoli:2 v:1 s:1 y:1 h:1 rz:1 phase:1',
};

function randomCircuit(random: Random, library: string): Circuit {
  const choices = library.split(' ').map((entry) => entry.split(':'));
  const gates = Array.from({ length: 4 + random.below(24) }, (): Gate => {
    const [kind, count = 0] = choices[random.below(choices.length)];
    const [target, ...controls] = distinctLines(random, 3, Number(count) + 1);
    const length = kind === 'u' ? 4 : Number(/^(r.|phase)$/.test(kind));
    return {
      kind: kind as GateKind,
      controls: controls.map((line) => control(line, random.below(4) > 0)),
      targets: [target],
      ...(length > 0 && { angles: Array.from({ length }, () => (random.below(17) - 8) / 4) }),
    };
  });
  const constants = [0, 1, 2].map(() => '--001'[random.below(5)]).join('');
  return { lines: linesFor(3, { constants }), gates };
}

describe('the rotations pass', () => {
  it.each(Object.keys(LIBRARIES))('keeps the state and the library of %s gates', async (name) => {
    const random = new Random(Number(process.env.SEED ?? 1));
    let merges = 0;
    for (let run = 0; run < 60 * SCALE; run++) {
      const input = randomCircuit(random, LIBRARIES[name]);
      const result = await prune(input, { passes, gates: 'same' });
      expectHonestReport(input, result);
      expectEquivalent(input, result.circuit);
      expect(result).toMatchObject({ outsideLibrary: [], rechecked: true });
      expect((await prune(result.circuit, { passes, gates: 'same' })).edits).toEqual([]);
      merges += result.edits.length;
    }
    expect(merges).toBeGreaterThan(60);
  });

  it('follows a parity to another line, and minds its sign', async () => {
    const text = (between: string) => `t2 a b; q1:4 b; t2 a b; ${between}t2 b a; q1:4 a`;
    expect(await pruned(2, text(''), { passes, gates: 'same' })).toBe('t2 a b; q1:2 b; t2 a b; t2 b a');
    expect(await pruned(2, text('t1 a; '), { passes })).toBe('t2 a b; t2 a b; t1 a; t2 b a');
  });

  it('uses a constant only until a rotation has flipped it', async () => {
    const text = 'q1:4 a; t2 b a; q1:4 a';
    expect(await pruned(2, text, { passes })).toBe(text);
    expect(await pruned(2, text, { passes, constants: '-0' })).toBe('q1:2 a; t2 b a');
    expect(await pruned(2, text, { passes, constants: '-1' })).toBe('t2 b a');
    const flipped = `h1 b; q1:4 b; h1 b; ${text}`;
    expect(await pruned(2, flipped, { passes, constants: '-0' })).toBe(flipped);
  });

  it('takes two Toffoli gates with shared controls from 14 T gates to 8', async () => {
    const { design } = await convert(circuit(4, 't3 a b c; t3 a b d'), 'real', { cliffordT: true });
    const result = await prune(design as Circuit, { gates: 'same' });
    expectEquivalent(design as Circuit, result.circuit);
    expect(result).toMatchObject({ tCount: { before: 14, after: 8 }, outsideLibrary: [] });
    expect((await prune(circuit(3, 't3 a b c'))).tCount).toBeNull();
  });
});
