import type { Witness } from '../../problem/problem.js';
import { Random } from '../../base/random.js';
import type { Case } from '../case.js';
import type { Controls } from '../control-space.js';
import type { Template } from '../site.js';
import { ProbeMaker, type Probe } from './probe.js';
import type { Runner } from './runner.js';

/** Up to this many free inputs, every input is a probe. */
const ENUMERATED_INPUTS = 9;
const RANDOM_PROBES = 32;
/** Amplitudes visited on one candidate before `check` takes over, which is faster on one that is right. */
const WORK_PER_CANDIDATE = 100_000;

/** The probes that candidates are tried on, the latest to refute one first. */
export class ProbePool {
  /** A probe for each input, if there are few and none is too large. */
  readonly everyInput: readonly Probe[] | undefined;
  readonly all: Probe[];
  private readonly maker: ProbeMaker;
  private readonly learned = new Set<string>();

  constructor(
    private readonly subject: Case,
    private readonly runner: Runner,
    witness: Witness,
  ) {
    const { inputCount } = subject.problem;
    const random = new Random();
    const isFew = inputCount <= ENUMERATED_INPUTS;
    this.maker = new ProbeMaker(subject.problem);
    const probes = Array.from({ length: isFew ? 2 ** inputCount : RANDOM_PROBES }, (_, index) => {
      const input = new Uint8Array(inputCount).map((_, bit) => (isFew ? index >> bit : random.word()) & 1);
      return this.maker.make(subject.budget, input);
    });
    this.all = random.shuffle(probes.filter((probe) => probe !== undefined));
    this.everyInput = isFew && this.all.length === probes.length ? [...this.all] : undefined;
    this.learn(witness);
  }

  learn(witness: Witness): void {
    if (witness.kind === 'stretch') return;
    const { input } = witness;
    const other = witness.kind === 'phase' ? witness.other : input;
    const key = `${input} ${other}`;
    if (this.learned.has(key)) return;
    this.learned.add(key);
    for (const turned of other === input ? [false] : [true, false]) {
      const probe = this.maker.make(this.subject.budget, input, other, turned);
      if (probe) this.all.unshift(probe);
    }
  }

  /** Whether a probe can be followed to its end under the edits. */
  canFollow(template: Template, controls: Controls): boolean {
    return this.all.length > 0 && this.runner.test(this.all[0], template, controls).is !== 'too-large';
  }

  /** A probe that comes out wrong under the edits. */
  refuting(template: Template, controls: Controls): Probe | undefined {
    const { runner, all } = this;
    const last = runner.work + WORK_PER_CANDIDATE;
    for (let index = 0; index < all.length && runner.work < last; index++) {
      if (runner.test(all[index], template, controls).is !== 'wrong') continue;
      all.unshift(...all.splice(index, 1));
      return all[0];
    }
    return undefined;
  }
}
