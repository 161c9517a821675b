import { GATES } from '../../circuit/gate-table.js';
import { renameLines, type Gate } from '../../circuit/gate.js';
import { bareCircuit } from '../../circuit/circuit.js';
import { lower } from '../../circuit/steps.js';
import type { Budget } from '../../base/budget.js';
import { FLOATING } from '../../numbers/floating.js';
import { StateVector } from '../../simulate/state-vector.js';
import { isDiagonal } from '../../circuit/commutation.js';
import type { Pass, PassContext } from '../pass.js';
import { changedLines, MAX_AMPLITUDES, QuantumGuess } from '../quantum-guess.js';
import { replaceStretch } from '../replace-stretch.js';
import { localize, touchedLines } from '../stretch.js';

/** The most gates in a window. The pass takes time in proportion. */
const MAX_WINDOW = 128;
/** Lengths tried from one start. */
const LENGTHS_TRIED = 8;

/**
 * The lengths at which a window could be one gate at most. A line that just one gate of it targets is
 * changed for sure, since all the others commute with measuring it.
 */
function possibleLengths(window: readonly Gate[]): number[] {
  const lengths: number[] = [];
  const timesTargeted = new Map<number, number>();
  let targetedOnce = 0;
  let classical = true;
  window.forEach((gate, k) => {
    classical &&= GATES[gate.kind].classical;
    for (const line of isDiagonal(gate) ? [] : gate.targets) {
      const times = (timesTargeted.get(line) ?? 0) + 1;
      timesTargeted.set(line, times);
      if (times <= 2) targetedOnce += times === 1 ? 1 : -1;
    }
    if (k > 0 && !classical && targetedOnce <= 1) lengths.push(k + 1);
  });
  return lengths;
}

/** Those of `lengths` after which a basis state that fires the first gate has changed on one line at most. */
function returningLengths(window: readonly Gate[], lengths: readonly number[], budget: Budget): number[] {
  const lines = touchedLines(window);
  const local = localize(window, lines);
  const bare = bareCircuit(lines.length, []);
  const start = new Uint8Array(lines.length).fill(1);
  for (const { line, positive } of local[0].controls) start[line] = Number(positive);
  const state = new StateVector(FLOATING, start);
  const returning: number[] = [];
  for (let k = 0; k < lengths.length && returning.length < LENGTHS_TRIED; k++) {
    const steps = lower({ ...bare, gates: local.slice(lengths[k - 1] ?? 0, lengths[k]) });
    if (!state.run(steps, budget, MAX_AMPLITUDES)) break;
    if (changedLines(state, start, [...lines.keys()]).length <= 1) returning.push(lengths[k]);
  }
  return returning;
}

/** Replaces the longest start of `window` that is one gate at most. Returns its length, or 0. */
async function reduceWindow(context: PassContext, start: number, window: readonly Gate[]): Promise<number> {
  const possible = possibleLengths(window);
  if (possible.length === 0) return 0;
  const lengths = returningLengths(window.slice(0, possible.at(-1)), possible, context.budget);
  for (const length of lengths.reverse()) {
    const stretch = window.slice(0, length);
    const lines = touchedLines(stretch);
    const guess = new QuantumGuess(localize(stretch, lines), lines.length, context.budget).guess();
    if (!guess) continue;
    const [gate] = guess.map((local) => renameLines(local, lines));
    if (await replaceStretch(context, start, start + length, gate)) return length;
  }
  return 0;
}

/** The pass for windows with V or other quantum gates, where entanglement leaves no Boolean signature. */
export function quantumWindowPass(): Pass {
  /** By its first gate, each window in which nothing was found, so that later sweeps can skip it. */
  const barren = new WeakMap<Gate, readonly Gate[]>();
  return async (context) => {
    const { draft, prover, reach } = context;
    const gates = draft.compact();
    if (gates.every(({ kind }) => GATES[kind].classical)) return;
    for (let start = 0; start < gates.length;) {
      reach(start);
      const window = gates.slice(start, start + MAX_WINDOW);
      const known = barren.get(window[0]);
      const doubts = prover.doubts;
      const skipped = known?.length === window.length && known.every((gate, k) => gate === window[k]);
      const length = skipped ? 0 : await reduceWindow(context, start, window);
      if (length === 0 && prover.doubts === doubts) barren.set(window[0], window);
      start += Math.max(1, length);
    }
  };
}
