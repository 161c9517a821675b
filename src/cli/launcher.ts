#!/usr/bin/env node
// Starts the command. Compiling its source takes longer than most checks, so its chunks are loaded here, with the
// bytecode that the build left beside them. Bytecode of another Node, or under other flags, is passed over.
import { readFileSync } from 'node:fs';
import { Script } from 'node:vm';

/** A chunk's text is such a function. `import()` is handed to it, as code from a cache cannot call that. */
type Chunk = (
  exports: object,
  require: (name: string) => unknown,
  filename: string,
  importPackage: (name: string) => Promise<unknown>,
) => void;

const requireOfNode = require;
const loaded = new Map<string, object>();

function bytecodeOf(filename: string): Buffer | undefined {
  try {
    return readFileSync(`${filename}.${process.version}-${process.arch}.bytecode`);
  } catch {
    return undefined;
  }
}

function load(name: string): unknown {
  if (!name.startsWith('./')) return requireOfNode(name);
  const known = loaded.get(name);
  if (known) return known;
  const exports = {};
  loaded.set(name, exports);
  const filename = __dirname + name.slice(1);
  const script = new Script(readFileSync(filename, 'utf8'), { filename, cachedData: bytecodeOf(filename) });
  (script.runInThisContext() as Chunk)(exports, load, filename, (wanted) => import(wanted));
  return exports;
}

load('./cli-main.cjs');
