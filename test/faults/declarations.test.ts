import { describe, expect, it } from 'vitest';
import { generateTests } from '../../src/faults/atpg/atpg.js';
import { STRATEGIES, type Strategy } from '../../src/faults/atpg/strategies.js';
import { buildFaultTable, loadFaultTable } from '../../src/faults/table/fault-table.js';
import { circuit } from '../support/circuits.js';

const GATES = 't2 a b; t3 a b c; t2 b d; t2 a c';
const masks = { constants: '--0-', garbage: '---1' };
const [plain, declared] = [circuit(4, GATES), circuit(4, GATES, masks)];
const models = ['smgf'] as const;

describe('constants and garbage as options of the fault jobs', () => {
  it.each(Object.keys(STRATEGIES) as Strategy[])("act as the file's in the strategy %s", async (strategy) => {
    const options = { models: strategy === 'input-codes' ? (['stuck-at'] as const) : models, strategy };
    const result = await generateTests(plain, { ...options, ...masks });
    expect(result).toEqual(await generateTests(declared, { ...options, hideGarbage: true }));
    expect(result.untestable).toBeGreaterThan(0n);
    expect(result.tests.filter((test) => test[2] !== '0')).toEqual([]);
  });

  it('are saved with a table', async () => {
    const table = loadFaultTable((await buildFaultTable(plain, { models, ...masks })).save());
    table.checkMadeFor(plain, { models, ...masks });
    expect(() => table.checkMadeFor(plain, { models })).toThrow('another circuit');
  });
});
