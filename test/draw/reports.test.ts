import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { check } from '../../src/check/check.js';
import type { CheckOptions } from '../../src/check/options.js';
import { bareCircuit, type Circuit } from '../../src/circuit/circuit.js';
import { gateText } from '../../src/circuit/gate-text.js';
import { control, toffoli } from '../../src/circuit/gate.js';
import type { Design } from '../../src/circuit/specification.js';
import { Random } from '../../src/base/random.js';
import { debug } from '../../src/debug/debug.js';
import { applyFix } from '../../src/circuit/edit.js';
import { atpgReport } from '../../src/draw/report/atpg-report.js';
import { checkReport } from '../../src/draw/report/check-report.js';
import { debugReport } from '../../src/draw/report/debug-report.js';
import { pruneReport } from '../../src/draw/report/prune-report.js';
import { generateTests } from '../../src/faults/index.js';
import { prune } from '../../src/prune/prune.js';
import { arbitraryCircuit, circuit, TOFFOLI, truthTable, WITH_V } from '../support/circuits.js';
import { runClassical, stateOf } from '../support/oracle.js';
import { figuresOf, rowsOf, textsOf, unescaped, verdictOf } from './reading.js';

const textOf = ({ gates, lines }: Circuit) => gates.map((gate) => gateText(gate, lines));
type Figure = ReturnType<typeof figuresOf>[0];
const without = ({ gates }: Figure, left: string) =>
  gates.filter(({ mark }) => mark !== left).map(({ text }) => text);
const marked = ({ gates }: Figure, wanted: string) =>
  gates.filter(({ mark }) => mark === wanted).map(({ index }) => index);
const checked = async (a: Design, b: Design, options: CheckOptions = {}) =>
  checkReport(a, b, await check(a, b, options), options);

function randomCircuit(width: number, length: number) {
  const random = new Random(5);
  const gate = (target: number) =>
    toffoli([control((target + 1 + random.below(width - 1)) % width, random.below(2) === 0)], target);
  return bareCircuit(
    width,
    Array.from({ length }, () => gate(random.below(width))),
  );
}

