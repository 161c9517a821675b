// Finds the stretches that differ by aligning the gates of two circuits as text, and repairs each alone.
import type { GateRange } from '../../problem/problem.js';
import type { FixEdit } from '../../circuit/edit.js';
import type { Steps } from '../../circuit/steps.js';
import type { Budget } from '../../base/budget.js';
import type { Case } from '../case.js';
import { Engines } from '../engines.js';
import { findFewestEdits } from '../fewest-edits.js';
import { editScript } from './edit-script.js';
import { Stretch, unshared, type Extent } from './stretch.js';

/** The alignment takes time and memory by the square of this. */
const MOST_CHANGES = 1000;
/** Changes are also tried together, as the parts of a rewrite or of one error, if they are so few and so near. */
const JOINED_CHANGES = 12;
const JOINED_GATES = 48;
/** A gate that a fix may not add can take several that it may, as a Fredkin gate takes three. */
const EDITS_FOR_A_GATE = 3;
const SECONDS_FOR_A_REPAIR = 1;

/** Edits that are not yet proved on the whole, and the stretches that they leave wrong. */
export interface Proposal {
  readonly edits: readonly FixEdit[];
  readonly wrong: readonly GateRange[];
}

/** The gates that some steps come from, each as a text. `starts` has their first steps, and then the end. */
function gatesAsText(steps: Steps, from: number, to: number): { texts: string[]; starts: number[] } {
  const { gate, target, operation, unitaries, controls, controlStart } = steps;
  const names = unitaries.map(({ theta, phi, lambda, gamma }) => `${theta} ${phi} ${lambda} ${gamma}`);
  const [texts, starts]: [string[], number[]] = [[], []];
  for (let step = from; step < to; step++) {
    const literals = controls.slice(controlStart[step], controlStart[step + 1]).sort();
    const text = `${names[operation[step]]}:${literals.join()}:${target[step]};`;
    if (step > from && gate[step] === gate[step - 1]) texts[texts.length - 1] += text;
    else starts[texts.push(text) - 1] = step;
  }
  return { texts, starts: [...starts, to] };
}

/** Each gate that one circuit has in place of the other's, or alone. Undefined if they share too little. */
export function changesBetween(subject: Case, golden: Steps, budget: Budget): Extent[] | undefined {
  const { from, to, first, last } = unshared(subject, golden);
  // The common ends may stop within a golden gate.
  let [start, end] = [first, last];
  let [low, high] = [from, to];
  if (golden.gate[first - 1] === golden.gate[first] || golden.gate[last - 1] === golden.gate[last])
    [start, end, low, high] = [0, golden.count, 0, subject.gates.length];
  const own = gatesAsText(subject.steps, subject.firstStep[low], subject.firstStep[high]);
  const { texts, starts } = gatesAsText(golden, start, end);
  return editScript(own.texts, texts, MOST_CHANGES, budget)?.map(({ a, b, takes, gives }) => ({
    from: low + a,
    to: low + a + takes,
    first: starts[b],
    last: starts[b + gives],
  }));
}

/** The extents that start with one change and take in 0, 1, 2 … of those after it. */
function joinedFrom(changes: readonly Extent[], index: number): Extent[] {
  const { from, first } = changes[index];
  return changes
    .slice(index, index + JOINED_CHANGES)
    .filter(({ to }) => to - from <= JOINED_GATES)
    .map(({ to, last }) => ({ from, to, first, last }));
}

export class Alignment {
  constructor(
    private readonly subject: Case,
    private readonly golden: Steps,
    private readonly budget: Budget,
  ) {}

  /** Undefined if more than `most` of the changes matter. */
  async repair(changes: readonly Extent[], most: number): Promise<Proposal | undefined> {
    const errors = await this.withoutRewrites(changes, most);
    if (!errors) return undefined;
    const [edits, wrong]: [FixEdit[], GateRange[]] = [[], []];
    for (let index = 0; index < errors.length; index++) {
      const extents = joinedFrom(errors, index);
      let fix: FixEdit[] | undefined;
      while (!fix && extents.length > 1) fix = await this.fixOf(extents.pop() as Extent, 1);
      if (fix) index += extents.length;
      else fix = await this.fixOf(extents[0], EDITS_FOR_A_GATE);
      if (fix) edits.push(...fix);
      else wrong.push({ from: errors[index].from, to: errors[index].to });
    }
    return { edits, wrong };
  }

  /** The changes that are left without the runs of them that change nothing. */
  private async withoutRewrites(changes: readonly Extent[], most: number): Promise<Extent[] | undefined> {
    const errors: Extent[] = [];
    for (let index = 0; index < changes.length && errors.length <= most; index++) {
      const extents = joinedFrom(changes, index);
      let joined = 0;
      while (joined < extents.length && !(await this.agrees(extents[joined]))) joined++;
      if (joined < extents.length) index += joined;
      else errors.push(changes[index]);
    }
    return errors.length <= most ? errors : undefined;
  }

  private async agrees(extent: Extent): Promise<boolean> {
    return (await this.stretchOf(extent).part.decideUnedited()).verdict === 'equivalent';
  }

  private async fixOf(extent: Extent, maxErrors: number): Promise<FixEdit[] | undefined> {
    const stretch = this.stretchOf(extent);
    const { part } = stretch;
    const outcome = await part.decideUnedited();
    if (outcome.verdict !== 'not-equivalent') return outcome.verdict === 'equivalent' ? [] : undefined;
    const { findings } = await findFewestEdits(part, new Engines(part, outcome.witness, 'auto'), maxErrors);
    return findings && stretch.lifted(findings.examples[0]);
  }

  private stretchOf(extent: Extent): Stretch {
    this.budget.poll();
    return new Stretch(
      this.subject,
      this.golden,
      extent,
      this.budget.part({ timeout: SECONDS_FOR_A_REPAIR }),
      true,
    );
  }
}
