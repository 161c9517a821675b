import { GATES } from '../../circuit/gate-table.js';
import type { Gate } from '../../circuit/gate.js';
import { Footprint } from '../commutation.js';
import { matchingOmissions } from '../omission-hashes.js';
import { showingCube, WHOLE_GATE, without, type Omission } from '../omission.js';
import type { PassContext } from '../pass.js';
import { StretchSampler } from '../stretch-sampler.js';

/** How many of the next members of its group an omission is tried with. The first nearly always holds. */
const PARTNERS_TRIED = 3;

/** By the number of whole gates in the pair. */
const REASONS = [
  'the two controls cancel',
  'the gate and the control cancel',
  'the two gates cancel across those between them',
];

interface Pair {
  readonly early: Omission;
  readonly late: Omission;
  readonly wholeGates: number;
}

/** Pairs interfere, so the order matters: those that remove gates come first, then the shortest. */
function pairsIn(groups: readonly Omission[][]): Pair[] {
  const pairs: Pair[] = [];
  for (const group of groups) {
    group.forEach((early, k) => {
      for (const late of group.slice(k + 1, k + 1 + PARTNERS_TRIED)) {
        const wholeGates = Number(early.part === WHOLE_GATE) + Number(late.part === WHOLE_GATE);
        if (late.position !== early.position) pairs.push({ early, late, wholeGates });
      }
    });
  }
  const span = ({ early, late }: Pair): number => late.position - early.position;
  return pairs.sort((a, b) => b.wholeGates - a.wholeGates || span(a) - span(b));
}

const present = (gates: readonly (Gate | undefined)[]): Gate[] => gates.filter((gate) => gate !== undefined);

/** Removes pairs of controls, or of gates, whose omissions cancel. Each is proved on the current gates. */
export async function removePairs({ draft, prover, budget }: PassContext): Promise<void> {
  const gates = draft.compact();
  const footprint = new Footprint(draft.width);
  const sampler = new StretchSampler(draft.width);
  for (const { early, late, wholeGates } of pairsIn(matchingOmissions(gates, draft.width, budget))) {
    const [first, last] = [gates[early.position], gates[late.position]];
    if (draft.at(early.position) !== first || draft.at(late.position) !== last) continue;
    budget.poll();
    // Gates that can move out past either end play no part, and would only swell the proof.
    const following = footprint.boundTo(first, draft.between(early.position + 1, late.position));
    const inner = footprint.boundTo(last, following.reverse()).reverse();
    const [newFirst, newLast] = [without(first, early.part), without(last, late.part)];
    const [stretch, reduced] = [[first, ...inner, last], present([newFirst, ...inner, newLast])];
    const classical = stretch.every(({ kind }) => GATES[kind].classical);
    if (classical && sampler.load(stretch, showingCube(first, early.part)).differsFrom(reduced)) continue;
    if (!(await prover.equal(stretch, reduced))) continue;
    draft.apply('pairs', REASONS[wholeGates], [
      { position: early.position, gate: newFirst },
      { position: late.position, gate: newLast },
    ]);
  }
}
