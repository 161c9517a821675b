// Scripts are written against these fields. Lines may be added to the snapshot
// (`npm test -- -u`); a line that changes or goes is a break.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { COMMANDS } from '../../src/cli/command-table.js';
import { revdd, ROOT, scratch } from '../support/cli.js';

const RUNS = [
  'check adder.real adder-faulty.real',
  'check toffoli.real toffoli-relative-phase.qasm',
  'check toffoli.real toffoli-clifford-t.qasm --engine sat',
  'debug adder-faulty.real adder.real -o out.real',
  'debug adder-two-errors.real adder.real',
  'prune adder-redundant.real -o out.real',
  'atpg adder-redundant.real --model smgf,smcf --minimal',
  'atpg adder.real --model smgf,smcf --diagnostic',
  'faultsim adder.real adder-tests.txt --model smgf,sacf,stuck-at',
  'fault-table adder-redundant.real --model smcf -o out.table',
  'diagnose adder.real adder-responses.txt --model smgf,smcf',
  'inject adder.real --fault smgf:0 -o out.real',
  'testable adder.real --scheme one-vector -o out.real',
  'synth full-adder.pla -o out.real',
  'convert adder.real -o out.qasm',
  'simulate adder.real 1100',
  'draw adder.real -o out.svg',
  'batch pairs.tsv',
  'info adder.real',
  'info full-adder.pla',
];

/** A line for each leaf: its path and its type. */
function shapeOf(value: unknown, path: string): string[] {
  if (Array.isArray(value) && value.length > 0) return value.flatMap((item) => shapeOf(item, `${path}[]`));
  if (Array.isArray(value)) return [`${path}: array`];
  if (value === null || typeof value !== 'object')
    return [`${path}: ${value === null ? 'null' : typeof value}`];
  return Object.entries(value).flatMap(([key, field]) => shapeOf(field, `${path}.${key}`));
}

it("every command's JSON has the recorded fields", async () => {
  const cwd = scratch();
  cpSync(join(ROOT, 'examples'), cwd, { recursive: true });
  const runs = RUNS.map((run) => run.split(' '));
  expect(new Set(runs.map(([name]) => name))).toEqual(new Set(Object.keys(COMMANDS)));
  const lines = runs.flatMap((args) => shapeOf(revdd([...args, '--json'], { cwd }).json(), args[0]));
  await expect(`${[...new Set(lines)].sort().join('\n')}\n`).toMatchFileSnapshot('snapshots/json.txt');
});

it('every command has the recorded options', async () => {
  const lines = Object.keys(COMMANDS).flatMap((name) =>
    [...revdd([name, '--help']).stdout.matchAll(/^ {2}((?:-\w, )?--[\w-]+)/gm)].map(
      ([, flag]) => `${name} ${flag}`,
    ),
  );
  await expect(`${lines.sort().join('\n')}\n`).toMatchFileSnapshot('snapshots/options.txt');
});
