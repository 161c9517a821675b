// What each kind of fault does to the state, in any Boolean algebra.
import { linesOf } from '../../circuit/gate.js';
import { andAll, FALSE, or, orAll, TRUE } from '../../encode/algebra.js';
import type { Fault } from './fault.js';
import type { Change, Effect, Site } from './site.js';

export type Act = (site: Site, fault: Fault) => Effect;

function fires(site: Site): number {
  return andAll(
    site.algebra,
    site.gate.controls.map((control) => site.satisfied(control)),
  );
}

/** Where the changes amount to anything. */
export function anyChange(algebra: Site['algebra'], changes: readonly Change[]): number {
  return orAll(
    algebra,
    changes.map(({ value, half }) => or(algebra, value, half)),
  );
}

/** Where `condition` holds, the gate fires though it should not, or the reverse. */
function misfire(site: Site, { gate }: Fault, condition: number): Effect {
  return { level: gate + 1, condition, changes: site.deviation(0), blurred: FALSE };
}

export const missingGate: Act = (site, fault) => misfire(site, fault, fires(site));

export const missingRun: Act = (site, { detail: last }) => ({
  level: last + 1,
  condition: TRUE,
  changes: site.changesUntil(last + 1),
  blurred: FALSE,
});

export const repeatedGate: Act = (site, { gate, detail: copies }) => ({
  level: gate + 1,
  condition: fires(site),
  changes: site.deviation(copies),
  blurred: FALSE,
});

export const missingControls: Act = (site, fault) => {
  const { algebra } = site;
  const { controls } = site.gate;
  const passed = controls.map((control) => or(algebra, site.satisfied(control), site.chosen(control.line)));
  const missed = controls.map((control) =>
    algebra.and(site.satisfied(control) ^ 1, site.chosen(control.line)),
  );
  return misfire(site, fault, andAll(algebra, [...passed, orAll(algebra, missed)]));
};

export const extraControl: Act = (site, fault) => {
  const { algebra } = site;
  const [line] = fault.lines;
  const firing = fires(site);
  const effect = misfire(site, fault, andAll(algebra, [firing, site.value(line) ^ 1, site.half(line) ^ 1]));
  if (site.half(line) === FALSE) return effect;
  return {
    ...effect,
    blurred: andAll(algebra, [firing, site.half(line), anyChange(algebra, effect.changes)]),
  };
};

export const flippedControls: Act = (site, fault) => {
  const { algebra, gate } = site;
  const flipped = gate.controls.map((control) =>
    algebra.xor(site.satisfied(control), site.chosen(control.line)),
  );
  return misfire(site, fault, algebra.xor(fires(site), andAll(algebra, flipped)));
};

export const wrongCell: Act = (site, { gate }) => {
  const { algebra } = site;
  const lines = linesOf(site.gate);
  const matches = andAll(
    algebra,
    lines.map((line) => or(algebra, algebra.xor(site.value(line), site.chosen(line)) ^ 1, site.half(line))),
  );
  const halfway = orAll(
    algebra,
    site.gate.targets.map((line) => site.half(line)),
  );
  return {
    level: gate + 1,
    condition: algebra.and(matches, halfway ^ 1),
    changes: [{ line: lines[lines.length - 1], value: TRUE, half: FALSE }],
    blurred: algebra.and(matches, halfway),
  };
};

export const stuckWire: Act = (site, { gate, lines: [line], detail: stuck }) => ({
  level: gate,
  condition: TRUE,
  changes: [{ line, value: site.value(line) ^ stuck, half: site.half(line) }],
  blurred: FALSE,
});

export const invertedWire: Act = (_, { gate, lines: [line] }) => ({
  level: gate,
  condition: TRUE,
  changes: [{ line, value: TRUE, half: FALSE }],
  blurred: FALSE,
});

export const bridgedWires: Act = (site, { gate, lines, detail: winner }) => {
  const { algebra } = site;
  const holding = (line: number, value: number): number =>
    algebra.and(site.chosen(line), site.value(line) ^ value ^ 1);
  const winners = lines.map((line) => holding(line, winner));
  const halves = lines.map((line) => algebra.and(site.chosen(line), site.half(line)));
  const blurred = orAll(algebra, halves);
  return {
    level: gate,
    condition: algebra.and(orAll(algebra, winners), blurred ^ 1),
    changes: lines.map((line) => ({ line, value: holding(line, winner ^ 1), half: FALSE })),
    blurred,
  };
};
