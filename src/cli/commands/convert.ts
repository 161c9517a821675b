import { NETLIST_FORMATS, type NetlistFormat } from '../../formats/netlist-formats.js';
import type { Command } from 'commander';
import { measure } from '../../circuit/circuit.js';
import { InputError } from '../../base/input-error.js';
import { isCircuit } from '../../circuit/specification.js';
import { convert, OUTPUT_FORMATS, type OutputFormat } from '../../convert/convert.js';
import { tCount } from '../../formats/clifford-t.js';
import { formatOfName, INPUT_FORMATS, type InputFormat } from '../../formats/format-table.js';
import { readAnyFile, writeAtomically } from '../../node/files.js';
import type { DeclarationOptions } from '../../problem/options.js';
import { implement } from '../command.js';
import { inFile } from '../fault-options.js';
import { choice } from '../option-values.js';
import { outputOption } from '../output-files.js';
import { addProblemOptions, topOption, type TopFlag } from '../problem-options.js';
import { counted, grouped } from '../../base/wording.js';

interface Options extends DeclarationOptions, TopFlag {
  readonly output: string;
  readonly from?: InputFormat | NetlistFormat;
  readonly to?: OutputFormat;
  readonly invert?: boolean;
  readonly ncv?: boolean;
  readonly cliffordT?: boolean;
}

/** A stream or a name without an extension keeps the input's format. */
function outputFormat(path: string, from: InputFormat | NetlistFormat): OutputFormat {
  const named = formatOfName(path) || (from === 'syrec' ? 'real' : from === 'verilog' ? 'blif' : from);
  const format = OUTPUT_FORMATS.find((known) => known === named);
  if (format) return format;
  throw new InputError(
    `the extension names no format to write: give --to with one of ${OUTPUT_FORMATS.join(', ')}`,
    { file: path },
  );
}

export function define(command: Command): void {
  command
    .description(
      'Write a circuit or a function in another format: a circuit also as its truth table, or as a BLIF or AIGER netlist.',
    )
    .argument('<file>', 'a circuit or a function, or - for standard input')
    .addOption(outputOption('the file to write, or - for standard output', 'design').default('-'))
    .addOption(
      choice('--from <format>', "the input's format, if neither its extension nor its content tells", [
        ...INPUT_FORMATS,
        ...NETLIST_FORMATS,
      ]),
    )
    .addOption(
      choice(
        '--to <format>',
        "the output's format, in place of its extension's; qasm is OpenQASM 3",
        OUTPUT_FORMATS,
      ),
    )
    .option('--invert', 'write the inverse circuit')
    .option('--ncv', 'map the circuit to NOT, CNOT, V and V+ gates')
    .option('--clifford-t', 'map the circuit exactly to H, S, T, Pauli and CNOT gates');
  addProblemOptions(command, 'constants', 'garbage').addOption(topOption());
  const examples = [
    'revdd convert adder.real -o adder.qasm',
    'revdd convert adder.real --ncv -o mapped.real',
    'revdd convert adder.tfc --to pla',
  ];
  implement<Options>(command, examples, async ({ args: [path], options, job, note, warn, wrote }) => {
    const { output, ncv, cliffordT } = options;
    const { design: given, format: from } = await readAnyFile(path, warn, options);
    const to = options.to ?? outputFormat(output, from);
    const { data, design, notes } = await inFile(path, () => convert(given, to, { ...options, ...job() }));
    writeAtomically(output, data);
    for (const text of notes) note(`note: ${text}`);
    const size = isCircuit(design) ? { lines: design.lines.length, ...measure(design) } : undefined;
    const count = cliffordT && isCircuit(design) ? tCount(design) : undefined;
    const ofT = count === undefined ? '' : `, T-count ${grouped(count)}`;
    const mapped =
      (ncv || cliffordT) && size
        ? `: ${counted(size.gates, 'gate')} on ${counted(size.lines, 'line')}${ofT}`
        : '';
    wrote(output, ` as ${to}${mapped}`);
    return { json: { from, to, bytes: data.length, ...size, tCount: count, notes }, text: () => [] };
  });
}
