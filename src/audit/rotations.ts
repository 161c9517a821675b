// The audit's own reading of "one side, then the other backwards" as rotations about Pauli strings and a Clifford
// operator. It is plain where the engines are fast: strings are big integers, and angles are doubles.
import type { Budget } from '../base/budget.js';
import type { Steps } from '../circuit/steps.js';
import { NOT, V_DAGGER } from '../numbers/unitary.js';

/** i^power · X^flips · Z^signs, with a bit for each line. */
export interface Pauli {
  readonly flips: bigint;
  readonly signs: bigint;
  readonly power: number;
}

/** exp(−iπ·angle·axis/2). */
export interface Turn {
  readonly axis: Pauli;
  angle: number;
}

export const UNIT: Pauli = { flips: 0n, signs: 0n, power: 0 };
export const flipOf = (line: number): Pauli => ({ ...UNIT, flips: 1n << BigInt(line) });
export const signOf = (line: number): Pauli => ({ ...UNIT, signs: 1n << BigInt(line) });

export function isOdd(mask: bigint): boolean {
  let word = 0;
  for (let rest = mask; rest !== 0n; rest >>= 32n) word ^= Number(BigInt.asIntN(32, rest));
  for (let shift = 16; shift > 0; shift >>= 1) word ^= word >>> shift;
  return (word & 1) === 1;
}

/** i^power · p · q. */
export function times(p: Pauli, q: Pauli, power = 0): Pauli {
  return {
    flips: p.flips ^ q.flips,
    signs: p.signs ^ q.signs,
    power: (p.power + q.power + power + (isOdd(p.signs & q.flips) ? 2 : 0)) & 3,
  };
}

export const clash = (p: Pauli, q: Pauli): boolean => isOdd((p.flips & q.signs) ^ (p.signs & q.flips));
export const keyOf = ({ flips, signs }: Pauli): string => `${flips.toString(32)} ${signs.toString(32)}`;

/** What a string is before some quarter turns about an axis. */
function before(pauli: Pauli, axis: Pauli, quarters: number): Pauli {
  if (quarters === 0 || !clash(pauli, axis)) return pauli;
  return quarters === 2 ? times(pauli, UNIT, 2) : times(axis, pauli, quarters);
}

/** The turns in their order, and then a Clifford operator C. */
export class Word {
  /** Those with the angle 0 are gone. */
  turns: Turn[] = [];
  /** For each line, C⁻¹·X·C and C⁻¹·Z·C. */
  images: [Pauli, Pauli][];
  /** All rounding so far, in radians. */
  error = 0;
  private readonly places = new Map<string, number[]>();

  /** @param slack An angle that is within so many radians of a Clifford one is taken for it. */
  constructor(
    readonly lines: number,
    private readonly slack: number,
    private readonly budget: Budget,
  ) {
    this.images = Array.from({ length: lines }, (_, line) => [flipOf(line), signOf(line)]);
  }

  get live(): Turn[] {
    return this.turns.filter(({ angle }) => angle !== 0);
  }

  imageOf({ flips, signs, power }: Pauli): Pauli {
    let image: Pauli = { ...UNIT, power };
    [flips, signs].forEach((mask, kind) => {
      const digits = mask.toString(2);
      for (let at = digits.indexOf('1'); at >= 0; at = digits.indexOf('1', at + 1))
        image = times(image, this.images[digits.length - 1 - at][kind]);
    });
    return image;
  }

  /** Appends steps, or what undoes them. */
  run(steps: Steps, backwards: boolean): void {
    for (let done = 0; done < steps.count; done++) {
      if (done % 256 === 0) this.budget.poll();
      const step = backwards ? steps.count - 1 - done : done;
      const controls = Array.from(
        steps.controls.subarray(steps.controlStart[step], steps.controlStart[step + 1]),
      );
      const [target, operation] = [steps.target[step], steps.operation[step]];
      if (operation === NOT && controls.length === 1 && !(controls[0] & 1)) {
        const [from, to] = [this.images[controls[0] >> 1], this.images[target]];
        [from[0], to[1]] = [times(from[0], to[0]), times(from[1], to[1])];
        continue;
      }
      const parts = partsOf(steps, operation);
      for (const [letter, angle] of backwards ? parts.reverse() : parts)
        if (angle !== 0) this.turnLine(letter, target, controls, backwards ? -angle : angle);
    }
  }

