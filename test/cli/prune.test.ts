import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { randomToffoliCircuit } from '../support/random-circuits.js';
import { measure } from '../../src/circuit/circuit.js';
import { Random } from '../../src/base/random.js';
import { formatReal } from '../../src/formats/real-writer.js';
import { readCircuit } from '../../src/node/files.js';
import { expectEquivalent, expectHonestReport } from '../prune/support.js';
import { linesFor, show } from '../support/circuits.js';
import { revdd, ROOT, scratch } from '../support/cli.js';
import { runClassical } from '../support/oracle.js';

const EXAMPLE = join(ROOT, 'examples/adder-redundant.real');
const DOUBTFUL = '.numvars 2\n.variables a b\n.outputs g f\n.garbage -1\n.begin\nt2 a b\nt1 a\n.end\n';

function project(files: Record<string, string> = {}) {
  const cwd = scratch({ 'in.real': readFileSync(EXAMPLE), ...files });
  return {
    cwd,
    prune: (...args: string[]) => revdd(['prune', ...args], { cwd }),
    circuit: (name: string) => readCircuit(join(cwd, name)),
  };
}

describe('revdd prune', () => {
  it('writes onto its input, and reports each edit at its line', async () => {
    const { cwd, prune, circuit } = project();
    const input = await circuit('in.real');
    const { status, json } = prune('in.real', '-o', 'in.real', '--json');
    const output = await circuit('in.real');
    expect([status, readdirSync(cwd)]).toEqual([0, ['in.real']]);
    expect(output.lines).toEqual(input.lines);
    expectEquivalent(input, output);
    expect(json()).toMatchObject({
      before: measure(input),
      after: { ...measure(output), gates: 4 },
      complete: true,
    });
    expect(json().edits).toContainEqual(
      expect.objectContaining({ op: 'remove', index: 7, line: 17, was: 't2 c a' }),
    );
    expect(prune('in.real').stdout).toContain('nothing to remove');
  });

  it.each(['tfc', 'qc', 'qasm', 'qasm2'])(
    'keeps the function and the interface in a .%s file',
    async (extension) => {
      const { prune, circuit } = project();
      expect(prune('in.real', '-o', `out.${extension}`).status).toBe(0);
      const [input, output] = [await circuit('in.real'), await circuit(`out.${extension}`)];
      expect(output.lines).toEqual(input.lines);
      expect(output.gates).toHaveLength(4);
      expectEquivalent(input, output);
    },
  );

  it('does not lengthen a circuit by a control that OpenQASM 2 lacks', async () => {
    const { prune, circuit } = project({
      'c.real': '.numvars 3\n.variables a b c\n.begin\nt3 a b c\nt2 a c\n.end\n',
    });
    prune('c.real', '-o', 'out.qasm2');
    expect((await circuit('out.qasm2')).gates).toHaveLength(2);
  });

  it('works in a pipe, with its report on standard error', () => {
    const { stdout, stderr } = revdd(['prune', '-', '-o', '-'], { input: readFileSync(EXAMPLE, 'utf8') });
    expect(stdout.match(/^t\d .*/gm)).toHaveLength(4);
    expect(stderr).toMatch(/^gates +8 +4 +4$/m);
  });

  it("uses a specification's don't-cares", async () => {
    const { prune, circuit } = project({
      'c.real': '.numvars 3\n.variables a b c\n.begin\nt3 a b c\n.end\n',
      's.pla': '.i 3\n.o 3\n.type fr\n110 111\n010 010\n.e\n',
    });
    prune('c.real', '--spec', 's.pla', '-o', 'out.real');
    expect(show(await circuit('out.real'))).toBe('t2 a c');
  });

  it('prints its matching, and refuses a specification that the circuit does not meet', () => {
    const { prune } = project({
      'c.real': '.numvars 2\n.variables a b\n.begin\nt2 a b\n.end\n',
      's.pla': '.i 2\n.o 2\n.ilb p q\n.ob r s\n.type fr\n00 00\n10 11\n01 10\n.e\n',
    });
    const args = ['c.real', '--spec', 's.pla'];
    expect(prune(...args)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/On input 01.*Hint: .*--map/s),
    });
    expect(prune(...args, '--force').stdout).toContain('Outputs matched by position: a=r b=s');
    expect(prune(...args, '--map', 'out:a=s', '--json').json().matching).toMatchObject({
      outputs: 'map',
      pairs: {
        outputs: [
          ['a', 's'],
          ['b', 'r'],
        ],
      },
    });
  });

  it('writes QC, although phases merge into one that QC has no name for', async () => {
    const { prune, circuit } = project({ 'c.qc': '.v a b\nBEGIN\nZ a\nT a\nT b\nT b\nT b\nEND\n' });
    expect(prune('c.qc', '-o', 'out.qc').status).toBe(0);
    const output = await circuit('out.qc');
    expectEquivalent(await circuit('c.qc'), output);
    expect(output.gates).toHaveLength(4);
  });

  it('refuses a doubtful garbage mask, unless told which holds', async () => {
    const { cwd, prune, circuit } = project({ 'c.real': DOUBTFUL });
    expect(prune('c.real', '-o', 'out.real')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('--garbage=1-'),
    });
    expect(existsSync(join(cwd, 'out.real'))).toBe(false);
    prune('c.real', '-o', 'labels.real', '--garbage=1-');
    prune('c.real', '-o', 'mask.real', '--force');
    const [labels, mask] = [await circuit('labels.real'), await circuit('mask.real')];
    expect([show(labels), labels.lines[0].garbage, show(mask)]).toEqual(['t2 a b', true, 't1 a']);
  });

  it('writes the best proved result at --timeout', async () => {
    // Its fixed point takes more than ten times the limit.
    const { gates } = randomToffoliCircuit(new Random(1), 26, 12_000, 3);
    const input = { lines: linesFor(26, { garbage: '1'.repeat(25) }), gates };
    const { prune, circuit } = project({ 'big.real': formatReal(input) });
    const { status, json } = prune('big.real', '-o', 'out.real', '--timeout', '0.3', '--json');
    expect([status, json()]).toMatchObject([3, { complete: false, stopped: 'time' }]);
    const output = await circuit('out.real');
    const edits = json().edits.map((edit) => (edit.op === 'remove' ? { ...edit, gate: null } : edit));
    expectHonestReport({ ...input, lines: output.lines }, { ...json(), edits, circuit: output });
    for (let k = 1; k <= 32; k++) {
      const state = (k * 0x3779b1) % 2 ** 26;
      expect(runClassical(output.gates, state) >> 25).toBe(runClassical(gates, state) >> 25);
    }
    expect(prune('in.real', '--timeout', '0.001').stdout).toContain('Out of time: more may remain.');
  });

  it.each([
    [['in.real', '--garbage', '1-'], 'wrong length for circuits of 4 lines'],
    [['in.real', '-o', 'out.pla'], 'a circuit is written as'],
    [['gone.real', '-o', 'no/out.real'], 'no such folder'],
    [[join(ROOT, 'examples/full-adder.pla')], 'a circuit is needed'],
  ])('refuses %j', (args, message) => {
    expect(project().prune(...args)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  });
});
