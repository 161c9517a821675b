import { BddKernel } from '../../bdd/kernel.js';
import { InputError } from '../../base/input-error.js';
import type { Budget } from '../../base/budget.js';
import { FALSE } from '../../encode/algebra.js';
import { structuralLineOrder } from '../../encode/variable-order.js';
import { faultName } from '../models/fault-names.js';
import type { Fault } from '../models/fault.js';
import { Detector } from '../simulation/detector.js';
import { halfwayControlError } from '../simulation/plain-bits.js';
import { patternWith, type Subject } from '../subject.js';

/** The driven lines, by their index among those, in an order for decision diagrams. */
function inputOrder({ steps, held, inputs }: Subject): number[] {
  const indexOf = new Map(inputs.map((line, index) => [line, index]));
  return structuralLineOrder(steps, held).flatMap((line) => indexOf.get(line) ?? []);
}

/** Four values cannot say which inputs detect a fault, and there are too many inputs to try each. */
export class EntanglingFault extends InputError {
  constructor(name: string) {
    super(
      `${name} puts a control between 0 and 1; with hidden garbage, its tests are known only for few inputs`,
    );
  }
}

/** Up to here no order makes a set large, and sifting took three quarters of the time on random circuits. */
const MAX_UNSIFTED_INPUTS = 12;

/** Builds faults' detecting sets as BDDs, in which variable k is the k-th driven line. */
export class DetectingSets {
  readonly kernel: BddKernel;
  /** Also gives a faulty circuit's outputs as BDDs. */
  readonly detector: Detector;

  constructor(
    private readonly subject: Subject,
    private readonly budget: Budget,
    order = inputOrder(subject),
  ) {
    const autoSift = subject.inputs.length > MAX_UNSIFTED_INPUTS;
    const kernel = (this.kernel = new BddKernel(subject.inputs.length, { budget, order, autoSift }));
    const variables = new Map(subject.inputs.map((line, index) => [line, kernel.variable(index)]));
    this.detector = new Detector(kernel, subject, (line) => variables.get(line) ?? FALSE, budget);
    const model = kernel.satisfy(this.detector.trace.entangled);
    if (model)
      throw halfwayControlError(
        patternWith(subject, (input) => model[input]),
        subject,
      );
  }

  /** The inputs that detect a fault. Valid until the next `tidy` that does not hold it. */
  of(fault: Fault): number {
    this.budget.poll();
    const { detected, unsure } = this.detector.detect(fault);
    if (unsure !== FALSE) throw new EntanglingFault(faultName(this.subject.circuit, fault));
    return detected;
  }

  /** Frees all but `held` and the fault-free circuit, and reorders, when either is worth its time. */
  tidy(held: Iterable<number>): void {
    if (this.kernel.collectIfDue(() => [...this.detector.trace.edges, ...held])) this.detector.forget();
  }
}
