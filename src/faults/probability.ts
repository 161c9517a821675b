import BigNumber from 'bignumber.js';

const DIGITS = 12;

/** `part / whole` in decimal to twelve significant digits, however small it is. */
export function ratio(part: bigint, whole: bigint): string {
  const places = String(whole).length + 2 * DIGITS;
  const scaled = (part * 10n ** BigInt(places)) / whole;
  return new BigNumber(String(scaled)).shiftedBy(-places).precision(DIGITS).toString();
}

/** `99.99%`. It rounds down, so that only all of the whole reads 100%. */
export function percentage(part: bigint, whole: bigint): string {
  if (part === whole) return '100%';
  return `${new BigNumber(String((10_000n * part) / whole)).shiftedBy(-2).toFixed(2)}%`;
}
