// A fault that loses information is injected with lines of its own. They come last, and a tester does not know of them.
import type { Line } from './circuit.js';

export function faultLine(number: number, constant: 0 | 1): Line {
  return { name: `fault${number}`, constant, garbage: true };
}

/** How many of the last names are those of such lines. */
export function countFaultLines(names: readonly string[]): number {
  return names.length - 1 - names.findLastIndex((name) => !/^fault\d+$/i.test(name));
}
