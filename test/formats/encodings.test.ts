import { describe, expect, it } from 'vitest';
import { decodeText, encodeText } from '../../src/formats/encoding.js';
import { detectFormat, parseDesign } from '../../src/formats/format-table.js';
import { SAMPLES } from './samples.js';

const SAVED: Record<string, (text: string) => Buffer> = {
  'UTF-8 with a mark': (text) => Buffer.from(`\ufeff${text}`),
  'UTF-16LE with a mark': (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le'),
  'UTF-16BE with a mark': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'UTF-16LE': (text) => Buffer.from(text, 'utf16le'),
  'UTF-16BE': (text) => Buffer.from(text, 'utf16le').swap16(),
  'Latin-1': (text) => Buffer.from(text, 'latin1'),
  CRLF: (text) => Buffer.from(text.replaceAll('\n', '\r\n')),
  CR: (text) => Buffer.from(text.replaceAll('\n', '\r')),
};

const TYPED: Record<string, (text: string) => string> = {
  tabs: (text) => text.replace(/"[^"]*"|(?<![#/]) /g, (match) => (match === ' ' ? '\t' : match)),
  'blank lines and indentation': (text) => `\n${text.replaceAll('\n', ' \n\n  ')}`,
  'no final line end': (text) => text.trimEnd(),
  'upper-case keywords': (text) =>
    text.replace(/^(\.\w+|begin|end|[tfpq]\d|tof|include|qubit|gate|barrier|const)\b/gm, (word) =>
      word.toUpperCase(),
    ),
  'upper-case gates': (text) =>
    text.replace(/\b(negctrl|ctrl|pow|inv|sx|rz|measure|in(?= \[))\b/g, (word) => word.toUpperCase()),
};

const meaningOf = async (text: string) =>
  JSON.stringify(await parseDesign(text), (key, value) =>
    key === 'sourceLine' ? undefined : typeof value === 'bigint' ? String(value) : value,
  );

describe.each(SAMPLES)('a %s file', (format, sample) => {
  it('is known by its extension, and else by its content', () => {
    expect(detectFormat('', `dir.pla/NAME.${format.toUpperCase()}`)).toBe(format);
    expect(detectFormat(sample, 'name.txt')).toBe(format);
  });

  it.each(Object.keys(SAVED))('in %s decodes to the clean text, and is saved as it was', (style) => {
    const bytes = SAVED[style](sample);
    const decoded = decodeText(bytes);
    expect(decoded.text).toBe(sample);
    expect(bytes.equals(encodeText(decoded.text, decoded.style))).toBe(true);
  });

  it.each(Object.keys(TYPED))('with %s reads like the clean file', async (style) => {
    expect(await meaningOf(TYPED[style](sample))).toBe(await meaningOf(sample));
  });
});

it("keeps a long file's line ends whole, wherever they fall", () => {
  for (const shift of ['', 'a', 'ab']) {
    const text = shift + 'x\n'.repeat(200_000);
    expect(decodeText(SAVED.CRLF(text)).text === text).toBe(true);
  }
});

it('says what is wrong with a file that is no design', () => {
  expect(() => decodeText(Uint8Array.of(0x1f, 0x8b, 8, 0, 3, 7), 'f')).toThrow(
    'f: this is a compressed file',
  );
  expect(() => detectFormat(' \n', 'f')).toThrow('f: the file is empty');
  expect(() => detectFormat('Dear reader', 'f')).toThrow('f: this is not a .real');
});
