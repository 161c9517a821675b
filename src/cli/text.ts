import type Picocolors from 'picocolors';
import { grouped } from '../base/wording.js';

/** Colours for `Answer.paint`; they do nothing unless standard output is a terminal. */
export function colors(): ReturnType<typeof Picocolors.createColors> {
  const { createRequire } = process.getBuiltinModule('node:module');
  const { createColors, isColorSupported } = createRequire(import.meta.url)(
    'picocolors',
  ) as typeof Picocolors;
  return createColors(isColorSupported && process.stdout.isTTY === true);
}

/** `gates 4 -> 5`. */
export function change(noun: string, before: number, after: number): string {
  return `${noun} ${grouped(before)} -> ${grouped(after)}`;
}

/** `gate 2 (line 12)`, where the line of the file is known. */
export function gatePlace(index: number, line: number | null | undefined): string {
  return line ? `gate ${index} (line ${line})` : `gate ${index}`;
}

/** Rows as lines with their columns aligned on the left. */
export function columns(rows: readonly (readonly string[])[]): string[] {
  const widths: number[] = [];
  for (const row of rows) row.forEach((cell, i) => (widths[i] = Math.max(widths[i] ?? 0, cell.length)));
  return rows.map((row) =>
    row
      .map((cell, i) => cell.padEnd(widths[i]))
      .join('  ')
      .trimEnd(),
  );
}
