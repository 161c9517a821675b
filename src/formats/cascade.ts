import { control, controlOf, singleTarget, type Control, type Gate, type GateKind } from '../circuit/gate.js';
import { invertGate } from '../circuit/gate-table.js';
import { LIMITS, overLimit } from './limits.js';
import { POLL_INTERVAL, type Poll } from './parse-options.js';

/** A gate without its operands. */
export interface GateShape {
  readonly kind: GateKind;
  readonly angles?: readonly number[];
}

/** A use of a module, whose lines are `targets`. */
export interface Call {
  readonly cascade: Cascade;
  readonly controls: readonly Control[];
  readonly targets: readonly number[];
  readonly sourceLine?: number;
  /** How often it is applied; a negative count applies its inverse. */
  readonly times: number;
}

const NO_CONTROLS: readonly Control[] = [];
const singleControls: (readonly Control[])[] = [];

/** Operands are literals: `line << 1`, plus 1 for a negative control. */
export function controlsOf(literals: ArrayLike<number>, count: number, from = 0): readonly Control[] {
  if (count === 0) return NO_CONTROLS;
  if (count === 1) return (singleControls[literals[from]] ??= [controlOf(literals[from])]);
  // An array grown by `push` would reserve room for 17 controls.
  const controls = new Array<Control>(count);
  for (let i = 0; i < count; i++) controls[i] = controlOf(literals[from + i]);
  return controls;
}

/** The same controls, in an array that gates share if it holds fewer than two. */
export function sharedControls(controls: readonly Control[]): readonly Control[] {
  if (controls.length !== 1) return controls.length === 0 ? NO_CONTROLS : controls;
  return (singleControls[2 * controls[0].line + (controls[0].positive ? 0 : 1)] ??= controls);
}

export function targetsOf(literals: readonly number[], from: number, to: number): readonly number[] {
  if (to - from === 1) return singleTarget(literals[from] >> 1);
  return literals.slice(from, to).map((literal) => literal >> 1);
}

export function makeGate(
  { kind, angles }: GateShape,
  controls: readonly Control[],
  targets: readonly number[],
  sourceLine: number | undefined,
): Gate {
  return angles ? { kind, controls, targets, angles, sourceLine } : { kind, controls, targets, sourceLine };
}

/**
 * Gates and calls of other cascades. Calls are only counted until `expand`, so that definitions
 * which double at every level are refused before any memory is spent on them.
 */
export class Cascade {
  private readonly items: (Gate | Call)[] = [];
  private gates = 0;
  private operands = 0;
  private depth = 0;

  /** `fail` reports a passed limit at the place that is being read. */
  constructor(
    readonly width: number,
    private readonly fail: (cause: string) => never,
  ) {}

  get gateCount(): number {
    return this.gates;
  }

  add(gate: Gate): void {
    this.grow(1, gate.controls.length + gate.targets.length);
    this.items.push(gate);
  }

  call(call: Call): void {
    const { gates, operands, depth } = call.cascade;
    const times = Math.abs(call.times);
    if (gates === 0 || times === 0) return;
    this.depth = Math.max(this.depth, depth + 1);
    if (this.depth > LIMITS.nesting) this.fail(overLimit('nesting'));
    this.grow(times * gates, times * (operands + gates * call.controls.length) + call.targets.length);
    this.items.push(call);
  }

  /** The gates, with calls expanded. Those from a call get the call's `sourceLine`. */
  expand(poll?: Poll): Gate[] {
    if (this.depth === 0) return this.items as Gate[];
    const gates: Gate[] = [];
    for (const item of this.items) {
      if ('kind' in item) gates.push(item);
      else item.cascade.expandCall(item, gates, poll);
    }
    return gates;
  }

  private grow(gates: number, operands: number): void {
    if ((this.gates += gates) > LIMITS.gates) this.fail(overLimit('gates'));
    if ((this.operands += operands) > LIMITS.operands) this.fail(overLimit('operands'));
  }

  private expandCall(
    { controls: outer, targets: lines, sourceLine, times }: Call,
    gates: Gate[],
    poll?: Poll,
  ): void {
    const { items } = this;
    for (let round = Math.abs(times); round > 0; round--) {
      for (let i = 0; i < items.length; i++) {
        const item = items[times > 0 ? i : items.length - 1 - i];
        const own = item.controls.map(({ line, positive }) => control(lines[line], positive));
        const controls = own.length === 0 ? outer : outer.length === 0 ? own : outer.concat(own);
        const targets =
          item.targets.length === 1
            ? singleTarget(lines[item.targets[0]])
            : item.targets.map((line) => lines[line]);
        if ('kind' in item) {
          if (gates.length % POLL_INTERVAL === 0) poll?.();
          gates.push(makeGate(times > 0 ? item : invertGate(item), controls, targets, sourceLine));
        } else {
          const { cascade } = item;
          cascade.expandCall(
            { cascade, controls, targets, sourceLine, times: Math.sign(times) * item.times },
            gates,
            poll,
          );
        }
      }
    }
  }
}
