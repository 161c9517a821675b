// Arithmetic against its formula: generated circuits, each also with a stray Z gate and with a missing gate.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Random } from '../../src/base/random.js';
import { range } from '../../src/base/range.js';
import type { Circuit } from '../../src/circuit/circuit.js';
import type { Gate } from '../../src/circuit/gate.js';
import { formatReal } from '../../src/formats/real-writer.js';
import { compileToCliffordT, gate } from '../../test/support/quantum-circuits.js';
import {
  addendsOf,
  fieldMultiply,
  fourierAdd,
  fourierAddModulo,
  onParities,
  registers,
  rippleAdd,
  rippleAddModulo,
  rippleMultiply,
  whileLess,
} from '../../test/support/word-circuits.js';
import { inSeconds, peakMebibytes, table, timeRevdd, type Suite } from '../support/harness.js';

const TIMEOUT_SECONDS = 30;

interface Case extends Circuit {
  readonly expect: string;
  readonly assume?: string;
}

/** A seeded odd number of exactly this many bits. */
function oddNumber(bits: number): bigint {
  const random = new Random(bits);
  return BigInt(
    `0b1${range(bits - 2)
      .map(() => random.below(2))
      .join('')}1`,
  );
}

const compiled = (plain: Case): Case => ({ ...plain, gates: compileToCliffordT(plain).gates });
const inCnots = (plain: Case): Case => ({ ...plain, gates: plain.gates.flatMap(onParities) });

function adder(n: number): Case {
  const { lines, a, b, z, c } = registers({ a: n, b: n, z: 1, c: 1 }, ['c']);
  return { lines, gates: rippleAdd(a, b, c[0], z[0]), expect: `b = a + b; z = z ^ (a + b >> ${n})` };
}

function modularAdder(n: number): Case {
  const { lines, a, b, k, w } = registers({ a: n, b: n, k: n, w: 3 }, ['k', 'w']);
  const modulus = oddNumber(n);
  const [expect, assume] = [`b = (a + b) % ${modulus}`, `a < ${modulus} && b < ${modulus}`];
  return { lines, gates: rippleAddModulo(a, b, k, w, modulus), expect, assume };
}

function oracle(n: number): Case {
  const { lines, a, b, c } = registers({ a: n, b: n, c: 1 }, ['c']);
  return { lines, gates: whileLess(a, b, c[0], gate('z', a[n - 1])), expect: 'phase = a < b' };
}

function multiplier(n: number, width = n): Case {
  const { lines, a, b, p, k, c } = registers({ a: n, b: n, p: width, k: width, c: 1 }, ['k', 'c']);
  return { lines, gates: rippleMultiply(a, b, p, k, c[0]), expect: 'p = p + a * b' };
}

function fieldMultiplier(n: number): Case {
  const { lines, a, b, c } = registers({ a: n, b: n, c: n });
  const polynomial = (1n << BigInt(n)) | 0xc9n;
  return { lines, gates: fieldMultiply(a, b, c, polynomial), expect: `c = c ^ gfmul(a, b, ${polynomial})` };
}

function fourierAdder(n: number): Case {
  const { lines, a, b } = registers({ a: n, b: n });
  return { lines, gates: fourierAdd(b, addendsOf(a), { swaps: true }), expect: 'b = a + b' };
}

function fourierModularAdder(n: number): Case {
  const { lines, b, x, w } = registers({ b: n, x: 2, w: 2 }, ['w']);
  const [modulus, amount] = [oddNumber(n), oddNumber(n - 1)];
  const gates = fourierAddModulo([...b, w[0]], w[1], [[amount, x]], modulus);
  return {
    lines,
    gates,
    expect: `b = (b + (x == 3 ? ${amount} : 0)) % ${modulus}`,
    assume: `b < ${modulus}`,
  };
}

function fourierMultiplier(n: number): Case {
  const { lines, a, b, p } = registers({ a: n, b: n, p: n });
  const addends = b.flatMap((line, j) => addendsOf(a, 1n << BigInt(j), [line]));
  return { lines, gates: fourierAdd(p, addends), expect: 'p = p + a * b' };
}

const KINDS: readonly (readonly [string, readonly number[], (bits: number) => Case])[] = [
  ['Ripple adder', [2048, 8192], adder],
  ['Ripple adder, Clifford+T', [2048], (n) => compiled(adder(n))],
  ['Modular adder', [256, 1024], modularAdder],
  ['Comparator as a phase oracle', [512, 4096], oracle],
  ['Comparator as a phase oracle, Clifford+T', [512], (n) => compiled(oracle(n))],
  ['Multiplier', [32, 64], multiplier],
  ['Multiplier with the whole product', [32], (n) => multiplier(n, 2 * n)],
  ['Multiplier, Clifford+T', [32], (n) => compiled(multiplier(n))],
  ['GF(2^n) multiplier', [163, 283], fieldMultiplier],
  ['Fourier adder', [32, 256], fourierAdder],
  ['Fourier adder, CNOTs and phases', [64], (n) => inCnots(fourierAdder(n))],
  ['Fourier modular adder with two controls', [32], fourierModularAdder],
  ['Fourier multiplier', [32], fourierMultiplier],
];

/** A Z gate on a data line, and the first controlled gate after the first tenth left out. */
function mutantsOf(gates: readonly Gate[]): Gate[][] {
  const tenth = Math.floor(gates.length / 10);
  const missing = gates.findIndex(({ controls }, k) => k >= tenth && controls.length > 0);
  return [[gate('z', 3), ...gates], gates.toSpliced(missing, 1)];
}

const suite: Suite = ({ scratch, wanted }) => {
  const row = table('Circuit', 'Bits', 'Gates', 'Proof, s', 'Engine', 'MiB', 'Stray Z, s', 'Missing gate, s');
  for (const [name, widths, make] of KINDS) {
    for (const bits of widths.filter((each) => wanted(`${name} ${each}`))) {
      const { lines, gates, expect, assume } = make(bits);
      const file = join(scratch, 'arithmetic.real');
      const options = [...(assume ? ['--assume', assume] : []), '--timeout', String(TIMEOUT_SECONDS)];
      const args = ['check', file, '--expect', expect, ...options];
      const run = (version: readonly Gate[], verdict: string) => {
        writeFileSync(file, formatReal({ lines, gates: [...version] }));
        const { seconds, json } = timeRevdd(args);
        return { json, cell: json.verdict === verdict ? inSeconds(seconds) : (json.verdict ?? 'killed') };
      };
      const refutations = mutantsOf(gates).map((mutant) => run(mutant, 'not-equivalent').cell);
      const { json, cell } = run(gates, 'equivalent');
      const memory = json.verdict === 'equivalent' ? peakMebibytes(args) : '';
      row(name, bits, gates.length.toLocaleString('en-US'), cell, json.engine, memory, ...refutations);
    }
  }
};
export default suite;
