import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { Specification } from '../../src/circuit/specification.js';
import { findCubeConflict } from '../../src/circuit/cube-conflict.js';
import { expectRefusal, read, refusal, rowsOf } from './support.js';

const pla = async (text: string) => (await read<Specification>('pla', text)).design;

describe('the PLA reader', () => {
  it.each([
    ['f', '1 0 0 0'],
    ['fd', '1 0 - 0'],
    ['fr', '1 0 - -'],
    ['fdr', '1 0 - -'],
  ])('reads type %s', async (type, values) => {
    const spec = await pla(`.i 2\n.o 1\n.type ${type}\n00 1\n01 0\n10 -\n11 ~\n.e`);
    expect(rowsOf(spec).join(' ')).toBe(values);
  });

  it.each([
    ['f', '11'],
    ['fd', '1-'],
    ['fr', '11'],
    ['fdr', '1-'],
  ])("lets a don't-care overlap the on-set in type %s", async (type, values) => {
    expect(rowsOf(await pla(`.i 1\n.o 1\n.type ${type}\n- 1\n1 -`)).join('')).toBe(values);
  });

  it('reads rows with bars, spaces, synonyms and line breaks, and needs no .e', async () => {
    const clean = await pla('.i 3\n.o 2\n1-0 10\n011 ~1\n-11 11\n000 1-\n.e');
    expect(await pla('.i 3\n.o 2\n120|40\n0 1 1  3 1\n-1\n1\n11\n0001-')).toEqual(clean);
    expect([...clean.inputs, ...clean.outputs].map(({ label }) => label).join()).toBe('x0,x1,x2,f0,f1');
  });

  it('names an input that is in the on-set and in the off-set', async () => {
    const { message } = await refusal('pla', '.i 3\n.o 2\n.ob p q\n.type fr\n1-- 11\n000 00\n-1- 10\n.e');
    expect(message).toBe(
      "main:7: input 110 is in both the on-set (line 5) and the off-set (line 7) of output 'q'\n  -1- 10",
    );
  });

  it('finds such an input exactly when there is one', () => {
    const text = (characters: string, length: number) =>
      fc.string({ unit: fc.constantFrom(...characters), minLength: length, maxLength: length });
    const cube = fc.record({ input: text('000111-', 9), output: text('01~-', 2) });
    const holds = (pattern: string, input: string) =>
      [...pattern].every((c, i) => c === '-' || c === input[i]);
    const inputs = Array.from({ length: 512 }, (_, row) => row.toString(2).padStart(9, '0'));
    fc.assert(
      fc.property(fc.array(cube, { minLength: 1, maxLength: 30, size: 'max' }), (cubes) => {
        const clashes = (input: string) => {
          const outputs = cubes.filter((each) => holds(each.input, input)).map(({ output }) => output);
          return [0, 1].some((k) => ['0', '1'].every((value) => outputs.some((each) => each[k] === value)));
        };
        const conflict = findCubeConflict(cubes);
        expect(conflict ? clashes(conflict.input) : !inputs.some(clashes)).toBe(true);
      }),
    );
  });

  it.each([
    ['.i 2\n.o 1\n»101 1\n.e', 'does not have 2 inputs and 1 outputs'],
    ['.i 2\n.o 2\n»101 1\n.e', 'does not have 2 inputs and 2 outputs'],
    ['.i 2\n.o 2\n»10 1\n11 11\n.e', 'does not have 2 inputs and 2 outputs'],
    ['.i 2\n.o 1\n»1z 1\n.e', "not 'z'"],
    ['.i 2\n.o 1\n»1', 'cut off'],
    ['.i 2\n.o 1\n.p 2\n»10 1', 'cut off'],
    ['»10 1', 'expected .i and .o'],
    ['.i 2\n.o 1\n».ilb a\n.e', '.ilb has 1 labels'],
    ['.i 2\n.o 1\n».type sop\n.e', 'not supported'],
    ['».mv 3 1 4 2', 'multiple-valued'],
    ['».i two', 'one whole number'],
  ])('locates fault %#', (text, cause) => expectRefusal('pla', text, cause));
});

describe('the SPEC reader', () => {
  const spec = (rows: string) =>
    `.numvars 2\n.variables x y\n.inputs 1 a\n.outputs f g\n.constants 1-\n.garbage -1\n.begin\n${rows}`;

  it('takes the first variable as the most significant bit', async () => {
    const { design } = await read<Specification>('spec', spec('--\n--\n1-\n0-\n.end'));
    expect(design.cubes[2]).toEqual({ input: '10', output: '1-' });
    expect(design.inputs).toEqual([{ label: '1', constant: 1 }, { label: 'a' }]);
    expect(design.outputs).toEqual([{ label: 'f' }, { label: 'g', garbage: true }]);
  });

  it.each([
    ['00\n01\n10\n».end', 'the table has 3 rows'],
    ['00\n01\n10\n11\n»11\n.end', 'more than the 4 rows'],
    ['00\n»011', '3 characters for 2 variables'],
    ['00\n»0x', "not '0x'"],
    ['00\n»01', 'cut off'],
  ])('locates fault %#', (rows, cause) => expectRefusal('spec', spec(rows), cause));
});
