// Looks for the placement under which two designs are equivalent. Each candidate goes through the ordinary check.
import { replayWitness } from '../../audit/replay.js';
import { BudgetExceeded } from '../../base/budget.js';
import { InputError } from '../../base/input-error.js';
import type { AnyDesign } from '../../circuit/boolean-function.js';
import type { Circuit } from '../../circuit/circuit.js';
import { comparedAs, hasExactAngles, sidesOf } from '../../problem/comparison.js';
import { onOutputs } from '../../problem/direct.js';
import { matchDesigns, type MatchedPair } from '../../problem/matching.js';
import { readoutsOf } from '../../problem/measurements.js';
import type { ProblemOptions } from '../../problem/options.js';
import { deviceSide, mapOf, obstacleTo } from '../../problem/placement.js';
import { ONE } from '../../problem/problem.js';
import { resultsOf } from '../../circuit/results.js';
import { decide, type Verdict } from '../decide.js';
import { unknown } from '../outcome.js';
import type { DecideOptions } from '../portfolio/attempt.js';
import { Tracker } from './guesses.js';
import { masksLines } from './wanted.js';

/** A way to match the designs. Without a map it is the usual one. */
interface Candidate {
  readonly map: string | undefined;
  readonly pair: MatchedPair;
}

/** The answer for one candidate. */
export interface Placed extends Candidate {
  readonly decision: Verdict;
  /** Set if the difference is there under every placement. */
  readonly isGeneral?: true;
}

/** The time in which the all-zero input must show a difference, and in which each further candidate must hold. */
const ZERO_INPUT_SECONDS = 1;
const SECONDS_AFTER_REFUTATION = 0.5;
/** On so few lines the all-zero input is cheap enough to go before even a likely placement. */
const FEW_LINES = 8;
/** Of the guesses that no sweep bears out, so many are checked. */
const MOST_DOUBTFUL = 3;

/** For each line of the narrower circuit, the qubit of the other that its bit says it ends on, or −1. */
function measuredEnds([narrow, wide]: readonly Circuit[], names: readonly string[]): number[] {
  const ends = narrow.lines.map(() => -1);
  const [own, other] = readoutsOf([narrow, wide], names, []).map(({ results }) => results);
  own.forEach(({ line }, k) => (ends[line] = other[k].line));
  const alone = narrow.measurements?.length ? [] : [...new Set(resultsOf(wide).map(({ line }) => line))];
  return alone.length === ends.length ? alone : ends;
}

class Search {
  private readonly tried = new Set<string | undefined>();
  /** The answers that were no proof, the likeliest placement first. */
  private readonly misses: Placed[] = [];
  /** Whether measurements tell where every qubit ends, and the maps that a sweep has borne out. */
  private isAnchored = false;
  private readonly followed = new Set<string | undefined>();
  private mismatch: InputError | undefined;

  constructor(
    private readonly designs: readonly [AnyDesign, AnyDesign],
    private readonly options: ProblemOptions,
    private readonly deciding: DecideOptions,
  ) {}

  async run(): Promise<Placed> {
    const { budget } = this.deciding;
    let found: Placed | undefined;
    try {
      if (!obstacleTo(this.designs) && !masksLines(this.options)) found = await this.byPlacements();
      found ??= await this.attempt(this.match(undefined), false);
      if (!found && this.options.map === 'auto') found = await this.byPermutations();
    } catch (error) {
      if (!(error instanceof BudgetExceeded)) throw error;
    }
    if (found) return found;
    if (this.misses.length > 0) return this.unlessMereGuess(this.misses[0]);
    // Time ran out before any guess, or no placement makes the interfaces fit.
    const { exhausted } = budget;
    const width = Math.min(...this.designs.map((design) => ('lines' in design ? design.lines.length : 0)));
    const inputs = Array.from({ length: width }, (_, line) => line);
    this.tried.clear();
    const candidate = exhausted && (this.match(undefined) ?? this.match(mapOf({ inputs, outputs: inputs })));
    if (!exhausted || !candidate) throw this.mismatch as InputError;
    const { message } = new BudgetExceeded(exhausted);
    const { comparison } = candidate.pair.problem;
    return { ...candidate, decision: { ...unknown(message, exhausted), engine: 'auto', comparison } };
  }

  /** To refute a placement that nothing speaks for says little, and would read as a fault of the circuit. */
  private unlessMereGuess(miss: Placed): Placed {
    const { verdict, comparison } = miss.decision;
    const isDefault = miss.map === undefined && this.options.map === undefined;
    if (verdict !== 'not-equivalent' || isDefault || this.isAnchored || this.followed.has(miss.map))
      return miss;
    const cause = this.deciding.budget.exhausted;
    return {
      ...miss,
      decision: { ...unknown('no placement that was tried holds', cause), engine: 'auto', comparison },
    };
  }

