// What a typesetter or a word processor makes of ASCII, undone. U+0091 to U+0097 are Windows-1252 read as Latin-1.

const DOUBLE_QUOTES = '“”„‟«»″\x84\x93\x94';
const EN_DASHES = /[–\x96]/g;
const EM_DASHES = /[—―\x97]/g;
const HYPHENS = /[−‐‑‒﹣－]/g;

type Spellings = readonly (readonly [typeset: RegExp, plain: string | ((found: string) => string)])[];

const ANYWHERE: Spellings = [
  [/[\u2000-\u200a\u202f\u205f\u3000]/g, ' '],
  [/[\xad\u200b\u2060\ufeff]/g, ''],
  [/[‘’′\x91\x92]/g, "'"],
  [/[ﬀ-ﬄ]/g, (ligature) => ligature.normalize('NFKC')],
  [/∗/g, '*'],
  [/ˆ/g, '^'],
  [/[∼˜]/g, '~'],
];

/** In a program no name holds these. Only SyReC's `--=` has two minus signs in a row. */
const IN_PROGRAMS: Spellings = [
  ...ANYWHERE,
  [/[—―\x97](?= *=)/g, '--'],
  ...[EM_DASHES, EN_DASHES, HYPHENS].map((dashes) => [dashes, '-'] as const),
  [/[×·⋅]/g, '*'],
  [/→/g, '->'],
  [/⇔/g, '<=>'],
  [/≤/g, '<='],
  [/≥/g, '>='],
  [/≠/g, '!='],
];

const SYNTAXES = {
  lines: { comment: '#[^\\n]*', spellings: ANYWHERE },
  program: { comment: '//[^\\n]*|/\\*[^]*?(?:\\*/|$)', spellings: IN_PROGRAMS },
};

/**
 * The text as it was typed, but for its comments and what stands in quotes. In a file of `lines`, a label may
 * hold a dash, so dashes are left to {@link plainDashes}.
 */
export function plainText(text: string, syntax: keyof typeof SYNTAXES): string {
  // π is the one other character that is common, and often thousands of times in a file.
  if (!/[^\0-\x7fπ]/.test(text)) return text;
  const { comment, spellings } = SYNTAXES[syntax];
  const quoted = `[${DOUBLE_QUOTES}]([^"${DOUBLE_QUOTES}\\n]*)["${DOUBLE_QUOTES}]|"([^"\\n]*?)[”\x94](?![^"\\n]*")`;
  const pieces = new RegExp(`${comment}|${quoted}|"[^"\\n]*"|([^\\0-\\x7fπ](?: *=)?)`, 'g');
  return text.replace(pieces, (piece, curled?: string, halfCurled?: string, other?: string) => {
    if (other === undefined)
      return (curled ?? halfCurled) === undefined ? piece : `"${curled ?? halfCurled}"`;
    return spellings.reduce(
      (plain, [from, to]) => plain.replace(from, typeof to === 'string' ? () => to : to),
      other,
    );
  });
}

/** Whether a name must be in quotes to be read back as it is. */
export function isTypeset(name: string): boolean {
  return plainText(`${name} `.repeat(2), 'lines') !== `${name} `.repeat(2);
}

/** The hyphens that an en and an em dash stand for: after a word processor, after TeX, and in a printed table. */
const DASH_LENGTHS = [
  [1, 2],
  [2, 3],
  [2, 2],
  [1, 1],
];

/** A mask, a row or a number with plain minus signs. Its `length`, where known, settles how many a dash is. */
export function plainDashes(text: string, length?: number): string {
  if (!/[^\0-\x7f]/.test(text)) return text;
  const readings = DASH_LENGTHS.map(([en, em]) =>
    text.replace(HYPHENS, '-').replace(EN_DASHES, '-'.repeat(en)).replace(EM_DASHES, '-'.repeat(em)),
  );
  return readings.find((reading) => reading.length === length) ?? readings[0];
}

/** A signed number or a negated name with a plain minus sign. */
export function plainMinus(text: string): string {
  return plainDashes(text, text.length);
}
