import { gateVectors, inputCodes } from './constructive.js';
import { coverFaults, coverGreedily, testHardestFirst } from './covering.js';
import { testByDecomposition } from './decomposition.js';
import { testByFilling } from './fills.js';
import { testByBreeding } from './genetic.js';
import type { Search } from './search.js';

/** The ways to generate tests. `auto` gives the smallest sets; most others are published baselines. */
export type Strategy =
  | 'auto'
  | 'sat'
  | 'greedy'
  | 'hardest-first'
  | 'fill-0'
  | 'fill-1'
  | 'fill-random'
  | 'decomposition'
  | 'genetic'
  | 'input-codes'
  | 'gate-vectors';

/**
 * A strategy either offers the search a complete set, or drafts tests that may miss some faults.
 * Those are then given tests, or proved untestable, by the same code for all.
 */
export const STRATEGIES: Readonly<Record<Strategy, (search: Search) => void | Promise<void>>> = {
  auto: (search) => coverFaults(search),
  sat: (search) => coverFaults(search, false),
  greedy: coverGreedily,
  'hardest-first': testHardestFirst,
  'fill-0': (search) => testByFilling(search, () => 0),
  'fill-1': (search) => testByFilling(search, () => 1),
  'fill-random': (search) => testByFilling(search, () => search.random.word() & 1),
  decomposition: testByDecomposition,
  genetic: testByBreeding,
  'input-codes': (search) => inputCodes(search.subject).forEach((test) => search.draft(test)),
  'gate-vectors': (search) =>
    gateVectors(search.subject, search.budget).forEach((test) => search.draft(test)),
};
