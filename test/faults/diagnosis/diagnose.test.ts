import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { Circuit } from '../../../src/circuit/circuit.js';
import { Budget, BudgetExceeded } from '../../../src/base/budget.js';
import { Random } from '../../../src/base/random.js';
import { diagnoseAmong } from '../../../src/faults/diagnosis/diagnose.js';
import { classify } from '../../../src/faults/diagnosis/equivalence.js';
import { diagnose, generateDiagnosticTests } from '../../../src/faults/diagnosis/index.js';
import { parseResponses } from '../../../src/node/tables/pattern-files.js';
import { Responder } from '../../../src/faults/diagnosis/responder.js';
import { faultGroup } from '../../../src/faults/diagnosis/suspect.js';
import { faultyCircuit } from '../../../src/faults/inject.js';
import { listFaults } from '../../../src/faults/models/fault-list.js';
import { faultName, parseFault } from '../../../src/faults/models/fault-names.js';
import type { Fault } from '../../../src/faults/models/fault.js';
import { subjectOf, type TestMode } from '../../../src/faults/subject.js';
import { circuit } from '../../support/circuits.js';
import { runDense, stateOf } from '../../support/oracle.js';
import { arbitraryRootCircuit, BY_CLASS, everyFault, legalPatterns, runs } from '../brute-force.js';
import { deviceWith, groupsOn, normalised } from '../device.js';
import { arbitraryCase, MILLER, namesOf, THREE_17 } from './cases.js';

const observe = (device: (input: string) => string, inputs: string[]) =>
  inputs.map((input) => ({ input, output: device(input) }));

function someOf(patterns: string[], seed: number) {
  const random = new Random(seed);
  return random.shuffle([...patterns]).slice(0, random.below(6));
}

