import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import type { Circuit } from '../../../src/circuit/circuit.js';
import { linesOf } from '../../../src/circuit/gate.js';
import { InputError } from '../../../src/base/input-error.js';
import { Random } from '../../../src/base/random.js';
import { parseReal } from '../../../src/formats/real-reader.js';
import { OPERATORS } from '../../../src/formats/syrec/ast.js';
import { Diagnostics } from '../../../src/formats/syrec/diagnostics.js';
import { parseProgram } from '../../../src/formats/syrec/parser.js';
import { parseSyrec } from '../../../src/formats/syrec/reader.js';
import { describeShared, SHARED } from '../../support/shared.js';
import { interpret } from './interpreter.js';
import { randomProgram } from './random-programs.js';

/** Runs 32 patterns at once, one word a line. */
function runWords({ gates }: Circuit, state: number[]) {
  for (const { kind, controls, targets } of gates) {
    const fires = controls.reduce(
      (all, { line, positive }) => all & (positive ? state[line] : ~state[line]),
      -1,
    );
    const change = kind === 'toffoli' ? fires : fires & (state[targets[0]] ^ state[targets[1]]);
    for (const line of targets) state[line] ^= change;
  }
  return state;
}

/** Thin and dense words too, so that zero divisors and long carries occur. */
function randomStart({ lines }: Circuit, random: Random) {
  const word = () => (random.word() & (random.word() | ~0xff) & ~0x100) | (random.word() & 0xff0000) | 0x200;
  return lines.map(({ constant }) => (constant === undefined ? word() : -constant));
}

function expectAgreement(text: string, random: Random, circuit = parseSyrec(text), patterns = 32) {
  expect(circuit.gates.filter((gate) => new Set(linesOf(gate)).size < linesOf(gate).length)).toEqual([]);
  const program = parseProgram(text, new Diagnostics(text));
  const start = randomStart(circuit, random);
  const end = runWords(circuit, [...start]);
  for (let pattern = 0; pattern < patterns; pattern++) {
    const read = (state: number[], name: string, width: number, element: number) => {
      const first = circuit.lines.findIndex(({ input }) => input?.replace(/\[\d+]/g, '') === `${name}.0`);
      const words = state.slice(first + element * width, first + (element + 1) * width);
      return words.reduceRight((value, word) => 2n * value + BigInt((word >> pattern) & 1), 0n);
    };
    const variables = interpret(program, ({ name, width }, element) => read(start, name, width, element));
    const compiled = variables.map(({ declaration: { name, width }, values }) =>
      values.map((_, element) => read(end, name, width, element)),
    );
    expect(compiled.join(' '), text).toBe(variables.map(({ values }) => values).join(' '));
  }
}

/** The output buses of a program on one input. */
function outputs(text: string, inputs: Record<string, number> = {}) {
  const circuit = parseSyrec(text);
  const state = circuit.lines.map(() => 0);
  for (const { name, lines } of circuit.buses!)
    lines.forEach((line, i) => (state[line] = ((inputs[name] ?? 0) >> i) & 1));
  runWords(circuit, state);
  const buses = circuit.buses!.filter(({ role }) => role !== 'input');
  return Object.fromEntries(
    buses.map(({ name, lines }) => [
      name,
      lines.reduceRight((value, line) => 2 * value + (state[line] & 1), 0),
    ]),
  );
}

