import { control, type Control, type Gate, type GateKind } from '../circuit/gate.js';
import { Random } from '../base/random.js';
import { Lanes } from '../simulate/lanes.js';

const LANES = 32;
/** The other lanes stay random. */
const FORCED_LANES = 24;
export const TWO_TARGET_KINDS: readonly GateKind[] = ['fredkin', 'peres', 'peres-inverse'];

/** Tries a stretch of classical gates on 32 states, to turn most candidates down before any proof. */
export class StretchSampler {
  private readonly lanes: Lanes;
  private readonly random = new Random();
  /** Each touched line's values in the sample, before and after the stretch. */
  private readonly before: Int32Array;
  private readonly after: Int32Array;
  private readonly isTouched: Uint8Array;
  private readonly lines: number[] = [];
  private gates: readonly Gate[] = [];

  constructor(width: number) {
    this.lanes = new Lanes(width, 1);
    this.before = new Int32Array(width);
    this.after = new Int32Array(width);
    this.isTouched = new Uint8Array(width);
  }

  /** Samples a stretch, with states that are made to fire its gates and are then put in `cube`. */
  load(gates: readonly Gate[], cube: readonly Control[] = []): this {
    const { lanes, lines, before, after } = this;
    this.gates = gates;
    while (lines.length > 0) this.isTouched[lines.pop() ?? 0] = 0;
    for (const { controls, targets } of gates) {
      for (const { line } of controls) this.touch(line);
      for (const line of targets) this.touch(line);
    }
    const lanesBefore = (gate: number): number => (1 << Math.floor((gate * FORCED_LANES) / gates.length)) - 1;
    for (let at = gates.length - 1; at >= 0; at--) {
      lanes.undo(gates[at]);
      // Each gate gets an equal share of the forced lanes, which in a long stretch is mostly none.
      if (gates[at].controls.length > 2)
        this.force(lanesBefore(at + 1) ^ lanesBefore(at), gates[at].controls);
    }
    this.force(-1, cube);
    for (const line of lines) before[line] = lanes.values[line];
    lanes.run(gates);
    for (const line of lines) after[line] = lanes.values[line];
    return this;
  }

  /** Whether the sample shows that flipping `flipped` before the stretch changes another line after it. */
  dependsOn(flipped: number): boolean {
    const { lanes, lines, before, after } = this;
    for (const line of lines) lanes.values[line] = line === flipped ? ~before[line] : before[line];
    lanes.run(this.gates);
    return lines.some((line) => line !== flipped && lanes.values[line] !== after[line]);
  }

  /** Whether the sample tells the stretch from other gates on its lines. */
  differsFrom(gates: readonly Gate[]): boolean {
    const { lanes, lines, before, after } = this;
    for (const line of lines) lanes.values[line] = before[line];
    lanes.run(gates);
    return lines.some((line) => lanes.values[line] !== after[line]);
  }

  /** The gates, none or one, that the stretch seems to equal; undefined if it surely equals neither. */
  guess(): Gate[] | undefined {
    const { lines, before, after } = this;
    const targets = lines.filter((line) => before[line] !== after[line]);
    if (targets.length === 0) return [];
    if (targets.length > 2) return undefined;
    const controls = this.probeControls(targets);
    const candidates: Gate[] =
      targets.length === 1
        ? [{ kind: 'toffoli', controls, targets }]
        : TWO_TARGET_KINDS.flatMap((kind) => [
            { kind, controls, targets },
            { kind, controls, targets: targets.toReversed() },
          ]);
    const gate = candidates.find((candidate) => !this.differsFrom([candidate]));
    return gate && [gate];
  }

  private force(mask: number, cube: readonly Control[]): void {
    const { values } = this.lanes;
    for (const { line, positive } of cube)
      values[line] = positive ? values[line] | mask : values[line] & ~mask;
  }

  private touch(line: number): void {
    if (this.isTouched[line]) return;
    this.isTouched[line] = 1;
    this.lines.push(line);
    this.lanes.values[line] = this.random.word();
  }

  /** From a state on which the stretch acts: the lines whose flip stops it. */
  private probeControls(targets: readonly number[]): Control[] {
    const { lanes, lines, before, after } = this;
    const acting = Math.clz32(before[targets[0]] ^ after[targets[0]]);
    const valueOf = (line: number): number => (before[line] << acting) >> 31;
    const others = lines.filter((line) => !targets.includes(line));
    const controls: Control[] = [];
    for (let from = 0; from < others.length; from += LANES) {
      const flipped = others.slice(from, from + LANES);
      for (const line of lines) lanes.values[line] = valueOf(line);
      flipped.forEach((line, lane) => (lanes.values[line] ^= 1 << lane));
      lanes.run(this.gates);
      const acts = targets.reduce((bits, line) => bits | (lanes.values[line] ^ valueOf(line)), 0);
      flipped.forEach((line, lane) => {
        if (((acts >>> lane) & 1) === 0) controls.push(control(line, valueOf(line) !== 0));
      });
    }
    return controls.sort((a, b) => a.line - b.line);
  }
}
