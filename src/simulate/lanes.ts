import { GATES, invertGate, type EmitStep } from '../circuit/gate-table.js';
import type { Control, Gate } from '../circuit/gate.js';
import type { Steps } from '../circuit/steps.js';
import { NOT, V } from '../numbers/unitary.js';
import type { Random } from '../base/random.js';
import { fillCounting, ROW_WORDS } from './block.js';

/**
 * Patterns side by side, one a bit, that take a gate at a time. The SIMD simulator is faster but runs a
 * fixed program, and here the gates change underway. By default the rows are laid out as its blocks are.
 *
 * It is exact for classical gates. It follows V and V+ in four-valued logic, without noticing
 * entanglement, and passes over other gates: there it can propose, but never prove.
 */
export class Lanes {
  readonly values: Int32Array;
  /** Where each line is halfway between 0 and 1; undefined until a V or V+ has been applied. */
  halves: Int32Array | undefined;
  private readonly product: Int32Array;

  constructor(
    readonly width: number,
    readonly words = ROW_WORDS,
  ) {
    this.values = new Int32Array(width * words);
    this.product = new Int32Array(words);
  }

  /** A copy of the values, all taken as Boolean. */
  copy(): Lanes {
    const copy = new Lanes(this.width, this.words);
    copy.values.set(this.values);
    return copy;
  }

  /** Gives `line` the state that `from` has in `source`, which has rows of the same length. */
  copyLine(line: number, source: Lanes, from: number): void {
    const { words, values } = this;
    if (source.halves) this.halves ??= new Int32Array(values.length);
    for (let w = 0; w < words; w++) {
      values[line * words + w] = source.values[from * words + w];
      if (this.halves) this.halves[line * words + w] = source.halves?.[from * words + w] ?? 0;
    }
  }

  /** Takes the `index`-th block of the list of all states. */
  enumerate(index: number): this {
    for (let line = 0; line < this.width; line++) fillCounting(this.values, line, line, index);
    return this;
  }

  randomize(random: Random): this {
    for (let at = 0; at < this.values.length; at++) this.values[at] = random.word();
    return this;
  }

  get(line: number, lane: number): number {
    return (this.values[line * this.words + (lane >> 5)] >>> lane) & 1;
  }

  private set(line: number, lane: number, value: number): void {
    this.values[line * this.words + (lane >> 5)] ^= (this.get(line, lane) ^ value) << lane;
  }

  /** Puts one lane in `cube`, with values on which `gate` acts if it has two targets. */
  force(lane: number, { targets }: Gate, cube: readonly Control[]): void {
    for (const { line, positive } of cube) this.set(line, lane, positive ? 1 : 0);
    if (targets.length === 2) this.set(targets[1], lane, this.get(targets[0], lane) ^ 1);
  }

  /** The lanes that are in `cube`, in a buffer that the next call overwrites. */
  matching(cube: readonly Control[]): Int32Array {
    const { values, words, product } = this;
    for (let w = 0; w < words; w++) product[w] = -1;
    for (let c = 0; c < cube.length; c++) {
      const row = cube[c].line * words;
      const negated = cube[c].positive ? 0 : -1;
      for (let w = 0; w < words; w++) product[w] &= values[row + w] ^ negated;
    }
    return product;
  }

  apply(gate: Gate): void {
    // Most calls are of this form, and going through the table takes three times as long.
    if (this.words === 1 && gate.kind === 'toffoli') {
      const { values } = this;
      const { controls } = gate;
      let fires = -1;
      for (let c = 0; c < controls.length; c++)
        fires &= values[controls[c].line] ^ (controls[c].positive ? 0 : -1);
      values[gate.targets[0]] ^= fires;
    } else GATES[gate.kind].lower(gate, this.step);
  }

  undo(gate: Gate): void {
    this.apply(gate.kind === 'toffoli' ? gate : invertGate(gate));
  }

  run(gates: readonly Gate[]): this {
    for (const gate of gates) this.apply(gate);
    return this;
  }

