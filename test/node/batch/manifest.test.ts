import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../../src/base/input-error.js';
import { splitTable } from '../../../src/node/tables/cells.js';
import { parseManifest, type PairOptions } from '../../../src/node/batch/manifest.js';

function read(text: string, defaults?: PairOptions) {
  const warnings: string[] = [];
  return { rows: parseManifest(text, { file: 'm', warn: (w) => warnings.push(w), defaults }), warnings };
}

describe('splitTable', () => {
  it('reads back any cells as a spreadsheet quotes them', () => {
    const cell = fc.string({ unit: fc.constantFrom(...'ab"\t,;\n #é') });
    const tables = fc.array(fc.array(cell).map((cells) => ['x', ...cells]));
    const property = fc.property(tables, fc.constantFrom(...'\t,;'), (table, separator) => {
      const quote = (text: string) => (/^[abx]*$/.test(text) ? text : `"${text.replaceAll('"', '""')}"`);
      const texts = table.map((cells) => cells.map(quote).join(separator));
      const rows = splitTable(texts.join('\n'), separator, 0, 'm');
      expect(rows.map(({ cells }) => cells)).toEqual(table);
      expect(rows.map(({ line }) => line)).toEqual(
        texts.map((_, k) => [...texts.slice(0, k), ''].join('\n').split('\n').length),
      );
    });
    fc.assert(property);
  });
});

describe('parseManifest', () => {
  it.each([
    'a\tb\tverdict\nx y.real\tz.real\tnot-equivalent',
    'Expected,B,A\nNot Equivalent,z.real,x y.real\n,,\n',
    'sep=;\n"a";"b";"verdict";;\n"x y.real" ; z.real ; NOT_EQUIVALENT;;',
    '# a, b: "the files\n\na\tb\tverdict\tspec\n# a "comment\nx y.real\tz.real\tnot-equivalent\n',
    '\ta\tb\tverdict\n0\tx y.real\tz.real\tnot-equivalent',
  ])('reads %j', (text) => {
    expect(read(text)).toMatchObject({
      rows: [{ index: 0, a: 'x y.real', b: 'z.real', spec: null, expected: 'not-equivalent' }],
      warnings: [],
    });
  });

  it('lets a cell override a default, and expects equivalence unless told', () => {
    const defaults = { engine: 'sat', timeout: 9, ignorePhase: true } as const;
    const { rows } = read(
      'a,b,engine,timeout,ignore phase,garbage,map\nx,y\nx,y,BDD,.5,FALSE,1-,"a=b,b=a"',
      defaults,
    );
    expect(rows.map(({ options }) => options)).toEqual([
      defaults,
      { engine: 'bdd', timeout: 0.5, ignorePhase: false, garbage: '1-', map: 'a=b,b=a' },
    ]);
    expect(rows[0]).toMatchObject({ name: 'x vs y', expected: 'equivalent', line: 2 });
  });

  it('reads what is to be compared', () => {
    const { rows, warnings } = read('a;b;Compare;clean ancillas;tolerance\nx;y;Measured;yes;0,01');
    expect(warnings).toEqual([]);
    expect(rows[0].options).toMatchObject({ compare: 'measured', cleanAncillas: true, tolerance: 0.01 });
    expect(() => read('a,b,tolerance\nx,y,1')).toThrow('m:2: tolerance: expected a number');
    expect(() => read('a,b,compare\nx,y,unitary')).toThrow('m:2: compare: expected one of state');
  });

  it.each<[string, string, PairOptions, PairOptions]>([
    ['compare', 'state', { ignorePhase: true }, { compare: 'state', ignorePhase: false }],
    ['ignore-phase', 'yes', { compare: 'measured' }, { ignorePhase: true }],
    ['ignore-phase', 'no', { compare: 'function' }, { ignorePhase: false }],
    ['ancillas', 'yes', { cleanAncillas: true }, { ancillas: true }],
    ['clean-ancillas', 'yes', { ancillas: true }, { cleanAncillas: true }],
    ['tolerance', '0', { tolerance: 0.1, map: 'reverse' }, { tolerance: 0, map: 'reverse' }],
  ])('lets %s = %s replace the default %j', (column, cell, defaults, options) => {
    expect(read(`a,b,${column}\nx,y,${cell}`, defaults).rows[0].options).toEqual(options);
  });

  it('puts a cell over the column options, and proved with over both', () => {
    const listed =
      "--clean-ancillas --garbage --1 --map position --assume 'a < 2' --assume b --compare state";
    const { rows } = read(`a;b;options;map;Proved with\nx;y;${listed};reverse;'--ancillas --ignore-phase`);
    expect(rows[0].options).toEqual({
      ancillas: true,
      garbage: '--1',
      map: 'reverse',
      assume: 'a < 2\n;b',
      ignorePhase: true,
    });
    expect(() => read('a,b,flags\nx,y,--garbge 1')).toThrow("m:2: flags: '--garbge' is not an option");
  });

  it('does not take a numbered row for a comment', () => {
    expect(read('name,a,b\n#12,x,y\n#old,x,y').rows.map(({ name }) => name)).toEqual(['#12']);
  });

  it('warns of whatever it ignores', () => {
    expect(read('Nightly\na,b,verdcit\nx,y,z').warnings).toEqual([
      expect.stringContaining('m:1: ignored'),
      expect.stringContaining("m:2: the column 'verdcit'"),
    ]);
  });

  it.each([
    ['\n# nothing\n', 'm: the manifest is empty'],
    ['\nx.real\ty.real', 'm:2: a manifest begins with a header'],
    ['a,b\n', 'm:1: the manifest lists no pair'],
    ['"a,b"\nx,y', 'm:1: a manifest begins with a header'],
    ['a,b,verdict,expected\nx,y', 'm:1: the column verdict appears twice'],
    ['a,b\nx,y\nx', 'm:3: the row has no file in column b'],
    ['a,b\nx,y,not-equivalent', "m:2: 'not-equivalent' has no column"],
    ['a,b,\nx,y,not-equivalent', "m:2: 'not-equivalent' has no column"],
    ['a,b,verdict\n"x\nx",y\nx,y,maybe', 'm:4: verdict: expected one of'],
    ['a;b;timeout\nx;y;1,500', 'm:2: timeout: expected seconds'],
    ['a,b\n"x,y\nx,y', 'm:2: a quote is never closed'],
    ['a,b\n"x"y,z', 'm:2: text follows a closing quote'],
  ])('refuses %j', (text, message) => {
    expect(() => read(text)).toThrow(InputError);
    expect(() => read(text)).toThrow(message);
  });
});
