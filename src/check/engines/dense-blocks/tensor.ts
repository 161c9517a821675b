// Dense tensors whose legs have two values each. Entries are pairs of doubles, and leg i is bit i of an index.

/** A factor of an operator from the wires of B to those of A. Its legs are such wires. */
export interface Block {
  readonly legs: readonly number[];
  readonly data: Float64Array;
}

/** The error of one operation on doubles, as a share of its result. */
export const ULP = 2 ** -53;
/**
 * Bounds the error of a sum of at most four complex products, as a share of the norms of its factors:
 * √2·γ₆ (Higham, "Accuracy and Stability of Numerical Algorithms", 3.6), times 2 for the Frobenius norm of a gate.
 */
export const PRODUCT_ERROR = 18 * ULP;

/** Hands out arrays by their number of legs, and takes them back: a sweep makes and drops millions. */
export class Pool {
  private readonly free: Float64Array[][] = Array.from({ length: 32 }, () => []);

  /** With any content. */
  take(legs: number): Float64Array {
    return this.free[legs].pop() ?? new Float64Array(2 << legs);
  }

  give({ legs, data }: Block): void {
    this.free[legs.length].push(data);
  }
}

export function frobenius(data: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < data.length; i++) sum += data[i] * data[i];
  return Math.sqrt(sum);
}

/** Applies the 2×2 matrix at `m[at]` to one leg, on the entries whose bits under `mask` are `value`. */
export function applyOne(
  data: Float64Array,
  m: Float64Array,
  at: number,
  leg: number,
  mask = 0,
  value = 0,
): void {
  const free = ((data.length >> 1) - 1) & ~(mask | (1 << leg));
  for (let bits = free; ; bits = (bits - 1) & free) {
    const x = 2 * (bits | value);
    const y = x + (2 << leg);
    const xr = data[x];
    const xi = data[x + 1];
    const yr = data[y];
    const yi = data[y + 1];
    data[x] = m[at] * xr - m[at + 1] * xi + m[at + 2] * yr - m[at + 3] * yi;
    data[x + 1] = m[at] * xi + m[at + 1] * xr + m[at + 2] * yi + m[at + 3] * yr;
    data[y] = m[at + 4] * xr - m[at + 5] * xi + m[at + 6] * yr - m[at + 7] * yi;
    data[y + 1] = m[at + 4] * xi + m[at + 5] * xr + m[at + 6] * yi + m[at + 7] * yr;
    if (bits === 0) return;
  }
}

/** Applies the 4×4 matrix `m` to two legs. `low` is the low bit of its rows and columns. */
// prettier-ignore
export function applyTwo(data: Float64Array, m: Float64Array, low: number, high: number): void {
  const free = ((data.length >> 1) - 1) & ~((1 << low) | (1 << high));
  const first = 2 << low, second = 2 << high;
  for (let bits = free; ; bits = (bits - 1) & free) {
    const w = 2 * bits, x = w + first, y = w + second, z = x + second;
    const wr = data[w], wi = data[w + 1], xr = data[x], xi = data[x + 1];
    const yr = data[y], yi = data[y + 1], zr = data[z], zi = data[z + 1];
    for (let row = 0; row < 4; row++) {
      const k = 8 * row, to = w + (row & 1) * first + (row >> 1) * second;
      const ar = m[k], ai = m[k + 1], br = m[k + 2], bi = m[k + 3];
      const cr = m[k + 4], ci = m[k + 5], dr = m[k + 6], di = m[k + 7];
      data[to] = ar * wr - ai * wi + (br * xr - bi * xi) + (cr * yr - ci * yi) + (dr * zr - di * zi);
      data[to + 1] = ar * wi + ai * wr + (br * xi + bi * xr) + (cr * yi + ci * yr) + (dr * zi + di * zr);
    }
    if (bits === 0) return;
  }
}

