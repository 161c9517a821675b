import { describe, expect, it } from 'vitest';
import { check } from '../../src/check/check.js';
import { decide } from '../../src/check/decide.js';
import { findHint } from '../../src/check/hints/hints.js';
import type { CheckOptions } from '../../src/check/options.js';
import type { Design } from '../../src/circuit/specification.js';
import { Budget } from '../../src/base/budget.js';
import { Random } from '../../src/base/random.js';
import { parseDesign } from '../../src/formats/format-table.js';
import { matchDesigns } from '../../src/problem/matching.js';

const qasm = (width: number, gates: string): Promise<Design> =>
  parseDesign(
    `OPENQASM 2.0;\ninclude "qelib1.inc";\nqreg q[${width}];\n${gates.replace(/q(\d+)/g, 'q[$1]')}\n`,
  );

/** The flags of the one hint that a refuted pair gets, after checking that a user who gives them gets a proof. */
async function hinted(a: Design, b: Design, options: CheckOptions = {}): Promise<string | undefined> {
  // Not through `check`, whose one second for hints is too little on a busy machine.
  const budget = new Budget({ timeout: 30 });
  const pair = matchDesigns(a, b, options);
  const decision = await decide(pair.problem, { budget });
  if (decision.verdict !== 'not-equivalent') throw new Error(`the pair is ${decision.verdict}`);
  const { hints, hintOptions } = await findHint([a, b], pair, decision.witness, options, budget);
  if (hints.length === 0) return undefined;
  expect(hints).toHaveLength(1);
  const flags = /\((--.*)\)$/.exec(hints[0])![1];
  const given = [...flags.matchAll(/(?:^| )--([a-z-]+)(?:=(\S+)| (?!--|in place)(\S+))?/g)].map(
    ([, name, x, y]) => [
      name.replace(/-./g, (dash) => dash[1].toUpperCase()),
      x ?? y ?? !flags.endsWith(`in place of --${name}`),
    ],
  );
  expect((await check(a, b, { ...options, ...Object.fromEntries(given) })).verdict).toBe('equivalent');
  expect((await check(a, b, { ...options, ...hintOptions })).verdict).toBe('equivalent');
  return flags;
}

describe('the hint', () => {
  it.each<[string, number, string, string, string | undefined]>([
    ['phase between inputs', 1, 't q0; h q0;', 'h q0;', '--ignore-phase'],
    ['phase that no measurement sees', 1, 'h q0; t q0;', 'h q0;', '--compare measured'],
    ['agreement on zeros', 2, 'cx q0,q1; h q0;', 'h q0;', '--constants 00'],
    ['reversed lines, before phase', 2, 't q0;', 't q1;', '--map reverse'],
    ['a dropped swap, before zeros', 3, 'swap q0,q1; h q2;', 'h q2;', '--map out:q0=q1,out:q1=q0'],
    [
      'a dropped swap and phase',
      3,
      't q2; swap q0,q1; h q2;',
      'h q2;',
      '--map out:q0=q1,out:q1=q0 --ignore-phase',
    ],
    ['unrelated circuits', 2, 'h q0;', 'x q1;', undefined],
  ])('for %s', async (_, width, a, b, flags) => {
    expect(await hinted(await qasm(width, a), await qasm(width, b))).toBe(flags);
  });

  it('offers --ancillas where one is not clean', async () => {
    const [a, b] = [await qasm(2, 'cx q0,q1;'), await qasm(3, 'cx q0,q2; cx q2,q1;')];
    expect(await hinted(a, b, { cleanAncillas: true })).toBe('--ancillas in place of --clean-ancillas');
  });

  it('keeps a constant 1 in the all-zero input', async () => {
    const [a, b] = [await qasm(2, 'cx q0,q1; h q0;'), await qasm(2, 'h q0;')];
    expect(await hinted(a, b, { constants: '-1' })).toBe('--constants 01');
  });

  it('finds a reversed garbage mask together with reversed lines', async () => {
    const header =
      '.numvars 3\n.variables f y x\n.inputs 0 y x\n.outputs f y x\n.constants 0--\n.garbage 11-';
    const a = await parseDesign(`${header}\n.begin\nt3 x -y f\n.end\n`, { format: 'real' });
    const b = await parseDesign('.i 2\n.o 1\n10 1\n.e\n', { format: 'pla' });
    expect(await hinted(a, b)).toBe('--garbage=-11, --map reverse');
  });

  it('finds swaps that are not written as such', async () => {
    const random = new Random();
    const cx = (c: number, t: number): string => `h q${t}; cz q${c},q${t}; h q${t};`;
    for (let round = 0; round < 10; round++) {
      const body = Array.from({ length: 25 }, () => {
        const line = random.below(4);
        const gates = [
          `h q${line};`,
          `s q${line};`,
          `t q${line};`,
          cx(line, (line + 1 + random.below(3)) % 4),
        ];
        return gates[random.below(4)];
      }).join('');
      const [a, b] = [await qasm(4, body + cx(0, 2) + cx(2, 0) + cx(0, 2)), await qasm(4, body)];
      expect(await hinted(a, b)).toBe('--map out:q0=q2,out:q2=q0');
    }
  });

  it('finds a cycle of outputs that no swap and no small state shows', async () => {
    const random = new Random();
    const cx = (c: number, t: number): string => `h q${t}; cz q${c},q${t}; h q${t};`;
    const swap = (x: number, y: number): string => cx(x, y) + cx(y, x) + cx(x, y);
    const body = Array.from({ length: 300 }, () => {
      const line = random.below(30);
      return `h q${line}; t q${line}; cz q${line},q${(line + 1 + random.below(29)) % 30};`;
    }).join('');
    const [a, b] = [await qasm(30, body), await qasm(30, body + swap(2, 9) + swap(9, 20))];
    expect(await hinted(a, b)).toBe('--map out:q2=q20,out:q9=q2,out:q20=q9');
  });

  it('finds a dropped swap after an entangling circuit of 60 qubits', async () => {
    const each = (gate: (line: number) => string): string =>
      Array.from({ length: 59 }, (_, k) => gate(k)).join('');
    const body = each((k) => `h q${k}; t q${k};`) + each((k) => `cz q${k},q${k + 1};`);
    const [a, b] = [
      await qasm(60, `swap q3,q59; ${body}`),
      await qasm(
        60,
        body.replace(/q(3|59)\b/g, (q) => (q === 'q3' ? 'q59' : 'q3')),
      ),
    ];
    expect(await hinted(a, b)).toBe('--map out:q3=q59,out:q59=q3');
  });
});
