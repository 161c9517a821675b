import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { describe, expect, it } from 'vitest';
import { revdd, scratch } from '../support/cli.js';
import { describeShared, SHARED } from '../support/shared.js';

const real = (...gates: string[]) => `.numvars 3\n.variables a b c\n.begin\n${gates.join('\n')}\n.end\n`;
const FILES = {
  'x.real': real('t2 a b', 't1 c', 't3 a b c', 't1 c'),
  'y.real': real('t2 a b', 't3 a b c'),
  'z.real': real('t2 a b'),
  'and.pla': '.i 2\n.o 1\n11 1\n.e\n',
};
const REVERSED_MASK =
  '.numvars 3\n.variables f y x\n.inputs 0 y x\n.outputs f y x\n.constants 0--\n.garbage 11-\n.begin\nt3 x -y f\n.end\n';
const HAS_LATEX = spawnSync('pdflatex', ['--version']).status === 0;

function project(files = {}) {
  const cwd = scratch({ ...FILES, ...files });
  const read = (name: string) => readFileSync(join(cwd, name), 'utf8');
  const run = (line: string, ...more: string[]) => revdd([...line.split(' '), ...more], { cwd });
  return {
    cwd,
    read,
    run,
    batch: (line: string, ...more: string[]) => run(`batch -j 1 ${line}`, ...more),
    csv: (name: string) => parse<Record<string, string>>(read(name), { columns: true, bom: true }),
  };
}

