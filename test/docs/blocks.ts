import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../support/cli.js';

export const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((file) => file.endsWith('.md'))
    .map((file) => `docs/${file}`),
];

export const readPage = (page: string) => readFileSync(join(ROOT, page), 'utf8');

/** A page's fenced blocks, in order. */
export function blocksOf(page: string) {
  return [...readPage(page).matchAll(/^```(\w*)\n([^]*?)^```$/gm)].map(([, language, text]) => ({
    language,
    text,
  }));
}

/** The commands of a console block, each with the output that it shows. */
export function commandsOf(block: string) {
  return block
    .split(/^\$ /m)
    .slice(1)
    .map((part) => {
      const [, command, shown] = /^((?:.*\\\n)*.*)\n([^]*)$/.exec(part)!;
      return { command, shown };
    });
}

/** Text without its times and its spaces at line ends. */
export function steady(text: string) {
  return text
    .replace(/\d+(\.\d+)? m?s\b/g, 'TIME')
    .replace(/("seconds": ?)[\d.e-]+/g, '$1TIME')
    .replace(/ +$/gm, '')
    .replace(/\n*$/, text.trim() ? '\n' : '');
}

/** Matches the shown output, in which a line `...` stands for any lines. */
export function patternOf(shown: string) {
  const parts = steady(shown).split(/^ *\.\.\.\n/m);
  const literal = (part: string) => part.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  return new RegExp(`^${parts.map(literal).join('(?:.*\\n)*')}$`);
}
