import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Cadical, loadCadical } from 'cadical-wasm';
import { describe, expect, it } from 'vitest';
import { commutedMultipliers, hardPair } from '../support/arithmetic.js';
import type { Circuit } from '../../src/circuit/circuit.js';
import { control, toffoli } from '../../src/circuit/gate.js';
import { formatReal } from '../../src/formats/real-writer.js';
import { CLI, revdd, ROOT, scratch } from '../support/cli.js';

const [ADDER, MAPPED, FAULTY] = ['adder', 'adder-mapped', 'adder-faulty'].map((name) =>
  join(ROOT, `examples/${name}.real`),
);

const folderOf = ([a, b]: Circuit[]) => scratch({ 'a.real': formatReal(a), 'b.real': formatReal(b) });
const checkIn = (cwd: string, ...flags: string[]) => revdd(['check', 'a.real', 'b.real', ...flags], { cwd });

describe('revdd check', () => {
  it('proves a mapping, and says how it matched the lines', () => {
    const { status, stdout, stderr } = revdd(['check', ADDER, MAPPED]);
    expect([status, stderr]).toEqual([0, '']);
    expect(stdout).toMatch(
      /^Equivalent \(sim, [\d.]+ s\)\nCompared as function: .*\nInputs matched by label, outputs by label.\n$/,
    );
  });

  it('shows a counterexample with its labels, and marks the output that differs', () => {
    const { status, stdout } = revdd(['check', ADDER, FAULTY]);
    expect(status).toBe(1);
    expect(stdout).toContain('Input 0110: a=0 b=1 cin=1');
    expect(stdout).toMatch(/sum +0 +0\n +carry +1 +0 +<- differs\n/);
  });

  it('prints one JSON object', () => {
    expect(revdd(['check', FAULTY, 'examples/full-adder.pla', '--json']).json()).toMatchObject({
      verdict: 'not-equivalent',
      engine: 'sim',
      exact: true,
      counterexample: { input: '0110' },
      hints: [],
    });
  });

  it('reads standard input', () => {
    expect(revdd(['check', '-', MAPPED], { input: readFileSync(ADDER, 'utf8') }).status).toBe(0);
  });

  it("keeps a file name's control characters off the terminal", () => {
    const cwd = scratch({ 'a\u001b[2J.real': readFileSync(ADDER) });
    const { stdout } = revdd(['check', 'a\u001b[2J.real', FAULTY], { cwd });
    expect(stdout).toContain('[2J.real');
    expect(stdout).not.toContain('\u001b');
  });

  it.each([
    [[ADDER, 'absent.real'], /absent\.real/],
    [[ADDER], /give a second design, or --expect/],
    [[ADDER, MAPPED, '--engine', 'magic'], /magic/],
    [[ADDER, MAPPED, '--timeout', 'soon'], /soon/],
    [[ADDER, MAPPED, '--garbage', '1'], /wrong length/],
    [[ADDER, MAPPED, '--emit', 'miter.txt'], /\.cnf/],
    [[ADDER, MAPPED, '--spec', ADDER], /a PLA or a SPEC file is needed/],
    [[ADDER, 'examples/half-turns.real'], /interfaces do not match/],
  ])('refuses bad usage %#', (args, cause) => {
    const { status, stderr, json } = revdd(['check', ...args, '--json']);
    expect(status).toBe(2);
    expect(stderr).toMatch(cause);
    expect(stderr).not.toMatch(/^\s+at /m);
    expect(json().error).toMatch(cause);
  });

  it('names the file, line, cause and text of a bad gate', () => {
    const cwd = scratch({ 'a.real': readFileSync(ADDER, 'utf8').replace('t2 a b', 't2 a z') });
    const { status, stderr } = revdd(['check', 'a.real', ADDER], { cwd });
    expect(status).toBe(2);
    expect(stderr).toMatch(/^revdd: a\.real:11: .*z.*\n {2}t2 a z\n$/);
  });
});

