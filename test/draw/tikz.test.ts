import { spawnSync } from 'node:child_process';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { bareCircuit, type Circuit } from '../../src/circuit/circuit.js';
import { GATES } from '../../src/circuit/gate-table.js';
import { control, toffoli, type Gate, type GateKind } from '../../src/circuit/gate.js';
import { drawCircuit } from '../../src/draw/index.js';
import { parseDesign } from '../../src/formats/index.js';
import { arbitraryCircuit } from '../support/circuits.js';
import { revdd, scratch } from '../support/cli.js';

const tikz = (circuit: Circuit, options = {}) => drawCircuit(circuit, { format: 'tikz', ...options });
const picturesOf = (source: string) => source.match(/\\begin\{quantikz\}.*?\\end\{quantikz\}/gs)!;
/** The cells of each column of gates, top first. */
const columnsOf = (source: string) =>
  picturesOf(source).flatMap((picture) => {
    const rows = picture
      .split('\n')
      .filter((row) => row.includes('\\lstick'))
      .map((row) => row.split(' & ').slice(1, -1));
    return rows[0].map((_, column) => rows.map((row) => row[column]));
  });

describe('TikZ', () => {
  it('reads back as the gates that were drawn, each on one unbroken vertical', () =>
    fc.assert(
      fc.property(arbitraryCircuit({ kinds: ['toffoli', 'fredkin', 'v', 'h'] }), (circuit) => {
        const columns = columnsOf(tikz(circuit, { numbers: true, width: 200 }));
        expect(columns).toHaveLength(circuit.gates.length);
        circuit.gates.forEach(({ kind, controls, targets }, k) => {
          const having = (sign: RegExp) =>
            [...columns[k].keys()].filter((line) => sign.test(columns[k][line]));
          const lines = (positive: boolean) =>
            controls
              .filter((each) => each.positive === positive)
              .map(({ line }) => line)
              .sort();
          const target = { toffoli: /\\targ\{/, fredkin: /\\targX/, v: /\\gate\{V\}/, h: /\\gate\{H\}/ }[
            kind
          ];
          expect([/\\(ctrl|control)/, /\\o(ctrl|control)/, target].map(having)).toEqual([
            lines(true),
            lines(false),
            targets.toSorted(),
          ]);
          const touched = having(/^(?!\\qw$)/);
          const ends = touched.map(
            (line) => line + Number(/(?:ctrl|vqw)\{(\d+)/.exec(columns[k][line])?.[1] ?? 0),
          );
          expect(ends).toEqual([...touched.slice(1), touched.at(-1)]);
        });
      }),
      { numRuns: 60 },
    ));

  it('cuts a long circuit into pictures that TeX can hold, and refuses what it cannot', () => {
    const long = (count: number) => bareCircuit(10, Array(count).fill(toffoli([control(0)], 9)));
    const pictures = picturesOf(tikz(long(400), { width: Infinity }));
    expect(Math.max(...pictures.map((each) => each.split('&').length))).toBeLessThan(600);
    expect(() => tikz(long(3000))).toThrow('too large for TeX');
    expect(() => tikz(bareCircuit(300, []))).toThrow('too large for TeX');
  });

  it('is written for a name in .tex, with the last measurements', () => {
    const cwd = scratch({ 'a.qasm': 'OPENQASM 2.0;\nqreg q[1];\ncreg c[1];\nmeasure q -> c;\n' });
    const { format, drawing } = revdd(['draw', 'a.qasm', '--to', 'tikz', '--json'], { cwd }).json();
    expect([format, /\\meter/.test(drawing)]).toEqual(['tikz', true]);
    expect(revdd(['draw', 'a.qasm', '-o', 'a.tex', '--json'], { cwd }).json().format).toBe('tikz');
    expect(revdd(['draw', 'a.qasm', '-o', 'a.tex', '--diagram', 'qmdd'], { cwd }).status).toBe(2);
  });

  const hasLatex =
    spawnSync('kpsewhich', ['quantikz.sty']).status === 0 && !spawnSync('pdftotext', ['-v']).error;
  it.skipIf(!hasLatex)(
    `compiles, and its labels stay text${hasLatex ? '' : ' (skipped: no pdflatex with quantikz, or no pdftotext)'}`,
    async () => {
      const gates = (Object.keys(GATES) as GateKind[]).map((kind): Gate => ({
        kind,
        controls: [control(0, false), control(3)],
        targets: [1, 2].slice(0, GATES[kind].targets),
        ...(GATES[kind].angles > 0 && { angles: [1e-9, -0.25, 0.3, 1].slice(0, GATES[kind].angles) }),
      }));
      const lines = [
        { name: '\\relax}%', garbage: true },
        { name: '[a]&#$^_~{"\'`|<>*', constant: 1 as const },
        { name: 'Größe șąþǖ άΩ→x₁', output: 'a--b' },
        { name: '線😀\u0301\n\n' },
      ];
      const program = await parseDesign(
        'OPENQASM 3;\ninclude "stdgates.inc";\nqubit[40] q;\nbit[2] a_b;\nh q[0];\na_b[0] = measure q[0];\nif (a_b[0] && !a_b[1]) cx q[5], q[9]; else reset q[0];\nh q[0];',
      );
      const others = [tikz(program as Circuit, { last: 1 }), tikz(bareCircuit(1, []))].flatMap(picturesOf);
      const cwd = scratch({
        'a.tex': tikz({ lines, gates }, { width: 700 }).replace(
          '\\end{document}',
          (end) => `${others.join('\n')}\n${end}`,
        ),
      });
      const run = spawnSync('pdflatex', ['-interaction=nonstopmode', '-halt-on-error', 'a.tex'], {
        cwd,
        encoding: 'utf8',
      });
      expect(run.status, run.stdout).toBe(0);
      const text = spawnSync('pdftotext', ['a.pdf', '-'], { cwd, encoding: 'utf8' }).stdout;
      for (const label of ['\\relax}%', '[a]&#', '|<>*', 'a--b', '[U+7DDA]', 'b == 1', '30 lines'])
        expect(text).toContain(label);
      expect(text).not.toMatch(/^n$/m);
    },
    60_000,
  );
});
