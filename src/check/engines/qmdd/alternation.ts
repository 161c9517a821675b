import { invertSteps, type Steps } from '../../../circuit/steps.js';
import type { QmddKernel } from '../../../qmdd/kernel.js';
import { FREE } from '../../../qmdd/transforms.js';
import type { Outcome } from '../../outcome.js';
import { Frontier, type Point } from './frontier.js';
import { allowedInputs, equivalent, unlikeness } from './verdicts.js';
import type { CircuitLayout } from './layout.js';
import { explainResidue, type Meeting } from './residue.js';
import { inStep } from '../../reductions/reorder.js';
import type { Pausing } from './on-kernel.js';

/** Past this many live nodes, the searches forget their worse points. */
const MAX_KEPT_NODES = 1 << 19;
const BYTES_PER_NODE = 256;

function touchedLevels({ lines, target, controls }: Steps): Uint8Array {
  const touched = new Uint8Array(lines);
  for (const level of target) touched[level] = 1;
  for (const literal of controls) touched[literal >> 1] = 1;
  return touched;
}

/** The constants that just one side uses: a compiler's ancillas, which it must give back as they were. */
function borrowedConstants({ a, b, constants }: CircuitLayout): Int8Array {
  const [inA, inB] = [touchedLevels(a), touchedLevels(b)];
  return constants.map((value, level) => (inA[level] === inB[level] ? FREE : value));
}

function* meet(kernel: QmddKernel, { a, b }: CircuitLayout, origin: number): Pausing<Meeting> {
  const front = new Frontier(kernel, a, b, origin);
  const back = new Frontier(kernel, invertSteps(a), invertSteps(b), origin);
  const maxNodes = Math.min(MAX_KEPT_NODES, kernel.store.budget.maxMemory / BYTES_PER_NODE);
  let [own, other] = [front, back];
  let point = a.count + b.count === 0 ? front.cut : undefined;
  while (!point) {
    yield Math.min(1, (front.reach + back.reach) / (a.count + b.count));
    if (kernel.isCollectionDue) {
      kernel.collect([...front.roots, ...back.roots]);
      if (kernel.store.nodes.count > maxNodes) for (const search of [front, back]) search.forgetWorst();
    }
    if (own.work > other.work) [own, other] = [other, own];
    const before = kernel.work;
    point = own.advance(other);
    own.work += kernel.work - before + 1;
  }
  const opposite = other.opposite(point) as Point;
  const [ahead, behind] = own === front ? [point, opposite] : [opposite, point];
  return { ahead, behind, frontCut: front.cut, backCut: back.cut };
}

/**
 * Splits A = A₂A₁ and B = B₂B₁ where A₁·P·B₁⁻¹, built from the front, and A₂⁻¹·P·B₂, built from the
 * back, are small. P projects on the borrowed constants. If the two are equal up to a phase, then
 * A·P = P·B, and since B is unitary, A·P = B·P: the circuits are equivalent.
 */
export function* byAlternation(kernel: QmddKernel, layout: CircuitLayout): Pausing<Outcome | undefined> {
  const borrowed = borrowedConstants(layout);
  const meeting = yield* meet(kernel, layout, allowedInputs(kernel, borrowed));
  const { ahead, behind } = meeting;
  if (!unlikeness(kernel, ahead.edge, behind.edge, layout.levels)) return equivalent(kernel);
  return borrowed.every((value) => value === FREE)
    ? yield* explainResidue(kernel, layout, meeting)
    : undefined;
}

/** The same after undoing what a compiler does to the order of gates. */
export function* byAlternationInStep(
  kernel: QmddKernel,
  layout: CircuitLayout,
): Pausing<Outcome | undefined> {
  const meter = { spend: (work: number) => kernel.spend(work), budget: kernel.store.budget };
  const [a, b] = yield* inStep(layout.a, layout.b, meter);
  return yield* byAlternation(kernel, { ...layout, a, b, verbatim: false });
}
