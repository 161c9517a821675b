// What a circuit's final measurements mean for a formula.
import { InputError } from '../../base/input-error.js';
import { keptLines } from '../../circuit/circuit.js';
import { sightsOf } from '../comparison.js';
import type { MatchedPair } from '../pair.js';
import type { Expectation } from './expectation.js';

/** More moved qubits than this are not named. */
const MOST_NAMED = 4;

/**
 * Names the qubits that are compared on other lines than they started on.
 * @throws {@link InputError} if the comparison ignores all of a register that is assigned.
 */
export function endNotes({ circuit, registers }: Expectation, { problem, a }: MatchedPair): string[] {
  const homes = keptLines(circuit);
  const sights = sightsOf(problem);
  const ignored = new Set(homes.filter((_, k) => sights[k] === 'ignored'));
  const kept = new Set(homes);
  for (const { name, lines } of registers.assigned)
    if (lines.every((line) => ignored.has(line) || !kept.has(line)))
      throw new InputError(`'${name}' is not measured, so --compare measured would not compare it`);
  const moves = homes.flatMap((home, k) => {
    const [from, to] = [home, a.outputs[k].position].map((line) => circuit.lines[line].name);
    return from === to ? [] : [`${from} ends on ${to}`];
  });
  const named = [...moves.slice(0, MOST_NAMED), ...(moves.length > MOST_NAMED ? ['…'] : [])];
  return moves.length > 0 ? [`by the order of the bits, ${named.join(', ')}`] : [];
}
