import { expect, it } from 'vitest';
import {
  check,
  parseDesign,
  parseNetlist,
  type AnyCheckOptions,
  type CheckOptions,
  type DebugOptions,
  type PruneOptions,
  type Specification,
} from '../../src/node/index.js';

const cubesOf = ({ spec }: CheckOptions | DebugOptions | PruneOptions) => spec?.cubes.length;

it('lets a program read the cubes of its options, and give a netlist in their place', async () => {
  const [not, wire, cover] = await Promise.all(
    [
      '.numvars 1\n.variables a\n.begin\nt1 a\n.end\n',
      '.numvars 1\n.variables a\n.begin\n.end\n',
      '.i 1\n.o 1\n- -\n.e\n',
    ].map((text) => parseDesign(text)),
  );
  const narrow: CheckOptions = { spec: cover as Specification };
  const wide: AnyCheckOptions = {
    spec: await parseNetlist('.model m\n.inputs a\n.outputs y\n.names y\n.exdc\n.names y\n1\n.end\n'),
  };
  expect(cubesOf(narrow)).toBe(1);
  for (const options of [narrow, wide]) expect((await check(not, wire, options)).verdict).toBe('equivalent');
});
