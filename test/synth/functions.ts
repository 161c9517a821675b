import fc from 'fast-check';
import type { Specification } from '../../src/circuit/specification.js';
import { truthTable } from '../support/circuits.js';

export const onesIn = (bits: string) => bits.replaceAll('0', '').length;

export function tableOf(inputs: number, row: (input: string) => string) {
  return truthTable(
    inputs,
    Array.from({ length: 2 ** inputs }, (_, r) => row((r + 2 ** inputs).toString(2).slice(1))),
  );
}

/** The number of ones among the inputs, in binary. */
export function weightFunction(inputs: number) {
  const outputs = inputs.toString(2).length;
  return tableOf(inputs, (input) => onesIn(input).toString(2).padStart(outputs, '0'));
}

const word = (length: number, characters: string) =>
  fc.string({ unit: fc.constantFrom(...characters), minLength: length, maxLength: length });

export function arbitraryTable(maxInputs: number, maxOutputs: number) {
  return fc
    .tuple(
      fc.integer({ min: 0, max: maxInputs }),
      fc.integer({ min: 1, max: maxOutputs }),
      fc.constantFrom('01', '001', '01-', '0--'),
    )
    .chain(([inputs, outputs, marks]) =>
      fc
        .array(word(outputs, marks), { minLength: 2 ** inputs, maxLength: 2 ** inputs })
        .map((rows) => truthTable(inputs, rows)),
    );
}

/** Overlapping cubes of either kind of cover, with labels that repeat. */
export const arbitraryCover = fc
  .tuple(
    fc.integer({ min: 1, max: 6 }),
    fc.integer({ min: 1, max: 4 }),
    fc.constantFrom('zero', 'dont-care' as const),
  )
  .chain(([inputs, outputs, unlisted]) =>
    fc
      .array(fc.record({ input: word(inputs, '01-'), output: word(outputs, '11~-') }))
      .map((cubes): Specification => ({
        inputs: Array(inputs).fill({ label: 'in put' }),
        outputs: Array(outputs).fill({ label: 'f' }),
        cubes,
        unlisted,
      })),
  );

/** SPEC files with constants and garbage anywhere. */
export const arbitraryEmbedded = fc.integer({ min: 2, max: 4 }).chain((width) =>
  fc
    .tuple(
      fc.array(word(width, '001-'), { minLength: 2 ** width, maxLength: 2 ** width }),
      word(width, '--01'),
      word(width, '-1'),
    )
    .filter(([, , garbage]) => garbage.includes('-'))
    .map(([rows, constants, garbage]): Specification => {
      const table = truthTable(width, rows);
      return {
        ...table,
        inputs: table.inputs.map((port, i) =>
          constants[i] === '-' ? port : { ...port, constant: constants[i] === '1' ? 1 : 0 },
        ),
        outputs: table.outputs.map((port, i) => (garbage[i] === '-' ? port : { ...port, garbage: true })),
      };
    }),
);
