import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { freeLines, keptLines } from '../../../src/circuit/circuit.js';
import { StepsBuilder } from '../../../src/circuit/steps.js';
import { unitary } from '../../../src/numbers/unitary.js';
import { sampleInputs } from '../../../src/check/engines/states/random-stimuli.js';
import { startState } from '../../../src/problem/problem.js';
import { ALL_KINDS, arbitraryCircuit, CLASSICAL, truthTable, WITH_V } from '../../support/circuits.js';
import { allowedStates, compareByDefinition, runDense, stateOf } from '../../support/oracle.js';
import { holds, arbitraryPair, problemOf } from './pairs.js';
import { ENGINES as TABLE, titleOf } from '../../../src/check/engine-table.js';
import { byAlternation } from '../../../src/check/engines/qmdd/alternation.js';
import { byConstruction } from '../../../src/check/engines/qmdd/construction.js';
import { layOut } from '../../../src/check/engines/qmdd/layout.js';
import { onKernel } from '../../../src/check/engines/qmdd/on-kernel.js';
import { finish } from '../../../src/base/finish.js';
import { byAuto, contextOn, runRow } from '../rows.js';

const RUNS = Number(process.env.RUNS ?? 80);

const alone = (strategy, options) => (problem) =>
  finish(onKernel((kernel) => strategy(kernel, layOut(problem)), contextOn(problem), options));

/** Some rows take only inexact angles. They are given a gate and its inverse. */
function inexact(problem) {
  const builder = new StepsBuilder();
  for (const angle of [0.1, -0.1]) builder.add(0, unitary(0, 0, angle), 0);
  for (let step = 0; step < problem.a.steps.count; step++) builder.copy(problem.a.steps, step);
  return { ...problem, a: { ...problem.a, steps: builder.build(problem.a.steps.lines) } };
}

const ROWS = TABLE.filter(({ logic }) => logic === 'amplitudes');
const ENGINES = {
  ...Object.fromEntries(ROWS.map((row) => [titleOf(row), (problem) => runRow(row, problem)])),
  ...Object.fromEntries(
    ROWS.map((row) => [`${titleOf(row)}, inexact`, (problem) => runRow(row, inexact(problem))]),
  ),
  'construction, collecting always': alone(byConstruction, { exact: true, collectAlways: true }),
  'construction in floating point': alone(byConstruction, { exact: false, collectAlways: true }),
  'alternation, collecting always': alone(byAlternation, { exact: true, collectAlways: true }),
  auto: byAuto,
};

/** Whether an engine must answer. All others must only be right if they do. */
function mustDecide(name, isPlain) {
  if (/construction|^auto/.test(name)) return true;
  if (name.includes('alternation')) return isPlain && !name.endsWith('normal form');
  return /^blocks.*inexact/.test(name) && isPlain;
}

describe.each([
  ['classical gates', CLASSICAL],
  ['V gates', WITH_V],
  ['all gates', ALL_KINDS],
])('pairs of %s', (_, kinds) => {
  it('get the verdict of the definition from every engine, with a true witness', async () => {
    const verdicts = new Set();
    await fc.assert(
      fc.asyncProperty(arbitraryPair(kinds), async ({ a, b, spec, ignorePhase }) => {
        const problem = problemOf(a, b, spec, ignorePhase);
        const { equivalent, differing } = compareByDefinition(a, b, spec, ignorePhase);
        verdicts.add(equivalent);
        const isPlain =
          problem.care.length === 0 &&
          problem.comparison === 'state' &&
          problem.inputCount === a.lines.length;
        const differs = (input) => differing.includes(stateOf(startState(problem.a, input).join('')));
        for (const [name, engine] of Object.entries(ENGINES)) {
          const outcome = await engine(problem);
          if (outcome.verdict === 'unknown' && !mustDecide(name, isPlain)) continue;
          expect(outcome.verdict, name).toBe(equivalent ? 'equivalent' : 'not-equivalent');
          if (outcome.verdict !== 'not-equivalent') continue;
          if (/qmdd|construction|auto/.test(name))
            expect(outcome.witness.kind, name).toBe(differing.length > 0 ? 'input' : 'phase');
          expect(holds(problem, outcome.witness), name).toBe(true);
        }
        for (const input of sampleInputs(problem, 16)) {
          const replay = holds(problem, { kind: 'input', input });
          expect(replay).toBe(differs(input));
        }
      }),
      { numRuns: RUNS },
    );
    expect(verdicts.size).toBe(2);
  });

  it('are compared with a truth table', async () => {
    const cases = fc.tuple(arbitraryCircuit({ kinds, maxLines: 4, maxGates: 5 }), fc.nat(40), fc.nat(3));
    await fc.assert(
      fc.asyncProperty(cases, async ([a, wrongAt, gaps]) => {
        // The table says what the circuit does wherever that is 0 or 1, but for one entry.
        let [entry, wrong] = [0, false];
        const rows = allowedStates(a).map((start) => {
          const state = runDense(a, start);
          return keptLines(a)
            .map((line) => {
              const one = state.reduce((sum, x, i) => sum + ((i >> line) & 1) * x.abs() ** 2, 0);
              const isBoolean = Math.min(one, 1 - one) < 1e-12;
              if (entry++ !== wrongAt) return isBoolean && entry % 4 !== gaps ? Math.round(one) : '-';
              wrong = true;
              return isBoolean ? 1 - Math.round(one) : Math.round(one);
            })
            .join('');
        });
        const table = truthTable(freeLines(a).length, rows);
        const listed = table.cubes.map(({ input, output }) => ({
          input,
          output: output.replaceAll('-', '~'),
        }));
        for (const cover of [table, { cubes: listed, unlisted: 'dont-care' as const }]) {
          const problem = { ...problemOf(a, a), b: cover, care: [cover], comparison: 'function' };
          for (const name of ['construction, collecting always', 'construction in floating point', 'auto']) {
            const outcome = await ENGINES[name](problem);
            expect(outcome.verdict, name).toBe(wrong ? 'not-equivalent' : 'equivalent');
            if (wrong) expect(holds(problem, outcome.witness)).toBe(true);
          }
        }
      }),
      { numRuns: RUNS / 2 },
    );
  });
});
