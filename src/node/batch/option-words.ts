// Options in one cell of a table, as a shell would take them.
import { shellWord } from '../../base/shell.js';

/** An option's long name without the dashes, and its value unless it is a flag. */
export type Setting = readonly [name: string, value?: string];

/** Any other backslash stays, as in a path from Windows. */
const QUOTED = /\\(')|'([^']*)'|"([^"]*)"/g;
const WORD = new RegExp(`(?:${QUOTED.source}|[^\\s'"])+`, 'g');

/** @param takesValue Undefined for a name that is no option. */
export function parseSettings(
  text: string,
  takesValue: (name: string) => boolean | undefined,
  fail: (cause: string) => never,
): Setting[] {
  if (text.replace(WORD, '').trim() !== '') fail('a quote is never closed');
  const words = Array.from(text.matchAll(WORD), ([word]) => word.replace(QUOTED, '$1$2$3'));
  const settings: Setting[] = [];
  for (let word; (word = words.shift()) !== undefined;) {
    const [, name = '', attached] = /^--([^=]+)(?:=(.*))?$/s.exec(word) ?? [];
    const needsValue = takesValue(name) ?? fail(`'${word}' is not an option that a row can have`);
    if (!needsValue && attached !== undefined) fail(`--${name} takes no value`);
    settings.push(needsValue ? [name, attached ?? words.shift() ?? fail(`--${name} needs a value`)] : [name]);
  }
  return settings;
}

export function formatSettings(settings: readonly Setting[]): string {
  const text = ([name, value]: Setting): string =>
    value === undefined ? `--${name}` : `--${name}${value.startsWith('-') ? '=' : ' '}${shellWord(value)}`;
  return settings.map(text).join(' ');
}

/** Options that say the opposite of each other, so that the later one replaces the earlier. */
const RIVALS = [
  ['compare', 'ignore-phase'],
  ['ancillas', 'clean-ancillas'],
];

/** The earlier settings that the later ones leave standing, and then those. */
export function overridden(earlier: readonly Setting[], later: readonly Setting[]): Setting[] {
  const replaced = later.flatMap(([name]) => RIVALS.find((names) => names.includes(name)) ?? name);
  return [...earlier.filter(([name]) => !replaced.includes(name)), ...later];
}
