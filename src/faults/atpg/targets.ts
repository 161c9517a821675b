import type { Fault } from '../models/fault.js';
import type { Subject } from '../subject.js';
import type { MergedTable } from '../table/set-store.js';

/** Testable faults whose tests detect all the other testable ones too. Methods take indexes into `faults`. */
export interface Targets {
  readonly engine: 'bits' | 'bdd' | 'sat';
  /** In the order of the fault list. */
  readonly faults: readonly Fault[];
  readonly hardestFirst: readonly number[];
  /** Targets of which no two share a test. */
  readonly exclusive: readonly number[];
  /** A test for the first target that detects as many of the others as it can, in order. */
  pack(order: readonly number[]): string;
  missedBy(test: string, order: readonly number[]): number[];
  /** The work that `pack` has done so far, in units of about a second that are the same in every run. */
  spent(): number;
  /** The targets against every input, where that fits. */
  table(): MergedTable | undefined;
}

/** The largest group of faults at one gate that each need their own values on its lines. */
export function exclusiveAtOneGate(faults: readonly Fault[], { circuit, fourValued }: Subject): number[] {
  const groups = new Map<string, Map<string, number>>();
  faults.forEach(({ model, gate, lines }, i) => {
    const missesOne =
      lines.length === 1 && circuit.gates[gate]?.controls.some(({ line }) => line === lines[0]);
    const violated = model === 'smgf' || (missesOne && ['smcf', 'pmgf', 'crosspoint'].includes(model));
    if (!violated && (model !== 'cell' || fourValued)) return;
    const key = `${gate} ${violated}`;
    groups.set(key, (groups.get(key) ?? new Map<string, number>()).set(lines.join(), i));
  });
  return [...groups.values()].reduce(
    (best: number[], group) => (group.size > best.length ? [...group.values()] : best),
    [],
  );
}
