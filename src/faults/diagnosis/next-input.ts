import { range } from '../../base/range.js';
import { BLOCK_PATTERNS } from '../../simulate/block.js';
import { Dictionary, inputsToTry } from './dictionary.js';
import type { Equivalence } from './equivalence.js';
import { Partition } from './partition.js';
import type { Responder } from './responder.js';

/** The input to apply next. */
export interface NextInput {
  readonly input: string;
  /** How many different responses the remaining classes give to it. */
  readonly outcomes: number;
  /** The most classes that can remain after it. */
  readonly worstCase: number;
  /** Whether no input has a smaller worst case. False where inputs or classes were sampled. */
  readonly optimal: boolean;
}

/** Classes × steps × blocks of inputs that are simulated for the choice: a second or two. */
const MAX_WORK = 2e8;
/** How much dearer a step is where faults may need state vectors. */
const AMPLITUDE_COST = 1e4;
/** The steps that equal the cost of keying a block of responses that are longer than a word. */
const LONG_KEY_COST = 2e5;
/** Fewer would say too little about the rest. */
const LEAST_CLASSES = 64;

/**
 * The input that leaves the fewest classes in the worst case. Null if only `applied` ones tell any apart,
 * as happens when measurements are random.
 */
export function nextInput(
  responder: Responder,
  { classes, separators }: Equivalence,
  applied: ReadonlySet<string>,
): NextInput | null {
  if (classes.length < 2) return null;
  const { subject } = responder;
  const firsts = classes.map(([first]) => first);
  const inputs = inputsToTry(subject, firsts.length, separators);
  const perClass =
    subject.steps.count * (subject.fourValued ? AMPLITUDE_COST : 1) +
    (subject.observed.length > 32 ? LONG_KEY_COST : 0);
  const work = firsts.length * perClass * Math.ceil(inputs.length / BLOCK_PATTERNS);
  const stride = Math.max(1, Math.min(Math.ceil(work / MAX_WORK), Math.floor(firsts.length / LEAST_CLASSES)));
  const sample = firsts.filter((_, i) => i % stride === 0);
  const fresh = inputs.filter((input) => !applied.has(input));
  const input = fresh[new Dictionary(responder, sample, fresh).best(range(sample.length))];
  if (input === undefined) return null;
  const { open, singles } = new Partition(responder, [firsts]).split([input]);
  const worstCase = open.reduce((most, group) => Math.max(most, group.length), 1);
  const optimal = worstCase === 1 || (stride === 1 && inputs.length === 2 ** subject.inputs.length);
  return { input, outcomes: open.length + singles.length, worstCase, optimal };
}
