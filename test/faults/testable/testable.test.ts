import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { measure, type Circuit } from '../../../src/circuit/circuit.js';
import { BudgetExceeded } from '../../../src/base/budget.js';
import { faultyCircuit, injectFault } from '../../../src/faults/inject.js';
import type { Fault, FaultModel } from '../../../src/faults/models/fault.js';
import { makeTestable } from '../../../src/faults/testable/index.js';
import { SCHEME_NAMES } from '../../../src/faults/testable/testable.js';
import { readCircuit } from '../../../src/node/files.js';
import { arbitraryCircuit, circuit, show, TOFFOLI } from '../../support/circuits.js';
import { runDense, stateOf } from '../../support/oracle.js';
import { describeShared, SHARED } from '../../support/shared.js';
import { arbitraryRootCircuit, detectingPatterns, everyFault, legalPatterns, runs } from '../brute-force.js';
import { outputOf } from '../device.js';

const FREDKIN_6 = circuit(3, 't3 a c b; t3 b a c; t3 a c b');
const THREE_17 = circuit(3, 't1 c; t2 a c; t2 c b; t3 b c a; t3 a b c; t2 b c');
const small = arbitraryCircuit({ maxLines: 4, maxGates: 7 });
const withRoots = fc.oneof({ arbitrary: small, weight: 5 }, { arbitrary: arbitraryRootCircuit, weight: 1 });

const missedBy = (built: Circuit, test: string, model: FaultModel) =>
  everyFault(built, [model]).filter((fault) => detectingPatterns(built, fault, {}, [test]).length === 0);

const respond = (built: Circuit, fault: string, input: string) =>
  outputOf(injectFault(built, fault).circuit, input);

describe('normal mode', () => {
  it.each(SCHEME_NAMES)('%s keeps every output, and reports its cost', (scheme) =>
    fc.assert(
      fc.asyncProperty(scheme === 'online-parity' ? small : withRoots, async (original) => {
        const result = await makeTestable(original, { scheme });
        for (const input of legalPatterns(original)) {
          const built = runDense(result.circuit, stateOf(input));
          runDense(original, stateOf(input)).forEach((amplitude, state) =>
            expect(built[state].sub(amplitude).abs()).toBeLessThan(1e-9),
          );
        }
        expect(result.circuit.lines.slice(original.lines.length)).toEqual([
          { name: result.addedLines[0], constant: 0, garbage: scheme !== 'online-parity' },
        ]);
        expect([result.before, result.after]).toEqual([measure(original), measure(result.circuit)]);
      }),
      runs(30),
    ),
  );

  it('gives an added line a name of its own', async () => {
    const lines = [{ name: 'test' }, { name: 'b', output: 'test_2' }];
    const { addedLines } = await makeTestable({ lines, gates: [] }, { scheme: 'one-vector' });
    expect(addedLines).toEqual(['test_3']);
  });

  it('refuses what a scheme cannot use', async () => {
    const roots = circuit(2, 'v a b');
    await expect(makeTestable(roots, { scheme: 'online-parity' })).rejects.toThrow('not gate 0');
    await expect(makeTestable(roots, { scheme: 'control-flip', probes: true })).rejects.toThrow('not gate 0');
    await expect(makeTestable(circuit(1, 'h a'), { scheme: 'one-vector' })).rejects.toThrow('not gate 0');
    await expect(makeTestable(roots, { scheme: 'one-vector', probes: true })).rejects.toThrow('--probes');
    await expect(makeTestable(roots, { scheme: 'toString' as never })).rejects.toThrow('unknown scheme');
    await expect(makeTestable(roots, { scheme: 'round-trip', reference: THREE_17 })).rejects.toThrow(
      '3 lines',
    );
    await expect(makeTestable(roots, { scheme: 'one-vector', timeout: 0 })).rejects.toThrow(BudgetExceeded);
  });
});

