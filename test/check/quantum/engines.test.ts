import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { freeLines, keptLines } from '../../../src/circuit/circuit.js';
import { StepsBuilder } from '../../../src/circuit/steps.js';
import { unitary } from '../../../src/numbers/unitary.js';
import { quantumAuto } from '../../../src/check/engines/qmdd/auto.js';
import { strategiesFor } from '../../../src/check/engines/qmdd/qmdd-engine.js';
import { sampleInputs } from '../../../src/check/engines/states/random-stimuli.js';
import { takeTurns } from '../../../src/check/engines/qmdd/on-kernel.js';
import { startState } from '../../../src/problem/problem.js';
import { Budget } from '../../../src/base/budget.js';
import { ALL_KINDS, arbitraryCircuit, CLASSICAL, truthTable, WITH_V } from '../../support/circuits.js';
import { allowedStates, compareByDefinition, runDense, stateOf } from '../../support/oracle.js';
import { holds, arbitraryPair, context, problemOf } from './pairs.js';

const RUNS = Number(process.env.RUNS ?? 120);

const alone = (name, options) => (problem) =>
  takeTurns(
    strategiesFor(problem).filter((strategy) => strategy.name === name),
    context(),
    options,
  );

/** A strategy that only pairs with inexact angles get. They are given a gate and its inverse. */
const inexact = (name) => (problem) => {
  const builder = new StepsBuilder();
  for (const angle of [0.1, -0.1]) builder.add(0, unitary(0, 0, angle), 0);
  for (let step = 0; step < problem.a.steps.count; step++) builder.copy(problem.a.steps, step);
  const a = { ...problem.a, steps: builder.build(problem.a.steps.lines) };
  return alone(name, { exact: false })({ ...problem, a });
};

const ENGINES = {
  construction: alone('construction', { exact: true }),
  'construction, collecting always': alone('construction', { exact: true, collectAlways: true }),
  'construction in floating point': alone('construction', { exact: false, collectAlways: true }),
  'alternation, collecting always': alone('alternation', { exact: true, collectAlways: true }),
  'alternation in floating point': alone('alternation', { exact: false }),
  'alternation in step': alone('alternation in step', { exact: true }),
  'alternation in normal form': inexact('alternation in normal form'),
  columns: inexact('columns'),
  auto: (problem) => quantumAuto(problem, context()),
};

describe.each([
  ['classical gates', CLASSICAL],
  ['V gates', WITH_V],
  ['all gates', ALL_KINDS],
])('pairs of %s', (_, kinds) => {
  it('get the verdict of the definition from every engine, with a true witness', () => {
    const verdicts = new Set();
    fc.assert(
      fc.property(arbitraryPair(kinds), ({ a, b, spec, ignorePhase }) => {
        const problem = problemOf(a, b, spec, ignorePhase);
        const { equivalent, differing } = compareByDefinition(a, b, spec, ignorePhase);
        verdicts.add(equivalent);
        const isPlain =
          problem.care.length === 0 &&
          problem.comparison === 'state' &&
          problem.inputCount === a.lines.length;
        const differs = (input) => differing.includes(stateOf(startState(problem.a, input).join('')));
        for (const [name, engine] of Object.entries(ENGINES)) {
          const outcome = engine(problem);
          if (outcome.verdict === 'unknown' && name.startsWith('alternation') && !isPlain) continue;
          if (outcome.verdict === 'unknown' && name === 'columns' && !(isPlain && equivalent)) continue;
          expect(outcome.verdict, name).toBe(equivalent ? 'equivalent' : 'not-equivalent');
          if (outcome.verdict !== 'not-equivalent') continue;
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

  it('are compared with a truth table', () => {
    const cases = fc.tuple(arbitraryCircuit({ kinds, maxLines: 4, maxGates: 5 }), fc.nat(40), fc.nat(3));
    fc.assert(
      fc.property(cases, ([a, wrongAt, gaps]) => {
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
            const outcome = ENGINES[name](problem);
            expect(outcome.verdict, name).toBe(wrong ? 'not-equivalent' : 'equivalent');
            if (wrong) expect(holds(problem, outcome.witness)).toBe(true);
          }
        }
      }),
      { numRuns: RUNS / 2 },
    );
  });
});
