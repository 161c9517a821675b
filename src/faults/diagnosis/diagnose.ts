import type { Circuit } from '../../circuit/circuit.js';
import { InputError } from '../../base/input-error.js';
import type { OnProgress } from '../../base/job.js';
import { Budget, type Resource } from '../../base/budget.js';
import { resourceOf } from '../atpg/wrap-up.js';
import { listFaults, type FaultList } from '../models/fault-list.js';
import { faultName } from '../models/fault-names.js';
import type { Fault } from '../models/fault.js';
import { modelsNamed } from '../models/model-table.js';
import { subjectOf, type FaultOptions, type Subject } from '../subject.js';
import { classify } from './equivalence.js';
import { Evidence } from './evidence.js';
import { explainingPairs, nextInputAmong } from './fault-pairs.js';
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
  /** How many different responses there are: one for each input, unless outputs are random. */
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
  /** If no single fault fits: the ten faults that leave the fewest responses unexplained. */
  readonly nearest: readonly NearFault[];
  /** With `maxFaults: 2`: the pairs of faults that explain every response, while neither does alone. */
  readonly pairs?: {
    readonly candidates: readonly (readonly [string, string])[];
    /** False if there are over 10,000, if a limit ran out, or if faults that are held by class were left out. */
    readonly complete: boolean;
    /** The input that best tells these pairs and the single faults apart, if one was found. It counts each as a class. */
    readonly next: NextInput | null;
  };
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

function pairsOf(
  { subject, budget }: Responder,
  { faults, classes }: FaultList,
  singles: readonly Fault[],
  evidence: Evidence,
  report?: OnProgress,
): Pick<Diagnosis, 'pairs' | 'stopped'> {
  const { pairs, isFull, stopped } = explainingPairs(subject, faults, evidence, budget, report);
  const named = (fault: Fault): string => faultName(subject.circuit, fault);
  const found = {
    candidates: pairs.map(([first, second]) => [named(first), named(second)] as const),
    complete: !isFull && !stopped && (classes.length === 0 || evidence.failing.size === 0),
    next: null,
  };
  if (stopped || pairs.length === 0) return { pairs: found, stopped };
  try {
    const next = nextInputAmong(subject, [...singles.map((fault) => [fault]), ...pairs], budget);
    return { pairs: { ...found, next }, stopped };
  } catch (error) {
    return { pairs: found, stopped: resourceOf(error) };
  }
}

/** {@link diagnose} for a fault list of the caller's own, and checked observations. */
export async function diagnoseAmong(
  subject: Subject,
  { faults, classes }: FaultList,
  observations: readonly Observation[],
  budget: Budget,
  report?: OnProgress,
  maxFaults = 1,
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
  const outlook = await outlookOf(responder, suspects, evidence, report);
  const { pairs, stopped = null } =
    maxFaults > 1 ? pairsOf(responder, { faults, classes }, candidates, evidence, report) : {};
  return {
    responses: observations.length,
    failing: evidence.failing.size,
    faultFree,
    candidates: candidates.map((fault) => faultName(circuit, fault)),
    count: BigInt(listed.length) + count,
    complete: count === BigInt(members.length),
    ...outlook,
    ...(pairs && { pairs }),
    stopped: outlook.stopped ?? stopped,
    nearest: nearest.map(({ fault, responses, bits }) => ({
      fault: faultName(circuit, fault),
      unexplained: responses,
      wrongBits: bits,
    })),
  };
}

/**
 * Finds exactly the single faults that explain every response of a device, and with `maxFaults: 2` the pairs.
 * @throws InputError if a response does not fit the circuit, or the circuit does not fit the models.
 */
export async function diagnose(
  circuit: Circuit,
  responses: readonly Observation[],
  options: FaultOptions & { readonly maxFaults?: number },
): Promise<Diagnosis> {
  const { maxFaults = 1 } = options;
  if (maxFaults !== 1 && maxFaults !== 2)
    throw new InputError(`a diagnosis has 1 or 2 faults at most, not ${maxFaults}`);
  const budget = new Budget(options);
  const subject = subjectOf(circuit, options);
  const observations = checkObservations(subject, responses);
  const list = listFaults(circuit, modelsNamed(options.models), budget);
  return diagnoseAmong(subject, list, observations, budget, options.onProgress, maxFaults);
}
