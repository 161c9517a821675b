// Records what a release offers, for test/public/releases.test.ts:
//
//   npx tsx scripts/freeze-release.ts NAME [BUILT-CHECKOUT]
//
// First give test/public/releases/NAME its `inputs/`, `runs.txt`, `rare-fields.txt` and `program.ts`: those of the
// release before, with uses of whatever is new. The rare fields are those that only a limit reached midway fills.
import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import {
  answerFacts,
  commandNames,
  optionFacts,
  untypedFields,
  withCommand,
} from '../test/public/command-line.js';
import { checksum, releaseFolder } from '../test/public/release.js';
import { compile, entryPoints, typeGraph } from '../test/public/type-graph.js';

function refuse(message: string): never {
  throw new Error(message);
}

/** JSON with a line for each entry down to `depth`. */
function toJson(value: unknown, depth: number, indent = ''): string {
  if (depth === 0 || typeof value !== 'object' || value === null) return JSON.stringify(value);
  const isList = Array.isArray(value);
  const entries = Object.entries(value)
    .filter(([, inner]) => inner !== undefined)
    .map(
      ([key, inner]) => (isList ? '' : `${JSON.stringify(key)}: `) + toJson(inner, depth - 1, `${indent}  `),
    );
  return `${isList ? '[' : '{'}\n${entries.map((entry) => `${indent}  ${entry}`).join(',\n')}\n${indent}${isList ? ']' : '}'}`;
}

function freeze(name: string, root: string) {
  const folder = releaseFolder(name);
  if (existsSync(join(folder, 'types.json'))) refuse(`${name} is frozen already`);
  const needed = ['inputs', 'runs.txt', 'rare-fields.txt', 'program.ts'].filter(
    (file) => !existsSync(join(folder, file)),
  );
  if (needed.length > 0) refuse(`${folder} needs ${needed.join(', ')}`);
  const [runs, rare] = ['runs.txt', 'rare-fields.txt'].map((file) =>
    readFileSync(join(folder, file), 'utf8').trim().split('\n'),
  );

  withCommand(root, join(folder, 'inputs'), (run, cwd) => {
    const { exits, fields } = answerFacts(run, runs);
    const unused = commandNames(run).filter((command) => !fields.includes(`${command}: object`));
    const unshown = [...unused, ...untypedFields([...fields, ...rare])];
    if (unshown.length > 0) refuse(`runs.txt needs runs that show ${unshown.join(', ')}`);
    for (const file of ['results.jsonl', 'table.rft']) cpSync(join(cwd, file), join(folder, 'stored', file));
    writeFileSync(
      join(folder, 'commands.json'),
      `${toJson({ options: optionFacts(run), exits, fields }, 2)}\n`,
    );
  });
  writeFileSync(join(folder, 'types.json'), `${toJson(typeGraph(compile(root), entryPoints(root)), 3)}\n`);
  console.log(`Add to RELEASES in test/public/releases.test.ts:\n  '${name}': '${checksum(folder)}',`);
}

try {
  const [name = refuse('usage: freeze-release.ts NAME [BUILT-CHECKOUT]'), root = '.'] = process.argv.slice(2);
  freeze(name, resolve(root));
} catch (error) {
  console.error((error as Error).message);
  process.exitCode = 2;
}
