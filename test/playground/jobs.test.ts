import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { convert, parseDesign } from '../../src/index.js';
import {
  BLANK,
  asWorkspace,
  type Job,
  type OptionValues,
  type Workspace,
} from '../../src/playground/workspace.js';
import { runJob } from '../../src/playground/worker/jobs.js';
import { readingOf } from '../../src/playground/worker/previews.js';
import { openFile } from '../../src/playground/worker/reading.js';
import { CLI, scratch } from '../support/cli.js';
import { example } from './driver.js';

const file = (name: string, as = name) => ({ name: as, text: example(name) });
const desk = (circuit: string, golden?: string, options: OptionValues = {}): Workspace => ({
  ...BLANK,
  circuit: file(circuit),
  ...(golden && { golden: file(golden) }),
  options,
});
const expecting = (workspace: Workspace, text: string): Workspace => ({
  ...workspace,
  against: 'formula',
  formula: { ...BLANK.formula, text },
});
const qasm = (name: string, body: string) => ({
  name,
  text: `OPENQASM 3.0;\ninclude "stdgates.inc";\n${body}\n`,
});
const run = (job: Job, workspace: Workspace) => runJob(job, workspace, () => undefined);

describe("the playground's jobs", () => {
  it.each<[Job, Workspace]>([
    [
      'check',
      {
        ...desk('adder.real', 'adder.real', { garbage: '--1-', model: 'cell' }),
        circuit: file('adder-faulty.real', "-it's a.real"),
      },
    ],
    [
      'check',
      expecting(
        desk('modular-adder.qasm', undefined, { assume: 'a < 3 && b < 3', register: 'x=a0 y=a1' }),
        'b = (a + b) % 3;\nx = x',
      ),
    ],
    [
      'debug',
      desk('adder-mapped-faulty.real', 'full-adder.pla', {
        kinds: 'v,peres',
        gates: 'mixed',
        'max-errors': '1e0',
      }),
    ],
    ['prune', desk('adder-redundant.real', 'full-adder.pla', { spec: 'on' })],
    [
      'prune',
      {
        ...BLANK,
        circuit: {
          name: 'c.qasm',
          text: example('ghz.qasm').replace('h q[0];', 'x q[1];\nx q[1];\nh q[0];'),
        },
      },
    ],
    [
      'atpg',
      desk('adder.real', undefined, { model: 'stuck-at', garbage: '11--', minimal: 'on', compare: 'state' }),
    ],
  ])('%s shows a command that gives the same JSON and the same file (%#)', async (job, workspace) => {
    const { answer, apply } = await run(job, workspace);
    const cwd = scratch(
      Object.fromEntries([workspace.circuit, workspace.golden].map(({ name, text }) => [name, text])),
    );
    const script = `revdd() { "$NODE" "$CLI" "$@"; }\n${answer.commandLine} --json ${answer.changes > 0 ? '-o out' : ''}`;
    const { stdout } = spawnSync('/bin/sh', ['-c', script], {
      cwd,
      env: { NODE: process.execPath, CLI },
      encoding: 'utf8',
    });
    const steady = (text: string) => ({ ...JSON.parse(text), seconds: 0, output: null });
    expect(steady(answer.downloads.at(-1)!.text)).toEqual(steady(stdout));
    expect(answer.changes > 0).toBe(job === 'debug' || job === 'prune');
    if (answer.changes > 0) expect((await apply!(0)).file.text).toBe(readFileSync(join(cwd, 'out'), 'utf8'));
  });

  it('makes the circuit right with each fix that it offers', async () => {
    const workspace = desk('adder-two-errors.real', 'full-adder.pla', { 'max-errors': '2' });
    const { answer, apply } = await run('debug', workspace);
    expect(answer.changes).toBeGreaterThan(3);
    for (let k = 0; k < answer.changes; k++) {
      const checked = await run('check', { ...workspace, circuit: (await apply!(k)).file });
      expect(checked.answer.report).toContain('<h1>Equivalent');
    }
  });

  it('follows both inputs of a superposition, and shows no value beyond the position', async () => {
    const { answer, walk } = await run('check', desk('toffoli-relative-phase.qasm', 'toffoli.real'));
    expect(answer.walk!.inputs).toHaveLength(2);
    const values = (input: number, position: number) =>
      [...walk!.frame(0, input, position, 2000).picture.matchAll(/small value[^>]*>([^<]*)/g)]
        .map(([, value]) => value)
        .join('');
    expect([values(0, 0), values(1, 0)]).toEqual(answer.walk!.inputs);
    expect(values(0, 1)).toBe(`${answer.walk!.inputs[0]}ψ`);
  });

  it('checks circuits with parameters, and names the values at which they differ', async () => {
    const circuit = qasm('a.qasm', 'input float t;\nqubit q;\nrx(t) q;\nrx(t) q;');
    const against = (angle: string) =>
      run('check', {
        ...BLANK,
        circuit,
        golden: qasm('b.qasm', `input float t;\nqubit q;\nrx(${angle}) q;`),
      });
    expect((await against('2 * t')).answer.report).toContain('<h1>Equivalent');
    expect((await against('t')).answer.report).toMatch(/At t=\d/);
    expect((await readingOf({ ...BLANK, circuit }, 'circuit', 1)).summary).toContain('1 free parameter');
  });

  it('offers no steps through a dynamic circuit', async () => {
    const program = (gate: string) => `qubit[2] q;\nbit c;\nc = measure q[0];\nif (c) ${gate} q[1];`;
    const { answer } = await run('check', {
      ...BLANK,
      circuit: qasm('a.qasm', program('x')),
      golden: qasm('b.qasm', program('h')),
    });
    expect(answer.report).toContain('<h1>Not equivalent');
    expect([answer.next, answer.walk]).toEqual([undefined, undefined]);
  });

  it.each<[Job, Workspace, string]>([
    ['check', desk('adder.real'), 'needs a second side'],
    ['debug', desk('full-adder.pla', 'adder.real'), 'must hold a circuit'],
    ['check', desk('adder.real', 'full-adder.v'), 'Verilog needs Yosys'],
    [
      'check',
      desk('adder.real', 'adder.real', { tolerance: '2' }),
      '--tolerance takes a number from 0 up to 1',
    ],
    ['prune', desk('adder.real', 'adder.real', { spec: 'on' }), '--spec takes a PLA'],
    ['prune', { ...BLANK, circuit: qasm('a.qasm', 'include "mine.inc";') }, 'paste its text in'],
  ])('%s says what is wrong (%#)', async (job, workspace, message) => {
    await expect(run(job, workspace)).rejects.toThrow(message);
  });
});

