import { describe, expect, it } from 'vitest';
import { Random } from '../../src/base/random.js';
import { range } from '../../src/base/range.js';
import { check } from '../../src/check/check.js';
import type { Circuit } from '../../src/circuit/circuit.js';
import type { Gate, GateKind } from '../../src/circuit/gate.js';
import { applyFix, debug, type FixEdit } from '../../src/debug/index.js';
import { parseDesign } from '../../src/formats/index.js';
import { linesFor } from '../support/circuits.js';
import { compareByDefinition } from '../support/oracle.js';
import { CLIFFORD_T, gate, randomQuantumCircuit, ROTATIONS } from '../support/quantum-circuits.js';
import { everyGate, listOf, spell } from './brute-force.js';

const seeded = (run: number) => new Random(1000 * Number(process.env.SEED ?? 0) + run);

type Turn = readonly [GateKind, number?];
/** All that Clifford+T circuits on so few lines can lack. */
const PHASES: Turn[] = [['z'], ['s'], ['s-dagger'], ['t'], ['t-dagger'], ['phase', 0.75], ['phase', -0.75]];

function bruteForce(faulty: Circuit, golden: Circuit, turns: readonly Turn[]): string[] {
  const { gates, lines } = faulty;
  const on = (line: number): Gate[] => turns.map(([kind, angle]) => gate(kind, line, [], angle));
  const library = [...everyGate(lines.length, {}), ...range(lines.length).flatMap(on)];
  const edits = range(gates.length + 1).flatMap((index): FixEdit[] => {
    const old = gates.at(index);
    const inserts = library.map((added) => ({ op: 'insert' as const, index, gate: added }));
    if (!old) return inserts;
    const controlled =
      old.controls.length > 0
        ? on(old.targets[0]).map((each) => ({
            ...each,
            controls: old.controls.toSorted((x, y) => x.line - y.line),
          }))
        : [];
    const replacements = [...library, ...controlled].map((added) => ({
      op: 'replace' as const,
      index,
      gate: added,
    }));
    return [...inserts, ...replacements, { op: 'remove', index, gate: old }];
  });
  return edits
    .filter((edit) => compareByDefinition(applyFix(faulty, { edits: [edit] }), golden).equivalent)
    .map((edit) => spell([edit], faulty))
    .sort();
}

function withOneError(golden: Circuit, random: Random): Circuit {
  const [other] = randomQuantumCircuit(random, golden.lines.length, 1, CLIFFORD_T).gates;
  const [taken, added] = [
    [1, []],
    [1, []],
    [1, [other]],
    [0, [other]],
  ][random.below(4)] as [number, Gate[]];
  return { ...golden, gates: golden.gates.toSpliced(random.below(golden.gates.length), taken, ...added) };
}

const qasm = async (body: string) =>
  (await parseDesign(`OPENQASM 2.0;\ninclude "qelib1.inc";\nqreg q[3];\ncreg c[3];\n${body}\n`, {
    file: 'x.qasm',
  })) as Circuit;

describe('the one-edit fixes equal brute force', () => {
  it('with H and phase gates', async () => {
    for (const random of range(10).map(seeded)) {
      const golden = randomQuantumCircuit(random, 3, 5, CLIFFORD_T);
      const faulty = withOneError(golden, random);
      const result = await debug(faulty, golden, { kinds: ['h', 'phase'], limit: 0 });
      if (result.status === 'correct') continue;
      expect(result.complete).toBe(true);
      expect(listOf(result)).toEqual(bruteForce(faulty, golden, [['h'], ...PHASES]));
    }
  });

  it('with H gates, constants and garbage', async () => {
    for (const [run, random] of range(6).map(seeded).entries()) {
      const lines = linesFor(3, run % 2 ? { constants: '--0' } : { garbage: '--1' });
      const golden = {
        lines,
        gates: [...randomQuantumCircuit(random, 3, 3, CLIFFORD_T).gates, gate('h', 1)],
      };
      const faulty = withOneError(golden, random);
      const result = await debug(faulty, golden, {
        kinds: ['h'],
        limit: 0,
        compare: run % 2 ? 'state' : 'function',
      });
      if (result.status === 'correct') continue;
      expect(result.complete).toBe(true);
      expect(listOf(result)).toEqual(bruteForce(faulty, golden, [['h']]));
    }
  });
});

