import { describe, expect, it } from 'vitest';
import { revdd } from '../support/cli.js';

describe('revdd simulate', () => {
  it('groups values into patterns, and gives numbers as decimal strings', () => {
    const { runs } = revdd([
      'simulate',
      'examples/alu.src',
      'op=2',
      'a=6,b=7',
      'a=0xff',
      'b=0b11',
      '--json',
    ]).json();
    expect(runs.map((run) => run.outputValues)).toEqual([
      { a: '6', b: '7', result: '42' },
      { a: '255', b: '3', result: '2' },
    ]);
  });

  it('lets --init override a SIM file', () => {
    const run = revdd([
      'simulate',
      'examples/counter.src',
      'examples/counter.sim',
      '--init',
      'count=1',
      '--json',
    ]);
    expect(run.json().runs.map(({ outputValues }) => outputValues.count)).toEqual(['2', '3', '4', '0', '1']);
  });

  it('reads patterns from standard input, and warns of an overridden constant', () => {
    const run = revdd(['simulate', 'examples/half-turns.real', '--patterns', '-'], { input: '10\n0110\n' });
    expect(run.stdout.split('\n').filter((line) => !line.startsWith('#'))).toEqual([
      '1000 10v0',
      '0110 0111',
      '',
    ]);
    expect(run.stderr).toBe("warning: a pattern overrides the constant 0 on line 't'\n");
  });

  it('exits 2 on a bad value', () => {
    expect(revdd(['simulate', 'examples/alu.src', 'a=-1'])).toMatchObject({ status: 2, stdout: '' });
  });
});