describe('the SyReC compiler', () => {
  it('agrees with an interpreter on random programs', () => {
    const random = new Random(Number(process.env.SEED ?? 1));
    let compiled = 0;
    for (let i = 0; i < 200; i++) {
      const text = randomProgram(random);
      try {
        expectAgreement(text, random, parseSyrec(text), 10);
        compiled++;
      } catch (error) {
        if (!(error instanceof InputError && /division by zero|share bits/.test(error.reason))) throw error;
      }
    }
    expect(compiled).toBeGreaterThan(150);
  });

  it.each(OPERATORS)('computes %s at several widths, and clears its helper lines', (operator) => {
    const random = new Random(2);
    const pairs =
      operator === '<<' || operator === '>>' ? ['a ? 1', 'a ? 70'] : ['a ? b', 'a ? a', '1 ? b', 'a ? 1'];
    for (const width of [1, 2, 3, 8, 40]) {
      const statements = pairs.map((pair, i) => `c[${i}] += (${pair.replace('?', () => operator)})`);
      const text = `// revdd: width=${width}\nmodule m(in a, in b, inout c[4])\n${statements.join('\n')}`;
      const circuit = parseSyrec(text);
      expectAgreement(text, random, circuit);
      expect(
        runWords(circuit, randomStart(circuit, random))
          .slice(6 * width)
          .filter(Boolean),
      ).toEqual([]);
    }
  });

  it.each([
    ['x ^= (a * 11)', 2 + 64],
    ['x ^= (a *> 200)', 4],
    ['x ^= (a / (a - 6))', 255],
    ['x ^= (a % (a - 6))', 6],
    ['x ^= (a - 7)', 255],
    ['x.0:2 ^= a.2:0', 3],
    ['x ^= (0 - 1)', 255],
    ['x ^= ((0 - 2) / 0x1000000)', 255],
    ['x ^= 0b101', 5],
    ['x ^= a * 2', 12],
    ['x.0 ^= (a && 2)', 1],
    ['for 5 do ++= x rof', 5],
    ['for 0 do ++= x rof', 0],
    ['for $i = 1 to 10 step 2 do x += $i rof', 25],
    ['for $i = 0 to (#x - 1) do ~= x.$i rof', 255],
    ['for $i = 5 to 1 step -2 do x += $i rof', 9],
    ['for $i = 1 to 3 do for $i do ++= x rof rof', 6],
    ['for $i = 2 to ($i + 1) do x += $i rof', 5],
    ['for $i = 0 to #x do ~= x.$i rof // revdd: loop-end=exclusive', 255],
    ['for $i = 0 to 7 do if ($i < 7) then x.($i + 1) ^= a.$i fi ($i < 7) rof', 12],
    ['if (x = 0) then x += 9 else skip fi (x = 9); x += 1', 10],
  ])('runs %s', (body, expected) => {
    expect(outputs(`module m(in a(8), out x(8))\n${body}`, { a: 6 })).toEqual({ x: expected });
  });

  it('picks the top module and overloads by their signatures', () => {
    const text = `module main(out x(2), out y(3)) call f(x); uncall f(y)
      module f(inout a(2)) ++= a
      module f(inout a(3)) a += 2`;
    expect(outputs(text)).toEqual({ x: 1, y: 6 });
  });

  it('labels lines as RevLib does, and gives each gate its line', () => {
    const { lines, buses, gates } = parseSyrec(
      'module m(in a(1), out b[2](1), inout a_0(1))\nwire w(1) state s(2)\n\nif a then\n++= s\nfi a',
    );
    expect(
      lines.map((line) => [line.name, line.input, line.output, line.constant, line.garbage].join()),
    ).toEqual([
      'a_0,a.0,a.0,,true',
      'b_0_0,b[0].0,b[0].0,0,',
      'b_1_0,b[1].0,b[1].0,0,',
      'a_0_0,a_0.0,a_0.0,,',
      'w_0,w.0,w.0,0,true',
      's_0,s.0,s.0,,',
      's_1,s.1,s.1,,',
      'helper0,const_0,garbage,0,true',
    ]);
    expect(buses!.map(({ role, name, lines }) => `${role} ${name} ${lines}`)).toEqual([
      'input a 0',
      'output b[0] 1',
      'output b[1] 2',
      'input a_0 3',
      'output a_0 3',
      'state s 5,6',
    ]);
    expect(gates.map(({ sourceLine }) => sourceLine)).toEqual([4, 5, 5, 4]);
  });

  it('reads other line ends, comments and upper-case keywords alike', () => {
    const text = 'module m(in a(2), out b(2))\nif a.0 then\nb ^= a\nelse skip fi a.0\n';
    const shouted = text.replace(/\b(module|in|out|if|then|else|skip|fi)\b/g, (word) => word.toUpperCase());
    for (const variant of [
      `\ufeff${text}`,
      text.replaceAll('\n', '\r'),
      text.replaceAll('\n', '/*é*/\r\n'),
      shouted,
    ]) {
      expect(parseSyrec(variant)).toEqual(parseSyrec(text));
    }
  });

  it('warns once of each value that changes width', () => {
    const warnings: string[] = [];
    const body = 'for 3 do b += a rof\nb ^= 9\nif a then skip fi a\nb -= (0 - 1); b ^= (a < 3)';
    parseSyrec(`module m(in a(4), out b(2))\n${body}`, { file: 'p', warn: (text) => warnings.push(text) });
    expect(warnings.map((text) => text.split('\n')[0])).toEqual([
      'p:2: a value of 4 bits is cut to 2',
      'p:3: 9 is cut to its lowest 2 bits',
      'p:4: a condition of 4 bits is true unless all are 0',
    ]);
  });
});

