import type { Angle } from './angle.js';
import type { PauliString } from './pauli-string.js';

/** The step that a rotation came from, and its gate. `side` tells the circuits of one product apart. */
export interface Origin {
  readonly side: number;
  readonly step: number;
  readonly gate: number;
}

/** exp(−iπ·angle·axis/2). The axis is Hermitian, and may have a minus sign. It is never changed. */
export interface Rotation {
  readonly axis: PauliString;
  readonly angle: Angle;
  /** After merging, that of the rotation which stayed in its place. */
  readonly origin: Origin;
}

/**
 * Rotations in a row, with gaps where some were removed. The axes are also held transposed, so that one word
 * tells which of 32 rotations anticommute with a string.
 */
export class RotationList {
  size = 0;
  /** Its last entry is no gap. */
  readonly slots: (Rotation | undefined)[] = [];
  private readonly placesByHash = new Map<number, number[]>();
  /** For each block of 32 slots: a word for each factor that an axis can have, and one for the slots in use. */
  private columns = new Int32Array(0);
  private readonly stride: number;
  private firstBlock = 0;

  constructor(lines: number) {
    this.stride = 2 * lines + 1;
  }

  push(rotation: Rotation): void {
    const place = this.slots.push(rotation) - 1;
    const needed = ((place >> 5) + 1) * this.stride;
    if (needed > this.columns.length) {
      const columns = new Int32Array(2 * needed);
      columns.set(this.columns);
      this.columns = columns;
    }
    this.firstBlock = Math.min(this.firstBlock, place >> 5);
    this.toggle(place, rotation.axis);
    const hash = rotation.axis.hash();
    const places = this.placesByHash.get(hash);
    if (places) places.push(place);
    else this.placesByHash.set(hash, [place]);
    this.size++;
  }

  remove(place: number): void {
    const { slots, stride } = this;
    const { axis } = slots[place] as Rotation;
    this.toggle(place, axis);
    const places = this.placesByHash.get(axis.hash()) as number[];
    places.splice(places[0] === place ? 0 : places.lastIndexOf(place), 1);
    slots[place] = undefined;
    while (slots.length > 0 && !slots[slots.length - 1]) slots.pop();
    while (this.columns[(this.firstBlock + 1) * stride - 1] === 0 && 32 * this.firstBlock < slots.length)
      this.firstBlock++;
    this.size--;
  }

  /** The place of the last rotation about ±axis if all that follow it commute with it, or else -1. */
  partnerOf(axis: PauliString): number {
    const place = this.placesByHash.get(axis.hash())?.findLast((at) => this.slots[at]?.axis.isParallel(axis));
    return place !== undefined && this.commutes(axis, place + 1, this.slots.length) ? place : -1;
  }

  /** Whether a string commutes with the rotations from place `from` up to `to`. */
  commutes(pauli: PauliString, from: number, to: number): boolean {
    if (from >= to) return true;
    const { columns, stride } = this;
    const factors = pauli.factors();
    const last = (to - 1) >> 5;
    for (let block = Math.max(from >> 5, this.firstBlock); block <= last; block++) {
      const start = block * stride;
      let among = columns[start + stride - 1];
      if (block === from >> 5) among &= -1 << from;
      if (block === last) among &= -1 >>> (31 - ((to - 1) & 31));
      if (among === 0) continue;
      let anticommuting = 0;
      for (let k = 0; k < factors.length; k++) anticommuting ^= columns[start + (factors[k] ^ 1)];
      if (anticommuting & among) return false;
    }
    return true;
  }

  private toggle(place: number, axis: PauliString): void {
    const { columns, stride } = this;
    const start = (place >> 5) * stride;
    for (const factor of axis.factors()) columns[start + factor] ^= 1 << place;
    columns[start + stride - 1] ^= 1 << place;
  }
}
