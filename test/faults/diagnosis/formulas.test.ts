import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { Circuit } from '../../../src/circuit/circuit.js';
import { control, toffoli } from '../../../src/circuit/gate.js';
import { findResidue, testFormula } from '../../../src/faults/diagnosis/index.js';
import { faultName } from '../../../src/faults/models/fault-names.js';
import {
  arbitraryCircuit,
  arbitraryDontCares,
  circuit,
  linesFor,
  truthTable,
} from '../../support/circuits.js';
import { arbitraryRootCircuit, detectingPatterns, everyFault, legalPatterns, runs } from '../brute-force.js';
import { outputOf } from '../device.js';
import { arbitraryCase, HAM3 } from './cases.js';

const holds = (cube: string, input: string) => new RegExp(cube.replaceAll('-', '.')).test(input);

/** A formula over lines a, b, c, … on one pattern. */
function evaluate(formula: string, input: string) {
  const product = (term: string) =>
    term.split(' & ').every((literal) => {
      const bit = /\d/.test(literal) ? literal : input[literal.charCodeAt(literal.length - 1) - 97];
      return (bit === '1') !== literal.startsWith('!');
    });
  return formula.split(' | ').some((sum) => sum.split(' ^ ').filter(product).length % 2 === 1);
}

describe("a fault's tests as a formula", () => {
  it('holds exactly the detecting inputs, in cubes that cannot be widened', () =>
    fc.assert(
      fc.property(
        arbitraryCase(fc.oneof(arbitraryCircuit(), arbitraryRootCircuit)),
        fc.nat(),
        ({ circuit, options }, pick) => {
          const faults = everyFault(circuit, options.models);
          fc.pre(faults.length > 0);
          const fault = faults[pick % faults.length];
          const [inputs, tests] = [
            legalPatterns(circuit, options),
            detectingPatterns(circuit, fault, options),
          ];
          const { cubes, formula, ...counts } = testFormula(circuit, faultName(circuit, fault), options);
          expect(inputs.filter((input) => cubes.some((cube) => holds(cube, input)))).toEqual(tests);
          expect(inputs.filter((input) => evaluate(formula, input))).toEqual(tests);
          expect(counts).toMatchObject({
            detectingInputs: BigInt(tests.length),
            inputs: BigInt(inputs.length),
            complete: true,
          });
          for (const cube of cubes) {
            const within = (wider: string) => inputs.filter((input) => holds(wider, input));
            const widened = [...cube].map((_, line) => within([...cube].with(line, '-').join('')));
            const larger = widened.filter(({ length }) => length > within(cube).length);
            expect(larger.filter((set) => set.every((input) => tests.includes(input)))).toEqual([]);
          }
        },
      ),
    ));

  it('gives the published sets of ham3', () => {
    const numbers = (gate: number) =>
      legalPatterns(HAM3).flatMap((input, number) =>
        evaluate(testFormula(HAM3, `smgf:${gate}`).formula, input) ? number : [],
      );
    expect([0, 1, 2, 3, 4].map(numbers)).toEqual([
      [3, 7],
      [1, 3, 5, 7],
      [1, 2, 5, 6],
      [3, 4, 5, 6],
      [2, 4, 5, 7],
    ]);
    expect(testFormula(HAM3, 'smgf:2', { limit: 1 })).toMatchObject({
      complete: false,
      formula: expect.stringMatching(/\| …$/),
    });
  });

  it('reads 0 as untestable, and not as fault-free', () => {
    const idle = circuit(2, 't2 a b', { constants: '0-' });
    expect(testFormula(idle, 'smgf:0')).toMatchObject({ formula: '0', cubes: [], detectingInputs: 0n });
  });
});

