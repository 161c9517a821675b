import type { Circuit } from '../circuit/circuit.js';
import type { Fix } from '../circuit/edit.js';
import { gateText } from '../circuit/gate-text.js';
import { INTERFERENCE } from '../check/outcome-text.js';
import { registerText } from '../check/register-text.js';
import { stretchText } from '../debug/result.js';
import type { DebugResult, FixGroup, GroupEdit, Suspect } from '../debug/result.js';
import { counted } from '../base/wording.js';
import { comparisonLine } from './check-text.js';
import { colors, columns, gatePlace } from './text.js';

/** With more runs of positions than this, the rest are left out. */
const MOST_RUNS = 8;
const MOST_DIGITS = 24;

/** `3 to 7, 9 or 12`. `name` gives the text of each number. */
function runsOf(numbers: readonly number[], name: (value: number) => string): string {
  const runs: [number, number][] = [];
  for (const value of numbers) {
    const last = runs.at(-1);
    if (last?.[1] === value - 1) last[1] = value;
    else runs.push([value, value]);
  }
  const parts = runs.flatMap(([from, to]) =>
    from === to ? [name(from)] : to === from + 1 ? [name(from), name(to)] : [`${name(from)} to ${name(to)}`],
  );
  if (parts.length > MOST_RUNS) return `${parts.slice(0, MOST_RUNS).join(', ')}, …`;
  return parts.length > 1 ? `${parts.slice(0, -1).join(', ')} or ${parts.at(-1)}` : parts[0];
}

function placeOf({ op, indexes }: GroupEdit, { gates }: Circuit): string {
  const inside = indexes.filter((index) => index < gates.length);
  if (inside.length === 0)
    return gates.at(-1)?.sourceLine ? `at the end, after line ${gates.at(-1)?.sourceLine}` : 'at the end';
  const numbers = `gate ${runsOf(inside, String)}`;
  const place = inside.every((index) => gates[index].sourceLine !== undefined)
    ? `${numbers} (line ${runsOf(inside, (index) => String(gates[index].sourceLine))})`
    : numbers;
  return `${op === 'insert' ? 'before ' : ''}${place}${inside.length < indexes.length ? ', or at the end' : ''}`;
}

function editLines(edit: GroupEdit, circuit: Circuit): string[] {
  const { op, index, gate, optional } = edit;
  const lines = [`  @ ${placeOf(edit, circuit)}`];
  if (op !== 'insert') lines.push(`  - ${gateText(circuit.gates[index], circuit.lines)}`);
  if (op !== 'remove') lines.push(`  + ${gateText(gate, circuit.lines)}`);
  const names = optional.map(({ line, positive }) => (positive ? '' : '-') + circuit.lines[line].name);
  if (names.length > 0) lines.push(`    optional controls: ${names.join(' ')}`);
  return lines;
}

export function fixLines({ edits }: Fix, circuit: Circuit): string[] {
  return edits.flatMap((edit) => editLines({ ...edit, indexes: [edit.index], optional: [] }, circuit));
}

function stretchLines({ stretches, circuit }: DebugResult): string[] {
  if (stretches.length === 0) return [];
  const places = stretches.map((range) => `  ${stretchText(range, circuit.gates)}`);
  return ['', 'Stretches that are not shown to agree with the golden side:', ...places];
}

const sizeOf = ({ placements, controlSets }: FixGroup): bigint => BigInt(placements) * controlSets;

/** Controls that never matter make counts of hundreds of digits. JSON has them all. */
function many(count: bigint, noun: string, plural = `${noun}s`): string {
  const digits = String(count);
  if (digits.length <= MOST_DIGITS) return counted(count, noun, plural);
  return `about ${digits[0]}.${digits[1]}e${digits.length - 1} ${plural}`;
}

const fixes = (count: bigint): string => many(count, 'fix', 'fixes');

function groupLines(group: FixGroup, number: number, circuit: Circuit): string[] {
  const { edits, placements, controlSets } = group;
  const lines = ['', `Fix ${number}${sizeOf(group) > 1n ? ` (${many(sizeOf(group), 'variant')})` : ''}`];
  lines.push(...edits.flatMap((edit) => editLines(edit, circuit)));
  const others =
    controlSets - 2n ** BigInt(edits.reduce((count, { optional }) => count + optional.length, 0));
  if (others > 0n) lines.push(`  Also with ${many(others, 'other choice')} of controls.`);
  if (placements < edits.reduce((product, { indexes }) => product * indexes.length, 1)) {
    const example = edits.map(({ index }) => index).join(', ');
    lines.push(`  Only ${placements} combinations of these positions work, such as gates ${example}.`);
  }
  return lines;
}