describe('angles are solved for', () => {
  it('wherever one gate is missing or has the wrong one', async () => {
    for (const random of range(16).map(seeded)) {
      const { lines, gates } = randomQuantumCircuit(random, 3, 8, ROTATIONS);
      const index = random.below(8);
      const general: Gate = { ...gates[index], kind: 'u', angles: range(4).map(() => random.fraction()) };
      const right = random.below(2) || !gates[index].angles ? general : gates[index];
      const wrong =
        right.controls.length > 0 || random.below(2)
          ? [{ ...right, angles: right.angles?.map((angle) => angle + 0.1) }]
          : [];
      const [golden, faulty] = [[right], wrong].map((own) => ({
        lines,
        gates: gates.toSpliced(index, 1, ...own),
      }));
      const { fixes, complete } = await debug(faulty, golden, { kinds: ['phase', 'rotation'] });
      expect(complete).toBe(true);
      expect(fixes.map(({ edits: [edit] }) => [edit.op, edit.index])).toContainEqual([
        wrong.length ? 'replace' : 'insert',
        index,
      ]);
      for (const fix of fixes)
        expect(compareByDefinition(applyFix(faulty, fix), golden).equivalent).toBe(true);
    }
  });

  it('under the name that the circuit uses, even for a tiny turn', async () => {
    const around = (middle: string) =>
      qasm(`h q[0]; rz(0.3) q[0]; cx q[0],q[1]; ${middle} cx q[1],q[2]; h q[1];`);
    const { fixes } = await debug(await around(''), await around('rz(pi/65536) q[1];'), { kinds: ['all'] });
    expect(fixes[0].edits).toMatchObject([
      { op: 'insert', gate: { kind: 'rz', targets: [1], angles: [2 ** -16] } },
    ]);
  });

  it('in a measured program, whose list is then not called complete', async () => {
    const program = (angle: number) => qasm(`ry(${angle}) q[0]; cx q[0],q[1]; measure q -> c;`);
    const result = await debug(await program(0.4), await program(0.9), { kinds: ['rotation'] });
    expect(result).toMatchObject({ status: 'fixed', complete: false, minimal: true });
    expect(result.fixes[0].edits[0].gate.angles?.[0]).toBeCloseTo(0.9 / Math.PI, 12);
  });

  it('but not counted where a constant line leaves a range of them', async () => {
    const result = await debug(await qasm('cx q[0],q[1];'), await qasm('h q[0]; cx q[0],q[1];'), {
      kinds: ['all'],
      constants: '0--',
    });
    expect(result).toMatchObject({ status: 'fixed', complete: false });
    expect(result.fixes[0].edits).toMatchObject([{ op: 'insert', index: 0, gate: { kind: 'h' } }]);
  });
});

describe('without a fix', () => {
  it('the hint names the kinds that the circuits use', async () => {
    const { status, hints } = await debug(await qasm('h q[0];'), await qasm('h q[0]; t q[0];'), {
      kinds: ['v'],
    });
    expect(status).toBe('no-fix');
    expect(hints.join()).toContain('--kinds v,h,phase');
  });
});

describe('measured programs whose qubits have moved', () => {
  const golden = 'h q[0]; t q[0]; h q[0]; cx q[0],q[1]; ry(0.3) q[2]; measure q -> c;';
  const moved = (middle: string) =>
    qasm(
      `h q[2]; ${middle} h q[2]; cx q[2],q[0]; ry(0.3) q[1]; measure q[2] -> c[0]; measure q[0] -> c[1]; measure q[1] -> c[2];`,
    );

  it('are right if check finds a placement', async () => {
    expect((await debug(await moved('t q[2];'), await qasm(golden))).status).toBe('correct');
  });

  it('are repaired on their own qubits where they are routed on a wider device', async () => {
    const text = (qubits: number, body: string) =>
      parseDesign(`OPENQASM 2.0;\ninclude "qelib1.inc";\nqreg q[${qubits}];\ncreg c[2];\n${body}\n`, {
        file: 'x.qasm',
      }) as Promise<Circuit>;
    const original = await text(2, 'h q[0]; t q[0]; h q[0]; cx q[0],q[1]; measure q -> c;');
    const routed = await text(
      4,
      'h q[3]; h q[3]; swap q[3],q[2]; cx q[2],q[1]; measure q[2] -> c[0]; measure q[1] -> c[1];',
    );
    for (const map of [undefined, 'place:3,1/2,1']) {
      const { fixes, status } = await debug(routed, original, { kinds: ['phase'], map });
      expect(status).toBe('fixed');
      for (const fix of fixes)
        expect((await check(applyFix(routed, fix), original, { map })).verdict).toBe('equivalent');
    }
  });

  it('are repaired on their own qubits under a given placement', async () => {
    const { fixes } = await debug(await moved(''), await qasm(golden), {
      kinds: ['all'],
      map: 'place:1,2,0',
    });
    expect(fixes[0].edits).toMatchObject([{ gate: { targets: [2] } }]);
  });
});
