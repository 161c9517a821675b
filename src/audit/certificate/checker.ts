// Checks a certificate against a problem. docs/certificates.md defines the format.
import { BudgetExceeded, type Budget } from '../../base/budget.js';
import type { Problem } from '../../problem/problem.js';
import { requireCertifiable, STRENGTHENINGS } from './claim.js';
import { GraphRules } from './graph-rules.js';
import { StepReader, VERSION, type Step } from './reader.js';
import { demand, Refusal } from './refusal.js';
import { RotationRules } from './rotation-rules.js';

/** Why a certificate is not accepted. */
export interface Objection {
  readonly reason: string;
  /** The line that fails, from 1. Absent if no certificate can prove the claim. */
  readonly line?: number;
}

function follow(given: Problem, reader: StepReader, budget: Budget): void {
  requireCertifiable(given);
  const next = (): Step => {
    const step = reader.next();
    demand(step !== undefined, 'the certificate is cut off before its end');
    return step;
  };
  const version = next().operands.join(' ');
  demand(
    version === `${VERSION}`,
    `the certificate has version ${version.slice(0, 9) || 'none'}, and this revdd reads version ${VERSION}`,
  );
  let step = next();
  const strengthened = STRENGTHENINGS.get(step.rule)?.(given);
  if (strengthened) step = next();
  const problem = strengthened ?? given;
  demand(step.rule === 'graph' || step.rule === 'rotations', 'expected "graph" or "rotations"');
  const rules =
    step.rule === 'graph'
      ? new GraphRules(problem, step.operands[0], budget)
      : new RotationRules(problem, budget);
  while ((step = next()).rule !== 'end') rules.apply(step);
  rules.finish();
  demand(reader.next() === undefined, 'there is more after the end');
}

/** Undefined if the certificate proves that the problem's sides are equivalent. */
export function objectionTo(
  problem: Problem,
  chunks: Iterable<string>,
  budget: Budget,
): Objection | undefined {
  const reader = new StepReader(chunks, () => budget.poll());
  try {
    follow(problem, reader, budget);
    return undefined;
  } catch (error) {
    if (!(error instanceof Refusal || error instanceof BudgetExceeded)) throw error;
    return { reason: error.message, ...(reader.line > 0 && { line: reader.line }) };
  }
}
