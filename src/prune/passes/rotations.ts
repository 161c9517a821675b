// Merges phase gates whose Pauli rotations meet (Zhang and Chen, "Optimizing T gates in Clifford+T circuit as π/4
// rotations around Paulis"). Every other gate stays where it is.
import { bareCircuit } from '../../circuit/circuit.js';
import { SEVERAL, targetAxis, Z as Z_AXIS } from '../../circuit/commutation.js';
import { linesOf, type Gate } from '../../circuit/gate.js';
import { lower, type Steps } from '../../circuit/steps.js';
import { angleOf } from '../../encode/pauli/angle.js';
import { PauliString, X, Y, Z, type Letter } from '../../encode/pauli/pauli-string.js';
import { RotationList } from '../../encode/pauli/rotation-list.js';
import { Tableau } from '../../encode/pauli/tableau.js';
import { NOT } from '../../numbers/unitary.js';
import { exactSum, phaseGate, turnOf } from '../merge.js';
import type { PassContext } from '../pass.js';
import { localize } from '../stretch.js';

/** A tableau is quadratic in its lines, so a wider circuit is taken in stretches. */
const MAX_LINES = 4096;
/** Earlier gates tried whose axes differ only on constant lines. */
const PARTNERS_TRIED = 16;
/** The list is asked only what commutes. */
const UNREAD = { angle: angleOf(0), origin: { side: 0, step: 0, gate: 0 } };

/** A gate that may take up others. */
interface Site {
  readonly position: number;
  /** In the list of rotations. */
  readonly place: number;
  readonly axis: PauliString;
}

const letterOf = ({ kind }: Gate): Letter => (kind === 'rx' ? X : kind === 'ry' ? Y : Z);
/** Undefined unless the angle is a multiple of π/2. */
const quartersOf = (angle: number): number | undefined =>
  Number.isInteger(2 * angle) ? ((2 * angle) % 4) & 3 : undefined;

/** The gates that turn the line of `kept` by an angle, of kinds that the two gates suggest. */
function gatesFor(kept: Gate, absorbed: Gate, angle: number): Gate[] {
  const { controls, targets } = kept;
  if (kept.angles) return [{ kind: kept.kind, controls, targets, angles: [angle] }];
  const named = phaseGate(controls, targets[0], angle);
  if (!absorbed.angles) return named.angles ? [] : [named];
  return [named, { kind: 'rz', controls, targets, angles: [angle] }];
}

/** Holds the gates so far as rotations of the input state, followed by one Clifford operator. */
class RotationSweep {
  private readonly clifford: Tableau;
  private readonly list: RotationList;
  /** Z on the lines that start at a constant. */
  private readonly constants: PauliString;
  /** By the hash of the axis without its Z on constant lines. */
  private readonly sites = new Map<number, Site[]>();

  /** @param withCliffords Whether S and Z merge too. They then stand in the way of others. */
  constructor(
    private readonly context: PassContext,
    start: readonly (0 | 1 | undefined)[],
    private readonly withCliffords: boolean,
  ) {
    this.clifford = Tableau.identity(start.length);
    this.list = new RotationList(start.length);
    this.constants = PauliString.identity(start.length);
    start.forEach((value, line) => {
      if (value !== undefined) this.constants.set(line, Z);
      // With a NOT before the circuit, every constant is 0.
      if (value === 1) this.clifford.turn(line, X, 2);
    });
  }

  /** @param gates Those from position `from` on, on the sweep's own lines. */
  run(gates: readonly Gate[], from: number): void {
    const steps = lower(bareCircuit(this.clifford.lines, gates));
    for (let step = 0; step < steps.count; step++) {
      const [gate, position] = [gates[steps.gate[step]], from + steps.gate[step]];
      this.context.reach(position);
      const angle = turnOf(gate);
      if (angle === undefined || this.isFixed(angle)) this.pass(steps, step);
      else this.turn(position, this.clifford.imageOn(gate.targets[0], letterOf(gate)));
    }
  }

  private isFixed(angle: number): boolean {
    return !this.withCliffords && quartersOf(angle) !== undefined;
  }

