import type { Circuit } from '../../src/circuit/circuit.js';
import type { Gate } from '../../src/circuit/gate.js';

function masksOf({ controls, targets }: Gate): [controls: number, target: number] {
  return [controls.reduce((mask, { line }) => mask | (1 << line), 0), 1 << targets[0]];
}

/** Changes `table` into itself followed by a gate. */
function append(table: Int32Array, gate: Gate): void {
  const [controls, target] = masksOf(gate);
  for (let x = 0; x < table.length; x++) if ((table[x] & controls) === controls) table[x] ^= target;
}

/** Changes `table` into a gate followed by itself. */
function prepend(table: Int32Array, gate: Gate): void {
  const [controls, target] = masksOf(gate);
  for (let x = 0; x < table.length; x++) {
    if ((x & (controls | target)) !== controls) continue;
    const image = table[x];
    table[x] = table[x ^ target];
    table[x ^ target] = image;
  }
}

/** Their Algorithm 2, corrected, and made to stop at the first point that rules a gate out. */
function isIdentityOrToffoli(table: Int32Array): boolean {
  let target = 0;
  let controls = -1;
  for (let x = 0; x < table.length; x++) {
    if (table[x] === x) continue;
    target |= table[x] ^ x;
    if (target & (target - 1)) return false;
    controls &= x;
  }
  return table.every((image, x) => target === 0 || (image !== x) === ((x & controls) === controls));
}

/**
 * Algorithm 1 of Inoue and Minato, written plainly: counts the single fixes of a wrong Toffoli circuit by
 * keeping the permutation that each position would need. `goal` is the right circuit's table.
 */
export function countFixesPlainly({ gates }: Circuit, goal: Int32Array): number {
  const needed = goal.slice();
  for (const gate of gates.toReversed()) append(needed, gate);
  let fixes = Number(isIdentityOrToffoli(needed));
  for (const gate of gates) {
    append(needed, gate);
    fixes += Number(isIdentityOrToffoli(needed));
    prepend(needed, gate);
    fixes += Number(isIdentityOrToffoli(needed));
  }
  return fixes;
}

export function tableOf({ lines, gates }: Circuit): Int32Array {
  const table = new Int32Array(2 ** lines.length).map((_, x) => x);
  for (const gate of gates) append(table, gate);
  return table;
}
