import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/base/input-error.js';
import { Random } from '../../src/base/random.js';
import { evaluateFunction, sizeOfFunction } from '../../src/circuit/boolean-function.js';
import type { Circuit } from '../../src/circuit/circuit.js';
import type { Netlist } from '../../src/circuit/netlist.js';
import { RegisterTable } from '../../src/circuit/registers.js';
import { check, parseDesign, type CheckOptions } from '../../src/index.js';
import { caredOutputs } from '../../src/problem/comparison.js';
import { matchDesigns } from '../../src/problem/matching.js';
import { NoValue, randomFormula, type Values } from './formulas.js';

const SEED = Number(process.env.SEED ?? 1);

async function program(declarations: string): Promise<Circuit> {
  return (await parseDesign(`OPENQASM 3.0; include "stdgates.inc"; ${declarations}`)) as Circuit;
}

const bitsOf = (value: number, width: number) =>
  Uint8Array.from({ length: width }, (_, i) => (value >> i) & 1);

describe('a compiled formula', () => {
  const ASSUMPTIONS: [string | undefined, (values: Values) => boolean][] = [
    [undefined, () => true],
    ['a < 5 && b <= 5', ({ a, b }) => a < 5 && b <= 5],
    ['a < n; b < n', ({ a, b, n }) => a < n && b < n],
    ['!(a < 3 || 0 == b) && n != 3', ({ a, b, n }) => a >= 3 && b > 0 && n !== 3n],
    ['b == 6 && n > 0 && a >= n', ({ a, b, n }) => b === 6n && n > 0 && a >= n],
    ['a < 2 || b > 4', ({ a, b }) => a < 2 || b > 4],
  ];

  async function compare(text: string, value: (values: Values) => bigint, row: number, width: number) {
    const [assume, holds] = ASSUMPTIONS[row];
    const circuit = await program(`qubit[${width}] r; qubit[3] a; qubit[3] b; qubit[2] n;`);
    const options = { expect: `r = ${text}`, assume, constants: 'r=0' };
    const { problem, premises = [] } = matchDesigns(circuit, undefined, options);
    const hazards = premises.slice(assume ? 1 : 0).map(({ search }) => search.b as Netlist);
    const [found, wanted]: string[][] = [[], []];
    for (let point = 0; point < 256; point++) {
      const values = { a: BigInt(point & 7), b: BigInt((point >> 3) & 7), n: BigInt(point >> 6) };
      const input = bitsOf(point, 8);
      const outputs = evaluateFunction(problem.b as Netlist, problem.outputCount, input);
      const hasValue = hazards.every((hazard) => evaluateFunction(hazard, 1, input) === '0');
      const result = parseInt([...outputs.slice(0, width)].reverse().join(''), 2);
      found.push(!caredOutputs(problem, input)[0] ? 'free' : hasValue ? `${result}` : 'none');
      try {
        wanted.push(holds(values) ? `${BigInt.asUintN(width, value(values))}` : 'free');
      } catch (error) {
        if (!(error instanceof NoValue)) throw error;
        wanted.push('none');
      }
    }
    expect(found.join(), JSON.stringify(options)).toBe(wanted.join());
  }

  it('has the value that bigints give, and none just where they have none', async () => {
    const random = new Random(SEED);
    for (let run = 0; run < 400; run++) {
      const { text, value } = randomFormula(random, ['a', 'b', 'n'], 1 + random.below(4));
      await compare(text, value, random.below(ASSUMPTIONS.length), 1 + random.below(12));
    }
  });

  it.each<[string, (values: Values) => bigint]>([
    ['a + b', ({ a, b }) => a + b],
    ['b - a', ({ a, b }) => b - a],
    ['n - a', ({ a, n }) => n - a],
    ['2 * a + n - b', ({ a, b, n }) => 2n * a + n - b],
    ['(a << 1) + b', ({ a, b }) => 2n * a + b],
  ])('reduces %s by a register that its operands are below', async (text, value) => {
    await compare(`(${text}) % n`, (values) => ((value(values) % values.n) + values.n) % values.n, 2, 4);
  });

  it('grows with the width alone where a remainder is a conditional subtraction', async () => {
    const circuit = await program('qubit[256] a; qubit[256] b; qubit[256] n;');
    const modulus = 2n ** 255n + 95n;
    const nodes = (formula: string, assume?: string) =>
      sizeOfFunction(matchDesigns(circuit, undefined, { expect: formula, assume }).problem.b as Netlist) /
      256;
    expect(nodes(`b = (a + b) % ${modulus}`, `a < ${modulus} && b < ${modulus}`)).toBeLessThan(16);
    expect(nodes(`b = (b - a) % ${modulus}`, `a < ${modulus} && b < ${modulus}`)).toBeLessThan(20);
    expect(nodes('b = (a + b) % n', 'a < n && b < n')).toBeLessThan(24);
    expect(nodes('b[3:0] = a * n * b + (a << 3)')).toBeLessThan(1);
  });

  it('takes long runs of an operator, statements on lines of their own, and updates', async () => {
    const circuit = await program('qubit[1500] q; qubit p; qubit f; cx q, p; x f;');
    const parity = Array.from({ length: 1500 }, (_, k) => `q[${k}]`).join(' ^\r\n');
    const result = await check(circuit, { expect: `# the parity\r\np ^= ${parity}\r\nf = !f /* last */` });
    expect(result.verdict).toBe('equivalent');
  });
});

