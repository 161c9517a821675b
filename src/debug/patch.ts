import type { Circuit } from '../circuit/circuit.js';
import { gateText } from '../circuit/gate-text.js';
import type { Gate } from '../circuit/gate.js';
import { InputError } from '../circuit/input-error.js';
import { isCircuit } from '../circuit/specification.js';
import { formatDesign, parseDesign, type TextFormat } from '../formats/format-table.js';
import { applyFix, type Fix, type FixEdit } from './edit.js';

/** A circuit with the text that it was read from, whose line ends are `\n`. */
export interface Source {
  readonly circuit: Circuit;
  readonly text: string;
  readonly format: TextFormat;
}

/** The lines that a format's writer gives some gates: what it writes beyond an empty circuit. */
async function linesFor({ circuit, format }: Source, gates: readonly Gate[]): Promise<string[]> {
  const write = async (some: readonly Gate[]): Promise<string[]> =>
    (await formatDesign({ lines: circuit.lines, gates: some }, format)).split('\n');
  const [empty, full] = [await write([]), await write(gates)];
  let end = 0;
  while (end < empty.length && empty.at(-1 - end) === full.at(-1 - end)) end++;
  return full.slice(full.length - end - gates.length, full.length - end);
}

/** By line of the file, counting from 0: the gates that it has to hold, or that go before or after it. */
function changesByLine(
  { circuit, text }: Source,
  { edits }: Fix,
): Map<number, { before: Gate[]; instead?: Gate[]; after: Gate[] }> | undefined {
  const { gates } = circuit;
  const changes = new Map<number, { before: Gate[]; instead?: Gate[]; after: Gate[] }>();
  const lineOf = (index: number): number | undefined => gates[index]?.sourceLine;
  const isOwnLine = ({ op, index }: FixEdit): boolean =>
    op === 'insert' && (gates.length === 0 || lineOf(index) !== lineOf(index - 1));
  for (const edit of edits) {
    const line = gates.length === 0 ? endOfBody(text) : lineOf(Math.min(edit.index, gates.length - 1));
    if (line === undefined) return undefined;
    const change = changes.get(line - 1) ?? { before: [], after: [] };
    changes.set(line - 1, change);
    if (isOwnLine(edit)) {
      (edit.index > 0 && edit.index === gates.length ? change.after : change.before).push(edit.gate);
      continue;
    }
    // One line can hold many gates, such as a module call, which an edit inside it spells out.
    const first = gates.findIndex(({ sourceLine }) => sourceLine === line);
    const own = gates.filter(({ sourceLine }) => sourceLine === line);
    const inside = edits.filter((other) => !isOwnLine(other) && lineOf(other.index) === line);
    change.instead = [
      ...applyFix(
        { ...circuit, gates: own },
        { edits: inside.map((other) => ({ ...other, index: other.index - first })) },
      ).gates,
    ];
  }
  return changes;
}

/** The line, counting from 1, before which the gates of an empty circuit go. */
function endOfBody(text: string): number {
  const lines = text.split('\n');
  return lines.findLastIndex((line) => /^\s*\.?end\b/i.test(line)) + 1 || lines.length;
}

async function readsAs(text: string, format: TextFormat, wanted: Circuit): Promise<boolean> {
  const spelled = ({ lines, gates }: Circuit): string =>
    gates
      .map((gate) =>
        gateText({ ...gate, controls: gate.controls.toSorted((a, b) => a.line - b.line) }, lines),
      )
      .join('\n');
  try {
    const design = await parseDesign(text, { format });
    return (
      isCircuit(design) &&
      JSON.stringify(design.lines) === JSON.stringify(wanted.lines) &&
      spelled(design) === spelled(wanted)
    );
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/**
 * The source's text with a fix applied, and every other line and every comment as it was.
 * Undefined if the result would not read back as the fixed circuit.
 */
export async function patchText(source: Source, fix: Fix): Promise<string | undefined> {
  const changes = changesByLine(source, fix);
  if (!changes) return undefined;
  const lines: (string | string[])[] = source.text.split('\n');
  for (const [at, { before, instead, after }] of changes) {
    const old = lines[at] as string;
    const indent = /^[ \t]*/.exec(old)?.[0] ?? '';
    const write = async (gates: readonly Gate[]): Promise<string[]> =>
      (await linesFor(source, gates)).map((line) => indent + line.trim());
    const middle = instead ? await write(instead) : [old];
    const comment = instead && /\s*(#|\/\/).*$/.exec(old)?.[0];
    if (comment) middle[0] = middle.length > 0 ? middle[0] + comment : indent + comment.trimStart();
    lines[at] = [...(await write(before)), ...middle, ...(await write(after))];
  }
  const text = lines.flat().join('\n');
  return (await readsAs(text, source.format, applyFix(source.circuit, fix))) ? text : undefined;
}
