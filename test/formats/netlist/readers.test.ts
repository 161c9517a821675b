import { describe, expect, it } from 'vitest';
import { InputError } from '../../../src/base/input-error.js';
import { evaluateFunction, type NetlistDesign } from '../../../src/circuit/boolean-function.js';
import { summarize } from '../../../src/circuit/summary.js';
import { convert } from '../../../src/convert/convert.js';
import { encodeText } from '../../../src/formats/encoding.js';
import { parseDesign } from '../../../src/formats/format-table.js';
import { parseNetlist } from '../../../src/formats/netlist-formats.js';
import { allInputs, forSeeds, randomAiger, randomBlif, times, type Sample } from '../../support/netlists.js';

const tableOf = ({ inputs, outputs, netlist }: NetlistDesign) =>
  allInputs(inputs.length).map((input) => evaluateFunction(netlist, outputs.length, input));
const expected = ({ inputs, valueOn }: Sample<unknown>) => allInputs(inputs).map(valueOn);
const lines = (text: string) => `${text.replaceAll('; ', '\n')}\n`;
const read = (text: string, options = {}) => parseNetlist(lines(text), { file: 'f', ...options });

describe('AIGER', () => {
  it('reads both forms as they compute, with their symbols', () =>
    forSeeds(150, async (random) => {
      const sample = randomAiger(random, random.below(5), 1 + random.below(4), random.below(120));
      for (const file of Object.values(sample.file)) {
        const design = await parseNetlist(file);
        expect(tableOf(design)).toEqual(expected(sample));
        expect(design.inputs).toEqual(times(sample.inputs, (k) => ({ label: `x[${k}]` })));
      }
    }));

  it('never takes a file that is cut off for another function', () =>
    forSeeds(8, async (random) => {
      const sample = randomAiger(random, 3, 2, 12);
      for (const file of Object.values(sample.file)) {
        for (let length = 0; length < file.length; length++) {
          const found = await parseNetlist(file.slice(0, length)).then(tableOf, (error: unknown) => error);
          if (!(found instanceof InputError)) expect(found).toEqual(expected(sample));
        }
      }
    }));

  it('finds an XOR, names ports without symbols, and stops at the extensions of ABC', async () => {
    const design = await parseNetlist(
      Buffer.from('aig 5 2 0 1 3\n10\n\x02\x02\x03\x02\x01\x02i1 b\ncn\0\0\0\x04top', 'latin1'),
    );
    expect(summarize(design)).toMatchObject({
      ands: 0,
      xors: 1,
      inputLabels: ['i0', 'b'],
      outputLabels: ['o0'],
    });
    expect(tableOf(design)).toEqual(['0', '1', '1', '0']);
  });

  it.each([
    ['aag 1 0 1 1 0; 2 3; 2', /^f:1: .*1 latch/],
    ['aag 1 1 0 0 0 1; 2; 2', /^f:1: .*bad states/],
    ['aag 1 1 0 1; 2; 2', /^f:1: .*five numbers/],
    ['aag 999999999 1 0 1 999999998; 2; 2', /^f:1: the header promises more/],
    ['aag 3 1 0 1 2; 2; 4; 4 6 2; 6 4 2', /^f:5: there is a cycle/],
    ['aag 3 1 0 1 1; 2; 4; 4 6 2', /^f:4: the literal 6 is undriven/],
    ['aag 2 1 0 1 0; 2; 4', /^f:3: the literal 4 is undriven/],
    ['aag 2 1 0 1 1; 2; 4; 2 4 4', /^f:4: the literal 2 is defined twice/],
    ['aag 1 1 0 1 0; 3; 2', /^f:2: 3 cannot be defined/],
    ['aag 1 1 0 1 0; 2; 9', /^f:3: the literal 9 is beyond 3/],
    ['aag 3 1 0 1 1; 2; 4; 4 2 2; 6 4 2', /^f:5: after the gates/],
    ['aag 1 1 0 1 0; 2; 2; i1 a', /^f:4: the symbol i1 names no port/],
  ])('refuses %s', (text, message) => expect(read(text)).rejects.toThrow(message));

  it.each([
    ['aig 900000000 900000000 0 0 0\n', /over the limit/],
    ['aig 2 1 0 1 1\n4\n\x00\x00', /^at byte \d+: AND gate 1 has an operand/],
    ['aig 2 1 0 1 1\n4\n\x02\x80', /^at byte \d+: the file ends in AND gate 1 of 1/],
    ['aig 2 1 0 1 1\r\n4\r\n\x02\x00', /line ends .* were converted/],
  ])('refuses the bytes %j', (text, message) =>
    expect(parseNetlist(Buffer.from(text, 'latin1'))).rejects.toThrow(message),
  );
});

