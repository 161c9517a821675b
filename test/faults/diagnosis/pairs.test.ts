import { describe, expect, it } from 'vitest';
import { Random } from '../../../src/base/random.js';
import { InputError } from '../../../src/base/input-error.js';
import type { Circuit } from '../../../src/circuit/circuit.js';
import { mapToNcv } from '../../../src/convert/ncv.js';
import { diagnose, type Observation } from '../../../src/faults/diagnosis/index.js';
import { injectFaults } from '../../../src/faults/inject.js';
import { listFaults } from '../../../src/faults/models/fault-list.js';
import { faultName } from '../../../src/faults/models/fault-names.js';
import type { FaultModel } from '../../../src/faults/models/fault.js';
import { simulate } from '../../../src/simulate/simulate.js';
import { circuit, linesFor } from '../../support/circuits.js';
import { runDense, stateOf } from '../../support/oracle.js';
import { randomToffoliCircuit } from '../../support/random-circuits.js';
import { legalPatterns } from '../brute-force.js';
import { outputOf } from '../device.js';

/** Undefined if the faults cannot occur together. */
function deviceWith(subject: Circuit, names: readonly string[]): Circuit | undefined {
  try {
    return injectFaults(subject, names).at(-1)?.circuit;
  } catch (error) {
    if (error instanceof InputError && /cannot both/.test(error.message)) return undefined;
    throw error;
  }
}

type Gives = (device: Circuit, observation: Observation) => boolean;

function everyPair(subject: Circuit, models: FaultModel[]): [string, string][] {
  const names = listFaults(subject, models).faults.map((fault) => faultName(subject, fault));
  const pairs = names.flatMap((first, k) =>
    names.slice(k + 1).map((second): [string, string] => [first, second]),
  );
  return pairs.filter((pair) => deviceWith(subject, pair));
}

function pairsByBruteForce(
  subject: Circuit,
  pairs: [string, string][],
  responses: Observation[],
  gives: Gives,
) {
  const explains = (...names: string[]) => {
    const device = deviceWith(subject, names) ?? subject;
    return responses.every((each) => gives(device, each));
  };
  return explains() ? [] : pairs.filter(([a, b]) => explains(a, b) && !explains(a) && !explains(b));
}

const sorted = (pairs: readonly (readonly string[])[]) =>
  pairs.map((pair) => pair.toSorted().join(' ')).sort();

describe('diagnose with two faults', () => {
  const families: FaultModel[][] = [
    ['smgf', 'smcf', 'sacf'],
    ['stuck-at', 'smgf'],
    ['mmgf', 'rgf', 'control-flip', 'bit-flip'],
    ['bridging', 'crosspoint'],
    ['cell', 'pmgf'],
  ];

  it.each(families)('lists the pairs that brute force does: %s, %s', async (...models) => {
    const random = new Random(Number(process.env.SEED ?? 1));
    let found = 0;
    for (let run = 0; run < 4 * Number(process.env.RUNS ?? 1); run++) {
      const lines = linesFor(3, { constants: run % 4 < 2 ? '' : '--1', garbage: '1' });
      const subject = { lines, gates: randomToffoliCircuit(random, 3, 4, 2).gates };
      const hideGarbage = run % 2 === 1;
      const seen = (device: Circuit, input: string) => outputOf(device, input).slice(Number(hideGarbage));
      const pairs = everyPair(subject, models);
      const device = deviceWith(subject, pairs[random.below(pairs.length)])!;
      const inputs = legalPatterns(subject).slice(1);
      const responses = inputs.map((input) => ({ input, output: seen(device, input) }));
      const result = await diagnose(subject, responses, { models, hideGarbage, maxFaults: 2 });
      const expected = pairsByBruteForce(
        subject,
        pairs,
        responses,
        (each, { input, output }) => seen(each, input) === output,
      );
      expect(sorted(result.pairs!.candidates)).toEqual(sorted(expected));
      expect(result.pairs!.complete).toBe(true);
      const { next } = result.pairs!;
      if (next) {
        const explanations = [...result.candidates.map((name) => [name]), ...result.pairs!.candidates];
        const outputs = explanations.map((names) => seen(deviceWith(subject, names)!, next.input));
        expect(new Set(outputs).size).toBe(next.outcomes);
      }
      found += expected.length;
    }
    expect(found).toBeGreaterThan(0);
  });

  it('does so on sampled responses of a V/V+ circuit', async () => {
    const subject = mapToNcv(circuit(3, 't3 a b c; t2 c a'));
    const models: FaultModel[] = ['smgf', 'smcf'];
    const device = deviceWith(subject, ['smgf:0', 'smcf:5:c'])!;
    const responses = [...simulate(device, undefined, { shots: 8 }).runs];
    expect(responses.length).toBeGreaterThan(8);
    const canGive: Gives = (each, { input, output }) =>
      runDense(each, stateOf(input))[stateOf(output)].abs() > 1e-9;
    const { pairs } = await diagnose(subject, responses, { models, maxFaults: 2 });
    expect(pairs!.candidates).toContainEqual(['smgf:0', 'smcf:5:c']);
    expect(sorted(pairs!.candidates)).toEqual(
      sorted(pairsByBruteForce(subject, everyPair(subject, models), responses, canGive)),
    );
  });

  it('refuses three faults', async () => {
    await expect(diagnose(circuit(1, 't1 a'), [], { models: ['smgf'], maxFaults: 3 })).rejects.toThrow(
      /1 or 2/,
    );
  });
});
