// An operator as rotations about Pauli strings and then one Clifford operator (Litinski, "A Game of Surface Codes";
// Zhang and Chen, "Optimizing T gates in Clifford+T circuit as π/4 rotations around Paulis").
import { inQuarterTurns, isZero, negated, sum, valueOf, type Angle } from './angle.js';
import { RotationList, type Origin, type Rotation } from './rotation-list.js';
import { Tableau } from './tableau.js';

/** Two rotations about one axis, between which all others commute with it, became one in the place of `kept`. */
export interface Merge {
  readonly kept: Origin;
  readonly absorbed: Origin;
  /** Whether their axes had opposite signs, so that the absorbed angle was subtracted. */
  readonly opposite: boolean;
  /** What `kept` has now. */
  readonly angle: Angle;
  /** Whether that is a multiple of π/2, which has left the list for the tableau. */
  readonly isClifford: boolean;
}

/** By how many radians an angle may be moved to make it a Clifford one. */
export interface Slack {
  readonly exact: number;
  readonly inexact: number;
}

export const NO_SLACK: Slack = { exact: 0, inexact: 0 };

/** The operator `clifford` · (last rotation) ⋯ (first rotation), up to its phase. Rotations merge as they come. */
export class RotationProduct {
  readonly list: RotationList;
  clifford: Tableau;
  /** In their order. */
  merges: Merge[] = [];
  /** The sum of all that was rounded away, in radians. It bounds the distance in the operator norm. */
  error = 0;

  constructor(
    readonly lines: number,
    readonly slack = NO_SLACK,
  ) {
    this.list = new RotationList(lines);
    this.clifford = Tableau.identity(lines);
  }

  /** The first to act comes first. */
  get rotations(): Rotation[] {
    return this.list.slots.filter((rotation) => rotation !== undefined);
  }

  /** Whether an angle counts as 0. If so, it is added to the error. */
  neglects(angle: Angle): boolean {
    if (isZero(angle)) return true;
    const slack = angle.exact ? this.slack.exact : this.slack.inexact;
    if (angle.terms || slack === 0) return false;
    const size = Math.PI * Math.abs(valueOf(angle)) + Number.MIN_VALUE;
    if (size <= slack) this.error += size;
    return size <= slack;
  }

  /** How many quarter turns an angle is taken for, if any. */
  quartersOf(angle: Angle): number | undefined {
    const { multiple, rest } = inQuarterTurns(angle);
    return this.neglects(rest) ? multiple : undefined;
  }

  /** Puts a rotation between the others and the Clifford operator. */
  rotate(rotation: Rotation): void {
    const quarters = this.quartersOf(rotation.angle);
    if (quarters === undefined) this.rotateFreely(rotation);
    else this.clifford.prepend(rotation.axis, quarters);
  }

  /** The same for an angle that is known to be no multiple of π/2. */
  rotateFreely(rotation: Rotation): void {
    const place = this.list.partnerOf(rotation.axis);
    if (place >= 0) this.mergeInto(place, rotation);
    else this.list.push(rotation);
  }

  /** @param place What `list.partnerOf` gives for the axis. */
  mergeInto(place: number, { axis, angle: added, origin }: Rotation): void {
    const kept = this.list.slots[place] as Rotation;
    const opposite = kept.axis.phase !== axis.phase;
    const angle = sum(kept.angle, opposite ? negated(added) : added);
    const quarters = this.quartersOf(angle);
    const isClifford = quarters !== undefined;
    this.merges.push({ kept: kept.origin, absorbed: origin, opposite, angle, isClifford });
    if (isClifford) {
      this.list.remove(place);
      this.clifford.prepend(kept.axis, quarters);
    } else this.list.slots[place] = { ...kept, angle };
  }

  /** The same operator after one more pass, which merges what rotations that are gone now had kept apart. */
  remerged(rotations: readonly Rotation[] = this.rotations, slack = this.slack): RotationProduct {
    const next = new RotationProduct(this.lines, slack);
    next.merges = [...this.merges];
    next.error = this.error;
    for (const rotation of rotations)
      if (!rotation.axis.isIdentity) next.rotate({ ...rotation, axis: next.clifford.image(rotation.axis) });
    next.clifford = new Tableau(this.clifford.rows.map((row) => next.clifford.image(row)));
    return next;
  }
}
