import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { bareCircuit, type Circuit } from '../../src/circuit/circuit.js';
import { control, toffoli, type Gate } from '../../src/circuit/gate.js';
import { drawCircuit } from '../../src/draw/index.js';
import { cellWidth, shorten } from '../../src/draw/labels.js';
import { angleText } from '../../src/draw/numbers.js';
import { ALL_KINDS, arbitraryCircuit, circuit } from '../support/circuits.js';
import { HOSTILE, HOSTILE_SEEN, textsOf } from './reading.js';

const BOXES: Record<string, string> = {
  ...{ v: 'V', 'v-dagger': 'V†', h: 'H', y: 'Y', z: 'Z', s: 'S', 's-dagger': 'S†', t: 'T', 't-dagger': 'T†' },
  ...{ phase: 'P', rx: 'Rx', ry: 'Ry', rz: 'Rz', u: 'U' },
};

/** The signs that a gate should leave on each line, from left to right, without angles. */
function signsOf({ kind, controls, targets: [x, y] }: Gate, width: number) {
  const signs = new Array<string>(width).fill('');
  const isPeres = kind.startsWith('peres');
  for (const { line, positive } of controls) signs[line] = (positive ? '●' : '○').repeat(isPeres ? 2 : 1);
  if (isPeres) [signs[x], signs[y]] = [kind === 'peres' ? '●⊕' : '⊕●', '⊕'];
  else if (kind === 'fredkin') signs[x] = signs[y] = '×';
  else signs[x] = BOXES[kind] ?? '⊕';
  return signs;
}

const alongLines = ({ gates, lines }: Circuit) =>
  lines.map((_, line) => gates.map((gate) => signsOf(gate, lines.length)[line]).join(''));
const anyCircuit = arbitraryCircuit({ kinds: ALL_KINDS, maxGates: 14 });

describe('a circuit as text', () => {
  it('shows controls, targets, labels, constants and garbage', () => {
    const drawn = circuit(3, 'h1 a; h1 c; t3 a -c b; f2 a c; p3 a b c; rz2:-4 a c', {
      constants: '-1-',
      garbage: '1--',
    });
    expect(`\n${drawCircuit(drawn)}`).toBe(`
    a ──┤H├──●──×──(●─●)──────●──────┤ garbage
             │  │   │ │       │
b = 1 ───────⊕──┼──(●─⊕)──────┼─────── b
             │  │   │         │
    c ──┤H├──○──×──(⊕──)──┤Rz(−π/4)├── c
`);
  });

  it('has every sign of every gate on its line, in order, however it wraps', () => {
    fc.assert(
      fc.property(anyCircuit, fc.integer({ min: 55, max: 120 }), fc.boolean(), (drawn, width, numbers) => {
        const rows = drawCircuit(drawn, { width, numbers }).split('\n');
        expect(Math.max(...rows.map(({ length }) => length))).toBeLessThanOrEqual(width);
        const seen = drawn.lines.map(({ name }) =>
          rows
            .filter((row) => row.trimStart().startsWith(`${name} `))
            .flatMap((row) => row.match(/[●○⊕×]|(?<=┤)[A-Z][a-z†]?/g) ?? [])
            .join(''),
        );
        expect(seen).toEqual(alongLines(drawn));
      }),
    );
  });

  it('keeps wires aligned after wide, combining and hostile labels', () => {
    const names = ['線路', 'e\u0301', '👩‍🔬', HOSTILE];
    const rows = drawCircuit({ lines: names.map((name) => ({ name })), gates: [] }).split('\n');
    const starts = [0, 2, 4, 6].map((row) => rows[row].split(' ─')[0]);
    expect(starts).toEqual([
      `${' '.repeat(12)}線路`,
      `${' '.repeat(15)}e\u0301`,
      `${' '.repeat(14)}👩‍🔬`,
      HOSTILE_SEEN,
    ]);
  });

  it('draws a range of a wide circuit on the lines that it touches', () => {
    const gates = Array.from({ length: 20_000 }, (_, k) => toffoli([control(k % 5000)], 5000 + (k % 5000)));
    const wide = bareCircuit(10_000, gates);
    expect(() => drawCircuit(wide)).toThrow('too large to draw: 20,000 gates on 10,000 lines');
    const text = drawCircuit(wide, { first: 7, last: 8, numbers: true });
    expect(text).toMatch(/7 gates +7 +8 +19,991 gates/);
    expect(text.match(/^ *(x\d+|⋮ \S+)/gm)!.map((name) => name.trim())).toEqual([
      '⋮ 7',
      'x7',
      'x8',
      '⋮ 4,998',
      'x5007',
      'x5008',
      '⋮ 4,991',
    ]);
  });

  it.each([{ first: 2 }, { first: 1, last: 0 }, { first: -1 }, { first: 0.5 }])(
    'refuses the range %o',
    (range) => {
      expect(() => drawCircuit(circuit(2, 't1 a; t1 b'), range)).toThrow('there are no gates from');
    },
  );
});

