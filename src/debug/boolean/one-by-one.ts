import type { Case } from '../case.js';
import type { Controls } from '../control-space.js';
import { type Findings } from '../findings.js';
import { editsOf, type Template } from '../site.js';
import type { Batch } from './batch.js';
import { ALIVE, Bounds } from './bounds.js';
import { NotBoolean } from './reference.js';
import type { Samples } from './samples.js';
import { violations } from './violations.js';

export type Trial = 'proved' | 'undecided' | { readonly batch: Batch; readonly lane: number };

/** Tries one candidate with `check`. A counterexample joins the main batch. */
export async function prove(
  subject: Case,
  samples: Samples,
  findings: Findings,
  template: Template,
  controls: Controls,
): Promise<Trial> {
  const outcome = await subject.verify(editsOf(subject.gates, template, controls));
  if (outcome.verdict === 'equivalent') return 'proved';
  if (outcome.verdict === 'unknown') {
    findings.undecided(outcome.reason);
    return 'undecided';
  }
  if (outcome.witness.kind !== 'input') throw new NotBoolean();
  const lane = samples.learn(outcome.witness.input);
  return { batch: samples.main, lane };
}

function refuteBySamples(samples: Samples, template: Template, controls: Controls): Trial | undefined {
  const candidate = new Bounds({ required: controls, open: template.map(() => []) });
  for (let slot = -1; slot < template.length; slot++) {
    const batch = slot < 0 ? samples.main : samples.aimedAt(template, candidate, slot);
    const lane = candidate.tighten(samples.tracer.trace(template, batch));
    if (lane !== ALIVE) return { batch, lane };
  }
  return undefined;
}

/** Whether `larger` has the controls of `smaller`, and more of them in one slot at most. */
function widens(smaller: Controls, larger: Controls): boolean {
  const contains = smaller.every((literals, slot) =>
    literals.every((literal) => larger[slot].includes(literal)),
  );
  return contains && smaller.filter((literals, slot) => literals.length < larger[slot].length).length <= 1;
}

/**
 * Finds a template's fixes where neither enumeration nor BDDs reach, by trying candidates and learning
 * from each refutation. Between two fixes that differ in one gate's controls, every gate acts on each
 * input as one of the two does. So after the largest control set only the smallest ones need a proof.
 */
export async function solveOneByOne(
  subject: Case,
  samples: Samples,
  findings: Findings,
  template: Template,
  bounds: Bounds,
): Promise<void> {
  const { space } = findings;
  const fixes: Controls[] = [];
  await findings.tryEach(template, bounds, space.wellFormed(template, bounds), async (candidate) => {
    await subject.budget.breathe();
    const trial =
      refuteBySamples(samples, template, candidate) ??
      (await prove(subject, samples, findings, template, candidate));
    const isFix = trial === 'proved';
    const largest = isFix ? fixes.find((fix) => widens(candidate, fix)) : undefined;
    if (isFix) fixes.push(candidate);
    const alike = (): number =>
      typeof trial === 'object'
        ? violations(space, bounds, samples.tracer.trace(template, trial.batch), trial.lane)
        : space.between(bounds, candidate, largest ?? candidate);
    return { isFix, alike };
  });
}
