import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Random } from '../../src/base/random.js';
import { revdd, ROOT, scratch } from '../support/cli.js';

const ADDER = readFileSync(join(ROOT, 'examples/adder.real'), 'utf8');

const real = (names: string[], gates: string[]) =>
  `.version 2.0\n.numvars ${names.length}\n.variables ${names.join(' ')}\n.begin\n${gates.join('\n')}\n.end\n`;

/** Its detecting sets are like random functions: too large as BDDs, and hard to cover. */
function scrambler(width: number, gates: number) {
  const random = new Random(1);
  const names = Array.from({ length: width }, (_, line) => `x${line}`);
  const gate = (i: number) =>
    `t${2 + (i % 4)} ${random
      .shuffle([...names])
      .slice(0, 2 + (i % 4))
      .join(' ')}`;
  return real(
    names,
    Array.from({ length: gates }, (_, i) => gate(i)),
  );
}

function folder(files: Parameters<typeof scratch>[0] = {}) {
  const cwd = scratch({ 'adder.real': ADDER, ...files });
  return {
    run: (line: string, input = '') => revdd(line.split(' '), { cwd, input }),
    path: (name: string) => join(cwd, name),
  };
}

function expectRefusal({ status, stdout, stderr }: ReturnType<typeof revdd>, message: string) {
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(stderr).toContain(message);
  expect(stderr).not.toMatch(/^\s+at /m);
}

