// For each check of the checker, a certificate that only this check stops.
import { describe, expect, it } from 'vitest';
import { objectionTo } from '../../../src/audit/certificate/checker.js';
import { MergedGraph } from '../../../src/audit/certificate/merged-graph.js';
import { plainMiter } from '../../../src/audit/certificate/miter.js';
import { sumVanishes } from '../../../src/audit/certificate/polynomial.js';
import { Budget } from '../../../src/base/budget.js';
import { certify, verify } from '../../../src/check/certificates.js';
import type { AnyDesign } from '../../../src/circuit/boolean-function.js';
import { parseDesign } from '../../../src/formats/index.js';
import { matchDesigns } from '../../../src/problem/matching.js';
import type { ProblemOptions } from '../../../src/problem/options.js';
import type { Problem } from '../../../src/problem/problem.js';
import { circuit, linesFor, truthTable, type Masks } from '../../support/circuits.js';
import { blindProofs, graphSteps, proof } from './support.js';

const pair = (width: number, a: string, b: string, masks: Masks = {}, options: ProblemOptions = {}) =>
  matchDesigns(circuit(width, a, masks), circuit(width, b, masks), options).problem;
const objection = (problem: Problem, text: string | string[], budget = new Budget()) =>
  objectionTo(problem, [text].flat(), budget);
const reason = (problem: Problem, steps: string) => objection(problem, proof(steps))?.reason ?? 'accepted';
const isProved = (problem: Problem) => blindProofs(problem).some((text) => !objection(problem, text));
const qasm = (body: string) =>
  parseDesign(`OPENQASM 2.0; include "qelib1.inc"; qreg q[2]; creg c[2]; ${body}`, {
    file: 'a.qasm',
    dynamic: true,
  });

/** Node 3 is a ⊕ b; nodes 4 and 5 compare the outputs, so 5 equals a; the root is their OR. */
const CNOT = pair(2, 't2 a b', '');
const SAME = pair(1, '', '');

describe('the text of a certificate', () => {
  it.each([
    ['', 1, /cut off/],
    ['revdd-certificate 1\nrotations\n', 3, /cut off/],
    ['.version 1\nrotations\nend', 1, /not a certificate/],
    ['other 1\nrotations\nend', 1, /not a certificate/],
    ['revdd-certificate 2\nrotations\nend', 1, /version 2, and this revdd reads version 1/],
    ['revdd-certificate 1\nrotate\nend', 2, /expected "graph" or "rotations"/],
    ['revdd-certificate 1\nrotations\nend\nend', 4, /after the end/],
    ['revdd-certificate 1\nrotations\nagain -1\nend', 3, /whole numbers/],
    ['revdd-certificate 1\nrotations\nagain : 1.5\nend', 3, /whole numbers/],
    ['revdd-certificate 1\nrotations\nagain : 4294967296\nend', 3, /whole numbers/],
  ])('refuses %j', (text, line, cause) => {
    expect(objection(SAME, text)).toEqual({ line, reason: expect.stringMatching(cause) });
  });

  it('may be cut anywhere, and have comments, capitals and Windows line ends', () => {
    expect(
      objection(SAME, [...'\ufeffREVDD-certificate 1\r\n# by hand: 7\r\n\r\n Rotations \r\nend']),
    ).toBeUndefined();
  });

  it('is not held in memory if a line has no end', () => {
    const piece = ' '.repeat(1 << 20);
    expect(objection(SAME, new Array<string>(40).fill(piece))?.reason).toBe('the line is too long');
  });

  it('is given up at the time limit, however long it goes on', () => {
    function* endless() {
      yield 'revdd-certificate 1\nrotations\n';
      for (;;) yield 'again\n';
    }
    expect(objectionTo(SAME, endless(), new Budget({ timeout: 0.02 }))?.reason).toBe('out of time');
  });
});