describe('the residue of an ESOP circuit', () => {
  const masks = { constants: '----0', garbage: '1111-' };
  const table = (holds: (value: number) => boolean) =>
    truthTable(
      4,
      Array.from({ length: 16 }, (_, value) => String(Number(holds(value)))),
    );

  /** Four inputs and two outputs, with NOT gates on the inputs as synthesis tools leave them. */
  const arbitraryEsop = fc
    .array(
      fc.tuple(fc.array(fc.constantFrom(true, false, null), { minLength: 4, maxLength: 4 }), fc.nat(7)),
      { maxLength: 8 },
    )
    .map((rows): Circuit => ({
      lines: linesFor(6, { constants: '----01', garbage: '1111--' }),
      gates: rows.map(([signs, target]) =>
        target < 3
          ? toffoli([], target)
          : toffoli(
              signs.flatMap((sign, line) => (sign === null ? [] : control(line, sign))),
              4 + (target & 1),
            ),
      ),
    }));

  it('is the difference of the two functions, and its gates repair the circuit', () =>
    fc.assert(
      fc.asyncProperty(arbitraryEsop, arbitraryEsop, async (faulty, golden) => {
        const { residues, repaired } = await findResidue(faulty, golden);
        for (const input of legalPatterns(golden)) {
          const [wrong, right] = [faulty, golden].map((side) => outputOf(side, input));
          const odd = residues
            .filter(({ polynomial }) => evaluate(polynomial, input))
            .map(({ output }) => output);
          expect(odd).toEqual(['e', 'f'].filter((_, k) => wrong[4 + k] !== right[4 + k]));
          expect(outputOf(repaired!, input).slice(4)).toBe(right.slice(4));
        }
      }),
      runs(50),
    ));

  it("repairs one missing gate with one gate, whatever the don't-cares hide", () =>
    fc.assert(
      fc.asyncProperty(arbitraryEsop, arbitraryDontCares(4, 2), fc.nat(), async (golden, { cubes }, pick) => {
        const products = golden.gates.filter(({ targets }) => targets[0] >= 4);
        const faulty = {
          ...golden,
          gates: golden.gates.filter((gate) => gate !== products[pick % products.length]),
        };
        const inputs = legalPatterns(golden);
        const rows = inputs.map((input, row) =>
          cubes[row].output.replace(/0/g, (_, k) => outputOf(golden, input)[4 + k]),
        );
        const { gates, repaired } = await findResidue(faulty, truthTable(4, rows));
        expect(gates!.length).toBeLessThanOrEqual(1);
        expect(inputs.filter((input, row) => !holds(rows[row], outputOf(repaired!, input).slice(4)))).toEqual(
          [],
        );
      }),
      runs(50),
    ));

  it('gives the published residues of 4gt4 and 4mod5', async () => {
    const greater = circuit(5, 't2 a e; t5 -a b -c -d e; t3 -a b e', masks);
    expect(
      await findResidue(
        greater,
        table((value) => value > 4),
      ),
    ).toMatchObject({ residues: [], gates: [] });
    const modulo = circuit(5, 't1 e; t3 a -d e; t3 -a b e; t3 -b c e', masks);
    expect(
      await findResidue(
        modulo,
        table((value) => value % 5 === 0),
      ),
    ).toMatchObject({
      residues: [{ output: 'e', polynomial: 'd ^ c & d', terms: 2n }],
      gates: ['t3 -c d e'],
    });
  });

  it('repairs a missing control with a gate that was never there', async () => {
    expect((await findResidue(circuit(3, 't2 a c'), circuit(3, 't3 a b c'))).gates).toEqual(['t3 a -b c']);
  });

  it('offers no gates where the inputs are gone', async () => {
    const result = await findResidue(circuit(3, 't2 b a'), circuit(3, 't3 a b c; t2 b a'));
    expect(result).toMatchObject({ residues: [{ polynomial: 'a & b' }], gates: null, repaired: null });
    expect(result.reason).toContain('the input a');
    await expect(findResidue(circuit(2, 'v a b'), circuit(2, ''))).rejects.toThrow('not gate 0');
  });
});
