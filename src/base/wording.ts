/** `1,024`. */
export function grouped(count: number | bigint): string {
  // Only costs grow past the whole numbers that a double holds.
  if (typeof count === 'number' && Math.abs(count) > Number.MAX_SAFE_INTEGER)
    return count < Number.MAX_VALUE ? count.toPrecision(3) : 'over 1e+308';
  if (typeof count === 'number' && !Number.isInteger(count)) return count.toLocaleString('en-US');
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** `1 gate`, `1,024 gates`. */
export function counted(count: number | bigint, noun: string, plural = `${noun}s`): string {
  return `${grouped(count)} ${Number(count) === 1 ? noun : plural}`;
}
