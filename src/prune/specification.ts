// A specification's don't-cares fit a circuit only under a matching in which the circuit meets it.
import type { FunctionDesign } from '../circuit/boolean-function.js';
import { check, type CheckResult } from '../check/check.js';
import type { Circuit } from '../circuit/circuit.js';
import { InputError } from '../base/input-error.js';
import { signalWhen, type Budget } from '../base/budget.js';
import { matchDesigns, type MatchedPair } from '../problem/matching.js';
import type { ProblemOptions } from '../problem/options.js';
import type { Direction } from '../problem/ports.js';
import { matchingLines } from './matching-text.js';
import type { PruneMatching } from './types.js';
import type { JobOptions } from '../base/job.js';
import { registerText } from '../check/register-text.js';
import { asDeclared } from '../problem/alone.js';

const NAMES = ['the circuit', 'the specification'] as const;

/** The comparison is left out: it is that of the result with the input, and a specification has only `function`. */
export function matchingOptions(options: ProblemOptions): ProblemOptions {
  const {
    constants,
    garbage,
    register,
    assume,
    map,
    ancillas,
    cleanAncillas,
    tolerance,
    names = NAMES,
  } = options;
  return { constants, garbage, register, assume, map, ancillas, cleanAncillas, tolerance, names };
}

/** An expectation has a phase, so the comparison counts for it too. */
function expectingOptions(options: ProblemOptions): ProblemOptions {
  const { expect, spec, compare, ignorePhase } = options;
  return { ...matchingOptions(options), expect, spec, compare, ignorePhase };
}

/** The circuit against what says where it is cared for: an expectation, a specification, or itself under an assumption. */
export function withCares(
  circuit: Circuit,
  options: ProblemOptions,
  budget: Budget,
): MatchedPair | undefined {
  const { expect, spec, assume, register } = options;
  if (expect !== undefined) return matchDesigns(circuit, undefined, expectingOptions(options), budget);
  if (spec) return matchDesigns(circuit, spec, matchingOptions(options), budget);
  if (assume === undefined) return undefined;
  const alone = { ...asDeclared(circuit, options), measurements: undefined, layout: undefined };
  return matchDesigns(alone, alone, { assume, register }, budget);
}

function limitsOf(budget: Budget): JobOptions {
  const signal = signalWhen(() => budget.exhausted !== undefined);
  return { timeout: budget.secondsLeft, maxMemory: budget.maxMemory, signal };
}

/** As {@link requireMet}, for `options.expect`. */
export async function requireExpected(
  circuit: Circuit,
  options: ProblemOptions,
  budget: Budget,
): Promise<void> {
  const result = await check(circuit, undefined, { ...expectingOptions(options), ...limitsOf(budget) });
  const { verdict, reason, counterexample, hints } = result;
  if (verdict === 'equivalent') return;
  if (verdict === 'unknown') budget.poll();
  const lines = [
    verdict === 'unknown'
      ? `not pruned: it is not known whether the circuit meets the expectation (${reason})`
      : 'not pruned: the circuit does not meet the expectation',
    ...(counterexample ? [`${registerText(counterexample)}.`] : []),
    ...hints.map((hint) => `Hint: ${hint}.`),
    '--force prunes it all the same, and keeps what it computes now.',
  ];
  throw new InputError(lines.join('\n  '));
}

export function matchingOf({ matching, a, b, problem }: MatchedPair): PruneMatching {
  const pairs = (direction: Direction): [string, string][] =>
    a[direction].flatMap(({ label }, k) =>
      direction === 'outputs' && problem.ends?.[k] === 'clean' ? [] : [[label, b[direction][k].label]],
    );
  return { ...matching, pairs: { inputs: pairs('inputs'), outputs: pairs('outputs') } };
}

function differenceLines({ counterexample }: CheckResult): string[] {
  if (!counterexample) return [];
  const wrong = counterexample.outputs.filter(({ differs }) => differs).slice(0, 4);
  const values = wrong.map(({ label, a, b }) => `${label} is ${a} and should be ${b}`);
  return [`On input ${counterexample.input}, ${values.join('; ')}.`];
}

/**
 * @throws InputError unless the circuit is proved to meet the specification.
 * @throws BudgetExceeded if the budget ends first.
 */
export async function requireMet(
  circuit: Circuit,
  spec: FunctionDesign,
  options: ProblemOptions,
  matching: PruneMatching,
  budget: Budget,
): Promise<void> {
  const result = await check(circuit, spec, { ...matchingOptions(options), ...limitsOf(budget) });
  if (result.verdict === 'equivalent') return;
  if (result.verdict === 'unknown') budget.poll();
  const cause =
    result.verdict === 'unknown'
      ? `it is not known whether the circuit meets the specification (${result.reason})`
      : 'the circuit does not meet the specification';
  const lines = [
    `not pruned: ${cause}, so its don't-cares may lie on the wrong lines`,
    ...matchingLines(matching),
    ...differenceLines(result),
    ...result.hints.map((hint) => `Hint: ${hint}.`),
    "--map changes the matching, and --force uses the don't-cares as they are matched now.",
  ];
  throw new InputError(lines.join('\n  '));
}
