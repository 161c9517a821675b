import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, it } from 'vitest';
import { InputError } from '../../src/base/input-error.js';
import { check, readDesign } from '../../src/node/index.js';
import { describeShared, SHARED } from '../support/shared.js';

const CORPUS = join(SHARED, 'corpus');
const verdictOf = async (a: string, b: string) =>
  (await check(await readDesign(join(CORPUS, a)), await readDesign(join(CORPUS, b)), { threads: 1 })).verdict;

describeShared('the published files', () => {
  it('are all read, except the malformed ones', async () => {
    const refused: string[] = [];
    const files = readdirSync(CORPUS, { recursive: true, encoding: 'utf8' });
    for (const file of files.filter((name) => /\.(?!md$)\w+$/.test(name)).sort()) {
      await readDesign(join(CORPUS, file)).catch((error: unknown) => {
        if (!(error instanceof InputError)) throw error;
        refused.push(`${basename(file)}:${error.location.line}: ${error.reason}`);
      });
    }
    expect(refused).toEqual([
      "cycle_17_3.qc:18: line '8' is both a control and a target",
      "mod_adder_1048576.qc:1175: line '8' is both a control and a target",
      "hwb8_114.real:749: 't2' takes 2 operands, not 3",
      "new.src:3: unknown signal 'x03'",
      'hwb4ps.tfc:4: .c takes 0 and 1',
    ]);
  });

  it('equal their OpenQASM twins, except one whose twin lacks two CNOT gates', async () => {
    for (const file of readdirSync(join(CORPUS, 'qasm/ccx-qasm2'))) {
      const verdict = await verdictOf(`real/${basename(file, '.qasm')}.real`, `qasm/ccx-qasm2/${file}`);
      expect(verdict, file).toBe(file === 'fredkin_7.qasm' ? 'not-equivalent' : 'equivalent');
    }
  });

  it.each(['spla_315', 'bw_291'])('%s equals its PLA', async (name) => {
    expect(await verdictOf(`real/${name}.real`, `pla/mcnc/${name.split('_')[0]}.pla`)).toBe('equivalent');
  });
});
