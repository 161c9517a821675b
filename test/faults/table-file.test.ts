import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/base/input-error.js';
import { generateTests, loadFaultTable } from '../../src/faults/index.js';
import { MODEL_NAMES } from '../../src/faults/models/model-table.js';
import { circuit, show } from '../support/circuits.js';
import { legalPatterns, tableByInjection } from './brute-force.js';

// The fixtures were written by the first release. Never write them again: every later release must read them.
const fixture = (name: string) =>
  new Uint8Array(readFileSync(new URL(`../public/releases/b6ac802/stored/${name}`, import.meta.url)));
const BITS = fixture('v1-bits.rft');
const BDD = fixture('v1-bdd.rft');

const GATES = 't3 a -b c; f3 c a b; p3 a b c; pi3 b c a; v2 a c; v+2 b c';
const MASKS = { constants: '-1-', garbage: '1--' };
const SMALL = circuit(3, GATES, MASKS);

const load = (bytes: Uint8Array) => loadFaultTable(bytes, { file: 'saved.rft' });

/** Puts the right checksum on changed bytes. It is zlib's, taken from the end of a gzip stream. */
function sealed(bytes: Uint8Array) {
  const body = bytes.subarray(0, -4);
  return new Uint8Array(Buffer.concat([body, gzipSync(body).subarray(-8, -4)]));
}

describe('a version 1 table', () => {
  it('of bit rows, with every model and gate kind, answers as injection does', () => {
    const table = load(BITS);
    expect([show(table.circuit), table.circuit.lines]).toEqual([show(SMALL), SMALL.lines]);
    expect(table).toMatchObject({ freeConstants: false, hideGarbage: true, summary: { storage: 'bits' } });
    expect(table.models).toHaveLength(12);
    const truth = tableByInjection(SMALL, [...table.models], table);
    expect(table.summary.faults).toBe(BigInt(truth.size));
    for (const pattern of legalPatterns(SMALL)) {
      const detected = [...truth.keys()].filter((fault) => truth.get(fault)!.includes(pattern));
      expect(table.faultsDetectedBy(pattern).faults).toEqual(detected);
    }
  });

  it('of a BDD, with a class, answers as the gates say', async () => {
    const table = load(BDD);
    expect(show(table.circuit)).toBe('t11 a b c d e f g h i -j x; t2 x w');
    expect(table.summary).toMatchObject({
      storage: 'bdd',
      faults: 1026n,
      listed: 13,
      untestable: 0n,
      classes: 13,
      undominated: 13,
    });
    expect(table.heldByClass()).toEqual([{ name: 'pmgf:0:*', faults: 1013n, untestable: 0n }]);
    expect([...table.inputsDetecting('smgf:0').cubes]).toEqual([`1111111110${'-'.repeat(14)}`]);
    expect([...table.inputsDetecting('pmgf:0:b').cubes]).toEqual([`1011111110${'-'.repeat(14)}`]);
    expect(table.inputsDetecting('smgf:1').detectingInputs).toBe(2n ** 23n);
    expect(table.inputsDetecting('pmgf:0:a,j').detectingInputs).toBe(3n * 2n ** 14n);
    const result = await generateTests(table.circuit, { models: table.models, freeConstants: true, table });
    expect(result).toMatchObject({ detected: 1026n, lowerBound: 11, minimal: true });
  });

  it("is what this release writes, with zlib's checksum", () => {
    for (const bytes of [BITS, BDD]) expect([load(bytes).save(), sealed(bytes)]).toEqual([bytes, bytes]);
  });
});

describe('loading refuses, by name,', () => {
  it('a file with any byte changed, or cut anywhere', () => {
    for (let at = 0; at < BDD.length; at++) {
      expect(() => load(BDD.with(at, BDD[at] ^ (1 << (at % 8))))).toThrow(
        /^saved\.rft: this fault table is damaged/,
      );
      expect(() => load(BDD.subarray(0, at))).toThrow(
        at < 3 ? /^saved\.rft: this is not/ : /^saved\.rft: .* damaged/,
      );
    }
  });

  it('a file that grew, or went through a change of line ends', () => {
    expect(() => load(new Uint8Array([...BDD, 0]))).toThrow(/damaged/);
    expect(() => load(sealed(new Uint8Array([...BDD, 0])))).toThrow(/damaged: bytes follow its end/);
    expect(() => load(BDD.filter((byte) => byte !== 0x0d))).toThrow(/damaged/);
  });

  it('a newer file', () => {
    expect(() => load(sealed(BDD.with(8, 2)))).toThrow(
      'saved.rft: this fault table is from a newer revdd: it has format version 2, and this revdd reads up to version 1',
    );
  });

  it('a file of another kind', () => {
    const png = new Uint8Array([0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a, 0, 0, 0, 13, 73, 72, 68, 82]);
    for (const bytes of [new TextEncoder().encode('.version 1.0\n.numvars 3\n'), png])
      expect(() => load(bytes)).toThrow('saved.rft: this is not a revdd fault table');
  });

  it('wrong contents under a right checksum, unless they are another table', () => {
    let refused = 0;
    for (const bytes of [BDD, BITS]) {
      // The header is left to one change in eight, since most of it is JSON syntax.
      for (let at = 12; at < bytes.length - 4; at += bytes[at] > 32 ? 8 : bytes === BDD ? 1 : 5) {
        try {
          load(sealed(bytes.with(at, (bytes[at] + 1 + (at % 3) * 63) & 255))).rows();
        } catch (error) {
          expect(error).toBeInstanceOf(InputError);
          refused++;
        }
      }
    }
    expect(refused).toBeGreaterThan(200);
  });

  it.each([
    [circuit(3, GATES.replace('-b', 'b'), MASKS), {}, 'for another circuit: they differ at gate 0'],
    [circuit(3, `${GATES}; t1 a`, MASKS), {}, 'for another circuit: that has 6 gates, and this has 7'],
    [circuit(3, GATES, { ...MASKS, constants: '-0-' }), {}, "for another circuit: they differ at line 'b'"],
    [SMALL, { models: ['smgf' as const] }, `for ${MODEL_NAMES.slice(0, 12)}, not for smgf`],
    [SMALL, { freeConstants: true }, 'with constants held'],
    [SMALL, { hideGarbage: false }, 'with garbage hidden'],
  ])('a table made for something else (%#)', (other, change, cause) => {
    const table = load(BITS);
    const options = { models: table.models.toReversed(), hideGarbage: true };
    table.checkMadeFor({ ...SMALL, comments: ['another comment'] }, options);
    expect(() => table.checkMadeFor(other, { ...options, ...change })).toThrow(
      `saved.rft: this fault table was made ${cause}`,
    );
  });
});