describe('diagnose', () => {
  it('gives exactly the faults that explain the responses, their classes and the best next input', () =>
    fc.assert(
      fc.asyncProperty(arbitraryCase(), fc.nat(), async ({ circuit, options }, seed) => {
        const faults = everyFault(circuit, options.models);
        const injected: Fault | undefined = faults[seed % (faults.length + 1)];
        const all = legalPatterns(circuit, options);
        const responses = observe(deviceWith(circuit, injected, options), someOf(all, seed));
        const fits = (fault?: Fault) =>
          responses.every(({ input, output }) => deviceWith(circuit, fault, options)(input) === output);
        const result = await diagnose(circuit, responses, options);

        if (injected) expect(result.candidates).toContain(faultName(circuit, injected));
        expect(result.candidates).toEqual(faults.filter(fits).map((fault) => faultName(circuit, fault)));
        expect(result.faultFree).toBe(fits());
        const classes = groupsOn(circuit, [undefined, ...faults].filter(fits), options);
        expect(normalised(result.classes!.map(namesOf))).toEqual(normalised(classes));
        if (classes.length === 1) {
          expect(result.next).toBeNull();
          return;
        }

        const firsts = classes.map(([name]) => (name === 'none' ? undefined : parseFault(circuit, name)));
        const sizes = (input: string) =>
          groupsOn(circuit, firsts, options, [input]).map(({ length }) => length);
        const { input } = result.next!;
        const worstCase = Math.min(...all.map((other) => Math.max(...sizes(other))));
        expect(Math.max(...sizes(input))).toBe(worstCase);
        expect(result.next).toEqual({ input, worstCase, outcomes: sizes(input).length, optimal: true });
      }),
      runs(40),
    ));

  it('finds the same members of classes that are never listed', () =>
    fc.assert(
      fc.asyncProperty(arbitraryCase(), fc.nat(), async ({ circuit, options }, seed) => {
        const models = [(['pmgf', 'cell', 'bridging', 'control-flip'] as const)[seed % 4]];
        const faults = everyFault(circuit, models);
        const device = deviceWith(circuit, faults[(seed >> 2) % faults.length], options);
        const responses = observe(device, someOf(legalPatterns(circuit, options), seed));
        const list = listFaults(circuit, models, undefined, BY_CLASS);
        const byClass = await diagnoseAmong(subjectOf(circuit, options), list, responses, new Budget());
        const listed = await diagnose(circuit, responses, { ...options, models });
        expect(byClass.candidates.toSorted()).toEqual(listed.candidates.toSorted());
        expect([byClass.count, byClass.complete]).toEqual([listed.count, true]);
      }),
      runs(25),
    ));

  it('lists the nearest faults when none fits', () =>
    fc.assert(
      fc.asyncProperty(arbitraryCase(), fc.nat(), async ({ circuit, options }, seed) => {
        const random = new Random(seed);
        const noisy = (input: string) =>
          deviceWith(
            circuit,
            undefined,
            options,
          )(input).replace(/\d/g, (bit) => (random.below(5) ? bit : `${1 - +bit}`));
        const responses = observe(noisy, legalPatterns(circuit, options));
        const { nearest, faultFree, count, classes } = await diagnose(circuit, responses, options);
        if (faultFree || count > 0n) {
          expect(nearest).toEqual([]);
          return;
        }
        const distances = everyFault(circuit, options.models).map((fault) => {
          const device = deviceWith(circuit, fault, options);
          const wrong = responses.map(
            ({ input, output }) => [...device(input)].filter((bit, i) => bit !== output[i]).length,
          );
          return {
            fault: faultName(circuit, fault),
            unexplained: wrong.filter(Boolean).length,
            wrongBits: wrong.reduce((a, b) => a + b),
          };
        });
        distances.sort((a, b) => a.unexplained - b.unexplained || a.wrongBits - b.wrongBits);
        expect(classes).toEqual([]);
        expect(distances).toEqual(expect.arrayContaining([...nearest]));
        const figures = (rows: typeof nearest) =>
          rows.map(({ unexplained, wrongBits }) => [unexplained, wrongBits]);
        expect(figures(nearest)).toEqual(figures(distances.slice(0, 10)));
      }),
      runs(30),
    ));

  it('decides equivalence on the functions, and not on the tests', async () => {
    const options = { models: ['smgf', 'mmgf'] } as const;
    const faults = [undefined, ...everyFault(THREE_17, [...options.models])];
    expect(groupsOn(THREE_17, faults, {}, ['000', '101', '110', '111'])).toHaveLength(19);
    expect((await diagnose(THREE_17, [], options)).classes).toHaveLength(22);
    const { classes } = await diagnose(MILLER, [], options);
    expect(classes).toHaveLength(12);
    expect(normalised(classes!.map(namesOf).filter(({ length }) => length > 1))).toEqual([
      'mmgf:0:3 mmgf:1:4',
      'mmgf:0:4 mmgf:1:3 smgf:2',
      'mmgf:1:2 mmgf:2:3',
    ]);
  });

  it('tells an AND bridge from an OR bridge', async () => {
    for (const [output, operator] of [
      ['111', 'and'],
      ['110', 'or'],
    ]) {
      const { candidates } = await diagnose(THREE_17, [{ input: '010', output }], { models: ['bridging'] });
      expect(candidates.filter((name) => name.startsWith('bridging:0:a,b:'))).toEqual([
        `bridging:0:a,b:${operator}`,
      ]);
    }
  });

  it('uses every block of more than 1,024 responses', async () => {
    const wide = circuit(11, 't11 a b c d e f g h i j k; t2 k a');
    const responses = observe(deviceWith(wide, parseFault(wide, 'smgf:0')), legalPatterns(wide));
    const result = await diagnose(wide, responses, { models: ['smgf', 'smcf'] });
    expect([result.responses, result.failing, result.candidates]).toEqual([2048, 2, ['smgf:0']]);
  });

  it('finds one bridge among 2^40, and counts those that it cannot list', async () => {
    const wide = circuit(40, '');
    const input = '01'.repeat(20);
    const result = await diagnose(wide, [{ input, output: `11${input.slice(2)}` }], {
      models: ['bridging'],
      timeout: 60,
    });
    expect([result.count, result.complete, result.candidates.length]).toEqual([
      2n ** 20n - 1n,
      false,
      20 + 10_000,
    ]);
    const only = (line: number) => '1'.padStart(line + 1, '0').padEnd(40, '0');
    const bridged = [...only(0)].map((_, line) => Number(line % 3 === 0)).join('');
    const { candidates } = await diagnose(
      wide,
      [
        { input: only(0), output: bridged },
        { input: only(1), output: only(1) },
      ],
      { models: ['bridging'] },
    );
    expect(candidates).toEqual([
      `bridging:0:${wide.lines.filter((_, line) => line % 3 === 0).map(({ name }) => name)}:or`,
    ]);
  });

  it('keeps the candidates when a limit runs out after them', async () => {
    let late = false;
    const limits = { maxMemory: 2 ** 30, memoryInUse: () => (late ? Infinity : 0) };
    const onProgress = ({ stage }: { stage: string }) => {
      late ||= stage === 'comparing faults';
      // Memory is measured only every 20 ms.
      if (late) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 25);
    };
    const result = await diagnose(MILLER, [], { models: ['smgf'], ...limits, onProgress });
    expect(result).toMatchObject({ count: 5n, classes: null, next: null, stopped: 'memory' });
    await expect(diagnose(MILLER, [], { models: ['smgf'], timeout: 0 })).rejects.toThrow(BudgetExceeded);
  });
});

