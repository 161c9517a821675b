import type { TextStyle } from '../formats/encoding.js';

export const JOBS = ['check', 'debug', 'prune', 'atpg'] as const;
export type Job = (typeof JOBS)[number];

/** The three editors. The formula takes the place of the golden side. */
export const SLOTS = ['circuit', 'golden', 'formula'] as const;
export type Slot = (typeof SLOTS)[number];

/** What an editor holds. Without an extension in its name, the format comes from the text. */
export interface TextFile {
  readonly name: string;
  readonly text: string;
  /** How it was saved, if it was opened from a file. */
  readonly style?: TextStyle;
}

/** By the option's name on the command line. A switch that is set has any text. */
export type OptionValues = Readonly<Record<string, string>>;

/** All that the user has put into the page. It is what a reload keeps and a link carries. */
export interface Workspace extends Readonly<Record<Slot, TextFile>> {
  /** Which editor the circuit is compared with. */
  readonly against: 'golden' | 'formula';
  readonly options: OptionValues;
  /** The job to run when it is opened. */
  readonly job?: Job;
}

export const BLANK: Workspace = {
  circuit: { name: 'circuit', text: '' },
  golden: { name: 'golden', text: '' },
  formula: { name: 'expectation', text: '' },
  against: 'golden',
  options: {},
};

const fieldsOf = (value: unknown): Readonly<Record<string, unknown>> =>
  Object(value) as Record<string, unknown>;

function asStyle(value: unknown): TextStyle | undefined {
  const fields = fieldsOf(value);
  const encoding = (['utf-8', 'utf-16le', 'utf-16be', 'latin1'] as const).find(
    (known) => known === fields.encoding,
  );
  const lineEnd = (['\n', '\r\n', '\r'] as const).find((known) => known === fields.lineEnd);
  return encoding && lineEnd && { encoding, lineEnd, byteOrderMark: fields.byteOrderMark === true };
}

function asFile(value: unknown): TextFile | undefined {
  const { name, text, style } = fieldsOf(value);
  return typeof name === 'string' && typeof text === 'string'
    ? { name, text, style: asStyle(style) }
    : undefined;
}

/** A workspace from a link or the browser's storage, which may hold anything. */
export function asWorkspace(value: unknown): Workspace | undefined {
  const fields = fieldsOf(value);
  const [circuit, golden, formula] = SLOTS.map((slot) => asFile(fields[slot]));
  if (!circuit || !golden || !formula) return undefined;
  const options = Object.entries(fieldsOf(fields.options)).filter(([, text]) => typeof text === 'string');
  return {
    circuit,
    golden,
    formula,
    against: fields.against === 'formula' ? 'formula' : 'golden',
    options: Object.fromEntries(options) as OptionValues,
    job: JOBS.find((job) => job === fields.job),
  };
}

/** Whether a job would give the same answer on both. */
export function asksTheSame(a: Workspace, b: Workspace): boolean {
  const isSameFile = (slot: Slot): boolean => a[slot].name === b[slot].name && a[slot].text === b[slot].text;
  const isSameOption = (flag: string): boolean => a.options[flag] === b.options[flag];
  return (
    a.against === b.against &&
    isSameFile('circuit') &&
    isSameFile(a.against) &&
    Object.keys({ ...a.options, ...b.options }).every(isSameOption)
  );
}

/** A file's name without its extension. */
export const stemOf = (name: string): string => name.replace(/\.\w+$/, '');
