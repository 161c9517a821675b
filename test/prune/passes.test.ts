import { describe, expect, it } from 'vitest';
import type { PruneOptions, PrunePass } from '../../src/prune/index.js';
import { truthTable, type Masks } from '../support/circuits.js';
import { pruned } from './support.js';

type Case = [before: string, after: string, options?: PruneOptions & Masks];

/** Each case is also checked by brute force. */
function itTurns(pass: PrunePass, width: number, cases: Case[]) {
  for (const [before, after, options] of cases) {
    const change = before === after ? `keeps ${before}` : `turns ${before} into ${after || 'nothing'}`;
    it(change + (options ? ` with ${JSON.stringify(options).slice(0, 50)}` : ''), async () => {
      expect(await pruned(width, before, { passes: [pass], ...options })).toBe(after);
    });
  }
}

const unchanged = (gates: string, options?: Case[2]): Case => [gates, gates, options];

describe('the window pass', () => {
  const sevenLong = 't2 a c; t1 b; t1 b; t1 b; t1 b; t1 b; t2 a c';
  itTurns('window', 4, [
    ['t2 a c; t2 b c; t2 a c', 't2 b c'],
    ['t2 a b; t2 b c; t2 a b; t2 a c', 't2 b c'],
    ['t2 a b; t2 b c; t2 a b; t2 b c; t2 a c', ''],
    ['t2 a b; t2 a b', '', { window: 2 }],
    // Deleting every gate that a missing line controls is wrong with negative controls.
    ['t2 a b; t2 -a b', 't1 b'],
    ['t3 -a b c; t3 -a b c; t3 -a b c; t3 a b c', 't2 b c'],
    ['t3 -a b c; t2 b d; t2 -a d; t3 a b c; t2 a d', 't2 b c; t2 b d; t1 d'],
    // The line is missing from the first target only.
    unchanged('p3 a b c; t2 a b'),
    ['f3 a b c; f3 -a b c', 'f2 b c'],
    unchanged('t1 a; t2 b c; t1 a'),
    unchanged(sevenLong),
    [sevenLong, 't1 b; t1 b; t1 b; t1 b; t1 b', { window: 7 }],
  ]);

  it('holds the missing line at the value that leaves the cheaper gates', async () => {
    const options = { passes: ['window' as const] };
    expect(await pruned(4, 't4 -a b d c; t4 -a b -d c; t3 a b c', options)).toBe('t2 b c');
    expect(await pruned(4, 't3 a b c; t2 -a d; t4 -a b d c; t2 -a d; t4 -a b d c', options)).toBe('t2 b c');
  });
});

describe('the stretch pass', () => {
  const swap = 't2 a b; t2 b a; t2 a b';
  const toffoliFromV = 'v2 c a; v2 b a; t2 c b; v+2 b a; t2 c b';
  itTurns('stretch', 3, [
    [`t1 c; ${swap}; t2 b a; t2 a b; t2 b a; t3 a c b`, 't1 c; t3 a c b'],
    ['t2 a b; t2 b a; t1 b; t3 a b c; t1 b; t2 b a; t2 a b; t3 a b c', ''],
    ['t2 a b; t2 b c; t2 a b; t2 b c', 't2 a c'],
    ['p3 a b c; p3 a b c', 't2 a c'],
    ['t1 a; t2 a b; t1 a', 't2 -a b'],
    unchanged('t1 a; t2 a b; t1 a', { gates: 'same' }),
    unchanged(swap),
    [swap, 'f2 a b', { gates: 'all' }],
    ['t3 a b c; t2 a b', 'p3 a b c', { gates: 'all' }],
    ['p3 a b c; t2 a b', 't3 a b c'],
    [toffoliFromV, 't3 c b a'],
    unchanged(toffoliFromV, { gates: 'same' }),
    [`${toffoliFromV}; t3 b c a`, ''],
    // These entangle, so that no Boolean signature exists.
    ['v a; t2 a b; v b c; t1 c; v b c; t2 b c; t1 c; t2 a b; v+ a', ''],
    ['v a b; t2 b c; v+ a b; h a; h a', 'v2 a b; t2 b c; v+2 a b'],
    ['h b; t2 a b; h b', 'z2 b a'],
    ['h a; h b; t2 a b; h a; h b; t2 b a', ''],
    ['h a; s a; h a', 'v1 a'],
    // The identity up to a global phase, which a control turns into a relative one.
    ['z b; t1 b; z b; t1 b', ''],
    ['z a b; t2 a b; z a b; t2 a b', 'z1 a'],
  ]);
});

