// From the text of files to the answer, over all combinations of features. SEED=N tries other cases, and
// SCALE=10 ten times as many.
import { describe, expect, it } from 'vitest';
import { alone, judgeCheck, judgeDebug, judgePrune, type Finding } from './commands.js';
import { truthOf } from './definitions.js';
import { FEATURES, generate } from './generate.js';
import { isTable, range, type Scenario } from './scenario.js';
import { written } from './texts.js';

type Judge = (scenario: Scenario) => Promise<Finding>;

const FIRST_SEED = 1e6 * Number(process.env.SEED ?? 0);
const SCALE = Number(process.env.SCALE ?? 1);

const casesOf = (count: number) =>
  range(count * SCALE).map((i) => ({ seed: FIRST_SEED + i, ...generate(FIRST_SEED + i) }));
const kindOf = ({ fault }: Finding) => fault?.split('\n')[0];

/** Drops gates for as long as the same kind of fault shows. */
async function shrunk(scenario: Scenario, finding: Finding, judge: Judge): Promise<[Scenario, Finding]> {
  for (const side of ['a', 'b'] as const) {
    const file = scenario[side];
    if (isTable(file)) continue;
    for (const at of file.gates.keys()) {
      const smaller = { ...scenario, [side]: { ...file, gates: file.gates.toSpliced(at, 1) } };
      const found = await judge(smaller);
      if (kindOf(found) === kindOf(finding)) return shrunk(smaller, found, judge);
    }
  }
  return [scenario, finding];
}

/** Fails with the first fault, shrunk. Else gives each outcome that occurred, alone and with each feature. */
async function outcomesOf(
  command: string,
  judge: Judge,
  count: number,
  adapt: (scenario: Scenario) => Scenario | undefined = (scenario) => scenario,
): Promise<Set<string>> {
  const seen = new Set<string>();
  for (const { seed, features, ...drawn } of casesOf(count)) {
    const scenario = adapt(drawn.scenario);
    if (!scenario) continue;
    const finding = await judge(scenario);
    if (finding.fault) {
      const [small, { fault }] = await shrunk(scenario, finding, judge);
      const { files, args } = written(small, command === 'prune');
      const texts = Object.entries(files).map(([name, text]) => `--- ${name}\n${text}`);
      expect.fail(`case ${seed}: revdd ${command} ${args.join(' ')}\n${fault}\n${texts.join('')}`);
    }
    seen.add(finding.outcome);
    for (const [name, value] of Object.entries(features))
      seen.add(`${finding.outcome} with ${name} ${value}`);
  }
  return seen;
}

describe('the meaning of "equivalent"', () => {
  it('is what check decides and names', async () => {
    const seen = await outcomesOf('check', judgeCheck, 600);
    const wanted = Object.entries(FEATURES).flatMap(([name, values]) =>
      values.flatMap((value) =>
        (value === 'uneven' ? ['refused'] : ['equivalent', 'not-equivalent']).map(
          (outcome) => `${outcome} with ${name} ${value}`,
        ),
      ),
    );
    expect([...wanted, 'close'].filter((entry) => !seen.has(entry))).toEqual([]);
  });

  it('is what debug restores', async () => {
    const seen = await outcomesOf('debug', judgeDebug, 50, (scenario) => ({
      ...scenario,
      tolerance: undefined,
    }));
    expect([...seen]).toEqual(expect.arrayContaining(['correct', 'fixed', 'no-fix', 'refused']));
  });

  it('is what prune keeps', async () => {
    const seen = await outcomesOf('prune', judgePrune, 60, alone);
    expect([...seen]).toEqual(expect.arrayContaining(['pruned', 'unchanged']));
  });

  it('is tried on pairs that tell the comparisons apart', () => {
    const patterns = casesOf(200).flatMap(({ scenario }) => {
      const truths = ([undefined, 'state', 'function', 'measured'] as const).map((compare) =>
        truthOf({ ...scenario, compare }),
      );
      return truths.map((truth) => (truth === 'refused' ? '?' : Number(truth.equivalent))).join('');
    });
    // The verdicts by default, and as `state`, `function` and `measured`.
    const wanted = ['1111', '0000', '0010', '0001', '0011', '1011'];
    expect(patterns).toEqual(expect.arrayContaining(wanted));
  });
});
