import { describe, expect, it } from 'vitest';
import { check } from '../../src/check/check.js';
import type { Circuit } from '../../src/circuit/circuit.js';
import type { Specification } from '../../src/circuit/specification.js';
import { Random } from '../../src/base/random.js';
import { parseDesign } from '../../src/formats/index.js';
import { prune, type PruneOptions } from '../../src/prune/index.js';
import { SCALE } from './support.js';

const parseCircuit = async (text: string, format: 'qasm' | 'real'): Promise<Circuit> =>
  (await parseDesign(text, { format })) as Circuit;

const program = (width: number, body: string, layout = ''): Promise<Circuit> =>
  parseCircuit(
    `${layout}OPENQASM 2.0;\ninclude "qelib1.inc";\nqreg q[${width}];\ncreg c[2];\n${body.replace(/ (\d)/g, ' q[$1]')}\n`,
    'qasm',
  );

/** The kinds of the gates that are left, once `check` has accepted them. */
async function kindsLeft(input: Circuit, options: PruneOptions = {}): Promise<string> {
  const { circuit } = await prune(input, options);
  expect((await check(input, circuit, options)).verdict).toBe('equivalent');
  expect(circuit).toMatchObject({ ...input, lines: circuit.lines, gates: circuit.gates });
  return circuit.gates.map(({ kind }) => kind).join(' ');
}

describe('prune keeps what check compares', () => {
  const ancilla = { constants: '--0', garbage: '--1' };
  const phaseByAncilla = 'ccx 0, 1, 2; s 2; ccx 0, 1, 2;';

  it('keeps phase beside the spare qubits of a layout', async () => {
    const routed = await program(3, 's 1; cx 1, 2; cx 2, 1; cz 0, 2;', '// i 0 1\n// o 0 2\n');
    expect(await kindsLeft(routed)).toMatch(/^s .*\bz\b/);
  });

  it('keeps the phase and the clean-up of garbage that comes back clean', async () => {
    const input = await program(3, `${phaseByAncilla} t 0;`);
    expect((await prune(input, ancilla)).comparison).toBe('state');
    expect(await kindsLeft(input, ancilla)).toMatch(/\bs\b.* t$/);
    expect(await kindsLeft(input, { ...ancilla, compare: 'function' })).toBe('');
  });

  it('keeps a phase that a measurement shows beside other garbage', async () => {
    const garbage = '-1';
    expect(await kindsLeft(await program(2, 'z 0; h 0; x 1;'), { garbage })).toBe('z h');
    expect(await kindsLeft(await program(2, 'h 0; z 0; x 1;'), { garbage })).toBe('h z');
  });

  it('keeps what a hidden line learns under state, even in a Boolean circuit', async () => {
    const input = await program(3, 'cx 0, 2; cx 0, 1; x 2;');
    expect(await kindsLeft(input, ancilla)).toBe('toffoli');
    expect(await kindsLeft(input, { ...ancilla, compare: 'state' })).toBe('toffoli toffoli');
  });

  it('keeps the clean-up of a Boolean circuit if told that its ancillas are clean', async () => {
    const input = await program(4, 'ccx 0, 1, 3; cx 3, 2; ccx 0, 1, 3;');
    const options = { constants: '---0', garbage: '---1', passes: ['dont-care'] } as const;
    expect(await kindsLeft(input, options)).toBe('toffoli toffoli');
    expect(await kindsLeft(input, { ...options, cleanAncillas: true })).toBe('toffoli toffoli toffoli');
  });

  it('drops what the bits do not show only under measured', async () => {
    const input = await program(2, 'h 0; t 0; h 1; measure 0 -> c[0];');
    expect(await kindsLeft(input)).toBe('h t h');
    expect(await kindsLeft(input, { compare: 'measured' })).toBe('h');
  });

  it('gives a result that check accepts, for all declarations and comparisons', async () => {
    const random = new Random(12);
    const pick = <T>(items: readonly T[]): T => items[random.below(items.length)];
    for (let round = 0; round < 60 * SCALE; round++) {
      const gates = Array.from({ length: 1 + random.below(4) }, () => {
        const [a, step] = [random.below(3), 1 + random.below(2)];
        const [b, c] = [(a + step) % 3, (a + 2 * step) % 3];
        return pick([
          `h ${a};`,
          `z ${a};`,
          `s ${a};`,
          `cz ${a}, ${b};`,
          `cx ${a}, ${b};`,
          `ccx ${a}, ${b}, ${c};`,
        ]);
      });
      const wrap = pick(['', 'cx 0, 2;', 'ccx 0, 1, 2;']);
      const ending = pick(['', 'measure 0 -> c[0];', 'measure 0 -> c[1]; measure 1 -> c[0];']);
      const layout = pick(['', '', '// i 1 0\n// o 1 0\n', '// i 0 1 2\n// o 1 0\n']);
      const input = await program(3, [wrap, ...gates, wrap, ending].join(' '), layout);
      const masks = layout ? {} : pick([{}, ancilla, { garbage: '--1' }, { constants: '--0' }]);
      await kindsLeft(input, {
        ...masks,
        compare: pick([undefined, undefined, 'state', 'function', 'measured']),
      });
    }
  });
});

describe('prune against a specification', async () => {
  const input = await parseCircuit(
    '.numvars 4\n.variables x y s t\n.outputs g g nor copy\n.constants --00\n.garbage 11--\n' +
      '.begin\nt3 -x -y s\nt3 x -y t\n.end\n',
    'real',
  );
  const spec = (await parseDesign('.i 2\n.o 2\n.ob u v\n.type fr\n00 01\n01 00\n10 10\n11 -0\n.e\n', {
    format: 'pla',
  })) as Specification;

  it('refuses a matching under which the circuit does not meet it', async () => {
    await expect(prune(input, { spec })).rejects.toThrow(
      /does not meet[^]*On input[^]*--map out:nor=v,out:copy=u/,
    );
    expect((await prune(input, { spec, force: true })).matching?.outputs).toBe('position');
  });

  it("takes the don't-cares through the map", async () => {
    const map = 'out:nor=v,out:copy=u';
    const { circuit, matching } = await prune(input, { spec, map });
    expect(circuit.gates.map(({ controls }) => controls.length)).toEqual([2, 1]);
    expect(matching?.pairs.outputs.map((pair) => pair.join('='))).toEqual(['nor=v', 'copy=u']);
    expect((await check(circuit, spec, { map })).verdict).toBe('equivalent');
  });

  it('has no use for a map without one', async () => {
    await expect(prune(input, { map: 'reverse' })).rejects.toThrow('needs --spec');
  });
});
