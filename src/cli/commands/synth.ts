import { topOption, type TopFlag } from '../problem-options.js';
import type { FunctionDesign } from '../../circuit/boolean-function.js';
import type { Command } from 'commander';
import { InputError } from '../../base/input-error.js';
import { isCircuit, type Design } from '../../circuit/specification.js';
import { formatOfName } from '../../formats/format-table.js';
import { displayName, readAnyDesign, writeDesign } from '../../node/files.js';
import { embed } from '../../synth/embed.js';
import { METHOD_NAMES } from '../../synth/methods.js';
import { synthesize, type SynthesisOptions } from '../../synth/synthesize.js';
import { jsonFields } from '../../draw/json/format-json.js';
import { implement, type Invocation } from '../command.js';
import { choice } from '../option-values.js';
import { outputOption } from '../output-files.js';
import { columns } from '../text.js';
import { counted, grouped } from '../../base/wording.js';

interface Options extends TopFlag, Pick<SynthesisOptions, 'method' | 'parity'> {
  readonly output?: string;
  readonly embed?: boolean;
}

interface Outcome {
  readonly json: object;
  readonly text: string[];
  readonly design: () => Design;
}

function linesText({
  lines,
  ancillas,
  garbage,
}: {
  lines: number;
  ancillas: number;
  garbage: number;
}): string {
  return `${counted(lines, 'line')} (${counted(ancillas, 'ancilla')}, ${counted(garbage, 'garbage output')})`;
}

function embedOnly(spec: FunctionDesign, { options, job }: Invocation<Options>): Outcome {
  if (options.method !== 'auto') throw new InputError('--embed builds no circuit, so it takes no --method');
  const { toSpecification, ...counts } = embed(spec, { ...job(), parity: options.parity });
  const kind = options.parity ? 'Parity-preserving embedding' : 'Embedding';
  return { json: counts, text: [`${kind}: ${linesText(counts)}`], design: toSpecification };
}

async function buildCircuit(spec: FunctionDesign, { options, job }: Invocation<Options>): Promise<Outcome> {
  const result = await synthesize(spec, {
    ...job(),
    method: options.method,
    parity: options.parity,
  });
  const others = result.candidates
    .filter(({ method }) => method !== result.method)
    .map(({ method, lines, gates, cost }) => [
      `  not chosen: ${method}`,
      counted(lines, 'line'),
      counted(gates, 'gate'),
      `cost ${grouped(cost)}`,
    ]);
  const text = [
    `${result.method}: ${linesText(result)}, ${counted(result.gates, 'gate')}, cost ${grouped(result.cost)}`,
    ...columns(others),
    `Proved to meet the specification${options.parity ? ', and keeps parity' : ''}.`,
  ];
  return { json: jsonFields('synth', result), text, design: () => result.circuit };
}

function checkExtension({ output, embed }: Options): void {
  const format = formatOfName(output);
  if (embed && /^(real|tfc|qc|qasm2?)$/.test(format))
    throw new InputError('--embed writes a function, as .spec or .pla', { file: output });
  if (!embed && /^(pla|spec)$/.test(format))
    throw new InputError('this format holds a function, which only --embed writes', { file: output });
}

export function define(command: Command): void {
  command
    .description('Build a reversible circuit from a function, and prove it before it is written.')
    .argument('<function>', 'a PLA or a SPEC file, or an AIGER, BLIF or Verilog netlist')
    .addOption(outputOption('write the result (default: only report)'))
    .addOption(
      choice(
        '--method <name>',
        'rm: fewest lines; esop: a line for each input and output; bdd: cheapest gates; sop: a line for each row; xag: a line for each AND',
        METHOD_NAMES,
        'auto',
      ),
    )
    .addOption(topOption())
    .option('--parity', 'make every output keep the parity of its input')
    .option('--embed', 'stop at the reversible function with the fewest lines, and write its table');
  const examples = [
    'revdd synth adder.pla -o adder.real',
    'revdd synth adder.pla --parity --embed -o adder.spec',
  ];
  implement<Options>(command, examples, async (invocation) => {
    const { args, options, warn, wrote } = invocation;
    checkExtension(options);
    const spec = await readAnyDesign(args[0], warn, options.top);
    if (isCircuit(spec)) {
      const cause =
        'synth takes a PLA or a SPEC file, or a netlist; revdd convert compiles a SyReC program, or tabulates a circuit';
      throw new InputError(cause, { file: displayName(args[0]) });
    }
    const { json, text, design } = await (options.embed ? embedOnly : buildCircuit)(spec, invocation);
    if (options.output !== undefined) {
      await writeDesign(options.output, design());
      wrote(options.output);
    }
    return { json, text: () => text };
  });
}
