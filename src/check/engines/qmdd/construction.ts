import { isNetlist, type BooleanFunction } from '../../../circuit/boolean-function.js';
import { multiplySteps } from '../../../encode/qmdd.js';
import type { QmddKernel } from '../../../qmdd/kernel.js';
import type { Outcome } from '../../outcome.js';
import { judgeAgainstFunction, judgeMatrices, relevantInputs } from './verdicts.js';
import { hasTwoCircuits, type Layout } from './layout.js';
import { patiently, type Pausing } from './on-kernel.js';

function* asShare(product: Generator<number, number>, before: number, total: number): Pausing<number> {
  for (;;) {
    const { done, value } = product.next();
    if (done) return value;
    yield (before + value) / (total + 1);
  }
}

/** Builds each circuit's matrix on the inputs that matter. Given the time, it decides every problem. */
export function* byConstruction(kernel: QmddKernel, layout: Layout): Pausing<Outcome> {
  const inputs = yield* patiently(kernel, () => relevantInputs(kernel, layout));
  const total = layout.a.count + (hasTwoCircuits(layout) ? layout.b.count : 0);
  const x = yield* asShare(multiplySteps(kernel, layout.a, inputs, [inputs]), 0, total);
  if (!hasTwoCircuits(layout)) {
    const body = layout.b as BooleanFunction;
    const judge = (): Outcome => judgeAgainstFunction(kernel, layout, x, body);
    // The diagrams of a netlist can be far larger than the netlist.
    return isNetlist(body) ? yield* patiently(kernel, judge) : judge();
  }
  const y = yield* asShare(multiplySteps(kernel, layout.b, inputs, [x]), layout.a.count, total);
  return yield* patiently(kernel, () => judgeMatrices(kernel, layout, x, y));
}
