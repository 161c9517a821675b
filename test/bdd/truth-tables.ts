import { FALSE, TRUE } from '../../src/bdd/kernel.js';

// A truth table is a bigint whose bit r is the value on row r; bit v of r is variable v.

export const rowsOf = (width) => Array.from({ length: 1 << width }, (_, row) => row);
export const bitsOf = (row, width) => Array.from({ length: width }, (_, v) => (row >> v) & 1);
export const valueAt = (table, row) => Number((BigInt(table) >> BigInt(row)) & 1n);

export function tabulate(width, valueOf) {
  return rowsOf(width).reduce((table, row) => (valueOf(row) ? table | (1n << BigInt(row)) : table), 0n);
}

export function tableOf(kernel, f) {
  const width = kernel.variableCount;
  return tabulate(width, (row) => kernel.evaluate(f, bitsOf(row, width)));
}

export function fromTable(kernel, table, variable = 0, row = 0) {
  if (variable === kernel.variableCount) return valueAt(table, row) ? TRUE : FALSE;
  const low = fromTable(kernel, table, variable + 1, row);
  const high = fromTable(kernel, table, variable + 1, row | (1 << variable));
  return kernel.ite(kernel.variable(variable), high, low);
}

/** Whether two numbers of `bits` bits are equal: linear if they are interleaved, else exponential. */
export function equality(kernel, bits) {
  let f = TRUE;
  for (let i = 0; i < bits; i++)
    f = kernel.and(f, kernel.xor(kernel.variable(i), kernel.variable(bits + i)) ^ 1);
  return f;
}
