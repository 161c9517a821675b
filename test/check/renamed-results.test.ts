import { expect, it } from 'vitest';
import { check, parseDesign } from '../../src/index.js';

const read = (body: string) => parseDesign(`OPENQASM 3.0;\ninclude "stdgates.inc";\nqubit[4] q; ${body}\n`);

it.each([
  [
    'a final measurement',
    'bit flag; bit[2] c; flag = measure q[2]; c = measure q[0:1];',
    'bit flag; bit extra; bit[2] meas; flag = measure q[2]; extra = measure q[2]; meas = measure q[0:1];',
  ],
  [
    'a bit from mid-circuit',
    'bit flag; bit[2] c; flag = measure q[2]; if (flag) x q[3]; c = measure q[0:1];',
    'bit flag; bit[2] extra; bit[2] meas; flag = measure q[2]; extra[0] = measure q[2]; extra[1] = measure q[2]; if (extra[0] && extra[1]) x q[3]; meas = measure q[0:1];',
  ],
])('compares a renamed register beside a shared one, where one side also writes %s', async (_, a, b) => {
  const verdictWith = async (gates: string) =>
    (await check(await read(a), await read(gates + b), { hints: false })).verdict;
  expect(await verdictWith('z q[0];')).toBe('equivalent');
  expect(await verdictWith('x q[0];')).toBe('not-equivalent');
});
