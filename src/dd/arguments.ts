// Checks for the public methods of the diagram packages, whose callers may have no type checker.
import type { Limits } from '../base/budget.js';

/** A value as an error message shows it. */
export function show(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  return Array.isArray(value) ? 'an array' : 'an object';
}

/** @throws RangeError unless `value` is an integer from 0 to `most`. */
export function checkCount(name: string, value: number, most: number): void {
  if (Number.isInteger(value) && value >= 0 && value <= most) return;
  throw new RangeError(`${name} must be an integer from 0 to ${most}, got ${show(value)}`);
}

/** @throws TypeError unless `values` can be iterated. */
export function listOf<T>(name: string, values: Iterable<T>): T[] {
  if (typeof values === 'object' && values !== null && Symbol.iterator in values) return Array.from(values);
  throw new TypeError(`${name} must be an array or another iterable, got ${show(values)}`);
}

/** @throws RangeError for a limit that would silently be none, such as NaN. */
export function checkLimits(limits: Limits): void {
  for (const name of ['timeout', 'maxMemory'] as const) {
    const value = limits[name];
    if (value === undefined || (typeof value === 'number' && value >= 0)) continue;
    throw new RangeError(`${name} must be a number of at least 0, got ${show(value)}`);
  }
}

export function isBit(value: unknown): boolean {
  return typeof value === 'boolean' || value === 0 || value === 1;
}

/** 1 or 0. @throws TypeError for anything that is merely truthy or falsy, such as the text "0". */
export function bitOf(name: string, value: boolean | number): number {
  if (isBit(value)) return Number(value);
  throw new TypeError(`${name} must be true, false, 1 or 0, got ${show(value)}`);
}

const MAX_WORD = 2 ** 32 - 1;

/** @throws RangeError unless these are fit arguments for a `sample` method. */
export function checkSampling(count: number, seed: number): void {
  checkCount('the number of samples', count, MAX_WORD);
  checkCount('the seed', seed, MAX_WORD);
}
