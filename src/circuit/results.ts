import type { Circuit } from './circuit.js';

/** A bit that a circuit writes, such as `c[0]`, and the line whose measurement it ends with. */
export interface Result {
  readonly bit: string;
  readonly line: number;
}

/** In the order in which the bits are declared. */
export function resultsOf({ measurements = [], registers = [] }: Circuit): Result[] {
  const written = new Map<string, Map<number, number>>();
  const singles = new Set<string>();
  for (const { name, kind, single } of registers) {
    if (kind !== 'bit') continue;
    written.set(name, new Map());
    if (single) singles.add(name);
  }
  for (const { line, bit } of measurements) {
    if (bit)
      written.set(
        bit.register,
        (written.get(bit.register) ?? new Map<number, number>()).set(bit.index, line),
      );
  }
  return [...written].flatMap(([name, lineOf]) =>
    [...lineOf]
      .sort(([a], [b]) => a - b)
      .map(([index, line]) => ({ bit: singles.has(name) ? name : `${name}[${index}]`, line })),
  );
}
