import { createRequire } from 'node:module';
import type Picocolors from 'picocolors';

/** Colours for `Answer.paint`; they do nothing unless standard output is a terminal. */
export function colors(): ReturnType<typeof Picocolors.createColors> {
  const { createColors, isColorSupported } = createRequire(import.meta.url)(
    'picocolors',
  ) as typeof Picocolors;
  return createColors(isColorSupported && process.stdout.isTTY === true);
}

/** `1,024`. */
export function grouped(count: number | bigint): string {
  // `toLocaleString` would load the locale data, which takes longer than most checks.
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** `1 gate`, `1,024 gates`. */
export function counted(count: number | bigint, noun: string, plural = `${noun}s`): string {
  return `${grouped(count)} ${Number(count) === 1 ? noun : plural}`;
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
