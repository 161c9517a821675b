// Every engine, in the order in which they are tried. portfolio/policy.ts says what is made of the columns.
// Engines load when they are needed: most checks end before that, and start-up is most of their time.
import { isNetlist, sizeOfFunction } from '../circuit/boolean-function.js';
import type { Budget, Limits } from '../base/budget.js';
import { logicOf } from '../circuit/steps.js';
import { hasProduct } from '../circuit/words.js';
import { hasExactAngles, sidesOf, wordsOf } from '../problem/comparison.js';
import { isSide, type Problem } from '../problem/problem.js';
import { enumerate, enumerationSeconds, sampleFor, type Share } from './engines/simulation/enumeration.js';
import type { Engine } from './outcome.js';

/** The engines that can be forced. `auto` combines them with cheaper steps. */
export type EngineName = 'auto' | 'sim' | 'bdd' | 'qmdd' | 'sat' | 'anf';

/** What an engine computes with: 0, 1, V0 and V1; amplitudes; or channels, which hide or measure lines. */
export type Logic = 'four-valued' | 'amplitudes' | 'channels';

export interface EngineRow {
  /** JSON's `engine`, if this row decides. */
  readonly name: string;
  /** Tells rows of one name apart. */
  readonly method?: string;
  readonly logic: Logic;
  readonly applies?: (problem: Problem) => boolean;
  /** The limits of its early attempt on this thread, if it gets one. */
  readonly quick?: (problem: Problem, budget: Budget) => Limits;
  /** Whether it takes part in the race that follows, and whether it can go on there after a pause. */
  readonly lasting?: 'restarts' | 'resumes';
  /** It races `first`, on a thread of its own; or only `if-late` in its early attempt; or only on a `spare` thread. */
  readonly races?: 'first' | 'if-late' | 'spare';
  /** For an engine that is sure to decide, and can share its work among threads: how long it takes on one. */
  readonly seconds?: (problem: Problem) => number;
  /** The value of `--engine` that selects it. */
  readonly forcedBy?: EngineName;
  readonly onlyForced?: true;
  /** Whether it starts cheaply enough for the thousands of pieces of a pair. */
  readonly onPieces?: true;
  readonly load: (share?: Share) => Engine | Promise<Engine>;
}

const stepsOf = ({ a, b }: Problem): number =>
  a.steps.count + (isSide(b) ? b.steps.count : sizeOfFunction(b));
const twoCircuits = ({ b }: Problem): boolean => isSide(b);
const isExact = (problem: Problem): boolean => hasExactAngles(problem) && !problem.rounded;
const smallBlocks = async (): Promise<Engine> =>
  (await import('./engines/dense-blocks/engine.js')).bySmallBlocks;
const rotations = async (): Promise<Engine> => (await import('./engines/pauli/engine.js')).byPauliRotations;
/** Rules for NOT and V gates keep the order of the rest, which suits diagrams better than rotations. */
const isLongNcv = (problem: Problem): boolean =>
  twoCircuits(problem) &&
  stepsOf(problem) > SHORT_STEPS &&
  sidesOf(problem).every(({ steps }) => logicOf(steps) !== 'quantum');
const onlyAdds = (problem: Problem): boolean =>
  wordsOf(problem)?.assignments.every(({ term }) => !hasProduct(term)) ?? false;
const assignsNumbers = (problem: Problem): boolean =>
  (wordsOf(problem)?.assignments.length ?? 0) > 0 && logicOf(problem.a.steps) === 'boolean';
const arithmeticBdds = async (): Promise<Engine> =>
  (await import('./engines/diagrams/diagrams.js')).byArithmeticBdds;
const unlimited = (): Limits => ({});

/** So many times the time that it takes to start a thread and build a miter. Less would not pay for the race. */
const briefly =
  (times: number) =>
  (problem: Problem): Limits => ({ timeout: times * (0.15 + 2e-5 * stepsOf(problem)) });

/** A BDD that outgrows the circuits has a bad order or none that is good, and shows it sooner than the clock. */
const whileSmall = (problem: Problem): Limits => ({
  ...briefly(1)(problem),
  maxMemory: (4 << 20) + 256 * stepsOf(problem),
});

