import { disjointRows } from '../cover/lower-bound.js';
import type { Fault } from '../models/fault.js';
import { representatives, type Rows } from '../table/rows.js';
import type { MergedTable } from '../table/set-store.js';
import type { Setting } from './setting.js';
import { exclusiveAtOneGate, type Targets } from './targets.js';

/** Intersections of BDDs spent on the lower bound. */
const BDD_COMPARISONS = 5000;

/** Sets that `pack` tries to join. */
const OFFERS_PER_SECOND = { bits: 1e7, bdd: 5e5 };

/** The undominated rows of a table. Their sizes are each fault's exact hardness. */
export function tableTargets(
  setting: Setting,
  listed: readonly Fault[],
  rows: Rows,
  undominated: readonly number[],
): Targets {
  const { subject, budget, random } = setting;
  const { store } = rows;
  const sets = undominated.toSorted((a, b) => a - b);
  const indexOf = new Map(sets.map((set, i) => [set, i]));
  const firsts = representatives(listed, rows);
  const faults = sets.map((set) => firsts[set]);
  const hardestFirst = undominated.map((set) => indexOf.get(set) as number);
  const areDisjoint = (a: number, b: number): boolean => store.areDisjoint(sets[a], sets[b], budget);
  const limit = store.kind === 'bdd' ? BDD_COMPARISONS : undefined;
  const [exclusive] = [
    disjointRows(hardestFirst, areDisjoint, budget, limit),
    exclusiveAtOneGate(faults, subject),
  ].sort((a, b) => b.length - a.length);
  let offered = 0;
  let merged: [MergedTable | undefined] | undefined;
  return {
    engine: store.kind,
    faults,
    hardestFirst,
    exclusive,
    pack(order): string {
      offered += order.length;
      return store.pack(
        order.map((i) => sets[i]),
        random,
        budget,
      );
    },
    spent: () => offered / OFFERS_PER_SECOND[store.kind],
    missedBy(test, order): number[] {
      const holds = store.holding(test);
      return order.filter((i) => !holds(sets[i]));
    },
    table: () => (merged ??= [store.mergeInputs(sets, budget)])[0],
  };
}
