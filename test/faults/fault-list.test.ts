import fc from 'fast-check';
import { expect, it } from 'vitest';
import { listFaults } from '../../src/faults/models/fault-list.js';
import { MODEL_NAMES } from '../../src/faults/models/model-table.js';
import { arbitraryCircuit } from '../support/circuits.js';
import { everyFault, runs } from './brute-force.js';

it.each(MODEL_NAMES)('lists each %s fault of the definition once', (model) => {
  const property = fc.property(arbitraryCircuit({ maxLines: 5, maxGates: 5 }), (circuit) => {
    expect(listFaults(circuit, [model])).toEqual({ faults: everyFault(circuit, [model]), classes: [] });
  });
  fc.assert(property, runs(20));
});
