import { signalWhen } from '../../base/budget.js';
import { loadSat } from '../../solvers/sat.js';
import type { Case } from '../case.js';
import type { Findings } from '../findings.js';
import type { Search } from '../search.js';
import type { Batch } from './batch.js';
import { RepairFormula } from './repair-formula.js';
import type { Samples } from './samples.js';
import { TemplateSolver } from './template-solver.js';

/**
 * Hitting sets and correction-based candidates (Jung, Frehse, Wille and Drechsler), refined by
 * counterexamples. The solver proposes a template that can correct the inputs seen so far; the template
 * is solved and then blocked, and an input that refutes it joins the formula.
 */
export class SatSearch implements Search {
  readonly name = 'sat';

  constructor(
    private readonly subject: Case,
    private readonly samples: Samples,
  ) {}

  async exhaust(findings: Findings): Promise<void> {
    const { subject, samples } = this;
    const createSolver = await loadSat();
    // The case's budget is replaced at the first fix, and the solver has to follow it.
    const budget = subject.budget.part({ signal: signalWhen(() => subject.budget.exhausted !== undefined) });
    const sat = createSolver(budget, { manySmallCalls: true });
    try {
      const formula = new RepairFormula(subject, sat, findings.size);
      const solver = new TemplateSolver(subject, samples, findings);
      solver.onRefuted = (batch: Batch, lane: number): void => formula.addInput(batch, lane);
      const firstCounterexamples = samples.counterexamples().slice(0, 32);
      for (const lane of firstCounterexamples) formula.addHittingSet(samples.main, lane);
      formula.addInput(samples.main, firstCounterexamples[0]);
      // The hitting sets hold only for missing controls, so they order the search and do not end it.
      for (const assumptions of [[formula.onlyMissingControls], []]) {
        while (sat.solve(assumptions)) {
          subject.progress(`searching for ${findings.size}-edit fixes`);
          await solver.solve(formula.takeTemplate());
        }
      }
    } catch (error) {
      // The solver knows only that it was cancelled; the case's budget says what ran out.
      subject.budget.poll();
      throw error;
    } finally {
      sat.dispose();
    }
  }
}
