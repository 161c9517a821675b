// A side as few gates on two wires. Compilers resynthesise such runs whole, and route with swaps inside them.
import type { Budget } from '../../../base/budget.js';
import type { Unitary } from '../../../numbers/unitary.js';
import { LOCAL_RUN } from '../../../numbers/tolerances.js';
import { range } from '../../../base/range.js';
import type { Steps } from '../../../circuit/steps.js';
import { factorOut, pivotOf } from './factoring.js';
import { applyOne, applyTwo, Pool, PRODUCT_ERROR, ULP } from './tensor.js';

/** A 4×4 matrix on two wires, the first as its low bit. Or a 2×2 matrix on the first wire, with the others as controls. */
export interface FusedGate {
  readonly wires: readonly number[];
  readonly matrix: Float64Array;
  /** With controls: bit i is the value that `wires[i]` must have. */
  readonly values: number;
  /** The first and the last gate of the circuit that went into it. */
  readonly first: number;
  last: number;
}

/** A side in which swaps have become renamings. A wire goes by the line on which it starts. */
export interface Fused {
  readonly gates: readonly FusedGate[];
  /** The wire that ends on each line. */
  readonly wireOn: readonly number[];
  /** How far the gates are from the side's steps, in the operator norm. */
  readonly error: number;
}

/** In an entry, the sum of angles errs by 10 ULP of π, and sine, cosine and their products by a few more. */
const MATRIX_ERROR = 100 * ULP;
/** Fusing a gate into a run is at most two products on a matrix of Frobenius norm 2. */
const FUSION_ERROR = 4 * PRODUCT_ERROR;
/** Runs that renaming has brought together may hide more swaps. */
const MOST_PASSES = 3;
/** A run is taken as swapped only if that makes it less entangling by more than noise could. */
const TIE = 1e-6;

const IDENTITY = Float64Array.of(1, 0, 0, 0, 0, 0, 1, 0);

function writeMatrix({ theta, phi, lambda, gamma }: Unitary, to: Float64Array, at: number): void {
  const half = Math.PI * ((theta / 2) % 2);
  for (let k = 0; k < 4; k++) {
    const size = k === 1 ? -Math.sin(half) : k === 2 ? Math.sin(half) : Math.cos(half);
    const angle = Math.PI * (((gamma % 2) + (k & 1) * (lambda % 2) + (k >> 1) * (phi % 2)) % 2);
    to[at + 2 * k] = size * Math.cos(angle);
    to[at + 2 * k + 1] = size * Math.sin(angle);
  }
}

/** Multiplies gates into runs. As tensors, matrices have their columns on the low legs and their rows on the high ones. */
class Fuser {
  readonly gates: FusedGate[] = [];
  /** For each wire, the product of the one-qubit gates since its last run, and the first of them. */
  private readonly waiting: Float64Array[];
  private readonly since: Int32Array;
  private readonly until: Int32Array;
  private readonly latest: (FusedGate | undefined)[];
  private store = new Float64Array(0);
  private stored = 0;

  constructor(width: number) {
    const all = new Float64Array(8 * width);
    this.waiting = Array.from({ length: width }, (_, wire) => all.subarray(8 * wire, 8 * wire + 8));
    for (const matrix of this.waiting) matrix.set(IDENTITY);
    this.since = new Int32Array(width).fill(-1);
    this.until = new Int32Array(width);
    this.latest = new Array<undefined>(width).fill(undefined);
  }

  addOne(wire: number, matrix: Float64Array, at: number, first: number, last: number): void {
    applyOne(this.waiting[wire], matrix, at, 1);
    if (this.since[wire] < 0) this.since[wire] = Math.max(first, 0);
    this.until[wire] = last;
  }

  /** The run on two wires that the next gate joins. */
  runOn(p: number, q: number, first: number, last: number): FusedGate {
    let run = this.latest[p];
    if (!run || run !== this.latest[q] || run.wires.length !== 2) {
      for (let k = 0; k < 2; k++)
        if (this.since[k ? q : p] >= 0) first = Math.min(first, this.since[k ? q : p]);
      run = this.push({ wires: [p, q], matrix: this.identityOnTwo(), values: 0, first, last });
    }
    for (let k = 0; k < 2; k++) {
      const wire = run.wires[k];
      if (this.since[wire] < 0) continue;
      applyOne(run.matrix, this.waiting[wire], 0, 2 + k);
      this.clear(wire);
    }
    run.last = Math.max(run.last, last);
    return run;
  }

  addControlled(gate: FusedGate): void {
    for (const wire of gate.wires) this.flush(wire);
    this.push(gate);
  }

  finish(): FusedGate[] {
    this.waiting.forEach((_, wire) => this.flush(wire));
    return this.gates;
  }

  private flush(wire: number): void {
    const [first, last] = [this.since[wire], this.until[wire]];
    if (first < 0) return;
    this.push({ wires: [wire], matrix: this.waiting[wire].slice(), values: 0, first, last });
    this.clear(wire);
  }

  private clear(wire: number): void {
    for (let k = 0; k < 8; k++) this.waiting[wire][k] = IDENTITY[k];
    this.since[wire] = -1;
  }

  private push(gate: FusedGate): FusedGate {
    for (const wire of gate.wires) this.latest[wire] = gate;
    this.gates.push(gate);
    return gate;
  }

