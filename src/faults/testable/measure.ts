import type { Circuit } from '../../circuit/circuit.js';
import { singleTarget } from '../../circuit/gate.js';
import type { Budget } from '../../base/budget.js';
import { Random } from '../../base/random.js';
import { grade } from '../coverage.js';
import { countFaults, listFaults } from '../models/fault-list.js';
import type { Fault, FaultModel } from '../models/fault.js';
import { subjectOf } from '../subject.js';
import type { SchemeCoverage } from './scheme.js';

/** What one test detects of a whole model, with every line driven and observed. */
export function coverageOfTest(
  circuit: Circuit,
  test: string,
  [model, scope]: readonly [FaultModel, string],
  budget: Budget,
): SchemeCoverage {
  const list = listFaults(circuit, [model], budget);
  const [detected] = grade(subjectOf(circuit, { freeConstants: true }), list, [test], budget).curve;
  const faults = countFaults(list);
  return { model, scope, faults, simulated: faults, detected };
}

/** Faults in the order of their gates: all of `total`, or a random share. */
export interface Sample {
  readonly faults: readonly Fault[];
  readonly total: number;
}

/** Decides for each of `total` things whether it joins a sample of about `most`. */
export function sampler(total: number, most: number): () => boolean {
  const random = new Random();
  return () => total <= most || random.fraction() * total < most;
}

/** The bit flips at the sites that `where` accepts. They number lines × gates, so they are never all held. */
export function bitFlips(
  { lines, gates }: Circuit,
  where: (level: number, line: number) => boolean,
  most: number,
  budget: Budget,
): Sample {
  const visit = (onSite: (level: number, line: number) => void): void => {
    for (let level = 0; level <= gates.length; level++) {
      if ((level & 63) === 0) budget.poll();
      for (let line = 0; line < lines.length; line++) if (where(level, line)) onSite(level, line);
    }
  };
  let total = 0;
  visit(() => total++);
  const joins = sampler(total, most);
  const faults: Fault[] = [];
  visit((gate, line) => {
    if (joins()) faults.push({ model: 'bit-flip', gate, lines: singleTarget(line), detail: 0 });
  });
  return { faults, total };
}

/** Counts the faults of a sample that are caught. */
export function coverageOfSample(
  [model, scope]: readonly [FaultModel, string],
  { faults, total }: Sample,
  isCaught: (fault: Fault) => boolean,
): SchemeCoverage {
  const detected = BigInt(faults.filter(isCaught).length);
  return { model, scope, faults: BigInt(total), simulated: BigInt(faults.length), detected };
}
