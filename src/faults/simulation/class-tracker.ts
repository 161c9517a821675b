import { BddKernel } from '../../bdd/kernel.js';
import { InputError } from '../../base/input-error.js';
import type { Budget } from '../../base/budget.js';
import { FALSE, TRUE } from '../../encode/algebra.js';
import { className } from '../models/fault-names.js';
import { memberOf, type Fault, type FaultClass } from '../models/fault.js';
import type { Subject } from '../subject.js';
import { Detector } from './detector.js';
import { detectsExactly } from './entangled.js';

/** Members whose effect only a state vector can tell are simulated one by one, up to this many. */
const MAX_UNSURE_MEMBERS = 4096n;

/**
 * The members of each class that no test has detected yet. A set of members is a BDD with one variable
 * for each line, so one symbolic run of a test settles all 2^k members of a class.
 */
export class ClassTracker {
  readonly kernel: BddKernel;
  /** By class. */
  readonly remaining: number[];
  private latest: { readonly pattern: string; readonly detector: Detector } | undefined;

  constructor(
    private readonly subject: Subject,
    readonly classes: readonly FaultClass[],
    private readonly budget: Budget,
  ) {
    this.kernel = new BddKernel(classes.length > 0 ? subject.steps.lines : 0, { budget });
    this.remaining = classes.map((family) => this.allMembers(family));
  }

  /** The classes with a member left. */
  get open(): number[] {
    return [...this.classes.keys()].filter((index) => this.remaining[index] !== FALSE);
  }

  /** Drops the members that a pattern detects; with `keep`, all the others. */
  apply(pattern: string, keep = false): void {
    const { kernel, remaining, open } = this;
    if (open.length === 0) return;
    const detector = this.detectorFor(pattern);
    for (const index of open) {
      this.budget.poll();
      remaining[index] = kernel.and(
        remaining[index],
        this.detected(detector, index, pattern) ^ (keep ? 0 : 1),
      );
      if (kernel.collectIfDue(() => remaining)) detector.forget();
    }
  }

  /** The remaining members of a class that a pattern detects. Valid until the next `apply`. */
  detectedBy(index: number, pattern: string): number {
    this.budget.poll();
    return this.detected(this.detectorFor(pattern), index, pattern);
  }

  /** How many members each class has left. */
  counts(): bigint[] {
    const counts = this.kernel.countEach(this.remaining);
    return counts.map((count, index) => this.amongMembers(index, count));
  }

  /** The members in a set. The first has no other member within its lines. */
  *members(index: number, set = this.remaining[index]): Generator<Fault> {
    const family = this.classes[index];
    const { kernel } = this;
    const lines = family.lines.toSorted((a, b) => a - b);
    const stack: { edge: number; depth: number; chosen: number[] }[] = [{ edge: set, depth: 0, chosen: [] }];
    for (let top = stack.pop(); top; top = stack.pop()) {
      const { edge, depth, chosen } = top;
      if (edge === FALSE) continue;
      if (depth === lines.length) {
        yield memberOf(
          family,
          family.lines.filter((line) => chosen.includes(line)),
        );
        continue;
      }
      const tested = kernel.topVariable(edge) === lines[depth];
      stack.push({
        edge: tested ? kernel.high(edge) : edge,
        depth: depth + 1,
        chosen: [...chosen, lines[depth]],
      });
      stack.push({ edge: tested ? kernel.low(edge) : edge, depth: depth + 1, chosen });
    }
  }

  private detectorFor(pattern: string): Detector {
    if (this.latest?.pattern !== pattern) {
      const detector = new Detector(this.kernel, this.subject, (line) => Number(pattern[line]), this.budget);
      this.latest = { pattern, detector };
    }
    return this.latest.detector;
  }

  private detected(detector: Detector, index: number, pattern: string): number {
    const { kernel, subject } = this;
    const family = this.classes[index];
    const detection = detector.detect(family, (line) => kernel.variable(line));
    let detected = kernel.and(detection.detected, this.remaining[index]);
    const unsure = kernel.and(detection.unsure, this.remaining[index]);
    if (unsure === FALSE) return detected;
    if (this.amongMembers(index, kernel.count(unsure)) > MAX_UNSURE_MEMBERS) {
      throw new InputError(
        `too many faults of ${className(family)} entangle lines to judge them with hidden garbage`,
      );
    }
    for (const member of this.members(index, unsure)) {
      if (!detectsExactly(subject, member, pattern, this.budget)) continue;
      const choices = family.lines.map((line) => member.lines.includes(line));
      detected = kernel.or(detected, kernel.cube(family.lines, choices));
    }
    return detected;
  }

  /** A count over all variables as one over the lines of a class. */
  private amongMembers(index: number, count: bigint): bigint {
    return count >> BigInt(this.kernel.variableCount - this.classes[index].lines.length);
  }

  private allMembers({ lines, least }: FaultClass): number {
    const { kernel } = this;
    this.budget.poll();
    const atLeast = [TRUE, ...new Array<number>(least).fill(FALSE)];
    for (const line of lines.toSorted((a, b) => b - a)) {
      for (let k = least; k > 0; k--)
        atLeast[k] = kernel.ite(kernel.variable(line), atLeast[k - 1], atLeast[k]);
    }
    return atLeast[least];
  }
}
