import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { CLI, ROOT, scratch } from '../support/cli.js';
import { blocksOf, commandsOf, PAGES, patternOf, readPage, steady } from './blocks.js';

/** A folder with the examples, in which `revdd` is installed. */
function workplace() {
  const cwd = scratch();
  cpSync(join(ROOT, 'examples'), join(cwd, 'examples'), { recursive: true });
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(ROOT, join(cwd, 'node_modules/revdd'));
  symlinkSync(join(ROOT, 'node_modules/complex.js'), join(cwd, 'node_modules/complex.js'));
  return cwd;
}

function runCommands(block: string, cwd: string) {
  for (const { command, shown } of commandsOf(block)) {
    const script = `revdd() { "$NODE" "$CLI" "$@"; }\n${command.replace(/^npx /, '')}`;
    const env = { ...process.env, NODE: process.execPath, CLI, NO_COLOR: '1' };
    const { stdout, stderr } = spawnSync('sh', ['-c', script], { cwd, env, encoding: 'utf8' });
    const output = steady(stderr + stdout);
    expect.soft(output, command).toBe(patternOf(shown).test(output) ? output : steady(shown));
  }
}

/** A comment after a `console.log` is what it prints. */
function runProgram(input: string, cwd: string) {
  const env = { ...process.env, NO_COLOR: '1', FORCE_COLOR: undefined };
  const run = spawnSync(process.execPath, ['--input-type=module'], { cwd, env, input, encoding: 'utf8' });
  expect(run.status, run.stderr).toBe(0);
  const promised = [...input.matchAll(/console\.log\(.*; \/\/ (.*)$/gm)].map(([, text]) => `${text}\n...\n`);
  const output = steady(run.stdout);
  const shown = `...\n${promised.join('')}`;
  expect.soft(output).toBe(patternOf(shown).test(output) ? output : shown);
}

const anchorsOf = (page: string) =>
  [...readPage(page).matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );

describe.each(PAGES)('%s', (page) => {
  const blocks = blocksOf(page).filter(
    ({ language, text }) => language === 'console' || (language === 'js' && text.includes("from 'revdd")),
  );
  if (blocks.length > 0) {
    it('shows what its commands and programs really print', () => {
      const cwd = workplace();
      for (const { language, text } of blocks) (language === 'js' ? runProgram : runCommands)(text, cwd);
    });
  }

  it('links only to what exists', () => {
    const prose = readPage(page).replace(/^```[^]*?^```$|`[^`\n]*`/gm, '');
    const broken = [...prose.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].filter(
      ([, path, anchor]) => {
        const target = path ? join(dirname(page), path) : page;
        return !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor));
      },
    );
    expect(broken.map(([link]) => link)).toEqual([]);
  });
});

it('the README lists every page', () => {
  expect(PAGES.slice(1).filter((page) => !readPage('README.md').includes(`](${page})`))).toEqual([]);
});