describe('revdd batch --run', () => {
  it.each([
    ['info', 'x.real', '', ''],
    ['prune', 'x.real', ' --window 4 --garbage=--1', 'x.real'],
    ['atpg', 'x.real', ' -m smgf --model smcf', 'x.txt'],
    ['fault-table', 'x.real', ' --model smgf', 'x.rft'],
    ['debug', 'z.real', ' --engine sat --spec y.spec', 'z.real'],
    ['synth', 'and.pla', ' --method esop', 'and.real'],
    ['convert', 'x.real', ' --to qasm2 --invert', 'x.qasm'],
  ])('answers and writes what %s does', (job, file, flags, made) => {
    const spec = '.numvars 3\n.variables a b c\n.begin\n000\n001\n010\n011\n111\n110\n100\n101\n.end\n';
    const { run, batch, read } = project({ 'y.spec': spec });
    const [golden, against] = job === 'debug' ? [' y.real', ' --against y.real'] : ['', ''];
    const alone = run(`${job} ${file}${golden}${flags} --json${made && ` -o alone-${made}`}`);
    const rows = batch(`${file}${flags}${against} --json${made && ' --out-dir out'} --run ${job}`);
    expect([alone.status, rows.status]).toEqual([0, 0]);
    const varying = { seconds: 0, output: 0, rows: 0 };
    expect({ ...rows.json().results[0].answer, ...varying }).toEqual({ ...alone.json(), ...varying });
    if (made) expect(read(`out/${made}`)).toBe(read(`alone-${made}`));
  });

  it("takes a job's options from the cells of a manifest, and its paths from the manifest's folder", () => {
    const rows = [
      'a;Garbage;force;options;window',
      'x.real',
      "x.real;'--1",
      'x.real;;no;--garbage=-11;4.0',
      'gone.real',
    ];
    const { cwd, csv } = project({ 'm.csv': rows.join('\r\n') });
    mkdirSync(join(cwd, 'away'));
    const line = 'batch ../m.csv --run prune --force -j 1 --out-dir out --table t.csv --json';
    const { status, json } = revdd(line.split(' '), { cwd: join(cwd, 'away') });
    expect(status).toBe(2);
    expect(csv('away/t.csv')).toMatchObject([
      { name: 'x', 'gates before': '4', 'gates after': '2', file: '../x.real', output: 'out/x.real' },
      { 'gates after': '1', output: 'out/x-2.real' },
      { 'gates after': '0', output: 'out/x-3.real' },
      { status: 'error', 'gates after': '', note: 'gone.real: no such file' },
    ]);
    expect([1, 2].map((k) => json().results[k].flags.flat().includes('force'))).toEqual([true, false]);
  });

  it('prunes each circuit to its own labels where its mask is in doubt', () => {
    const { batch, read } = project({ 'two.real': REVERSED_MASK });
    expect(batch('two.real x.real --run prune --trust-labels --out-dir out').status).toBe(0);
    expect(read('out/two.real')).toMatch(/^\.garbage -11$[^]*^t3 .* f$/m);
  });

  it('joins shards, and runs a row again if its options or its output change', () => {
    const { batch, cwd, read } = project();
    const line = 'x.real y.real z.real --run prune --out-dir out -o r.jsonl --json';
    const reused = (more: string) => batch(`${line} ${more}`).json().reused;
    expect(batch(`${line} --shard 2/2`).json()).toMatchObject({ rows: 1, passed: 1 });
    expect(reused('--job-timeout 900')).toBe(1);
    rmSync(join(cwd, 'out/x.real'));
    expect(reused('--job-memory 2G')).toBe(2);
    expect(readdirSync(join(cwd, 'out'))).toEqual(['x.real', 'y.real', 'z.real']);
    expect(reused('--window 3')).toBe(0);
    const stored = read('r.jsonl');
    expect(batch('x.real --run info -o r.jsonl').stderr).toContain('these are results of prune');
    expect(read('r.jsonl')).toBe(stored);
  });

  it('marks a row that a limit ended, and one without a fix', () => {
    const { batch, read } = project();
    expect(batch('x.real --run prune --job-memory 1 --table t.md').status).toBe(3);
    expect(read('t.md')).toMatch(/\| x +\| unknown \|/);
    const { status, stdout } = batch('x.real --run debug --expect', 'a = b; b = c; c = a');
    expect([status, stdout]).toEqual([1, expect.stringMatching(/^x +failed +no-fix/m)]);
  });

  it('holds files against their namesakes in a folder', () => {
    const { batch, cwd } = project();
    mkdirSync(join(cwd, 'old'));
    writeFileSync(join(cwd, 'old/x.tfc'), '.v a,b,c\nBEGIN\nt2 a,b\nt3 a,b,c\nEND\n');
    writeFileSync(join(cwd, 'old/y.real'), FILES['z.real']);
    const { json, stderr } = batch('x.real y.real z.real --against old -o r.csv --json');
    expect(json().results).toMatchObject([{ status: 'passed' }, { status: 'failed' }, { status: 'error' }]);
    expect(stderr).toContain('--table');
  });

  it.each([
    ['x.real', 'give --against, --expect or a manifest, or another job with --run'],
    ['x.real m.csv --run info', 'a manifest comes alone'],
    ['x.real --run info --window 3', "unknown option '--window'"],
    ['x.real --run prune --out-dir .', '--out-dir would overwrite this file'],
    ['x.real --run info --table t.txt', 'ends in .csv'],
    ['m.csv --run info --table m.csv', '--table would overwrite this input'],
    ['m.csv --run prune', "m.csv:2: window: '1' is invalid"],
  ])('refuses %s', (line, message) => {
    const { batch, read } = project({ 'm.csv': 'a,window\nx.real,1\n' });
    expect(batch(line)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
    expect(read('x.real')).toBe(FILES['x.real']);
  });
});

describe('the table of check', () => {
  it('is a manifest whose failed rows pass with the options that it found', () => {
    const { batch, csv, cwd } = project({
      'two.real': REVERSED_MASK,
      'two.pla': '.i 2\n.o 1\n10 1\n.e\n',
      'm.csv':
        'name,a,b,verdict,assume\n=2+2,two.real,two.pla\n,x.real,z.real,,a == 0\n,x.real,z.real,not-equivalent',
    });
    mkdirSync(join(cwd, 'tables'));
    expect(batch('m.csv --table tables/t.csv').status).toBe(1);
    expect(csv('tables/t.csv')).toMatchObject([
      { name: "'=2+2", result: 'not-equivalent', 'proved with': "'--garbage=-11, --map reverse" },
      { options: "'--assume 'a == 0'", result: 'equivalent', 'proved with': '' },
      { status: 'passed', 'proved with': '' },
    ]);
    const { status, stderr, json } = batch('tables/t.csv --json');
    expect([status, json().results[0].name]).toEqual([0, '=2+2']);
    expect(stderr).not.toContain('ignored');
  });
});

describeShared('twenty RevLib circuits', () => {
  it.skipIf(!HAS_LATEX)(
    `are pruned into a table that compiles${HAS_LATEX ? '' : ' (skipped: no pdflatex)'}`,
    () => {
      const folder = join(SHARED, 'corpus/real');
      const files = readdirSync(folder)
        .map((name) => join(folder, name))
        .filter((path) => readFileSync(path).length < 900)
        .slice(0, 20);
      const { batch, read, cwd } = project();
      expect(batch('--run prune --trust-labels --table t.tex --json', ...files).json().passed).toBe(20);
      expect(read('t.tex').match(/\\\\$/gm)).toHaveLength(21);
      expect(spawnSync('pdflatex', ['-halt-on-error', 't.tex'], { cwd }).status).toBe(0);
      expect(existsSync(join(cwd, 't.pdf'))).toBe(true);
    },
  );
});
