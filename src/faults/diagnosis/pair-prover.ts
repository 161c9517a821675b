import type { Circuit } from '../../circuit/circuit.js';
import { BudgetExceeded, type Budget } from '../../base/budget.js';
import { Random } from '../../base/random.js';
import { or, orAll } from '../../encode/algebra.js';
import { SatSession } from '../../encode/sat-session.js';
import { Xag } from '../../encode/xag.js';
import type { CreateSolver } from '../../solvers/sat.js';
import { faultyCircuit } from '../inject.js';
import { checkWithin } from '../proof.js';
import { testInModel } from '../sat-model.js';
import { Detector, type Detection } from '../simulation/detector.js';
import { halfwayControlError } from '../simulation/plain-bits.js';
import type { Subject } from '../subject.js';
import { meetingLevel, type Pair, type Suspect } from './suspect.js';

/** Conflicts spent on a pair before `check`, with its other engines, takes over. */
const MAX_CONFLICTS = 2000;
/** Every call pays for the cones of earlier pairs, so all starts afresh after this many new nodes. */
const SPARE_NODES = 20_000;

/** Where two suspects respond differently, and where four values cannot tell. */
export function difference(xag: Xag, detector: Detector, subject: Subject, [a, b]: Pair): Detection {
  if (!a && b) return detector.detect(b);
  const level = meetingLevel(subject, [a, b]);
  const [first, second] = [a, b].map((suspect) => detector.outputs(suspect, undefined, level));
  const unsure = or(xag, first.unsure, second.unsure);
  const differences = subject.observed.flatMap((line) => [
    xag.xor(first.values[line], second.values[line]),
    xag.xor(first.halves[line], second.halves[line]),
  ]);
  return { detected: xag.and(orAll(xag, differences), unsure ^ 1), unsure };
}

/** Decides on the functions whether two suspects can be told apart. */
export class PairProver {
  private readonly random = new Random();
  private xag!: Xag;
  private detector!: Detector;
  private sat!: SatSession;
  private maxNodes = 0;

  constructor(
    private readonly subject: Subject,
    private readonly createSolver: CreateSolver,
    private readonly budget: Budget,
    private readonly maxConflicts = MAX_CONFLICTS,
  ) {
    this.restart();
    if (this.sat.solve([this.detector.trace.entangled]))
      throw halfwayControlError(testInModel(subject, this.sat, this.random), subject);
  }

  /** An input on which their responses differ. Undefined is a proof that there is none. */
  async distinguish(a: Suspect, b: Suspect): Promise<string | undefined> {
    await this.budget.breathe();
    if (this.xag.size > this.maxNodes) this.restart();
    const { detected, unsure } = difference(this.xag, this.detector, this.subject, [a, b]);
    const differ = this.sat.solve([detected], this.maxConflicts);
    if (differ) return testInModel(this.subject, this.sat, this.random);
    if (differ === false && this.sat.solve([unsure], this.maxConflicts) === false) return undefined;
    const options = { map: 'position', ignorePhase: true };
    const { verdict, counterexample } = await checkWithin(
      this.budget,
      this.device(a),
      this.device(b),
      options,
    );
    if (verdict === 'equivalent') return undefined;
    if (!counterexample) throw new BudgetExceeded('memory');
    return counterexample.input.slice(0, this.subject.steps.lines);
  }

  dispose(): void {
    this.sat.dispose();
  }

  /** The suspect as a circuit whose constants and garbage are those of the test mode. */
  private device(suspect: Suspect): Circuit {
    const { circuit, held, observed } = this.subject;
    const seen = new Set(observed);
    const lines = circuit.lines.map(({ name }, line) => ({
      name,
      constant: held[line],
      garbage: !seen.has(line),
    }));
    const tested = { lines, gates: circuit.gates };
    return suspect ? faultyCircuit(tested, suspect) : tested;
  }

  private restart(): void {
    const { subject, budget } = this;
    this.sat?.dispose();
    const xag = (this.xag = new Xag(subject.steps.lines, budget));
    this.detector = new Detector(xag, subject, (line) => xag.variable(line), budget);
    this.sat = new SatSession(xag, () => this.createSolver(budget, { manySmallCalls: true }));
    this.maxNodes = 2 * xag.size + SPARE_NODES;
  }
}
