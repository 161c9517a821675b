// Counts single Toffoli fixes from the whole truth table, for circuits too wide to try every gate.
import { keptLines, type Circuit } from '../../src/circuit/circuit.js';
import type { Gate } from '../../src/circuit/gate.js';
import { allowedStates, applyClassical, runClassical } from '../support/oracle.js';

/** The control sets, as masks within `allowed`, that no state of `idle` contains. */
function countAvoiding(allowed: number, idle: readonly number[], width: number): number {
  const covered = new Uint8Array(1 << width);
  for (const state of idle) covered[state & allowed] = 1;
  let count = 0;
  for (let set = allowed; ; set = (set - 1) & allowed) {
    if (!covered[set]) count++;
    else for (let rest = set; rest !== 0; rest &= rest - 1) covered[set ^ (rest & -rest)] = 1;
    if (set === 0) return count;
  }
}

/** With positive controls. Both circuits have the same lines, and differ. */
export function countByTable(faulty: Circuit, golden: Circuit): bigint {
  const width = faulty.lines.length;
  const mask = keptLines(golden).reduce((all, line) => all | (1 << line), 0);
  const starts = allowedStates(golden);
  const wanted = starts.map((start) => runClassical(golden.gates, start));
  const fixesBetween = (states: number[], rest: readonly Gate[], mayRemove: boolean) => {
    const isWrong = (state: number, row: number) => ((runClassical(rest, state) ^ wanted[row]) & mask) !== 0;
    const wrongRows = [...states.keys()].filter((row) => isWrong(states[row], row));
    let count = mayRemove && wrongRows.length === 0 ? 1 : 0;
    for (let target = 1; target < 1 << width; target *= 2) {
      if (wrongRows.some((row) => isWrong(states[row] ^ target, row))) continue;
      const allowed = wrongRows.reduce((all, row) => all & states[row], (1 << width) - 1 - target);
      const idle = states.filter((state, row) => isWrong(state ^ target, row));
      count += countAvoiding(allowed, idle, width);
    }
    return count;
  };
  let states = starts;
  let count = 0;
  faulty.gates.forEach((gate, index) => {
    count += fixesBetween(states, faulty.gates.slice(index), false);
    count += fixesBetween(states, faulty.gates.slice(index + 1), true);
    states = states.map((state) => applyClassical(gate, state));
  });
  return BigInt(count + fixesBetween(states, [], false));
}
