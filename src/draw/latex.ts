// Any text as LaTeX that prints it. It needs no package, and is right in the font encodings OT1 and T1.
import { visible } from './labels.js';

const math = (source: string): string => `\\ensuremath{${source}}`;
const inT1 = (source: string): string => `{\\fontencoding{T1}\\selectfont${source}}`;

/** Pairs each character with the next of some words. */
function spelled(characters: string, words: string, spell: (word: string) => string): [string, string][] {
  return words.split(' ').map((word, k) => [characters[k], spell(word)]);
}

const SPELLINGS = new Map([
  ...spelled('#$%&_{}', '# $ % & _ { }', (sign) => `\\${sign}`),
  // After the \\ that ends a row, these would be its options.
  ...spelled('[]*', '[ ] *', (sign) => `{${sign}}`),
  ...spelled(
    "\\^~<>|'`–—…¡¿‘’“”",
    'backslash asciicircum asciitilde less greater bar quotesingle asciigrave endash emdash ellipsis exclamdown questiondown quoteleft quoteright quotedblleft quotedblright',
    (name) => `\\text${name}{}`,
  ),
  ['"', '\\texttt{\\char34}'],
  ...spelled('ßæÆœŒøØłŁıȷ§', 'ss ae AE oe OE o O l L i j S', (name) => `\\${name}{}`),
  ...spelled('ðÐþÞđĐŋŊ', 'dh DH th TH dj DJ ng NG', (name) => inT1(`\\${name}`)),
  ...spelled(
    'αβγδεζηθικλμµνξπρςστυφχψωϑϕϵΓΔΘΛΞΠΣΥΦΨΩ',
    'alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu mu nu xi pi rho varsigma sigma tau upsilon varphi chi psi omega vartheta phi epsilon Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega',
    (name) => math(`\\${name}`),
  ),
  ...spelled('ΑΒΕΖΗΙΚΜΝΟΡΤΧο', 'A B E Z H I K M N O P T X o', (letter) => letter),
  ...spelled(
    '†→←×·±≤≥≠≈¬∧∨⊕⊗⟨⟩√∞⋮',
    'dagger to gets times cdot pm le ge ne approx neg wedge vee oplus otimes langle rangle surd infty vdots',
    (name) => math(`\\${name}`),
  ),
  ['−', math('-')],
  ...spelled('₀₁₂₃₄₅₆₇₈₉', '0 1 2 3 4 5 6 7 8 9', (digit) => `\\textsubscript{${digit}}`),
  ...spelled('⁰¹²³⁴⁵⁶⁷⁸⁹', '0 1 2 3 4 5 6 7 8 9', (digit) => `\\textsuperscript{${digit}}`),
]);

const OGONEK = '\u0328';
const ACCENTS = new Map(
  spelled(
    `\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0326\u0327\u0331${OGONEK}`,
    '` \' ^ ~ = u . " r H v d textcommabelow c b k',
    (name) => `\\${name}`,
  ),
);

/** pdfLaTeX has no font for it and shows its number. XeLaTeX and LuaLaTeX get the character. */
function byNumber(character: string): string {
  const number = (character.codePointAt(0) as number).toString(16).toUpperCase().padStart(4, '0');
  return `{\\ifdefined\\Umathchar ${character}\\else[U+${number}]\\fi}`;
}

const plain = (character: string): string =>
  SPELLINGS.get(character) ?? (character <= '~' ? character : byNumber(character));

/** A character with the marks that follow it. TeX cannot stack accents. */
function accented(cluster: string): string {
  const [letter, mark, ...others] = cluster.normalize('NFD');
  const accent = ACCENTS.get(mark);
  if (!accent || others.length > 0 || !/[a-zα-ω]/i.test(letter)) return [...cluster].map(plain).join('');
  const source = `${accent}{${plain(letter)}}`;
  return mark === OGONEK ? inT1(source) : source;
}

/** LaTeX's source for a text, which stays text whatever it holds. */
export function latexText(text: string): string {
  return (
    visible(text)
      .normalize('NFC')
      .replace(/.\p{M}*/gu, accented)
      // Fonts would join these into a dash or a quotation mark.
      .replace(/([-,])(?=\1)/g, '$1{}')
  );
}
