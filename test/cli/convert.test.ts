import { readdirSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { revdd, scratch } from '../support/cli.js';

const CIRCUIT = `# A full gate
.version 2.0
.numvars 4
.variables a b c d
.inputs x y z 1
.outputs g g g f
.constants ---1
.garbage 111-
.begin
t4 a -b c d
.end
`;

describe('revdd convert', () => {
  it('brings a file back through pipes as it was', () => {
    const through = (input: string, format: string) =>
      revdd(['convert', '-', '--to', format], { input }).stdout;
    expect(['qasm', 'tfc', 'real'].reduce(through, CIRCUIT)).toBe(CIRCUIT);
  });

  it('reports what it wrote, and the line that a mapping adds', () => {
    const cwd = scratch({ 'c.real': CIRCUIT });
    const run = revdd(['convert', 'c.real', '--ncv', '-o', 'm.qasm', '--json'], { cwd });
    expect(run.json()).toMatchObject({ from: 'real', to: 'qasm', output: 'm.qasm', lines: 5 });
    expect(run.stderr).toBe("note: the mapping needs one more line, 'ancilla', which starts and ends at 0\n");
    expect(revdd(['check', 'c.real', 'm.qasm'], { cwd }).status).toBe(0);
  });

  it.each([
    [['--ncv', '-o', 'out.tfc'], 2, 'TFC cannot express gate'],
    [['-o', 'out.v'], 2, 'give --to'],
    [['--json'], 2, 'give -o a file'],
    [['-o', 'out.pla', '--timeout', '0.001'], 3, 'out of time'],
  ])('writes nothing with %j', (args, status, cause) => {
    const cwd = scratch({ 'c.real': CIRCUIT });
    const run = revdd(['convert', 'c.real', ...args], { cwd });
    expect(run).toMatchObject({ status, stderr: expect.stringContaining(cause) });
    expect(readdirSync(cwd)).toEqual(['c.real']);
  });
});

describe('revdd convert with declarations', () => {
  it('writes the constants and garbage of its options', () => {
    const cwd = scratch({ 'c.real': '.numvars 3\n.variables a b c\n.begin\nt3 a b c\n.end\n' });
    const { stdout } = revdd(['convert', 'c.real', '--constants=--0', '--garbage=11-'], { cwd });
    expect(stdout).toMatch(/^\.constants --0\n\.garbage 11-$/m);
  });
});
