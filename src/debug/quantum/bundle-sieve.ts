import type { Case } from '../case.js';
import { isGap, type Prefix } from '../site.js';
import type { Bundle } from './bundle.js';
import type { Demands } from './demands.js';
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
  let behind: Generator<[number, Junction]> | undefined;
  let reached: [number, Junction] | undefined;
  // The second bundle catches up only where the first lets a site through.
  const secondAt = (position: number): Junction | undefined => {
    behind ??= bundle.secondOpinion?.junctions(prefix);
    while (behind && reached?.[0] !== position) reached = behind.next().value as [number, Junction];
    return reached?.[1];
  };
  for (const [position, junction] of bundle.junctions(prefix)) {
    const changed = junction.changedLines();
    if (changed.length === 0 && !isGap(position) && junction.mayPermute([]))
      yield { site: { position, shape: undefined } };
    for (const targets of subject.library.targetSets(changed)) {
      if (targets.at(-1) === subject.library.lines - 1) subject.budget.poll();
      yield* withShapes(subject, junction, position, targets, secondAt);
      if (oneQubit && targets.length === 1) yield* oneQubit.solvedAt(junction, position, targets[0]);
    }
  }
}

const both = (x: Demands, y: Demands): Demands => ({
  firing: [...x.firing, ...y.firing],
  idle: [...x.idle, ...y.idle],
});

function withShapes(
  { library }: Case,
  junction: Junction,
  position: number,
  targets: readonly number[],
  secondAt: (position: number) => Junction | undefined,
): Survivor[] {
  if (!junction.mayPermute(targets, targets.length === 1 && library.kinds.includes('v'))) return [];
  return library.shapesWith(targets).flatMap((shape) => {
    const literals = library.literals(shape);
    const first = junction.demandsOn(shape, literals);
    const second = first.length > 0 ? secondAt(position)?.demandsOn(shape, literals) : undefined;
    const demands = second ? second.flatMap((other) => first.map((own) => both(own, other))) : first;
    return demands.length > 0 ? [{ site: { position, shape }, demands }] : [];
  });
}