  private identityOnTwo(): Float64Array {
    if (this.stored === this.store.length) [this.store, this.stored] = [new Float64Array(32 * 256), 0];
    const matrix = this.store.subarray(this.stored, (this.stored += 32));
    matrix[0] = matrix[10] = matrix[20] = matrix[30] = 1;
    return matrix;
  }
}

function fuseSteps(steps: Steps, budget: Budget): FusedGate[] {
  const { count, operation, target, controlStart, controls, gate, unitaries } = steps;
  const matrices = new Float64Array(8 * unitaries.length);
  unitaries.forEach((each, index) => writeMatrix(each, matrices, 8 * index));
  const fuser = new Fuser(steps.lines);
  for (let step = 0; step < count; step++) {
    if ((step & 4095) === 0) budget.poll();
    const from = controlStart[step];
    const at = 8 * operation[step];
    const place = gate[step];
    if (controlStart[step + 1] === from) fuser.addOne(target[step], matrices, at, place, place);
    else if (controlStart[step + 1] === from + 1) {
      const run = fuser.runOn(target[step], controls[from] >> 1, place, place);
      const leg = run.wires[0] === target[step] ? 2 : 3;
      const mask = 1 << (5 - leg);
      applyOne(run.matrix, matrices, at, leg, mask, controls[from] & 1 ? 0 : mask);
    } else {
      const literals = [...controls.subarray(from, controlStart[step + 1])];
      fuser.addControlled({
        wires: [target[step], ...literals.map((literal) => literal >> 1)],
        matrix: matrices.slice(at, at + 8),
        values: literals.reduce((all, literal, k) => all | ((~literal & 1) << (k + 1)), 0),
        first: place,
        last: place,
      });
    }
  }
  return fuser.finish();
}

/** How near a run is to a product of two gates, of which one leads from its first wire to row leg `leg`: 16 if it is one. */
export function productness(m: Float64Array, leg: number): number {
  const [own, other] = [2 << leg, 2 << (5 - leg)];
  let total = 0;
  for (let i = 0; i < 4; i++) {
    for (let j = 0; j <= i; j++) {
      let re = 0;
      let im = 0;
      for (let k = 0; k < 4; k++) {
        const rest = 4 * (k & 1) + other * (k >> 1);
        const x = rest + 2 * (i & 1) + own * (i >> 1);
        const y = rest + 2 * (j & 1) + own * (j >> 1);
        re += m[x] * m[y] + m[x + 1] * m[y + 1];
        im += m[x + 1] * m[y] - m[x] * m[y + 1];
      }
      total += (i === j ? 1 : 2) * (re * re + im * im);
    }
  }
  return total;
}

function swapRows(matrix: Float64Array): void {
  for (let k = 8; k < 16; k++) {
    const entry = matrix[k];
    matrix[k] = matrix[k + 8];
    matrix[k + 8] = entry;
  }
}

const RUN_LEGS = [0, 1, 2, 3];

/** Renames wires where a run is nearer to a swap than to no gate, and takes apart the runs that then entangle nothing. */
function unswapped({ gates, wireOn, error }: Fused, budget: Budget): Fused {
  const [fuser, pool] = [new Fuser(wireOn.length), new Pool()];
  const home = wireOn.map((_, wire) => wire);
  for (let index = 0; index < gates.length; index++) {
    if ((index & 1023) === 0) budget.poll();
    const { wires, matrix, first, last } = gates[index];
    const p = home[wires[0]];
    error += 2 * FUSION_ERROR;
    if (wires.length === 1) fuser.addOne(p, matrix, 0, first, last);
    if (wires.length > 2) fuser.addControlled({ ...gates[index], wires: wires.map((wire) => home[wire]) });
    if (wires.length !== 2) continue;
    const q = home[wires[1]];
    const plain = productness(matrix, 2);
    const crossed = productness(matrix, 3);
    if (crossed > plain + TIE) {
      swapRows(matrix);
      home[wires[0]] = q;
      home[wires[1]] = p;
    }
    const local =
      Math.max(plain, crossed) > 16 - TIE &&
      factorOut({ legs: RUN_LEGS, data: matrix }, 0, 2, pivotOf(matrix), LOCAL_RUN, pool);
    if (typeof local === 'object') {
      fuser.addOne(p, local.part.data, 0, first, last);
      fuser.addOne(q, local.rest.data, 0, first, last);
      pool.give(local.part);
      pool.give(local.rest);
      error += local.lost;
    } else {
      const run = fuser.runOn(p, q, first, last);
      applyTwo(run.matrix, matrix, run.wires[0] === p ? 2 : 3, run.wires[0] === p ? 3 : 2);
    }
  }
  return { gates: fuser.finish(), wireOn: wireOn.map((wire) => home[wire]), error };
}

export function fused(steps: Steps, budget: Budget): Fused {
  let result: Fused = {
    gates: fuseSteps(steps, budget),
    wireOn: range(steps.lines),
    error: steps.count * (MATRIX_ERROR + FUSION_ERROR),
  };
  for (let pass = 0, before = Infinity; pass < MOST_PASSES && result.gates.length < before; pass++) {
    before = result.gates.length;
    result = unswapped(result, budget);
  }
  return result;
}
