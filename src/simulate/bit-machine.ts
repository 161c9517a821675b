import { resized } from '../base/allocate.js';
import { ROW_WORDS } from './block.js';
import { KERNEL_BASE64 } from './kernel.generated.js';

const ROW_BYTES = 4 * ROW_WORDS;
const PAGE_BYTES = 65536;
const HEADER_WORDS = 3;
/** Memory starts with a row of ones, the operand of an instruction that has no positive one. */
const ONES_ADDRESS = 0;

const addressOf = (row: number): number => (row + 1) * ROW_BYTES;

/** Instructions for a {@link BitMachine}. Each XORs a product of rows into a row. */
export class BitProgram {
  private code = new Int32Array(256);
  private size = 0;

  /** The position of the next instruction. */
  get position(): number {
    return this.size;
  }

  /** The program in the layout that assembly/kernel.ts describes. */
  get words(): Int32Array {
    return this.code.subarray(0, this.size);
  }

  /**
   * Appends `target ^= the product of literals[from..to)`, and of `extra` unless that is -1.
   * A literal is `row << 1`, plus 1 to negate it; it may name the target.
   */
  flip(target: number, literals: ArrayLike<number>, from = 0, to = literals.length, extra = -1): void {
    const start = this.size;
    const code = this.reserve(HEADER_WORDS + to - from + 2);
    let at = start + HEADER_WORDS;
    for (let i = from; i < to; i++) if ((literals[i] & 1) === 0) code[at++] = addressOf(literals[i] >> 1);
    if ((extra & 1) === 0) code[at++] = addressOf(extra >> 1);
    if (at === start + HEADER_WORDS) code[at++] = ONES_ADDRESS;
    const positivesEnd = at;
    for (let i = from; i < to; i++) if (literals[i] & 1) code[at++] = addressOf(literals[i] >> 1);
    if (extra > 0 && extra & 1) code[at++] = addressOf(extra >> 1);
    code[start] = 4 * (positivesEnd - start - HEADER_WORDS);
    code[start + 1] = 4 * (at - positivesEnd);
    code[start + 2] = addressOf(target);
    this.size = at;
  }

  /** Appends `target |= the product of literals`. */
  raise(target: number, literals: ArrayLike<number>): void {
    this.flip(target, literals, 0, literals.length, (target << 1) | 1);
  }

  private reserve(words: number): Int32Array {
    if (this.size + words > this.code.length) {
      this.code = resized(this.code, new Int32Array(2 * (this.size + words)));
    }
    return this.code;
  }
}

let compiled: WebAssembly.Module | undefined;

/** Runs a {@link BitProgram} on one block of patterns, in WebAssembly SIMD. */
export class BitMachine {
  /** The rows, laid out as block.ts describes. Read and write them freely between runs. */
  readonly block: Int32Array;
  private readonly codeAddress: number;
  private readonly length: number;
  private readonly kernel: (at: number, end: number) => void;

  constructor(rows: number, program: BitProgram) {
    compiled ??= new WebAssembly.Module(Uint8Array.from(atob(KERNEL_BASE64), (byte) => byte.charCodeAt(0)));
    this.codeAddress = addressOf(rows);
    this.length = program.position;
    const memory = new WebAssembly.Memory({
      initial: Math.ceil((this.codeAddress + 4 * this.length) / PAGE_BYTES),
    });
    const words = new Int32Array(memory.buffer);
    words.fill(-1, ONES_ADDRESS, ROW_WORDS).set(program.words, this.codeAddress / 4);
    this.block = words.subarray(ROW_WORDS, this.codeAddress / 4);
    const { exports } = new WebAssembly.Instance(compiled, { env: { memory } });
    this.kernel = exports.run as BitMachine['kernel'];
  }

  /** Runs the instructions between two positions of the program; by default all. */
  run(from = 0, to = this.length): void {
    this.kernel(this.codeAddress + 4 * from, this.codeAddress + 4 * to);
  }
}
