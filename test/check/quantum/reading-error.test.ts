import { expect, it } from 'vitest';
import { check, parseDesign } from '../../../src/index.js';

const read = (body: string) => parseDesign(`OPENQASM 3.0;\ninclude "stdgates.inc";\nqubit q; ${body}\n`);

it.each(['ry((1e6 + 5e-11) - 1e6) q;', 'ry(1e6 + 5e-11) q; ry(-1e6) q;'])(
  'counts what reading "%s" loses in the distance',
  async (body) => {
    const [turned, idle] = await Promise.all([body, ''].map(read));
    expect((await check(turned, idle, { tolerance: 1e-11 })).verdict).toBe('unknown');
    expect((await check(turned, idle, { tolerance: 1e-7 })).distanceBound).toBeGreaterThanOrEqual(2.5e-11);
  },
);
