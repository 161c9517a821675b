import type { Case } from '../case.js';
import { editsOf, isGap, type Prefix } from '../site.js';
import { Bundle } from './bundle.js';
import type { Demands } from './demands.js';
import type { Junction } from './junction.js';
import type { OneQubitEdits } from './one-qubit-edits.js';
import type { ProbePool } from './probe-pool.js';
import type { Survivor } from './survivor.js';

/** A further bundle's junction at a position. It catches up only where the first lets a site through. */
type Opinion = (position: number) => Junction | undefined;

function opinionOf(bundle: () => Bundle | undefined, prefix: Prefix): Opinion {
  let behind: Generator<[number, Junction]> | undefined;
  let reached: [number, Junction] | undefined;
  return (position) => {
    behind ??= bundle()?.junctions(prefix);
    while (behind && reached?.[0] !== position) reached = behind.next().value as [number, Junction];
    return reached?.[1];
  };
}

/** The sites after some edits at which one more can make a bundle come out right. */
export function* bundleSurvivors(
  subject: Case,
  bundle: Bundle,
  prefix: Prefix,
  oneQubit: OneQubitEdits | undefined,
  probes: ProbePool,
): Generator<Survivor> {
  const second = opinionOf(() => bundle.secondOpinion, prefix);
  for (const [position, junction] of bundle.junctions(prefix)) {
    const changed = junction.changedLines();
    const opinions = [second];
    if (changed.length === 0 && !isGap(position) && junction.mayPermute([])) {
      const site = { position, shape: undefined };
      yield { site };
      // If the removal is wrong only on rare inputs, every gate that seldom fires would pass in its place.
      const [template, controls] = [
        [...prefix.template, site],
        [...prefix.controls, []],
      ];
      const isFix = subject.isProved(editsOf(subject.gates, template, controls));
      const probe = isFix ? undefined : probes.refuting(template, controls);
      const rare = probe && Bundle.around(subject, probe.inputs);
      if (rare) opinions.unshift(opinionOf(() => rare, prefix));
    }
    for (const targets of subject.library.targetSets(changed)) {
      if (targets.at(-1) === subject.library.lines - 1) subject.budget.poll();
      yield* withShapes(subject, junction, position, targets, opinions);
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
  opinions: readonly Opinion[],
): Survivor[] {
  if (!junction.mayPermute(targets, targets.length === 1 && library.kinds.includes('v'))) return [];
  return library.shapesWith(targets).flatMap((shape) => {
    const literals = library.literals(shape);
    const demands = opinions.reduce(
      (known, opinion) => {
        const further = known.length > 0 ? opinion(position)?.demandsOn(shape, literals) : undefined;
        return further ? further.flatMap((other) => known.map((own) => both(own, other))) : known;
      },
      junction.demandsOn(shape, literals),
    );
    return demands.length > 0 ? [{ site: { position, shape }, demands }] : [];
  });
}
