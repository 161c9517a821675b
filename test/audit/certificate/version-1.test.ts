// Certificates that users keep must be accepted by every later release. Nothing writes to this folder.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { readDesign, verify } from '../../../src/node/index.js';
import { checksum } from '../../public/release.js';

const FOLDER = join(import.meta.dirname, 'version-1');

it('keeps the certificates of version 1 as they were written', () => {
  expect(checksum(FOLDER)).toBe('2a5a6d889830d3f50c31da0fff36a8d4ac46e83a749142154dc3fd042832c97c');
});

it.each([
  ['adder.proof', 'adder.real', 'adder-mapped.real', ['table', 'clause']],
  ['multiplier.proof', 'multiplier.real', 'multiplier-horner.real', ['sum']],
  ['majority.proof', 'majority.real', 'majority.pla', ['table']],
  ['ancilla.proof', 'ancilla.real', 'ancilla-idle.real', ['clean', 'merge']],
  ['parities.proof', 'parities.real', 'parities-none.real', ['paired', 'again', 'polynomial']],
])('accepts %s', async (file, first, second, rules) => {
  const text = readFileSync(join(FOLDER, file), 'utf8');
  expect(text.split(/\s/)).toEqual(expect.arrayContaining(rules));
  const [a, b] = [await readDesign(join(FOLDER, first)), await readDesign(join(FOLDER, second))];
  expect(await verify(a, b, text)).toMatchObject({ accepted: true });
});
