import type { Budget } from '../../base/budget.js';
import type { Random } from '../../base/random.js';
import { andAll, FALSE, or } from '../../encode/algebra.js';
import { SatSession } from '../../encode/sat-session.js';
import { imageOf, Xag } from '../../encode/xag.js';
import type { CreateSolver } from '../../solvers/sat.js';
import type { Fault } from '../models/fault.js';
import { testInModel } from '../sat-model.js';
import type { ClassTracker } from '../simulation/class-tracker.js';
import { Detector, type Detection } from '../simulation/detector.js';
import { detectsExactly } from '../simulation/entangled.js';
import { FaultSimulator } from '../simulation/fault-simulator.js';
import { halfwayControlError } from '../simulation/plain-bits.js';
import type { Subject } from '../subject.js';

/** A test, a proof that there is none, or neither. */
export type Finding = { readonly test: string } | 'untestable' | 'aborted';

/** Conflicts spent on one fault before it is aborted: some tens of seconds. */
const MAX_CONFLICTS = 1_000_000;
/** Conflicts spent on making a test detect one more fault. */
const COMPACTION_CONFLICTS = 100;
/** A test is finished after this many faults in a row that would not join it. */
const COMPACTION_FAILURES = 12;
/** Inputs tried on the state-vector simulator for a fault that four values cannot judge. */
const UNSURE_TRIES = 32;
/** Every call pays for the cones of earlier faults, so a solver is replaced after this many new variables. */
const SPARE_VARIABLES = 2000;
/** Summed over calls, each of which costs in proportion to the solver's size. */
const VARIABLES_PER_SECOND = 2e6;

/** Finds tests by incremental SAT. The graph's variables are the lines' inputs, then a class's choices. */
export class SatFinder {
  private readonly xag: Xag;
  private readonly detector: Detector;
  private readonly simulator: FaultSimulator;
  private readonly detections = new Map<Fault, Detection>();
  private readonly maxVariables: number;
  private readonly sat: SatSession;

  constructor(
    private readonly subject: Subject,
    createSolver: CreateSolver,
    private readonly random: Random,
    private readonly budget: Budget,
  ) {
    const xag = (this.xag = new Xag(2 * subject.steps.lines, budget));
    this.detector = new Detector(xag, subject, (line) => xag.variable(line), budget);
    this.simulator = new FaultSimulator(subject, budget);
    this.maxVariables = xag.size + SPARE_VARIABLES;
    this.sat = new SatSession(
      xag,
      () => createSolver(budget, { manySmallCalls: true }),
      ({ variables }) => variables > this.maxVariables,
    );
    if (this.sat.solve([this.detector.trace.entangled])) throw halfwayControlError(this.model(), subject);
  }

  /** The work so far, in units of about a second that are the same in every run. */
  get spent(): number {
    return this.sat.work / VARIABLES_PER_SECOND;
  }

  find(fault: Fault): Finding {
    return this.search(this.detectionOf(fault), (test) =>
      detectsExactly(this.subject, fault, test, this.budget),
    );
  }

  /** A test for any member that a class has left; `untestable` if none of them has one. */
  findMember(tracker: ClassTracker, index: number): Finding {
    const { xag } = this;
    const choice = (line: number): number => xag.variable(this.subject.steps.lines + line);
    const { variables, lows, highs, roots } = tracker.kernel.exportNodes([tracker.remaining[index]]);
    const images = new Int32Array(variables.length + 1);
    variables.forEach((line, node) => {
      const high = xag.and(choice(line), imageOf(images, highs[node]));
      images[node + 1] = or(xag, high, xag.and(choice(line) ^ 1, imageOf(images, lows[node])));
    });
    const { detected, unsure } = this.detector.detect(tracker.classes[index], choice);
    const left = imageOf(images, roots[0]);
    return this.search(
      { detected: xag.and(left, detected), unsure: xag.and(left, unsure) },
      (test) => tracker.detectedBy(index, test) !== FALSE,
    );
  }

  /** From a test of the first fault, one that also detects as many of the others, in order, as is cheap. */
  pack(faults: readonly Fault[], firstTest: string): string {
    this.sat.restartIfStale();
    const required: number[] = [];
    const hit = new Int32Array(1);
    let test = firstTest;
    this.simulator.load([test]);
    for (let i = 0, failures = 0; i < faults.length && failures < COMPACTION_FAILURES; i++) {
      const { detected, unsure } = this.detectionOf(faults[i]);
      if (unsure !== FALSE && i === 0) break;
      if (unsure !== FALSE) continue;
      if (this.simulator.detect(faults[i], hit)) required.push(detected);
      else if (this.sat.solve([...required, detected], COMPACTION_CONFLICTS)) {
        required.push(detected);
        this.simulator.load([(test = this.model())]);
        failures = 0;
      } else failures++;
      if (this.sat.variables > 4 * this.maxVariables) break;
    }
    return test;
  }

  dispose(): void {
    this.sat.dispose();
  }

  private detectionOf(fault: Fault): Detection {
    const detection = this.detections.get(fault) ?? this.detector.detect(fault);
    this.detections.set(fault, detection);
    return detection;
  }

  private search({ detected, unsure }: Detection, confirm: (test: string) => boolean): Finding {
    this.sat.restartIfStale();
    const found = this.sat.solve([detected], MAX_CONFLICTS);
    if (found) return { test: this.model() };
    const untried = [unsure];
    while (untried.length <= UNSURE_TRIES) {
      const open = this.sat.solve(untried, MAX_CONFLICTS);
      if (!open) return open === false && found === false ? 'untestable' : 'aborted';
      const test = this.model();
      if (confirm(test)) return { test };
      const literals = this.subject.inputs.map((line) => this.xag.variable(line) ^ Number(test[line]) ^ 1);
      untried.push(andAll(this.xag, literals) ^ 1);
    }
    return 'aborted';
  }

  private model(): string {
    return testInModel(this.subject, this.sat, this.random);
  }
}
