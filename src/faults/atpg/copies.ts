import { range } from '../../base/range.js';
import type { Budget } from '../../base/budget.js';
import { FALSE } from '../../encode/algebra.js';
import { ClauseEncoder } from '../../encode/clauses.js';
import { Xag } from '../../encode/xag.js';
import type { SatSolver } from '../../solvers/sat.js';
import { faultName } from '../models/fault-names.js';
import type { Fault } from '../models/fault.js';
import { inputInModel } from '../sat-model.js';
import { Detector, type Detection } from '../simulation/detector.js';
import type { Subject } from '../subject.js';
import { EntanglingFault } from '../table/detecting-sets.js';

/** A test set of a given size as a SAT problem: one copy of the circuit for each test. */
export class Copies {
  readonly xag: Xag;
  readonly detectors: readonly Detector[];
  private readonly encoder: ClauseEncoder;

  constructor(
    private readonly subject: Subject,
    size: number,
    private readonly solver: SatSolver,
    budget: Budget,
  ) {
    this.xag = new Xag(size * subject.steps.lines, budget);
    this.encoder = new ClauseEncoder(this.xag, solver);
    this.detectors = range(size).map(
      (copy) => new Detector(this.xag, subject, (line) => this.input(copy, line), budget),
    );
  }

  /** Requires one of some detections, which concern `fault`, to succeed. */
  requireOne(detections: readonly Detection[], fault: Fault): void {
    if (detections.some(({ unsure }) => unsure !== FALSE))
      throw new EntanglingFault(faultName(this.subject.circuit, fault));
    this.solver.addClause(detections.map(({ detected }) => this.encoder.literal(detected)));
  }

  /** The tests in the model just found. */
  tests(): string[] {
    return this.detectors.map((_, copy) =>
      inputInModel(
        this.subject,
        this.solver,
        this.encoder,
        (line) => this.input(copy, line),
        () => 0,
      ),
    );
  }

  private input(copy: number, line: number): number {
    return this.xag.variable(copy * this.subject.steps.lines + line);
  }
}