  private async byPlacements(): Promise<Placed | undefined> {
    const { budget } = this.deciding;
    const side = deviceSide(this.designs as readonly Circuit[]);
    const inOrder = <T>(pair: readonly T[]): T[] => [pair[1 - side], pair[side]];
    const circuits = inOrder(this.designs as readonly Circuit[]);
    const tracker = new Tracker(circuits, budget);
    const usual = this.match(undefined);
    const usualInputs = circuits[0].lines.map(() => -1);
    if (usual) {
      const [own, other] = inOrder([usual.pair.a.inputs, usual.pair.b.inputs]);
      own.forEach(({ position }, k) => (usualInputs[position] = other[k].position));
    }
    let [doubtful, isUsualTried] = [0, false];
    const ends = measuredEnds(circuits, inOrder(this.options.names ?? ['A', 'B']));
    this.isAnchored = !ends.includes(-1);
    for (const guess of tracker.guesses(ends)) {
      const isUsual = guess.inputs.every(
        (qubit, line) => usualInputs[line] === qubit || (usualInputs[line] < 0 && qubit === line),
      );
      const isRival = isUsual || (!guess.isFollowed && guess.agreement <= tracker.agreement(usualInputs));
      if (usual && isRival && !isUsualTried) {
        isUsualTried = true;
        const found = await this.attempt(usual, isUsual && guess.isFollowed);
        if (found) return found;
      }
      const isRepeat = usual && isUsual && this.sameOutputs(usual, guess.outputs, side);
      const candidate = isRepeat ? undefined : this.match(mapOf(guess));
      const found = await this.attempt(candidate, guess.isFollowed);
      if (found) return found;
      if (!guess.isFollowed && ++doubtful === MOST_DOUBTFUL) break;
    }
    return isUsualTried ? undefined : this.attempt(usual, false);
  }

  private sameOutputs({ pair }: Candidate, outputs: readonly number[], side: number): boolean {
    const [own, other] = side === 1 ? [pair.a, pair.b] : [pair.b, pair.a];
    return own.outputs.every(({ position }, k) => outputs[position] === other.outputs[k].position);
  }

  /** For designs that take no placement, and as a last resort. */
  private async byPermutations(): Promise<Placed | undefined> {
    const { permutationMaps } = await import('./permutations.js');
    this.tried.delete(undefined);
    const usual = this.match(undefined);
    if (!usual) return undefined;
    const match = (map: string): MatchedPair => matchDesigns(...this.designs, { ...this.options, map });
    for await (const map of permutationMaps(usual.pair, match, this.deciding.budget)) {
      const found = await this.attempt(this.match(map), false);
      if (found) return found;
    }
    return undefined;
  }

  /** Undefined if it has been tried, or does not make the interfaces fit. */
  private match(map: string | undefined): Candidate | undefined {
    if (this.tried.has(map)) return undefined;
    this.tried.add(map);
    try {
      return { map, pair: matchDesigns(...this.designs, { ...this.options, map }) };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.mismatch = error;
      return undefined;
    }
  }

  /** An answer that ends the search, if this candidate leads to one. */
  private async attempt(candidate: Candidate | undefined, isLikely: boolean): Promise<Placed | undefined> {
    if (!candidate) return undefined;
    const { budget } = this.deciding;
    const isFirst = this.misses.length === 0;
    if (isLikely) this.followed.add(candidate.map);
    const looksFirst = !isLikely || candidate.pair.problem.a.steps.lines <= FEW_LINES;
    let general = isFirst && looksFirst ? await this.onZeroInput(candidate) : undefined;
    if (general) return general;
    const isRefuted = this.misses.some(({ decision }) => decision.verdict === 'not-equivalent');
    const share = isFirst ? budget.secondsLeft * 0.9 : budget.secondsLeft / 2;
    const timeout = isRefuted && !isLikely ? Math.min(SECONDS_AFTER_REFUTATION, share) : share;
    const decision = await decide(candidate.pair.problem, {
      ...this.deciding,
      budget: budget.part({ timeout }),
    });
    this.deciding.log?.(`placement: ${decision.verdict} with ${candidate.map ?? 'the usual matching'}`);
    if (decision.verdict === 'equivalent') return { ...candidate, decision };
    this.misses.push({ ...candidate, decision });
    if (isFirst && !looksFirst) general = await this.onZeroInput(candidate);
    if (!general) budget.poll();
    return general;
  }

  /** Every placement starts all qubits at 0 on this input, and none changes which bits are compared. */
  private async onZeroInput(candidate: Candidate): Promise<Placed | undefined> {
    const { problem } = candidate.pair;
    const { budget } = this.deciding;
    const bothMeasure = this.designs.every((design) => 'lines' in design && design.measurements?.length);
    const bits = problem.ends?.flatMap((end, k) => (end === 'measured' ? [k] : [])) ?? [];
    const isPlain =
      problem.care.length === 0 && sidesOf(problem).every(({ inputs }) => !inputs.includes(ONE));
    if (!bothMeasure || !isPlain || bits.length === 0) return undefined;
    const witness = { kind: 'input', input: new Uint8Array(problem.inputCount) } as const;
    const timeout = Math.min(ZERO_INPUT_SECONDS, budget.secondsLeft / 3);
    const onBits = comparedAs(onOutputs(problem, bits), 'function');
    const replayed = await replayWitness(onBits, witness, budget.part({ timeout }));
    if (typeof replayed === 'string' || replayed.lowerBound <= (problem.tolerance ?? 0)) return undefined;
    const exact = hasExactAngles(problem) && !problem.rounded;
    const { comparison } = problem;
    const decision = { verdict: 'not-equivalent', exact, witness, engine: 'states', comparison } as const;
    return { ...candidate, decision, isGeneral: true };
  }
}

/** The first placement that is proved; else a difference that none excuses; else the answer for the likeliest. */
export function searchPlacement(
  designs: readonly [AnyDesign, AnyDesign],
  options: ProblemOptions,
  deciding: DecideOptions,
): Promise<Placed> {
  return new Search(designs, options, deciding).run();
}