  /** A Clifford step joins the tableau. Any other is a function of some strings, and stops what does not commute with them. */
  private pass(steps: Steps, step: number): void {
    const { clifford } = this;
    const target = steps.target[step];
    const literals = steps.controls.subarray(steps.controlStart[step], steps.controlStart[step + 1]);
    const { theta, phi, lambda, gamma } = steps.unitaries[steps.operation[step]];
    const [first, second, third] = [lambda, theta, phi].map(quartersOf);
    const isZ = theta === 0 && phi === 0 && gamma === 0 && first === 2;
    if (literals.length === 0 && first !== undefined && second !== undefined && third !== undefined) {
      clifford.turn(target, Z, first);
      clifford.turn(target, Y, second);
      clifford.turn(target, Z, third);
    } else if (literals.length === 1 && (isZ || steps.operation[step] === NOT)) {
      clifford.control(literals[0] >> 1, target, isZ ? Z : X);
      if (literals[0] & 1) clifford.turn(target, isZ ? Z : X, 2);
    } else {
      const axis = targetAxis(steps, step);
      for (const literal of literals) this.push(clifford.imageOn(literal >> 1, Z));
      if (axis === SEVERAL || axis === Z_AXIS) this.push(clifford.imageOn(target, Z));
      if (axis !== Z_AXIS) this.push(clifford.imageOn(target, X));
    }
  }

  private push(axis: PauliString): number {
    this.list.push({ axis, ...UNREAD });
    return this.list.slots.length - 1;
  }

  private turn(position: number, axis: PauliString): void {
    const { list } = this;
    const free = axis.copy().dropSigns(this.constants);
    if (free.isIdentity && list.commutes(axis, 0, list.slots.length))
      return this.context.draft.apply('rotations', 'the constants make its phase a global one', [
        { position },
      ]);
    const key = free.hash();
    const sites = this.sites.get(key) ?? [];
    const recent = Math.max(0, sites.length - PARTNERS_TRIED);
    const parallel = sites.findLastIndex((site) => site.axis.isParallel(axis));
    for (let k = sites.length - 1; k >= 0; k = k > recent ? k - 1 : parallel < k ? parallel : -1) {
      if (!this.merge(sites[k], position, axis)) continue;
      if (this.retire(sites[k])) sites.splice(k, 1);
      return;
    }
    sites.push({ position, axis, place: this.push(axis) });
    this.sites.set(key, sites);
  }

  /** Adds the gate at `position` to an earlier one, if it can move there and then acts alike. */
  private merge(site: Site, position: number, axis: PauliString): boolean {
    const { list, context } = this;
    const { draft, admits } = context;
    // What the axes differ by must be 1 on the state at the site: signs of constants that nothing has flipped yet.
    const difference = site.axis.copy().multiply(axis);
    const isSame = difference.isIdentity;
    if (!list.commutes(axis, site.place + 1, list.slots.length)) return false;
    if (!isSame && !difference.copy().dropSigns(this.constants).isIdentity) return false;
    if (!isSame && !list.commutes(difference, 0, site.place + 1)) return false;
    const [kept, absorbed] = [draft.at(site.position), draft.at(position)] as Gate[];
    const added = (difference.phase === 0 ? 1 : -1) * (turnOf(absorbed) as number);
    const sum = exactSum(turnOf(kept) as number, added);
    if (sum === undefined) return false;
    const cancels = sum % 2 === 0;
    const gate = cancels ? undefined : gatesFor(kept, absorbed, sum % 2).find(admits);
    if (!cancels && !gate) return false;
    const reason = `the two rotations meet and ${cancels ? 'cancel' : 'add up'}${isSame ? '' : ', given the constants'}`;
    draft.apply('rotations', reason, [{ position: site.position, gate }, { position }]);
    return true;
  }

  /** Takes a site out of the list if its gate is gone, or is now a Clifford gate that can move to the tableau. */
  private retire({ position, place, axis }: Site): boolean {
    const { list } = this;
    const gate = this.context.draft.at(position);
    const angle = gate ? (turnOf(gate) as number) : 0;
    if (gate && !(this.isFixed(angle) && list.commutes(axis, place + 1, list.slots.length))) return false;
    list.remove(place);
    this.clifford.prepend(axis, quartersOf(angle) as number);
    return true;
  }
}

function sweep(context: PassContext, withCliffords: boolean): void {
  const { draft } = context;
  const gates = draft.compact();
  const start = draft.original.lines.map(({ constant }) => constant);
  for (let from = 0, to = 0; from < gates.length; from = to) {
    const touched = new Set<number>();
    while (to < gates.length && touched.size < MAX_LINES)
      for (const line of linesOf(gates[to++])) touched.add(line);
    const [stretch, lines] = [gates.slice(from, to), [...touched]];
    if (stretch.some((gate) => turnOf(gate) !== undefined)) {
      const constants = lines.map((line) => start[line]);
      new RotationSweep(context, constants, withCliffords).run(localize(stretch, lines), from);
    }
    for (const line of lines) start[line] = undefined;
  }
}

/** Each merge is an exact identity on the inputs that the constants allow. */
export function mergeRotations(context: PassContext): void {
  const { draft } = context;
  if (!draft.compact().some((gate) => turnOf(gate) !== undefined)) return;
  for (const withCliffords of [false, true])
    for (let steps = -1; steps !== draft.steps; sweep(context, withCliffords)) steps = draft.steps;
}