describe('equivalence by proof', () => {
  it.each([
    ['SAT', undefined],
    ['check', 0],
  ])('%s gives the classes of brute force, and inputs that separate them', (_, maxConflicts) =>
    fc.assert(
      fc.asyncProperty(arbitraryCase(), async ({ circuit, options }) => {
        const suspects = [undefined, ...everyFault(circuit, options.models).slice(0, 40)];
        const responder = new Responder(subjectOf(circuit, options), new Budget());
        const effort = { enumerated: -1, samples: 0, maxConflicts };
        const { classes, separators } = await classify(responder, suspects, { effort });
        const expected = normalised(groupsOn(circuit, suspects, options));
        expect(normalised(classes.map((members) => namesOf(faultGroup(circuit, members))))).toEqual(expected);
        expect(normalised(groupsOn(circuit, suspects, options, separators))).toEqual(expected);
      }),
      runs(25),
    ),
  );

  it('separates two faults that differ on one input in 2^29', async () => {
    const controls = Array.from({ length: 29 }, (_, line) => `x${line}`).join(' ');
    const wide = circuit(31, `t30 ${controls} x29; t30 ${controls} x30; t30 ${controls} x30`);
    const { classes, next } = await diagnose(wide, [], { models: ['smgf'] });
    expect(classes!.map(namesOf)).toEqual([['none'], ['smgf:0'], ['smgf:1', 'smgf:2']]);
    expect(next).toMatchObject({ input: expect.stringMatching(/^1{29}/), outcomes: 3, worstCase: 1 });
  });
});

