import { spawnSync } from 'node:child_process';
import { closeSync, cpSync, existsSync, openSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { CLI, revdd, ROOT, scratch } from '../support/cli.js';

function examples() {
  const cwd = scratch();
  cpSync(join(ROOT, 'examples'), cwd, { recursive: true });
  return { cwd, run: (words: string) => revdd(words.split(' '), { cwd }) };
}

describe('the files that commands write', () => {
  it('sends the answer to standard error when a file takes standard output', () => {
    const { stdout, stderr } = examples().run('inject adder.real --fault smgf:0 -o -');
    expect(stdout).toMatch(/\.end\n$/);
    expect(stderr).toMatch(/^Injected smgf:0[^]*cost 12 -> 7\.\n$/);
  });

  it('names each in the text, and that of -o in the JSON', () => {
    const { run } = examples();
    expect(run('atpg adder.real -m smgf -o t.txt --report r.html').stdout).toMatch(
      /\nWrote t\.txt\.\nWrote r\.html\.\n$/,
    );
    expect(run('debug adder-two-errors.real adder.real -o out.real --json').json().output).toBeNull();
  });

  it.each([
    ['atpg adder.real -m smgf -o ./adder.real', '-o would overwrite this input'],
    ['fault-table link.real -m smgf -o adder.real', '-o would overwrite this input'],
    ['testable adder.real -s one-vector -o out.real --tests out.real', '-o and --tests need different files'],
    ['testable adder.real -s one-vector -o - --tests -', '-o and --tests cannot both use standard output'],
    ['testable adder.real -s one-vector -o out.real --tests no/t.txt', 'no such folder'],
    ['testable adder.real -s one-vector --output=', '-o needs the name of a file'],
    ['atpg missing.real -m smgf -o .', 'this is a folder'],
  ])('refuses %s before any work', (words, message) => {
    const { cwd, run } = examples();
    symlinkSync('adder.real', join(cwd, 'link.real'));
    const { status, json } = run(`${words} --json`);
    expect([status, json().error]).toEqual([2, expect.stringContaining(message)]);
    expect(existsSync(join(cwd, 'out.real'))).toBe(false);
    expect(readFileSync(join(cwd, 'adder.real'))).toEqual(readFileSync(join(ROOT, 'examples/adder.real')));
  });

  it.skipIf(!existsSync('/dev/full'))('never gives a full disk as the answer "no"', () => {
    const full = openSync('/dev/full', 'w');
    const args = [CLI, 'check', 'examples/adder.real', 'examples/adder-mapped.real', '--verbose'];
    const run = (stdout: number | 'pipe', stderr: number | 'pipe') =>
      spawnSync(process.execPath, args, { cwd: ROOT, stdio: ['ignore', stdout, stderr], encoding: 'utf8' });
    const [answerLost, notesLost] = [run(full, 'pipe'), run('pipe', full)];
    closeSync(full);
    expect([answerLost.status, notesLost.status]).toEqual([2, 0]);
    expect(answerLost.stderr).toContain('<stdout>: cannot write: the disk is full');
  });
});