  private readonly step: EmitStep = (controls, target, operation) => {
    if (typeof operation !== 'number') return;
    const { values, words } = this;
    const row = target * words;
    if (operation === NOT && controls.length > 0 && controls.length <= 2) {
      // The commonest gates in one loop, which halves the time of a signature.
      const [a, b] = [controls[0], controls[controls.length - 1]];
      const [rowA, notA, rowB, notB] = [
        a.line * words,
        a.positive ? 0 : -1,
        b.line * words,
        b.positive ? 0 : -1,
      ];
      for (let w = 0; w < words; w++)
        values[row + w] ^= (values[rowA + w] ^ notA) & (values[rowB + w] ^ notB);
      return;
    }
    const fires = this.matching(controls);
    if (operation === NOT) {
      for (let w = 0; w < words; w++) values[row + w] ^= fires[w];
      return;
    }
    const halves = (this.halves ??= new Int32Array(values.length));
    const borrows = operation === V ? 0 : -1;
    for (let w = 0; w < words; w++) {
      values[row + w] ^= fires[w] & (halves[row + w] ^ borrows);
      halves[row + w] ^= fires[w];
    }
  };
}

// The functions below take a state of one integer for each line: 32 patterns.

type Shape = Pick<Gate, 'kind' | 'targets'>;

/** The lanes on which a step fires, in the state that starts at `base`. */
export function firing({ controlStart, controls }: Steps, step: number, state: Int32Array, base = 0): number {
  let lanes = -1;
  for (let c = controlStart[step], end = controlStart[step + 1]; c < end; c++) {
    lanes &= state[base + (controls[c] >> 1)] ^ -(controls[c] & 1);
  }
  return lanes;
}

export function runSteps(steps: Steps, from: number, to: number, state: Int32Array, base = 0): void {
  for (let step = from; step < to; step++)
    state[base + steps.target[step]] ^= firing(steps, step, state, base);
}

/** The lanes on which a shape that fires flips its first target, given its targets' values. */
export function firstFlip({ kind }: Shape, x: number, y: number): number {
  return kind === 'fredkin' ? x ^ y : -1;
}

/** The same for its second target. */
export function secondFlip({ kind }: Shape, x: number, y: number): number {
  return kind === 'fredkin' ? x ^ y : kind === 'peres' ? x : ~x;
}

/** Fires a shape on some lanes of the state whose line i is `state[base + i * stride]`. */
export function fire(shape: Shape, lanes: number, state: Int32Array, base = 0, stride = 1): void {
  const first = base + shape.targets[0] * stride;
  if (shape.targets.length === 1) {
    state[first] ^= lanes;
    return;
  }
  const second = base + shape.targets[1] * stride;
  const x = state[first];
  const y = state[second];
  state[first] ^= firstFlip(shape, x, y) & lanes;
  state[second] ^= secondFlip(shape, x, y) & lanes;
}

/** Undoes a step in four-valued logic. A control that is halfway counts as its high bit from then on. */
export function undoStep(steps: Steps, step: number, values: Int32Array, halves: Int32Array): void {
  const { operation, target, controlStart, controls } = steps;
  for (let c = controlStart[step]; c < controlStart[step + 1]; c++) halves[controls[c] >> 1] = 0;
  const fires = firing(steps, step, values);
  const line = target[step];
  if (operation[step] === NOT) values[line] ^= fires;
  else values[line] ^= fires & ((halves[line] ^= fires) ^ (operation[step] === V ? 0 : -1));
}

/** Undoes the steps before `end` on a single pattern. Gives each line's high bit. */
export function runBackwards(steps: Steps, end: number, pattern: ArrayLike<number>): Int32Array {
  const [values, halves] = [Int32Array.from(pattern), new Int32Array(pattern.length)];
  for (let step = end - 1; step >= 0; step--) undoStep(steps, step, values, halves);
  return values.map((lanes) => lanes & 1);
}
