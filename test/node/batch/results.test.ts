import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { formatJunit } from '../../../src/node/batch/junit.js';
import { describeResult } from '../../../src/node/batch/outcome.js';
import { parseResults } from '../../../src/node/batch/results-file.js';
import { reuser } from '../../../src/node/batch/reuse.js';

// Written by release 0.1.0. Users keep such files, so this one is never written again.
const FIXTURES = join(import.meta.dirname, 'fixtures');
const TEXT = readFileSync(join(FIXTURES, 'results-v1.jsonl'), 'utf8');
const ROWS = parseResults(TEXT, 'r');

describe('a results file of version 1', () => {
  it('is read', () => {
    expect(ROWS.map(({ index, status, verdict }) => [index, status, verdict])).toEqual([
      [0, 'passed', 'equivalent'],
      [1, 'failed', 'not-equivalent'],
      [2, 'error', 'error'],
    ]);
  });

  it('gives its whole lines, wherever it is cut off', () => {
    for (let length = 0; length <= TEXT.length; length++) {
      const whole = TEXT.slice(0, length + 1).split('\n').length - 1;
      expect(parseResults(TEXT.slice(0, length) + '\0'.repeat(length % 2), 'r')).toHaveLength(whole);
    }
  });

  it('is reused only by the same release, and never for an error', () => {
    expect(ROWS.map(reuser(ROWS, FIXTURES, '0.1.0'))).toEqual([ROWS[0], ROWS[1], undefined]);
    expect(reuser(ROWS, FIXTURES, '0.1.1')(ROWS[0])).toBeUndefined();
  });

  it('keeps a verdict under any limit that it met, and an undecided row under the same limits only', () => {
    const decided = { ...ROWS[0], seconds: 5 };
    const undecided = { ...decided, verdict: 'unknown' as const };
    const keptUnder = (limits: object) =>
      [decided, undecided].map((row) => {
        const task = { ...row, options: { ...row.options, ...limits } };
        return reuser([row], FIXTURES, '0.1.0')(task) === row;
      });
    expect(keptUnder({})).toEqual([true, true]);
    for (const limits of [{ timeout: 6000 }, { timeout: 6 }, { maxMemory: 2 ** 32 }])
      expect(keptUnder(limits)).toEqual([true, false]);
    expect(keptUnder({ timeout: 4 })).toEqual([false, false]);
  });

  it.each([
    ['a\tb', 'r:1: this is not a line of batch results'],
    ['\n{"version":1,"name":"a package"}', 'r:2: this is not a line of batch results'],
    ['{"version":3}', 'r:1: these results have version 3'],
  ])('is told from %j', (text, message) => expect(() => parseResults(text, 'r')).toThrow(message));
});

describe('describeResult', () => {
  it('names the ancillas that are not clean', () => {
    const given = ROWS[1].counterexample!;
    const outputs = given.outputs.map((output) => ({ ...output, end: 'clean' as const }));
    expect(describeResult({ ...ROWS[1], counterexample: { ...given, outputs } })[1]).toBe(
      'the ancilla a is not clean after the input 01',
    );
  });
});

describe('formatJunit', () => {
  it("keeps users' text as text, and spells out what XML cannot hold", () => {
    const row = { ...ROWS[2], name: '<a b="&">\t\u001b\ud800😀', reason: ']]></error>\u0007\nnext' };
    const xml = formatJunit('m', [row], new Map([[row.index, row]]));
    expect(xml).toContain('name="&#60;a b=&#34;&#38;&#34;&#62;&#9;\\u001b\\ud800😀"');
    expect(xml).toContain('>]]&#62;&#60;/error&#62;\\u0007\nnext</error>');
  });

  it('counts an unfinished row as an error, and gives each case its own name', () => {
    const rows = ROWS.map((row) => ({ ...row, name: 'same' }));
    const xml = formatJunit('m', rows, new Map(rows.slice(0, 2).map((row) => [row.index, row])));
    expect(xml).toContain('tests="3" failures="1" errors="1"');
    expect(xml.match(/(?<=testcase name=")[^"]*|(?<=type=")\w+/g)).toEqual([
      'same',
      'same (line 3)',
      'failed',
      'same (line 4)',
      'unfinished',
    ]);
  });
});
