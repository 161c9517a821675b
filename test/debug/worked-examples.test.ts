import { describe, expect, it } from 'vitest';
import { applyFix, debug, type DebugEngine } from '../../src/debug/index.js';
import { circuit, show, truthTable } from '../support/circuits.js';
import { listOf } from './brute-force.js';

const GATES = ['t2 a b', 't3 b c a', 't1 c', 't2 c b', 't2 a c', 't3 b c a'];
/** RevLib's 3_17_14, which the papers on debugging use. */
const golden = circuit(3, GATES.join(';'));
const of = (gates: string[]) => circuit(3, gates.join(';'));
const twoErrors = of(GATES.with(1, 't2 c a').with(5, 't2 b a'));

describe.each<DebugEngine>(['auto', 'pidd', 'sat'])('the %s engine', (engine) => {
  it.each([
    ['a missing control', GATES.with(1, 't2 c a'), ['replace 1 t3 b c a']],
    [
      'an extra control',
      GATES.with(0, 't3 a c b'),
      ['insert 3 t3 a c b', 'insert 4 t3 a c b', 'replace 0 t2 a b'],
    ],
    ['a missing gate', GATES.toSpliced(2, 1), ['insert 2 t1 c']],
  ])('lists the fixes of %s', async (_, gates, fixes) => {
    const result = await debug(of(gates), golden, { engine });
    expect(listOf(result)).toEqual(fixes);
    expect(result).toMatchObject({ count: BigInt(fixes.length), complete: true, minimal: true });
  });

  it('needs two edits for two missing controls, though one gate hits every counterexample', async () => {
    expect(await debug(twoErrors, golden, { engine })).toMatchObject({ status: 'no-fix', complete: true });
    const result = await debug(twoErrors, golden, { engine, maxErrors: 3 });
    expect(listOf(result)).toContain('replace 1 t3 b c a; replace 5 t3 b c a');
    expect(result.fixes.every(({ edits }) => edits.length === 2)).toBe(true);
  });

  it('finds a wrong target that does not fire on the counterexample', async () => {
    const result = await debug(circuit(2, 't2 b a'), circuit(2, 't2 a b'), { engine });
    expect(listOf(result)).toEqual(['replace 0 t2 a b']);
  });

  it('repairs a circuit whose garbage differs', async () => {
    const masks = { garbage: '--1' };
    const result = await debug(circuit(3, 't1 b; t2 a c', masks), circuit(3, 't2 a b', masks), { engine });
    expect(listOf(result)).toEqual(['replace 0 t2 a b']);
  });

  it('does not take two flips for a gate', async () => {
    const result = await debug(circuit(3, ''), circuit(3, 't1 a; t2 c a; t2 c b'), { engine });
    expect(result.status).toBe('no-fix');
  });

  it('finds no fix for a function that is not reversible', async () => {
    const table = truthTable(2, ['00', '00', '10', '11']);
    expect((await debug(circuit(2, 't2 a b'), table, { engine, maxErrors: 2 })).status).toBe('no-fix');
  });

  it('proposes nothing for a right circuit', async () => {
    const result = await debug(golden, golden, { engine });
    expect(result).toMatchObject({ status: 'correct', fixes: [], count: 0n, complete: true });
  });
});

describe('the answer', () => {
  it('starts with the plainest fix, and groups those that differ in position', async () => {
    const { fixes, groups } = await debug(of(GATES.with(0, 't3 a c b')), golden);
    expect(fixes[0].edits[0].op).toBe('replace');
    expect(groups.map(({ edits }) => edits[0].indexes)).toEqual([[0], [3, 4]]);
  });

  it('cuts the list at the limit, and never the count', async () => {
    const result = await debug(of(GATES.with(0, 't3 a c b')), golden, { limit: 1 });
    expect([result.fixes.length, result.count, result.complete]).toEqual([1, 3n, true]);
  });

  it('names both wrong gates among the suspects', async () => {
    const { suspects } = await debug(twoErrors, golden);
    expect(suspects.map(({ index }) => index)).toEqual(expect.arrayContaining([1, 5]));
  });

  it('finds a V written for a V+ only when V gates are allowed', async () => {
    const faulty = circuit(3, 'v b c; t2 a b; v b c; t2 a b; v a c');
    const toffoli = circuit(3, 't3 a b c');
    expect(listOf(await debug(faulty, toffoli))).toEqual(['insert 2 t2 b c', 'insert 3 t2 b c']);
    const { fixes } = await debug(faulty, toffoli, { kinds: ['v'] });
    expect(show(applyFix(faulty, fixes[0]))).toBe('v2 b c; t2 a b; v+2 b c; t2 a b; v2 a c');
  });

  it('is unknown, with the reason, where a forced engine does not apply', async () => {
    const wide = await debug(circuit(11, 't1 a'), circuit(11, ''), { engine: 'pidd' });
    expect(wide).toMatchObject({
      status: 'unknown',
      complete: false,
      reason: expect.stringMatching(/10 lines/),
    });
    const half = await debug(circuit(2, 'v a b'), circuit(2, ''), { engine: 'sat' });
    expect(half).toMatchObject({ status: 'unknown', reason: expect.stringMatching(/Boolean/) });
  });

  it('keeps what it has proved when it is stopped, and does not call that complete', async () => {
    const signal = { aborted: false };
    const result = await debug(circuit(3, 't2 a b; '.repeat(9)), circuit(3, ''), {
      engine: 'pidd',
      signal,
      onProgress: ({ fraction = 0 }) => (signal.aborted = fraction > 0.5),
    });
    expect(result).toMatchObject({ status: 'fixed', complete: false, minimal: true, reason: 'cancelled' });
    expect(result.count).toBeLessThan(19n);
  });

  it('refuses bad options and edits', async () => {
    await expect(debug(golden, golden, { maxErrors: 0 })).rejects.toThrow('maxErrors must be');
    await expect(debug(golden, golden, { kinds: ['x' as 'v'] })).rejects.toThrow('kinds must be');
    const edits = [{ op: 'remove' as const, index: 6, gate: golden.gates[0] }];
    expect(() => applyFix(golden, { edits })).toThrow(RangeError);
  });
});
