// Candidates among the faults that are held by class.
import { invertSteps } from '../../circuit/steps.js';
import { InputError } from '../../base/input-error.js';
import type { Budget } from '../../base/budget.js';
import { nameRemaining, sum } from '../coverage.js';
import { parseFault } from '../models/fault-names.js';
import type { Fault, FaultClass } from '../models/fault.js';
import { ClassTracker } from '../simulation/class-tracker.js';
import { Detector } from '../simulation/detector.js';
import { Cursor, FaultFreeRun } from '../simulation/trace.js';
import type { Subject } from '../subject.js';
import type { Evidence } from './evidence.js';
import type { Observation } from './observations.js';
import { meetingLevel } from './suspect.js';

/** Keeps the members that give exactly this output, by running it back to where they can be compared. */
function keepGiving(
  subject: Subject,
  tracker: ClassTracker,
  { input, output }: Observation,
  budget: Budget,
): void {
  const { kernel, remaining, classes } = tracker;
  const { steps, firstStep, observed } = subject;
  const detector = new Detector(kernel, subject, (line) => Number(input[line]), budget);
  const end = Array.from(output, (bit) => Number(bit === '1'));
  const backwards = new Cursor(new FaultFreeRun(kernel, invertSteps(steps), end, budget));
  for (const index of tracker.open) {
    const level = meetingLevel(subject, [classes[index]]);
    const wanted = backwards.seek(steps.count - firstStep[level]).values;
    const { values } = detector.outputs(classes[index], (line) => kernel.variable(line), level);
    for (const line of observed)
      remaining[index] = kernel.and(remaining[index], values[line] ^ wanted[line] ^ 1);
    if (kernel.collectIfDue(() => remaining)) detector.forget();
  }
}

/** How many members of the classes explain every observation, and up to 10,000 of them. */
export function explainingMembers(
  subject: Subject,
  classes: readonly FaultClass[],
  evidence: Evidence,
  budget: Budget,
): { count: bigint; members: Fault[] } {
  if (classes.length === 0) return { count: 0n, members: [] };
  const tracker = new ClassTracker(subject, classes, budget);
  const { observations, failing } = evidence;
  for (const { input } of failing) tracker.apply(input, true);
  if (!subject.fourValued) {
    for (const observation of observations) if (!failing.has(observation)) tracker.apply(observation.input);
    for (const observation of failing)
      if (tracker.open.length > 0) keepGiving(subject, tracker, observation, budget);
  }
  const [count, members] = [
    sum(tracker.counts()),
    nameRemaining(subject.circuit, tracker).map((name) => parseFault(subject.circuit, name)),
  ];
  if (!subject.fourValued) return { count, members };
  if (count > members.length) {
    throw new InputError(
      `${count} faults of this V/V+ circuit would each need a state vector; choose fewer models`,
    );
  }
  const explaining = evidence.explaining(members);
  return { count: BigInt(explaining.length), members: explaining };
}
