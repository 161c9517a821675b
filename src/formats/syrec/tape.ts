import { resized } from '../../base/allocate.js';
import { singleTarget, type Gate } from '../../circuit/gate.js';
import { controlsOf } from '../cascade.js';
import { LIMITS, overLimit } from '../limits.js';
import { ONE, ZERO, type Bit, type Lines, type Word } from '../../circuit/word-arithmetic.js';

export { ONE, ZERO, type Bit, type Word };

export const bitOn = (line: number): Bit => line << 1;

const FOOTER = 4;
const MAX_WORDS = LIMITS.operands + (FOOTER - 1) * LIMITS.gates;

/**
 * The gates and lines of a circuit that is being compiled. A gate is a run of integers: its
 * controls, then its target, its second target or -1, its source line and its number of controls.
 * A program that is too large so reaches the limit in a fraction of the time that objects would take.
 */
export class Tape implements Lines {
  lineCount = 0;
  /** The line of the file that new gates come from. */
  sourceLine = 1;
  private words = new Int32Array(1 << 12);
  private size = 0;
  private gateCount = 0;
  /** For each line: where on the tape it was last made a control, to find repeats within a gate. */
  private readonly lastControlOn = new Int32Array(LIMITS.lines);
  /** Helper lines that hold 0 now. */
  private readonly idle: number[] = [];
  /** Helper lines that the open calls of `borrow` will give back. */
  private readonly held: number[] = [];

  constructor(
    private readonly overflow: (cause: string) => never,
    private readonly step: () => void,
  ) {}

  /** Adds lines that nothing has used, and returns the first. */
  addLines(count: number): number {
    if (this.lineCount + count > LIMITS.lines) this.overflow(overLimit('lines'));
    this.lineCount += count;
    return this.lineCount - count;
  }

  /** A line that holds 0. The caller may `release` it once it does again. */
  acquire(): Bit {
    return bitOn(this.idle.pop() ?? this.addLines(1));
  }

  release(bit: Bit): void {
    this.idle.push(bit >> 1);
  }

  /** Lines that hold 0, and belong to the innermost `borrow` that is computing. */
  scratch(width: number): Bit[] {
    const word = Array.from({ length: width }, () => this.acquire());
    this.held.push(...word);
    return word;
  }

  /**
   * Computes a value on scratch lines, uses it, and runs the computation backwards to clear them.
   * If `use` changes what `compute` read, `clear` must be false; the lines are then garbage.
   */
  borrow<T>(compute: () => T, use: (value: T) => void, clear = true): void {
    const [start, firstHeld] = [this.size, this.held.length];
    const value = compute();
    const end = this.size;
    const lines = this.held.splice(firstHeld);
    use(value);
    if (!clear) return;
    for (let at = end; at > start;) {
      const length = FOOTER + this.words[at - 1];
      this.reserve(length);
      for (let from = at - length; from < at; from++) this.words[this.size++] = this.words[from];
      at -= length;
    }
    for (const bit of lines.reverse()) this.release(bit);
  }

  /** `target ^=` the product of `factors`, which may be constant, repeat or contradict each other. */
  flip(target: Bit, factors: Word): void {
    this.append(factors, target >> 1, -1);
  }

  swap(x: Bit, y: Bit, factors: Word): void {
    this.append(factors, x >> 1, y >> 1);
  }

  gates(): Gate[] {
    const { words } = this;
    const gates = new Array<Gate>(this.gateCount);
    for (let index = this.gateCount - 1, at = this.size; index >= 0; index--) {
      const target = words[at - 4];
      const other = words[at - 3];
      const sourceLine = words[at - 2];
      const count = words[at - 1];
      at -= FOOTER + count;
      const controls = controlsOf(words, count, at);
      this.step();
      gates[index] =
        other < 0
          ? { kind: 'toffoli', controls, targets: singleTarget(target), sourceLine }
          : { kind: 'fredkin', controls, targets: [target, other], sourceLine };
    }
    return gates;
  }

  private append(factors: Word, target: number, other: number): void {
    if (factors.includes(ZERO)) return;
    this.reserve(FOOTER + factors.length);
    const { words, size: start } = this;
    let end = start;
    for (const factor of factors) {
      if (factor === ONE) continue;
      const at = this.lastControlOn[factor >> 1];
      if (!(at >= start && at < end && words[at] >> 1 === factor >> 1)) {
        this.lastControlOn[factor >> 1] = end;
        words[end++] = factor;
      } else if (words[at] !== factor) {
        this.gateCount--;
        return;
      }
    }
    words[end] = target;
    words[end + 1] = other;
    words[end + 2] = this.sourceLine;
    words[end + 3] = end - start;
    this.size = end + FOOTER;
  }

  /** Makes room for one more gate. */
  private reserve(length: number): void {
    this.step();
    if (++this.gateCount > LIMITS.gates) this.overflow(overLimit('gates'));
    if (this.size + length <= this.words.length) return;
    if (this.size + length > MAX_WORDS) this.overflow(overLimit('operands'));
    this.words = resized(this.words, new Int32Array(Math.min(MAX_WORDS, 2 * (this.size + length))));
  }
}
