/** What revdd refuses to read or to write, so that a file fails quickly rather than exhausts memory. */
export const LIMITS = {
  /** Just under the longest string that V8 can hold. */
  fileBytes: 500 * 2 ** 20,
  /** Also the most inputs or outputs of a function. */
  lines: 1_000_000,
  /** After modules and gate definitions are expanded. A gate takes about 100 bytes. */
  gates: 10_000_000,
  /** The controls and targets of all gates, and the operands of all calls that expand to them. */
  operands: 100_000_000,
  /** Of modules, gate definitions, included files and brackets. */
  nesting: 200,
  /** Of a PLA or of a truth table. */
  rows: 2 ** 23,
} as const;

const NOUNS: Readonly<Record<keyof typeof LIMITS, string>> = {
  fileBytes: 'bytes in a file',
  lines: 'lines',
  gates: 'gates',
  operands: 'controls and targets',
  nesting: 'levels of nesting',
  rows: 'rows',
};

/** The cause to report when a limit is passed. */
export function overLimit(limit: keyof typeof LIMITS): string {
  return `over the limit of ${LIMITS[limit].toLocaleString('en-US')} ${NOUNS[limit]}`;
}
