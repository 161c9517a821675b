import { describe, expect, it } from 'vitest';
import { Random } from '../../../src/base/random.js';
import { range } from '../../../src/base/range.js';
import type { Circuit } from '../../../src/circuit/circuit.js';
import { check, formatDesign, parseDesign, simulate, type CheckOptions } from '../../../src/index.js';
import {
  and,
  erase,
  gate,
  isSet,
  measure,
  qasmOf,
  reset,
  teleport,
  turn,
  when,
  type Program,
  type Statement,
  type Test,
} from '../../support/dynamic-programs.js';
import { distinctLines } from '../../support/random-circuits.js';
import { branchesOf, haveSameChannel } from './channels.js';

const SEED = Number(process.env.SEED ?? 1);
const read = async (program: Program) => (await parseDesign(qasmOf(program))) as Circuit;
const pick = <Item>(random: Random, items: readonly Item[]) => items[random.below(items.length)];

function randomGate(random: Random, width: number): Statement {
  const name = pick(random, [
    'h',
    'h',
    'x',
    'x',
    'y',
    'z',
    's',
    't',
    'sx',
    'cx',
    'cx',
    'cz',
    'swap',
    'ry',
    'cp',
  ]);
  const qubits = distinctLines(random, width, /^c|^swap/.test(name) ? 2 : 1);
  return /ry|cp/.test(name)
    ? turn(name, pick(random, [0.25, 0.5, 1, 0.3]), ...qubits)
    : gate(name, ...qubits);
}

function randomTest(random: Random): Test {
  const [x, y, z] = random.shuffle(['m[0]', 'm[1]', 'm[2]']);
  const value = random.below(4);
  const word = (bit: (name: string) => number) => bit('m[0]') + 2 * bit('m[1]');
  return pick<Test>(random, [
    isSet(x),
    isSet(x),
    { text: `!${x}`, holds: (bit) => !bit(x) },
    { text: `${x} ^ ${y}`, holds: (bit) => bit(x) !== bit(y) },
    { text: `${x} && !${y} || ${z}`, holds: (bit) => !!((bit(x) && !bit(y)) || bit(z)) },
    { text: `m[0:1] != ${value}`, holds: (bit) => word(bit) !== value },
    { text: `m[0:1] == ${value}`, holds: (bit) => word(bit) === value },
    { text: `uint[2](m[0:1]) >= ${value || 1}`, holds: (bit) => word(bit) >= (value || 1) },
  ]);
}

function randomBody(random: Random, width: number, length: number, depth = 0): Statement[] {
  return range(length).map((): Statement => {
    const kind = random.below(depth > 1 ? 7 : 10);
    if (kind < 4) return randomGate(random, width);
    if (kind < 6) return measure(random.below(width), `m[${random.below(3)}]`);
    if (kind < 7) return reset(random.below(width));
    const [yes, no] = [1 + random.below(2), random.below(2)].map((size) =>
      randomBody(random, width, size, depth + 1),
    );
    return { op: 'if', test: randomTest(random), yes, no };
  });
}

