import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { evaluateFunction } from '../../src/circuit/boolean-function.js';
import { readNetlist } from '../../src/node/files.js';
import { CLI, revdd, ROOT, scratch } from '../support/cli.js';
import { allInputs, describeWith } from '../support/netlists.js';

const ADDER = `\`include "half adder; it's.vh"
module add #(parameter W = 1) (input [W-1:0] a, b, output [W:0] s);
  assign s = a + b;
endmodule
module top (input [1:0] a, b, output [2:0] s, output reg z);
  add #(\`WIDTH) u (a, b, s);
  always @* case (a) 0: z = 1; 1: z = b[0]; 2: z = 0; default: z = 1'bx; endcase
endmodule
module bench; reg [1:0] a; top t (a, a); endmodule
`;
const FILES = { '-p; "adder".v': ADDER, "half adder; it's.vh": '`define WIDTH 2' };
const SUMS = allInputs(4).map(([a0, a1, b0, b1]) => {
  const sum = a0 + 2 * a1 + b0 + 2 * b1;
  return [sum & 1, (sum >> 1) & 1, sum >> 2, [1, b0, 0, '-'][a0 + 2 * a1]].join('');
});
const TWO =
  'module p(input a, output y); assign y = a; endmodule\nmodule \\n;x (input a, output y); assign y = ~a; endmodule\n';
const NOT = '.variables a\n.begin\nt1 a\n.end\n';
const AND = '.variables a b f\n.constants --0\n.garbage 11-\n.begin\nt3 a b f\n.end\n';

async function tableOf(text: string) {
  const { inputs, outputs, netlist } = await readNetlist(join(scratch({ source: text }), 'source'));
  return allInputs(inputs.length)
    .map((input) => evaluateFunction(netlist, outputs.length, input))
    .join(' ');
}

const withoutPath = (cli: string, args: string[], cwd: string) =>
  spawnSync(process.execPath, [cli, ...args], { cwd, env: { PATH: '' }, encoding: 'utf8' });

describe('netlists on the command line', () => {
  it('are known by their content, in check, info and batch', () => {
    const cwd = scratch({
      'and.real': AND,
      binary: Buffer.from('aig 3 2 0 1 1\n6\n\x02\x02'),
      models:
        '.model or\n.inputs a b\n.outputs f\n.names a b f\n00 0\n.end\n.model and\n.inputs a b\n.outputs f\n.names a b f\n11 1\n.end\n',
      'pairs.csv':
        'a,b,top,verdict\nand.real,binary,,\nand.real,models,and,\nand.real,models,,not-equivalent\n',
    });
    expect(revdd(['info', 'binary', '--json'], { cwd }).json()).toMatchObject({
      format: 'aig',
      ands: 1,
      xors: 0,
      depth: 1,
    });
    expect(revdd(['check', 'and.real', 'models', '--report', 'r.html'], { cwd }).status).toBe(1);
    expect(revdd(['batch', 'pairs.csv', '--jobs', '1'], { cwd }).stdout).toContain('3 passed');
    expect(revdd(['atpg', 'binary'], { cwd })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('this is a netlist'),
    });
  });

  it('say how to get Yosys where there is none', () => {
    const cwd = scratch({ 'two.v': TWO });
    cpSync(join(ROOT, 'package.json'), join(cwd, 'package.json'));
    cpSync(join(ROOT, 'dist'), join(cwd, 'dist'), {
      recursive: true,
      filter: (path) => !path.endsWith('types'),
    });
    mkdirSync(join(cwd, 'node_modules'));
    for (const name of readdirSync(join(ROOT, 'node_modules')).filter((each) => each !== '@yowasp'))
      symlinkSync(join(ROOT, 'node_modules', name), join(cwd, 'node_modules', name));
    const run = withoutPath(join(cwd, 'dist/cli.cjs'), ['info', 'two.v'], cwd);
    expect(run).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/two\.v: .*npm install @yowasp\/yosys/),
    });
  });

  const hasPackage = existsSync(join(ROOT, 'node_modules/@yowasp/yosys'));
  it.skipIf(!hasPackage)(
    `read Verilog with the package${hasPackage ? '' : ' (skipped: @yowasp/yosys is not installed)'}`,
    () => {
      const { stdout } = withoutPath(CLI, ['convert', './-p; "adder".v', '--to', 'pla'], scratch(FILES));
      expect(stdout.match(/(?<=^[01]+ )[01-]+$/gm)).toEqual(SUMS);
    },
    60_000,
  );
});

