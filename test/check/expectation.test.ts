import Complex from 'complex.js';
import { describe, expect, it } from 'vitest';
import { Random } from '../../src/base/random.js';
import {
  applyFix,
  check,
  debug,
  parseDesign,
  prune,
  type Circuit,
  type CheckOptions,
} from '../../src/index.js';
import { runDense } from '../support/oracle.js';

const SEED = Number(process.env.SEED ?? 1);
const LINES = ['a[0]', 'a[1]', 'b[0]', 'b[1]', 'w'];

async function program(gates: readonly string[]): Promise<Circuit> {
  const text = `OPENQASM 3.0; include "stdgates.inc"; qubit[2] a; qubit[2] b; qubit w;\n${gates.map((gate) => `${gate};`).join('\n')}`;
  return (await parseDesign(text)) as Circuit;
}

interface Sample {
  readonly gates: readonly string[];
  readonly formula: string;
  readonly sum: (a: number, b: number) => number;
  readonly sign?: (a: number, b: number) => number;
}

const AND = 'ccx a[0], b[0], w';
const ADDER = [AND, 'cx w, b[1]', AND, 'cx a, b'];
const QFT = ['h b[1]', 'cp(pi/2) b[0], b[1]', 'h b[0]'];
const add = (a: number, b: number) => a + b;

// prettier-ignore
const SAMPLES: readonly Sample[] = [
  { gates: ADDER, formula: 'b = a + b', sum: add },
  { gates: ADDER, formula: 'b = a + b; phase = a == 3', sum: add, sign: (a) => Number(a === 3) },
  { gates: ['cz a[0], a[1]', ...ADDER], formula: 'b += a; phase = a == 3', sum: add, sign: (a) => Number(a === 3) },
  { gates: [AND, 'z w', AND], formula: 'phase = a * b', sum: (_, b) => b, sign: (a, b) => a * b },
  { gates: ['ctrl @ sx a[0], b[0]', 'ctrl @ sx a[0], b[0]'], formula: 'b[0] ^= a', sum: (a, b) => b ^ (a & 1) },
  { gates: [...QFT, 'cz a[0], b[0]', 'cp(pi/2) a[0], b[1]', 'cz a[1], b[1]', 'h b[0]', 'cp(-pi/2) b[0], b[1]', 'h b[1]'], formula: 'b = a + b', sum: add },
];

function mutated(random: Random, gates: readonly string[]): string[] {
  const [x, y, z] = random.shuffle([...LINES]);
  // prettier-ignore
  const extras = [
    [], [], [`x ${x}`], [`z ${x}`], [`s ${x}`], [`h ${x}`], ['h w'], [`rz(0.3) ${x}`], [`cz ${x}, ${y}`], [`cx ${x}, w`.replace('w, w', 'a[0], w')],
    [`ccx ${x}, ${y}, ${z}`], ['cz a[0], a[1]'], [`h ${x}`, `z ${x}`, `h ${x}`, `x ${x}`], [`x ${x}`, `z ${x}`, `x ${x}`, `z ${x}`],
  ];
  const at = random.below(2) ? gates.length : random.below(gates.length + 1);
  return gates.toSpliced(at, 0, ...extras[random.below(extras.length)]);
}

/** By dense simulation of every cared input, with w starting at 0. */
function meets(
  circuit: Circuit,
  { sum, sign = () => 0 }: Sample,
  { assume, garbage, compare, expect: formula }: CheckOptions,
): boolean {
  const ends: Complex[][] = [];
  for (let start = 0; start < 16; start++) {
    const [a, b] = [start & 3, start >> 2];
    if (assume && !(a < 3 && b !== 1)) continue;
    const [state, end] = [runDense(circuit, start), a + 4 * (sum(a, b) & 3)];
    const ofW = [state[end], garbage ? state[end + 16] : Complex.ZERO];
    if (Math.abs(ofW[0].abs() ** 2 + ofW[1].abs() ** 2 - 1) > 1e-9) return false;
    ends.push(ofW.map((amplitude) => amplitude.mul((-1) ** sign(a, b))));
  }
  const isClean = ends.every(([, one]) => one.abs() < 1e-9);
  const seesPhase = compare ? compare === 'state' : isClean || String(formula).includes('phase');
  return (
    !seesPhase || ends.every((ofW) => ofW.every((amplitude, k) => amplitude.sub(ends[0][k]).abs() < 1e-9))
  );
}

