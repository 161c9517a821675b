// Names of qubits in options, where a placement gives one name two meanings.
import { describe, expect, it } from 'vitest';
import { check, parseDesign, type CheckOptions } from '../../src/index.js';

const read = (body: string) => parseDesign(`OPENQASM 3.0;\ninclude "stdgates.inc";\n${body}\n`);
const run = async (a: string, b: string, options: CheckOptions) =>
  check(await read(a), await read(b), { ...options, hints: false });

describe('names under a placement', () => {
  it('are those of the program in an assumption, whichever side that is', async () => {
    const program = 'qubit[2] q; bit[2] c; cx q[0], q[1]; c = measure q;';
    const device = 'qubit[4] q; bit[2] c; c[0] = measure q[3]; c[1] = measure q[1];';
    for (const [a, b, name] of [
      [program, device, 'A'],
      [device, program, 'B'],
    ]) {
      const { verdict, matching } = await run(a, b, { assume: 'q[0] == 0' });
      expect(verdict).toBe('equivalent');
      expect(matching.notes.join()).toContain(`q in --assume is that of ${name}`);
      expect((await run(a, b, { assume: 'q[0] == 1' })).verdict).toBe('not-equivalent');
    }
  });

  it('are those of the program in constants and garbage', async () => {
    const options = { map: 'place:1,0', constants: 'q[0]=0', garbage: 'q[0]' };
    const program = 'qubit[2] q; x q[1];';
    expect((await run(program, 'qubit[2] q; x q[0];', options)).verdict).toBe('equivalent');
    expect((await run(program, 'qubit[2] q; x q[1];', options)).verdict).toBe('not-equivalent');
  });

  it('may not shift the lines out of it', async () => {
    for (const masks of [{ constants: '0-,-0' }, { garbage: '1-,-1' }])
      await expect(
        run('qubit[2] q; x q;', 'qubit[2] q; x q;', { map: 'place:1,0', ...masks }),
      ).rejects.toThrow('the placement does not pair');
  });
});
