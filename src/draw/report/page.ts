import { shellWord } from '../../base/shell.js';
import { grouped } from '../../base/wording.js';
import { shorten } from '../labels.js';
import { markup, Markup, type Content } from '../markup.js';
import { PAGE_STYLE } from './page-style.js';

/** What opens a page. */
export interface Heading {
  readonly command: string;
  /** The words after `revdd` that repeat the run. Without them, the command and the files stand there. */
  readonly commandLine?: readonly string[];
  readonly files: readonly string[];
  readonly verdict: string;
  readonly tone: 'good' | 'bad' | 'warn';
  readonly summary: Content;
  /** Hints and notes, each with its label. */
  readonly remarks?: Content;
  readonly facts: Readonly<Record<string, string>>;
}

/** The pixels that a picture may take on a wide screen, and on a telephone. */
const WIDE = 990;
const NARROW = 330;
const LONGEST_CODE = 300;
const LONGEST_UNBROKEN = 24;

/** A formula may hold line feeds and tabs, which a template would replace. */
function shellMarkup(word: string): Markup {
  const parts = shellWord(word).split(/([\t\n])/);
  return markup` <bdi>${parts.map((part, k) => (k % 2 === 1 ? new Markup(part) : part))}</bdi>`;
}

/** A whole page. It has no script and loads nothing, and its policy tells the browser so. */
export function page(
  { command, files, commandLine = [command, ...files], verdict, tone, summary, remarks, facts }: Heading,
  body: Content,
): string {
  const pairs = Object.entries(facts).map(
    ([name, value]) => markup`<div><dt>${name}</dt><dd>${value}</dd></div>`,
  );
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${verdict}: ${files.join(', ')}</title>
<style>${new Markup(PAGE_STYLE)}</style>
</head>
<body>
<main>
<header class="${tone}">
<div class="aside command"><code>revdd${commandLine.map(shellMarkup)}</code></div>
<h1>${verdict}</h1>
<p>${summary}</p>
${remarks}<dl class="facts">${pairs}</dl>
</header>
${body}</main>
</body>
</html>
`.source;
}

export function section(title: Content, ...body: Content[]): Markup {
  return markup`<section>\n<h2>${title}</h2>\n${body}</section>\n`;
}

/** Puts sections or pictures side by side where they fit. */
export function abreast(parts: Content): Markup {
  return markup`<div class="abreast">\n${parts}</div>\n`;
}

export function paragraph(...content: Content[]): Markup {
  return markup`<p>${content}</p>\n`;
}

export function aside(...content: Content[]): Markup {
  return markup`<p class="aside">${content}</p>\n`;
}

export function code(text: string, longest = LONGEST_CODE): Markup {
  return markup`<code${text.length <= LONGEST_UNBROKEN && markup` class="unbroken"`}>${shorten(text, longest)}</code>`;
}

/** A title with a remark after it. */
export function titled(title: Content, remark: string): Markup {
  return markup`${title} <span class="aside">${remark}</span>`;
}

/** Says how many of `total` things a list leaves out, if any. */
export function omitted(
  total: number | bigint,
  shown: number | bigint,
  where = '--json lists them',
): Content {
  const more = BigInt(total) - BigInt(shown);
  return more > 0n && aside(`${grouped(more)} more ${more === 1n ? 'is' : 'are'} not shown; ${where}.`);
}

export function table(
  headings: readonly Content[],
  rows: readonly (readonly Content[])[],
  isWrong?: (row: number) => boolean,
): Markup {
  const body = rows.map(
    (cells, row) =>
      markup`<tr${isWrong?.(row) && markup` class="wrong"`}>${cells.map((cell) => markup`<td>${cell}</td>`)}</tr>\n`,
  );
  const head = headings.map((heading) => markup`<th scope="col">${heading}</th>`);
  return markup`<div class="scroll"><table class="list">\n<thead><tr>${head}</tr></thead>\n<tbody>\n${body}</tbody></table></div>\n`;
}

/** Explains colours: each key is a class of the page's style, with its meaning. */
export function legend(meanings: Readonly<Record<string, string | false>>): Content {
  const keys = Object.entries(meanings).map(
    ([key, meaning]) => meaning && markup`<span><i class="key ${key}"></i>${meaning}</span>`,
  );
  return keys.some(Boolean) && markup`<p class="legend">${keys}</p>\n`;
}

/** A picture for each size of screen, of which the style shows one. A page without script cannot wrap it anew. */
export function responsive(draw: (width: number) => Markup): Markup {
  const [wide, narrow] = [draw(WIDE), draw(NARROW)];
  if (wide.source === narrow.source) return markup`<div class="scroll">${wide}</div>\n`;
  return markup`<div class="scroll wide">${wide}</div>\n<div class="scroll narrow">${narrow}</div>\n`;
}