function optionsFor(random: Random, { formula }: Sample): CheckOptions {
  return {
    expect: formula,
    constants: 'w=0',
    assume: random.below(3) === 0 ? 'a < 3 && b != 1' : undefined,
    garbage: random.below(3) === 0 ? 'w' : undefined,
    compare: ([undefined, undefined, undefined, 'state', 'function', 'measured'] as const)[random.below(6)],
  };
}

async function* mutants(seed: number, count: number) {
  const random = new Random(seed);
  for (let run = 0; run < count; run++) {
    const sample = SAMPLES[run % SAMPLES.length];
    const gates = mutated(random, sample.gates);
    const options = optionsFor(random, sample);
    yield {
      sample,
      options,
      circuit: await program(gates),
      label: `${gates.join('; ')} ${JSON.stringify(options)}`,
    };
  }
}

describe('against an expectation', () => {
  it.each(['auto', 'qmdd', 'bdd'] as const)(
    'check with the engine %s agrees with simulation',
    async (engine) => {
      const seen = new Set<string>();
      for await (const { sample, options, circuit, label } of mutants(SEED, engine === 'auto' ? 150 : 60)) {
        const { verdict, cause } = await check(circuit, undefined, { ...options, engine, hints: false });
        if (engine === 'bdd' && cause !== undefined) continue;
        expect(verdict, label).toBe(meets(circuit, sample, options) ? 'equivalent' : 'not-equivalent');
        seen.add(verdict);
      }
      expect(seen.size).toBe(2);
    },
  );

  it('debug lists only right fixes, and finds a gate that is too many', async () => {
    for await (const { sample, options, circuit, label } of mutants(SEED + 1, 30)) {
      const { status, fixes } = await debug(circuit, undefined, { ...options, limit: 6 });
      expect(status === 'correct', label).toBe(meets(circuit, sample, options));
      for (const fix of fixes) expect(meets(applyFix(circuit, fix), sample, options), label).toBe(true);
      const without = circuit.gates.map((_, k) => ({ ...circuit, gates: circuit.gates.toSpliced(k, 1) }));
      if (without.some((each) => meets(each, sample, options)))
        expect(['correct', 'fixed'], label).toContain(status);
    }
  });

  it('prune keeps the expectation, and refuses a circuit that does not meet it', async () => {
    for await (const { sample, options, circuit, label } of mutants(SEED + 2, 30)) {
      if (meets(circuit, sample, options))
        expect(meets((await prune(circuit, options)).circuit, sample, options), label).toBe(true);
      else await expect(prune(circuit, options), label).rejects.toThrow(/does not meet the expectation/);
    }
  });

  it('tells a difference in numbers', async () => {
    const registersOf = async (gates: string[]) =>
      (
        await check(await program(gates), {
          expect: 'b = a + b',
          constants: 'w=0',
          assume: 'a == 1 && b[0] && !b[1] || a + b == 0',
        })
      ).counterexample?.registers;
    const inputs = { a: '1', b: '1' };
    expect(await registersOf(['cx a, b'])).toEqual({
      inputs,
      outputs: [{ name: 'b', a: '0', b: '2', bits: [1] }],
    });
    expect(await registersOf(ADDER.toSpliced(2, 1))).toEqual({
      inputs,
      outputs: [{ name: 'w', a: '1', b: '0', bits: [0], ancilla: true }],
    });
    const phases = await registersOf([...ADDER, 'z a[0]']);
    expect([phases?.inputs, phases?.otherInputs]).toEqual(
      expect.arrayContaining([inputs, { a: '0', b: '0' }]),
    );
    expect(phases?.expectedSign).toBe(1);
  });
});

describe('an assumption', () => {
  it('applies to two circuits, phases included', async () => {
    const [right, wrong] = [await program(ADDER), await program(['cz a[0], a[1]', 'cx a, b'])];
    const verdictFor = async (assume: string) =>
      (await check(right, wrong, { assume, constants: 'w=0' })).verdict;
    expect(await verdictFor('a < 3')).toBe('not-equivalent');
    expect(await verdictFor('b % 2 == 0')).toBe('not-equivalent');
    expect(await verdictFor('a < 3 && b % 2 == 0')).toBe('equivalent');
  });

  it('lets prune drop what never happens', async () => {
    const { after } = await prune(await program(['ccx a[0], a[1], w', 'cx a, b']), { assume: 'a < 2' });
    expect(after.gates).toBe(1);
  });
});
