// The principle of deferred measurement. A measured wire keeps its value for good, so that conditions are controls
// on it. A qubit that changes after that, or is reset, goes on on a new wire.
import type { Bit, Circuit, CircuitEvent, Condition } from '../../circuit/circuit.js';
import { bitNamer, eventsOf, inProgramOrder, keyOf } from '../../circuit/dynamic.js';
import { GATES } from '../../circuit/gate-table.js';
import type { Control, Gate } from '../../circuit/gate.js';
import { requireBound } from '../../circuit/parameters.js';
import { StepsBuilder, type Steps } from '../../circuit/steps.js';
import { NOT, type Operation } from '../../numbers/unitary.js';

/** Literals that must all hold: `wire << 1`, plus 1 if it is negative. */
type Cube = readonly number[];
/** Holds where an odd number of its cubes do. */
type Guard = readonly Cube[];

/** A wire that ends with the outcome of a measurement, or with what a reset threw away. */
export interface OutcomeWire {
  readonly wire: number;
  /** Its bit, or words for one that has none. */
  readonly label: string;
  readonly sourceLine?: number;
}

/** A larger guard is worked out on a wire of its own. */
const MOST_CUBES = 16;
const SELF_INVERSE = new Set(['toffoli', 'y', 'z']);

/** Undefined if they contradict each other. */
function conjunction(x: Cube, y: Cube): Cube | undefined {
  if (x.length === 0 || y.length === 0) return x.length === 0 ? y : x;
  const all = new Set([...x, ...y]);
  return y.some((literal) => all.has(literal ^ 1)) ? undefined : [...all];
}

function negation(guard: Guard): Guard {
  if (guard.length === 1 && guard[0].length === 1) return [[guard[0][0] ^ 1]];
  const one = guard.findIndex((cube) => cube.length === 0);
  return one < 0 ? [[], ...guard] : guard.toSpliced(one, 1);
}

/** A circuit as unitary steps. Its lines are the first wires, and all other wires start at 0. */
export class Wires {
  count: number;
  /** For each line, the wire that its qubit is on. */
  readonly wireOf: number[];
  /** The wire of each bit's last measurement, by `keyOf`. */
  readonly bits = new Map<string, { readonly bit: Bit; readonly wire: number }>();
  /** The lines to which nothing has happened since a measurement. */
  readonly endsMeasured: boolean[];
  /** The measured wires on which something has depended since. */
  readonly read = new Set<number>();
  /** The wires that a reset has taken from their qubit. */
  readonly retired = new Set<number>();
  readonly outcomes: OutcomeWire[] = [];
  private readonly measured = new Set<number>();
  private readonly builder: StepsBuilder;
  /** For each open branch: its own condition, and that together with those around it. */
  private readonly branches: { readonly own: Guard; readonly whole: Guard }[] = [];
  private readonly nameOf: (bit: Bit) => string;
  private gate = 0;

  constructor(private readonly circuit: Circuit) {
    const { lines, gates } = circuit;
    this.count = lines.length;
    this.wireOf = [...lines.keys()];
    this.endsMeasured = lines.map(() => false);
    this.builder = new StepsBuilder(gates.length);
    this.nameOf = bitNamer(circuit);
    inProgramOrder(
      gates,
      eventsOf(circuit),
      (gate, index) => this.addGate(gate, index),
      (event) => this.addEvent(event),
    );
  }

  /** A new wire with the value of another. As long as it is hidden or measured, that is a measurement. */
  copy(wire: number): number {
    this.step([wire << 1], this.count, NOT);
    return this.count++;
  }

  isMeasured(wire: number): boolean {
    return this.measured.has(wire);
  }

  build(): Steps {
    return this.builder.build(this.count);
  }

  private get guard(): Guard {
    return this.branches.at(-1)?.whole ?? [[]];
  }

  private step(cube: Cube | undefined, target: number, operation: Operation): void {
    if (!cube) return;
    for (const literal of cube) this.builder.addControl(literal);
    this.builder.add(target, operation, this.gate);
  }

  private flipWhere(guard: Guard, controls: Cube, target: number): void {
    for (const cube of guard) this.step(conjunction(cube, controls), target, NOT);
  }

  private product(x: Guard, y: Guard): Guard {
    const short = (guard: Guard): Guard => {
      if (guard.length === 1 || x.length * y.length <= MOST_CUBES) return guard;
      this.flipWhere(guard, [], this.count);
      return [[this.count++ << 1]];
    };
    const [first, second] = [short(x), short(y)];
    return first.flatMap((cube) => second.map((other) => conjunction(cube, other))).filter((cube) => !!cube);
  }

