import type { Care } from './dont-cares/care.js';
import { redundancyPass } from './dont-cares/redundancies.js';
import { removeByStructure } from './dont-cares/structure.js';
import type { Pass, PassContext } from './pass.js';
import { mergeCommuting } from './passes/commuting.js';
import { removeIdentities } from './passes/identities.js';
import { removePairs } from './passes/pairs.js';
import { quantumWindowPass } from './passes/quantum-windows.js';
import { mergeRotations } from './passes/rotations.js';
import { replaceBySingleGates } from './passes/single-gates.js';
import { reduceWindows } from './passes/windows.js';
import type { PrunePass } from './types.js';

/** One sweep of the schedule. A pass may have several. */
export interface Stage {
  readonly pass: PrunePass;
  /** It runs only while all stages of lower tiers are idle. */
  readonly tier: number;
  /** What the progress bar calls it. */
  readonly task: string;
  readonly run: Pass;
}

/**
 * Identities go first, while their ends are still intact. The exact search for don't-cares is the dearest,
 * and new Fredkin and Peres gates come last, because they hide their parts from the other rules.
 */
export function allStages(care: Care, window: number): Stage[] {
  return [
    { pass: 'stretch', tier: 0, task: 'identities', run: removeIdentities },
    { pass: 'dont-care', tier: 0, task: 'wiring', run: (context) => removeByStructure(context, care) },
    { pass: 'rotations', tier: 0, task: 'rotations', run: mergeRotations },
    { pass: 'commute', tier: 0, task: 'merges', run: mergeCommuting },
    { pass: 'window', tier: 0, task: 'windows', run: (context) => reduceWindows(context, window) },
    { pass: 'stretch', tier: 0, task: 'single gates', run: (context) => replaceBySingleGates(context, 1) },
    { pass: 'pairs', tier: 0, task: 'pairs', run: removePairs },
    { pass: 'stretch', tier: 1, task: 'quantum windows', run: quantumWindowPass() },
    { pass: 'dont-care', tier: 2, task: 'redundancies', run: redundancyPass(care) },
    {
      pass: 'stretch',
      tier: 3,
      task: 'two-target gates',
      run: (context) => replaceBySingleGates(context, 2),
    },
  ];
}

/** A stage's last run. */
interface LastRun {
  /** The draft's count of steps when it began. While that holds, a new run would find nothing. */
  readonly steps: number;
  readonly doubts: number;
  readonly postponed: number;
}

/**
 * Runs the stages until all are idle on one and the same circuit. That ends, since each step removes a
 * gate, or a control and adds no gate. Returns whether they then left no question open.
 */
export async function runToFixedPoint(
  stages: readonly Stage[],
  contextFor: (stage: Stage) => PassContext,
  { draft, prover, budget }: Pick<PassContext, 'draft' | 'prover' | 'budget'>,
): Promise<boolean> {
  const lastRuns = new Map<Stage, LastRun>();
  const isDue = (stage: Stage): boolean => lastRuns.get(stage)?.steps !== draft.steps;
  for (;;) {
    const tier = stages.find(isDue)?.tier;
    if (tier === undefined) {
      const unfinished = stages.filter((stage) => lastRuns.get(stage)?.postponed);
      if (unfinished.length === 0 || !prover.tryHarder()) break;
      for (const stage of unfinished) lastRuns.delete(stage);
    }
    for (const stage of stages) {
      if (stage.tier !== tier || !isDue(stage)) continue;
      await budget.breathe();
      const [steps, doubts, postponed] = [draft.steps, prover.doubts, prover.postponed];
      await stage.run(contextFor(stage));
      lastRuns.set(stage, { steps, doubts: prover.doubts - doubts, postponed: prover.postponed - postponed });
    }
  }
  return [...lastRuns.values()].every(({ doubts }) => doubts === 0);
}
