import type { MergedGraph } from '../../audit/certificate/merged-graph.js';
import { TRUE } from '../../audit/certificate/miter.js';
import type { Budget } from '../../base/budget.js';

const ASSUMED = -1;

/**
 * Turns the clauses that a solver learnt into `clause` steps. Going back from the last, it finds by unit propagation
 * which gates and earlier clauses each follows from, and drops those that nothing needs (Heule, Hunt and Wetzler,
 * Trimming while Checking Clausal Proofs).
 */
class Trimmer {
  /** The gates' clauses, then the lemmas. The first two edges of each are watched. */
  private readonly clauses: number[][] = [];
  private readonly gateOf: number[] = [];
  private readonly units: number[] = [];
  /** For each edge, pairs of a clause that watches it and another edge of that. Needed clauses have their own lists. */
  private readonly watches: number[][][];
  /** The same pairs for the gates' clauses of two edges, in one array: most of the work is there, and they never move. */
  private readonly implications: Int32Array;
  private readonly firstImplication: Int32Array;
  private readonly isNeeded: Uint8Array;
  private readonly isTrue: Uint8Array;
  private readonly reasons: Int32Array;
  private readonly isInvolved: Uint8Array;
  private readonly trail: Int32Array;
  private assigned = 0;

  constructor(
    private readonly graph: MergedGraph,
    gates: readonly number[],
    lemmas: readonly (readonly number[])[],
  ) {
    for (const gate of gates)
      for (const clause of graph.clausesOf(gate)) {
        this.clauses.push([...new Set(clause)]);
        this.gateOf.push(gate);
      }
    for (const lemma of lemmas) this.clauses.push([...lemma]);
    this.isNeeded = new Uint8Array(this.clauses.length).fill(1, 0, this.gateOf.length);
    this.isTrue = new Uint8Array(2 * graph.size);
    this.trail = new Int32Array(2 * graph.size);
    this.reasons = new Int32Array(graph.size);
    this.isInvolved = new Uint8Array(graph.size);
    this.watches = [[], []].map(() => Array.from({ length: 2 * graph.size }, () => []));
    const implied = Array.from({ length: 2 * graph.size }, (): number[] => []);
    this.clauses.forEach((clause, id) => {
      if (clause.length === 1) this.units.push(id);
      else if (clause.length > 2 || id >= this.gateOf.length) this.watch(id);
      else clause.forEach((edge, place) => implied[edge].push(id, clause[1 - place]));
    });
    this.implications = Int32Array.from(implied.flat());
    this.firstImplication = new Int32Array(implied.length + 1);
    implied.forEach(
      ({ length }, edge) => (this.firstImplication[edge + 1] = this.firstImplication[edge] + length),
    );
  }

  /** Undefined if a lemma that is needed does not follow. */
  steps(budget: Budget): string[] | undefined {
    const { clauses, gateOf, isNeeded } = this;
    const premises = new Map<number, number[]>();
    isNeeded[clauses.length - 1] = 1;
    for (let id = clauses.length - 1; id >= gateOf.length; id--) {
      if (!isNeeded[id]) continue;
      budget.poll();
      const used = this.premisesOf(id);
      if (!used) return undefined;
      premises.set(id, used);
      for (const premise of used) {
        if (isNeeded[premise]) continue;
        isNeeded[premise] = 1;
        if (clauses[premise].length > 1) this.watch(premise);
      }
    }
    const hintOf = new Map<number, number>();
    return [...premises].reverse().map(([id, used], place) => {
      hintOf.set(id, this.graph.size + place);
      // The checker remembers units by itself.
      const hints = used
        .filter((each) => clauses[each].length > 1)
        .map((each) => gateOf[each] ?? hintOf.get(each));
      return `clause ${clauses[id].join(' ')} : ${hints.join(' ')}`;
    });
  }

  private watch(id: number): void {
    const [first, second] = this.clauses[id];
    this.watches[this.isNeeded[id]][first].push(id, second);
    this.watches[this.isNeeded[id]][second].push(id, first);
  }

