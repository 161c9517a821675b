// What a dynamic circuit does between its gates, and how all that cannot follow it says so.
import { InputError, type Location } from '../base/input-error.js';
import type { Bit, Circuit, CircuitEvent, Condition, Dynamics, Measurement } from './circuit.js';
import { linesOf, type Gate } from './gate.js';

export const ALWAYS: Condition = { op: 'and', operands: [] };
export const NEVER: Condition = { op: 'or', operands: [] };

export function isDynamic(design: object | undefined): design is Circuit & { readonly dynamic: Dynamics } {
  return design !== undefined && 'dynamic' in design && design.dynamic !== undefined;
}

/** Tells bits apart in a map. */
export const keyOf = ({ register, index }: Bit): string => `${register}[${index}]`;

/** Gives what a program calls each of its bits. */
export function bitNamer({ registers = [] }: Circuit): (bit: Bit) => string {
  const singles = new Set(
    registers.filter(({ kind, single }) => kind === 'bit' && single).map(({ name }) => name),
  );
  return (bit) => (singles.has(bit.register) ? bit.register : keyOf(bit));
}

/** The bits that a condition reads, with repeats. */
export function bitsOf(condition: Condition): Bit[] {
  if (condition.op === 'bit') return [condition.bit];
  return condition.op === 'not' ? bitsOf(condition.operand) : condition.operands.flatMap(bitsOf);
}

export function holds(condition: Condition, valueOf: (bit: Bit) => boolean): boolean {
  if (condition.op === 'bit') return valueOf(condition.bit);
  if (condition.op === 'not') return !holds(condition.operand, valueOf);
  const count = condition.operands.filter((each) => holds(each, valueOf)).length;
  return condition.op === 'and'
    ? count === condition.operands.length
    : condition.op === 'or'
      ? count > 0
      : count % 2 === 1;
}

/** Those of a dynamic circuit, or the measurements with which another ends. */
export function eventsOf({ dynamic, gates, measurements = [] }: Circuit): readonly CircuitEvent[] {
  return dynamic?.events ?? measurements.map((each) => ({ kind: 'measure', at: gates.length, ...each }));
}

/** Visits the gates and the events in the order of the program. */
export function inProgramOrder(
  gates: readonly Gate[],
  events: readonly CircuitEvent[],
  onGate: (gate: Gate, index: number) => void,
  onEvent: (event: CircuitEvent) => void,
): void {
  let next = 0;
  for (const event of events) {
    for (; next < event.at; next++) onGate(gates[next], next);
    onEvent(event);
  }
  for (; next < gates.length; next++) onGate(gates[next], next);
}

/** The measurements outside branches after which nothing writes their bit or touches their line. */
export function finalMeasurements(circuit: Circuit): readonly Measurement[] {
  if (!circuit.dynamic) return circuit.measurements ?? [];
  const last = new Map<string, Measurement & { readonly touches: number }>();
  const touches = circuit.lines.map(() => 0);
  let depth = 0;
  inProgramOrder(
    circuit.gates,
    circuit.dynamic.events,
    (gate) => linesOf(gate).forEach((line) => touches[line]++),
    (event) => {
      depth += Number(event.kind === 'if') - Number(event.kind === 'end');
      if (event.kind === 'reset') touches[event.line]++;
      if (event.kind !== 'measure' || !event.bit) return;
      const { line, bit } = event;
      if (depth > 0) last.delete(keyOf(bit));
      else last.set(keyOf(bit), { line, bit, touches: touches[line] });
    },
  );
  return [...last.values()].filter((each) => each.touches === touches[each.line]);
}

/** The events with each line replaced by `lineOf[line]`. */
export function renameEvents(events: readonly CircuitEvent[], lineOf: ArrayLike<number>): CircuitEvent[] {
  return events.map((event) => ('line' in event ? { ...event, line: lineOf[event.line] } : event));
}

const DOES = { measure: 'measures in mid-circuit', reset: 'resets a qubit that is in use' };

/**
 * Refuses a dynamic circuit, at the first event that makes it one.
 * @param who What cannot take it.
 */
export function requireUnitary(design: object | undefined, who = 'this job', name?: string): void {
  if (!isDynamic(design)) return;
  const { gates, dynamic } = design;
  const lastUse = new Map<number, number>();
  gates.forEach(({ controls, targets }, index) => {
    for (const { line } of controls) lastUse.set(line, index);
    for (const line of targets) lastUse.set(line, index);
  });
  const first =
    dynamic.events.find((event) => event.kind !== 'measure' || event.at <= (lastUse.get(event.line) ?? -1)) ??
    dynamic.events.at(0);
  const does =
    first?.kind === 'measure' || first?.kind === 'reset' ? DOES[first.kind] : 'branches on a measured bit';
  const place: Location = { file: dynamic.file ?? name, line: first?.sourceLine };
  throw new InputError(`the circuit ${does}, and ${who} takes only unitary circuits`, place);
}
