import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parseQasm } from '../../../src/formats/qasm/reader.js';
import { isDyadic } from '../../../src/numbers/field.js';
import { expectRefusal } from '../support.js';

const HEAD = 'OPENQASM 3.0;\nqubit a;\n';
const read = (text: string) => parseQasm(HEAD + text);
const angleOf = (text: string) => read(text).gates[0].angles?.[0] as number;

describe('declared types', () => {
  it.each([
    ['const angle w = -pi/4; p(w) a;', 1.75],
    ['const angle w = 5*pi; p(w/4) a;', 0.25],
    ['const angle w = pi/2; p(-w/2) a;', 0.75],
    ['const angle w = 3*pi/2; p((w + w)/2) a;', 0.5],
    ['const angle w = 3*pi/2; p(3*w/2) a;', 0.25],
    ['const angle w = 6.283185307179586; p(w/2) a;', 0],
    ['const angle w = pi/2; p(w + pi/4) a;', 0.75],
    ['const angle[3] w = 1.0; p(w) a;', 0.25],
    ['const angle[2] w = pi/4; p(w) a;', 0],
    ['const angle[2] w = 3*pi/4; p(w) a;', 1],
    ['const angle[2] w = 6.2; p(w) a;', 0],
    ['const angle[3] w = 3*pi/4; p(w/2) a;', 0.25],
    ['const angle[64] w = 0.785398163397448; p(w) a;', 0.25],
    ['const angle[4] w = 7*pi/8; const angle[4] v = pi/4; p(pi/8 * (w/v)) a;', 0.375],
    ['const uint[3] n = 9; p(n*pi/4) a;', 0.25],
    ['const uint[2] n = -1; p(n*pi/4) a;', 0.75],
    ['const bool n = 3; p(n*pi/4) a;', 0.25],
    ['const float[32] x = 16777217; p((x - 16777216)*pi) a;', 0],
    ['const float[32] x = 16777216; p((x + 1 - x)*pi) a;', 0],
    ['const float[64] x = pi/4; p(x) a;', 0.25],
    ['for uint[2] i in {5} p(i*pi/4) a;', 0.25],
  ])('reads %s', (text, angle) => {
    expect(angleOf(text)).toBe(angle);
    expect(read(text).rounded).toBeUndefined();
  });

  it('rounds π to single precision', () => {
    expect(angleOf('const float[32] x = pi; p(x) a;')).toBeCloseTo(3.1415927410125732 / Math.PI, 14);
  });

  it.each([
    ['»const int[4] n = 8;', 'does not fit in int[4]'],
    ['»const uint n = -1;', 'does not fit in uint'],
    ['const uint[4] n = 9;\n»p(n + n) a;', 'does not fit in uint[4]'],
    ['»for int[2] i in [0:3]\n x a;', 'does not fit in int[2]'],
    ['»const float[16] x = 0.1;', 'not supported'],
    ['const angle w = pi;\n»p(w * 2.5) a;', 'tools differ'],
    ['»const angle w = 2*pi - 1e-18;', 'on which side'],
    ['»const int n = 2**53 + 1 - 2**53;', 'too large'],
  ])('refuses %s', (text, cause) => expectRefusal('qasm', HEAD + text, cause));
});

describe('rounding', () => {
  it.each([
    '»rx(3e17) a;',
    '»rx(1e30*pi) a;',
    '»rx(9007199254740993*pi) a;',
    '»rx(1e20 + 1 - 1e20) a;',
    '»rx(sin(1e22/3)) a;',
    '»rx(1e18/7 % 3) a;',
    '»pow(2**45) @ rx(1.5707963267949) a;',
    '»pow(2**53 + 1) @ p(pi) a;',
    '»pow(2**30 + 1) @ pow(2**30 + 1) @ p(pi) a;',
    '»pow(2**40 + 0.5) @ p(0.7) a;',
    'gate g(k) b { pow(k) @ p(0.7) b; }\n»g(2**40) a;',
    'gate g b { p(100.53096491487439) b; }\n»pow(20000) @ g a;',
    'for int i in [1:1000]\n»pow(2**20) @ p(0.7) a;',
  ])('refuses %s', (text) => expectRefusal('qasm', HEAD + text, 'more than the tolerance'));

  it('refuses a root whose sign rounding decides', () =>
    expectRefusal('qasm', `${HEAD}»pow(0.5) @ p(pi - 1e-18) a;`, 'on which side'));

  it.each([
    'p(pi/8 - 1e-19) a;',
    'p(1e-400) a;',
    'p(0.7 + 1e-18) a;',
    'p(0.70000000000000000001) a;',
    'p(0.5000000000000000000001*pi) a;',
    'p((1 + 1e-20)*pi) a;',
    'p(pi*cos(1e-10)) a;',
    'p(0.3 - 0.30000000000000000001) a;',
    'U(0, 0.3, -0.30000000000000000001) a;',
    'pow(1.00000000000000000001) @ x a;',
    'pow(0.50000000000000000001) @ x a;',
    'gate g b { x b; } pow(2 + 1e-20) @ g a;',
    'gate g(w) b { p(w + 1e-20) b; } g(pi/2) a;',
  ])('marks %s as rounded', (text) => expect(read(text).rounded).toBe(true));

  it.each([
    ['p(-0.785398163397448) a;', -0.25],
    ['p(1.5707963267949/2 + pi) a;', 1.25],
    ['p(0.1*pi*5) a;', 0.5],
    ['p(pi*9.313225746154785e-10) a;', 2 ** -30],
    ['p(pi/1267650600228229401496703205376) a;', 2 ** -100],
    ['p(sqrt(4)*pi/8) a;', 0.25],
    ['pow(2**40 + 1) @ p(pi/4) a;', 0.25],
    ['pow(1001) @ p(0.785398163397448) a;', 250.25],
    ['pow(0.5) @ p(pi/4) a;', 0.125],
    ['U(0, 2**60*pi, pi/4) a;', 0.25],
  ])('keeps %s exact', (text, angle) => {
    expect(angleOf(text)).toBe(angle);
    expect(read(text).rounded).toBeUndefined();
  });

  it('takes an angle as exact only if whole numbers give the same, and never moves one past the tolerance', () => {
    const number = fc.oneof(
      fc.bigInt(1n, 12n),
      fc.tuple(fc.bigInt(0n, 70n), fc.bigInt(0n, 1n)).map(([k, odd]) => 2n ** k + odd),
    );
    const terms = fc.array(fc.tuple(fc.boolean(), number, number), { minLength: 1, maxLength: 3 });
    fc.assert(
      fc.property(terms, (all) => {
        const text = `p(${all.map(([minus, m, n]) => `${minus ? '-' : '+'} ${m}*pi/${n}`).join(' ')}) a;`;
        let [top, bottom] = [0n, 1n];
        for (const [minus, m, n] of all) [top, bottom] = [top * n + (minus ? -m : m) * bottom, bottom * n];
        let angle: number;
        try {
          angle = angleOf(text);
        } catch (error) {
          expect(all.some(([, m, n]) => m / n > 100000n)).toBe(true);
          expect(String(error)).toContain('tolerance');
          return;
        }
        const period = (4n * bottom) << 300n;
        const off = (((BigInt(angle * 2 ** 300) * bottom - (top << 300n)) % period) + period) % period;
        expect((off < period - off ? off : period - off) * 10n ** 9n).toBeLessThan(period);
        if (isDyadic(angle) && !read(text).rounded) expect(off).toBe(0n);
      }),
      { seed: 12, numRuns: 1500 },
    );
  });
});
