// Looks for a certificate. Nothing here is trusted: what it finds goes through the checker.
import { objectionTo } from '../../audit/certificate/checker.js';
import { requireCertifiable, STRENGTHENINGS } from '../../audit/certificate/claim.js';
import { MAGIC, VERSION } from '../../audit/certificate/reader.js';
import { Refusal } from '../../audit/certificate/refusal.js';
import { BudgetExceeded, type Budget } from '../../base/budget.js';
import { logicOf } from '../../circuit/steps.js';
import { hasGarbage, sidesOf } from '../../problem/comparison.js';
import { isSide, type Problem } from '../../problem/problem.js';
import { proveByGraph } from './by-graph.js';
import { proveByRotations } from './by-rotations.js';

type Method = (problem: Problem, budget: Budget) => string[] | Promise<string[]>;

/** The ways to try, each a method and the name of a stronger claim, if it is to prove one. */
function waysFor(problem: Problem): [Method, string?][] {
  const isQuantum = sidesOf(problem).some(({ steps }) => logicOf(steps) === 'quantum');
  const twoCircuits = isSide(problem.b);
  if (isQuantum && !twoCircuits)
    throw new Refusal('no rule compares gates other than NOT and V with a function or a formula');
  const stronger = [...(problem.ancillas ? ['clean'] : []), ...(twoCircuits ? ['paired'] : [])];
  const whole = hasGarbage(problem) ? stronger : [undefined];
  const byGraph = isQuantum ? [] : [...new Set([undefined, ...whole])];
  return [
    ...byGraph.map((claim): [Method, string?] => [proveByGraph, claim]),
    ...(twoCircuits ? whole : []).map((claim): [Method, string?] => [proveByRotations, claim]),
  ];
}

/**
 * The text of a certificate that the checker has accepted.
 * @throws {@link Refusal} with the reason, if none is found.
 * @throws {@link BudgetExceeded}
 */
export async function findCertificate(problem: Problem, budget: Budget): Promise<string> {
  requireCertifiable(problem);
  const reasons = new Set<string>();
  for (const [method, claim] of waysFor(problem)) {
    await budget.breathe();
    try {
      const steps = await method((claim && STRENGTHENINGS.get(claim)?.(problem)) || problem, budget);
      const text = [`${MAGIC} ${VERSION}`].concat(claim ?? [], steps, 'end', '').join('\n');
      const objection = objectionTo(problem, [text], budget);
      if (!objection) return text;
      if (budget.exhausted) throw new BudgetExceeded(budget.exhausted);
      throw new Refusal(objection.reason);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const garbage =
        claim === 'clean' ? 'with the garbage taken as clean, ' : 'with the garbage compared too, ';
      reasons.add(`${claim ? garbage : ''}${error.message}`);
    }
  }
  throw new Refusal([...reasons].join('; '));
}
