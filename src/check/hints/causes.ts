// The usual causes of a difference, each with the options that would remove it.
import type { AnyDesign } from '../../circuit/boolean-function.js';
import { garbageConflict } from '../../circuit/garbage-labels.js';
import { isCircuit } from '../../circuit/specification.js';
import type { Budget } from '../../base/budget.js';
import { shellWord } from '../../base/shell.js';
import type { MatchedPair } from '../../problem/matching.js';
import type { ProblemOptions } from '../../problem/options.js';
import { declaredAt } from '../../problem/ports.js';
import { hasAmplitudes, outputMaps } from './permutation.js';

export interface Cause {
  readonly options: ProblemOptions;
  /** The same on the command line. */
  readonly flags: string;
  /** Its part of the hint's sentence. */
  readonly words: string;
}

export function garbageByLabels(designs: readonly AnyDesign[], names: readonly string[]): Cause | undefined {
  const masks = designs.map((design) =>
    isCircuit(design) ? (garbageConflict(design.lines)?.mask ?? '') : '',
  );
  const culprits = names.filter((_, side) => masks[side]);
  if (culprits.length === 0) return undefined;
  const garbage = masks.join(',');
  const words = `the .garbage mask of ${culprits.join(' and of ')} contradicts the output labels; by the labels`;
  return { options: { garbage }, flags: `--garbage=${garbage}`, words };
}

/** Other ways to pair the lines. */
export async function* otherMaps(pair: MatchedPair, budget: Budget): AsyncGenerator<Cause> {
  const cause = (map: string, words: string): Cause => ({
    options: { map },
    flags: `--map ${shellWord(map)}`,
    words,
  });
  async function* permutations(): AsyncGenerator<Cause> {
    for await (const map of outputMaps(pair, budget)) yield cause(map, 'with the outputs permuted');
  }
  const { problem, matching } = pair;
  // With amplitudes, a blind guess can take the time that the proof of a founded one needs.
  const evidenceFirst = hasAmplitudes(problem);
  if (evidenceFirst) yield* permutations();
  if (Math.max(problem.inputCount, problem.outputCount) > 1)
    yield cause('reverse', 'with the lines in reverse order');
  const inOrder = [pair.b.inputs, pair.b.outputs].every((ports) =>
    ports.every(({ position }, k) => k === 0 || ports[k - 1].position < position),
  );
  if (!inOrder && (matching.inputs === 'label' || matching.outputs === 'label'))
    yield cause('position', 'with the lines matched by position, not by label');
  if (!evidenceFirst) yield* permutations();
}

export const PHASE: Cause = {
  options: { compare: undefined, ignorePhase: true },
  flags: '--ignore-phase',
  words: 'they differ in relative phase alone',
};

export const UNMEASURED: Cause = {
  options: { compare: 'measured' },
  flags: '--compare measured',
  words: 'measuring the outputs gives the same distribution on every input state',
};

export function dirtyAncillas({ cleanAncillas }: ProblemOptions): Cause {
  return {
    options: { cleanAncillas: false, ancillas: true },
    flags: cleanAncillas ? '--ancillas in place of --clean-ancillas' : '--ancillas',
    words: 'the ancillas do not come back clean, but the other lines agree',
  };
}

/**
 * Every free input held at 0, where a quantum program starts unless told otherwise. It says nothing of
 * reversible logic, most of which maps zeros to zeros.
 */
export function zeroInput(designs: readonly AnyDesign[], { problem, a, b }: MatchedPair): Cause | undefined {
  const circuits = designs.filter(isCircuit);
  const isProgram = hasAmplitudes(problem) || circuits.some(({ registers }) => registers?.length);
  if (circuits.length < 2 || !isProgram || problem.inputCount === 0) return undefined;
  const masks = [a, b].map(({ design }, side) => {
    const settled = declaredAt(design, 'inputs');
    return circuits[side].lines.map((_, line) => settled[line]?.constant ?? 0).join('');
  });
  const constants = [...new Set(masks)].join(',');
  return {
    options: { constants },
    flags: `--constants ${constants}`,
    words: 'they agree from the all-zero input',
  };
}
