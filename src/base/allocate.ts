import { BudgetExceeded } from './budget.js';

/** A zeroed array. Where the platform refuses it, that is running out of memory like any other. */
export function allocateWords(length: number): Int32Array {
  try {
    return new Int32Array(length);
  } catch (error) {
    throw error instanceof RangeError ? new BudgetExceeded('memory') : error;
  }
}

export function isOutOfMemory(error: unknown): boolean {
  return error instanceof BudgetExceeded && error.resource === 'memory';
}

/** `larger`, starting with the contents of `old`. */
export function resized<T extends Int32Array | Uint8Array | Float64Array>(old: T, larger: T): T {
  larger.set(old);
  return larger;
}