describe('BLIF', () => {
  it('reads models as they compute, in any encoding, and writes them so', () =>
    forSeeds(200, async (random) => {
      const sample = randomBlif(random, 1 + random.below(4), 1 + random.below(3));
      const design = await parseNetlist(
        encodeText(sample.file, { encoding: 'utf-16le', byteOrderMark: true, lineEnd: '\r\n' }),
      );
      expect(tableOf(design)).toEqual(expected(sample));
      const format = sample.file.includes('.exdc')
        ? 'blif'
        : (['blif', 'aig', 'aag'] as const)[random.below(3)];
      expect(tableOf(await parseNetlist((await convert(design, format)).data))).toEqual(expected(sample));
      const rows = new TextDecoder()
        .decode((await convert(design, 'pla')).data)
        .match(/(?<=^[01]+ )[01-]+$/gm);
      expect(rows).toEqual(expected(sample));
    }));

  const PAIR = '.model pair; .inputs p q; .outputs r s; .names p r; 0 1; .names q s; 1 1; .end';
  const HEAD = '.model m; .inputs a; .outputs f';

  it("lets an instance's output feed another of its inputs", async () => {
    expect(tableOf(await read(`${HEAD}; .subckt pair p=a r=t q=t s=f; .end; ${PAIR}`))).toEqual(['1', '0']);
  });

  it('takes the model that top names, also from a file of .search', async () => {
    const include = (file: string) => ({ file, text: lines(`.search ${file}; ${PAIR}`) });
    const design = await read(`.search lib; ${HEAD}; .latch a f; .end`, { include, top: 'pair' });
    expect(tableOf(design)).toEqual(['10', '11', '00', '01']);
  });

  it("does not take an input that is passed through for its own don't-care", async () => {
    const design = await read('.model m; .inputs a; .outputs a f; .names f; .exdc; .names a f; 1 1; .end');
    expect(tableOf(design)).toEqual(['00', '1-']);
  });

  it.each([
    [`${HEAD}; .latch a f; .end`, /^f:4: 'f' is the output of a latch/],
    [`${HEAD}; .names a t f; 11 1; .names f t; 1 1; .end`, /^f:4: 'f' depends on itself/],
    [`${HEAD}; .names a t f; 11 1; .end`, /^f:4: 't' is used, but is undriven/],
    [`${HEAD}; .end`, /^f:3: 'f' is used, but is undriven/],
    [`${HEAD}; .names a f; 1 1`, /^f:5: the file ends before .end/],
    [`${HEAD}; .names f; .names f; .end`, /^f:5: 'f' has two drivers/],
    [`${HEAD}; .names f; .names a; .end`, /^f:5: 'a' is an input, and is driven too/],
    [`${HEAD}; .names a f; 1 1; 0 0; .end`, /^f:6: the rows of a .names must all/],
    [`${HEAD}; .names a f; 11 1; .end`, /^f:5: a row needs/],
    [`${HEAD}; .gate inv A=a O=f; .end`, /^f:4: a .gate needs a cell library/],
    [`${HEAD}; .mv a 3; .end`, /^f:4: BLIF has no statement '.mv'/],
    [`${HEAD}; .subckt m a=a f=f; .end`, /^f:4: there is a cycle: 'm' contains itself/],
    [`${HEAD}; .subckt other f=f; .end`, /^f:4: 'other' is used, but is not defined/],
    [`${HEAD}; .subckt pair z=a r=f; .end; ${PAIR}`, /^f:4: the model 'pair' has no port 'z'/],
    [`${HEAD}; .subckt pair q=a r=f; .end; ${PAIR}`, /^f:4: the input 'p' of 'pair' is undriven/],
    [`${HEAD}; .names f; .exdc; .names a g; 1 1; .end`, /^f:5: .exdc drives no output/],
    [`${HEAD}; .names f; .end; .names g`, /^f:6: this statement stands after .end/],
  ])('refuses %s', (text, message) => expect(read(text)).rejects.toThrow(message));

  it('refuses a hierarchy that doubles at each level, before it expands', async () => {
    const level = (k: number) =>
      `.model m${k}; .inputs a; .outputs f; .subckt m${k + 1} a=a f=t; .subckt m${k + 1} a=t f=f; .end`;
    const text = [...times(60, level), '.model m60; .inputs a; .outputs f; .conn a f; .end'].join('; ');
    await expect(read(text)).rejects.toThrow(/over the limit of 10,000,000 gates/);
  });

  it('is refused by the reader of circuits, with the way on', () =>
    expect(parseDesign(lines(`${HEAD}; .names f; .end`))).rejects.toThrow(/this is a netlist/));
});

it('reads chains far deeper than the stack, with the last gate first', async () => {
  const depth = 50_000;
  const gates = times(depth, (k) => `${2 * (k + 3)} ${2 * (k + 2) + 1} ${2 + 2 * (k % 2)}`).reverse();
  const aag = [`aag ${depth + 2} 2 0 1 ${depth}`, 2, 4, 2 * (depth + 2), ...gates, ''].join('\n');
  const tables = times(depth, (k) => `.names n${k} ${k % 2 ? 'n0' : 'a'} n${k + 1}\n01 1`).reverse();
  const blif = ['.model m', '.inputs a n0', `.outputs n${depth}`, ...tables, '.end'].join('\n');
  for (const design of [await parseNetlist(aag), await parseNetlist(blif)]) {
    expect(summarize(design)).toMatchObject({ depth });
    expect(tableOf(design)).toEqual(['0', '1', '0', '1']);
  }
});
