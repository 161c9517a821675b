import Complex from 'complex.js';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { cyclotomicKey as key, EXACT } from '../../src/numbers/cyclotomic.js';
import { isDyadic, WeightOverflow } from '../../src/numbers/field.js';

const { add, multiply, root, real, negate, conjugate, invert, approximate, one } = EXACT;

const term = fc.tuple(fc.integer({ min: -9, max: 9 }), fc.integer({ min: -40, max: 40 }));
const number = fc.array(term, { maxLength: 4 }).map((terms) => ({
  exact: terms.reduce((sum, [c, k]) => add(sum, multiply(real(c / 4), root(k / 16))), EXACT.zero),
  rounded: terms.reduce(
    (sum, [c, k]) => sum.add(new Complex({ abs: c / 4, arg: (Math.PI * k) / 16 })),
    Complex.ZERO,
  ),
}));

describe('cyclotomic numbers', () => {
  it('agree with complex.js, and are written in one way only', () => {
    const expectNear = (x, z) => expect(z.sub(approximate(x)).abs()).toBeLessThan(1e-12);
    fc.assert(
      fc.property(number, number, number, (x, y, { exact: z }) => {
        expectNear(add(x.exact, y.exact), x.rounded.add(y.rounded));
        expectNear(multiply(x.exact, conjugate(y.exact)), x.rounded.mul(y.rounded.conjugate()));
        const expanded = add(multiply(x.exact, z), multiply(z, y.exact));
        expect(key(multiply(add(x.exact, y.exact), z))).toBe(key(expanded));
        expect(EXACT.isZero(add(z, negate(z)))).toBe(true);
        if (!EXACT.isZero(z)) expect(key(multiply(z, invert(z)!))).toBe(key(one));
      }),
    );
  });

  it('tell apart what doubles cannot', () => {
    const tiny = root(2 ** -200);
    expect(key(multiply(root(0.25), tiny))).not.toBe(key(root(0.25)));
    expect(key(multiply(tiny, root(-(2 ** -200))))).toBe(key(one));
    expect(invert(add(one, tiny))).toBeUndefined();
  });

  it('invert a short sum under a tiny phase without squaring it for each bit of that phase', () => {
    const x = multiply(add(real(3), root(0.25)), root(2 ** -60));
    expect(key(multiply(x, invert(x)!))).toBe(key(one));
  });

  it('round numbers whose parts are beyond a double', () => {
    const tiny = multiply(real(2 ** -900), real(2 ** -900));
    expect(approximate(add(real(0.75), tiny)).re).toBe(0.75);
  });

  it('refuse to grow without bound', () => {
    const factors = Array.from({ length: 12 }, (_, k) => add(one, root(2 ** -(k + 2))));
    expect(() => factors.reduce(multiply)).toThrow(WeightOverflow);
  });

  it('take only short binary fractions as exact angles', () => {
    expect([0, 0.25, -1.75, 2 ** -300, 1 - 2 ** -40].map(isDyadic)).not.toContain(false);
    expect([1 / 3, 0.1, 0.3 / Math.PI, 0.25 + 2 ** -54].map(isDyadic)).not.toContain(true);
  });
});
