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
/** Where more of them repeat their own side, as in a divider, proofs need those merges too: a full sweep is quicker. */
const MOST_REDUNDANT = 0.2;
/** A class with no more members in the first side names the partners. In a larger one they are looked for near by. */
const FEW = 2;
/** A hard pair alone is seldom needed. Several in a row follow a missed merge, so each doubles the conflicts allowed. */
const CONFLICTS = 100;
/** Wide lookup tables need more. A hard pair gets a second try until that has failed so much more often than not. */
const RETRY_CONFLICTS = 1000;
const FAILED_RETRIES = 4;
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
  /** For each node the one of the old graph that it stands for, negated or not. */
  private readonly origins: Int32Array;
  readonly near: Neighbourhood;

  /** Places the nodes before `end`. */
  constructor(
    graph: MergedGraph,
    private readonly candidates: Candidates,
    end: number,
  ) {
    [this.leaders, this.earlier, this.latest, this.members, this.origins] = [0, 1, 2, 3, 4].map(
      () => new Int32Array(end),
    );
    this.signs = new Uint8Array(end);
    for (let input = 1; input <= graph.xag.inputCount; input++) this.origins[input] = input << 1;
    while (graph.next < end) {
      const size = graph.xag.size;
      const image = graph.build();
      if (graph.xag.size > size) this.origins[image >> 1] = (graph.next << 1) | (image & 1);
      graph.place(image);
    }
    this.size = graph.xag.size;
    this.near = new Neighbourhood(graph.xag);
    this.classify();
  }

  /** Call this again when the classes have split. */
  classify(): void {
    const { origins, leaders, signs, earlier, latest, members, candidates } = this;
    latest.fill(0);
    members.fill(0);
    for (let node = 1; node < this.size; node++) {
      if (origins[node] === 0) continue;
      const leader = candidates.candidateFor(origins[node] >> 1);
      leaders[node] = leader >> 1;
      signs[node] = (leader ^ origins[node]) & 1;
      earlier[node] = latest[leader >> 1];
      latest[leader >> 1] = node;
      members[leader >> 1]++;
    }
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
}

/** The shares of the second side's nodes that look like a node of the first, and like only one of their own side. */
function likenesses(candidates: Candidates, firstSide: number): { across: number; within: number } {
  let [second, across, within] = [0, 0, 0];
  for (const node of candidates.nodes) {
    if (node < firstSide) continue;
    second++;
    const leader = candidates.candidateFor(node) >> 1;
    if (leader === node || candidates.isRare(node)) continue;
    if (leader < firstSide) across++;
    else within++;
  }
  return { across: across / (second || 1), within: within / (second || 1) };
}

/** The miter that is left, an input that meets a goal, or undefined if the sides have little in common. */
export async function mergeSides(
  miter: Miter,
  context: EngineContext,
): Promise<Miter | Uint8Array | undefined> {
  const { firstSide } = miter;
  if (firstSide === undefined) return undefined;
  const candidates = new Candidates(miter);
  const { across, within } = likenesses(candidates, firstSide);
  if (candidates.finding || across <= LEAST_SHARE) return candidates.finding;
  if (within > MOST_REDUNDANT) return miter;
  const graph = new MergedGraph(miter, candidates.nodes, context);
  const first = new FirstSide(graph, candidates, firstSide);
  const windows = new WindowProver(graph.xag);
  const counts = { tables: 0, near: 0, cones: 0, failedCones: 0, refuted: 0, open: 0 };

  let [hardInARow, wasted, retries] = [0, 0, FAILED_RETRIES];
  const onCones = (solver: PairSolver, f: number, g: number): true | Uint8Array | undefined => {
    const conflicts = CONFLICTS << hardInARow;
    let answer = solver.compare(f, g, conflicts);
    if (!answer && retries > 0) {
      answer = solver.compare(f, g, RETRY_CONFLICTS);
      retries += answer ? 1 : -1;
    }
    if (!answer) [hardInARow, wasted] = [hardInARow + 1, wasted + conflicts];
    counts[answer === true ? 'cones' : answer ? 'refuted' : 'failedCones']++;
    return answer;
  };
  /** The partner that is proved equal, or an input that tells one apart. */
  const bySolver = (
    solver: PairSolver,
    image: number,
    partners: number[],
    isLikely: boolean,
  ): number | Uint8Array | undefined => {
    for (const partner of partners) {
      if (solver.provesNearby(image, partner)) {
        counts.near++;
        return partner;
      }
      if (!isLikely || counts.failedCones > FAILED_CONES + counts.cones / 2) continue;
      const answer = onCones(solver, image, partner);
      if (answer) return answer === true ? partner : answer;
    }
    counts.open++;
    return undefined;
  };
  const proofs = (): number => counts.tables + counts.near + counts.cones;

  const goesWell = (): boolean =>
    wasted < MOST_WASTED && counts.open < FAILED_NODES + proofs() / PROOFS_PER_FAILURE;

  let solver: PairSolver | undefined;
  try {
    while (graph.next < Infinity && goesWell() && !candidates.finding) {
      const image = graph.build();
      const leader = candidates.candidateFor(graph.next);
      const isOpen = leader >> 1 < firstSide && image >> 1 >= first.size;
      const partners = isOpen ? first.partnersOf(image, leader) : [];
      let found: number | Uint8Array | undefined = partners.find((edge) => windows.provesEqual(image, edge));
      if (found !== undefined) counts.tables++;
      else if (partners.length > 0) {
        solver ??= new PairSolver(graph, await loadSat(), context.budget);
        found = bySolver(solver, image, partners, first.hasFewLike(leader));
      }
      if (found instanceof Uint8Array) {
        // The node is tried again in its new class.
        candidates.refine(found, 0);
        first.classify();
        continue;
      }
      if (found !== undefined) hardInARow = 0;
      graph.place(found ?? image);
    }
  } finally {
    solver?.dispose();
  }
  context.log(
    `${counts.tables} nodes merged by truth tables, ${counts.near + counts.cones} by SAT, ${counts.refuted} refuted, ${counts.open} left open`,
  );
  return candidates.finding ?? graph.finish();
}
