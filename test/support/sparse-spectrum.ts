import { control, toffoli, type Gate } from '../../src/circuit/gate.js';

/** Zhong's method as published: on a table of the spectrum's non-zero rows, multiplying its columns. */
export function sparseSpectrumGates(images: ArrayLike<number>, width: number): Gate[] {
  const dense = Int32Array.from(images);
  for (let bit = 1; bit < dense.length; bit *= 2) {
    for (let row = 0; row < dense.length; row++) if (row & bit) dense[row] ^= dense[row ^ bit];
  }
  const spectrum = new Map<number, number>();
  dense.forEach((word, row) => word !== 0 && spectrum.set(row, word));
  const bitsOf = (word: number) => [...Array(width).keys()].filter((bit) => (word >> bit) & 1);
  const gates: Gate[] = [];

  function apply(controls: number[], target: number) {
    let product = new Set([0]);
    for (const line of controls) {
      const next = new Set<number>();
      for (const [row, word] of spectrum) {
        if ((word >> line) & 1)
          for (const monomial of product) if (!next.delete(monomial | row)) next.add(monomial | row);
      }
      product = next;
    }
    for (const row of product) {
      const word = (spectrum.get(row) ?? 0) ^ (1 << target);
      if (word === 0) spectrum.delete(row);
      else spectrum.set(row, word);
    }
    gates.push(
      toffoli(
        controls.map((line) => control(line)),
        target,
      ),
    );
  }

  for (let row = 0; row < dense.length; row++) {
    const bits = bitsOf(spectrum.get(row) ?? 0);
    const highest = bits.at(-1)!;
    const spread = (from: number) => bits.forEach((bit) => bit !== from && apply([from], bit));
    if (row === 0) bits.forEach((bit) => apply([], bit));
    else if ((row & (row - 1)) === 0) {
      const own = Math.log2(row);
      if (!bits.includes(own)) apply([highest], own);
      spread(own);
    } else if (bits.length > 0) {
      spread(highest);
      apply(bitsOf(row), highest);
      if (2 ** highest < row) spread(highest);
    }
  }
  return gates.reverse();
}
