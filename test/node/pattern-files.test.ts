import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { subjectOf } from '../../src/faults/subject.js';
import { parseReal } from '../../src/formats/real-reader.js';
import { parsePatterns, parseResponses, parseTests } from '../../src/node/tables/pattern-files.js';

const adder = parseReal(
  '.variables a b c d\n.inputs a b cin 0\n.outputs g g sum carry\n.constants ---0\n.garbage 11--\n.begin\n.end',
);
const subject = subjectOf(adder);

describe('tables of bits', () => {
  it.each([
    '1100\n0110',
    '110\n011',
    '```csv\n1E+00,1,0\n0.00E+00,1,1\n```',
    'a b c d\n1100\n0110',
    'Tests of the adder\n\nPattern\n="1100"\n\'0110',
    'sep=;\n;1,0;1,0;0,0;0,0;\n;0,0;1,0;1,0;0,0;',
    ',CIN,B,A,note\n0,FALSE,TRUE,TRUE,"first, #1"\n1,TRUE,TRUE,FALSE,',
    '| n | test |\n|---|---|\n| 1 | 1100 |\n| 2 | 0110 |',
    'a & b & cin \\\\\n\\hline\n1 & 1 & 0 \\\\\n0 & 1 & 1 \\\\',
    '"# a, comment",,\n"1100",,\n“0110”,,\n,,',
  ])('reads the tests %j', (text) => expect(parseTests(subject, text)).toEqual(['1100', '0110']));

  it.each([
    'output;input\n1001;1100\n0101;0110',
    '1 1 0 -> 1 0 0 1\n0 1 1 | 0 1 0 1',
    'a,b,c,a,b,c,d\n1,1,0,1,0,0,1\n0,1,1,0,1,0,1',
    'a b cin 0 g g sum carry\n1100 1001\n0110 0101',
    'd_out,c_out,b_out,a_out,input\n1,0,0,1,110\n1,0,1,0,011',
  ])('reads the responses %j', (text) => {
    expect(parseResponses(subject, text)).toEqual([
      { input: '1100', output: '1001' },
      { input: '0110', output: '0101' },
    ]);
  });

  it('reads columns in any order, with any separator and quoting', () => {
    const order = fc.shuffledSubarray([0, 1, 2], { minLength: 3 });
    const rows = fc.array(fc.stringMatching(/^[01]{3}0$/), { minLength: 1 });
    const property = fc.property(
      order,
      rows,
      fc.constantFrom(...',;\t |'),
      fc.constantFrom('', '"'),
      (columns, patterns, separator, quote) => {
        const text = ['abc', ...patterns].map((row) =>
          columns.map((k) => quote + row[k] + quote).join(separator),
        );
        expect(parseTests(subject, text.join('\r\n'))).toEqual(patterns);
      },
    );
    fc.assert(property);
  });

  it.each([
    ['1100\n110', 'leading zeros'],
    ['10\n1', 'leading zeros'],
    ['a b c d\n1100\n110', 'leading zeros'],
    ['1.1E+11', 'rounded'],
    ['1,1,0,0\n0,1,1,', 'empty'],
    ['1,1,0,0\n0,1,1', 'the first has 4'],
    ['a,b\n1,1', "no column for the input 'cin'"],
    ['x,y,z,w\n1,1,0,0', "no line is called 'x'"],
    ['a,b,c\n#DIV/0!,1,0\n0,1,1', "not '#DIV/0!'"],
    ['#N/A\n0110', 'only 0 and 1'],
    ['11x0\n0110', 'only 0 and 1'],
    ['x110\n0110', 'only 0 and 1'],
    ['input\n11x0\n0110', 'only 0 and 1'],
  ])('refuses %j', (text, cause) => expect(() => parseTests(subject, text)).toThrow(cause));

  it('warns where every pattern could have lost a zero', () => {
    const warnings: string[] = [];
    expect(parsePatterns('110\n100', adder, { warn: (text) => warnings.push(text) }).patterns).toEqual([
      '110',
      '100',
    ]);
    expect(warnings).toEqual([expect.stringContaining('leading zeros')]);
  });
});