describe("the playground's editors", () => {
  it.each(['real', 'tfc', 'qc', 'qasm', 'qasm2', 'pla', 'blif', 'aag', 'aig'] as const)(
    'take %s without its extension',
    async (format) => {
      const { data } = await convert(await parseDesign(example('toffoli.real')), format);
      const workspace = { ...desk('toffoli.real'), golden: await openFile('pasted', data) };
      expect(await readingOf(workspace, 'golden', 1)).toMatchObject({
        remarks: [],
        name: expect.stringMatching(/^pasted\.\w+$/),
      });
      expect((await run('check', workspace)).answer.report).toContain('<h1>Equivalent');
    },
  );

  it('draw the gates around the cursor, however many there are', async () => {
    const names = Array.from({ length: 500 }, (_, k) => `x${k}`);
    const gates = Array.from({ length: 100_000 }, (_, k) => `t2 x${k % 500} x${(k + 7) % 500}`);
    const text = ['.numvars 500', `.variables ${names.join(' ')}`, '.begin', ...gates, '.end'].join('\n');
    const { summary, picture } = await readingOf(
      { ...BLANK, circuit: { name: 'long', text } },
      'circuit',
      70_004,
    );
    expect(summary).toContain('100,000 gates on 500 lines');
    expect(picture).toContain('class="gate current"><title>gate 70000, line 70004: t2 x0 x7');
    expect(picture!.length).toBeLessThan(20_000);
  });

  it('take from a link only what a workspace holds', () => {
    expect(asWorkspace(null)).toBeUndefined();
    expect(asWorkspace({ ...BLANK, circuit: { name: 1, text: '' } })).toBeUndefined();
    expect(asWorkspace({ ...BLANK, against: '"]', job: 'x', options: { map: [] }, more: 1 })).toEqual(BLANK);
  });
});
