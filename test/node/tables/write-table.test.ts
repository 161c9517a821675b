import { spawnSync } from 'node:child_process';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { formatSettings, parseSettings, type Setting } from '../../../src/node/batch/option-words.js';
import { withoutTextMark } from '../../../src/node/tables/text-mark.js';
import { formatTable, type Column } from '../../../src/node/tables/write-table.js';
import { scratch } from '../../support/cli.js';

const HAS_LATEX = spawnSync('pdflatex', ['--version']).status === 0;
const awkward = fc.string({ unit: fc.constantFrom(...'a=+-@\'",;# \t\n\\é') });
const tableOf = (names: string[]): Column[] => [
  { heading: 'name', isNumeric: false, cells: names },
  { heading: 'gates', isNumeric: true, cells: names.map((_, k) => String(k)) },
];

describe('formatTable', () => {
  it('writes CSV that reads back, in which no cell is a formula', () => {
    const property = fc.property(fc.array(awkward), (names) => {
      const cells = parse(formatTable(tableOf(names), 'csv'), { bom: true, from: 2 }).map(([name]) => name);
      expect(cells.filter((cell) => /^\s*[=+@-]/.test(cell))).toEqual([]);
      expect(cells.map(withoutTextMark)).toEqual(names);
    });
    fc.assert(property);
  });

  it('keeps names out of the syntax of Markdown', () => {
    const lines = formatTable(tableOf(['alu_319', '_a|b*\n<i>[x](y)&lt;']), 'md').split('\n');
    expect(lines[1]).toMatch(/^\| -+ \| -+: \|$/);
    expect(lines[2]).toMatch(/^\| alu_319 +\| +0 \|$/);
    expect(lines[3]).toBe(String.raw`| \_a\|b\* \<i\>\[x\](y)\&lt; |     1 |`);
  });

  it.skipIf(!HAS_LATEX)(
    `writes LaTeX for a paper to input${HAS_LATEX ? '' : ' (skipped: no pdflatex)'}`,
    () => {
      const cwd = scratch({
        't.tex': formatTable(tableOf(['[1]', '*a_b^c', '\\stop{ 5% & #1 $~', 'é 加\n\nπ']), 'tex'),
        'paper.tex': String.raw`\documentclass{article}\begin{document}\begin{table}\input{t}\end{table}\input{t}\typeout{goes on}\end{document}`,
      });
      const run = spawnSync('pdflatex', ['-halt-on-error', 'paper.tex'], { cwd, encoding: 'utf8' });
      expect([run.status, run.stdout]).toEqual([0, expect.stringContaining('goes on')]);
    },
  );
});

it('reads back the options that it writes into a cell', () => {
  const fail = (cause: string): never => expect.fail(cause);
  const property = fc.property(fc.array(fc.option(awkward)), (values) => {
    const settings = values.map((value): Setting => (value === null ? ['flag'] : ['map', value]));
    expect(parseSettings(formatSettings(settings), (name) => name === 'map', fail)).toEqual(settings);
  });
  fc.assert(property);
});