describe.each([
  ['one-vector', 'smgf'],
  ['control-flip', 'control-flip'],
  ['round-trip', 'bit-flip'],
] as const)('%s', (scheme, model) => {
  it(`detects every injected ${model} with one vector, and measures the other faults truly`, () =>
    fc.assert(
      fc.asyncProperty(withRoots, fc.boolean(), async (original, drive) => {
        const freeConstants = drive && scheme !== 'round-trip';
        const { circuit: built, tests, ...result } = await makeTestable(original, { scheme, freeConstants });
        expect(tests).toHaveLength(1);
        expect(legalPatterns(original, { freeConstants })).toContain(tests[0].slice(0, -1));
        expect(missedBy(built, tests[0], model)).toEqual([]);
        expect(result.coverage.model).toBe(model);
        for (const row of [result.coverage, ...result.otherCoverage]) {
          const faults = everyFault(built, [row.model]).length;
          const detected = faults - missedBy(built, tests[0], row.model).length;
          expect([row.faults, row.simulated, row.detected]).toEqual([faults, faults, detected].map(BigInt));
        }
      }),
      runs(30),
    ));
});

describe('one-vector', () => {
  it('adds the fewest CNOTs that any vector allows', () =>
    fc.assert(
      fc.asyncProperty(arbitraryCircuit({ kinds: TOFFOLI }), async (original) => {
        const needed = legalPatterns(original).map((input) => {
          const state = [...input].map((bit) => bit === '1');
          return original.gates.reduce((count, { controls, targets: [target] }) => {
            const wrong = controls.filter(({ line, positive }) => state[line] !== positive);
            for (const line of [...wrong.map((control) => control.line), target]) state[line] = !state[line];
            return count + wrong.length;
          }, 0);
        });
        const { before, after } = await makeTestable(original, { scheme: 'one-vector' });
        expect(after.gates - before.gates).toBe(Math.min(...needed));
      }),
      runs(50),
    ));
});

describeShared('one-vector on public circuits', () => {
  it('tests hwb4 with 1011 and seven CNOTs', async () => {
    const hwb4 = await readCircuit(`${SHARED}/corpus/real/hwb4_49.real`);
    const { tests, before, after } = await makeTestable(hwb4, { scheme: 'one-vector' });
    expect([tests, after.gates - before.gates]).toEqual([['10111'], 7]);
  });
});

describe('control-flip', () => {
  it('gives the published outputs and parity bits of fredkin_6', async () => {
    const { circuit: built, tests } = await makeTestable(FREDKIN_6, { scheme: 'control-flip', probes: true });
    expect(tests).toEqual(['1111000']);
    expect(outputOf(built, tests[0])).toBe('1111000');
    const responses = [1, 5, 9].map((gate) => respond(built, `control-flip:${gate}:a`, tests[0]));
    expect(responses).toEqual(['1011100', '1101010', '1011001']);
    const twice = injectFault(built, 'control-flip:1:a').circuit;
    expect(respond(twice, 'control-flip:5:a', tests[0]).slice(4)).toBe('100');
    expect(respond(twice, 'control-flip:9:a', tests[0])).toBe('1111101');
  });

  it('catches a flip beside a negative control, which all ones would miss', async () => {
    const { circuit: built, tests } = await makeTestable(circuit(3, 't3 a -b c'), { scheme: 'control-flip' });
    expect(respond(built, 'control-flip:0:a', '1111')).toBe('1111');
    expect(respond(built, 'control-flip:0:a', tests[0])).not.toBe(outputOf(built, tests[0]));
  });

  it('names the faulty gate on its probe, and on no other', () =>
    fc.assert(
      fc.asyncProperty(small, async (original) => {
        const distinct = { ...original, gates: original.gates.map((gate) => ({ ...gate })) };
        const { circuit: built, tests } = await makeTestable(distinct, {
          scheme: 'control-flip',
          probes: true,
        });
        for (const fault of everyFault(built, ['control-flip'])) {
          const index = distinct.gates.indexOf(built.gates[fault.gate]);
          if (index < 0) continue;
          const probes = outputOf(faultyCircuit(built, fault), tests[0]).slice(original.lines.length + 1);
          expect(probes).toBe(original.gates.map((_, gate) => Number(gate === index)).join(''));
        }
      }),
      runs(40),
    ));
});

