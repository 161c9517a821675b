import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import * as library from '../../src/node/index.js';
import { revdd, ROOT, scratch } from '../support/cli.js';

const { formatJson } = library;
const path = (name: string) => join(ROOT, 'examples', name);
const circuit = (name: string) => library.readCircuit(path(`${name}.real`));
const [adder, faulty, redundant, esop] = await Promise.all(
  ['adder', 'adder-faulty', 'adder-redundant', 'adder-esop-faulty'].map(circuit),
);
const pla = await library.readSpecification(path('full-adder.pla'));

const RUNS: Record<string, () => Promise<string>> = {
  'check adder-faulty.real adder.real': async () => formatJson('check', await library.check(faulty, adder)),
  'debug adder-faulty.real adder.real': async () => formatJson('debug', await library.debug(faulty, adder)),
  'prune adder-redundant.real': async () => formatJson('prune', await library.prune(redundant)),
  'atpg adder.real --model smgf': async () =>
    formatJson('atpg', await library.generateTests(adder, { models: ['smgf'] })),
  'diagnose adder-esop-faulty.real --residue full-adder.pla': async () =>
    formatJson('diagnose', await library.findResidue(esop, pla)),
  'inject adder.real --fault smgf:1 -o out': async () =>
    formatJson('inject', library.injectFault(adder, 'smgf:1')),
  'synth full-adder.pla --embed': async () => formatJson('synth', library.embed(pla)),
};

describe('formatJson', () => {
  it.each(Object.keys(RUNS))('gives what %s prints', async (line) => {
    const args = line.split(' ').map((word) => (word.includes('.') ? path(word) : word));
    const steady = (text: string) => ({ ...JSON.parse(text), seconds: 0, output: null });
    const printed = revdd([...args, '--json'], { cwd: scratch() }).stdout;
    expect(steady(await RUNS[line]())).toEqual(steady(printed));
  });

  it('writes counts as decimal strings and gates as text, and leaves the circuit out', async () => {
    const json = JSON.parse(formatJson('debug', await library.debug(faulty, adder)));
    expect(json.count).toBe('3');
    expect(json.fixes[0].edits).toEqual([
      { op: 'replace', index: 2, gate: 't3 b c d', was: 't3 a c d', line: 12 },
    ]);
    expect(json).not.toHaveProperty('circuit');
  });

  it('refuses a command that it does not know', () => {
    expect(() => formatJson('toString' as 'check', {} as library.CheckResult)).toThrow(/choose from check/);
  });
});
