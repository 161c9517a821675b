import type { Circuit } from '../circuit/circuit.js';
import { Budget } from '../base/budget.js';
import { countFaults, listFaults, type FaultList } from './models/fault-list.js';
import { faultName } from './models/fault-names.js';
import type { FaultModel } from './models/fault.js';
import { modelsNamed } from './models/model-table.js';
import { checkPattern } from './patterns.js';
import { ClassTracker } from './simulation/class-tracker.js';
import { firstDetections } from './simulation/fault-simulator.js';
import { subjectOf, type FaultOptions, type Subject } from './subject.js';

/** What some tests detect of one model. */
export interface ModelCoverage {
  readonly model: FaultModel;
  readonly faults: bigint;
  readonly detected: bigint;
}

/** What some tests detect. */
export interface Coverage {
  readonly faults: bigint;
  readonly detected: bigint;
  /** The names of the faults that no test detects. */
  readonly undetected: readonly string[];
  /** Whether `undetected` names them all. Of the faults held by class, it names at most 10,000. */
  readonly complete: boolean;
  readonly models: readonly ModelCoverage[];
  /** Entry k counts the faults that tests 0 to k detect together. */
  readonly curve: readonly bigint[];
}

const MAX_NAMED_MEMBERS = 10_000;

export const sum = (counts: readonly bigint[]): bigint => counts.reduce((total, count) => total + count, 0n);

/** A test set's run against a fault list. */
export interface Grading {
  /** For each listed fault, the first test that detects it, or -1. */
  readonly firsts: Int32Array;
  /** Holds the undetected members of the classes. */
  readonly tracker: ClassTracker;
  readonly curve: bigint[];
}

export function grade(subject: Subject, list: FaultList, tests: readonly string[], budget: Budget): Grading {
  const firsts = firstDetections(subject, list.faults, tests, budget);
  const news = new Int32Array(tests.length);
  for (const first of firsts) if (first >= 0) news[first]++;
  const tracker = new ClassTracker(subject, list.classes, budget);
  const members = sum(tracker.counts());
  let [listed, left] = [0, members];
  const curve = tests.map((test, k) => {
    if (left > 0n) {
      tracker.apply(test);
      left = sum(tracker.counts());
    }
    return BigInt((listed += news[k])) + members - left;
  });
  return { firsts, tracker, curve };
}

/** The names of the members that some classes have left, within a limit that they share evenly. */
export function nameRemaining(circuit: Circuit, tracker: ClassTracker, classes = tracker.open): string[] {
  const counts = tracker.counts();
  const fits = sum(classes.map((index) => counts[index])) <= MAX_NAMED_MEMBERS;
  const share = fits ? Infinity : Math.ceil(MAX_NAMED_MEMBERS / classes.length);
  const names: string[] = [];
  for (const index of classes) {
    const end = Math.min(names.length + share, MAX_NAMED_MEMBERS);
    for (const member of tracker.members(index)) {
      if (names.length === end) break;
      names.push(faultName(circuit, member));
    }
  }
  return names;
}

/** Each model's faults, and how many of them a grading detected. */
export function coverageByModel(
  list: FaultList,
  models: readonly FaultModel[],
  grading: Grading,
): ModelCoverage[] {
  const missed = list.faults.filter((_, i) => grading.firsts[i] < 0);
  const left = grading.tracker.counts();
  return models.map((model) => {
    const faults = countFaults(list, model);
    const inClasses = sum(left.filter((_, index) => list.classes[index].model === model));
    return {
      model,
      faults,
      detected: faults - countFaults({ faults: missed, classes: [] }, model) - inClasses,
    };
  });
}

/**
 * Measures which faults some tests detect. A test is a 0 or 1 for each line, constants included.
 * @throws InputError if a test does not fit the circuit, or the circuit does not fit the models.
 */
export function simulateFaults(circuit: Circuit, tests: readonly string[], options: FaultOptions): Coverage {
  const budget = new Budget(options);
  const subject = subjectOf(circuit, options);
  for (const test of tests) checkPattern(subject, test);
  const modelNames = modelsNamed(options.models);
  options.onProgress?.({ stage: 'simulating faults' });
  const list = listFaults(circuit, modelNames, budget);
  const grading = grade(subject, list, tests, budget);
  const models = coverageByModel(list, modelNames, grading);
  const faults = sum(models.map((model) => model.faults));
  const detected = sum(models.map((model) => model.detected));
  const undetected = list.faults
    .filter((_, i) => grading.firsts[i] < 0)
    .map((fault) => faultName(circuit, fault))
    .concat(nameRemaining(circuit, grading.tracker));
  const complete = BigInt(undetected.length) === faults - detected;
  return { faults, detected, undetected, complete, models, curve: grading.curve };
}
