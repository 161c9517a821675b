import fc from 'fast-check';
import type { Circuit } from '../../../src/circuit/circuit.js';
import type { FaultGroup } from '../../../src/faults/diagnosis/index.js';
import { MODEL_NAMES } from '../../../src/faults/models/model-table.js';
import { arbitraryCircuit, circuit } from '../../support/circuits.js';
import { arbitraryMode } from '../brute-force.js';

export const MILLER = circuit(3, 't2 c b; t3 b a c; t3 c b a; t3 b a c; t2 c b');
export const THREE_17 = circuit(3, 't1 c; t2 a c; t2 c b; t3 b c a; t3 a b c; t2 b c');
export const HAM3 = circuit(3, 't3 b c a; t2 c b; t2 b c; t2 a c; t2 c b');

/** A classical circuit, and one to three models in some test mode. */
export const arbitraryCase = (
  circuits: fc.Arbitrary<Circuit> = arbitraryCircuit({ maxLines: 4, maxGates: 6 }),
) =>
  fc
    .tuple(circuits, fc.subarray([...MODEL_NAMES], { minLength: 1, maxLength: 3 }), arbitraryMode)
    .map(([circuit, models, mode]) => ({ circuit, options: { models, ...mode } }));

/** A class as `groupsOn` writes it. */
export const namesOf = ({ faults, faultFree }: FaultGroup) => (faultFree ? ['none', ...faults] : [...faults]);