  private guardOf(condition: Condition): Guard {
    if (condition.op === 'not') return negation(this.guardOf(condition.operand));
    if (condition.op === 'bit') {
      const wire = this.bits.get(keyOf(condition.bit))?.wire;
      if (wire !== undefined) this.read.add(wire);
      return wire === undefined ? [] : [[wire << 1]];
    }
    const parts = condition.operands.map((each) => this.guardOf(each));
    if (condition.op === 'xor') return parts.flat();
    const all = (guards: readonly Guard[]): Guard => guards.reduce((x, y) => this.product(x, y), [[]]);
    return condition.op === 'and' ? all(parts) : negation(all(parts.map(negation)));
  }

  /** The wire on which a line may change. */
  private writable(line: number): number {
    if (this.measured.has(this.wireOf[line])) this.wireOf[line] = this.copy(this.wireOf[line]);
    return this.wireOf[line];
  }

  private touch(line: number): void {
    this.endsMeasured[line] = false;
    if (this.measured.has(this.wireOf[line])) this.read.add(this.wireOf[line]);
  }

  private addGate(gate: Gate, index: number): void {
    const { wireOf, endsMeasured, guard } = this;
    const { kind, controls, targets } = gate;
    requireBound(gate);
    this.gate = index;
    const isBare = controls.length === 0;
    if (
      isBare &&
      kind === 'fredkin' &&
      this.branches.length === 0 &&
      targets.some((line) => endsMeasured[line])
    ) {
      // A router moves measured qubits too.
      const [x, y] = targets;
      [wireOf[x], wireOf[y], endsMeasured[x], endsMeasured[y]] = [
        wireOf[y],
        wireOf[x],
        endsMeasured[y],
        endsMeasured[x],
      ];
      return;
    }
    for (const { line } of controls) this.touch(line);
    for (const line of targets) this.touch(line);
    // To flip a qubit where it was measured as 1 is to reset it.
    if (
      isBare &&
      kind === 'toffoli' &&
      guard.length === 1 &&
      String(guard[0]) === String(wireOf[targets[0]] << 1)
    )
      return this.retire(targets[0]);
    // A gate that undoes itself can act once for each cube. Any other needs the guard on one wire.
    const flag = guard.length > 1 && !SELF_INVERSE.has(kind) ? this.count++ : undefined;
    if (flag !== undefined) this.flipWhere(guard, [], flag);
    const cubes = flag === undefined ? guard : [[flag << 1]];
    GATES[kind].lower(gate, (own, line, operation) => this.addStep(cubes, own, line, operation));
    if (flag !== undefined) this.flipWhere(guard, [], flag);
  }

  private addStep(cubes: Guard, controls: readonly Control[], line: number, operation: Operation): void {
    const isTested = (cube: Cube): boolean => cube.some((literal) => literal >> 1 === this.wireOf[line]);
    const stays = typeof operation !== 'number' && operation.theta === 0 && !cubes.some(isTested);
    const target = stays ? this.wireOf[line] : this.writable(line);
    const literals = controls.map((each) => (this.wireOf[each.line] << 1) | Number(!each.positive));
    for (const cube of cubes) this.step(conjunction(cube, literals), target, operation);
  }

  private retire(line: number): void {
    this.retired.add(this.wireOf[line]);
    this.wireOf[line] = this.count++;
  }

  private addEvent(event: CircuitEvent): void {
    const { branches } = this;
    if (event.kind === 'measure') this.measure(event.line, event.bit, event.sourceLine);
    else if (event.kind === 'reset') this.reset(event.line, event.sourceLine);
    else if (event.kind === 'end') branches.pop();
    else {
      const own = event.kind === 'if' ? this.guardOf(event.condition) : negation(branches.pop()?.own ?? []);
      branches.push({ own, whole: this.product(this.guard, own) });
    }
  }

  private measure(line: number, bit: Bit | undefined, sourceLine?: number): void {
    const { guard } = this;
    let wire = this.wireOf[line];
    if (this.branches.length === 0) this.endsMeasured[line] = true;
    else {
      const earlier = bit && this.bits.get(keyOf(bit));
      this.flipWhere(guard, [wire << 1], this.count);
      if (earlier) this.flipWhere(negation(guard), [earlier.wire << 1], this.count);
      if (earlier) this.read.add(earlier.wire);
      wire = this.count++;
    }
    this.measured.add(wire);
    if (bit) this.bits.set(keyOf(bit), { bit, wire });
    this.outcomes.push({ wire, label: bit ? this.nameOf(bit) : this.circuit.lines[line].name, sourceLine });
  }

  private reset(line: number, sourceLine?: number): void {
    const { guard } = this;
    let wire = this.wireOf[line];
    this.endsMeasured[line] = false;
    if (this.branches.length === 0) this.retire(line);
    else {
      const qubit = this.writable(line);
      wire = this.count++;
      this.flipWhere(guard, [qubit << 1], wire);
      this.flipWhere([[]], [wire << 1], qubit);
    }
    if (!this.measured.has(wire))
      this.outcomes.push({ wire, label: `${this.circuit.lines[line].name} at its reset`, sourceLine });
  }
}
