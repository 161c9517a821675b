import type { Bit, Circuit, CircuitEvent, Measurement } from '../../circuit/circuit.js';
import type { Gate } from '../../circuit/gate.js';

/** An event without its place. */
type Unplaced<Event = CircuitEvent> = Event extends unknown ? Omit<Event, 'at' | 'sourceLine'> : never;

/** What a program does besides gates. If that is only to open with resets and end with measurements, it is unitary. */
export class EventLog {
  /** The qubits that open with a reset, each with its line of the outermost file. */
  readonly openingResets = new Map<number, number>();
  readonly events: CircuitEvent[] = [];
  /** For each qubit that has been used: whether it has been measured. */
  private readonly measured: (boolean | undefined)[] = [];
  private seenGates = 0;
  private openBranches = 0;
  private isDynamic = false;

  /** @param gates The program's gates, as they grow. */
  constructor(private readonly gates: readonly Gate[]) {}

  add(event: Unplaced, sourceLine: number): void {
    this.catchUp();
    if (event.kind === 'reset' && this.measured[event.line] === undefined && this.openBranches === 0) {
      this.openingResets.set(event.line, sourceLine);
      return;
    }
    if (event.kind !== 'measure') this.isDynamic = true;
    if ('line' in event) this.measured[event.line] = event.kind === 'measure';
    if (event.kind === 'if' || event.kind === 'end') this.openBranches += event.kind === 'if' ? 1 : -1;
    this.events.push({ ...event, at: this.gates.length, sourceLine });
  }

  /** Gives an earlier measurement its bit. */
  store(index: number, bit: Bit): void {
    const event = this.events[index];
    if (event.kind === 'measure') this.events[index] = { ...event, bit };
  }

  finish(file: string | undefined): Pick<Circuit, 'measurements' | 'dynamic'> {
    const { events } = this;
    if (events.length === 0) return {};
    this.catchUp();
    if (this.isDynamic) return { dynamic: { events, ...(file !== undefined && { file }) } };
    const measurements = (events as (CircuitEvent & Measurement)[]).map(({ line, bit, sourceLine }) => ({
      line,
      ...(bit && { bit }),
      sourceLine,
    }));
    return { measurements };
  }

  private catchUp(): void {
    const use = (qubit: number): void => {
      this.isDynamic ||= this.measured[qubit] === true;
      this.measured[qubit] = false;
    };
    for (; this.seenGates < this.gates.length; this.seenGates++) {
      const { controls, targets } = this.gates[this.seenGates];
      for (const { line } of controls) use(line);
      for (const line of targets) use(line);
    }
  }
}
