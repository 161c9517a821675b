import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { unitary } from '../../src/numbers/unitary.js';
import { IDENTITY, ZERO } from '../../src/qmdd/core.js';
import { KernelGate, QmddKernel } from '../../src/qmdd/kernel.js';
import { adjoint } from '../../src/qmdd/transforms.js';
import { checkQmddInvariants } from '../dd/invariants.js';

describe.each([true, false])('the QMDD kernel, exact: %s', (exact) => {
  const angle = fc.integer({ min: -8, max: 8 }).map((k) => k / (exact ? 4 : 6));
  const gate = fc.record({
    angles: fc.tuple(angle, angle, angle, angle),
    levels: fc.shuffledSubarray([0, 1, 2, 3], { minLength: 1 }),
    negative: fc.nat(1),
    side: fc.constantFrom('left', 'right'),
    then: fc.constantFrom('keep', 'add', 'multiply', 'adjoint'),
  });

  it('keeps its nodes reduced, ordered and normalised, before and after collections', () => {
    const property = fc.property(fc.array(gate, { maxLength: 6 }), (gates) => {
      const kernel = new QmddKernel({ exact, collectAlways: true });
      let f = IDENTITY;
      for (const { angles, levels, negative, side, then } of gates) {
        const controls = levels.slice(1).map((level) => (level << 1) | negative);
        const g = kernel.apply(new KernelGate(unitary(...angles), levels[0], controls, side), f);
        if (then === 'add' || then === 'multiply') f = kernel[then](f, g);
        else f = then === 'adjoint' ? adjoint(kernel, g) : g;
        checkQmddInvariants(kernel);
        kernel.collect([f]);
        checkQmddInvariants(kernel);
      }
    });
    fc.assert(property, { numRuns: 60 });
  });

  it.each([
    ['is redundant', () => [IDENTITY, ZERO, ZERO, IDENTITY]],
    [
      'is out of order',
      (kernel: QmddKernel) => [kernel.node(0, IDENTITY, ZERO, ZERO, ZERO), ZERO, ZERO, ZERO],
    ],
    [
      'is not normalised',
      (kernel: QmddKernel) => [kernel.scale(IDENTITY, kernel.weights.of({ re: 2, im: 0 })), ZERO, ZERO, ZERO],
    ],
  ])('is caught with a node that %s', (flaw, blocks) => {
    const kernel = new QmddKernel({ exact });
    kernel.store.nodes.wideNode(1, Int32Array.from(blocks(kernel)));
    expect(() => checkQmddInvariants(kernel)).toThrow(flaw);
  });
});
