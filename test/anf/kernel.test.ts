import fc from 'fast-check';
import { expect, it } from 'vitest';
import { AnfKernel } from '../../src/anf/kernel.js';
import { checkAnfInvariants } from '../dd/invariants.js';

it('keeps ANF nodes reduced and ordered, before and after collections', () => {
  const step = fc.tuple(fc.constantFrom('and', 'xor'), fc.nat(5), fc.nat(5), fc.nat(5), fc.nat(1));
  const property = fc.property(fc.array(step, { maxLength: 30, size: 'max' }), (steps) => {
    const kernel = new AnfKernel({ collectAlways: true });
    const lines = [0, 1, 2, 3, 4, 5].map((line) => kernel.variable(line));
    for (const [operation, target, f, g, negated] of steps) {
      lines[target] = kernel.xor(lines[target], kernel[operation](lines[f] ^ negated, lines[g]));
      checkAnfInvariants(kernel);
      kernel.collectIfDue(() => lines);
      checkAnfInvariants(kernel);
    }
  });
  fc.assert(property);
});

it.each([
  ['is redundant', 0, 0, 0],
  ['has a constant term', 0, 1, 1],
  ['is out of order', 1, 0, 2],
])('catches an ANF node that %s', (flaw, level, low, high) => {
  const kernel = new AnfKernel();
  kernel.variable(0);
  kernel.store.nodes.binaryNode(level, low, high);
  expect(() => checkAnfInvariants(kernel)).toThrow(flaw);
});
