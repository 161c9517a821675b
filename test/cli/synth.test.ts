import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { revdd, scratch } from '../support/cli.js';

const ADDER = 'examples/full-adder.pla';

describe('revdd synth', () => {
  it('pipes a circuit that checks equal to its function', () => {
    const { stdout, stderr } = revdd(['synth', ADDER, '--method', 'esop', '-o', '-']);
    expect(stderr).toMatch(/^esop: 5 lines \(2 ancillas, 3 garbage outputs\)/);
    expect(revdd(['check', '-', ADDER], { input: stdout }).status).toBe(0);
  });

  it('writes an embedding, and builds that on the same lines', () => {
    const file = join(scratch(), 'adder.spec');
    const counts = { lines: 5, ancillas: 2, garbage: 3 };
    expect(revdd(['synth', ADDER, '--embed', '--parity', '-o', file, '--json']).json()).toEqual({
      ...counts,
      output: file,
    });
    expect(revdd(['synth', file, '--json']).json()).toMatchObject({ ...counts, method: 'rm' });
  });

  it('writes nothing when it is out of time or given a circuit', () => {
    const folder = scratch();
    expect(revdd(['synth', ADDER, '--timeout', '0.001', '-o', join(folder, 'a.real')]).status).toBe(3);
    expect(revdd(['synth', 'examples/half-turns.real', '-o', join(folder, 'b.real')]).status).toBe(2);
    expect(revdd(['synth', ADDER, '-o', join(folder, 'c.pla')]).stderr).toContain('only --embed writes');
    expect(readdirSync(folder)).toEqual([]);
  });
});
