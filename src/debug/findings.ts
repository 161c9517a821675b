import { FALSE, TRUE } from '../bdd/kernel.js';
import type { FixEdit } from '../circuit/edit.js';
import type { Case } from './case.js';
import { ControlSpace, type Controls, type ControlRange } from './control-space.js';
import { editsOf, sitesOf, templateKey, type Template } from './site.js';

/** Candidates tried one by one for a template; far fewer once there is a fix and no exact count to be had. */
const MOST_TRIES = 1000;
const TRIES_AFTER_A_GAP = 4;
/**
 * Diagram steps for building a set of control choices, and a reserve, a few seconds' worth, that all the
 * sets share once there is a fix. Counting the gates that never fire is #P-hard, so no reserve is enough.
 */
const STEPS_PER_SET = 20_000;
const RESERVE_STEPS = 6_000_000;
const STEPS_AFTER_A_GAP = 4000;
const TOO_MANY_CHOICES = 'some gate has too many choices of controls to decide them all';

/** Proved fixes that share a template: the choices of open literals that are in `set`. */
export interface Family extends ControlRange {
  readonly template: Template;
  /** An edge of the findings' space; TRUE where nothing is open. */
  readonly set: number;
  readonly count: bigint;
}

function familyOfOne(template: Template, controls: Controls): Family {
  return { template, required: controls, open: template.map(() => []), set: TRUE, count: 1n };
}

/** The proved fixes with one number of edits. */
export class Findings {
  /** Why there may be others, even after the search has run to its end. */
  gap: string | undefined;
  /** One fix of each family, in the order in which they were found. */
  readonly examples: (readonly FixEdit[])[] = [];
  private readonly searched: Family[] = [];
  private readonly early: Family[] = [];
  private readonly byTemplate = new Map<string, Family>();
  private madeSpace: ControlSpace | undefined;
  private reserve = RESERVE_STEPS;

  constructor(
    private readonly subject: Case,
    readonly size: number,
  ) {}

  get families(): Family[] {
    return this.searched.concat(this.early.filter(({ template }) => !this.familyOf(template)));
  }

  get isEmpty(): boolean {
    return this.searched.length + this.early.length === 0;
  }

  /** Made on demand, since most fixes are alone in their family. */
  get space(): ControlSpace {
    return (this.madeSpace ??= new ControlSpace(this.subject, this.size));
  }

  /** The latest family of a template. A second pass skips such a template, or it would count twice. */
  familyOf(template: Template): Family | undefined {
    return this.byTemplate.size > 0 ? this.byTemplate.get(templateKey(template)) : undefined;
  }

  /** Adds a family's control sets at other sites, where the caller has shown them to work. */
  copy(family: Family, template: Template): void {
    const member = family.count === 1n ? family.required : this.space.pick(family, family.set, false);
    this.add({ ...family, template }, member);
  }

  undecided(reason: string): void {
    this.gap ??= `a candidate could not be decided: ${reason}`;
  }

  /**
   * Tries members of a set of control choices one by one, the largest first, and adds those that are fixes.
   * @param judge Says whether a candidate is a fix, or even the only one, and gives a way to build the choices that share its fate.
   */
  async tryEach(
    template: Template,
    range: ControlRange,
    choices: number | undefined,
    judge: (
      candidate: Controls,
      untried: number,
    ) => Promise<{ isFix: boolean; isOnly?: boolean; alike: () => number }>,
  ): Promise<void> {
    const { space, subject } = this;
    let [untried, proved] = [choices, FALSE];
    try {
      for (let tries = 0; untried !== undefined && untried !== FALSE; tries++) {
        if (tries >= (this.gap && subject.hasFix ? TRIES_AFTER_A_GAP : MOST_TRIES)) break;
        if (proved !== FALSE && subject.stopsAtFirst) break;
        const left = untried;
        space.collect(() => [left, proved]);
        const { isFix, isOnly, alike } = await judge(space.pick(range, left, proved === FALSE), left);
        untried = this.build(() => {
          const settled = alike();
          if (isFix) proved = space.kernel.or(proved, settled);
          return isOnly ? FALSE : space.kernel.and(left, settled ^ 1);
        });
      }
      if (untried !== FALSE) this.gap ??= TOO_MANY_CHOICES;
    } finally {
      this.addSet(template, range, proved);
    }
  }

  /** Builds a set of control choices. Undefined if that is too much work, which leaves a gap. */
  build(work: () => number): number | undefined {
    const { space, subject } = this;
    const before = space.steps;
    const steps = this.gap && subject.hasFix ? STEPS_AFTER_A_GAP : STEPS_PER_SET + this.reserve;
    const set = space.attempt({ steps }, work);
    if (subject.hasFix)
      this.reserve -= Math.min(this.reserve, Math.max(0, space.steps - before - STEPS_PER_SET));
    if (set === undefined) this.gap ??= TOO_MANY_CHOICES;
    return set;
  }

  addOne(template: Template, controls: Controls): void {
    this.add(familyOfOne(template, controls), controls);
  }

  /** Adds a fix from outside the search. It stands in for its template until the search gets there. */
  addEarly(edits: readonly FixEdit[]): void {
    const { template, controls } = sitesOf(edits);
    if (this.early.some((family) => templateKey(family.template) === templateKey(template))) return;
    this.early.push(familyOfOne(template, controls));
    this.record(edits);
  }

  addSet(template: Template, range: ControlRange, set: number): void {
    if (set === FALSE) return;
    const { space } = this;
    const count = space.count(range, set);
    const member = space.pick(range, set, false);
    if (count === 1n) return this.addOne(template, member);
    space.roots.push(set);
    this.add({ template, required: range.required, open: range.open, set, count }, member);
  }

  private add(family: Family, member: Controls): void {
    this.searched.push(family);
    this.byTemplate.set(templateKey(family.template), family);
    this.record(editsOf(this.subject.gates, family.template, member));
  }

  private record(edits: readonly FixEdit[]): void {
    this.examples.push(edits);
    this.subject.accept(edits);
    if (this.madeSpace) this.madeSpace.kernel.budget = this.subject.budget;
    this.subject.announce(edits);
  }
}