/** Applies a gate as `FusedGate` describes it, to the legs at `bitOf[wire]`. */
export function applyGate(
  data: Float64Array,
  m: Float64Array,
  wires: readonly number[],
  values: number,
  bitOf: Int32Array,
): void {
  if (wires.length === 2) return applyTwo(data, m, bitOf[wires[0]], bitOf[wires[1]]);
  let mask = 0;
  let value = 0;
  for (let k = 1; k < wires.length; k++) {
    mask |= 1 << bitOf[wires[k]];
    value |= ((values >> k) & 1) << bitOf[wires[k]];
  }
  applyOne(data, m, 0, bitOf[wires[0]], mask, value);
}

/** The tensor product, with the legs of the first block lowest. Each entry is rounded once for each further block. */
export function joined(blocks: readonly Block[], pool: Pool): Block {
  const legs: number[] = [];
  for (const block of blocks) for (const leg of block.legs) legs.push(leg);
  const data = pool.take(legs.length);
  data.set(blocks[0].data);
  for (let b = 1, length = blocks[0].data.length; b < blocks.length; length *= blocks[b++].data.length >> 1) {
    const factor = blocks[b].data;
    for (let j = factor.length - 2; j >= 0; j -= 2) {
      const re = factor[j];
      const im = factor[j + 1];
      for (let from = 0, to = (j >> 1) * length; from < length; from += 2, to += 2) {
        const real = data[from];
        data[to] = real * re - data[from + 1] * im;
        data[to + 1] = real * im + data[from + 1] * re;
      }
    }
  }
  return { legs, data };
}

/** A complex matrix, row by row. */
export interface Dense {
  readonly rows: number;
  readonly columns: number;
  readonly data: Float64Array;
}

/** A block as a matrix. Each of its legs is in one of the two lists, lowest bit first. */
export function asMatrix({ legs, data }: Block, rows: readonly number[], columns: readonly number[]): Dense {
  const order = [...columns, ...rows];
  const source = new Int32Array(data.length >> 1);
  order.forEach((leg, bit) => {
    const stride = 2 << legs.indexOf(leg);
    for (let i = 0; i < 1 << bit; i++) source[i + (1 << bit)] = source[i] + stride;
  });
  const result = new Float64Array(data.length);
  for (let i = 0; i < source.length; i++) {
    result[2 * i] = data[source[i]];
    result[2 * i + 1] = data[source[i] + 1];
  }
  return { rows: 1 << rows.length, columns: 1 << columns.length, data: result };
}

/** x·y†. Its error is at most `2·(columns + 2)·ULP` times the Frobenius norms of both. */
export function timesAdjoint(x: Dense, y: Dense): Dense {
  const data = new Float64Array(2 * x.rows * y.rows);
  const [p, q, length] = [x.data, y.data, 2 * x.columns];
  for (let i = 0, to = 0; i < p.length; i += length) {
    for (let j = 0; j < q.length; j += length, to += 2) {
      let re = 0;
      let im = 0;
      for (let k = 0; k < length; k += 2) {
        re += p[i + k] * q[j + k] + p[i + k + 1] * q[j + k + 1];
        im += p[i + k + 1] * q[j + k] - p[i + k] * q[j + k + 1];
      }
      data[to] = re;
      data[to + 1] = im;
    }
  }
  return { rows: x.rows, columns: y.rows, data };
}

/** Beyond so many entries, squaring a matrix takes longer than a tighter norm is worth. */
const MOST_SQUARED = 1 << 12;
const SQUARINGS = 4;
/** Far more than the relative error of the norms here, on any matrix that fits in memory. */
export const NORM_SLACK = 1 + 1e-6;

/** At least the operator norm: the Schatten 32-norm of a small matrix, and else the Frobenius norm. */
export function normBound(matrix: Dense): number {
  const scale = frobenius(matrix.data);
  if (scale === 0 || matrix.rows * Math.max(matrix.rows, matrix.columns) > MOST_SQUARED)
    return scale * NORM_SLACK;
  let power: Dense = { ...matrix, data: matrix.data.map((entry) => entry / scale) };
  for (let i = 0; i < SQUARINGS; i++) power = timesAdjoint(power, power);
  return scale * frobenius(power.data) ** (2 ** -SQUARINGS) * NORM_SLACK;
}
