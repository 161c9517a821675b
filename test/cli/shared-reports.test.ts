// Runs the rows of the shared `cases/reports.tsv`: small inputs, each with its exit codes and its output.
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { revdd, scratch } from '../support/cli.js';
import { describeShared, SHARED } from '../support/shared.js';

const TOPICS = ['repair', 'expect', 'files', 'meaning', 'dynamic', 'reach'];
const TABLE = join(SHARED, 'cases/reports.tsv');

function rowsOf(wanted: string) {
  return readFileSync(TABLE, 'utf8')
    .split(/\r?\n/)
    .map((line) => line.split('\t'))
    .filter(([topic]) => topic === wanted)
    .map(([, name, commands, exits, output, why]) => ({ name, commands, exits, output, why }));
}

/** Runs commands that `&&` joins, as a shell would. */
function runAll(commands: string, cwd: string) {
  let status: number | null = 0;
  let printed = '';
  for (const command of commands.split('&&')) {
    const run = revdd(command.trim().split(/\s+/), { cwd });
    printed += run.stdout + run.stderr;
    status = run.status;
    if (status !== 0) return { status, printed, finished: commands.endsWith(command) };
  }
  return { status, printed, finished: true };
}

describeShared('the shared reports', () => {
  describe.each(TOPICS)('%s', (topic) => {
    const rows = rowsOf(topic);
    it('has rows', () => expect(rows).not.toEqual([]));

    for (const { name, commands, exits, output, why } of rows) {
      it(`${name}: ${commands}`, () => {
        const folder = scratch();
        cpSync(join(SHARED, 'cases/reports', name), folder, { recursive: true });
        const { status, printed, finished } = runAll(commands, folder);
        const context = `${why}\n${printed}`;
        expect(finished, context).toBe(true);
        expect(exits.split('|'), context).toContain(String(status));
        expect(printed, why).toMatch(new RegExp(output, 'is'));
      });
    }
  });
});