describeWith('yosys', '-V', 'Verilog through Yosys', () => {
  it("reads a hierarchy with parameters, includes and don't-cares, whatever the files are called", async () => {
    const { inputs, netlist } = await readNetlist(join(scratch(FILES), '-p; "adder".v'));
    expect(inputs.map(({ label }) => label)).toEqual(['a[0]', 'a[1]', 'b[0]', 'b[1]']);
    expect(allInputs(4).map((input) => evaluateFunction(netlist, 4, input))).toEqual(SUMS);
  });

  it('takes the module that --top names, and does not guess one', () => {
    const cwd = scratch({ 'two.v': TWO, 'not.real': NOT });
    const run = (...flags: string[]) => revdd(['check', 'not.real', 'two.v', ...flags], { cwd });
    expect([run('--top', 'n;x').status, run('--top', 'p').status]).toEqual([0, 1]);
    expect(run()).toMatchObject({ status: 2, stderr: expect.stringContaining('choose the top module') });
  });

  it.each([
    ['(input logic a, b, output logic y); always_comb y = a | b;', '0 1 1 1'],
    ['(input bit, output logic); assign logic = ~bit;', '1 0'],
    ['(input a, output y); reg r [0:1]; initial begin r[0] = 1; r[1] = 0; end assign y = r[a];', '1 0'],
    ['(input a, output [1:0] y); assign y = 2 ** a;', '10 01'],
    ["(input [1:0] a, output reg y); always @* casez (a) 2'b1?: y = 1; default: y = 0; endcase", '0 1 0 1'],
  ])('reads %s', async (body, table) => expect(await tableOf(`module m ${body} endmodule`)).toBe(table));

  it.each([
    ['assign y = a + ;', /source:3: Yosys: syntax error/],
    [
      'reg q; always @(posedge a) q <= b; assign y = q;',
      /source:3: 'q' is the output of a latch or a flip-flop/,
    ],
    ['reg q; always @* if (a) q = b; assign y = q;', /source:3: 'q' is the output of a latch/],
    ['wire w; assign y = a & w;', /source:3: 'w' is used, but is undriven/],
    ['assign y = a ^ y;', /source:2: 'y' depends on itself/],
    ['assign y = a; assign y = b;', /source:2: 'y' has two drivers/],
    ["reg q; always @* case (a) 1'bx: q = 1; default: q = 0; endcase assign y = q;", /a comparison with x/],
    ["wire w = a ? 1'bx : b; assign y = w === b;", /=== and !== have no meaning/],
    ['`include "absent.vh"', /absent\.vh/],
  ])('refuses %s', (body, message) =>
    expect(tableOf(`module m (input a, b,\noutput y);\n${body}\nendmodule`)).rejects.toThrow(message),
  );
});

describe.each([
  ['yosys', '-V', (file: string) => ['-q', '-p', `read_aiger ${file}; check -assert; write_blif back.blif`]],
  ['berkeley-abc', '-h', (file: string) => ['-c', `read_aiger ${file}; write_blif back.blif`]],
])('%s', (program, flag, argsFor) =>
  describeWith(program, flag, 'reads written AIGER whose labels repeat', () => {
    const REPEATED =
      '.variables p q r s\n.inputs a a differs a_2\n.outputs a a a a\n.begin\nt3 p q r\nt2 r s\n.end\n';
    it.each([
      [['convert', 'a.real', '-o', 'out.aig'], 4],
      [['check', 'a.real', 'b.real', '--emit', 'out.aig'], 1],
    ])('from %j', async (args, outputs) => {
      const cwd = scratch({ 'a.real': REPEATED, 'b.real': REPEATED.replace('t2 r s\n', '') });
      revdd(args, { cwd });
      spawnSync(program, argsFor('out.aig'), { cwd });
      const back = await readNetlist(join(cwd, 'back.blif'));
      expect([back.inputs.length, back.outputs.length]).toEqual([4, outputs]);
    });
  }),
);
