import { range } from '../../base/range.js';
import type { Budget } from '../../base/budget.js';
import { FALSE } from '../../encode/algebra.js';
import { SatSession } from '../../encode/sat-session.js';
import { Xag } from '../../encode/xag.js';
import type { CreateSolver } from '../../solvers/sat.js';
import { faultName } from '../models/fault-names.js';
import type { Fault } from '../models/fault.js';
import { Detector, type Detection } from '../simulation/detector.js';
import { patternWith, type Subject } from '../subject.js';
import { EntanglingFault } from '../table/detecting-sets.js';

/** A test set of a given size as a SAT problem: one copy of the circuit for each test. */
export class Copies {
  readonly xag: Xag;
  readonly detectors: readonly Detector[];
  readonly sat: SatSession;

  constructor(
    private readonly subject: Subject,
    size: number,
    createSolver: CreateSolver,
    budget: Budget,
  ) {
    const { lines } = subject.steps;
    const xag = (this.xag = new Xag(size * lines, budget));
    this.sat = new SatSession(xag, () => createSolver(budget));
    this.detectors = range(size).map(
      (copy) => new Detector(xag, subject, (line) => xag.variable(copy * lines + line), budget),
    );
  }

  /** Requires one of some detections, which concern `fault`, to succeed. */
  requireOne(detections: readonly Detection[], fault: Fault): void {
    if (detections.some(({ unsure }) => unsure !== FALSE))
      throw new EntanglingFault(faultName(this.subject.circuit, fault));
    this.sat.addClause(detections.map(({ detected }) => detected));
  }

  /** The tests in the model just found. */
  tests(): string[] {
    const { subject, sat } = this;
    return this.detectors.map((_, copy) =>
      patternWith(subject, (input) => sat.bitOf(copy * subject.steps.lines + subject.inputs[input]) ?? 0),
    );
  }
}
