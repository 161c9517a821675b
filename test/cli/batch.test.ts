import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { CLI, revdd, scratch } from '../support/cli.js';
import { describeShared, SHARED } from '../support/shared.js';

const real = (...gates: string[]) => `.numvars 2\n.variables a b\n.begin\n${gates.join('\n')}\n.end\n`;
const CIRCUITS = {
  'x.real': real('t2 a b'),
  'y.real': real('t1 b', 't2 -a b'),
  'z.real': real('t2 b a'),
  'bad.real': real('t2 a q'),
};

const qasm = (width: number, gates = '') =>
  `OPENQASM 2.0;\ninclude "qelib1.inc";\nqreg q[${width}];\n${gates}\n`;
const PROGRAMS = {
  'id.qasm': qasm(1),
  't.qasm': qasm(1, 't q[0];'),
  'tiny.qasm': qasm(1, 'rz(0.001) q[0];'),
  'copy.qasm': qasm(2, 'cx q[0],q[1];'),
};

/** A folder with the circuits and the manifest `m.tsv`, whose cells are given with spaces between. */
function project(rows: string[], files = {}) {
  const cwd = scratch({ ...CIRCUITS, ...files, 'm.tsv': rows.join('\n').replaceAll(' ', '\t') });
  const read = (name: string) => readFileSync(join(cwd, name), 'utf8');
  return {
    cwd,
    read,
    write: (name: string, text: string) => writeFileSync(join(cwd, name), text),
    batch: (...args: string[]) => revdd(['batch', 'm.tsv', '-j', '1', ...args], { cwd }),
    stored: (name = 'r.jsonl') =>
      read(name)
        .trimEnd()
        .split('\n')
        .map((line) => JSON.parse(line)),
  };
}

const statuses = (results: { status: string }[]) => results.map(({ status }) => status);
const isInstalled = (tool: string) => spawnSync('sh', ['-c', `command -v ${tool}`]).status === 0;

