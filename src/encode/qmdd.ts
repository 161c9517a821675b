import { finish } from '../base/finish.js';
import type { Steps } from '../circuit/steps.js';
import { IDENTITY } from '../qmdd/core.js';
import { KernelGate, type QmddKernel } from '../qmdd/kernel.js';

/** A step as a gate, with each line on the level of its number. `rotation` replaces the step's own. */
export function gateOfStep(
  steps: Steps,
  step: number,
  side: KernelGate['side'],
  rotation = steps.unitaries[steps.operation[step]],
): KernelGate {
  const controls = steps.controls.subarray(steps.controlStart[step], steps.controlStart[step + 1]);
  return new KernelGate(rotation, steps.target[step], controls, side);
}

/** A product on which a gate costs fewer table lookups than this takes its gates one at a time. */
const MIN_BATCHED_WORK = 400;
/** A batch ends once a gate costs this share of what it would cost on the whole product. */
const BATCH_SHARE = 1 / 4;
/** Multiplying a batch on may cost as much as this many steps. */
const MAX_BATCH_COST = 16;
const WORK_PER_NODE = 4;
/** A step that costs this much, and so many times more than the last, is begun again after a pause. */
const MAX_UNPAUSED_WORK = 50_000;
const GROWTH = 4;

/**
 * Multiplies steps onto `product`, and yields now and then how many are done. Once the product is large, steps are
 * gathered in a batch while that stays small, so the product is walked once for many. Garbage is
 * collected only if `keep` lists the edges to spare.
 */
export function* multiplySteps(
  kernel: QmddKernel,
  steps: Steps,
  product: number,
  keep?: readonly number[],
): Generator<number, number> {
  const collect = (batch: number): void => {
    if (keep && kernel.isCollectionDue) kernel.collect([...keep, product, batch]);
  };
  let stepWork = 0;
  let singlyUntil = 0;
  for (let step = 0; step < steps.count;) {
    if (stepWork < MIN_BATCHED_WORK || step < singlyUntil) {
      collect(IDENTITY);
      const before = kernel.work;
      const apply = (): number => kernel.apply(gateOfStep(steps, step, 'left'), product);
      // In floating point, one step can turn a product of one-line gates into a full tree.
      const next = kernel.weights.exact
        ? apply()
        : kernel.within(MAX_UNPAUSED_WORK + GROWTH * stepWork, apply);
      stepWork = kernel.work - before;
      if (next === undefined) singlyUntil = Math.max(singlyUntil, step + 1);
      else [product, step] = [next, step + 1];
      yield step;
      continue;
    }
    let [batch, end] = [IDENTITY, step];
    for (let batchWork = 0; end < steps.count && batchWork < BATCH_SHARE * stepWork;) {
      collect(batch);
      const before = kernel.work;
      batch = kernel.apply(gateOfStep(steps, end++, 'left'), batch);
      batchWork = kernel.work - before;
      yield step;
    }
    // A dense batch can cost far more than its steps would. Then they are taken singly, and as many again.
    const joined = kernel.within(Math.min(end - step, MAX_BATCH_COST) * stepWork, () =>
      kernel.multiply(batch, product),
    );
    if (joined === undefined) singlyUntil = 2 * end - step;
    else [product, step, stepWork] = [joined, end, WORK_PER_NODE * kernel.reachable(joined).length];
  }
  return product;
}

/**
 * The matrix of some steps, with line 0 on top. With exact weights, `kernel.equal` compares two.
 * Garbage is collected only if `keep` lists the edges to spare.
 */
export function stepsToQmdd(kernel: QmddKernel, steps: Steps, keep?: readonly number[]): number {
  return finish(multiplySteps(kernel, steps, IDENTITY, keep));
}
