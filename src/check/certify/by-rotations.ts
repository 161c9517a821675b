import { commute } from '../../audit/certificate/pauli.js';
import { Refusal } from '../../audit/certificate/refusal.js';
import { RotationRules } from '../../audit/certificate/rotation-rules.js';
import type { Budget } from '../../base/budget.js';
import { counted } from '../../base/wording.js';
import type { Problem } from '../../problem/problem.js';

/** Steps that merge each rotation with the last one on its axis, in passes, while that leaves fewer. */
export function proveByRotations(problem: Problem, budget: Budget): string[] {
  const rules = new RotationRules(problem, budget);
  const steps = ['rotations'];
  const take = (rule: string, ...operands: number[]): void => {
    rules.apply({ rule, operands, hints: [] });
    steps.push([rule, ...operands].join(' '));
  };
  const mergeAll = (): number => {
    const onAxis = new Map<string, number[]>();
    for (let next; (next = rules.next);) {
      const key = next.axis.words.join();
      const earlier = onAxis.get(key) ?? [];
      onAxis.set(key, earlier);
      const partner = earlier.at(-1);
      if (partner === undefined || rules.placeOf(partner, next.axis) < 0) rules.keep();
      else take('merge', next.number, earlier.pop() as number);
      if (rules.kept.at(-1)?.number === next.number) earlier.push(next.number);
    }
    return rules.kept.length;
  };
  const mergeInPasses = (): void => {
    for (let before = Infinity, left; (left = mergeAll()) > 0 && left < before; before = left) take('again');
  };

  mergeInPasses();
  const left = rules.kept;
  const allCommute = left.every(({ axis }, place) => {
    budget.poll();
    return left.every((other, at) => at >= place || commute(axis, other.axis));
  });
  if (left.length > 0 && allCommute) {
    take('polynomial');
    mergeInPasses();
  }
  if (rules.kept.length > 0)
    throw new Refusal(`merging Pauli rotations leaves ${counted(left.length, 'rotation')}`);
  return steps;
}
