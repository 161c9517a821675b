import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { dotRoots } from '../draw/reading.js';
import { revdd, ROOT, scratch } from '../support/cli.js';

const ADDER = join(ROOT, 'examples/adder.real');
const FUNCTION = join(ROOT, 'examples/full-adder.pla');

describe('revdd draw', () => {
  it("makes the README's picture", () => {
    const output = join(scratch(), 'ADDER.SVG');
    expect(revdd(['draw', 'examples/adder-mapped.real', '-o', output]).stdout).toBe(`Wrote ${output}.\n`);
    expect(readFileSync(output, 'utf8')).toBe(readFileSync(join(ROOT, 'docs/images/adder.svg'), 'utf8'));
  });

  it('draws standard input, and puts the drawing into the JSON object', () => {
    const input = '.numvars 2\n.variables a b\n.begin\nt2 -a b\n.end\n';
    const drawing = 'a ──○── a\n    │\nb ──⊕── b\n';
    expect(revdd(['draw', '-'], { input })).toMatchObject({ status: 0, stdout: drawing });
    expect(revdd(['draw', '-', '--json'], { input }).json()).toEqual({
      format: 'text',
      diagram: null,
      output: null,
      drawing,
    });
  });

  it('lays out a diagram with Graphviz', () => {
    const cwd = scratch();
    const run = revdd(['draw', FUNCTION, '--diagram', 'bdd', '-o', 'f.svg', '--json'], { cwd });
    expect(run.json()).toEqual({ format: 'svg', diagram: 'bdd', output: 'f.svg', drawing: null });
    expect(readFileSync(join(cwd, 'f.svg'), 'utf8')).toMatch(/^<svg.*>carry<.*<\/svg>\n$/s);
  });

  it("leaves the circuit's constants and garbage out of the diagram of its middle", () => {
    const { stdout } = revdd(['draw', ADDER, '--diagram', 'bdd', '--gates', '1-2']);
    expect(dotRoots(stdout).map(({ label }) => label)).toEqual(['a', 'b', 'c', 'd']);
    expect(stdout).toMatch(/\[label="d"\]/);
  });

  it.each([
    [[FUNCTION], 'full-adder.pla: this is a function: draw it with --diagram'],
    [[ADDER, '-o', 'a.png'], 'a.png: the name must end in .svg, .dot or .txt'],
    [[ADDER, '-o', 'a.dot'], 'dot is for diagrams'],
    [[ADDER, '--gates', '4-'], 'adder.real: there are no gates from 4 to the end'],
    [[ADDER, '--gates', 'x'], 'Expected a range'],
    [[ADDER, '--sift'], 'need --diagram bdd'],
    [[FUNCTION, '--diagram', 'pidd', '-o', 'a.svg'], 'full-adder.pla: no πDD can be drawn'],
  ])('exits 2 and writes nothing on bad input (%#)', (args, message) => {
    const cwd = scratch();
    expect(revdd(['draw', ...args], { cwd })).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining(message),
    });
    expect(readdirSync(cwd)).toEqual([]);
  });

  it('exits 3 when time runs out', () => {
    const half = [...Array(40).keys()];
    const names = [...half.map((k) => `a${k}`), ...half.map((k) => `b${k}`), 'c'];
    const input = `.numvars 81\n.variables ${names.join(' ')}\n.begin\n${half.map((k) => `t3 a${k} b${k} c\n`).join('')}.end\n`;
    expect(revdd(['draw', '-', '--diagram', 'bdd', '--timeout', '0.3'], { input })).toMatchObject({
      status: 3,
      stderr: 'revdd: out of time\n',
    });
  });
});