/** A BDD this small is done before the solver would have been compiled. */
const whileTiny = (problem: Problem): Limits => ({
  ...briefly(0.6)(problem),
  maxMemory: (1 << 20) + 32 * stepsOf(problem),
});

/** Several carries at once make a BDD of linear size, but with more nodes to a gate. */
const whileLinear = (problem: Problem): Limits => ({
  ...briefly(4)(problem),
  maxMemory: (4 << 20) + 1024 * stepsOf(problem),
});

/** Sifting this few variables is quick. It comes second, as a diagram ten times too large is quicker still. */
const FEW_INPUTS = 48;
/** Merging places a fault more closely, but on more steps with arbitrary angles it takes longer than dense blocks. */
const FEW_STEPS = 1 << 14;
/** On so few steps, no engine that fails costs much. */
const SHORT_STEPS = 400;
/** How long a forced `sim` looks for a difference where it cannot enumerate. */
const SAMPLING_SECONDS = 0.3;

// prettier-ignore
const FOUR_VALUED: readonly Omit<EngineRow, 'logic'>[] = [
  { name: 'sim', seconds: enumerationSeconds, forcedBy: 'sim',
    load: (share) => (problem, context) => enumerate(problem, context, share) },
  { name: 'sim', method: 'one block', quick: unlimited, forcedBy: 'sim', load: () => sampleFor(0) },
  { name: 'sim', method: 'samples', lasting: 'restarts', forcedBy: 'sim', onlyForced: true,
    load: () => sampleFor(SAMPLING_SECONDS) },
  { name: 'stretches', quick: briefly(4), lasting: 'restarts', races: 'if-late',
    load: async () => (await import('./engines/cut-points/engine.js')).byCutPoints },
  { name: 'hash', quick: unlimited, onPieces: true,
    load: async () => (await import('./engines/on-miter.js')).byStructuralHashing },
  { name: 'anf', method: 'low degree', quick: briefly(8),
    load: async () => (await import('./engines/diagrams/diagrams.js')).byLowDegreePolynomials },
  { name: 'bdd', method: 'by weight', applies: onlyAdds, quick: whileLinear, load: arithmeticBdds },
  { name: 'words', method: 'formula', applies: assignsNumbers, quick: briefly(16), lasting: 'restarts', races: 'if-late',
    load: async () => (await import('./engines/backward-rewriting/against-formula.js')).byRewritingToFormula },
  { name: 'aim', quick: briefly(0.5),
    load: async () => (await import('./engines/simulation/directed-stimuli.js')).byDirectedStimuli },
  { name: 'bdd', method: 'at a glance', applies: (problem) => stepsOf(problem) <= 2 * FEW_STEPS, quick: whileTiny,
    load: async () => (await import('./engines/diagrams/diagrams.js')).byBdds(false) },
  { name: 'sat', method: 'related sides', applies: (problem) => !wordsOf(problem), quick: briefly(16),
    load: async () => (await import('./engines/sat/engine.js')).byRelatedSides },
  { name: 'bdd', method: 'structural order', quick: whileSmall,
    load: async () => (await import('./engines/diagrams/diagrams.js')).byBdds(false) },
  { name: 'bdd', method: 'feedback cut', applies: (problem) => !onlyAdds(problem), quick: whileLinear, load: arithmeticBdds },
  { name: 'split', quick: briefly(0.5),
    load: async () => (await import('./engines/on-miter.js')).byCaseSplitting },
  { name: 'sweep', quick: briefly(3), onPieces: true,
    load: async () => (await import('./engines/on-miter.js')).bySweeping },
  { name: 'bdd', method: 'sifting', applies: ({ inputCount }) => inputCount <= FEW_INPUTS, quick: whileSmall,
    load: async () => (await import('./engines/diagrams/diagrams.js')).byBdds(true) },
  { name: 'bdd', lasting: 'restarts', forcedBy: 'bdd', onPieces: true,
    load: async () => (await import('./engines/diagrams/diagrams.js')).byBdds() },
  { name: 'anf', lasting: 'restarts', forcedBy: 'anf', onPieces: true,
    load: async () => (await import('./engines/diagrams/diagrams.js')).byPolynomials },
  { name: 'words', applies: ({ b }) => isSide(b) || isNetlist(b), quick: briefly(8), lasting: 'restarts', races: 'if-late',
    load: async () => (await import('./engines/backward-rewriting/engine.js')).byBackwardRewriting },
  { name: 'sat', lasting: 'restarts', races: 'first', forcedBy: 'sat', onPieces: true,
    load: async () => (await import('./engines/sat/engine.js')).bySat },
  { name: 'sat', method: 'identity miter', lasting: 'restarts', races: 'spare', forcedBy: 'sat',
    load: async () => (await import('./engines/sat/engine.js')).byIdentityMiter },
];

