// A full sweep spends most of its time on what no proof needs: nodes that only look equal, and equal nodes within one
// side that no optimiser ever noticed. This one merges only nodes of the second side with nodes of the first.
import { loadSat } from '../../../solvers/sat.js';
import type { EngineContext } from '../../outcome.js';
import type { Miter } from '../miter.js';
import { Candidates } from './candidates.js';
import { MergedGraph } from './merged-graph.js';
import { Neighbourhood } from './neighbourhood.js';
import { PairSolver } from './pair-solver.js';
import { WindowProver } from './window-prover.js';

/** The sides are related if this share of the second's nodes looks like some of the first's. */
const LEAST_SHARE = 0.1;
/** A class with no more members in the first side names the partners. In a larger one they are looked for near by. */
const FEW = 2;
/** A hard pair alone is seldom needed. Several in a row follow a missed merge, so each doubles the conflicts allowed. */
const CONFLICTS = 100;
/** With so many conflicts spent in vain, the proofs lack what only a full sweep finds. */
const MOST_WASTED = 20_000;
/** The whole cones, and then the sweep, are given up after so many failures, and one more for every few proofs. */
const FAILED_CONES = 60;
const FAILED_NODES = 300;
const PROOFS_PER_FAILURE = 3;

/** The first side's nodes, as they stand in the merged graph, by their classes. */
class FirstSide {
  readonly size: number;
  /** For each node the leader of its class, whether it is that one negated, and the member before it. */
  private readonly leaders: Int32Array;
  private readonly signs: Uint8Array;
  private readonly earlier: Int32Array;
  /** For each leader. */
  private readonly latest: Int32Array;
  private readonly members: Int32Array;
  readonly near: Neighbourhood;

  /** Places the nodes before `end`. */
  constructor(graph: MergedGraph, candidates: Candidates, end: number) {
    [this.leaders, this.earlier, this.latest, this.members] = [0, 1, 2, 3].map(() => new Int32Array(end));
    this.signs = new Uint8Array(end);
    for (let input = 1; input <= graph.xag.inputCount; input++)
      this.enter(input << 1, candidates.candidateFor(input));
    while (graph.next < end) {
      const size = graph.xag.size;
      const image = graph.build();
      if (graph.xag.size > size) this.enter(image, candidates.candidateFor(graph.next));
      graph.place(image);
    }
    this.size = graph.xag.size;
    this.near = new Neighbourhood(graph.xag);
  }

  hasFewLike(leader: number): boolean {
    return leader > 1 && this.members[leader >> 1] <= FEW;
  }

  /** The edges that may equal `image`, whose class has this edge as its leader. */
  partnersOf(image: number, leader: number): number[] {
    const isFew = this.hasFewLike(leader);
    const nodes = isFew ? [] : this.near.partnersOf(image >> 1, this.leaders, leader >> 1);
    if (isFew)
      for (let node = this.latest[leader >> 1]; node > 0; node = this.earlier[node]) nodes.push(node);
    return nodes.map((node) => (node << 1) | (this.signs[node] ^ (leader & 1)));
  }

  private enter(image: number, leader: number): void {
    const node = image >> 1;
    this.leaders[node] = leader >> 1;
    this.signs[node] = (leader ^ image) & 1;
    this.earlier[node] = this.latest[leader >> 1];
    this.latest[leader >> 1] = node;
    this.members[leader >> 1]++;
  }
}

function areRelated(candidates: Candidates, firstSide: number): boolean {
  let [second, alike] = [0, 0];
  for (const node of candidates.nodes) {
    if (node < firstSide) continue;
    second++;
    if (candidates.candidateFor(node) >> 1 < firstSide && !candidates.isRare(node)) alike++;
  }
  return alike > LEAST_SHARE * second;
}

/** The smaller miter, an input that meets a goal, or undefined if the sides have little in common. */
export async function mergeSides(
  miter: Miter,
  context: EngineContext,
): Promise<Miter | Uint8Array | undefined> {
  const { firstSide } = miter;
  if (firstSide === undefined) return undefined;
  const candidates = new Candidates(miter);
  if (candidates.finding || !areRelated(candidates, firstSide)) return candidates.finding;
  const graph = new MergedGraph(miter, candidates.nodes, context);
  const first = new FirstSide(graph, candidates, firstSide);
  const windows = new WindowProver(graph.xag);
  const counts = { tables: 0, near: 0, cones: 0, failedCones: 0, open: 0 };

  let [hardInARow, wasted] = [0, 0];
  const bySolver = (solver: PairSolver, f: number, g: number, isLikely: boolean): boolean => {
    if (solver.provesNearby(f, g)) return ++counts.near > 0;
    if (!isLikely || counts.failedCones > FAILED_CONES + counts.cones / 2) return false;
    const conflicts = CONFLICTS << hardInARow;
    const answer = solver.compare(f, g, conflicts);
    if (!answer) [hardInARow, wasted] = [hardInARow + 1, wasted + conflicts];
    counts[answer === true ? 'cones' : 'failedCones']++;
    return answer === true;
  };
  const proofs = (): number => counts.tables + counts.near + counts.cones;

  const goesWell = (): boolean =>
    wasted < MOST_WASTED && counts.open < FAILED_NODES + proofs() / PROOFS_PER_FAILURE;

  let solver: PairSolver | undefined;
  try {
    while (graph.next < Infinity && goesWell()) {
      const image = graph.build();
      const leader = candidates.candidateFor(graph.next);
      const isOpen = leader >> 1 < firstSide && image >> 1 >= first.size;
      const partners = isOpen ? first.partnersOf(image, leader) : [];
      let partner = partners.find((edge) => windows.provesEqual(image, edge));
      if (partner !== undefined) counts.tables++;
      else if (partners.length > 0) {
        const sat = (solver ??= new PairSolver(graph, await loadSat(), context.budget));
        const isLikely = first.hasFewLike(leader) && !candidates.isRare(graph.next);
        partner = partners.find((edge) => bySolver(sat, image, edge, isLikely));
        if (partner === undefined) counts.open++;
      }
      if (partner !== undefined) hardInARow = 0;
      graph.place(partner ?? image);
    }
  } finally {
    solver?.dispose();
  }
  context.log(
    `${counts.tables} nodes merged by truth tables, ${counts.near + counts.cones} by SAT, ${counts.open} left open`,
  );
  return graph.finish();
}
