// Pictures of a text that is being edited. Their size does not depend on the circuit's.
import { counted, grouped } from '../../base/wording.js';
import { isNetlistDesign, type AnyDesign, type FunctionDesign } from '../../circuit/boolean-function.js';
import { measure, type Circuit } from '../../circuit/circuit.js';
import { linesOf } from '../../circuit/gate.js';
import { parametersOf } from '../../circuit/parameters.js';
import { RegisterTable, type RegisterDefinitions } from '../../circuit/registers.js';
import { isCircuit } from '../../circuit/specification.js';
import { itemsOf } from '../circuit/events.js';
import { sceneOf } from '../circuit/scene.js';
import { shorten, sizeOf } from '../labels.js';
import { markup, type Content } from '../markup.js';
import { MOST_WHOLE_LINES } from '../report/excerpt.js';
import { inlineSvg } from '../report/figure.js';
import { aside, code, paragraph } from '../report/page.js';

export interface Preview {
  /** A line of text. */
  readonly summary: string;
  /** HTML, for the style of the reports. */
  readonly picture: string;
}

const GATES_SHOWN = 60;
/** Of a circuit with more lines than fit. */
const LINES_SHOWN = 6;
const MOST_NAMES = 40;

/** On many lines, only as many gates from the centre on as touch few of them. */
function windowAround(
  { gates, lines }: Circuit,
  centre: number,
): { from: number; to: number; shown?: Set<number> } {
  if (lines.length <= MOST_WHOLE_LINES) {
    const from = Math.max(0, Math.min(centre - GATES_SHOWN / 2, gates.length - GATES_SHOWN));
    return { from, to: Math.min(gates.length, from + GATES_SHOWN) };
  }
  let [to, touched] = [centre, new Set<number>()];
  for (const gate of gates.slice(centre, centre + GATES_SHOWN)) {
    const more = new Set([...touched, ...linesOf(gate)]);
    if (to > centre && more.size > LINES_SHOWN) break;
    [to, touched] = [to + 1, more];
  }
  return { from: centre, to, shown: new Set([...touched].slice(-MOST_WHOLE_LINES)) };
}

/** The gates around those on a line of the file. */
function circuitPicture(circuit: Circuit, cursorLine: number): Content {
  const { gates, lines } = circuit;
  const after = gates.findIndex(({ sourceLine = 0 }) => sourceLine >= cursorLine);
  const centre = after < 0 ? gates.length - 1 : after;
  const { from, to, shown } = windowAround(circuit, Math.max(0, centre));
  const items = itemsOf(circuit, from, to)
    .slice(0, 4 * GATES_SHOWN)
    .map((item) =>
      'gate' in item && item.gate.sourceLine === cursorLine ? { ...item, mark: 'current' as const } : item,
    );
  if (from > 0) items.unshift({ skipped: from });
  if (to < gates.length) items.push({ skipped: gates.length - to });
  return inlineSvg(circuit, sceneOf(lines, items, { shown, numbers: true }), Infinity);
}

function nameList(title: string, names: readonly string[]): Content {
  const chips = names.slice(0, MOST_NAMES).map((name) => markup`<code class="chip">${shorten(name)}</code> `);
  return paragraph(
    `${title}: `,
    chips,
    names.length > MOST_NAMES && `and ${grouped(names.length - MOST_NAMES)} more`,
  );
}

function functionPreview(design: FunctionDesign): Preview {
  const { inputs, outputs } = design;
  const labels = (ports: readonly { readonly label: string }[]): string[] => ports.map(({ label }) => label);
  const kind = isNetlistDesign(design) ? 'A netlist' : 'A function';
  return {
    summary: `${kind} with ${counted(inputs.length, 'input')} and ${counted(outputs.length, 'output')}`,
    picture: markup`${nameList('Inputs', labels(inputs))}${nameList('Outputs', labels(outputs))}`.source,
  };
}

export function previewOf(design: AnyDesign, cursorLine: number): Preview {
  if (!isCircuit(design)) return functionPreview(design);
  const parameters = parametersOf([design]).length;
  const remark =
    parameters > 0 ? counted(parameters, 'free parameter') : `quantum cost ${grouped(measure(design).cost)}`;
  return {
    summary: `${sizeOf(design)}, ${remark}`,
    picture: markup`${circuitPicture(design, cursorLine)}`.source,
  };
}

/** What a formula about this circuit can speak of, and how. */
export function registersPreview(circuit: Circuit, definitions?: RegisterDefinitions): Preview {
  const table = new RegisterTable(circuit, definitions);
  const [inputs, outputs] = (['inputs', 'outputs'] as const).map((direction) =>
    table
      .partition(direction)
      .map(({ name, lines }) => (lines.length > 1 ? `${name}[${lines.length - 1}:0]` : name)),
  );
  const help = aside(
    "Assign outputs with C's operators, as in ",
    code('b = (a + b) % 13; z = z ^ a < b'),
    '. Every right-hand side reads the inputs, and a line that is not assigned must end as it started.',
  );
  const names =
    inputs.join() === outputs.join()
      ? nameList('Registers', inputs)
      : [nameList('Inputs', inputs), nameList('Outputs', outputs)];
  return { summary: 'What the circuit should compute', picture: markup`${names}${help}`.source };
}