describe('a wrong formula', () => {
  it.each<[CheckOptions, RegExp, number?]>([
    [{ expect: 'sum = a + Carry' }, /no register or line is called 'Carry'; did you mean carry\?/, 11],
    [{ expect: 'result = a' }, /there are a, sum, carry/, 1],
    [{ expect: 'sum = a +' }, /but the formula ends/, 10],
    [{ expect: 'sum = (a + 1' }, /expected '\)'/, 13],
    [{ expect: 'sum == a' }, /expected '='/, 5],
    [{ expect: 'sum = a // 2' }, /rounds down/, 9],
    [{ expect: 'sum = 2 ** a' }, /1 << n/, 9],
    [{ expect: 'sum = 010' }, /not a whole number/, 7],
    [{ expect: 'sum = process.exit(1)' }, /the functions are/, 7],
    [{ expect: 'sum = constructor' }, /no register/, 7],
    [{ expect: ' ; ' }, /there is no formula/],
    [{ expect: 'sum = a[4]' }, /'a' has no bit 4, only 0 to 3/, 9],
    [{ expect: 'sum = a[0:3]' }, /write \[3:0\]/, 9],
    [{ expect: 'sum = a[carry]' }, /must be a constant/, 9],
    [{ expect: 'sum = a; sum[1] = 0' }, /sum1 is in both 'sum' and 'sum\[1\]'/, 10],
    [{ expect: 'sum = sum / (a - 9)' }, /divisor can be 0, as for sum = \d+, a = 9/, 11],
    [{ expect: 'sum = sum % a', assume: 'a < 3' }, /divisor can be 0/, 11],
    [{ expect: 'sum = 1 << a - 1' }, /shift can be negative, as for a = 0/, 9],
    [{ expect: 'sum = popcount(~a)' }, /no negative number/, 16],
    [{ expect: 'sum = 1 << (a << 20)' }, /wider than the limit of 65,536 bits/, 9],
    [{ expect: 'sum = ((a << 2000) * (sum << 2000)) >> 4000' }, /the limit is 1,048,576/, 20],
    [{ expect: `sum = ${'('.repeat(9999)}a` }, /nested more than/],
    [{ expect: 'sum = a', assume: 'a * a == 2' }, /no input meets/],
    [{ expect: 'sum = a', assume: 'a = 2' }, /write == to compare/, 3],
    [{ expect: 'sum = a', assume: '6 / a > 1' }, /divisor can be 0/, 3],
    [{ expect: 'sum = a', garbage: 'sum' }, /hides all of 'sum'/, 1],
    [{ expect: 'phase = a', garbage: 'sum' }, /ends as garbage/],
    [{ expect: 'sum = a', constants: 'carry=2' }, /does not fit in 1 bit/],
    [{ expect: 'sum = a', constants: 'cary=0' }, /did you mean carry/],
    [{ expect: 'x = a', register: 'x=a0..a2,a1' }, /'a1' repeats a line/],
    [{ expect: 'x = a', register: ['x=a0', 'x=a1'] }, /defined twice/],
    [{}, /give a second design/],
  ])('is refused with its place: %j', async (options, message, column) => {
    const circuit = await program('qubit[4] a; qubit[4] sum; qubit carry;');
    const error = await check(circuit, undefined, options).catch((thrown: unknown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect((error as InputError).message).toMatch(message);
    if (column) expect((error as InputError).location.column).toBe(column);
  });

  it.each<CheckOptions>([
    { expect: 'a = a + 6 / a * 0', assume: 'a * a > 0' },
    { expect: 'a = a ? a * a / a : 0' },
    { expect: 'a = a', assume: 'a && 6 % a == 0' },
  ])('is none where the divisor is guarded: %j', async (options) => {
    expect((await check(await program('qubit[4] a;'), undefined, options)).verdict).toBe('equivalent');
  });
});

describe('registers', () => {
  const REAL = `.numvars 5\n.variables x0 x1 x2 x3 x4\n.inputs a1 a0 b[0] b[1] 0\n.outputs g g s_0 s_1 s_2\n.outputbus t x4 x2\n.begin\n.end\n`;

  it.each<[string, string, 'inputs' | 'outputs', number[] | undefined, string?]>([
    [REAL, 'a', 'inputs', [1, 0]],
    [REAL, 'b', 'outputs', [2, 3]],
    [REAL, 's', 'outputs', [2, 3, 4]],
    [REAL, 'x', 'inputs', [0, 1, 2, 3, 4]],
    [REAL, 't', 'outputs', [4, 2]],
    [REAL, 'g', 'outputs', undefined],
    [REAL, 'r', 'inputs', [4, 3, 2, 1], 'r=x4..x2,a[0]'],
    [REAL, 'a', 'inputs', [0, 1], 'r=x3; a=a1..a0'],
    ['.v c1 c3 d0 d1\n.i c1 c3 d0 d1\nBEGIN\nEND\n', 'c', 'inputs', undefined],
    ['.v c1 c3 d0 d1\n.i c1 c3 d0 d1\nBEGIN\nEND\n', 'd', 'inputs', [2, 3]],
    ['OPENQASM 3.0; qubit[2] q1; qubit[2] q;', 'q1', 'inputs', [0, 1]],
    ['OPENQASM 3.0; qubit[2] q; bit[2] c; c[0] = measure q[1]; c[1] = measure q[0];', 'c', 'outputs', [1, 0]],
    ['module main(inout m[2](2), in k(1))\n m[0] <=> m[1]', 'm[1]', 'inputs', [2, 3]],
    ['.i 3\n.o 1\n.ilb u1 u0 v\n.ob f\n111 1\n.e\n', 'u', 'inputs', [1, 0]],
  ])('are found: %#', async (text, name, direction, lines, definitions) => {
    expect(new RegisterTable(await parseDesign(text), definitions).find(name, direction)?.lines).toEqual(
      lines,
    );
  });
});