describe('online-parity', () => {
  it('raises the parity line on every input for exactly the guarded bit flips', () =>
    fc.assert(
      fc.asyncProperty(small, async (original) => {
        const {
          circuit: built,
          coverage,
          otherCoverage,
        } = await makeTestable(original, { scheme: 'online-parity' });
        const width = original.lines.length;
        const caught = (fault: Fault) =>
          legalPatterns(built).every((input) => outputOf(faultyCircuit(built, fault), input)[width] === '1');
        const guarded = ({ gate: level, lines: [line] }: Fault) => {
          const [before, after] = [built.gates[level - 1], built.gates[level]];
          const betweenTwins = before && after?.controls === before.controls && after.targets[0] === width;
          if (betweenTwins && after.controls.some((control) => control.line === line)) return false;
          return line === width || (level > line && built.gates.length - level >= width - line);
        };
        const flips = everyFault(built, ['bit-flip']);
        const promised = flips.filter(guarded);
        expect(promised.filter((fault) => !caught(fault))).toEqual([]);
        expect([coverage.faults, coverage.detected]).toEqual([promised.length, promised.length].map(BigInt));
        expect(coverage.detected + otherCoverage[0].detected).toBe(BigInt(flips.filter(caught).length));
        expect(otherCoverage[1].detected).toBe(0n);
      }),
      runs(30),
    ));

  it('misses an inversion outside the CNOTs, or between twins', async () => {
    const { circuit: built } = await makeTestable(circuit(3, 't3 a b c'), { scheme: 'online-parity' });
    expect(show(built).replaceAll('parity', 'L')).toBe(
      't2 a L; t2 b L; t2 c L; t3 a b c; t3 a b L; t2 a L; t2 b L; t2 c L',
    );
    expect(outputOf(built, '1100')).toBe('1110');
    expect([3, 4, 0].map((level) => respond(built, `bit-flip:${level}:a`, '1100'))).toEqual([
      '0101',
      '0110',
      '0100',
    ]);
  });
});

describe('round-trip', () => {
  it('returns every input in test mode, or names one on which the reference differs', () =>
    fc.assert(
      fc.asyncProperty(small, fc.nat(9), async (reference, dropped) => {
        const original = { ...reference, gates: reference.gates.toSpliced(dropped, 1) };
        const { circuit: built, referenceDiffers } = await makeTestable(original, {
          scheme: 'round-trip',
          reference,
        });
        const failing = legalPatterns(original).filter(
          (input) => outputOf(built, `${input}1`) !== `${input}1`,
        );
        const differing = legalPatterns(original).filter(
          (input) => outputOf(original, input) !== outputOf(reference, input),
        );
        expect(failing).toEqual(differing);
        expect(failing.length > 0 ? failing : [null]).toContain(referenceDiffers);
      }),
      runs(40),
    ));

  it('says that a circuit is no oracle for itself', async () => {
    const wrong = injectFault(THREE_17, 'smgf:0').circuit;
    const alone = await makeTestable(wrong, { scheme: 'round-trip' });
    const checked = await makeTestable(wrong, { scheme: 'round-trip', reference: THREE_17 });
    const passing = ({ circuit: built }: typeof alone) =>
      legalPatterns(wrong).filter((input) => outputOf(built, `${input}1`) === `${input}1`).length;
    expect([passing(alone), passing(checked)]).toEqual([8, 0]);
    expect(alone.notCaught.join()).toContain('design error');
    expect(checked.notCaught.join()).not.toContain('design error');
  });

  it('refuses a reference that is trusted under other constants only', async () => {
    const reference = circuit(3, 't3 a b c', { constants: '--0' });
    await expect(makeTestable(circuit(3, 't3 a b c'), { scheme: 'round-trip', reference })).rejects.toThrow(
      "line 'c' is free, but the constant 0 in the reference",
    );
  });

  it('follows the names of a reference whose lines are in another order', async () => {
    const turned = circuit(3, 't3 b c a');
    const reference = { ...turned, lines: [2, 0, 1].map((line) => turned.lines[line]) };
    const result = await makeTestable(circuit(3, 't3 a b c'), { scheme: 'round-trip', reference });
    expect(result.referenceDiffers).toBeNull();
  });
});
