import { InvalidArgumentError, Option } from 'commander';

export function positiveNumber(text: string): number {
  const value = Number(text);
  if (!(value > 0 && Number.isFinite(value))) throw new InvalidArgumentError('Expected a positive number.');
  return value;
}

/** A parser for whole numbers from `least` up. */
export function integerFrom(least: number): (text: string) => number {
  return (text) => {
    if (/^\d{1,15}$/.test(text) && Number(text) >= least) return Number(text);
    throw new InvalidArgumentError(`Expected a whole number, ${least} or more.`);
  };
}

/** Bytes, from `512`, `512M` or `2G`. */
export function mebibytes(text: string): number {
  const match = /^(\d+(?:\.\d+)?)\s*(?:([mg])i?b?)?$/i.exec(text);
  if (!match || Number(match[1]) === 0) throw new InvalidArgumentError('Expected a size such as 512 or 2G.');
  return Number(match[1]) * 2 ** (match[2]?.toLowerCase() === 'g' ? 30 : 20);
}

/** An option that takes one of `choices`. */
export function choice(flags: string, help: string, choices: readonly string[], fallback?: string): Option {
  return new Option(flags, help).choices(choices).default(fallback);
}
