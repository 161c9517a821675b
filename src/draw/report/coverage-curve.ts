import { counted, grouped } from '../../base/wording.js';
import type { TestSet } from '../../faults/atpg/atpg.js';
import { markup, type Markup } from '../markup.js';

const HEIGHT = 250;
const [LEFT, RIGHT, TOP, BOTTOM] = [44, 18, 12, 40];
const MOST_POINTS = 400;
const MOST_DOTS = 60;

/** `part / whole` for counts of any size. Nothing out of nothing is all. */
function share(part: bigint, whole: bigint): number {
  return whole === 0n ? 1 : Number((part * 10_000n) / whole) / 10_000;
}

/** Rounded down, so that 100% means all. */
export function percent(part: bigint, whole: bigint): string {
  return `${Number((100 * share(part, whole)).toFixed(2))}%`;
}

/** Multiples of 1, 2 or 5 times a power of ten, from 0 to `last`, and no more than about `most`. */
function ticksTo(last: number, most: number): number[] {
  let step = 1;
  for (let k = 0; last / step > most; k++) step *= k % 3 === 1 ? 2.5 : 2;
  return Array.from({ length: Math.floor(last / step) + 1 }, (_, k) => k * step);
}

/** The share of all faults that the first k tests detect, for each k. There is a test at least. */
export function coverageCurve({ curve, faults, untestable }: TestSet, width: number): Markup {
  const x = (tests: number): number => LEFT + ((width - LEFT - RIGHT) * tests) / curve.length;
  const y = (fraction: number): number => HEIGHT - BOTTOM - (HEIGHT - TOP - BOTTOM) * fraction;
  const detected = (tests: number): bigint => curve[tests - 1] ?? 0n;
  const steps = Math.min(curve.length, MOST_POINTS);
  const counts = Array.from({ length: steps + 1 }, (_, k) => Math.round((k * curve.length) / steps));
  const path = counts.map(
    (tests, k) => markup`${k === 0 ? 'M' : 'L'}${x(tests)} ${y(share(detected(tests), faults))}`,
  );
  const rule = (style: string, fraction: number): Markup =>
    markup`<path class="${style}" d="M${LEFT} ${y(fraction)}H${width - RIGHT}"/>`;
  const grid = [0, 0.25, 0.5, 0.75, 1].map(
    (fraction) =>
      markup`${rule('grid', fraction)}<text x="${LEFT - 8}" y="${y(fraction) + 4}" text-anchor="end">${100 * fraction}%</text>`,
  );
  const ticks = ticksTo(curve.length, width / 60).map(
    (tests) => markup`<text x="${x(tests)}" y="${y(0) + 17}" text-anchor="middle">${grouped(tests)}</text>`,
  );
  const dots = (steps > MOST_DOTS ? [] : counts.slice(1)).map(
    (tests) =>
      markup`<circle class="point" cx="${x(tests)}" cy="${y(share(detected(tests), faults))}" r="3.5"><title>${counted(tests, 'test')}: ${counted(detected(tests), 'fault')}</title></circle>`,
  );
  return markup`<svg class="chart" width="${width}" height="${HEIGHT}" role="img" aria-label="faults detected, by the number of tests">
${grid}${ticks}<text x="${x(curve.length / 2)}" y="${HEIGHT - 4}" text-anchor="middle">tests applied</text>
${untestable > 0n && rule('ceiling', share(faults - untestable, faults))}
<path class="area" d="${path}V${y(0)}z"/><path class="curve" d="${path}"/>${dots}
</svg>`;
}
