import { join } from 'node:path';
import { expect, it } from 'vitest';
import { revdd, ROOT, scratch } from '../support/cli.js';

it.each([
  { faults: ['stuck-at:2:b:1'], models: 'stuck-at', mapped: false, device: 'device.real' },
  { faults: ['stuck-at:0:a:0', 'smgf:3'], models: 'stuck-at,smgf', mapped: false, device: 'device.qasm' },
  { faults: ['smgf:0'], models: 'smgf', mapped: true, device: 'device.real' },
])('finds $faults in the simulated responses to the tests', ({ faults, models, mapped, device }) => {
  const cwd = scratch();
  const run = (args: string[], input = '') => revdd(args, { cwd, input });
  const adder = join(ROOT, 'examples/adder.real');
  const circuit = mapped ? 'ncv.real' : adder;
  if (mapped) run(['convert', adder, '--ncv', '-o', circuit]);
  run(['atpg', circuit, '-m', models, '-o', 'tests.txt']);
  run(['inject', circuit, ...faults.flatMap((fault) => ['--fault', fault]), '-o', device]);
  const responses = run(['simulate', device, 'tests.txt', ...(mapped ? ['--shots', '10'] : [])]);
  expect(responses.stderr).toBe('');
  const answer = run(
    ['diagnose', circuit, '-', '-m', models, '--max-faults', '2', '--json'],
    responses.stdout,
  );
  expect([answer.status, answer.stderr]).toEqual([0, '']);
  const { faultFree, candidates, pairs } = answer.json();
  expect(faultFree).toBe(false);
  expect([...candidates.map((name: string) => [name]), ...pairs.candidates]).toContainEqual(faults);
});
