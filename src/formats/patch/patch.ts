import type { Circuit } from '../../circuit/circuit.js';
import { literalOf, type Gate } from '../../circuit/gate.js';
import { InputError } from '../../base/input-error.js';
import { applyFix, type Fix, type FixEdit } from '../../circuit/edit.js';
import { Dialect, type Source } from './dialect.js';

/** What a fix does at one line of the file, which holds the gates `from` up to `to`. */
interface Change {
  readonly from: number;
  readonly to: number;
  readonly before: Gate[];
  /** Their indexes count from `from`. */
  readonly inside: FixEdit[];
  readonly after: Gate[];
}

/** The line, counting from 1, before which the gates of an empty circuit go. */
function endOfBody(lines: readonly string[], { measurements }: Circuit): number {
  const measured = measurements?.[0]?.sourceLine;
  if (measured !== undefined) return measured;
  return lines.findLastIndex((line) => /^\s*\.?end\b/i.test(line)) + 1 || lines.length;
}

/** By line of the file, counting from 1, in the order of the gates. */
function changesByLine(gates: readonly Gate[], { edits }: Fix, lastLine: number): Map<number, Change> {
  const changes = new Map<number, Change>();
  for (const edit of edits) {
    const nearest = Math.min(edit.index, gates.length - 1);
    const line = gates[nearest]?.sourceLine ?? lastLine;
    // One line can hold many gates, such as a module call, which an edit inside it spells out.
    let [from, to] = [Math.max(0, nearest), nearest + 1];
    while (gates[from - 1]?.sourceLine === line) from--;
    while (gates[to]?.sourceLine === line) to++;
    const change = changes.get(line) ?? { from, to, before: [], inside: [], after: [] };
    changes.set(line, change);
    if (edit.op === 'insert' && edit.index === from) change.before.push(edit.gate);
    else if (edit.op === 'insert' && edit.index === to) change.after.push(edit.gate);
    else change.inside.push({ ...edit, index: edit.index - from });
  }
  return changes;
}

function areSame(a: Circuit, b: Circuit): boolean {
  // Names would not do: `-a` can be a line, or a negative control on `a`.
  const spelled = ({ kind, controls, targets, angles = [] }: Gate): string =>
    [kind, controls.map(literalOf).sort(), targets, angles].join(' ');
  const ends = ({ lines, measurements }: Circuit): string =>
    JSON.stringify([lines, measurements?.map(({ line, bit }) => [line, bit])]);
  return (
    ends(a) === ends(b) &&
    a.gates.length === b.gates.length &&
    a.gates.every((gate, index) => spelled(gate) === spelled(b.gates[index]))
  );
}

async function tryPatch(source: Source, fix: Fix): Promise<string | undefined> {
  const { circuit } = source;
  const dialect = new Dialect(source);
  const oldLines = source.text.split('\n');
  const newLines = new Map<number, string[]>();
  /** The gates that the new text has to read as. */
  const runs: (readonly Gate[])[] = [];
  let done = 0;
  for (const [line, change] of changesByLine(circuit.gates, fix, endOfBody(oldLines, circuit))) {
    const old = oldLines[line - 1];
    const indent = /^[ \t]*/.exec(old)?.[0] ?? '';
    const write = async (gates: readonly Gate[]): Promise<string[]> => {
      const spelling = await dialect.spell(gates);
      runs.push(spelling.gates);
      return spelling.lines.map((text) => indent + text);
    };
    runs.push(circuit.gates.slice(done, change.from));
    const before = await write(change.before);
    const own = circuit.gates.slice(change.from, (done = change.to));
    let middle = [old];
    if (change.inside.length === 0) runs.push(own);
    else if (dialect.holdsMoreThanGates(old)) return undefined;
    else {
      middle = await write(applyFix({ ...circuit, gates: own }, { edits: change.inside }).gates);
      const comment = dialect.commentOf(old);
      if (comment) middle.push(middle.length > 0 ? middle.pop() + comment : indent + comment.trimStart());
    }
    newLines.set(line, [...before, ...middle, ...(await write(change.after))]);
  }
  runs.push(circuit.gates.slice(done));
  const text = oldLines.flatMap((old, at) => newLines.get(at + 1) ?? old).join('\n');
  return areSame(await dialect.read(text), { ...circuit, gates: runs.flat() }) ? text : undefined;
}

/**
 * The source's text with a fix applied, and every other line and every comment as it was.
 * Undefined if the result would not read back as the fixed circuit.
 */
export async function patchText(source: Source, fix: Fix): Promise<string | undefined> {
  try {
    return await tryPatch(source, fix);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
