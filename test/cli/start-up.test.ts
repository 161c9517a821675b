import { spawnSync } from 'node:child_process';
import { cpSync, readdirSync, rmSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { CLI, ROOT, scratch } from '../support/cli.js';

/** Of source text, the option parser included. Each 100 kB costs about 1 ms with bytecode, and 3 ms without. */
const MOST_EAGER_BYTES = 450_000;
const PAIR = ['examples/adder.real', 'examples/adder-mapped.real'];

/** Tells, as the command ends, what it has compiled. */
const SPY = `
const vm = require('node:vm');
const chunks = [];
vm.Script = class extends vm.Script {
  constructor(source, options) {
    super(source, options);
    chunks.push({ bytes: source.length, isCached: this.cachedDataRejected === false });
  }
};
process.on('exit', () => {
  const files = Object.keys(require.cache).filter((file) => file !== __filename);
  require('node:fs').writeSync(2, JSON.stringify({ chunks, files, builtIn: process.moduleLoadList }));
});`;

interface Loaded {
  readonly chunks: readonly { bytes: number; isCached: boolean }[];
  readonly files: readonly string[];
  readonly builtIn: readonly string[];
}

function loadedBy(cli: string, flags: readonly string[] = []): Loaded {
  const spy = join(scratch({ 'spy.cjs': SPY }), 'spy.cjs');
  const args = [...flags, '--require', spy, cli, 'check', ...PAIR, '--json'];
  const run = spawnSync(process.execPath, args, { cwd: ROOT, encoding: 'utf8' });
  expect(JSON.parse(run.stdout).verdict).toBe('equivalent');
  return JSON.parse(run.stderr);
}

const cached = ({ chunks }: Loaded): boolean[] => [...new Set(chunks.map(({ isCached }) => isCached))];

describe('the start of a small check', () => {
  it('loads no more than its budget, as bytecode, and no sockets', () => {
    const loaded = loadedBy(CLI);
    const sizes = [
      ...loaded.chunks.map(({ bytes }) => bytes),
      ...loaded.files.map((file) => statSync(file).size),
    ];
    expect(sizes.reduce((sum, bytes) => sum + bytes)).toBeLessThan(MOST_EAGER_BYTES);
    expect(cached(loaded)).toEqual([true]);
    expect(loaded.builtIn).not.toContain('NativeModule net');
  });

  it('compiles the source under other flags of V8', () => {
    expect(cached(loadedBy(CLI, ['--no-opt']))).toEqual([false]);
  });

  it('compiles the source where the bytecode is unreadable or missing', () => {
    const copy = scratch();
    cpSync(join(ROOT, 'package.json'), join(copy, 'package.json'));
    symlinkSync(join(ROOT, 'node_modules'), join(copy, 'node_modules'));
    const names = readdirSync(join(ROOT, 'dist')).filter((name) => name.startsWith('cli'));
    for (const name of names) cpSync(join(ROOT, 'dist', name), join(copy, 'dist', name));
    const caches = names.filter((name) => name.endsWith('.bytecode')).map((name) => join(copy, 'dist', name));
    for (const file of caches) writeFileSync(file, 'not bytecode'.repeat(20));
    expect(cached(loadedBy(join(copy, 'dist/cli.cjs')))).toEqual([false]);
    for (const file of caches) rmSync(file);
    expect(cached(loadedBy(join(copy, 'dist/cli.cjs')))).toEqual([false]);
  });
});