function suspectLines(suspects: readonly Suspect[], { gates, lines }: Circuit): string[] {
  if (suspects.length === 0) return [];
  const hasVotes = suspects[0].corrects > 0;
  const rows = suspects.map(({ index, corrects, of }) => [
    gatePlace(index, gates[index].sourceLine),
    gateText(gates[index], lines),
    hasVotes ? `${corrects} of ${of}` : '',
  ]);
  const heading = hasVotes
    ? 'Most suspect gates, with the counterexamples that one edit at or just before each would correct:'
    : suspects[0].of === 0
      ? 'No counterexample is small enough to simulate. The circuits differ in a stretch that starts with:'
      : 'No single edit corrects any counterexample that was tried. The gates that fire on most of them:';
  return ['', heading, ...columns(rows).map((row) => `  ${row}`)];
}

function headLines(result: DebugResult, maxErrors: number): string[] {
  const { status, count, complete, minimal, reason, engine, exact, seconds } = result;
  const method = `(${engine}${exact ? '' : ', in floating point'}, ${seconds.toFixed(2)} s)`;
  if (status === 'correct') return [`Already right: nothing to fix ${method}`];
  if (status === 'unknown') return [`Unknown: ${reason} ${method}`];
  if (status === 'no-fix') {
    return [
      `No fix with ${maxErrors === 1 ? '1 edit' : `up to ${maxErrors} edits`} ${method}`,
      ...(result.hints.length > 0
        ? []
        : ['Try a larger --max-errors, or more gates with --gates mixed or --kinds.']),
    ];
  }
  const edits = counted(result.fixes[0].edits.length, 'edit');
  if (complete) return [`Found ${fixes(count)} with ${edits}, and there is no other ${method}`];
  const doubt = minimal
    ? 'there may be others'
    : 'there may be others, and a fix with fewer edits is not ruled out';
  return [`Found ${fixes(count)} with ${edits} ${method}`, `Each is proved, but ${doubt}: ${reason}.`];
}

/** Beside fixes, only numbers are worth their line. */
function wrongInputLines(
  { counterexample, superposition, status }: DebugResult,
  names?: readonly string[],
): string[] {
  const wrong = counterexample ?? superposition;
  const numbers = wrong && registerText(wrong, names);
  if (!wrong || (status === 'fixed' && !numbers)) return [];
  const inBits = superposition
    ? `The circuit is right on inputs ${wrong.input} and ${superposition.otherInput}, but ${INTERFERENCE[superposition.differsIn ?? 'phase']}.`
    : `The circuit is wrong on input ${wrong.input}.`;
  if (!numbers) return [inBits];
  if (!names) return [`${numbers}.`];
  return status === 'fixed' ? [`The sides differ for ${numbers}.`] : [inBits, `In numbers, ${numbers}.`];
}

/**
 * The answer of `debug` for people.
 * @param names Those of the two sides; absent against an expectation.
 */
export function debugText(
  result: DebugResult,
  maxErrors: number,
  mostGroups: number,
  names?: readonly string[],
): string[] {
  const { circuit, count, distanceBound } = result;
  const groups = result.groups.slice(0, mostGroups);
  const hidden = groups.reduce((left, group) => left - sizeOf(group), count);
  return [
    ...headLines(result, maxErrors),
    comparisonLine(result.comparison),
    ...(distanceBound ? [`The distance is at most ${distanceBound}.`] : []),
    ...result.matching.notes.map((note) => `Note: ${note}.`),
    ...wrongInputLines(result, names),
    ...result.hints.map((hint) => `Hint: ${hint}.`),
    ...groups.flatMap((group, i) => groupLines(group, i + 1, circuit)),
    ...(hidden > 0n ? ['', `Not shown: ${fixes(hidden)}. --limit shows more.`] : []),
    ...stretchLines(result),
    ...suspectLines(result.suspects, circuit),
  ];
}

export function paintDebug(line: string): string {
  if (!process.stdout.isTTY) return line;
  const { green, red, cyan, yellow } = colors();
  if (/^ {2}[-+@] /.test(line)) return (line[2] === '+' ? green : line[2] === '-' ? red : cyan)(line);
  return line
    .replace(/^(Found|Already right)/, green)
    .replace(/^No fix/, red)
    .replace(/^Unknown/, yellow);
}