/** On three qubits, with the ancillas 3 and 4. */
function randomPiece(random: Random, bit: () => string): [plain: Statement[], dynamic: Statement[]] {
  const [a, b, c] = random.shuffle([0, 1, 2]);
  const [m, n] = [bit(), bit()];
  const anded = and(a, b, 3, random.below(2) === 0);
  const plain = randomGate(random, 3);
  const halfTurn = [turn('rz', 0.5, 3), gate('sx', 3), turn('rz', 0.5, 3)];
  const whenZero: Statement = { op: 'if', test: isSet(m), yes: [], no: [gate('cz', a, b)] };
  return pick<[Statement[], Statement[]]>(random, [
    [[plain], [plain]],
    [[gate('ccx', a, b, c)], [...anded, gate('cx', 3, c), ...erase(a, b, 3, m)]],
    [
      [gate('ccx', a, b, c)],
      [...anded, gate('cx', 3, c), ...halfTurn, measure(3, m), when(m, gate('cz', a, b), gate('x', 3))],
    ],
    [[gate('cz', a, b)], [...anded, gate('h', 3), measure(3, m), whenZero, reset(3)]],
    [[turn('cp', 0.5, a, b)], [...anded, gate('s', 3), ...erase(a, b, 3, m)]],
    [
      [gate('s', a)],
      [gate('cx', a, 3), gate('s', 3), gate('h', 3), measure(3, m), when(m, turn('rz', 1, a)), reset(3)],
    ],
    [[gate('h', a)], [...teleport(a, 3, 4, [m, n]), gate('h', 4), gate('swap', a, 4)]],
    [
      [gate('t', a)],
      [gate('h', 3), gate('t', 3), gate('cx', a, 3), measure(3, m), when(m, gate('s', a)), reset(3)],
    ],
    [
      [gate('cx', a, b)],
      [
        gate('h', 3),
        gate('cx', 3, 4),
        gate('cx', a, 3),
        measure(3, m),
        when(m, gate('x', 4)),
        gate('cx', 4, b),
        gate('h', 4),
        measure(4, n),
        when(n, gate('z', a)),
        reset(3),
        reset(4),
      ],
    ],
  ]);
}

/** Loses a correction, a reset or any statement, tests another bit, or gains a gate. */
function mutated(random: Random, body: readonly Statement[], width: number): Statement[] {
  const among = (op: string) =>
    pick(
      random,
      [...body.keys()].filter((k) => body[k].op === op),
    ) ?? 0;
  const at = among('if');
  const branch = body[at];
  return pick(random, [
    body.toSpliced(at, 1),
    body.toSpliced(among('reset'), 1),
    body.toSpliced(random.below(body.length), 1),
    body.with(at, branch.op === 'if' ? { ...branch, test: randomTest(random) } : branch),
    body.toSpliced(random.below(body.length), 0, randomGate(random, width)),
  ]);
}

const writtenBy = (body: readonly Statement[]): string[] =>
  body.flatMap((each) =>
    each.op === 'measure' ? [each.bit] : each.op === 'if' ? writtenBy([...each.yes, ...each.no]) : [],
  );

/** No qubit opens with a reset or ends in a measurement, so that every one is an input and is kept. */
function framed(qubits: number, body: readonly Statement[], free = qubits): Program {
  const idle = (count: number) => range(count).flatMap((qubit) => [gate('z', qubit), gate('z', qubit)]);
  return { qubits, body: [...idle(free), ...body, ...idle(qubits)] };
}

async function expectVerdict(
  a: Program,
  b: Program,
  free: number,
  options: CheckOptions,
  counts: Record<string, number>,
) {
  const results = [...new Set(writtenBy(a.body))].filter((bit) => writtenBy(b.body).includes(bit));
  const qubits = Math.max(a.qubits, b.qubits);
  const sides = [a, b].map(({ body }) => branchesOf({ qubits, body }, free));
  const isSame = haveSameChannel(sides, results, options.compare === 'function');
  const result = await check(await read(a), await read(b), { ...options, hints: false, timeout: 20 });
  const shown = `${qasmOf(a)}\n${qasmOf(b)}\n${JSON.stringify(options)}`;
  expect(result.verdict, shown).toBe(isSame ? 'equivalent' : 'not-equivalent');
  if (!isSame) expect(result.counterexample, shown).not.toBeNull();
  counts[result.verdict] = (counts[result.verdict] ?? 0) + 1;
}