  /** Appends exp(−iπ·angle·P/2) for a line's Pauli operator P, where the controls fire. */
  turnLine(letter: Part[0], line: number, controls: readonly number[], angle: number): void {
    const [x, z] = this.images[line];
    const axis = { I: UNIT, X: x, Z: z, Y: undefined }[letter] ?? times(x, z, 1);
    const quarters = controls.length === 0 && letter !== 'I' ? this.quartersIn(angle) : undefined;
    if (quarters !== undefined) {
      this.images[line] = [before(x, axis, quarters), before(z, axis, quarters)];
      return;
    }
    // A control fires on (1 ∓ Z)/2.
    let axes = [axis];
    for (const literal of controls)
      axes = axes.flatMap((each) => [each, times(each, this.images[literal >> 1][1], literal & 1 ? 0 : 2)]);
    for (const each of axes) this.add(each, angle / axes.length);
  }

  /** The same operator on states whose `zeros` are 0, with its turns merged once more. */
  again(zeros: bigint): Word {
    const { live } = this;
    const unflipped = live.reduce((lines, { axis }) => lines & ~axis.flips, zeros);
    const next = new Word(this.lines, this.slack, this.budget);
    next.error = this.error;
    for (const { axis, angle } of live)
      next.add(next.imageOf({ ...axis, signs: axis.signs & ~unflipped }), angle);
    next.images = this.images.map(([x, z]) => [next.imageOf(x), next.imageOf(z)]);
    return next;
  }

  /** Conjugates by those first turns that keep the `zeros`, where they then merge with one of the last. */
  wrapAround(zeros: bigint): void {
    const staying: Pauli[] = [];
    this.turns.forEach((turn, place) => {
      const { axis, angle } = turn;
      if (angle === 0) return;
      const isFree = (axis.flips & zeros) === 0n && !staying.some((other) => clash(other, axis));
      const image = isFree ? this.imageOf(axis) : undefined;
      if (image && this.partnerOf(image) > place) {
        turn.angle = 0;
        this.add(image, angle);
      } else staying.push(axis);
    });
  }

  private quartersIn(angle: number): number | undefined {
    const quarters = Math.round(2 * (angle % 2));
    const off = Math.PI * Math.abs((angle % 2) - quarters / 2);
    if (off > this.slack) return undefined;
    this.error += off;
    return quarters & 3;
  }

  /** The place of the last turn about this axis, if none after it is in the way; else -1. */
  private partnerOf(axis: Pauli): number {
    const { turns } = this;
    const place = this.places.get(keyOf(axis))?.findLast((at) => turns[at].angle !== 0) ?? -1;
    if (place >= 0) this.budget.poll();
    for (let later = place + 1; place >= 0 && later < turns.length; later++)
      if (turns[later].angle !== 0 && clash(turns[later].axis, axis)) return -1;
    return place;
  }

  /** Puts a turn after the others, and before C. */
  private add(axis: Pauli, angle: number): void {
    if (axis.flips === 0n && axis.signs === 0n) return;
    let turn = this.turns[this.partnerOf(axis)] as Turn | undefined;
    if (turn) {
      const [x, y] = [turn.angle, turn.axis.power === axis.power ? angle % 2 : -(angle % 2)];
      turn.angle = x + y;
      // Knuth's two-sum gives what the sum lost.
      const part = turn.angle - x;
      this.error += Math.PI * Math.abs(x - (turn.angle - part) + (y - part));
    } else {
      turn = { axis, angle: angle % 2 };
      const places = this.places.get(keyOf(axis)) ?? [];
      places.push(this.turns.push(turn) - 1);
      this.places.set(keyOf(axis), places);
    }
    const quarters = this.quartersIn(turn.angle);
    if (quarters === undefined) return;
    turn.angle = 0;
    if (quarters === 0) return;
    for (const pair of this.images)
      for (let kind = 0; kind < 2; kind++) pair[kind] = before(pair[kind], turn.axis, quarters);
  }
}

/** A turn about a Pauli operator. One about I is a phase, which counts under a control. */
type Part = readonly ['I' | 'X' | 'Y' | 'Z', number];

/** An operation as turns, the first first. Angles are never added, since a sum of doubles may be rounded. */
function partsOf({ unitaries }: Steps, operation: number): Part[] {
  const rooted = (letter: Part[0], angle: number): Part[] => [
    [letter, angle],
    ['I', -angle],
  ];
  if (operation <= V_DAGGER) return rooted('X', operation === V_DAGGER ? -0.5 : operation / 2);
  const { theta, phi, lambda, gamma } = unitaries[operation];
  const turns: Part[] =
    phi === -0.5 && lambda === 0.5
      ? [['X', theta]]
      : [...rooted('Z', lambda), ['Y', theta], ...rooted('Z', phi)];
  return [...turns, ['I', -2 * gamma]];
}