describe('--emit', () => {
  async function solve(dimacs: string) {
    const solver = new Cadical(await loadCadical(), { quiet: true });
    for (const row of dimacs.split('\n').filter((row) => /^-?\d/.test(row)))
      solver.addClause(row.split(' ').map(Number).slice(0, -1));
    return solver.solve() === 'satisfiable' ? [1, 2, 3].map((input) => Number(solver.value(input))) : null;
  }

  function emitted(other: string, name: string) {
    const cwd = scratch();
    revdd(['check', ADDER, other, '--emit', name], { cwd });
    return readFileSync(join(cwd, name), 'utf8');
  }

  // The faulty adder takes a·cin for (a ⊕ b)·cin, so it is wrong where b and cin are 1.
  it('writes clauses whose models are the counterexamples', async () => {
    expect(await solve(emitted(MAPPED, 'miter.cnf'))).toBeNull();
    expect((await solve(emitted(FAULTY, 'miter.cnf')))?.slice(1)).toEqual([1, 1]);
  });

  it('writes an AIGER graph that is 1 on exactly the counterexamples', () => {
    const rows = emitted(FAULTY, 'miter.aag').split('\n');
    const [, , inputs, , , ands] = rows[0].split(' ').map(Number);
    const differing = [...Array(8).keys()].filter((pattern) => {
      const values = [0, (pattern >> 2) & 1, (pattern >> 1) & 1, pattern & 1];
      const valueOf = (literal: number) => values[literal >> 1] ^ (literal & 1);
      for (const row of rows.slice(inputs + 2, inputs + 2 + ands)) {
        const [gate, left, right] = row.split(' ').map(Number);
        values[gate >> 1] = valueOf(left) & valueOf(right);
      }
      return valueOf(Number(rows[inputs + 1]));
    });
    expect(differing).toEqual([0b011, 0b111]);
  });
});

describe('hard pairs', () => {
  it('splits an enumeration over threads, and misses no input', () => {
    const [a, b] = commutedMultipliers(13);
    const last = toffoli(
      [...Array(26).keys()].map((line) => control(line, line !== 5)),
      26,
    );
    const flags = ['--engine', 'sim', '--threads', '2', '--verbose', '--no-hints', '--json'];
    const equal = checkIn(folderOf([a, b]), ...flags);
    expect(equal.json().verdict).toBe('equivalent');
    expect(equal.stderr).toMatch(/of share 1[^]*of share 2|of share 2[^]*of share 1/);
    const { counterexample } = checkIn(folderOf([a, { ...b, gates: [...b.gates, last] }]), ...flags).json();
    expect(counterexample.input).toBe('11111011111111111111111111' + '0'.repeat(13));
  });

  it.each(['1', '2'])('answers unknown at the timeout, on %s threads', (threads) => {
    const run = checkIn(folderOf(hardPair()), '--timeout', '1', '--threads', threads, '--json');
    expect([run.status, run.json().verdict, run.json().reason]).toEqual([3, 'unknown', 'out of time']);
  });

  it('answers unknown at the memory limit', () => {
    const run = checkIn(folderOf(hardPair()), '--engine', 'bdd', '--max-memory', '80');
    expect(run.status).toBe(3);
    expect(run.stdout).toMatch(/^Unknown: out of memory/);
  });

  it('ends with its threads at Ctrl-C', async () => {
    const args = [CLI, 'check', 'a.real', 'b.real', '--engine', 'sim', '--threads', '2', '--verbose'];
    const child = spawn(process.execPath, args, { cwd: folderOf(commutedMultipliers(19)) });
    // The threads start right after the first message, and have minutes of work.
    child.stderr.once('data', () => setTimeout(() => child.kill('SIGINT'), 300));
    expect(await once(child, 'exit')).toEqual([null, 'SIGINT']);
  });
});