describe('a graph', () => {
  it.each([
    ['graph 4', /made for other circuits/],
    ['graph 7', /root of the miter is not shown/],
    ['graph 7; table 10 0', /truth tables .* differ/],
    ['graph 7; table 10 2 : 3', /truth tables .* differ/],
    ['graph 7; sum 10 0', /does not vanish/],
    ['graph 7; sum 10 3', /does not vanish/],
    ['graph 7; clause 11 : 3 5', /unit propagation/],
    ['graph 7; clause : 3 5', /unit propagation/],
    ['graph 7; clause 11 : 7', /not proved yet/],
    ['graph 7; clause 3 : 1', /no gate/],
    ['graph 7; table 14 0', /no such edge/],
    ['graph 7; table 10', /no such step/],
    ['graph 7; merge 10 2', /no such step/],
  ])('refuses %s', (steps, cause) => expect(reason(CNOT, steps)).toMatch(cause));

  it('refuses a table that could not be finished', () => {
    const names = linesFor(34).map(({ name }) => name);
    const wide = pair(34, `t34 ${names.join(' ')}`, `t34 ${names.join(' ')}`);
    expect(reason(wide, graphSteps(wide)[0])).toMatch(/32 inputs at most/);
  });

  it('gives up a polynomial that outgrows its limit', () => {
    const negative = 't7 -a -b -c -d -e -f g';
    const miter = plainMiter(pair(7, negative, negative), new Budget());
    const window = new MergedGraph(miter).window(miter.root, 0, []);
    expect([20, 20_000].map((most) => sumVanishes(window, new Budget(), most))).toEqual([false, true]);
  });

  it('tries every row of a table', () => {
    const names = linesFor(12).map(({ name }) => name);
    for (const negative of [0, 0x7ff, 0x400, 0x3ff, 0x20, 0x1e0]) {
      const controls = names.slice(0, 11).map((name, k) => ((negative >> k) & 1 ? `-${name}` : name));
      const needle = pair(12, `t12 ${controls.join(' ')} l`, '');
      for (const steps of graphSteps(needle)) expect(reason(needle, steps)).not.toBe('accepted');
    }
  });
});

describe('rotations', () => {
  // T·H·T·H and T·T·H·H have the same rotations but for their order.
  const SWAPPED = pair(1, 'q1:4 a; h1 a; q1:4 a; h1 a', 'h1 a; q1:4 a; h1 a; q1:4 a');
  it.each([
    [SWAPPED, 'merge 2 0; merge 3 1', /does not commute/],
    [SWAPPED, 'polynomial', /do not all commute/],
    [pair(2, 'q1:4 a', 'q1:4 b'), 'merge 1 0', /different axes/],
    [pair(1, 'q1:4 a', 'q1:4 a'), 'merge 2 0', /no such rotation/],
    [pair(1, 'q1:4 a; q1:4 a', 'q1:4 a; q1:4 a'), 'merge 2 1; merge 1 0', /no such rotation/],
    [pair(1, 'q1:4 a', ''), '', /rotations are left/],
    [pair(1, 'q1:4 a; q1:4 a', ''), 'merge 1 0', /with a phase/],
    [pair(1, 'z1 a', ''), '', /with a phase/],
    [pair(1, 't1 a', ''), '', /input does not come back/],
    [pair(2, 't1 a', '', { constants: '0-' }), '', /constant does not come back/],
    [
      pair(2, 'h1 a; q1:4 a; h1 a; q1:4 a', 'h1 a; q1:4 a; h1 a', { constants: '0-' }),
      'again; merge 1 0',
      /pending|axes/,
    ],
    [pair(2, '', '', { garbage: '-1' }), '', /some are garbage/],
    [SAME, 'table 0 0', /no such step/],
    [matchDesigns(circuit(1, ''), truthTable(1, ['0', '1'])).problem, '', /only two circuits/],
  ])('refuses case %#', (problem, steps, cause) =>
    expect(reason(problem, `rotations; ${steps}`)).toMatch(cause),
  );

  it('keeps Z on a constant that a rotation flips', () => {
    const flipped = pair(2, 'rx1:4 a; q1:4 a; rx1:-4 a', '', { constants: '0-' });
    expect(isProved(flipped)).toBe(false);
    expect(isProved(pair(2, 'q1:4 a', '', { constants: '0-' }))).toBe(true);
  });

  it('refuses what it cannot hold', () => {
    const names = linesFor(17).map(({ name }) => name);
    expect(reason(pair(17, `t17 ${names.join(' ')}`, ''), 'rotations')).toMatch(/too many controls/);
    expect(reason(pair(1, `q1:${2 ** 69} a`, ''), 'rotations')).toMatch(/finer than/);
    expect(reason(pair(8193, '', ''), 'rotations')).toMatch(/too many qubits/);
    const large = `t16 ${names.slice(1).join(' ')};`;
    expect(reason(pair(17, large.repeat(5), ''), 'rotations')).toMatch(/too many rotations/);
    const ladder = linesFor(24)
      .slice(1)
      .map(({ name }) => `t2 ${name} a`);
    const parity = [
      ...ladder.map((step) => `q1:4 ${step.split(' ')[1]}`),
      'q1:4 a',
      ...ladder,
      `q1:${2 ** 30} a`,
    ];
    expect(reason(pair(24, parity.join(';'), ''), 'rotations; polynomial')).toMatch(/too many terms/);
  });
});