describe('dynamic programs, against density matrices', () => {
  it('decides gadgets and their mutants, beside plain circuits and beside each other', async () => {
    const random = new Random(SEED);
    const counts: Record<string, number> = {};
    for (let round = 0; round < 60; round++) {
      let bits = 0;
      const pieces = range(2).map(() => randomPiece(random, () => `m[${bits++}]`));
      const [plain, dynamic] = [0, 1].map((side) => pieces.flatMap((piece) => piece[side]));
      const changed = framed(5, round % 3 === 0 ? dynamic : mutated(random, dynamic, 5), 3);
      const compare = round % 5 === 4 ? 'function' : undefined;
      const sides = [framed(3, plain), changed];
      if (round % 2) sides.reverse();
      await expectVerdict(sides[0], sides[1], 3, { cleanAncillas: true, compare }, counts);
      if (writtenBy(changed.body).some((bit) => writtenBy(dynamic).includes(bit)) && round % 2)
        await expectVerdict(framed(5, dynamic), framed(5, changed.body), 3, { constants: '---00' }, counts);
    }
    expect(Math.min(counts.equivalent, counts['not-equivalent'])).toBeGreaterThan(20);
  });

  it('decides any small programs, with results and with scratch bits', async () => {
    const random = new Random(SEED);
    const counts: Record<string, number> = {};
    for (let round = 0; round < 90; round++) {
      const width = 2 + random.below(2);
      const body = [measure(0, 'm[0]'), ...randomBody(random, width, 5)];
      const other = [body[0], ...mutated(random, body.slice(1), width)];
      const last = round % 3 === 0 ? range(width).map((qubit) => measure(qubit, `c[${qubit}]`)) : [];
      const [a, b] = [body, other].map((each) => ({
        qubits: width,
        body: [gate('h', 0), ...framed(width, each).body, ...last],
      }));
      const options: CheckOptions =
        round % 2 ? { constants: '0'.padEnd(width, '-').split('').reverse().join('') } : {};
      await expectVerdict(
        a,
        b,
        width - (round % 2),
        { ...options, compare: round % 5 ? undefined : 'function' },
        counts,
      );
    }
    expect(Math.min(counts.equivalent, counts['not-equivalent'])).toBeGreaterThan(20);
  });

  it('writes what reads back as the same channel, in both versions', async () => {
    const random = new Random(SEED);
    let inVersion2 = 0;
    for (let round = 0; round < 30; round++) {
      const circuit = await read(framed(2, [gate('h', 0), measure(0, 'm[2]'), ...randomBody(random, 2, 5)]));
      for (const format of ['qasm', 'qasm2'] as const) {
        const text = await formatDesign(circuit, format).catch((error: Error) => {
          expect(`${format}: ${error.message}`).toMatch(
            /^qasm2: \d+: OpenQASM 2 cannot express a measurement into/,
          );
        });
        if (!text) continue;
        inVersion2 += Number(format === 'qasm2');
        expect((await check(circuit, await parseDesign(text), { hints: false })).verdict, text).toBe(
          'equivalent',
        );
      }
    }
    expect(inVersion2).toBeGreaterThan(4);
  });

  it('samples bits as often as they are likely', async () => {
    const random = new Random(SEED);
    for (let round = 0; round < 12; round++) {
      const program = framed(2, [
        gate('h', 0),
        turn('ry', 0.3, 1),
        measure(1, 'm[2]'),
        ...randomBody(random, 2, 7),
      ]);
      const gaps = new Map<string, number>();
      const add = (bits: string, share: number) => gaps.set(bits, (gaps.get(bits) ?? 0) + share);
      for (const { bits, columns } of branchesOf(program, 0))
        add(
          range(3)
            .map((k) => bits.get(`m[${k}]`) ?? 0)
            .join(''),
          columns[0].reduce((sum, each) => sum + each.abs() ** 2, 0),
        );
      for (const { bits, shots } of simulate(await read(program), ['00'], { shots: 500, seed: round }).runs)
        add(bits!.m, -shots! / 500);
      expect(Math.max(...[...gaps.values()].map(Math.abs)), qasmOf(program)).toBeLessThan(0.1);
    }
  });
});
