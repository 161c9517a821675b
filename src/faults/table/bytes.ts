import { resized } from '../../base/allocate.js';

/** Thrown for bytes that do not follow the format. The reader of the whole file names the file. */
export class Malformed extends Error {}

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  return crc;
});

/** The CRC-32 of zlib, gzip and PNG. Node has it only from version 22, and browsers do not. */
export function crc32(bytes: Uint8Array): number {
  let crc = -1;
  for (let i = 0; i < bytes.length; i++) crc = (crc >>> 8) ^ CRC_TABLE[(crc ^ bytes[i]) & 255];
  return ~crc >>> 0;
}

export class ByteWriter {
  private buffer = new Uint8Array(1 << 12);
  private size = 0;

  get bytes(): Uint8Array {
    return this.buffer.subarray(0, this.size);
  }

  byte(value: number): void {
    if (this.size === this.buffer.length) this.buffer = resized(this.buffer, new Uint8Array(2 * this.size));
    this.buffer[this.size++] = value;
  }

  raw(bytes: Iterable<number>): void {
    for (const value of bytes) this.byte(value);
  }

  /** Four bytes, least significant first. */
  word(value: number): void {
    for (let shift = 0; shift < 32; shift += 8) this.byte(value >>> shift);
  }

  /** Unsigned LEB128: seven bits a byte, least significant first, and the top bit says that more follow. */
  number(value: number): void {
    let rest = value;
    for (; rest >= 128; rest >>>= 7) this.byte(rest | 128);
    this.byte(rest);
  }

  list(values: readonly number[]): void {
    this.number(values.length);
    for (const value of values) this.number(value);
  }
}

export class ByteReader {
  private at = 0;

  constructor(private readonly bytes: Uint8Array) {}

  get left(): number {
    return this.bytes.length - this.at;
  }

  raw(count: number): Uint8Array {
    if (count > this.left) throw new Malformed('it ends too early');
    return this.bytes.subarray(this.at, (this.at += count));
  }

  word(): number {
    return this.raw(4).reduceRight((value, byte) => 256 * value + byte, 0);
  }

  /** A LEB128 number below `bound`. */
  number(bound: number, what: string): number {
    let value = 0;
    for (let scale = 1, byte = 128; byte >= 128; scale *= 128) {
      if (this.left === 0) throw new Malformed('it ends too early');
      byte = this.bytes[this.at++];
      value += (byte & 127) * scale;
    }
    if (!(value < bound)) throw new Malformed(`${what} is out of range`);
    return value;
  }

  /** A count and then that many items, each of a byte or more. */
  list<T>(item: (index: number) => T): T[] {
    return Array.from({ length: this.number(this.left, 'a count') }, (_, index) => item(index));
  }
}