describe('a circuit as SVG', () => {
  const SHAPES = {
    '●': /<circle class="dot" cx="(\S+)" cy="(\S+)"/g,
    '○': /<circle class="open" cx="(\S+)" cy="(\S+)" r="4.5"/g,
    '⊕': /<circle class="open" cx="(\S+)" cy="(\S+)" r="9"/g,
    '×': /d="M(\S+) (\d+)l12 12/g,
    box: /<text x="(\S+)" y="(\S+)" text-anchor="middle">([A-Z][a-z†]?)/g,
  };

  it('has every sign of every gate on its wire, in order, however it wraps', () => {
    fc.assert(
      fc.property(anyCircuit, fc.integer({ min: 450, max: 900 }), (drawn, width) => {
        const svg = drawCircuit(drawn, { format: 'svg', width });
        expect(Number(/width="(\d+)"/.exec(svg)![1])).toBeLessThanOrEqual(width);
        const seen = drawn.lines.map(() => '');
        for (const band of svg.split('<g transform').slice(1)) {
          const wires = [...band.matchAll(/class="wire" d="M\d+ (\d+)H/g)].map(([, y]) => Number(y));
          const signs = Object.entries(SHAPES).flatMap(([shape, pattern]) =>
            [...band.matchAll(pattern)].map(([, x, y, label]) => ({ x: +x, y: +y, sign: label ?? shape })),
          );
          for (const { y, sign } of signs.sort((a, b) => a.x - b.x)) {
            seen[wires.findIndex((wire) => Math.abs(wire - y) < 8)] += sign;
          }
        }
        expect(seen).toEqual(alongLines(drawn));
      }),
    );
  });

  it('keeps labels as text', () => {
    const svg = drawCircuit({ lines: [{ name: HOSTILE }], gates: [toffoli([], 0)] }, { format: 'svg' });
    expect(textsOf(svg)).toEqual([HOSTILE_SEEN, HOSTILE_SEEN]);
    expect(svg).not.toContain('<i>');
  });
});

describe('labels', () => {
  it('are cut to a width, and never inside a character', () => {
    fc.assert(
      fc.property(fc.string({ unit: 'binary', maxLength: 60 }), (text) => {
        const cut = shorten(text, 12);
        expect(cellWidth(cut)).toBeLessThanOrEqual(12);
        expect(cut).not.toMatch(/[\p{Cs}\p{Cc}]/u);
      }),
    );
    expect(shorten('線'.repeat(9), 8)).toBe('線線線…');
    expect(shorten(`a${'\u0301'.repeat(10_000)}`).length).toBeLessThan(300);
  });

  it('give angles as fractions of π where they are', () => {
    expect([0, 1, -0.5, 3 / 8, 2 ** -20, 2, 0.123456, 3e-14].map(angleText)).toEqual([
      '0',
      'π',
      '−π/2',
      '3π/8',
      'π/1048576',
      '2π',
      '0.1235π',
      '3e−14π',
    ]);
  });
});
