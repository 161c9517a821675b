import { describe, expect, it } from 'vitest';
import { show } from '../support/circuits.js';
import { expectRefusal, read, refusal } from './support.js';

const real = (gates: string, header = '', names = 'a b c') =>
  `.version 2.0\n.numvars ${names.split(' ').length}\n.variables ${names}\n${header}\n.begin\n${gates}\n.end\n`;
const gatesOf = async (text: string, files?: Record<string, string>) =>
  show((await read('real', text, files)).design);

describe('the .real reader', () => {
  it('reads a repeated statement as it reads it alone, with its own line', async () => {
    const names = Array.from({ length: 40 }, (_, i) => `x${i}`);
    const distinct = names.flatMap((a) => names.filter((b) => b !== a).map((b) => `t2 -${a} ${b}`));
    const statements = ['t3 x0 x1 x2', 'v x0 x1', 't3 x0 x1 x2', 'v x0 x1', ...distinct, 't3 x0 x1 x2'];
    const gatesIn = async (body: string) =>
      (await read('real', real(body, '', names.join(' ')))).design.gates;
    const gates = await gatesIn(statements.join('\n'));
    for (const at of [0, 1, 2, 3, 4, 900, statements.length - 1]) {
      const [alone] = await gatesIn(statements[at]);
      expect(gates[at]).toEqual({ ...alone, sourceLine: 6 + at });
    }
  });

  it('repeats a power in full, and keeps the lines of a definition apart from the circuit', async () => {
    expect((await read('qc', '.v a b\nBEGIN\nT^3 a\nT^3 a\nH^0 b\nH^0 b\nEND')).design.gates).toHaveLength(6);
    const defined = real('t2 a b\nback a b\nt2 a b', '.define back b a\nt2 a b\n.enddefine');
    expect(await gatesOf(defined)).toEqual(await gatesOf(real('t2 a b\nt2 b a\nt2 a b')));
  });

  it('reads labels, masks, buses, states and the opening comments', async () => {
    const header = [
      '.inputs 1 "carry in" "say ""x"""',
      '.outputs f g g',
      '.constants 1--',
      '.garbage -11',
      '.inputbus in c b',
      '.outputbus out a',
      '.state s b c 2 # starts at two',
    ].join('\n');
    expect(await read('real', `# An example\n${real('t2 -b a #@ hdl=3', header)}`)).toEqual({
      warnings: [],
      design: {
        comments: ['An example'],
        lines: [
          { name: 'a', input: '1', output: 'f', constant: 1 },
          { name: 'b', input: 'carry in', output: 'g', garbage: true },
          { name: 'c', input: 'say "x"', output: 'g', garbage: true },
        ],
        buses: [
          { name: 'in', role: 'input', lines: [2, 1] },
          { name: 'out', role: 'output', lines: [0] },
          { name: 's', role: 'state', lines: [1, 2], initial: 2n },
        ],
        gates: [{ kind: 'toffoli', controls: [{ line: 1, positive: false }], targets: [0], sourceLine: 13 }],
      },
    });
  });

  it.each([
    ['T3 a -b c', 't3 a -b c'],
    ['t a b', 't2 a b'],
    ['F3 c a b', 'f3 c a b'],
    ['p a b c', 'p3 a b c'],
    ['PI a b c', 'pi3 a b c'],
    ['V a b', 'v2 a b'],
    ['v+ a b', 'v+2 a b'],
    ['h1 a', 'h1 a'],
    ['q2:8 a b', 'q2:8 a b'],
    ['q1:-4 a', 'q1:-4 a'],
    ['rz1:0.3pi a', 'rz1:0.3pi a'],
  ])('reads the gate %s', async (written, gate) => {
    expect(await gatesOf(real(written))).toBe(gate);
  });

  it('tells line names apart by their case', async () => {
    expect(await gatesOf(real('t2 A a', '', 'a A'))).toBe('t2 A a');
  });

  it('expands modules from files and in place, under added controls', async () => {
    const inner = real('t2 x y\nv x y', '.constants 0-', 'x y');
    const outer = real('inner y x\nt1 x', '.module inner "in ner.real"', 'x y');
    const expected = 't3 -a c b; v3 -a c b; t2 -a b';
    const files = { 'in ner.real': inner, outer };
    expect(await gatesOf(real('outer -a b c', '.module outer outer'), files)).toBe(expected);
    expect(await gatesOf(real('outer -a b c', `.module outer\n${outer}`), files)).toBe(expected);
  });

  it('keeps a definition of the Peres gate as one gate, and follows one that differs', async () => {
    const defined = (body: string) =>
      real('p c b a', `.define p x y z\n.cost 4\n.description Peres\n${body}\n.enddefine`);
    expect(await gatesOf(defined('t3 x y z\nt2 x y'))).toBe('p3 c b a');
    expect(await gatesOf(defined('t2 x y\nt3 x y z'))).toBe('t2 c b; t3 c b a');
  });

  it.each([
    [real('»t2 a d'), "unknown line 'd'"],
    [real('»t2 a B'), "'b' is declared"],
    [real('»w2 a b'), "unknown gate 'w2'"],
    [real('»t3 a b a'), "line 'a' is both a control and a target"],
    [real('»t3 a -a b'), "line 'a' occurs twice"],
    [real('»f2 a a'), "line 'a' occurs twice"],
    [real('»t3 a b'), "'t3' takes 3 operands, not 2"],
    [real('»t2 a b c'), "'t2' takes 2 operands, not 3"],
    [real('»p a b'), 'at least 3 operands'],
    [real('»t2 a -b'), 'a target cannot be negated'],
    [real('»q1 a'), 'takes one angle'],
    [real('»q1:0 a'), "'0' is no angle"],
    [real('', '».constants 0-'), '.constants has 2 characters for 3 lines'],
    [real('', '».garbage 1---'), '.garbage has 4 characters for 3 lines'],
    [real('', '».garbage 1x-'), "not 'x'"],
    [real('', '».inputs a b c d'), '4 labels for 3 lines'],
    [real('', '».inputs "a b c'), 'quotation mark'],
    [real('', '».inputbus n a z'), "unknown line 'z'"],
    [real('', '».state s a b 4'), 'does not fit in 2 bits'],
    [real('', '».variables d'), 'given twice'],
    [real('', '».colour red'), "unknown keyword '.colour'"],
    [real('', '».module t3 file'), 'is a gate'],
    [real('', '».module m absent'), "cannot read 'absent': no such file"],
    [real('', '».module m main'), 'contains itself'],
    [real('', `.module m\n${real('»m a b c')}`), "module 'm' contains itself"],
    [real('', '.define d x\n»d x\n.enddefine'), "module 'd' contains itself"],
    [real('»m a', `.module m\n${real('', '', 'x y')}`), 'at least 2 operands'],
    ['.numvars 3\n».variables a b\n.begin\n.end', '.numvars is 3, but .variables lists 2'],
    ['».variables a a\n.begin\n.end', 'declared twice'],
    ['.variables a\n.begin\n»t1 a', 'is it cut off?'],
    ['».variables a', 'is it cut off?'],
    ['»OPENQASM 2.0;\nqreg q[1];', 'it looks like qasm'],
  ])('locates fault %#', (text, cause) => expectRefusal('real', text, cause));

  it('finds a cycle of module files, and names the file of a fault', async () => {
    const uses = (file: string) => real('m a b c', `.module m ${file}`);
    const { message } = await refusal('real', uses('one'), { one: uses('two'), two: uses('one') });
    expect(message).toBe("two:4: module 'one' contains itself\n  .module m one");
  });

  it.each([
    ['.outputs g g f\n.garbage -11', 'seems to be reversed; they suggest 11-'],
    ['.outputs g f g\n.garbage 11-', "hides 'f' and keeps line c, labelled 'g'; they suggest 1-1"],
    ['.outputs g g f\n.garbage 1--', "keeps line b, labelled 'g'; they suggest 11-"],
    ['.inputs a b c\n.garbage --', 'it marks none, and is ignored'],
  ])('warns of %j', async (header, warning) => {
    const { warnings } = await read('real', real('', header));
    expect(warnings).toEqual([expect.stringMatching(/^main:5: /)]);
    expect(warnings[0]).toContain(warning);
  });

  it.each(['.outputs f g h', '.outputs g g f\n.garbage 11-', '.outputs a b f\n.garbage 1--'])(
    'has nothing to say of %j',
    async (header) => expect((await read('real', real('', header))).warnings).toEqual([]),
  );

  it.each([
    ['g f1 g1 h1', 0],
    ['g e f g', 0],
    ['g a f1 g1', 1],
  ])('takes a kept g for a signal only among its neighbours in the alphabet: %s', async (labels, count) => {
    const { warnings } = await read('real', real('', `.outputs ${labels}\n.garbage 1---`, 'p q r s'));
    expect(warnings).toHaveLength(count);
  });
});
