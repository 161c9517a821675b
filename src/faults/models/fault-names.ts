import type { Circuit } from '../../circuit/circuit.js';
import { gateText } from '../../circuit/gate-text.js';
import { linesOf } from '../../circuit/gate.js';
import { InputError } from '../../base/input-error.js';
import { NO_LINES, type Fault, type FaultClass } from './fault.js';
import { modelNamed, MODELS, USUAL_COPIES, type ModelDefinition } from './model-table.js';

/** By the value that wins the bridge. */
const OPERATORS = ['and', 'or'];
const MAX_COPIES = 1000;

function detailField({ model, detail }: Fault): string {
  const meaning = MODELS[model].detail;
  if (meaning === undefined || (meaning === 'copies' && detail === USUAL_COPIES)) return '';
  return `:${meaning === 'operator' ? OPERATORS[detail] : detail}`;
}

function linesField({ gates, lines }: Circuit, fault: Fault): string {
  if (fault.model !== 'cell') return fault.lines.map((line) => lines[line].name).join(',');
  return linesOf(gates[fault.gate])
    .map((line) => Number(fault.lines.includes(line)))
    .join('');
}

/** A fault's model, gate and lines: `smgf:12`, `smcf:12:a`, `bridging:3:a,b:and`. */
export function faultName(circuit: Circuit, fault: Fault): string {
  const lines = MODELS[fault.model].candidates ? `:${linesField(circuit, fault)}` : '';
  return `${fault.model}:${fault.gate}${lines}${detailField(fault)}`;
}

/** A class's name has `*` for the lines. */
export function className(family: FaultClass): string {
  return `${family.model}:${family.gate}:*${detailField(family)}`;
}

/** Where a fault sits, for people: `gate 3 (line 14): t3 a b c`. */
export function faultPlace({ gates, lines }: Circuit, { model, gate }: Fault): string {
  if (gate === gates.length) return 'at the outputs';
  const { sourceLine } = gates[gate];
  const place = `gate ${gate}${sourceLine === undefined ? '' : ` (line ${sourceLine})`}`;
  return `${MODELS[model].on === 'wires' ? 'before ' : ''}${place}: ${gateText(gates[gate], lines)}`;
}

type Refuse = (cause: string) => never;

function numberIn(text: string, least: number, most: number, what: string, refuse: Refuse): number {
  if (most < least) refuse(`the circuit has no such ${what}`);
  if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
  return refuse(`the ${what} must be from ${least} to ${most}`);
}

/** Takes the detail off the end of `fields`. */
function takeDetail(
  meaning: ModelDefinition['detail'],
  fields: string[],
  gate: number,
  gates: number,
  refuse: Refuse,
): number {
  if (meaning === undefined) return 0;
  const text = fields.pop() ?? '';
  if (meaning === 'last gate') return numberIn(text, gate + 1, gates - 1, meaning, refuse);
  if (meaning === 'value') return numberIn(text, 0, 1, 'stuck value', refuse);
  if (meaning === 'copies')
    return text ? numberIn(text, 2, MAX_COPIES, 'number of copies', refuse) : USUAL_COPIES;
  const winner = OPERATORS.indexOf(text.toLowerCase());
  return winner >= 0 ? winner : refuse("it must end in ':and' or ':or'");
}

/** Reads names separated by commas or colons. A name may hold those too, so the longest that fits wins. */
function namedLines({ lines }: Circuit, text: string, refuse: Refuse): number[] {
  const found: number[] = [];
  for (let at = 0; at <= text.length && text;) {
    const fits = (name: string): boolean =>
      text.startsWith(name, at) && ',:'.includes(text[at + name.length] ?? ',');
    const [line] = [...lines.keys()]
      .filter((candidate) => fits(lines[candidate].name))
      .sort((a, b) => lines[b].name.length - lines[a].name.length);
    if (line === undefined) refuse(`the circuit has no line '${text.slice(at).split(/[,:]/)[0]}'`);
    if (found.includes(line)) refuse(`it names line '${lines[line].name}' twice`);
    found.push(line);
    at += lines[line].name.length + 1;
  }
  return found;
}

function parseLines(circuit: Circuit, site: Fault, text: string, refuse: Refuse): readonly number[] {
  const { candidates, least } = MODELS[site.model];
  if (!candidates) return text ? refuse('it has too many parts') : NO_LINES;
  const allowed = candidates(circuit, site.gate);
  if (site.model === 'cell') {
    if (/^[01]*$/.test(text) && text.length === allowed.length)
      return allowed.filter((_, i) => text[i] === '1');
    refuse(
      `the pattern needs a 0 or 1 for each of the ${allowed.length} lines of ${faultPlace(circuit, site)}`,
    );
  }
  const lines = namedLines(circuit, text, refuse);
  const stray = lines.find((line) => !allowed.includes(line));
  if (stray !== undefined)
    refuse(`line '${circuit.lines[stray].name}' does not fit ${faultPlace(circuit, site)}`);
  if (lines.length < (least ?? 1)) refuse('it names too few lines');
  if (least === undefined && lines.length > 1) refuse('it names more than one line');
  return allowed.filter((line) => lines.includes(line));
}

/** The fault with this name. @throws InputError if the circuit has none. */
export function parseFault(circuit: Circuit, name: string): Fault {
  const [modelName, position = '', ...fields] = name.trim().split(':');
  const model = modelNamed(modelName);
  const { form, on, detail: meaning } = MODELS[model];
  const refuse: Refuse = (cause) => {
    throw new InputError(`no fault '${name}': ${cause} (the form is ${form})`);
  };
  const gates = circuit.gates.length;
  const gate =
    on === 'gate'
      ? numberIn(position, 0, gates - 1, 'gate', refuse)
      : numberIn(position, 0, gates, 'level', refuse);
  const site = { model, gate, lines: NO_LINES, detail: takeDetail(meaning, fields, gate, gates, refuse) };
  return { ...site, lines: parseLines(circuit, site, fields.join(':'), refuse) };
}
