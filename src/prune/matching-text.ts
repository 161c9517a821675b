import { DIRECTIONS } from '../problem/ports.js';
import type { PruneMatching } from './types.js';

const MAX_PAIRS = 16;

/** How a circuit's lines were paired with its specification's columns, in sentences. */
export function matchingLines(matching: PruneMatching): string[] {
  const sentences = DIRECTIONS.map((direction) => {
    const rule = matching[direction];
    const how = rule === 'map' ? 'as --map says' : rule === 'reverse' ? 'in reverse order' : `by ${rule}`;
    const pairs = matching.pairs[direction].map((pair) => pair.join('='));
    if (pairs.length > MAX_PAIRS) pairs.splice(MAX_PAIRS, Infinity, '…');
    return `${direction === 'inputs' ? 'Inputs' : 'Outputs'} matched ${how}: ${pairs.join(' ') || 'none'}`;
  });
  return [...sentences, ...matching.notes.map((note) => `Note: ${note}.`)];
}
