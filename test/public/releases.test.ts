// The two promises: what was written against a release keeps working, and what it stored opens whole.
import { spawnSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import ts from 'typescript';
import { describe, expect, it } from 'vitest';
import { parseResults } from '../../src/node/batch/results-file.js';
import { ROOT } from '../support/cli.js';
import { answerFacts, optionFacts, pathOf, withCommand } from './command-line.js';
import { checksum, releaseFolder } from './release.js';
import { typeBreaks } from './type-breaks.js';
import { compile, entryPoints, typeGraph, type TypeGraph } from './type-graph.js';

/** `scripts/freeze-release.ts` adds a release. Its folder never changes after that: mend the product instead. */
const RELEASES: Record<string, string> = {
  b6ac802: '71adb54453847e2bb4e5646dabbb3a16e544730f01921cdc080d02ac34474a11',
};

const entries = entryPoints(ROOT);
const programOf = (release: string) => join(releaseFolder(release), 'program.ts');
const compiled = compile(ROOT, Object.keys(RELEASES).map(programOf));
const today = typeGraph(compiled, entries);
const missing = (wanted: string[], found: string[]) => wanted.filter((item) => !found.includes(item));

it('guards every frozen release', () => {
  expect(readdirSync(releaseFolder('')).sort()).toEqual(Object.keys(RELEASES).sort());
});

it('exports only what exports.txt lists', () => {
  const names = Object.entries(today.entries)
    .filter(([entry]) => entry !== 'revdd (browser)')
    .flatMap(([entry, exports]) => Object.keys(exports).map((key) => `${entry} ${key.split(' ')[1]}`));
  const listed = readFileSync(join(import.meta.dirname, 'exports.txt'), 'utf8')
    .trim()
    .split(/\r?\n/);
  expect(listed).toEqual([...new Set(names)].sort());
});

describe.each(Object.keys(RELEASES))('release %s', (release) => {
  const folder = releaseFolder(release);
  const inputs = join(folder, 'inputs');
  const read = (file: string) => readFileSync(join(folder, file), 'utf8');
  const types: TypeGraph = JSON.parse(read('types.json'));
  const commands: ReturnType<typeof answerFacts> & { options: string[] } = JSON.parse(read('commands.json'));

  it('is as it was frozen', () => expect(checksum(folder)).toBe(RELEASES[release]));

  it('keeps its exports and their types', () => expect(typeBreaks(types, today)).toEqual([]));

  it.each(Object.keys(types.entries))('finds its values in the bundle of %s', async (entry) => {
    const bundle = await import(pathToFileURL(entries.find(({ name }) => name === entry)!.bundle).href);
    const values = Object.keys(types.entries[entry]).filter((key) => key.startsWith('value '));
    expect(
      missing(
        values,
        Object.keys(bundle).map((name) => `value ${name}`),
      ),
    ).toEqual([]);
  });

  it('keeps its options, with their values and defaults', () => {
    expect(missing(commands.options, withCommand(ROOT, inputs, optionFacts))).toEqual([]);
  });

  it('keeps its exit codes and JSON fields', () => {
    const { exits, fields } = withCommand(ROOT, inputs, (run) =>
      answerFacts(run, Object.keys(commands.exits)),
    );
    const allowed = [...commands.fields, ...read('rare-fields.txt').trim().split('\n')];
    const paths = new Set(allowed.map(pathOf));
    expect({
      exits,
      gone: missing(commands.fields, fields),
      retyped: missing(fields, allowed).filter((field) => paths.has(pathOf(field))),
    }).toEqual({ exits: commands.exits, gone: [], retyped: [] });
  });

  it('has a program that still compiles', () => {
    const file = compiled.getSourceFile(programOf(release))!;
    const errors = [...compiled.getSyntacticDiagnostics(file), ...compiled.getSemanticDiagnostics(file)];
    expect(errors.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'))).toEqual([]);
  });

  it('has a program that still runs', () => {
    const input = ts.transpile(read('program.ts'), {
      target: ts.ScriptTarget.ES2023,
      module: ts.ModuleKind.ESNext,
    });
    const run = spawnSync(process.execPath, ['--input-type=module'], {
      cwd: inputs,
      input,
      encoding: 'utf8',
    });
    expect(run).toMatchObject({ status: 0, stderr: '', stdout: 'done\n' });
  });

  it('wrote batch results that open whole, and that a run can go on from', () => {
    const text = read('stored/results.jsonl');
    const rows = text
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    expect(parseResults(text, 'results.jsonl')).toMatchObject(rows);
    withCommand(ROOT, inputs, (run, cwd) => {
      cpSync(join(folder, 'stored'), cwd, { recursive: true });
      const { results } = JSON.parse(run('batch every-outcome.tsv -o results.jsonl --json').stdout);
      for (const { index, status, verdict } of rows)
        expect(results[index]).toMatchObject({ status, verdict });
    });
  });

  it('saved a fault table that answers as a new one does', () => {
    withCommand(ROOT, inputs, (run, cwd) => {
      cpSync(join(folder, 'stored'), cwd, { recursive: true });
      const answer = (operands: string) =>
        JSON.parse(run(`fault-table ${operands} --input 0110 --json`).stdout);
      const { rows, models, inputQueries } = answer('table.rft');
      const names = models.map(({ model }: { model: string }) => model).join();
      expect(answer(`adder.real --model ${names}`)).toMatchObject({ rows, inputQueries });
    });
  });
});
