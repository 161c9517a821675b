import type { Fused, FusedGate } from './fusion.js';

/** The gates of both sides that neither end has taken yet, in a queue for each leg. A's wires are the first legs. */
export class GateQueues {
  readonly gates: readonly FusedGate[];
  readonly legs: (readonly number[])[];
  /** How far into its circuit each gate is, from 0 to 1. */
  readonly when: Float64Array;
  readonly firstOfB: number;
  readonly legCount: number;
  /** A leg's gates are those in `order` from its head up to its tail. */
  readonly head: Int32Array;
  readonly tail: Int32Array;
  private readonly order: Int32Array;
  private readonly starts: Int32Array;

  /** @param hasConstants Whether a leg can be in a state of its own. */
  constructor(
    [a, b]: readonly Fused[],
    readonly hasConstants: boolean,
  ) {
    const firstOfB = (this.firstOfB = a.wireOn.length);
    this.legCount = firstOfB + b.wireOn.length;
    this.gates = a.gates.concat(b.gates);
    this.legs = this.gates.map(({ wires }, gate) =>
      gate < a.gates.length ? wires : wires.map((wire) => wire + firstOfB),
    );
    this.when = new Float64Array(this.gates.length);
    let gate = 0;
    for (const { gates } of [a, b]) {
      const total = gates.reduce((sum, { wires }) => sum + wires.length - 1, 1);
      for (let k = 0, done = 0; k < gates.length; done += gates[k++].wires.length - 1)
        this.when[gate++] = done / total;
    }
    const starts = (this.starts = new Int32Array(this.legCount + 1));
    for (const legs of this.legs) for (const leg of legs) starts[leg + 1]++;
    for (let leg = 0; leg < this.legCount; leg++) starts[leg + 1] += starts[leg];
    this.head = starts.slice(0, -1);
    this.tail = starts.slice(0, -1);
    this.order = new Int32Array(starts[this.legCount]);
    this.legs.forEach((legs, index) => {
      for (const leg of legs) this.order[this.tail[leg]++] = index;
    });
  }

  /** The next gate on a leg, or −1. */
  nextOn(leg: number, isBackwards: boolean): number {
    if (this.head[leg] === this.tail[leg]) return -1;
    return this.order[isBackwards ? this.tail[leg] - 1 : this.head[leg]];
  }

  /** The same, if it is next on its other legs too. */
  readyOn(leg: number, isBackwards: boolean): number {
    const gate = this.nextOn(leg, isBackwards);
    if (gate < 0) return -1;
    const legs = this.legs[gate];
    for (let k = 0; k < legs.length; k++) if (this.nextOn(legs[k], isBackwards) !== gate) return -1;
    return gate;
  }

  /** Once a leg's queue is empty: the last gate that each end took from it, where it took one. */
  aroundCut(leg: number): number[] {
    const around = [this.head[leg] - 1, this.head[leg]];
    return around
      .filter((at) => at >= this.starts[leg] && at < this.starts[leg + 1])
      .map((at) => this.order[at]);
  }

  /** A gate as it acts on its legs: conjugated on B's, and inverted from the end. */
  writeMatrix(gate: number, isBackwards: boolean, to: Float64Array): void {
    const { matrix } = this.gates[gate];
    const size = matrix.length === 8 ? 2 : 4;
    const sign = this.legs[gate][0] >= this.firstOfB === isBackwards ? 1 : -1;
    for (let row = 0; row < size; row++) {
      for (let column = 0; column < size; column++) {
        const from = 2 * (isBackwards ? column * size + row : row * size + column);
        to[2 * (row * size + column)] = matrix[from];
        to[2 * (row * size + column) + 1] = sign * matrix[from + 1];
      }
    }
  }

  /** Those of A, and those of B. */
  bySide(legs: readonly number[]): [number[], number[]] {
    return [legs.filter((leg) => leg < this.firstOfB), legs.filter((leg) => leg >= this.firstOfB)];
  }
}
