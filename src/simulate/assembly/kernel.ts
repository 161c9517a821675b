// The simulator's inner loop, in AssemblyScript. ../bit-machine.ts lays out the memory.
//
// A row is eight vectors, so an instruction's product stays in registers. An instruction is
// [bytes of positive operands, bytes of negative operands, target, operands…], with rows as byte
// addresses and at least one positive operand. It XORs the product of its operands into its target.

function flip(at: usize, product: v128): void {
  v128.store(at, v128.xor(v128.load(at), product));
}

/** Runs the instructions from address `at` up to `end`. */
export function run(at: usize, end: usize): void {
  while (at < end) {
    const positivesEnd = at + 12 + load<usize>(at);
    const negativesEnd = positivesEnd + load<usize>(at, 4);
    const target = load<usize>(at, 8);
    let row = load<usize>(at, 12);
    let p0 = v128.load(row, 0);
    let p1 = v128.load(row, 16);
    let p2 = v128.load(row, 32);
    let p3 = v128.load(row, 48);
    let p4 = v128.load(row, 64);
    let p5 = v128.load(row, 80);
    let p6 = v128.load(row, 96);
    let p7 = v128.load(row, 112);
    for (at += 16; at < positivesEnd; at += 4) {
      row = load<usize>(at);
      p0 = v128.and(p0, v128.load(row, 0));
      p1 = v128.and(p1, v128.load(row, 16));
      p2 = v128.and(p2, v128.load(row, 32));
      p3 = v128.and(p3, v128.load(row, 48));
      p4 = v128.and(p4, v128.load(row, 64));
      p5 = v128.and(p5, v128.load(row, 80));
      p6 = v128.and(p6, v128.load(row, 96));
      p7 = v128.and(p7, v128.load(row, 112));
    }
    for (; at < negativesEnd; at += 4) {
      row = load<usize>(at);
      p0 = v128.andnot(p0, v128.load(row, 0));
      p1 = v128.andnot(p1, v128.load(row, 16));
      p2 = v128.andnot(p2, v128.load(row, 32));
      p3 = v128.andnot(p3, v128.load(row, 48));
      p4 = v128.andnot(p4, v128.load(row, 64));
      p5 = v128.andnot(p5, v128.load(row, 80));
      p6 = v128.andnot(p6, v128.load(row, 96));
      p7 = v128.andnot(p7, v128.load(row, 112));
    }
    flip(target, p0);
    flip(target + 16, p1);
    flip(target + 32, p2);
    flip(target + 48, p3);
    flip(target + 64, p4);
    flip(target + 80, p5);
    flip(target + 96, p6);
    flip(target + 112, p7);
  }
}
