function jsonValue(key: string, value: unknown): unknown {
  if (key === 'seconds' && typeof value === 'number') return Math.round(1000 * value) / 1000;
  return typeof value === 'bigint' ? String(value) : value;
}

/** An answer as one line of JSON, with bigints as decimal strings and times in whole milliseconds. */
export function jsonText(fields: object): string {
  return JSON.stringify(fields, jsonValue);
}
