import type { Case } from '../case.js';
import { isGap, type Prefix } from '../site.js';
import type { Bundle } from './bundle.js';
import type { Junction } from './junction.js';
import type { OneQubitEdits } from './one-qubit-edits.js';
import type { Survivor } from './survivor.js';

/** The sites after some edits at which one more can make a bundle come out right. */
export function* bundleSurvivors(
  subject: Case,
  bundle: Bundle,
  prefix: Prefix,
  oneQubit: OneQubitEdits | undefined,
): Generator<Survivor> {
  for (const [position, junction] of bundle.junctions(prefix)) {
    const changed = junction.changedLines();
    if (changed.length === 0 && !isGap(position) && junction.mayPermute([]))
      yield { site: { position, shape: undefined } };
    for (const targets of subject.library.targetSets(changed)) {
      if (targets.at(-1) === subject.library.lines - 1) subject.budget.poll();
      yield* withShapes(subject, junction, position, targets);
      if (oneQubit && targets.length === 1) yield* oneQubit.solvedAt(junction, position, targets[0]);
    }
  }
}

function withShapes(
  { library }: Case,
  junction: Junction,
  position: number,
  targets: readonly number[],
): Survivor[] {
  if (!junction.mayPermute(targets, targets.length === 1 && library.kinds.includes('v'))) return [];
  return library.shapesWith(targets).flatMap((shape) => {
    const demands = junction.demandsOn(shape, library.literals(shape));
    return demands.length > 0 ? [{ site: { position, shape }, demands }] : [];
  });
}