  private premisesOf(lemma: number): number[] | undefined {
    const { clauses, isTrue, isInvolved, reasons, trail } = this;
    for (let at = 0; at < this.assigned; at++) isTrue[trail[at]] = 0;
    this.assigned = 0;
    this.assign(TRUE, ASSUMED);
    for (const edge of clauses[lemma]) this.assign(edge ^ 1, ASSUMED);
    const conflict = this.conflictBefore(lemma);
    if (conflict === undefined) return undefined;
    const used = [conflict];
    for (const edge of clauses[conflict]) isInvolved[edge >> 1] = 1;
    for (let at = this.assigned - 1; at >= 0; at--) {
      const node = trail[at] >> 1;
      if (isInvolved[node] && reasons[node] !== ASSUMED) {
        used.push(reasons[node]);
        for (const edge of clauses[reasons[node]]) isInvolved[edge >> 1] = 1;
      }
      isInvolved[node] = 0;
    }
    return used.reverse();
  }

  private assign(edge: number, reason: number): void {
    if (this.isTrue[edge]) return;
    this.isTrue[edge] = 1;
    this.reasons[edge >> 1] = reason;
    this.trail[this.assigned++] = edge;
  }

  /** Clauses that are needed anyway go first, which keeps the proof short. */
  private conflictBefore(lemma: number): number | undefined {
    const { clauses, trail, units } = this;
    const heads = [0, 0];
    for (let unit = units.length - 1; ;) {
      const tier = heads[1] < this.assigned ? 1 : 0;
      if (tier === 0 && unit >= 0) {
        for (; unit >= 0; unit--) {
          if (units[unit] >= lemma) continue;
          if (this.isTrue[clauses[units[unit]][0] ^ 1]) return units[unit];
          this.assign(clauses[units[unit]][0], units[unit]);
        }
      } else if (heads[tier] === this.assigned) return undefined;
      else {
        const falsified = trail[heads[tier]++] ^ 1;
        const conflict =
          (tier === 1 ? this.imply(falsified) : undefined) ?? this.visit(tier, falsified, lemma);
        if (conflict !== undefined) return conflict;
      }
    }
  }

  private imply(falsified: number): number | undefined {
    const { implications, firstImplication, isTrue } = this;
    for (let at = firstImplication[falsified]; at < firstImplication[falsified + 1]; at += 2) {
      if (isTrue[implications[at + 1] ^ 1]) return implications[at];
      this.assign(implications[at + 1], implications[at]);
    }
    return undefined;
  }

  /** Looks at the clauses that watch an edge which has become false. Lemmas from `limit` on are gone for good. */
  private visit(tier: number, falsified: number, limit: number): number | undefined {
    const { clauses, isTrue, isNeeded } = this;
    const watches = this.watches[tier];
    const list = watches[falsified];
    let conflict: number | undefined;
    let kept = 0;
    for (let at = 0; at < list.length; at += 2) {
      const id = list[at];
      let other = list[at + 1];
      if (id >= limit || isNeeded[id] !== tier) continue;
      if (conflict === undefined && !isTrue[other]) {
        const clause = clauses[id];
        other = clause[0] = clause[0] ^ clause[1] ^ falsified;
        clause[1] = falsified;
        let free = isTrue[other] ? clause.length : 2;
        while (free < clause.length && isTrue[clause[free] ^ 1]) free++;
        if (free < clause.length) {
          watches[(clause[1] = clause[free])].push(id, other);
          clause[free] = falsified;
          continue;
        }
        if (isTrue[other ^ 1]) conflict = id;
        else this.assign(other, id);
      }
      list[kept++] = id;
      list[kept++] = other;
    }
    if (kept < list.length) list.length = kept;
    return conflict;
  }
}

/** The steps that prove the last of `lemmas` from the gates; undefined if unit propagation does not. */
export function clauseSteps(
  graph: MergedGraph,
  gates: readonly number[],
  lemmas: readonly (readonly number[])[],
  budget: Budget,
): string[] | undefined {
  return new Trimmer(graph, gates, lemmas).steps(budget);
}