describe('the commute pass', () => {
  itTurns('commute', 4, [
    ['t1 a; t2 b c; t1 a', 't2 b c'],
    ['t2 a b; t2 a c; t2 a b', 't2 a c'],
    unchanged('t2 a b; t2 b c; t2 a b'),
    unchanged('t2 a b; t2 c a; t2 a b'),
    ['t2 a b; t3 -a b c; t2 a b', 't3 -a b c'],
    ['v a b; t2 c b; v+ a b', 't2 c b'],
    unchanged('v2 a b; t2 b c; v+2 a b'),
    ['v a b; t2 a c; v a b', 't2 a b; t2 a c'],
    ['v a b; t2 a b', 'v+2 a b'],
    ['t3 a b c; t1 d; t3 b -a c', 't2 b c; t1 d'],
    ['v a b; v -a b', 'v1 b'],
    unchanged('v2 a b; v+2 -a b'),
    ['t3 a b c; t2 a c', 't3 a -b c'],
    unchanged('t3 a b c; t2 a c', { gates: 'same' }),
    ['f3 a b c; t2 a d; f3 a c b', 't2 a d'],
    ['p3 a b c; t2 d c; pi3 a b c', 't2 d c'],
    unchanged('p3 a b c; pi3 a c b'),
    unchanged('p3 a b c; t1 b; pi3 a b c'),
    ['q:4 a; t2 a b; q:4 a', 's1 a; t2 a b'],
    ['q:8 a b; q:16 a b', 'q2:0.1875pi a b'],
    // Two controlled half turns make a controlled -1, which is no identity.
    ['rz:1 a b; rz:1 a b', 'rz2:2pi a b'],
    ['rx:3 a; t2 b a; rx:-3 a', 't2 b a'],
    unchanged('h1 a; t2 a b; h1 a'),
  ]);
});

describe("the don't-care pass", () => {
  const adder = 't3 a b d; t2 a b; t3 b c d; t2 b c';
  const masks = { constants: '---0', garbage: '11--' };
  const neverBoth = truthTable(3, ['000', '000', '000', '000', '000', '000', '---', '---']);
  const lastOnlyIfA = truthTable(3, ['00-', '00-', '00-', '00-', '000', '000', '000', '000']);
  itTurns('dont-care', 4, [
    unchanged(adder, masks),
    [`t2 d c; ${adder}; t2 a b`, adder, masks],
    ['t3 a b c', 't2 b c', { constants: '1' }],
    ['t2 a d; t3 -a d b', 't2 a d', { constants: '---0' }],
    ['t2 a d; t3 a d b', 't2 a d; t2 d b', { constants: '---0' }],
    // Either control can go, but not both.
    ['t2 a c; t2 a d; t3 c d b', 't2 a d; t2 d b', { constants: '--00', garbage: '--11' }],
    ['t2 a d; f3 b a d', 't2 a d', { constants: '---0' }],
    ['v a c', '', { garbage: '--1' }],
    // The gate on the garbage line must stay: it leaves b fully mixed, on which V+ does nothing.
    ['v2 a b; t2 b c; v+2 a b', 'v2 a b; t2 b c', { garbage: '--1', compare: 'function' }],
    // With every output observed, a phase between inputs counts.
    unchanged('t2 a d; z1 d; t2 a d', { constants: '---0' }),
    // It does too where garbage comes back clean.
    unchanged('t2 a d; z1 d; t2 a d', { constants: '---0', garbage: '---1' }),
    ['t2 a d; z1 d; t2 a d', '', { constants: '---0', garbage: '---1', compare: 'function' }],
    ['rz:0.5 a; q:0.5 a b', ''],
    ['rz:0.5 a b', 'rz2:2pi a b'],
  ]);
  itTurns('dont-care', 3, [
    ['t3 a b c; t3 a -b c', 't2 a c', { spec: neverBoth, force: true }],
    ['t2 -a c; t3 a b c; t2 a b', 't2 b c; t2 a b', { spec: lastOnlyIfA, force: true }],
  ]);
});

describe('the pairs pass', () => {
  itTurns('pairs', 3, [
    ['t3 a b c; t3 a c b; t3 a b c', 't2 b c; t3 a c b; t2 b c'],
    // Line a can leave gates 1 and 3, or gates 2 and 4, but not all four; nor either once gates 1 and 4 are gone.
    ['t3 a b c; t3 a c b; t3 a b c; t3 a c b', 't3 a c b; t3 a b c'],
    ['t3 a b c; t3 a b c; t3 a b c', 't3 a b c'],
    // The same gate on other lines, after a swap.
    ['t1 a; f2 a b; t1 b', 'f2 a b'],
    ['f3 a b c; t2 a b; f3 a b c', 'f2 b c; t2 a b; f2 b c'],
    ['p3 a b c; t2 a b; pi3 a b c', 'p3 a b c; t2 a b; pi3 a b c'],
    // Every state that shows the first fault agrees here, yet the pair is no pair.
    unchanged('t2 a c; t2 b c'),
  ]);
});
