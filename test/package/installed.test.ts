import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { commutedMultipliers } from '../support/arithmetic.js';
import { formatReal } from '../../src/formats/real-writer.js';
import { ROOT } from '../support/cli.js';
import { servePlayground } from '../support/playground.js';

const NOT_SOURCE = /^(node_modules|dist|\.git|\.cache|docs\/api)$|\.generated\.ts$/;

const LIBRARY_USE = `
  import { check, readCircuit, type CheckResult } from 'revdd';
  import { BddManager } from 'revdd/bdd';
  import { PiddManager } from 'revdd/pidd';
  import { QmddManager } from 'revdd/qmdd';

  const log: string[] = [];
  const options = { engine: 'sim', threads: 2, log: (line: string) => void log.push(line) } as const;
  const result: CheckResult = await check(await readCircuit('a.real'), await readCircuit('b.real'), options);
  const shares = log.filter((line) => line.includes('share')).length;
  console.log(result.verdict, shares, [BddManager, QmddManager, PiddManager].map((made) => typeof made).join());
`;

const folder = mkdtempSync(join(tmpdir(), 'revdd-package-'));
const source = join(folder, 'source');
afterAll(() => rmSync(folder, { recursive: true, force: true }));

const run = (cwd: string, command: string, ...args: string[]) =>
  execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe' });

beforeAll(() => {
  cpSync(ROOT, source, { recursive: true, filter: (path) => !NOT_SOURCE.test(relative(ROOT, path)) });
  run(source, 'git', 'init');
  run(source, 'git', 'add', '.');
  run(source, 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.com', 'commit', '-m', 'Copy');
});

function tarball() {
  symlinkSync(join(ROOT, 'node_modules'), join(source, 'node_modules'));
  const path = join(source, run(source, 'npm', 'pack').trim().split('\n').at(-1)!);
  run(source, 'npx', 'publint', 'run', path, '--strict');
  return path;
}

describe.each([
  ['the tarball', tarball],
  ['a git URL', () => `git+${pathToFileURL(source)}`],
])('installed from %s', (name, origin) => {
  const project = join(folder, name.replaceAll(' ', '-'));
  const revdd = (...args: string[]) => run(project, 'npx', '--no', '--', 'revdd', ...args);
  const example = (file: string) => `node_modules/revdd/examples/${file}`;

  beforeAll(() => {
    mkdirSync(project);
    writeFileSync(join(project, 'package.json'), '{ "private": true, "type": "module" }');
    run(project, 'npm', 'install', '--prefer-offline', '--no-audit', origin());
    const [a, b] = commutedMultipliers(13).map((circuit) => formatReal(circuit));
    writeFileSync(join(project, 'a.real'), a);
    writeFileSync(join(project, 'b.real'), b);
  });

  it.each(['sim', 'sat'])('checks with the %s engine', (engine) => {
    const pair = [example('adder.real'), example('adder-mapped.real')];
    expect(revdd('check', ...pair, '--engine', engine)).toMatch(/^Equivalent/);
  });

  it('runs the command on worker threads', () => {
    expect(revdd('check', 'a.real', 'b.real', '--engine', 'sim', '--threads', '2')).toMatch(/^Equivalent/);
    writeFileSync(
      join(project, 'pairs.tsv'),
      `a\tb\n${example('adder.real')}\t${example('full-adder.pla')}\n`,
    );
    expect(revdd('batch', 'pairs.tsv')).toContain('1 passed');
  });

  it('serves the playground, with its solvers', async () => {
    const url = await servePlayground(join(project, 'node_modules/revdd/dist/cli.cjs'));
    expect(await (await fetch(url)).text()).toContain('<title>revdd playground</title>');
    for (const name of ['page.js', 'worker.js', 'cadical.wasm.js', 'highs.wasm.js', 'licences.txt'])
      expect((await fetch(url + name, { method: 'HEAD' })).status, name).toBe(200);
  });

  it('loads the graph layouter', () => {
    revdd('draw', example('adder.real'), '--diagram', 'bdd', '-o', 'bdd.svg');
    expect(run(project, 'cat', 'bdd.svg')).toContain('</svg>');
  });

  it('compiles and runs a strict TypeScript program on the library, with threads', () => {
    writeFileSync(join(project, 'use.ts'), LIBRARY_USE);
    const tsc = join(ROOT, 'node_modules/typescript/bin/tsc');
    run(project, process.execPath, tsc, 'use.ts', '--strict', '--module', 'nodenext', '--target', 'es2023');
    expect(run(project, process.execPath, 'use.js')).toBe('equivalent 2 function,function,function\n');
  });
});
