import type { Circuit } from '../circuit/circuit.js';
import { counted } from '../base/wording.js';

/** Control characters, what XML cannot hold, and the marks that reorder or break a line. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Noncharacter_Code_Point}\p{Bidi_Control}]/gu;
const ASCII = /^[ -~]*$/;
const INVISIBLE = /^[\p{Mn}\p{Me}\p{Cf}]+$/u;
/** East Asian wide and fullwidth characters, and emoji. */
const WIDE =
  /^[\u1100-\u115f\u2e80-\u303e\u3041-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff01-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}\p{Emoji_Presentation}]|\ufe0f/u;

let segmenter: Intl.Segmenter | undefined;

/** The text with U+FFFD for each character that would act instead of being seen. */
export function visible(text: string): string {
  return text.replace(UNPRINTABLE, '\ufffd');
}

/** What a reader takes for characters, each with the terminal cells that it fills. */
function* glyphs(text: string): Generator<[glyph: string, cells: number]> {
  segmenter ??= new Intl.Segmenter('en');
  for (const { segment } of segmenter.segment(text)) {
    yield [segment, INVISIBLE.test(segment) ? 0 : WIDE.test(segment) ? 2 : 1];
  }
}

/** The terminal cells that a text fills. */
export function cellWidth(text: string): number {
  if (ASCII.test(text)) return text.length;
  let width = 0;
  for (const [, cells] of glyphs(text)) width += cells;
  return width;
}

/** The text made {@link visible}, and cut with an ellipsis if it fills more than `most` cells. */
export function shorten(text: string, most = 32): string {
  // Marks can pile up on one cell without end, so the length is bounded too.
  const start = visible(text.slice(0, 8 * most));
  if (start.length === text.length && cellWidth(start) <= most) return start;
  let [kept, width] = ['', 0];
  for (const [glyph, cells] of glyphs(start)) {
    if ((width += cells) >= most) break;
    kept += glyph;
  }
  return `${kept}…`;
}

/** A generous guess at a text's width in a sans-serif font, in pixels. No font is at hand to measure. */
export function pixelWidth(text: string, fontSize: number): number {
  const count = (pattern: RegExp): number => text.match(pattern)?.length ?? 0;
  const extra =
    0.4 * count(/[MWmw@%]/g) + 0.2 * count(/[A-LN-VX-Z&]|[^ -~]/gu) - 0.25 * count(/[ ,./:ijl()]/g);
  return Math.ceil(fontSize * (0.58 * cellWidth(text) + extra));
}

export function sizeOf({ gates, lines }: Circuit): string {
  return `${counted(gates.length, 'gate')} on ${counted(lines.length, 'line')}`;
}
