/** `1,024`. */
export function grouped(count: number | bigint): string {
  // `toLocaleString` loads the locale data, which takes longer than most checks, but only it writes huge costs.
  if (typeof count === 'number' && !Number.isSafeInteger(count)) return count.toLocaleString('en-US');
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** `1 gate`, `1,024 gates`. */
export function counted(count: number | bigint, noun: string, plural = `${noun}s`): string {
  return `${grouped(count)} ${Number(count) === 1 ? noun : plural}`;
}
