import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { emitMiter } from '../../src/check/emit.js';
import { evaluateFunction, type NetlistDesign } from '../../src/circuit/boolean-function.js';
import { parseNetlist } from '../../src/formats/index.js';
import { circuit } from '../support/circuits.js';
import { revdd, ROOT, scratch } from '../support/cli.js';

function amongExamples() {
  const cwd = scratch();
  cpSync(join(ROOT, 'examples'), cwd, { recursive: true });
  return { cwd, run: (line: string, input = '') => revdd(line.split(' '), { cwd, input }) };
}

describe('check --certificate and verify', () => {
  it('prove a pair, and no other', () => {
    const { cwd, run } = amongExamples();
    const { certificate } = run('check adder.real adder-mapped.real --certificate proof --json').json();
    const text = readFileSync(join(cwd, 'proof'), 'utf8');
    expect(certificate).toEqual({ file: 'proof', bytes: text.length });
    writeFileSync(join(cwd, 'saved-again'), `\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le');
    expect(run('verify adder.real adder-mapped.real saved-again')).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^Accepted[^]*2 outputs[^]*3 free inputs[^]*Garbage is not observed/),
    });
    expect(run('verify adder.real adder-mapped-faulty.real -', text)).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/^Not accepted: <stdin>:3: the truth tables/),
    });
    expect(run('verify adder.real adder-mapped.real missing').status).toBe(2);
  });

  it.each([
    ['adder.real adder-faulty.real', 1, /^Not equivalent[^]*No certificate: only the verdict/],
    [
      'toffoli.real toffoli-relative-phase.qasm --ignore-phase',
      0,
      /^Equivalent[^]*No certificate: .*rotations/,
    ],
  ])('leave the verdict and the old file where there is none: %s', (pair, status, output) => {
    const { cwd, run } = amongExamples();
    writeFileSync(join(cwd, 'proof'), 'old');
    expect(run(`check ${pair} --certificate proof`)).toMatchObject({
      status,
      stdout: expect.stringMatching(output),
    });
    expect(readFileSync(join(cwd, 'proof'), 'utf8')).toBe('old');
  });

  it('prove what prune writes', () => {
    const { cwd, run } = amongExamples();
    expect(run('prune adder-redundant.real --certificate proof').stderr).toMatch(/needs -o/);
    expect(existsSync(join(cwd, 'proof'))).toBe(false);
    expect(run('prune adder-redundant.real -o out.real --certificate proof').status).toBe(0);
    expect(run('verify adder-redundant.real out.real proof').status).toBe(0);
  });
});

describe('the plain miter', () => {
  const toffoli = circuit(3, 't3 a b c');
  const mapped = 'v2 b c; t2 a b; v+2 b c; t2 a b; v2 a c';

  /** The inputs of the formula's models. A gate's variable follows its operands, so each is tried in turn. */
  function modelsOf(dimacs: string): number[] {
    const clauses = dimacs.match(/^[-\d].*/gm)!.map((line) => line.split(' ').slice(0, -1).map(Number));
    const count = Number(/^p cnf (\d+)/m.exec(dimacs)![1]);
    const extend = (values: boolean[]): boolean =>
      clauses.every((clause) => clause.some((literal) => values[Math.abs(literal) - 1] !== literal < 0)) &&
      (values.length === count || extend([...values, false]) || extend([...values, true]));
    return [0, 1, 2, 3, 4, 5, 6, 7].filter((input) =>
      extend([0, 1, 2].map((bit) => ((input >> bit) & 1) === 1)),
    );
  }

  it.each([
    ['t3 a b c', []],
    [mapped, []],
    ['t3 a -b c', [1, 3, 5, 7]],
    [`${mapped}; v3 a b c`, [3, 7]],
  ])('of a Toffoli gate and %s is true just where they differ', async (gates, differing) => {
    const emitted = (format: 'dimacs' | 'aag') =>
      emitMiter(toffoli, circuit(3, gates), format, { plain: true });
    expect(emitted('dimacs')).toMatch(/^p cnf \d+ \d\d/m);
    expect(modelsOf(emitted('dimacs') as string)).toEqual(differing);
    const { netlist } = (await parseNetlist(emitted('aag'), { file: 'miter.aag' })) as NetlistDesign;
    const isTrue = (input: number) => evaluateFunction(netlist, 1, [input & 1, input & 2, input & 4]) === '1';
    expect([0, 1, 2, 3, 4, 5, 6, 7].filter(isTrue)).toEqual(differing);
  });
});
