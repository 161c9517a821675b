import { parseNatural } from '../../circuit/signals.js';
import type { Diagnostics } from './diagnostics.js';

export interface Token {
  /** A keyword counts as a symbol. */
  readonly kind: 'symbol' | 'name' | 'number' | 'end';
  readonly text: string;
  readonly line: number;
}

/** The choices that SyReC's tools differ on. A comment `// revdd: NAME=VALUE …` sets them. */
export interface Settings {
  defaultWidth: number;
  exclusiveLoops: boolean;
}

/** All tokens are held at once, at some 100 bytes each with their part of the syntax tree. */
const MAX_TOKENS = 10_000_000;

const KEYWORDS = new Set(
  'module in out inout wire state call uncall for to step do rof if then else fi skip'.split(' '),
);

// `+=` and its like are two tokens, because programs write them `+ =` too.
const TOKEN =
  /(?<skipped>\s+|\/\/.*|\/\*[^]*?\*\/)|(?<word>\w+)|<=>|<<|>>|<=|>=|==|!=|&&|\|\||\*>|\+\+|--|\/(?!\*)|[-+*%^&|~!<>=()[\].,:;#$]/y;

function applySettings(text: string, line: number, settings: Settings, diagnostics: Diagnostics): void {
  for (const entry of text
    .toLowerCase()
    .replace(/ ?= ?/g, '=')
    .match(/[^\s,]+/g) ?? []) {
    if (/^width=\d+$/.test(entry)) settings.defaultWidth = Number(entry.slice('width='.length));
    else if (/^loop-end=(in|ex)clusive$/.test(entry)) settings.exclusiveLoops = entry.endsWith('exclusive');
    else {
      const known = 'width=N, loop-end=inclusive and loop-end=exclusive';
      diagnostics.fail(`unknown setting '${entry}'; the settings are ${known}`, { line });
    }
  }
}

/** Splits a program, whose lines end in `\n`, into tokens. The last one is the end. */
export function tokenize(text: string, diagnostics: Diagnostics): { tokens: Token[]; settings: Settings } {
  const tokens: Token[] = [];
  const settings: Settings = { defaultWidth: 32, exclusiveLoops: false };
  let anyCase = false;
  let line = 1;
  for (let at = 0; at < text.length; at = TOKEN.lastIndex) {
    diagnostics.step();
    if (tokens.length > MAX_TOKENS)
      diagnostics.fail('over the limit of 10,000,000 words and symbols', { line });
    TOKEN.lastIndex = at;
    const match = TOKEN.exec(text);
    if (!match) {
      const open = text.startsWith('/*', at);
      diagnostics.fail(open ? 'this comment never ends' : `unexpected character '${text[at]}'`, { line });
    }
    const { skipped, word } = match.groups ?? {};
    if (skipped) {
      const directive = /^\/\/\s*revdd:(.*)/i.exec(skipped);
      if (directive) applySettings(directive[1], line, settings, diagnostics);
      for (const character of skipped) if (character === '\n') line++;
    } else if (!word) {
      tokens.push({ kind: 'symbol', text: match[0] === '==' ? '=' : match[0], line });
    } else if (/^\d/.test(word)) {
      if (parseNatural(word) === undefined) diagnostics.fail(`'${word}' is not a number`, { line });
      tokens.push({ kind: 'number', text: word, line });
    } else {
      // A program that opens with `module` may call a signal `In`; one that opens with `MODULE` may not.
      if (tokens.length === 0) anyCase = word !== 'module';
      const keyword = anyCase ? word.toLowerCase() : word;
      tokens.push(
        KEYWORDS.has(keyword) ? { kind: 'symbol', text: keyword, line } : { kind: 'name', text: word, line },
      );
    }
  }
  tokens.push({ kind: 'end', text: '', line: tokens.at(-1)?.line ?? 1 });
  return { tokens, settings };
}
