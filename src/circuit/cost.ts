const FEW_CONTROLS = [1, 1, 5, 13];
/** From five controls on, with a spare line but too few for the linear construction. */
const ONE_SPARE_LINE = [52, 80, 100, 128, 152];

/** Stands for every larger cost, which a thousand controls without a spare line have. JSON has no infinity. */
export const HIGHEST_COST = Number.MAX_VALUE;

/** RevLib's quantum cost of a Toffoli gate that leaves `spare` lines of the circuit untouched. */
export function toffoliCost(controls: number, spare: number): number {
  if (controls < 4) return FEW_CONTROLS[controls];
  if (spare >= controls - 2) return 12 * controls - 22;
  if (controls === 4) return 29;
  if (spare >= 1) return ONE_SPARE_LINE[controls - 5] ?? 24 * controls - 64;
  return 2 ** (controls + 1) - 3;
}