describe('V/V+ circuits', () => {
  /** The observed lines' density matrix as text, and the outputs that a measurement can give. */
  function measured(circuit: Circuit, fault: Fault | undefined, { hideGarbage }: TestMode, input: string) {
    const device = fault ? faultyCircuit(circuit, fault) : circuit;
    const state = runDense(
      device,
      stateOf(device.lines.map(({ constant }, i) => input[i] ?? constant).join('')),
    );
    const shown = circuit.lines.map(({ garbage }) => !(garbage && hideGarbage));
    const seen = stateOf(shown.map(Number).join(''));
    const support = [...state.keys()].filter((index) => state[index].abs() > 1e-9);
    const entries = new Array<number>(128).fill(0);
    for (const row of support) {
      for (const column of support.filter((other) => ((row ^ other) & ~seen) === 0)) {
        const { re, im } = state[row].mul(state[column].conjugate());
        entries[16 * (row & seen) + 2 * (column & seen)] += re;
        entries[16 * (row & seen) + 2 * (column & seen) + 1] += im;
      }
    }
    const outputs = support.map((index) =>
      shown.map((isShown, line) => (isShown ? (index >> line) & 1 : '-')).join(''),
    );
    return { density: entries.map((entry) => Math.round(entry * 2 ** 20)).join(), outputs };
  }

  it('keeps the faults under which each measurement is possible, and groups them by their states', () =>
    fc.assert(
      fc.asyncProperty(arbitraryCase(arbitraryRootCircuit), fc.nat(), async ({ circuit, options }, seed) => {
        const models = options.models.filter((model) => model !== 'mmgf' && model !== 'bridging').slice(0, 1);
        if (models.length === 0) models.push('smgf');
        const faults = everyFault(circuit, models);
        const all = legalPatterns(circuit, options);
        const responses = someOf(all, seed).map((input) => {
          const { outputs } = measured(circuit, faults[seed % faults.length], options, input);
          return { input, output: outputs[seed % outputs.length] };
        });
        const fitting = [undefined, ...faults].filter((fault) =>
          responses.every(({ input, output }) =>
            measured(circuit, fault, options, input).outputs.includes(output),
          ),
        );
        const groups = new Map<string, string[]>();
        for (const fault of fitting) {
          const key = all.map((input) => measured(circuit, fault, options, input).density).join();
          groups.set(key, [...(groups.get(key) ?? []), fault ? faultName(circuit, fault) : 'none']);
        }
        const subject = subjectOf(circuit, options);
        const result = await diagnoseAmong(
          subject,
          listFaults(circuit, models, undefined, BY_CLASS),
          responses,
          new Budget(),
        );
        expect(normalised(result.classes!.map(namesOf))).toEqual(normalised([...groups.values()]));
        expect(responses.map(({ input }) => input)).not.toContain(result.next?.input);
        const effort = { enumerated: -1, samples: 0 };
        const { classes } = await classify(new Responder(subject, new Budget()), fitting, { effort });
        expect(classes).toHaveLength(groups.size);
      }),
      runs(15),
    ));

  it('gets diagnostic tests on which different classes end in different states', () =>
    fc.assert(
      fc.asyncProperty(arbitraryCase(arbitraryRootCircuit), async ({ circuit, options }) => {
        const models = ['smgf' as const, 'smcf' as const];
        const suspects = [undefined, ...everyFault(circuit, models)];
        const classesOn = (inputs: readonly string[]) =>
          new Set(
            suspects.map((fault) =>
              inputs.map((input) => measured(circuit, fault, options, input).density).join(),
            ),
          ).size;
        const { tests, classes } = await generateDiagnosticTests(circuit, { ...options, models });
        const expected = classesOn(legalPatterns(circuit, options));
        expect([classesOn(tests), classes]).toEqual([expected, expected - 1]);
      }),
      runs(10),
    ));
});

describe('responses', () => {
  const adder = circuit(3, 't3 a b c', { constants: '--0', garbage: '1--' });
  const read = (text: string, mode = {}) => parseResponses(subjectOf(adder, mode), text, { file: 'r.txt' });

  it('reads comments, other separators and repeats', () => {
    expect(read('# in out\r\n110\t111 # wrong?\r\n\r\n110 -> 111\n000,000')).toEqual([
      { input: '110', output: '111' },
      { input: '000', output: '000' },
    ]);
  });

  it('ignores hidden garbage, however it is written', () => {
    expect(read('110 111\n110 011\n110 -11\n110 11', { hideGarbage: true })).toEqual([
      { input: '110', output: '-11' },
    ]);
    expect(read('111 110', { freeConstants: true })).toHaveLength(1);
  });

  it.each([
    ['000 000\n1 111', 'r.txt:2: the pattern has 1 bits'],
    ['110 1110', 'r.txt:1: the output has 4 bits'],
    ['110 11', 'add --hide-garbage'],
    ['\n\n111 110', "r.txt:3: line 'c' is the constant 0"],
    ['110 111\n000 000\n110 110', 'r.txt:3: two outputs for one input: it gave 111 on line 1'],
    ['110 -11', "r.txt:1: line 'a' needs a 0 or 1"],
    ['110 1v1', 'r.txt:1: an output holds only 0 and 1'],
    ['110', 'r.txt:1: expected an input and its output'],
    ['110 111 1', 'r.txt:1: expected an input and its output'],
  ])('refuses %j', (text, message) => expect(() => read(text)).toThrow(message));

  it('refuses the same through the library', () =>
    expect(diagnose(adder, [{ input: '111', output: '110' }], { models: ['smgf'] })).rejects.toThrow(
      'constant 0',
    ));
});
