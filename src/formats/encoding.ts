import { InputError } from '../base/input-error.js';
import type { Poll } from './parse-options.js';

/** How a text file was saved. */
export interface TextStyle {
  readonly encoding: 'utf-8' | 'utf-16le' | 'utf-16be' | 'latin1';
  readonly byteOrderMark: boolean;
  /** Its first line's end. */
  readonly lineEnd: '\n' | '\r\n' | '\r';
}

/** A file's text, with `\n` for every line end and no byte-order mark. */
export interface DecodedText {
  readonly text: string;
  readonly style: TextStyle;
}

const BYTE_ORDER_MARK = '\ufeff';
/** Line ends are replaced in pieces of this length: all at once takes seconds, and cannot be stopped. */
const PIECE = 1 << 18;

/** Drops a byte-order mark and makes every line end `\n`. */
export function normalizeText(text: string, poll?: Poll): string {
  const body = text.startsWith(BYTE_ORDER_MARK) ? text.slice(1) : text;
  if (!body.includes('\r')) return body;
  const pieces: string[] = [];
  for (let from = 0, to = PIECE; from < body.length; from = to, to += PIECE) {
    if (from > 0) poll?.();
    if (body[to] === '\n') to++;
    pieces.push(body.slice(from, to).split(/\r\n?/).join('\n'));
  }
  return pieces.join('');
}

/** Without a mark, UTF-16 shows in its ASCII characters, whose high byte is zero. */
export function utf16Order(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const sample = Math.min(bytes.length, 512);
  const zeros = [0, 0];
  for (let i = 0; i < sample; i++) if (bytes[i] === 0) zeros[i & 1]++;
  if (zeros[1] > sample / 4) return 'utf-16le';
  return zeros[0] > sample / 4 ? 'utf-16be' : undefined;
}

function decodeCharacters(bytes: Uint8Array): [string, TextStyle['encoding']] {
  const order = utf16Order(bytes);
  if (order) return [new TextDecoder(order, { ignoreBOM: true }).decode(bytes), order];
  try {
    return [new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytes), 'utf-8'];
  } catch {
    if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) {
      return [new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes), 'utf-8'];
    }
    // TextDecoder's "latin1" is Windows-1252, whose characters would not map back to their bytes.
    return [new TextDecoder('utf-16le').decode(new Uint16Array(bytes)), 'latin1'];
  }
}

/** Reads UTF-8, UTF-16 of either byte order, or else Latin-1. */
export function decodeText(bytes: Uint8Array, file?: string, poll?: Poll): DecodedText {
  const [raw, encoding] = decodeCharacters(bytes);
  if (raw.includes('\0')) {
    const packed = (bytes[0] === 0x1f && bytes[1] === 0x8b) || raw.startsWith('PK');
    const cause = packed ? 'unpack it first' : 'it is not text in UTF-8, UTF-16 or Latin-1';
    throw new InputError(`this is a ${packed ? 'compressed' : 'binary'} file: ${cause}`, { file });
  }
  const lineEnd = (/\r\n?|\n/.exec(raw)?.[0] ?? '\n') as TextStyle['lineEnd'];
  return {
    text: normalizeText(raw, poll),
    style: { encoding, byteOrderMark: raw.startsWith(BYTE_ORDER_MARK), lineEnd },
  };
}

/** The bytes of `text`, whose line ends are `\n`, saved in the given style. */
export function encodeText(text: string, { encoding, byteOrderMark, lineEnd }: TextStyle): Uint8Array {
  const raw = (byteOrderMark ? BYTE_ORDER_MARK : '') + text.replaceAll('\n', lineEnd);
  if (encoding === 'utf-8' || (encoding === 'latin1' && /[\u0100-\uffff]/.test(raw))) {
    return new TextEncoder().encode(raw);
  }
  const bytes = new Uint8Array(encoding === 'latin1' ? raw.length : 2 * raw.length);
  const view = new DataView(bytes.buffer);
  for (let i = 0; i < raw.length; i++) {
    if (encoding === 'latin1') bytes[i] = raw.charCodeAt(i);
    else view.setUint16(2 * i, raw.charCodeAt(i), encoding === 'utf-16le');
  }
  return bytes;
}