describe("check's page", () => {
  it('writes the values of the counterexample on the wires, and dims the gates that do not fire', () =>
    fc.assert(
      fc.asyncProperty(arbitraryCircuit({ kinds: TOFFOLI, masks: false }), async (a) => {
        const b = { ...a, gates: [...a.gates, toffoli([control(0)], 1)] };
        const result = await check(a, b, { hints: false });
        const start = stateOf(result.counterexample!.input);
        const figures = figuresOf(checkReport(a, b, result, {}));
        [a, b].forEach(({ gates, lines }, side) => {
          const after = (count: number) => runClassical(gates.slice(0, count), start);
          expect(marked(figures[side], 'idle')).toEqual(
            [...gates.keys()].filter((k) => after(k) === after(k + 1)),
          );
          const rows = figures[side].svg.split('\n').filter((row) => row.includes('class="wire'));
          const values = rows.map((row) => textsOf(row).filter((text) => /^[01]$/.test(text)));
          expect(values.map((row) => [row[0], row.at(-1)].map(Number))).toEqual(
            lines.map((_, line) => [(start >> line) & 1, (after(gates.length) >> line) & 1]),
          );
          expect(figures[side].svg.match(/(?<=wrong"[^>]*>)\w/g)).toEqual(['b']);
        });
      }),
      { numRuns: 30 },
    ));

  it('names the comparison, and shows no phase where a superposition is measured', async () => {
    const page = await checked(circuit(2, 'h1 a'), circuit(2, 'h1 a; t1 a'), { compare: 'measured' });
    expect(page).toMatch(/Compared as.*measured/s);
    expect(page).toContain('different distributions on their superposition');
    expect(page).toContain('trace distance of 1');
    expect(page).not.toContain('Relative phase');
  });

  it('marks a dirty ancilla that only one side has', async () => {
    const page = await checked(circuit(2, 't2 a b'), circuit(3, 't2 a b; t2 a c'), { cleanAncillas: true });
    expect(page).toContain('(clean ancilla)');
    expect(figuresOf(page).map(({ svg }) => svg.match(/(?<=wrong"[^>]*>)\w/g))).toEqual([null, ['c']]);
  });

  it('follows the matching of lines that are in another order', async () => {
    const a = circuit(3, 't3 a -b c');
    const page = await checked(a, { lines: a.lines.toReversed(), gates: [] });
    const [input] = /(?<=input )[01]{3}/.exec(page)!;
    expect(page.match(/(?<=input )[01]{3}/g)).toEqual([input, [...input].reverse().join('')]);
    expect(input).toMatch(/^10/);
  });

  it('gives both inputs of a difference in phase, and the phase on each', async () => {
    const page = await checked(circuit(2, 't2 a b; s1 b'), circuit(2, 't2 a b'));
    const phases = rowsOf(page).slice(1);
    expect(phases.map(([, phase]) => phase).sort()).toEqual(['0', 'π/2']);
    for (const [input, phase] of phases) expect(phase === '0').toBe(input[0] === input[1]);
    expect(figuresOf(page)).toHaveLength(4);
  });

  it('shows the rows of a function that cover the input, on either side', async () => {
    const sides = [circuit(2, 't2 a b', { garbage: '1-' }), truthTable(2, ['0', '1', '1', '1'])];
    for (const [a, b] of [sides, sides.toReversed()]) {
      const page = await checked(a, b);
      expect(rowsOf(page).slice(-2)).toEqual([
        ['x0 x1', 'f0'],
        ['11', '1'],
      ]);
      expect(figuresOf(page)).toHaveLength(1);
    }
  });

  it('claims a proof only for an exact "equivalent"', async () => {
    const [a, b] = [circuit(2, 'h1 b; z2 a b; h1 b'), circuit(2, 't2 a b')];
    const pages = [
      await checked(a, b),
      await checked(a, b, { engine: 'bdd' }),
      await checked(circuit(1, 'rx1:3 a; rx1:3 a; rx1:3 a'), circuit(1, 't1 a')),
    ];
    expect(pages.map((page) => [verdictOf(page), page.includes('This is a proof')])).toEqual([
      ['Equivalent', true],
      ['Unknown', false],
      ['Equivalent', false],
    ]);
  });

  it('marks the stretches where no input can be shown', async () => {
    const [a, b] = [circuit(2, 'h1 a; s1 a; s1 b; h1 a'), circuit(2, 'h1 a; h1 a')];
    const stretch = { a: { from: 1, to: 3 }, b: { from: 1, to: 1 } };
    const page = checkReport(a, b, { ...(await check(a, b)), counterexample: null, stretch }, {});
    expect(figuresOf(page).map((figure) => marked(figure, 'suspect'))).toEqual([[1, 2], []]);
  });

  it.each([20, 10_000])('finds the one wrong gate among 50,000 on %i lines', async (width) => {
    const a = randomCircuit(width, 50_000);
    const gates = a.gates.toSpliced(31_234, 0, toffoli([], 3));
    const plain = await checked(a, { ...a, gates }, { hints: false });
    expect(marked(figuresOf(plain)[1], 'suspect')).toEqual([31_234]);
    expect(plain.length).toBeLessThan(1e6);
    if (width < 100) return;
    // With other gates at both ends, only the values can tell the place.
    const idle = [toffoli([], 0), toffoli([], 0)];
    const [, figure] = figuresOf(
      await checked(a, { ...a, gates: [...idle, ...gates, ...idle] }, { hints: false }),
    );
    expect(figure.gates).toContainEqual({ mark: '', index: 31_236, text: 't1 x3' });
  });

  it.each([10, 32])('shows the gates that lead to the wrong top bit of an adder of %i bits', async (bits) => {
    const [a, b, carry] = [0, 1, 2].map((k) => (bit: number) => 3 * bit + k);
    const stage = (bit: number) => [
      toffoli([control(a(bit)), control(b(bit))], carry(bit + 1)),
      toffoli([control(a(bit))], b(bit)),
      toffoli([control(carry(bit)), control(b(bit))], carry(bit + 1)),
      toffoli([control(carry(bit))], b(bit)),
    ];
    const padding = Array.from({ length: 60 }, () => toffoli([], 0));
    const gates = [...padding, ...[...Array(bits).keys()].flatMap(stage)];
    const adder = bareCircuit(3 * bits + 3, gates);
    // No gate of the adder changes the wrong output on this input, and the two lists share nothing.
    const other = { ...adder, gates: [toffoli([], b(bits - 1))] };
    const result = await check(adder, other, { hints: false });
    const input = '0'.repeat(adder.lines.length);
    const outputs = result.counterexample!.outputs.map((each, line) => ({
      ...each,
      differs: line === b(bits - 1),
    }));
    const counterexample = { ...result.counterexample!, input, inputB: input, outputs };
    const [figure] = figuresOf(checkReport(adder, other, { ...result, counterexample }, {}));
    const shown = figure.gates.map(({ index }) => index);
    expect(shown).toEqual(expect.arrayContaining([1, 3, 6].map((back) => gates.length - back)));
    expect(Math.min(...shown)).toBeGreaterThanOrEqual(padding.length);
  });

  it('says so if no gate acts on the wrong output', async () => {
    const a = randomCircuit(30, 100);
    const lines = bareCircuit(31, []).lines;
    const page = await checked(
      { ...a, lines },
      { lines, gates: [...a.gates, toffoli([], 30)] },
      { hints: false },
    );
    expect(page.match(/No gate has \w+ as its target/g)).toEqual(['No gate has x30 as its target']);
  });

  it('explains a counterexample that lists no outputs', async () => {
    const [a, b] = [circuit(2, 'h1 a; s1 a'), circuit(2, 'h1 a')];
    const result = await check(a, b);
    const counterexample = {
      ...result.counterexample!,
      outputs: [],
      roundTrip: { line: 'a', probability: 0.5 },
    };
    expect(checkReport(a, b, { ...result, counterexample }, {})).toMatch(
      /backwards flips .*>a<.* probability 0.5/,
    );
  });

  it('counts the controls that it cannot show', async () => {
    const controls = Array.from({ length: 999 }, (_, line) => control(line));
    const page = await checked(bareCircuit(1000, [toffoli(controls, 999)]), bareCircuit(1000, []), {
      hints: false,
    });
    const [{ svg }] = figuresOf(page);
    expect(svg.match(/class="dot"/g)!.length + Number(/rx="7"\/><text[^>]*>(\d+)/.exec(svg)![1])).toBe(999);
  });
});

describe("debug's page", () => {
  it('draws each fix so that the old circuit and the fixed one can both be read off', () =>
    fc.assert(
      fc.asyncProperty(
        arbitraryCircuit({ kinds: TOFFOLI, maxLines: 3, maxGates: 4, masks: false }),
        fc.nat(),
        async (golden, at) => {
          const faulty = {
            ...golden,
            gates: golden.gates.toSpliced(at % 4, at % 3, ...(at % 2 ? [toffoli([], 0)] : [])),
          };
          const result = await debug(faulty, golden, { maxErrors: 2, gates: 'mixed', limit: 10 });
          fc.pre(result.status === 'fixed');
          const figures = figuresOf(debugReport(result, {}));
          expect(figures.map((figure) => [without(figure, 'added'), without(figure, 'removed')])).toEqual(
            result.groups.map((group) => [textOf(faulty), textOf(applyFix(faulty, group))]),
          );
        },
      ),
      { numRuns: 25 },
    ));

  it('has a page for a right circuit, for no fix and for no answer', async () => {
    const [faulty, golden] = [circuit(5, 't1 a; t1 b; t1 c; t1 d; t1 e'), circuit(5, '')];
    const noFix = await debug(faulty, golden, { maxErrors: 2 });
    const results = [await debug(golden, golden), noFix, await debug(faulty, golden, { timeout: 0 })];
    const pages = results.map((result) => debugReport(result, { maxErrors: 2 }));
    expect(pages.map(verdictOf)).toEqual(['Already right', 'No fix with up to 2 edits', 'Unknown']);
    expect(pages[1]).toContain(`>${noFix.counterexample!.input}</code>`);
    expect(marked(figuresOf(pages[1])[0], 'suspect')).toContain(noFix.suspects[0].index);
  });
});

describe("prune's page", () => {
  it('draws the edits so that the input and the result can both be read off', () =>
    fc.assert(
      fc.asyncProperty(arbitraryCircuit({ kinds: WITH_V, maxLines: 3, maxGates: 8 }), async (input) => {
        const result = await prune(input, { force: true });
        const [figure] = figuresOf(pruneReport(input, result, 'c'));
        expect([without(figure, 'added'), without(figure, 'removed')]).toEqual([
          textOf(input),
          textOf(result.circuit),
        ]);
      }),
      { numRuns: 30 },
    ));

  it.each([20, 300])('marks each pruned gate of a long circuit on %i lines', async (width) => {
    const chain = Array.from({ length: 2000 }, (_, k) => toffoli([control(k % width)], (k + 1) % width));
    const input = bareCircuit(width, chain.toSpliced(1500, 0, chain[1500]).toSpliced(70, 0, chain[70]));
    const result = await prune(input, { passes: ['commute'] });
    const removed = figuresOf(pruneReport(input, result, 'c')).flatMap((figure) => marked(figure, 'removed'));
    expect(removed).toEqual(expect.arrayContaining([70, 71, 1501, 1502]));
    expect(new Set(removed)).toEqual(new Set(result.edits.map(({ index }) => index)));
  });
});

describe("atpg's page", () => {
  const cellsOf = (page: string) =>
    [...page.matchAll(/--share:(\d+)%" title="([^"]*)"/g)].map(
      ([, share, title]) => `${unescaped(title)} ${share}`,
    );

  it('has a cell for each fault and test that says whether the outputs change', () =>
    fc.assert(
      fc.asyncProperty(arbitraryCircuit({ kinds: TOFFOLI }), fc.boolean(), async (subject, hideGarbage) => {
        const result = await generateTests(subject, { models: ['smgf'], hideGarbage });
        fc.pre(result.tests.length > 0);
        const { gates, lines } = subject;
        const seen = stateOf(lines.map(({ garbage }) => (garbage && hideGarbage ? 0 : 1)).join(''));
        const detects = (test: string, gate: number) =>
          ((runClassical(gates, stateOf(test)) ^ runClassical(gates.toSpliced(gate, 1), stateOf(test))) &
            seen) !==
          0;
        const row = (name: string, holds: (gate: number) => boolean) =>
          gates.map((_, gate) => `smgf:${gate}, detected by ${name}: ${holds(gate) ? 'yes 100' : 'no 0'}`);
        expect(cellsOf(atpgReport(subject, result, 'c', { hideGarbage }))).toEqual([
          ...result.tests.flatMap((test, k) => row(`test ${k + 1}`, (gate) => detects(test, gate))),
          ...row('no test', (gate) => !result.tests.some((test) => detects(test, gate))),
        ]);
      }),
      { numRuns: 25 },
    ));

  it('plots the coverage, and marks the gate of an untestable fault', async () => {
    const subject = circuit(3, 't2 a b; t2 -a b; t2 c a; t1 c', { constants: '--0' });
    const page = atpgReport(subject, await generateTests(subject, { models: ['smgf'] }), 'c', {});
    expect(verdictOf(page)).toBe('2 tests detect 75% of the faults');
    const heights = /class="curve" d="M\S+ (\S+)L\S+ (\S+)L\S+ (\S+)"/.exec(page)!.slice(1);
    const grid = [...page.matchAll(/class="grid" d="M\S+ ([\d.]+)/g)].map(([, y]) => y);
    expect(heights.map((y) => 25 * grid.indexOf(y))).toEqual([0, 50, 75]);
    expect(marked(figuresOf(page)[0], 'suspect')).toEqual([2]);
  });

  it('says what a large table leaves out', async () => {
    const subject = randomCircuit(30, 6000);
    const result = await generateTests(subject, { models: ['smgf'], strategy: 'fill-random' });
    const page = atpgReport(subject, result, 'c', {});
    expect(page).toContain('A column stands for 131 faults, of which 66 were simulated');
    expect(page.length).toBeLessThan(1e6);
    expect(atpgReport(subject, result, 'c', { timeout: -1 })).toContain('no time left');
  });

  it('has a page for a circuit with no fault', async () => {
    const empty = circuit(2, '');
    const page = atpgReport(empty, await generateTests(empty, { models: ['smgf'] }), 'c', {});
    expect(verdictOf(page)).toBe('No faults to test');
    expect(page).not.toMatch(/NaN|undefined/);
  });
});
