import { FALSE, TRUE } from '../../bdd/kernel.js';
import { needsControl } from '../../circuit/gate-table.js';
import type { Case } from '../case.js';
import type { Findings } from '../findings.js';
import { editsOf, isGap, type Template } from '../site.js';
import type { Batch } from './batch.js';
import { ALIVE, Bounds } from './bounds.js';
import { prove, solveOneByOne } from './one-by-one.js';
import type { Samples } from './samples.js';
import { SymbolicSolver } from './symbolic.js';
import { hopelessLanes } from './tracer.js';
import { violations } from './violations.js';

/** Batches that are enumerated before BDDs are tried, and after they have failed. */
const FEW_BATCHES = 16;
const MOST_BATCHES = 4096;

/** Finds every choice of controls that makes a template a fix, from cheap ways to dear ones. */
export class TemplateSolver {
  /** Told of each input that ended a template. */
  onRefuted: ((batch: Batch, lane: number) => void) | undefined;
  private symbolic: SymbolicSolver | undefined;

  constructor(
    private readonly subject: Case,
    private readonly samples: Samples,
    private readonly findings: Findings,
  ) {}

  async solve(template: Template): Promise<void> {
    const { subject, samples, findings } = this;
    await subject.budget.breathe();
    if (findings.familyOf(template) || (template.length === 1 && this.followsFromEarlier(template))) return;
    const open = template.map(({ shape }) => subject.library.literals(shape));
    const bounds = new Bounds({ required: template.map(() => []), open });
    if (!this.survives(template, bounds, samples.main)) return;
    if (!samples.exhaustive) {
      if (!this.survivesAim(template, bounds)) return;
      if (await this.hasNeedlessGate(template, bounds)) return;
    }
    if (bounds.openCount === 0) return this.settle(template, bounds, samples.exhaustive);
    if (samples.batchCount > FEW_BATCHES && this.solveSymbolically(template, bounds)) return;
    if (samples.batchCount <= MOST_BATCHES && (await this.enumerate(template, bounds))) return;
    return solveOneByOne(subject, samples, findings, template, bounds);
  }

  /** Settles a single edit by a local argument from a site that came before it, if there is one. */
  private followsFromEarlier(template: Template): boolean {
    const { subject, findings } = this;
    const [{ position, shape }] = template;
    if (shape?.kind === 'v' || shape?.kind === 'v-dagger') {
      // A V in a Boolean circuit leaves both outcomes in the state, so both must be right.
      const removal = findings.familyOf([{ position, shape: undefined }]);
      const flips = removal && findings.familyOf([{ position, shape: { ...shape, kind: 'toffoli' } }]);
      if (flips) findings.copy(flips, template);
      return true;
    }
    // Where every change shows, a site has one fix at most.
    const before = subject.total && isGap(position) && findings.familyOf([{ position: position - 2, shape }]);
    if (!before || !subject.slidesFromProved(editsOf(subject.gates, template, before.required))) return false;
    findings.copy(before, template);
    return true;
  }

  private survives(template: Template, bounds: Bounds, batch: Batch): boolean {
    const trace = this.samples.trace(template, batch);
    const lane = bounds.tighten(trace);
    if (lane === ALIVE) return true;
    const hopeless = hopelessLanes(trace, template.length);
    this.onRefuted?.(batch, lane);
    this.samples.addWitnesses(batch, hopeless);
    return false;
  }

  private survivesAim(template: Template, bounds: Bounds): boolean {
    for (let before = -1; before !== bounds.openCount;) {
      before = bounds.openCount;
      for (let slot = 0; slot < template.length; slot++) {
        if (bounds.open[slot].length === 0) continue;
        this.subject.budget.poll();
        if (!this.survives(template, bounds, this.samples.aimedAt(template, bounds, slot))) return false;
      }
    }
    return true;
  }

  /**
   * Where no input has needed one new gate to fire and the others are settled, tries the fix without it.
   * If every change shows and that is right, no such gate can be added; if not, an input needs it.
   */
  private async hasNeedlessGate(template: Template, bounds: Bounds): Promise<boolean> {
    const { subject, samples, findings } = this;
    const slot = bounds.open.findIndex((literals) => literals.length > 0);
    if (
      !subject.total ||
      slot < 0 ||
      bounds.openCount !== subject.library.literals(template[slot].shape).length
    )
      return false;
    if (bounds.open[slot].length !== bounds.openCount) return false;
    const { position } = template[slot];
    const [sites, controls] = isGap(position)
      ? [template.toSpliced(slot, 1), bounds.required.toSpliced(slot, 1)]
      : [template.with(slot, { position, shape: undefined }), bounds.required];
    const trial = await prove(subject, samples, findings, sites, controls);
    if (typeof trial !== 'object') return trial === 'proved';
    return !this.survives(template, bounds, trial.batch) || !this.survivesAim(template, bounds);
  }

  /** The one candidate that is left. */
  private async settle(template: Template, bounds: Bounds, passedEveryInput: boolean): Promise<void> {
    const { subject, samples, findings } = this;
    const { required } = bounds;
    if (template.some(({ shape }, slot) => shape && needsControl(shape) && required[slot].length === 0))
      return;
    const trial = passedEveryInput ? 'proved' : await prove(subject, samples, findings, template, required);
    if (trial === 'proved') findings.addOne(template, required);
    else if (trial !== 'undecided' && this.survives(template, bounds, trial.batch)) {
      throw new Error('a counterexample does not refute its candidate');
    }
  }

  private solveSymbolically(template: Template, bounds: Bounds): boolean {
    this.symbolic ??= new SymbolicSolver(this.subject, this.findings.space);
    const violated = this.symbolic.violations(template, bounds, (input) => {
      this.samples.learn(input);
      return this.survives(template, bounds, this.samples.main);
    });
    if (violated !== undefined) this.addAllBut(template, bounds, violated);
    return violated !== undefined;
  }

  /** False if the set of fixes is too large a diagram. */
  private async enumerate(template: Template, bounds: Bounds): Promise<boolean> {
    const { subject, samples } = this;
    for (let index = 0; !samples.exhaustive && index < samples.batchCount; index++) {
      await subject.budget.breathe();
      if (!this.survives(template, bounds, samples.enumerate(index))) return true;
    }
    if (bounds.openCount === 0) {
      await this.settle(template, bounds, false);
      return true;
    }
    const { space } = this.findings;
    const violated = this.findings.build(() => {
      let all = FALSE;
      for (let index = 0; index < samples.batchCount; index++) {
        subject.budget.poll();
        space.collect(() => [all]);
        const trace = samples.tracer.trace(template, samples.enumerate(index));
        all = space.kernel.or(all, violations(space, bounds, trace));
      }
      return all;
    });
    if (violated !== undefined) this.addAllBut(template, bounds, violated);
    return violated !== undefined;
  }

  private addAllBut(template: Template, bounds: Bounds, violated: number): void {
    if (violated === TRUE) return;
    const { space } = this.findings;
    this.findings.addSet(
      template,
      bounds,
      space.kernel.and(space.wellFormed(template, bounds), violated ^ 1),
    );
  }
}
