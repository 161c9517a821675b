import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { randomToffoliCircuit } from '../support/random-circuits.js';
import { InputError } from '../../src/base/input-error.js';
import { Budget } from '../../src/base/budget.js';
import { Random } from '../../src/base/random.js';
import { readCircuit } from '../../src/node/files.js';
import { prune, type PruneOptions } from '../../src/prune/index.js';
import { matchingOmissions } from '../../src/prune/omission-hashes.js';
import { WHOLE_GATE } from '../../src/prune/omission.js';
import { circuit, linesFor, show, truthTable, type Masks } from '../support/circuits.js';
import { runClassical } from '../support/oracle.js';
import { describeShared, SHARED } from '../support/shared.js';
import { expectEquivalent, expectHonestReport, pruned } from './support.js';

describe('prune', () => {
  it('reports each edit with its reason, and its index and line in the original', async () => {
    const { lines, gates } = circuit(3, 't1 c; t3 a b c; t1 c; t3 a -b c');
    const { edits } = await prune({
      lines,
      gates: gates.map((gate, k) => ({ ...gate, sourceLine: 10 + k })),
    });
    expect(edits.map(({ step, op, index, line, was, gate }) => [step, op, index, line, was, gate])).toEqual([
      [0, 'remove', 0, 10, 't1 c', null],
      [0, 'remove', 2, 12, 't1 c', null],
      [1, 'replace', 1, 11, 't3 a b c', 't2 a c'],
      [1, 'remove', 3, 13, 't3 a -b c', null],
    ]);
    expect(edits[2]).toMatchObject({ pass: 'commute', reason: expect.stringContaining('polarity') });
  });

  it.each<[string, PruneOptions & Masks, string]>([
    ['t2 a b; t1 a', { gates: 'all' }, 't2 a b; t1 a'],
    ['p3 a b c', { constants: '1--' }, 'p3 a b c'],
    ['p3 a b c; p3 -a b c', {}, 'p3 a b c; p3 -a b c'],
    ['pi3 a b c; pi3 -a b c', { passes: ['window'] }, 'pi3 a b c; pi3 -a b c'],
    ['p4 a d b c; t2 a b; pi4 a d b c', { passes: ['pairs'] }, 'p3 d b c; t2 a b; pi3 d b c'],
    ['p4 a d b c', { constants: '1--1' }, 'p3 d b c'],
  ])('makes no Peres gate without a control, which no format has, of %s', async (text, options, result) => {
    expect(await pruned(4, text, options)).toBe(result);
  });

  it('gives a proved result wherever the work is stopped, and says that more may remain', async () => {
    const { gates } = randomToffoliCircuit(new Random(3), 5, 120, 3);
    const input = { lines: linesFor(5, { constants: '0--1', garbage: '-1-1' }), gates };
    const sizes = new Set<number>();
    for (let polls = 0; ; polls += 1 + (polls >> 2)) {
      let left = polls;
      const signal = {
        get aborted() {
          return left-- <= 0;
        },
      };
      const result = await prune(input, { signal });
      expectHonestReport(input, result);
      expectEquivalent(input, result.circuit);
      sizes.add(result.after.controls);
      if (result.complete) break;
      expect(result.stopped).toBe('cancelled');
    }
    expect(sizes.size).toBeGreaterThan(4);
  });

  it('sees a signal that a timer aborts', async () => {
    const { gates } = randomToffoliCircuit(new Random(1), 26, 12_000, 3);
    const input = { lines: linesFor(26, { garbage: '1'.repeat(25) }), gates };
    expect((await prune(input, { signal: AbortSignal.timeout(50) })).stopped).toBe('cancelled');
  });

  it.each<[PruneOptions, string]>([
    [{ timeout: 0 }, 'time'],
    [{ maxMemory: 1, memoryInUse: () => 2 }, 'memory'],
  ])('returns the input when %j leaves no room', async (limits, stopped) => {
    const input = circuit(2, 't1 a; t1 a');
    expect(await prune(input, limits)).toMatchObject({ circuit: input, complete: false, stopped });
  });

  it('keeps what only floating point would call redundant, and says so', async () => {
    const result = await prune(circuit(2, 'rz2:3 b a; t1 a; rz2:3 b a; t1 a'), { gates: 'same' });
    expect(result).toMatchObject({ edits: [], complete: false, stopped: 'undecided' });
  });

  it('keeps a rotation that is too small for any simulation to see', async () => {
    const input = circuit(2, `h a; q:${2 ** 40} a; h a`, { constants: '-0' });
    expect(show((await prune(input)).circuit)).toContain(`:${2 ** 40}`);
  });

  it('refuses a garbage mask that contradicts the labels, unless forced', async () => {
    const lines = [
      { name: 'a', output: 'g' },
      { name: 'b', output: 'f', garbage: true },
    ];
    const input = { lines, gates: circuit(2, 't2 a b').gates };
    await expect(prune(input)).rejects.toThrow(/contradicts the output labels/);
    expect((await prune(input, { force: true })).after.gates).toBe(0);
  });

  it.each([
    { window: 1 },
    { window: 2.5 },
    { passes: ['all'] },
    { gates: 'few' },
    { spec: truthTable(1, ['000', '--1']) },
  ])('refuses the options %j', (options) =>
    expect(prune(circuit(2, ''), options as PruneOptions)).rejects.toThrow(InputError),
  );
});

describeShared('prune on RevLib', () => {
  it.each([
    ['ham15_107', 14, 14],
    ['hwb6_56', 17, 14],
    ['hwb7_59', 22, 26],
    ['hwb8_113', 61, 40],
    ['hwb9_119', 298, 124],
  ])(
    'finds in %s the %i pairs of controls, and removes at least %i controls',
    async (name, pairs, controls) => {
      const input = await readCircuit(join(SHARED, 'corpus/real', `${name}.real`));
      const sizes = matchingOmissions(input.gates, input.lines.length, new Budget()).map(
        (group) => group.filter(({ part }) => part !== WHOLE_GATE).length,
      );
      expect(sizes.reduce((sum, size) => sum + (size * (size - 1)) / 2, 0)).toBe(pairs);

      const { circuit: output, before, after } = await prune(input);
      expect(before.controls - after.controls).toBeGreaterThanOrEqual(controls);
      const states = [...Array(512).keys()].map((k) => (k * 40503) % 2 ** input.lines.length);
      expect(states.map((state) => runClassical(output.gates, state))).toEqual(
        states.map((state) => runClassical(input.gates, state)),
      );
    },
  );
});
