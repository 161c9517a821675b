import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { parseResults, ResultsFile } from '../../src/node/batch/results-file.js';
import { CLI, revdd, ROOT, scratch } from '../support/cli.js';

const WIDE = '.variables a b c d e f g h i j\n.begin\n.end\n';

describe('nothing is lost', () => {
  it.each(['simulate c.real', 'simulate c.real --json', 'batch --help'])('when %s fills the disk', (args) => {
    const script = `ulimit -f 1; "$0" "$1" ${args} > out`;
    const run = spawnSync('sh', ['-c', script, process.execPath, CLI], {
      cwd: scratch({ 'c.real': WIDE }),
      encoding: 'utf8',
    });
    expect([run.status, run.stderr]).toEqual([
      2,
      expect.stringMatching(/^revdd: <stdout>: cannot write.*\n$/),
    ]);
  });

  it.each(['SIGINT', 'SIGTERM'])('when %s comes during a write', (signal) => {
    const interrupt = `require('node:fs').fsyncSync = () => process.kill(process.pid, '${signal}');`;
    const cwd = scratch({ 'c.real': WIDE, 'interrupt.cjs': interrupt });
    const run = spawnSync(
      process.execPath,
      ['-r', './interrupt.cjs', CLI, 'convert', 'c.real', '-o', 'c.tfc'],
      { cwd },
    );
    expect([run.signal, readdirSync(cwd).sort()]).toEqual([signal, ['c.real', 'c.tfc', 'interrupt.cjs']]);
  });

  it.each(['listed', 'module.real'])('when batch is told to write over %s', (name) => {
    const cwd = scratch({ listed: WIDE, 'module.real': WIDE, 'm.csv': 'a,b\nlisted,listed' });
    expect(revdd(['batch', 'm.csv', '--junit', name], { cwd }).status).toBe(2);
    expect(readFileSync(join(cwd, name), 'utf8')).toBe(WIDE);
  });

  it('when two runs share a results file, however their steps interleave', () => {
    const [sample] = parseResults(
      readFileSync(join(ROOT, 'test/node/batch/fixtures/results-v1.jsonl'), 'utf8'),
      'r',
    );
    const folder = scratch();
    // Each run has 5 steps. A set bit gives the turn to the second, which starts before the first has ended.
    for (let turns = 0; turns < 1024; turns += 2) {
      if (turns.toString(2).replaceAll('0', '').length !== 5 || turns % 32 === 0) continue;
      const path = join(folder, String(turns));
      const runs = ['x', 'y'].map((run) => {
        const file = new ResultsFile(path);
        const rows = [0, 1].map((index) => ({ ...sample, index, name: run + index }));
        return [
          () => file.read(),
          () => file.replace([]),
          () => file.add(rows[1]),
          () => file.add(rows[0]),
          () => file.replace(rows),
        ];
      });
      for (let step = 0; step < 10; step++) runs[(turns >> step) & 1].shift()!();
      const names = parseResults(readFileSync(path, 'utf8'), path).map(({ name }) => name);
      expect(names.sort(), turns.toString(2)).toEqual(['x0', 'x1', 'y0', 'y1']);
    }
  });
});
