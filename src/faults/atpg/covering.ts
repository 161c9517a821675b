import { range } from '../../base/range.js';
import { BLOCK_PATTERNS } from '../../simulate/block.js';
import { dropRedundant, greedyCover } from '../cover/greedy.js';
import { smallCover } from '../cover/local-search.js';
import { detectionMatrix } from '../simulation/fault-simulator.js';
import { mayEntangleUnseen } from '../subject.js';
import type { MergedTable } from '../table/set-store.js';
import type { Search } from './search.js';
import { neighbours, randomPatterns } from './setting.js';
import type { Targets } from './targets.js';

/** Tests in the order made, each with the targets that it was the first to detect. */
export interface Pass {
  readonly tests: string[];
  readonly groups: number[][];
}

/** Makes a test for the first open target until none is open. With `compact` it also aims at the others. */
export async function testInOrder(
  search: Search,
  targets: Targets,
  order: readonly number[],
  compact = true,
): Promise<Pass> {
  const pass: Pass = { tests: [], groups: [] };
  for (let open = order; open.length > 0;) {
    await search.budget.breathe();
    search.report({ stage: 'generating tests', fraction: 1 - open.length / order.length });
    const test = targets.pack(compact ? open : [open[0]]);
    const missed = targets.missedBy(test, open);
    if (missed[0] === open[0]) throw new Error(`the test ${test} misses the fault that it was made for`);
    const stillOpen = new Set(missed);
    pass.tests.push(test);
    pass.groups.push(open.filter((target) => !stillOpen.has(target)));
    search.draft(test);
    open = missed;
  }
  return pass;
}

function tableOf(search: Search, targets: Targets, patterns: readonly string[]): MergedTable {
  const matrix = detectionMatrix(search.subject, targets.faults, patterns, search.budget);
  return { matrix, pattern: (column) => patterns[column] };
}

/** A table with more columns and more ones than this is searched through a pool of its good columns. */
const MAX_COLUMNS = 8192;
const MAX_ONES = 3e6;
/** Passes are repeated while `Targets.spent` is below this. */
const PASS_WORK = 1;
const MAX_PASSES = 60;
/** The size of a pool's table. Neighbours of the best tests fill what the passes leave. */
const POOL_CELLS = 2e7;

/**
 * Repeats the pass with its groups in other orders. A group's targets share a test, so a pass seldom
 * needs more tests than the one before, and a group that is scattered over the others saves one.
 */
async function poolOfPasses(search: Search, targets: Targets, first: Pass): Promise<string[]> {
  const pool = [...first.tests];
  for (
    let i = 0, { groups } = first;
    i < MAX_PASSES && targets.spent() < PASS_WORK && !search.isSettled;
    i++
  ) {
    const pass = await testInOrder(
      search,
      targets,
      (i % 3 === 2 ? search.random.shuffle(groups) : groups.reverse()).flat(),
    );
    search.offer(pass.tests);
    pool.push(...pass.tests);
    groups = pass.groups;
  }
  return pool;
}

function improve(search: Search, { matrix, pattern }: MergedTable, start?: readonly number[]): void {
  const { budget, random, lowerBound } = search;
  search.report({ stage: `dropping tests from ${search.tests.length}` });
  const onCover = (columns: readonly number[]): void =>
    search.offer(columns.map((column) => pattern(column)));
  smallCover(matrix, { budget, random, lowerBound, start, onCover });
}

/** Hardest faults first, then weighted greedy covering, then local search. */
export async function coverFaults(search: Search, withTable = true): Promise<void> {
  const targets = await search.targets(withTable);
  const first = await testInOrder(search, targets, targets.hardestFirst);
  search.offer(first.tests);
  if (search.isSettled) return;
  const table = targets.table();
  if (table && (table.matrix.columns <= MAX_COLUMNS || table.matrix.total() <= MAX_ONES)) {
    return improve(search, table);
  }
  if (table) search.offer(greedyTests(search, table));
  else if (mayEntangleUnseen(search.subject)) return improve(search, tableOf(search, targets, first.tests));
  const pool = await poolOfPasses(search, targets, first);
  if (search.isSettled) return;
  const room = Math.min(2 * BLOCK_PATTERNS, POOL_CELLS / targets.faults.length - pool.length);
  const patterns = [
    ...new Set([
      ...search.tests,
      ...pool,
      ...neighbours(search, search.tests, Math.max(0, Math.floor(room))),
    ]),
  ];
  improve(search, tableOf(search, targets, patterns), range(search.tests.length));
}

function greedyTests({ budget }: Search, { matrix, pattern }: MergedTable): string[] {
  return dropRedundant(matrix, greedyCover(matrix, budget), budget).map((column) => pattern(column));
}

/** The weighted greedy cover alone: of every input, or else of random ones and a test for each fault. */
export async function coverGreedily(search: Search): Promise<void> {
  const targets = await search.targets();
  const pool = async (): Promise<string[]> => [
    ...(await testInOrder(search, targets, targets.hardestFirst, false)).tests,
    ...randomPatterns(search, BLOCK_PATTERNS),
  ];
  search.offer(greedyTests(search, targets.table() ?? tableOf(search, targets, await pool())));
}

/** Wille, Zhang and Drechsler's ordering: a test for the hardest open fault, then fault dropping. */
export async function testHardestFirst(search: Search): Promise<void> {
  const targets = await search.targets();
  search.offer((await testInOrder(search, targets, targets.hardestFirst, false)).tests);
}
