import { createRequire } from 'node:module';
import type Picocolors from 'picocolors';

/** Colours for `Answer.paint`; they do nothing unless standard output is a terminal. */
export function colors(): ReturnType<typeof Picocolors.createColors> {
  const { createColors, isColorSupported } = createRequire(import.meta.url)(
    'picocolors',
  ) as typeof Picocolors;
  return createColors(isColorSupported && process.stdout.isTTY === true);
}

/** `1 gate`, `1,024 gates`. */
export function counted(count: number | bigint, noun: string, plural = `${noun}s`): string {
  // `toLocaleString` would load the locale data, which takes longer than most checks.
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ',')} ${Number(count) === 1 ? noun : plural}`;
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