describe('revdd batch', () => {
  it('judges each row, and a bad file costs one', () => {
    const { batch, stored, read } = project([
      'a b verdict',
      'x.real y.real',
      'x.real bad.real',
      'x.real z.real not-equivalent',
      'x.real z.real equivalent',
      'x.real y.real not-equivalent',
      'gone.real y.real',
    ]);
    const { status, stdout } = batch('-j', '2', '-o', 'r.jsonl', '--junit', 'r.xml');
    expect(status).toBe(1);
    expect(statuses(stored())).toEqual(['passed', 'error', 'passed', 'failed', 'failed', 'error']);
    expect(stdout).toMatch(/^error +line 3: x.real vs bad.real\n +bad.real:4: /);
    expect(stdout).toMatch(/6 rows in .* s: 2 passed, 2 failed, 2 errors\nWrote /);
    expect(read('r.xml')).toContain('tests="6" failures="2" errors="2"');
  });

  it('reads a manifest saved on Windows, from any folder, and finds its files above it', () => {
    const { cwd } = project([]);
    mkdirSync(join(cwd, 'cases'));
    writeFileSync(join(cwd, 'cases/m.csv'), '\ufeffA;B\r\n"x.real";.\\y.real\r\n', 'utf16le');
    const run = revdd(['batch', join(cwd, 'cases/m.csv'), '--json']);
    expect([run.status, run.json()]).toMatchObject([0, { rows: 1, passed: 1, root: cwd }]);
    expect(revdd(['batch', 'cases/m.csv', '--root', 'cases'], { cwd }).status).toBe(2);
  });

  it('applies the options and the specification of a row', () => {
    const pla = '.i 2\n.o 2\n.type fr\n00 00\n.e\n';
    const { batch } = project(
      ['a b garbage spec engine', 'x.real i.real -1  bdd', 'x.real z.real  s.pla', 'x.real z.real  x.real'],
      { 'i.real': real(), 's.pla': pla },
    );
    expect(batch('--json').json().results).toMatchObject([
      { status: 'passed', engine: 'bdd' },
      { status: 'passed' },
      { status: 'error' },
    ]);
  });

  it('keeps finished rows, but none whose files, includes or options changed', () => {
    const qasm = 'OPENQASM 2.0;\ninclude "qelib1.inc";\ninclude "g.inc";\nqreg q[2];\ng q[0],q[1];\n';
    const { batch, write, read, stored } = project(
      ['a b', 'x.real y.real', 'x.real g.qasm', 'x.real x.real'],
      {
        'g.qasm': qasm,
        'g.inc': 'gate g a,b { cx a,b; }',
      },
    );
    const again = (...args: string[]) => batch('-o', 'r.jsonl', '--json', ...args).json();
    expect(again()).toMatchObject({ passed: 3, reused: 0 });
    write('r.jsonl', read('r.jsonl').slice(0, -20));
    write('g.inc', 'gate g a,b { cx b,a; }');
    expect(again()).toMatchObject({ passed: 2, failed: 1, reused: 1 });
    write('m.tsv', 'a,b,verdict\nx.real,g.qasm,not-equivalent\nx.real,y.real');
    expect(again()).toMatchObject({ passed: 2, reused: 2 });
    expect(stored()).toMatchObject([{ index: 0, line: 2, b: 'g.qasm', status: 'passed' }, { index: 1 }]);
    write('y.real', CIRCUITS['z.real']);
    expect(again()).toMatchObject({ failed: 1, reused: 1 });
    expect(again('--fresh').reused).toBe(0);
    expect(again('--ignore-phase').reused).toBe(0);
  });

  it('says that only the phase differs, and checks again under another comparison', () => {
    const { batch, stored } = project(['a b', 't.qasm id.qasm'], PROGRAMS);
    expect(batch('-o', 'r.jsonl').stdout).toContain('but the relative phase between the two differs');
    expect(stored()).toMatchObject([{ status: 'failed', comparison: 'state' }]);
    expect(batch('-o', 'r.jsonl', '--compare', 'function').stdout).not.toContain('kept');
    expect(stored()).toMatchObject([{ status: 'passed', comparison: 'function' }]);
    expect(batch('-o', 'r.jsonl', '--compare', 'function').stdout).toContain('1 of them kept');
  });

  it('checks again what was called equivalent under the weaker meaning', () => {
    const { batch, stored, write } = project(['a b', 't.qasm id.qasm'], PROGRAMS);
    batch('-o', 'r.jsonl');
    const earlier = { ...stored()[0], status: 'passed', verdict: 'equivalent', comparison: undefined };
    write('r.jsonl', `${JSON.stringify(earlier)}\n`);
    expect(batch('-o', 'r.jsonl').status).toBe(1);
  });

  it('says that an ancilla is not clean, and stores the bound of a tolerance', () => {
    const rows = ['a b clean-ancillas tolerance', 'id.qasm copy.qasm yes', 'id.qasm tiny.qasm no 0.01'];
    const { batch, stored } = project(rows, PROGRAMS);
    expect(batch('-o', 'r.jsonl').stdout).toContain('the ancillas do not come back clean');
    expect(statuses(stored())).toEqual(['failed', 'passed']);
    expect(stored()[1].distanceBound).toBeGreaterThanOrEqual(Math.sin(0.0005));
    expect(stored()[1].distanceBound).toBeLessThanOrEqual(0.01);
  });

  it('takes ancillas from their column', () => {
    const { batch, write } = project(['a b ancillas', 'one.real two.real yes', 'one.real two.real no']);
    write('one.real', '.numvars 1\n.variables a\n.begin\nt1 a\n.end\n');
    write('two.real', '.numvars 2\n.variables a b\n.begin\nt1 b\nt2 b a\n.end\n');
    expect(batch('--json').json()).toMatchObject({ passed: 1, errors: 1 });
  });

  it('streams JSON Lines, with no control character in any report', () => {
    const name = 'a\u001b[31m\u009b\u2028b';
    const { batch } = project(['name a b', `${name} x.real z.real`]);
    const { stdout, stderr, json } = batch('-o', '-');
    expect(json()).toMatchObject({ version: 1, name, status: 'failed' });
    expect(stdout + stderr).not.toMatch(/[^\P{Cc}\n]|\u2028/u);
  });

  it('calls a row unknown at its memory limit', () => {
    const { status, json } = project(['a b', 'x.real y.real']).batch('--job-memory', '1', '--json');
    expect([status, json().results[0].reason]).toEqual([3, expect.stringContaining('out of memory')]);
  });

  it.each([
    [['--shard', '0/2'], 'K from 1 to N'],
    [['-o', 'x.real'], 'x.real: -o would overwrite this input'],
    [['--junit', './m.tsv'], 'would overwrite this input'],
    [['--junit', 'no/r.xml'], 'no such folder'],
    [['-o', '-', '--json'], 'standard output'],
    [['--root', 'x.real'], '--root needs a folder'],
  ])('refuses %j', (args, message) => {
    const { batch, read } = project(['a b', 'x.real y.real']);
    expect(batch(...args)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
    expect(read('x.real')).toBe(CIRCUITS['x.real']);
  });

  it.skipIf(!isInstalled('parallel'))('is spread by GNU parallel, and the shards join up', () => {
    const { cwd, batch, stored } = project([
      'a b',
      'x.real y.real',
      'y.real x.real',
      'x.real x.real',
      'y.real y.real',
    ]);
    const shard = `'${process.execPath}' '${CLI}' batch m.tsv -j 1 --shard {}/3 -o part-{}.jsonl`;
    const script = 'parallel "$0" ::: 1 2 3 && cat part-*.jsonl > r.jsonl';
    expect(spawnSync('sh', ['-c', script, shard], { cwd }).status).toBe(0);
    expect(stored().map(({ index }) => index)).toEqual([0, 3, 1, 2]);
    expect(batch('-o', 'r.jsonl', '--shard', '2/3', '--json').json()).toMatchObject({ rows: 1, reused: 1 });
    expect(batch('-o', 'r.jsonl', '--json').json()).toMatchObject({ passed: 4, reused: 4 });
    expect(batch('--shard', '5/5', '--json').json()).toMatchObject({ rows: 0 });
  });
});

// Reading a named pipe blocks, which gives a row that never ends, and shows when a worker has come to it.
describe.skipIf(!existsSync(`/proc/self/task/${process.pid}/children`))(
  'revdd batch with a row that hangs',
  () => {
    function hanging() {
      const folder = project(['a b', 'x.real y.real', 'x.real pipe.real', 'y.real x.real']);
      spawnSync('mkfifo', [join(folder.cwd, 'pipe.real')]);
      return folder;
    }

    async function stuck() {
      const folder = hanging();
      const parent = spawn(process.execPath, [CLI, 'batch', 'm.tsv', '-j', '1', '-o', 'r.jsonl'], {
        cwd: folder.cwd,
      });
      onTestFinished(() => void parent.kill('SIGKILL'));
      const pipe = await open(join(folder.cwd, 'pipe.real'), 'w');
      onTestFinished(() => pipe.close());
      const worker = Number(readFileSync(`/proc/${parent.pid}/task/${parent.pid}/children`, 'utf8'));
      expect(worker).toBeGreaterThan(1);
      // Workers hold their parent's standard error, so it closes only once they are gone too.
      return { ...folder, parent, worker, allGone: once(parent, 'close') };
    }

    it('gives that row up at its time limit', () => {
      const { batch, write } = hanging();
      write('m.tsv', 'a,b,timeout\nx.real,pipe.real,0.01\nx.real,y.real');
      const { status, json } = batch('--json');
      expect([status, json().results]).toMatchObject([
        3,
        [{ status: 'unknown', reason: 'out of time' }, { status: 'passed' }],
      ]);
    });

    it('ends at --timeout, and reports the rest as unfinished', () => {
      const { batch, read } = hanging();
      const { status, json } = batch('--timeout', '0.3', '--junit', 'r.xml', '--json');
      expect([status, json().passed + json().unfinished]).toEqual([3, 3]);
      expect(read('r.xml')).toContain('type="unfinished"');
    });

    it('loses one row to a worker that is killed', async () => {
      const { worker, allGone, stored } = await stuck();
      process.kill(worker, 'SIGKILL');
      expect(await allGone).toEqual([70, null]);
      expect(statuses(stored())).toEqual(['passed', 'crashed', 'passed']);
    });

    it.each(['SIGINT', 'SIGKILL'] as const)(
      'leaves its finished rows and no process after %s',
      async (signal) => {
        const { parent, allGone, stored } = await stuck();
        parent.kill(signal);
        expect(await allGone).toEqual([null, signal]);
        expect(statuses(stored())).toEqual(['passed']);
      },
    );
  },
);

describeShared('revdd batch on the shared cases', () => {
  it('runs a manifest as it is', () => {
    const run = revdd([
      'batch',
      join(SHARED, 'cases/dont-care-pairs.tsv'),
      '--shard',
      '1/11',
      '-j',
      '1',
      '--json',
    ]);
    expect(run.json()).toMatchObject({ rows: 2, passed: 2 });
  });
});
