import type { AnyDesign } from '../../circuit/boolean-function.js';
import { InvalidArgumentError, type Command } from 'commander';
import type { Circuit } from '../../circuit/circuit.js';
import { InputError } from '../../base/input-error.js';
import type { JobOptions } from '../../base/job.js';
import { isCircuit } from '../../circuit/specification.js';
import { requireUnitary } from '../../circuit/dynamic.js';
import { drawCircuit, gateRange } from '../../draw/circuit/draw-circuit.js';
import type { DiagramKind } from '../../draw/diagram/draw-diagram.js';
import { displayName, isStandardOutput, readAnyDesign, writeAtomically } from '../../node/files.js';
import type { DeclarationOptions } from '../../problem/options.js';
import { redeclared } from '../../problem/redeclared.js';
import { implement } from '../command.js';
import { choice, integerFrom } from '../option-values.js';
import { outputOption } from '../output-files.js';
import { addProblemOptions, topOption, type TopFlag } from '../problem-options.js';

type Format = 'text' | 'svg' | 'dot' | 'tikz';

interface Options extends TopFlag, DeclarationOptions {
  readonly output: string;
  readonly diagram?: DiagramKind;
  readonly to?: Format;
  readonly gates?: { readonly first?: number; readonly last?: number };
  readonly width?: number;
  readonly numbers?: boolean;
  readonly sift?: boolean;
  readonly complementEdges?: boolean;
  readonly json?: boolean;
}

const EXTENSIONS = new Map<string, Format>([
  ['txt', 'text'],
  ['svg', 'svg'],
  ['dot', 'dot'],
  ['gv', 'dot'],
  ['tex', 'tikz'],
  ['tikz', 'tikz'],
]);

function parseRange(text: string): Options['gates'] {
  const match = /^(\d*)-(\d*)$/.exec(/^\d+$/.test(text) ? `${text}-${text}` : text);
  if (!match) throw new InvalidArgumentError('Expected a range such as 100-150, 100- or 100.');
  return { first: Number(match[1]), last: match[2] ? Number(match[2]) : undefined };
}

function formatOf({ output, to, diagram }: Options): Format {
  const extension = /\.(\w+)$/.exec(output)?.[1].toLowerCase();
  const format = to ?? (extension ? EXTENSIONS.get(extension) : diagram ? 'dot' : 'text');
  if (!format)
    throw new InputError(
      'the name must end in .svg, .dot or .txt, or in .tex for TikZ, or --to must say which',
      { file: output },
    );
  if (diagram && (format === 'text' || format === 'tikz'))
    throw new InputError(`a diagram is drawn as svg or dot, not as ${format}`);
  if (!diagram && format === 'dot')
    throw new InputError('dot is for diagrams: add --diagram bdd, qmdd or pidd');
  return format;
}

function checkFlags({ diagram, width, numbers, sift, complementEdges }: Options): void {
  if (diagram && (width !== undefined || numbers)) {
    throw new InputError('--width and --numbers are for circuits, not for --diagram');
  }
  if (diagram !== 'bdd' && (sift || complementEdges)) {
    throw new InputError('--sift and --complement-edges need --diagram bdd');
  }
}

/** Some gates as a circuit of their own. Labels, constants and garbage hold only at the ends that it keeps. */
function partOf(circuit: Circuit, range: Options['gates']): Circuit {
  requireUnitary(circuit, 'a diagram');
  const [from, to] = gateRange(circuit, range?.first, range?.last);
  const lines = circuit.lines.map(({ name, input, constant, output, garbage }) => ({
    name,
    ...(from === 0 && { input, constant }),
    ...(to === circuit.gates.length && { output, garbage }),
  }));
  return { lines, gates: circuit.gates.slice(from, to) };
}

async function drawing(
  design: AnyDesign,
  format: Format,
  options: Options,
  job: JobOptions,
): Promise<string> {
  const { diagram, gates, numbers, sift, complementEdges, output } = options;
  if (diagram) {
    if (!isCircuit(design) && gates)
      throw new InputError('this is a function, which has no gates for --gates');
    const { drawDiagram } = await import('../../draw/diagram/draw-diagram.js');
    const part = isCircuit(design) ? partOf(design, gates) : design;
    return drawDiagram(part, diagram, {
      ...job,
      format: format === 'dot' ? 'dot' : 'svg',
      sift,
      complementEdges,
    });
  }
  if (!isCircuit(design))
    throw new InputError('this is a function: draw it with --diagram bdd, qmdd or pidd');
  const fitsTerminal = format === 'text' && isStandardOutput(output) && !options.json;
  const width =
    options.width === 0
      ? Infinity
      : (options.width ?? ((fitsTerminal && process.stdout.columns) || undefined));
  return drawCircuit(design, { ...gates, format: format === 'dot' ? undefined : format, width, numbers });
}

export function define(command: Command): void {
  command
    .description(
      "Draw a circuit as text, SVG or TikZ, or a circuit's or function's decision diagram as DOT or SVG.",
    )
    .argument('<file>', 'a circuit or a function, or - for standard input')
    .addOption(
      outputOption('a .svg, .tex, .dot or .txt file, or - for standard output', 'drawing').default('-'),
    )
    .addOption(choice('--diagram <kind>', 'draw this diagram in place of the gates', ['bdd', 'qmdd', 'pidd']))
    .addOption(
      choice('--to <format>', "the format, in place of the extension's", ['text', 'svg', 'tikz', 'dot']),
    )
    .option('--gates <range>', 'only the gates FIRST-LAST, counting from 0', parseRange)
    .option(
      '--width <size>',
      'wrap at this many characters, pixels of SVG or points of TikZ; 0 never wraps',
      integerFrom(0),
    )
    .option('--numbers', "put each gate's index above it")
    .option('--sift', 'for a BDD: look for a variable order with few nodes')
    .option('--complement-edges', 'for a BDD: draw the nodes as they are stored');
  addProblemOptions(command, 'constants', 'garbage').addOption(topOption());
  const examples = [
    'revdd draw adder.real',
    'revdd draw adder.real --gates 0-99 --numbers -o adder.svg',
    'revdd draw adder.real -o adder.tex',
    'revdd draw decoder.pla --diagram bdd --sift -o decoder.svg',
  ];
  implement<Options>(command, examples, async ({ args: [path], options, job, warn, wrote }) => {
    const { output, diagram = null, json } = options;
    const format = formatOf(options);
    checkFlags(options);
    const design = redeclared(await readAnyDesign(path, warn, options.top), options);
    const text = await drawing(design, format, options, job()).catch((error: unknown) => {
      throw error instanceof InputError
        ? new InputError(error.reason, { ...error.location, file: displayName(path) })
        : error;
    });
    const piped = isStandardOutput(output);
    if (!piped || !json) writeAtomically(output, text);
    wrote(output);
    return { json: { format, diagram, drawing: piped ? text : null }, text: () => [] };
  });
}
