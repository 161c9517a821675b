#!/usr/bin/env node
// Starts the command. Compiling its source takes longer than most checks, so its chunks are loaded here, with the
// bytecode that the build left beside them. Bytecode of another Node, or under other flags, is passed over.
import { readFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';

/** A chunk's text is such a function. `import()` is handed to it, as code from a cache cannot call that. */
type Chunk = (
  exports: object,
  require: (name: string) => unknown,
  filename: string,
  importPackage: (name: string) => Promise<unknown>,
  performance: { now: () => number },
) => void;

/** Filled in by scripts/bundle-command.js, which makes the bytecode under them. */
declare const V8_FLAGS: string;

const requireOfNode = require;
/** Stands in for `performance`, whose first use loads eleven modules. */
const clock = { now: (): number => 1000 * process.uptime() };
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
  (script.runInThisContext() as Chunk)(exports, load, filename, (wanted) => import(wanted), clock);
  return exports;
}

// Node's own modules lose their bytecode under the new flags, so those that every run needs come first.
for (const name of ['node:os', 'node:process']) requireOfNode(name);
setFlagsFromString(V8_FLAGS);
load('./cli-main.cjs');
