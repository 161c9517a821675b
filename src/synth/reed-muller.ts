import { highestBit, lowestBit } from '../base/bits.js';
import { control, toffoli, type Gate } from '../circuit/gate.js';
import type { Budget } from '../base/budget.js';
import { LIMITS, overLimit } from '../formats/limits.js';
import { FREE } from './output-choice.js';
import { TooLarge } from './target.js';
import { parityOf } from './truth-table.js';

function bitsOf(word: number): number[] {
  const bits: number[] = [];
  for (let rest = word; rest !== 0; rest &= rest - 1) bits.push(lowestBit(rest));
  return bits;
}

/**
 * A one-to-one map, to whose output side gates are added. CNOTs, which are most of the gates, only
 * change the basis that the stored images are read in, and a Toffoli gate visits only the images that
 * it moves. All rows together so take at most 3^n steps, where a plain table takes 4^n.
 */
class Images {
  /** For each stored image, its row. */
  private readonly holders: Int32Array;
  /** Bit j of an image is the parity of its stored form under `readers[j]`. */
  private readonly readers: number[];
  /** The stored form of each single bit. */
  private readonly basis: number[];

  constructor(
    private readonly stored: Int32Array,
    private readonly width: number,
  ) {
    this.holders = new Int32Array(2 ** width).fill(FREE);
    stored.forEach((image, row) => image === FREE || (this.holders[image] = row));
    this.readers = Array.from({ length: width }, (_, bit) => 1 << bit);
    this.basis = this.readers.slice();
  }

  /** A row's image. A free row takes the nearest that is left; all below it must be their own. */
  of(row: number, budget: Budget): number {
    if (this.stored[row] === FREE) {
      const isLeft = (image: number): boolean => this.holders[this.storedForm(image)] === FREE;
      const neighbours = Array.from({ length: this.width }, (_, bit) => row | (1 << bit));
      let image = [row, ...neighbours].find(isLeft) ?? row;
      while (!isLeft(image)) if ((++image & 0xffff) === 0) budget.poll();
      this.hold(this.storedForm(image), row);
    }
    let image = 0;
    for (let bit = 0; bit < this.width; bit++) image |= parityOf(this.stored[row] & this.readers[bit]) << bit;
    return image;
  }

  cnot(from: number, to: number): void {
    this.readers[to] ^= this.readers[from];
    this.basis[from] ^= this.basis[to];
  }

  toffoli(controls: number, target: number): void {
    const { holders, basis } = this;
    const others = bitsOf(2 ** this.width - 1 - controls - (1 << target)).map((bit) => basis[bit]);
    let image = this.storedForm(controls);
    // A Gray code walks the states in which the gate fires.
    for (let step = 1; ; step++) {
      const [partner, row] = [image ^ basis[target], holders[image]];
      this.hold(image, holders[partner]);
      this.hold(partner, row);
      if (step >> others.length) return;
      image ^= others[lowestBit(step)];
    }
  }

  private hold(image: number, row: number): void {
    this.holders[image] = row;
    if (row !== FREE) this.stored[row] = image;
  }

  private storedForm(image: number): number {
    let stored = 0;
    for (let rest = image; rest !== 0; rest &= rest - 1) stored ^= this.basis[lowestBit(rest)];
    return stored;
  }
}

/**
 * Zhong's Reed–Muller synthesis. It turns the spectrum into the identity's row by row, and spends gates
 * only on the rows that differ. Once all rows below i are the identity's, row i differs from it by
 * f(i) XOR i, so no spectrum has to be stored. Rows past the end of `images`, and FREE ones, may go anywhere.
 * If f keeps some bit of every row, no gate targets that bit.
 */
export async function reedMullerGates(images: Int32Array, width: number, budget: Budget): Promise<Gate[]> {
  let first = images[0];
  if (first === FREE) {
    const taken = new Set(images);
    for (first = 0; taken.has(first);) first++;
  }
  const gates = bitsOf(first).map((bit) => toffoli([], bit));
  const stored = images.map((image, row) => (row === 0 ? 0 : image === FREE ? FREE : image ^ first));
  const state = new Images(stored, width);
  const spread = (from: number, targets: number): void => {
    const controls = [control(from)];
    for (const to of bitsOf(targets & ~(1 << from))) {
      state.cnot(from, to);
      gates.push(toffoli(controls, to));
    }
  };
  const lastRow = stored.findLastIndex((image) => image !== FREE);
  for (let row = 1; row <= lastRow; row++) {
    const image = state.of(row, budget);
    if (image !== row || (row & 0xfff) === 0) await budget.breathe();
    if (image === row) continue;
    if ((row & (row - 1)) === 0) {
      if ((image & row) === 0) spread(highestBit(image), row);
      spread(highestBit(row), image);
      continue;
    }
    const pivot = highestBit(image ^ row);
    spread(pivot, image ^ row);
    state.toffoli(row, pivot);
    gates.push(
      toffoli(
        bitsOf(row).map((bit) => control(bit)),
        pivot,
      ),
    );
    // Otherwise the CNOTs fire on no row below this one.
    if (1 << pivot < row) spread(pivot, image ^ row);
    if (gates.length > LIMITS.gates) throw new TooLarge(`the circuit is ${overLimit('gates')}`);
  }
  return gates.reverse();
}