describe('atpg', () => {
  it('writes tests that faultsim grades the same way', () => {
    const { run } = folder();
    const made = run('atpg adder.real --model smgf,stuck-at --hide-garbage --minimal -o tests.txt --json');
    expect([made.status, made.stderr]).toEqual([0, '']);
    const { tests, lowerBound, curve, untestableFaults } = made.json();
    expect(made.json()).toMatchObject({
      faults: '32',
      detected: '27',
      untestable: '5',
      aborted: '0',
      minimal: true,
    });
    expect(tests).toHaveLength(lowerBound);
    const graded = run('faultsim adder.real tests.txt -m SMGF -m stuck-at --hide-garbage --json').json();
    expect(graded).toMatchObject({ faults: '32', detected: '27', undetected: untestableFaults, curve });
  });

  it('pipes its tests, and says how many a baseline missed', () => {
    const { run } = folder();
    const { stdout } = run('atpg adder.real -m cell --free-constants --strategy genetic --seed 7 -o -');
    expect(stdout).toMatch(/^# The strategy missed faults, so \d tests had to be added\.$/m);
    expect(run('faultsim adder.real - -m cell --free-constants', stdout).stdout).toMatch(
      /^24 of 24 faults detected \(100%\)/,
    );
  });

  it('gives its best set and a lower bound when no minimum is proved in time', () => {
    const { status, json } = folder({ 'c.real': scrambler(10, 1000) }).run(
      'atpg c.real -m smcf --minimal --timeout 1.5 --json',
    );
    expect(status).toBe(3);
    // A very slow machine may not even get as far as a set.
    if (json().error) return expect(json().error).toBe('out of time');
    expect(json()).toMatchObject({ stopped: 'time', minimal: false });
    expect(json().lowerBound).toBeLessThanOrEqual(json().tests.length || Infinity);
  });

  it('refuses bad usage, and names the line of a gate outside the models', () => {
    const { run } = folder({
      'h.real': real(['a'], ['t1 a', 'h1 a']),
      'v.real': real(['a', 'b'], ['v1 a', 't2 a b']),
    });
    expectRefusal(run('atpg adder.real'), '--model is needed');
    expectRefusal(run('atpg adder.real -m smgf,msgf'), "unknown fault model 'msgf'");
    expectRefusal(run('atpg h.real -m smgf'), 'h.real:6: the fault models cover');
    expectRefusal(run('atpg v.real -m smgf'), 'v.real:6: on input 00 gate 1 reads a line between 0 and 1');
  });
});

describe('faultsim', () => {
  it('reads a tests file as Windows saves it', () => {
    const { run } = folder({ 't.txt': Buffer.from('\ufeff# tests\r\n 1100 # first\r\n\r\n1100', 'utf16le') });
    expect(run('faultsim adder.real t.txt -m smgf --json').json()).toEqual({
      faults: '4',
      detected: '2',
      undetected: ['smgf:2', 'smgf:3'],
      complete: true,
      models: [{ model: 'smgf', faults: '4', detected: '2' }],
      curve: ['2', '2'],
    });
  });

  it('names the line of a bad test, and warns of an empty file', () => {
    const { run } = folder({ 'short.txt': '1100\n110\n', 'constant.txt': '#\n1101\n', 'empty.txt': '' });
    expectRefusal(run('faultsim adder.real short.txt -m smgf'), 'short.txt:2: the pattern has 3 bits');
    expectRefusal(
      run('faultsim adder.real constant.txt -m smgf'),
      "constant.txt:2: line 'd' is the constant 0",
    );
    expect(run('faultsim adder.real empty.txt -m smgf')).toMatchObject({
      status: 0,
      stderr: 'warning: empty.txt holds no test\n',
    });
  });
});

describe('fault-table', () => {
  it('saves a table, under any name, that the commands load with its models and mode', () => {
    const { run } = folder();
    const built = run('fault-table adder.real -m smgf --hide-garbage -o saved --json').json();
    expect(built).toMatchObject({
      faults: '4',
      untestable: '0',
      classes: 4,
      undominated: 2,
      nodes: expect.any(Number),
    });
    expect(built.rows[0]).toEqual({ fault: 'smgf:0', detectingInputs: '2', probability: '0.25' });
    expect(run('fault-table saved --input 1100 --fault smgf:2 --limit 1 --json').json()).toEqual({
      ...built,
      output: null,
      inputQueries: [{ input: '1100', count: '2', faults: ['smgf:0', 'smgf:1'] }],
      faultQueries: [{ ...built.rows[2], cubes: ['0110'], complete: false }],
    });
    expect(run('atpg saved --fault smgf:2 --json').json()).toEqual(
      run('atpg adder.real --hide-garbage --fault smgf:2 --json').json(),
    );
    expectRefusal(run('diagnose saved --residue adder.real'), 'this is a fault table');
    expect(run('atpg adder.real --table saved').stdout).toMatch(
      /^2 tests \(a proved minimum\) for smgf; .* garbage hidden/,
    );
    expect(run('faultsim saved -', '1100').stdout).toMatch(/^2 of 4 faults detected .* garbage hidden/);
  });

  it('refuses a damaged or foreign table by name, and writes nothing after a bad query', () => {
    const { run, path } = folder({ 'other.real': ADDER.replace('t2 b c', 't2 c b'), 'text.rft': ADDER });
    run('fault-table adder.real -m smgf -o a.rft');
    writeFileSync(path('cut.rft'), readFileSync(path('a.rft')).subarray(0, -1));
    expectRefusal(run('atpg cut.rft'), 'cut.rft: this fault table is damaged');
    expectRefusal(run('fault-table text.rft'), 'text.rft: this is not a revdd fault table');
    expectRefusal(
      run('atpg other.real --table a.rft'),
      'a.rft: this fault table was made for another circuit',
    );
    expectRefusal(run('fault-table a.rft --fault smcf:0:a -o a.csv'), 'the table holds smgf');
    expect(existsSync(path('a.csv'))).toBe(false);
  });

  it('exits with 3 where the table does not fit the time', () => {
    const { status, json } = folder({ 'c.real': scrambler(60, 3000) }).run(
      'fault-table c.real -m smgf --timeout 0.5 --json',
    );
    expect([status, json()]).toEqual([3, { error: 'out of time' }]);
  });
});

describe('inject', () => {
  it('writes a circuit that check tells from the original exactly if the fault is testable', () => {
    const { run } = folder();
    expect(run('inject adder.real --fault stuck-at:2:b:0 -o seen.real --json').json()).toMatchObject({
      fault: 'stuck-at:2:b:0',
      index: 2,
      removed: [],
      added: ['f2 b fault0'],
      addedLines: ['fault0'],
      before: { gates: 4, cost: 12 },
      after: { gates: 5, cost: 15 },
    });
    run('inject adder.real --fault stuck-at:0:d:0 -o unseen.real');
    expect([run('check adder.real seen.real').status, run('check adder.real unseen.real').status]).toEqual([
      1, 0,
    ]);
  });

  it('refuses a fault that the circuit lacks, and two at once', () => {
    const { run } = folder();
    expectRefusal(
      run('inject adder.real --fault smcf:1:b -o out.real'),
      "line 'b' does not fit gate 1 (line 11): t2 a b",
    );
    expectRefusal(
      run('inject adder.real --fault smgf:0 --fault rgf:0 -o out.real'),
      'cannot both change gate 0',
    );
  });
});
