import type { OnProgress } from '../../base/job.js';
import { Random } from '../../base/random.js';
import { BLOCK_PATTERNS } from '../../simulate/block.js';
import { loadSat } from '../../solvers/sat.js';
import { someInputs } from '../some-inputs.js';
import { PairProver } from './pair-prover.js';
import { Partition } from './partition.js';
import type { Responder } from './responder.js';
import type { Suspect } from './suspect.js';

/** Up to this many driven lines, trying every input is quicker than a proof for each pair. */
export const MAX_ENUMERATED = 14;
/** Inputs found for one group before all groups are split by them, which saves most other proofs. */
const WITNESSES_PER_GROUP = 32;

/** Suspects by their functions. */
export interface Equivalence {
  /** In the order of their first members. Members keep their order too. */
  readonly classes: readonly (readonly Suspect[])[];
  /** Inputs that together tell every two classes apart. */
  readonly separators: readonly string[];
}

/** How much is left to simulation. Tests lower it, to reach the provers with small circuits. */
export interface Effort {
  readonly enumerated: number;
  readonly samples: number;
  readonly maxConflicts?: number;
}

export interface ClassifyOptions {
  readonly report?: OnProgress;
  /** Inputs that are likely to tell many apart. */
  readonly hints?: readonly string[];
  readonly effort?: Effort;
}

/** Leaves one member of each class in the partition, and returns the others by that member. */
async function prove(
  partition: Partition,
  prover: PairProver,
  report?: OnProgress,
): Promise<Map<Suspect, Suspect[]>> {
  const equals = new Map<Suspect, Suspect[]>();
  const countOpen = (): number => partition.open.reduce((count, group) => count + group.length - 1, 0);
  for (const total = countOpen(); partition.open.length > 0;) {
    report?.({ stage: 'comparing faults', fraction: 1 - countOpen() / total });
    const witnesses: string[] = [];
    const groups: Suspect[][] = [];
    for (const [first, ...others] of partition.open) {
      const [left, same] = [[first], equals.get(first) ?? []];
      const enough = witnesses.length + WITNESSES_PER_GROUP;
      for (const other of others) {
        if (witnesses.length === enough) left.push(other);
        else {
          const witness = await prover.distinguish(first, other);
          (witness === undefined ? same : left).push(other);
          if (witness !== undefined) witnesses.push(witness);
        }
      }
      equals.set(first, same);
      groups.push(left);
    }
    partition.regroup(groups);
    const before = countOpen();
    partition.split(witnesses);
    if (before > 0 && countOpen() === before) throw new Error('inputs that tell faults apart do not replay');
  }
  return equals;
}

/** Groups suspects that respond alike on every input. Sampling only ever separates; it never joins. */
export async function classify(
  responder: Responder,
  suspects: readonly Suspect[],
  { report, hints = [], effort }: ClassifyOptions = {},
): Promise<Equivalence> {
  if (suspects.length < 2) return { classes: suspects.map((suspect) => [suspect]), separators: [] };
  const { enumerated = MAX_ENUMERATED, samples = BLOCK_PATTERNS, maxConflicts } = effort ?? {};
  const { subject, budget } = responder;
  const partition = new Partition(responder, [suspects]);
  const exhaustive = subject.inputs.length <= enumerated;
  await budget.breathe();
  report?.({ stage: 'comparing faults' });
  partition.split([
    ...new Set([...hints, ...someInputs(subject, exhaustive ? Infinity : samples, new Random())]),
  ]);
  await budget.breathe();
  let equals = new Map<Suspect, Suspect[]>();
  if (!exhaustive && partition.open.length > 0) {
    const prover = new PairProver(subject, await loadSat(), budget, maxConflicts);
    equals = await prove(partition, prover, report).finally(() => prover.dispose());
  }
  const positions = new Map(suspects.map((suspect, position) => [suspect, position]));
  const inOrder = (a: Suspect, b: Suspect): number =>
    (positions.get(a) as number) - (positions.get(b) as number);
  const classes = partition.singles
    .map((first): readonly Suspect[] => [first, ...(equals.get(first) ?? [])].sort(inOrder))
    .concat(partition.open)
    .sort((a, b) => inOrder(a[0], b[0]));
  return { classes, separators: [...partition.separators] };
}
