import { literalOf } from './gate.js';
import { resized } from '../base/allocate.js';
import type { Circuit } from './circuit.js';
import { requireUnitary } from './dynamic.js';
import { requireBound } from './parameters.js';
import { GATES, type EmitStep } from './gate-table.js';
import { adjoint, NOT, POWERS_OF_V, V_DAGGER, type Operation, type Unitary } from '../numbers/unitary.js';

/**
 * A circuit lowered to single-target steps, which is all that the engines see. It is a few typed
 * arrays, so that millions of steps are cheap to walk and to send to another thread.
 */
export interface Steps {
  readonly lines: number;
  readonly count: number;
  /** Indexes into `unitaries`. V, NOT and V_DAGGER stand for themselves. */
  readonly operation: Int32Array;
  readonly target: Int32Array;
  /** Step s has the controls from `controlStart[s]` up to `controlStart[s + 1]`. */
  readonly controlStart: Int32Array;
  /** Each is `line << 1`, plus 1 if it is negative. */
  readonly controls: Int32Array;
  /** The index of the gate that each step came from. */
  readonly gate: Int32Array;
  /** Starts with the four powers of V. */
  readonly unitaries: readonly Unitary[];
}

function grown(array: Int32Array): Int32Array {
  return resized(array, new Int32Array(2 * array.length));
}

/** Collects steps one at a time: first a step's controls, then `add`. */
export class StepsBuilder {
  private count = 0;
  private controlCount = 0;
  private operation: Int32Array;
  private target: Int32Array;
  private controlStart: Int32Array;
  private controls: Int32Array;
  private gate: Int32Array;
  private readonly unitaries = [...POWERS_OF_V];
  private readonly unitaryIndexes = new Map<number | string, number>();

  constructor(expectedSteps = 0) {
    const capacity = expectedSteps + 8;
    this.operation = new Int32Array(capacity);
    this.target = new Int32Array(capacity);
    this.controlStart = new Int32Array(capacity);
    this.controls = new Int32Array(2 * capacity);
    this.gate = new Int32Array(capacity);
  }

  addControl(literal: number): void {
    if (this.controlCount === this.controls.length) this.controls = grown(this.controls);
    this.controls[this.controlCount++] = literal;
  }

  add(target: number, operation: Operation, gate: number): void {
    if (this.count + 1 === this.target.length) {
      this.operation = grown(this.operation);
      this.target = grown(this.target);
      this.controlStart = grown(this.controlStart);
      this.gate = grown(this.gate);
    }
    this.operation[this.count] = typeof operation === 'number' ? operation : this.indexOf(operation);
    this.target[this.count] = target;
    this.gate[this.count] = gate;
    this.controlStart[++this.count] = this.controlCount;
  }

  /** Copies a step, or its inverse, with each line replaced by `lineMap[line]` if that is given. */
  copy(steps: Steps, step: number, inverted = false, lineMap?: ArrayLike<number>): void {
    for (let c = steps.controlStart[step]; c < steps.controlStart[step + 1]; c++) {
      const literal = steps.controls[c];
      this.addControl(lineMap ? (lineMap[literal >> 1] << 1) | (literal & 1) : literal);
    }
    const target = lineMap ? lineMap[steps.target[step]] : steps.target[step];
    const index = steps.operation[step];
    if (index <= V_DAGGER) this.add(target, (inverted ? 4 - index : index) as Operation, steps.gate[step]);
    else
      this.add(target, inverted ? adjoint(steps.unitaries[index]) : steps.unitaries[index], steps.gate[step]);
  }

  build(lines: number): Steps {
    const { count } = this;
    return {
      lines,
      count,
      operation: this.operation.subarray(0, count),
      target: this.target.subarray(0, count),
      controlStart: this.controlStart.subarray(0, count + 1),
      controls: this.controls.subarray(0, this.controlCount),
      gate: this.gate.subarray(0, count),
      unitaries: this.unitaries,
    };
  }

  private indexOf(matrix: Unitary): number {
    const { theta, phi, lambda, gamma } = matrix;
    // Printing angles is slow, so only a matrix whose hash is taken by another goes by its text.
    let key: number | string = theta + Math.SQRT2 * phi + Math.E * lambda + Math.LN10 * gamma;
    let index = this.unitaryIndexes.get(key);
    const known = index === undefined ? matrix : this.unitaries[index];
    if (known.theta !== theta || known.phi !== phi || known.lambda !== lambda || known.gamma !== gamma) {
      key = `${theta} ${phi} ${lambda} ${gamma}`;
      index = this.unitaryIndexes.get(key);
    }
    if (index === undefined) {
      index = this.unitaries.push(matrix) - 1;
      this.unitaryIndexes.set(key, index);
    }
    return index;
  }
}

export function lower(circuit: Circuit): Steps {
  requireUnitary(circuit);
  const { lines, gates } = circuit;
  const builder = new StepsBuilder(gates.length);
  let index = 0;
  const emit: EmitStep = (controls, target, operation) => {
    for (let c = 0; c < controls.length; c++) builder.addControl(literalOf(controls[c]));
    builder.add(target, operation, index);
  };
  for (; index < gates.length; index++) {
    requireBound(gates[index]);
    GATES[gates[index].kind].lower(gates[index], emit);
  }
  return builder.build(lines.length);
}

/** The steps that undo `steps`. */
export function invertSteps(steps: Steps): Steps {
  const builder = new StepsBuilder(steps.count);
  for (let step = steps.count - 1; step >= 0; step--) builder.copy(steps, step, true);
  return builder.build(steps.lines);
}

/** The steps from `from` up to `to`, as a view that copies nothing. */
export function sliceSteps(steps: Steps, from: number, to: number): Steps {
  return {
    ...steps,
    count: to - from,
    operation: steps.operation.subarray(from, to),
    target: steps.target.subarray(from, to),
    controlStart: steps.controlStart.subarray(from, to + 1),
    gate: steps.gate.subarray(from, to),
  };
}

/** What the steps need: two values a line (only NOTs), four (V and V+ too) or amplitudes. */
export function logicOf({ operation }: Steps): 'boolean' | 'four-valued' | 'quantum' {
  let fourValued = false;
  for (let step = 0; step < operation.length; step++) {
    if (operation[step] > V_DAGGER) return 'quantum';
    if (operation[step] !== NOT) fourValued = true;
  }
  return fourValued ? 'four-valued' : 'boolean';
}

/** The first step of each of a circuit's `gates` gates, and then the number of steps. */
export function firstSteps({ gate, count }: Steps, gates: number): Int32Array {
  const firsts = new Int32Array(gates + 1).fill(count);
  for (let step = count - 1; step >= 0; step--) firsts[gate[step]] = step;
  return firsts;
}

/** The lines that a step touches, its target first. */
export function linesOfStep({ target, controlStart, controls }: Steps, step: number): number[] {
  const lines = [target[step]];
  for (let c = controlStart[step]; c < controlStart[step + 1]; c++) lines.push(controls[c] >> 1);
  return lines;
}
