import type { Circuit } from '../../circuit/circuit.js';
import type { OnProgress } from '../../base/job.js';
import { Budget, type Resource } from '../../base/budget.js';
import { resourceOf } from '../atpg/wrap-up.js';
import { listFaults, type FaultList } from '../models/fault-list.js';
import { faultName } from '../models/fault-names.js';
import { modelsNamed } from '../models/model-table.js';
import { subjectOf, type FaultOptions, type Subject } from '../subject.js';
import { classify } from './equivalence.js';
import { Evidence } from './evidence.js';
import { explainingMembers } from './members.js';
import { nextInput, type NextInput } from './next-input.js';
import { checkObservations, type Observation } from './observations.js';
import { Responder } from './responder.js';
import { faultGroup, NO_FAULT, type FaultGroup, type Suspect } from './suspect.js';

/** A fault that explains only some of the responses. */
export interface NearFault {
  readonly fault: string;
  /** How many of the responses it cannot give. */
  readonly unexplained: number;
  /** The output bits that it gets wrong in them. */
  readonly wrongBits: number;
}

/** What a device's responses say about it. */
export interface Diagnosis {
  /** How many different inputs were applied. */
  readonly responses: number;
  /** How many of the responses a fault-free device cannot give. */
  readonly failing: number;
  /** Whether none fails. Faults that the inputs do not detect are candidates even so. */
  readonly faultFree: boolean;
  /** The names of the faults that explain every response. */
  readonly candidates: readonly string[];
  readonly count: bigint;
  /** Whether `candidates` names them all. Of the faults held by class, it names at most 10,000. */
  readonly complete: boolean;
  /** The candidates, and the fault-free circuit if it fits, by their functions. Null if a limit ran out. */
  readonly classes: readonly FaultGroup[] | null;
  /** Null if no new input can tell the classes apart, or a limit ran out. */
  readonly next: NextInput | null;
  /** If nothing fits: the ten faults that leave the fewest responses unexplained. */
  readonly nearest: readonly NearFault[];
  /** What ran out after the candidates were known. */
  readonly stopped: Resource | null;
}

const NEAREST = 10;

type Outlook = Pick<Diagnosis, 'classes' | 'next' | 'stopped'>;

async function outlookOf(
  responder: Responder,
  suspects: readonly Suspect[],
  { observations }: Evidence,
  report?: OnProgress,
): Promise<Outlook> {
  let classes: Outlook['classes'] = null;
  try {
    const equivalence = await classify(responder, suspects, { report });
    classes = equivalence.classes.map((members) => faultGroup(responder.subject.circuit, members));
    report?.({ stage: 'choosing the next input' });
    const applied = new Set(observations.map(({ input }) => input));
    return { classes, next: nextInput(responder, equivalence, applied), stopped: null };
  } catch (error) {
    return { classes, next: null, stopped: resourceOf(error) };
  }
}

/** {@link diagnose} for a fault list of the caller's own, and checked observations. */
export async function diagnoseAmong(
  subject: Subject,
  { faults, classes }: FaultList,
  observations: readonly Observation[],
  budget: Budget,
  report?: OnProgress,
): Promise<Diagnosis> {
  const { circuit } = subject;
  report?.({ stage: 'simulating faults' });
  const responder = new Responder(subject, budget);
  const evidence = new Evidence(responder, observations);
  const least = evidence.leastDistances(faults);
  const listed = evidence.explaining(faults, least);
  const { count, members } = explainingMembers(subject, classes, evidence, budget);
  const candidates = listed.concat(members);
  const faultFree = evidence.failing.size === 0;
  const suspects = faultFree ? [NO_FAULT, ...candidates] : candidates;
  const nearest = suspects.length > 0 ? [] : evidence.nearest(faults, least, NEAREST);
  return {
    responses: observations.length,
    failing: evidence.failing.size,
    faultFree,
    candidates: candidates.map((fault) => faultName(circuit, fault)),
    count: BigInt(listed.length) + count,
    complete: count === BigInt(members.length),
    ...(await outlookOf(responder, suspects, evidence, report)),
    nearest: nearest.map(({ fault, responses, bits }) => ({
      fault: faultName(circuit, fault),
      unexplained: responses,
      wrongBits: bits,
    })),
  };
}

/**
 * Finds exactly the single faults that explain every response of a device.
 * @throws InputError if a response does not fit the circuit, or the circuit does not fit the models.
 */
export async function diagnose(
  circuit: Circuit,
  responses: readonly Observation[],
  options: FaultOptions,
): Promise<Diagnosis> {
  const budget = new Budget(options);
  const subject = subjectOf(circuit, options);
  const observations = checkObservations(subject, responses);
  const list = listFaults(circuit, modelsNamed(options.models), budget);
  return diagnoseAmong(subject, list, observations, budget, options.onProgress);
}
