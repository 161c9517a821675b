import type { DetectedFaults, FaultRow, FaultTable } from '../faults/table/fault-table.js';
import type { CompressionStep } from '../faults/table/summary.js';
import { counted, grouped } from '../base/wording.js';
import { faultLines, firstFew, modeText } from './fault-options.js';
import { columns } from './text.js';

/** The answer to `--fault`. */
export interface FaultQuery extends FaultRow {
  readonly cubes: readonly string[];
  /** Whether `cubes` has them all. */
  readonly complete: boolean;
}

/** The answer to `--input`. */
export interface InputQuery extends DetectedFaults {
  readonly input: string;
}

const STEP_NAMES: Readonly<Record<CompressionStep['step'], string>> = {
  plain: 'plain table',
  testable: 'without untestable faults',
  distinct: 'equal rows merged',
  undominated: 'dominated rows dropped',
  'merged-inputs': 'equal inputs merged',
};

/** `1,024`, or `6.81e+38` where the digits would not fit a line. */
function brief(count: bigint): string {
  const digits = String(count);
  return digits.length <= 15 ? grouped(count) : `${digits[0]}.${digits.slice(1, 3)}e+${digits.length - 1}`;
}

const HARDEST_SHOWN = 5;

function hardest(rows: readonly FaultRow[]): string[] {
  const testable = rows.filter(({ detectingInputs }) => detectingInputs > 0n);
  const shown = testable
    .sort((a, b) => Math.sign(Number(a.detectingInputs - b.detectingInputs)))
    .slice(0, HARDEST_SHOWN);
  const cells = shown.map((row) => [
    `  ${row.fault}`,
    `${brief(row.detectingInputs)} ${row.detectingInputs === 1n ? 'input' : 'inputs'}`,
    `probability ${row.probability}`,
  ]);
  return shown.length > 0 ? ['Hardest to detect:', ...columns(cells)] : [];
}

export function describeTable(table: FaultTable, rows: readonly FaultRow[]): string[] {
  const { faults, untestable, aborted, listed, steps, storage, nodes, bytes, plainBytes } = table.summary;
  const shapes = steps.map((step) => [
    `  ${STEP_NAMES[step.step]}`,
    brief(step.rows),
    step.columns === null ? 'too many to merge' : brief(step.columns),
  ]);
  const stored = storage === 'bdd' ? `a BDD of ${counted(nodes ?? 0, 'node')}` : 'bit rows';
  const unlisted = faults - BigInt(listed);
  const empty = rows.filter(({ detectingInputs }) => detectingInputs === 0n).map(({ fault }) => fault);
  return [
    `${counted(faults, 'fault')} of ${table.models.join(', ')}, ${grouped(untestable)} untestable; ${modeText(table)}`,
    ...(unlisted > 0n ? [`${grouped(unlisted)} are held by class, and left out when rows are merged.`] : []),
    ...(aborted > 0n ? [`For ${grouped(aborted)} of those, testability is open.`] : []),
    ...columns([['', 'rows', 'columns'], ...shapes]),
    `Stored as ${stored} in ${counted(bytes, 'byte')}; the plain table takes ${brief(plainBytes)}.`,
    ...hardest(rows),
    ...faultLines('Untestable:', table.circuit, empty, untestable),
  ];
}

export function describeFaultQuery({
  fault,
  detectingInputs,
  probability,
  cubes,
  complete,
}: FaultQuery): string[] {
  if (detectingInputs === 0n) return [`${fault} is untestable.`];
  return [
    `${fault} is detected by ${counted(detectingInputs, 'input')} (probability ${probability}):`,
    ...cubes.map((cube) => `  ${cube}`),
    ...(complete ? [] : ['  and more; see --limit']),
  ];
}

export function describeInputQuery({ input, count, faults }: InputQuery, limit: number): string[] {
  return [
    `${input} detects ${counted(count, 'fault')}${count > 0n ? ':' : ''}`,
    ...firstFew(faults, count, (names) => names, limit),
  ];
}