describe('a faulty SyReC program', () => {
  const doubling = (leaf: string, levels: number) =>
    Array.from({ length: levels }, (_, i) => {
      const body = i === 0 ? leaf : `call m${i - 1}(x, y) call m${i - 1}(y, x)`;
      return `module m${i}(inout x, inout y) ${body}`;
    }).join(' ');
  const chain = Array.from({ length: 5000 }, (_, i) => `module c${i}(in x(4)) call c${i + 1}(x)`).join(' ');

  it.each([
    ['c += a', /unknown signal 'c'/],
    ['a += $i', /unknown loop counter '\$i'/],
    ['a += (b + a)', /cannot be undone/],
    ['for $i = 0 to 3 do a.0 ^= a.$i rof', /cannot be undone/],
    ['call f(a, a) module f(inout x(4), in y(4)) x += y', /cannot be undone/],
    ['++= r[r[0]]', /an index reads bits/],
    ['a.0:1 <=> a.1:2', /share bits/],
    ['a <=> b.0', /cannot swap 4 bits with 1/],
    ['a = b', /expected '\^=', /],
    ['a += b + b * b', /add parentheses/],
    ['a += (b << b)', /shift distance must be a number/],
    ['a += (1 / 0)', /division by zero/],
    ['a += 4294967296', /more than 32 bits/],
    ['++= r', /takes 1 indexes, not 0/],
    ['++= r[2]', /no element 2, only 0 to 1$/],
    ['for $i = 0 to #a do ++= a.$i rof', /no bit 4.*loop-end=exclusive/],
    ['for b do skip rof', /loop bound must be a number/],
    ['for 1 to 2 step 0 do skip rof', /step 0/],
    ['for 1 to 2 step -1 do skip rof', /never gets from 1 to 2/],
    ['if a.0 then skip', /expected 'fi', found the end of the file/],
    ['skip /* more', /never ends/],
    ['skip // revdd: depth=3', /unknown setting/],
    ['wire a(1) skip', /declared twice/],
    ['wire w(0) skip', /no bits/],
    ['wire w[99999][99999] skip', /1,000,000 lines/],
    ['call f(a)', /unknown module 'f'/],
    ['call f(a) module f(in x(3)) skip', /does not fit/],
    ['skip module unused(in x) ++= y', /unknown signal 'y'/],
    ['call f(a) module f(in x(4)) call g(x) module g(in x(4)) uncall f(x)', /'f' calls itself/],
    ['for 100000 do for 100000 do skip rof rof', /2,000,000 statements/],
    ['for $i = 1 to 99999 do for $j = 1 to $i do skip rof rof', /2,000,000 statements/],
    [`wire x, y call m59(x, y) ${doubling('x += y', 60)}`, /2,000,000 statements/],
    [`wire x, y call m15(x, y) ${doubling('x += (y * y)', 16)}`, /10,000,000 gates/],
    ['for 99999 do call f(a) rof module f(in x(4)) wire w[99] skip', /1,000,000 lines/],
    [`a += ${'('.repeat(1e5)}b`, /nesting/],
    [`${'for 1 do '.repeat(1e4)}skip`, /nesting/],
    [`call c0(a) ${chain} module c5000(in x(4)) skip`, /nesting/],
  ])('is refused at its line (%#)', (body, cause) => {
    const text = `module main(inout a(4), in b(4), inout r[2](1))\n${body}`;
    expect(() => parseSyrec(text, { file: 'p.src' })).toThrow(
      expect.objectContaining({
        reason: expect.stringMatching(cause),
        location: expect.objectContaining({ file: 'p.src', line: 2 }),
      }),
    );
  });

  it('gives a circuit or a located error, whatever is cut or changed', () => {
    const random = new Random(3);
    let refused = 0;
    for (let i = 0; i < 600; i++) {
      const text = randomProgram(random);
      const [at, from] = [random.below(text.length), random.below(text.length)];
      const rest =
        i % 4 === 0 ? '' : text.slice(from, from + random.below(4)) + text.slice(at + random.below(4));
      try {
        parseSyrec(text.slice(0, at) + rest);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
        expect((error as InputError).location.line).toBeGreaterThan(0);
        refused++;
      }
    }
    expect(refused).toBeGreaterThan(300);
  });
});

describeShared('SyReC and the corpus', () => {
  const folder = join(SHARED, 'corpus/syrec');

  it('compiles every program as the interpreter runs it, but one with an undeclared signal', () => {
    const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((file) =>
      file.endsWith('.src'),
    );
    expect(files.length).toBeGreaterThan(40);
    for (const file of files) {
      const text = readFileSync(join(folder, file), 'utf8').replaceAll('\r', '');
      if (file.endsWith('/new.src')) expect(() => parseSyrec(text)).toThrow("unknown signal 'x03'");
      else expectAgreement(text, new Random(4));
    }
  });

  it("matches RevLib's compiled ALU in its interface and on samples, division by zero included", () => {
    const ours = parseSyrec(`module alu(in op(2), out x0, inout x1, inout x2)
      if (op = 0) then x0 ^= (x1 + x2) fi (op = 0)   if (op = 1) then x0 ^= (x1 - x2) fi (op = 1)
      if (op = 2) then x0 ^= (x1 * x2) fi (op = 2)   if (op = 3) then x0 ^= (x1 / x2) fi (op = 3)`);
    const theirs = parseReal(readFileSync(join(SHARED, 'corpus/real/alu_318.real'), 'utf8'));
    const signals = ({ lines }: Circuit) => lines.slice(0, 98).map((line) => ({ ...line, name: '' }));
    expect(signals(ours)).toEqual(signals(theirs));
    const random = new Random(5);
    for (const divisorBits of [0, 3, 17, 32]) {
      const start = randomStart(theirs, random).fill(0, 66 + divisorBits, 98);
      const own = ours.lines.map((_, line) => (line < 98 ? start[line] : 0));
      expect(runWords(ours, own).slice(2, 98)).toEqual(runWords(theirs, start).slice(2, 98));
    }
  });
});
