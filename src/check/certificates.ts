// Making and checking certificates. The code for both loads only when it is needed.
import { Budget, BudgetExceeded, type Limits } from '../base/budget.js';
import { InputError } from '../base/input-error.js';
import type { AnyDesign } from '../circuit/boolean-function.js';
import { hasParameters } from '../circuit/parameters.js';
import { requireWellFormed } from '../circuit/well-formed.js';
import { EXPECTATION, goldenAndOptions, type Expecting } from '../problem/golden.js';
import { matchDesigns, type MatchedPair, type Matching } from '../problem/matching.js';
import type { ProblemOptions } from '../problem/options.js';
import type { Comparison } from '../problem/problem.js';
import { provePremises } from './premises.js';

/** Options of `certify` and `verify`. A certificate fits only the options that it was made with. */
export interface CertificateOptions extends Limits, ProblemOptions {}

/** The answer of `certify`: the text of a certificate that `verify` has accepted, or why there is none. */
export type CertifyResult =
  { readonly certificate: string } | { readonly certificate: null; readonly reason: string };

/** The answer of `verify`. */
export interface VerifyResult {
  /** Whether the certificate proves the claim. If not, the claim may still be true. */
  readonly accepted: boolean;
  /** What the designs and options ask, in sentences. Nothing in them comes from the certificate. */
  readonly claim: readonly string[];
  readonly comparison: Comparison;
  readonly matching: Matching;
  /** Why the certificate is not accepted. */
  readonly reason?: string;
  /** The line of the certificate that fails, from 1. */
  readonly line?: number;
  readonly seconds: number;
}

/** The verdict is known by then, so the search for a certificate is not left to run for ever. */
const DEFAULT_SECONDS = 120;

function pairFor(
  a: AnyDesign,
  b: AnyDesign | undefined,
  options: CertificateOptions,
  budget: Budget,
): MatchedPair {
  requireWellFormed({ a, b, spec: options.spec }, { dynamic: true });
  if (options.map === 'auto')
    throw new InputError('a certificate is for one placement: give the --map that check prints, not "auto"');
  return matchDesigns(a, b, options, budget);
}

/**
 * Looks for a proof that two designs are equivalent, which {@link verify} can check without any engine. Finding
 * none says nothing about the designs: ask `check` first. Without a `timeout`, it gives up after two minutes.
 * @throws {@link InputError} if their interfaces cannot be matched, or a formula is wrong.
 */
export async function certify(
  a: AnyDesign,
  golden: AnyDesign | Expecting<CertificateOptions> | undefined,
  given: CertificateOptions = {},
): Promise<CertifyResult> {
  const [b, options] = goldenAndOptions(golden, given);
  if ([a, b].some(hasParameters)) return { certificate: null, reason: 'no rule covers free parameters' };
  const budget = new Budget({ ...options, timeout: options.timeout ?? DEFAULT_SECONDS });
  const { findCertificate } = await import('./certify/prover.js');
  const { Refusal } = await import('../audit/certificate/refusal.js');
  try {
    const { problem, premises } = pairFor(a, b, options, budget);
    await provePremises(premises, { budget });
    return { certificate: await findCertificate(problem, budget) };
  } catch (error) {
    if (!(error instanceof Refusal || error instanceof BudgetExceeded)) throw error;
    return { certificate: null, reason: error.message };
  }
}

/**
 * Checks that a certificate proves two designs equivalent, in the sense of `check` with the same options.
 * @param certificate Its text, whole or in pieces of any length, which are read one at a time.
 * @throws {@link InputError} if the interfaces cannot be matched, or a formula is wrong.
 * @throws {@link BudgetExceeded} if a limit is reached before the claim is known.
 */
export async function verify(
  a: AnyDesign,
  golden: AnyDesign | Expecting<CertificateOptions> | undefined,
  certificate: string | Iterable<string>,
  given: CertificateOptions = {},
): Promise<VerifyResult> {
  const start = performance.now();
  const [b, options] = goldenAndOptions(golden, given);
  const budget = new Budget(options);
  const { problem, matching, premises } = pairFor(a, b, options, budget);
  await provePremises(premises, { budget });
  const { objectionTo } = await import('../audit/certificate/checker.js');
  const { claimOf } = await import('./certify/claim-text.js');
  const objection = objectionTo(
    problem,
    typeof certificate === 'string' ? [certificate] : certificate,
    budget,
  );
  return {
    accepted: objection === undefined,
    claim: claimOf(problem, options.names ?? ['A', b ? 'B' : EXPECTATION]),
    comparison: problem.comparison,
    matching,
    ...objection,
    seconds: Math.round(performance.now() - start) / 1000,
  };
}