describe('the claim', () => {
  const garbage = { constants: '-0', garbage: '-1' };
  it.each<[string, Problem]>([
    ['V against nothing', pair(1, 'v1 a', '')],
    ['V against V+', pair(1, 'v1 a', 'v+1 a')],
    ['a halfway control', pair(2, 'v1 a; t2 a b', 't2 a b')],
    ['Z read as a power of V', pair(1, 'z1 a', 'v+1 a')],
    ['a circuit that a reader rounded', { ...SAME, rounded: true }],
    ['a copy in garbage, as state', pair(2, 't2 a b', '', garbage, { compare: 'state' })],
    ['a copy in garbage before V, by default', pair(2, 't2 a b; v1 a', 'v1 a', garbage)],
    ['the same, as measured', pair(2, 't2 a b; v1 a', 'v1 a', garbage, { compare: 'measured' })],
    ['a phase beside clean garbage', pair(2, 'z1 a', '', garbage)],
    ['an expected sign', matchDesigns(circuit(1, ''), undefined, { expect: 'phase = a' }).problem],
    ['one cared input', pair(2, 't2 a b', '', {}, { spec: truthTable(2, ['00', '00', '--', '-0']) })],
  ])('is not proved for %s', (_, problem) => expect(isProved(problem)).toBe(false));

  it.each<[string, Problem]>([
    [
      'a copy in garbage before V, as function',
      pair(2, 't2 a b; v1 a', 'v1 a', garbage, { compare: 'function' }),
    ],
    ['clean garbage, as state', pair(2, 't2 a b; t2 a b', '', garbage, { compare: 'state' })],
    ['the same garbage, as state', pair(2, 't2 a b', 't2 -a b; t1 b', garbage, { compare: 'state' })],
    [
      "a difference in don't-cares",
      pair(2, 't2 a b', '', {}, { spec: truthTable(2, ['00', '00', '--', '0-']) }),
    ],
  ])('is proved for %s', (_, problem) => expect(isProved(problem)).toBe(true));

  it('cannot pair the lines of a function', () => {
    const { problem } = matchDesigns(circuit(1, ''), truthTable(1, ['0', '1']));
    expect(reason(problem, 'paired; rotations')).toMatch(/only two circuits have lines/);
  });

  it('cannot be read from one line twice', () => {
    const { a, b } = pair(2, 't2 a b', '');
    const twice = { outputs: Int32Array.of(0, 0) };
    expect(isProved({ ...CNOT, a: { ...a, ...twice }, b: { ...b, ...twice } })).toBe(false);
  });

  it.each([
    ['h q[0]; measure q[0] -> c[0]; if (c == 1) x q[1];', /middle of a circuit/],
    ['rz(0.3) q[0];', /exact angles/],
  ])('has no certificate with %s', async (body, cause) => {
    const design = (await qasm(body)) as AnyDesign;
    expect(await certify(design, design)).toEqual({
      certificate: null,
      reason: expect.stringMatching(cause),
    });
    expect(await verify(design, design, proof('rotations'))).toMatchObject({
      accepted: false,
      reason: expect.stringMatching(cause),
    });
  });

  it('needs a placement that is given', async () => {
    await expect(verify(circuit(1, ''), circuit(1, ''), '', { map: 'auto' })).rejects.toThrow(
      /one placement/,
    );
  });
});
