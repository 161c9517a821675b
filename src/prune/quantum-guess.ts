import { bareCircuit } from '../circuit/circuit.js';
import { control, type Control, type Gate, type GateKind } from '../circuit/gate.js';
import { range } from '../base/range.js';
import { lower, type Steps } from '../circuit/steps.js';
import type { Budget } from '../base/budget.js';
import { Random } from '../base/random.js';
import type { ComplexParts } from '../numbers/field.js';
import { FLOATING } from '../numbers/floating.js';
import { simulateState, type StateVector } from '../simulate/state-vector.js';
import { isDiagonal } from '../circuit/commutation.js';
import { GUESS_MARGIN } from '../numbers/tolerances.js';
import { phaseGate } from './merge.js';

/** A window whose state spreads wider than this is left to the passes that work from the inside out. */
export const MAX_AMPLITUDES = 128;
const SAMPLES = 24;
/** A phase is proposed as a multiple of π over this; the proof tells whether it is one. */
const PHASE_STEPS = 2 ** 16;
const FIXED_KINDS: readonly GateKind[] = ['toffoli', 'v', 'v-dagger', 'h', 'y'];

/** What gates do to a basis state, where they change one line at most. */
interface Column {
  readonly start: Uint8Array;
  /** The line that changes, or -1. */
  readonly line: number;
  /** The amplitudes of `start`, and of `start` with that line flipped. */
  readonly stays: ComplexParts;
  readonly flips: ComplexParts;
}

/** Which of `lines` no longer hold their value in `start`. */
export function changedLines(
  state: StateVector<ComplexParts>,
  start: Uint8Array,
  lines: readonly number[],
): number[] {
  return lines.filter((line) => state.factorOf[line] || state.values[line] !== start[line]);
}

const isClose = (a: ComplexParts, b: ComplexParts): boolean =>
  Math.hypot(a.re - b.re, a.im - b.im) < GUESS_MARGIN;

/** Proposes the one gate, if any, that gates on a few lines come to, from their action on basis states. */
export class QuantumGuess {
  private readonly lines: readonly number[];
  private readonly steps: Steps;

  constructor(
    private readonly gates: readonly Gate[],
    private readonly width: number,
    private readonly budget: Budget,
  ) {
    this.lines = range(width);
    this.steps = lower(bareCircuit(width, gates));
  }

  /** No gate or one; undefined if the sample rules out both. Global phase does not count. */
  guess(): Gate[] | undefined {
    const random = new Random();
    const sample: Column[] = [];
    let acting: Column | undefined;
    for (let k = 0; k < SAMPLES; k++) {
      const start = Uint8Array.from(this.lines, () => (k === 0 ? 1 : random.below(2)));
      const gate = this.gates[random.below(this.gates.length)];
      if (k % 2 === 1) for (const { line, positive } of gate.controls) start[line] = Number(positive);
      const column = this.column(this.steps, start);
      if (column && column.line >= 0) acting ??= column;
      if (!column || (column.line >= 0 && column.line !== acting?.line)) return undefined;
      // Beside a gate that changes its target, all the idle states have one phase.
      const idle = column.line < 0 && acting && sample.find(({ line }) => line < 0);
      if (idle && !isClose(idle.stays, column.stays)) return undefined;
      sample.push(column);
    }
    const candidates = acting ? this.targeting(acting) : this.diagonal(sample);
    return candidates.find((gates) => this.explains(gates, sample));
  }

  private column(steps: Steps, start: Uint8Array): Column | undefined {
    const state = simulateState(steps, start, this.budget, MAX_AMPLITUDES);
    if (!state) return undefined;
    const changed = changedLines(state, start, this.lines);
    if (changed.length > 1) return undefined;
    if (changed.length === 0) return { start, line: -1, stays: state.scalar, flips: FLOATING.zero };
    const [line] = changed;
    const pair = state.lineState(line)?.map((amplitude) => FLOATING.multiply(amplitude, state.scalar));
    return pair && { start, line, stays: pair[start[line]], flips: pair[1 - start[line]] };
  }

  /** The literals of `start` whose flip `matters`, given the column that results. */
  private probe(start: Uint8Array, matters: (column: Column | undefined) => boolean): Control[] {
    return this.lines
      .filter((line) => matters(this.column(this.steps, start.with(line, start[line] ^ 1))))
      .map((line) => control(line, start[line] === 1));
  }

  private targeting({ start, line }: Column): Gate[][] {
    const controls = this.probe(start, (column) => column?.line !== line).filter((c) => c.line !== line);
    const angled = this.gates
      .filter((gate) => gate.angles && !isDiagonal(gate))
      .map(({ kind, angles }) => ({ kind, angles }));
    return [...FIXED_KINDS.map((kind) => ({ kind })), ...angled].map((gate) => [
      { ...gate, controls, targets: [line] },
    ]);
  }

  /** Of two states with different phases, one is in the gate's cube. */
  private diagonal(sample: readonly Column[]): Gate[][] {
    const other = sample.find(({ stays }) => !isClose(stays, sample[0].stays));
    if (!other) return [[]];
    return [
      [sample[0], other],
      [other, sample[0]],
    ].flatMap(([inside, outside]) => {
      const cube = this.probe(inside.start, (column) => !column || !isClose(column.stays, inside.stays));
      const target = cube.findLast(({ positive }) => positive);
      if (!target) return [];
      const { re, im } = FLOATING.multiply(inside.stays, FLOATING.conjugate(outside.stays));
      const angle = Math.round((Math.atan2(im, re) / Math.PI) * PHASE_STEPS) / PHASE_STEPS;
      return [
        [
          phaseGate(
            cube.filter((literal) => literal !== target),
            target.line,
            angle,
          ),
        ],
      ];
    });
  }

  private explains(gates: readonly Gate[], sample: readonly Column[]): boolean {
    const steps = lower(bareCircuit(this.width, gates));
    let phase: ComplexParts | undefined;
    return sample.every(({ start, line, stays, flips }) => {
      const own = this.column(steps, start);
      if (own?.line !== line) return false;
      const overlap = FLOATING.add(
        FLOATING.multiply(FLOATING.conjugate(own.stays), stays),
        FLOATING.multiply(FLOATING.conjugate(own.flips), flips),
      );
      return (
        Math.abs(Math.hypot(overlap.re, overlap.im) - 1) < GUESS_MARGIN &&
        isClose(overlap, (phase ??= overlap))
      );
    });
  }
}
