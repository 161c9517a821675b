// The saved fault table; docs/fault-table-format.md is its specification. Files of every earlier version
// must keep opening, so a change to the body takes a new version and a new reader beside the old.
import { InputError } from '../../base/input-error.js';
import type { Budget } from '../../base/budget.js';
import { readBodyV1, writeBodyV1 } from './body-v1.js';
import { ByteReader, ByteWriter, crc32, Malformed } from './bytes.js';
import type { TableContents } from './contents.js';

/** `\x89RFT\r\n\x1a\n`. As in PNG, a transfer that changes line ends or drops the top bit breaks it. */
const MAGIC = [0x89, 0x52, 0x46, 0x54, 0x0d, 0x0a, 0x1a, 0x0a];
const WORD_BYTES = 4;
const VERSION = 1;
const READERS = new Map([[1, readBodyV1]]);

/** Whether some bytes are meant as a fault table, even a damaged one. */
export function looksLikeTable(bytes: Uint8Array): boolean {
  const agrees = (i: number): boolean => bytes[i] === MAGIC[i];
  // PNG has the same signature but for the three letters, and no text has the other bytes.
  return [1, 2, 3].filter(agrees).length >= 2 && (agrees(0) || agrees(6));
}

export function encodeTable(contents: TableContents, budget: Budget): Uint8Array {
  const out = new ByteWriter();
  out.raw(MAGIC);
  out.word(VERSION);
  writeBodyV1(out, contents, budget);
  out.word(crc32(out.bytes));
  return out.bytes.slice();
}

export function decodeTable(bytes: Uint8Array, file: string | undefined, budget: Budget): TableContents {
  if (!looksLikeTable(bytes)) throw new InputError('this is not a revdd fault table', { file });
  try {
    const whole = new ByteReader(bytes);
    const checked = whole.raw(Math.max(0, bytes.length - WORD_BYTES));
    if (whole.word() !== crc32(checked)) throw new Malformed('its checksum does not match');
    const reader = new ByteReader(checked);
    if (reader.raw(MAGIC.length).some((byte, i) => byte !== MAGIC[i]))
      throw new Malformed('its signature is wrong');
    const version = reader.word();
    const read = READERS.get(version);
    if (!read) throw new Malformed(`there is no version ${version}`);
    const contents = read(reader, budget);
    if (reader.left > 0) throw new Malformed('bytes follow its end');
    return contents;
  } catch (error) {
    if (!(error instanceof Malformed)) throw error;
    throw new InputError(refusal(bytes, error), { file });
  }
}

function refusal(bytes: Uint8Array, { message }: Malformed): string {
  const hasVersion = bytes.length >= MAGIC.length + WORD_BYTES && MAGIC.every((byte, i) => bytes[i] === byte);
  const version = hasVersion ? new ByteReader(bytes.subarray(MAGIC.length)).word() : 0;
  const damaged = `this fault table is damaged: ${message}`;
  if (version <= VERSION) return `${damaged}; build it again with revdd fault-table`;
  const newer = `it has format version ${version}, and this revdd reads up to version ${VERSION}`;
  return message.includes('checksum')
    ? `${damaged}, or is from a newer revdd: ${newer}`
    : `this fault table is from a newer revdd: ${newer}`;
}
