import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { describe, expect, it } from 'vitest';
import { CLI, revdd, scratch } from '../support/cli.js';

const CIRCUIT = `.variables a b c d
.inputs x y z 0
.outputs g g f h
.constants ---0
.garbage 11--
.inputbus n a b
.begin
t3 a b d
t1 c
p a b c
v a d
.end
`;

describe('revdd info', () => {
  it('measures a circuit from standard input', () => {
    expect(revdd(['info', '-', '--json'], { input: CIRCUIT }).json()).toEqual({
      format: 'real',
      lines: 4,
      gates: 4,
      controls: 4,
      cost: 11,
      depth: 3,
      kinds: { toffoli: 2, peres: 1, v: 1 },
      inputs: 3,
      outputs: 2,
      constants: 1,
      garbage: 2,
      inputLabels: ['x', 'y', 'z'],
      outputLabels: ['f', 'h'],
      buses: [{ name: 'n', role: 'input', width: 2 }],
    });
  });

  it('describes a function, and prints no control character of a label', () => {
    const { stdout } = revdd(['info', '-'], { input: '.i 1\n.o 1\n.ob "\x1b[2J"\n1 -\n.e' });
    expect(stdout).toBe(
      'format   pla\ninputs   1 (x0)\noutputs  1 ("\ufffd[2J")\nrows     1, with don\'t-cares\n',
    );
  });

  it('exits 3 at its time limit while it waits for a silent pipe', async () => {
    const child = spawn(process.execPath, [CLI, 'info', '-', '--timeout', '0.2']);
    expect(await once(child, 'exit')).toEqual([3, null]);
  });

  it('exits 2 with the file, the line, the cause and the text', () => {
    const cwd = scratch({ 'bad.real': CIRCUIT.replace('t1 c', 't1 e') });
    const run = revdd(['info', 'bad.real', '--json'], { cwd });
    expect(run).toMatchObject({ status: 2, stderr: "revdd: bad.real:9: unknown line 'e'\n  t1 e\n" });
    expect(run.json()).toMatchObject({ file: 'bad.real', line: 9 });
  });
});