/** Related circuits suit alternation and regular ones construction; which they are shows only in trying. */
// prettier-ignore
const WITH_AMPLITUDES: readonly Omit<EngineRow, 'logic'>[] = [
  { name: 'pauli', method: 'merging', quick: briefly(8),
    applies: (problem) => twoCircuits(problem) && !isExact(problem) && stepsOf(problem) <= FEW_STEPS,
    load: async () => (await import('./engines/pauli/engine.js')).byMerging },
  // Angles that are not exact are a compiler's, or a variational circuit's.
  { name: 'blocks', applies: (problem) => twoCircuits(problem) && !isExact(problem), quick: briefly(16), load: smallBlocks },
  // It tells that there is a difference, not whether that is beyond a tolerance.
  { name: 'states', method: 'products', quick: briefly(4),
    applies: (problem) => twoCircuits(problem) && !isExact(problem) && problem.tolerance === undefined,
    load: async () => (await import('./engines/dense-blocks/product-states.js')).byProductStates },
  { name: 'pauli', applies: (problem) => twoCircuits(problem) && !isLongNcv(problem), quick: briefly(16), load: rotations },
  { name: 'fuse', quick: unlimited,
    load: async () => (await import('./engines/lifted.js')).byPathSumLifting },
  // Refutes most wrong pairs. The other half of the time is for a proof, should one state be slow.
  { name: 'states', method: 'first inputs', quick: (_, { secondsLeft }) => ({ timeout: secondsLeft / 2 }),
    load: async () => (await import('./engines/states/random-stimuli.js')).byFirstInputs },
  { name: 'states', method: 'both ends', quick: briefly(8),
    load: async () => (await import('./engines/states/both-ends.js')).fromBothEnds },
  { name: 'blocks', method: 'refuting', applies: (problem) => twoCircuits(problem) && isExact(problem) && !isLongNcv(problem),
    quick: briefly(2), load: smallBlocks },
  { name: 'qmdd', method: 'construction', lasting: 'resumes', forcedBy: 'qmdd',
    load: async () => (await import('./engines/qmdd/engines.js')).construction },
  { name: 'qmdd', method: 'alternation', applies: twoCircuits, lasting: 'resumes', forcedBy: 'qmdd',
    load: async () => (await import('./engines/qmdd/engines.js')).alternation },
  { name: 'qmdd', method: 'alternation in step', applies: twoCircuits, lasting: 'resumes', forcedBy: 'qmdd',
    load: async () => (await import('./engines/qmdd/engines.js')).alternationInStep },
  { name: 'qmdd', method: 'alternation in normal form', applies: twoCircuits, lasting: 'resumes', forcedBy: 'qmdd',
    onlyForced: true, load: async () => (await import('./engines/qmdd/engines.js')).alternationInNormalForm },
  { name: 'blocks', method: 'large', applies: twoCircuits, lasting: 'resumes',
    load: async () => (await import('./engines/dense-blocks/engine.js')).byLargeBlocks },
  { name: 'pauli', method: 'of V gates', applies: isLongNcv, lasting: 'restarts', load: rotations },
  { name: 'states', lasting: 'resumes',
    load: async () => (await import('./engines/states/random-stimuli.js')).byRandomStimuli },
];

// prettier-ignore
export const ENGINES: readonly EngineRow[] = [
  ...FOUR_VALUED.map((row) => ({ ...row, logic: 'four-valued' as const })),
  ...WITH_AMPLITUDES.map((row) => ({ ...row, logic: 'amplitudes' as const })),
  { name: 'qmdd', method: 'channels', logic: 'channels', lasting: 'resumes', forcedBy: 'qmdd',
    load: async () => (await import('./engines/qmdd/channels.js')).byChannels },
];

/** What `--verbose` calls a row. */
export function titleOf({ name, method }: EngineRow): string {
  return method ? `${name}, ${method}` : name;
}
