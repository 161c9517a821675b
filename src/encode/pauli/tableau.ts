import { countOnes } from '../../simulate/block.js';
import { PauliString, X, Y, Z, type Letter } from './pauli-string.js';

/**
 * A Clifford operator C, up to its phase. Row 2·line is C⁻¹·X·C for the X of that line, and the next row the same
 * for its Z, so that a gate after C changes only the rows of its own lines.
 */
export class Tableau {
  constructor(public rows: PauliString[]) {}

  static identity(lines: number): Tableau {
    return new Tableau(
      Array.from({ length: 2 * lines }, (_, row) => PauliString.single(lines, row >> 1, row & 1 ? Z : X)),
    );
  }

  get lines(): number {
    return this.rows.length >> 1;
  }

  copy(): Tableau {
    return new Tableau(this.rows.map((row) => row.copy()));
  }

  /** C⁻¹·P·C for the Pauli operator P of one line, as a new string. */
  imageOn(line: number, letter: Letter): PauliString {
    const image = this.rows[2 * line + (letter === Z ? 1 : 0)].copy();
    return letter === Y ? image.multiply(this.rows[2 * line + 1], 1) : image;
  }

  /** C⁻¹·P·C, as a new string. */
  image(pauli: PauliString): PauliString {
    const image = new PauliString(new Int32Array(pauli.bits.length), pauli.phase);
    for (const row of pauli.factors()) image.multiply(this.rows[row]);
    return image;
  }

  /** Appends 0 to 3 quarter turns of one line. */
  turn(line: number, letter: Letter, quarters: number): void {
    const { rows } = this;
    const [x, z] = [rows[2 * line], rows[2 * line + 1]];
    if (quarters & 2) {
      if (letter !== X) x.phase ^= 2;
      if (letter !== Z) z.phase ^= 2;
    }
    if (!(quarters & 1)) return;
    if (letter === Z) x.multiply(z, 3);
    else if (letter === X) z.multiply(x, 3);
    else {
      x.phase ^= 2;
      rows[2 * line] = z;
      rows[2 * line + 1] = x;
    }
  }

  /** Appends a controlled X or Z. */
  control(control: number, target: number, letter: typeof X | typeof Z): void {
    const { rows } = this;
    const applied = 2 * target + (letter === Z ? 1 : 0);
    rows[2 * control].multiply(rows[applied]);
    rows[applied ^ 1].multiply(rows[2 * control + 1]);
  }

  /** Appends a renaming, after which each line holds what `source[line]` held. */
  rename(source: ArrayLike<number>): void {
    this.rows = this.rows.map((_, row, rows) => rows[2 * source[row >> 1] + (row & 1)]);
  }

  /** Puts 0 to 3 quarter turns about `axis` before C. */
  prepend(axis: PauliString, quarters: number): void {
    if (quarters === 0) return;
    const { bits } = axis;
    const used: number[] = [];
    for (let w = 0; w < bits.length; w++) if (bits[w] !== 0) used.push(w);
    for (const row of this.rows) {
      let crossings = 0;
      for (let k = 0; k < used.length; k++) crossings ^= bits[used[k]] & row.bits[used[k] ^ 1];
      if (crossings === 0 || !(countOnes(crossings) & 1)) continue;
      if (quarters === 2) row.phase ^= 2;
      else row.multiply(axis, 4 - quarters);
    }
  }
}
