import { GATES } from '../../circuit/gate-table.js';
import type { Control, Gate } from '../../circuit/gate.js';
import { Footprint } from '../../circuit/commutation.js';
import { isWritable } from '../gate-set.js';
import { matchingOmissions } from '../omission-hashes.js';
import { showingCube, WHOLE_GATE, without, type Omission } from '../omission.js';
import type { PassContext } from '../pass.js';
import { restricted } from '../stretch.js';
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
        if (late.position > early.position) pairs.push({ early, late, wholeGates });
      }
    });
  }
  const span = ({ early, late }: Pair): number => late.position - early.position;
  return pairs.sort((a, b) => b.wholeGates - a.wholeGates || span(a) - span(b));
}

const present = (gates: readonly (Gate | undefined)[]): Gate[] => gates.filter((gate) => gate !== undefined);
const isClassicalGate = ({ kind }: Gate): boolean => GATES[kind].classical;

/**
 * The literals without which neither omission shows, on lines that the stretch only reads. A proof may
 * take them as given. Not so with quantum gates, where a global phase of that case is a relative one.
 */
function commonGround(stretch: readonly Gate[], { early, late }: Pair): Control[] {
  const other = showingCube(stretch[stretch.length - 1], late.part);
  return showingCube(stretch[0], early.part).filter(
    (literal) =>
      other.some(({ line, positive }) => line === literal.line && positive === literal.positive) &&
      stretch.every((gate) => !gate.targets.includes(literal.line) && isClassicalGate(gate)),
  );
}

/** The stretch from one gate of a pair to the other, with and without the omissions, cut down to what counts. */
function obligation(stretch: readonly Gate[], pair: Pair, footprint: Footprint): [Gate[], Gate[]] {
  const [first, last] = [stretch[0], stretch[stretch.length - 1]];
  const given = commonGround(stretch, pair);
  const assuming = (gates: readonly (Gate | undefined)[]): Gate[] =>
    given.length === 0 ? present(gates) : present(gates.map((gate) => gate && restricted(gate, given)));
  // Gates that can move out past either end play no part.
  const following = footprint.boundTo(first, assuming(stretch.slice(1, -1)));
  const inner = footprint.boundTo(last, following.reverse()).reverse();
  return [
    [...assuming([first]), ...inner, ...assuming([last])],
    [...assuming([without(first, pair.early.part)]), ...inner, ...assuming([without(last, pair.late.part)])],
  ];
}

/** The same omission in a gate that may have lost controls since `gates`; undefined if its own is gone. */
function follow({ position, part }: Omission, gates: readonly Gate[], now: Gate): Omission | undefined {
  const moved = part === WHOLE_GATE ? part : now.controls.indexOf(gates[position].controls[part]);
  return moved < 0 && part !== WHOLE_GATE ? undefined : { position, part: moved };
}

/** Removes pairs of controls, or of gates, whose omissions cancel. Each is proved on the current gates. */
export async function removePairs({ draft, prover, budget, keepsControls }: PassContext): Promise<void> {
  const gates = draft.compact();
  const footprint = new Footprint(draft.width);
  const sampler = new StretchSampler(draft.width);
  for (const proposed of pairsIn(matchingOmissions(gates, draft.width, budget))) {
    const [first, last] = [draft.at(proposed.early.position), draft.at(proposed.late.position)];
    const early = first && follow(proposed.early, gates, first);
    const late = last && follow(proposed.late, gates, last);
    if (!early || !late) continue;
    const pair = { ...proposed, early, late };
    budget.poll();
    const stretch = draft.between(early.position, late.position + 1);
    const [newFirst, newLast] = [without(first, early.part), without(last, late.part)];
    if (!isWritable(newFirst) || !isWritable(newLast)) continue;
    const reduced = present([newFirst, ...stretch.slice(1, -1), newLast]);
    if (
      stretch.every(isClassicalGate) &&
      sampler.load(stretch, showingCube(first, early.part)).differsFrom(reduced)
    )
      continue;
    if (!(await prover.equal(...obligation(stretch, pair, footprint), { canWait: true }))) continue;
    const changes = [
      { position: early.position, gate: newFirst },
      { position: late.position, gate: newLast },
    ];
    if (keepsControls(changes, 'operator')) draft.apply('pairs', REASONS[pair.wholeGates], changes);
  }
}
