import type { Gate } from '../circuit/gate.js';
import type { Suspect } from './result.js';
import { gateAt, isGap, shapeKey, templateKey, type Site } from './site.js';

/** The sites at which one edit would correct one counterexample. */
export type Ballot = readonly Site[];

interface Candidate<T> {
  readonly item: T;
  /** The ballots that name it. */
  readonly voters: Set<number>;
  /** Breaks ties; smaller is likelier. */
  readonly oddness: number;
}

const MOST_SUSPECTS = 10;

/** A gate that only has wrong controls is likelier than a missing gate, and that than a wholly wrong one. */
function oddnessOf(gates: readonly Gate[], { position, shape }: Site): number {
  if (isGap(position)) return 2;
  return !shape ? 0 : shapeKey(shape) === shapeKey(gates[gateAt(position)]) ? 1 : 3;
}

/**
 * The most voted first, but taking turns between errors: the neighbours of one error share its voters,
 * so each further queue counts only the ballots that no earlier queue's head explains.
 */
function rank<T>(candidates: readonly Candidate<T>[]): Candidate<T>[] {
  const queues: Candidate<T>[][] = [];
  const explained = new Set<number>();
  for (;;) {
    const queue = candidates
      .map((candidate) => ({
        candidate,
        votes: [...candidate.voters].filter((voter) => !explained.has(voter)).length,
      }))
      .filter(({ votes }) => votes > 0)
      .sort((a, b) => b.votes - a.votes || a.candidate.oddness - b.candidate.oddness)
      .map(({ candidate }) => candidate);
    if (queue.length === 0) break;
    queues.push(queue);
    for (const voter of queue[0].voters) explained.add(voter);
  }
  return [...new Set(candidates.flatMap((_, turn) => queues.flatMap((queue) => queue[turn] ?? [])))];
}

function tally(gates: readonly Gate[], ballots: readonly Ballot[]): Candidate<Site>[] {
  const candidates = new Map<string, Candidate<Site>>();
  ballots.forEach((ballot, voter) => {
    for (const site of ballot) {
      const key = templateKey([site]);
      const candidate = candidates.get(key) ?? {
        item: site,
        voters: new Set<number>(),
        oddness: oddnessOf(gates, site),
      };
      candidates.set(key, candidate);
      candidate.voters.add(voter);
    }
  });
  return [...candidates.values()];
}

export function rankSites(gates: readonly Gate[], ballots: readonly Ballot[]): Site[] {
  return rank(tally(gates, ballots)).map(({ item }) => item);
}

/** The gates with the best-voted sites; without any vote, those that `fired` on most counterexamples. */
export function suspectsFrom(
  gates: readonly Gate[],
  ballots: readonly Ballot[],
  fired: ArrayLike<number>,
): Suspect[] {
  const best = new Map<number, Candidate<number>>();
  for (const { item, voters, oddness } of tally(gates, ballots)) {
    const index = Math.min(gateAt(item.position), gates.length - 1);
    const rival = best.get(index);
    const isBetter = !rival || (voters.size - rival.voters.size || rival.oddness - oddness) > 0;
    if (index >= 0 && isBetter) best.set(index, { item: index, voters, oddness });
  }
  const voted = rank([...best.values()]).map(({ item, voters }) => ({ index: item, corrects: voters.size }));
  const suspects =
    voted.length > 0
      ? voted
      : [...gates.keys()]
          .filter((index) => fired[index] > 0)
          .sort((a, b) => fired[b] - fired[a])
          .map((index) => ({ index, corrects: 0 }));
  return suspects.slice(0, MOST_SUSPECTS).map((suspect) => ({ ...suspect, of: ballots.length }));
}
