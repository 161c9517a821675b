// Finds what drives each signal of a model, and refuses models that are not combinational logic.
import { InputError } from '../../base/input-error.js';
import { LIMITS, overLimit } from '../limits.js';
import { cite } from '../line-scanner.js';
import { HOLDS_STATE, type Call, type Network, type Table } from './blif-models.js';

/** A call whose model is known. */
export interface Instance {
  readonly line: number;
  readonly model: Linked;
  /** For each of that model's inputs that is bound, the caller's signal. */
  readonly actuals: ReadonlyMap<number, number>;
}

/** A table; the signal `port` of an instance; or the input at that position. */
export type Driver = Table | { readonly instance: Instance; readonly port: number } | number;

export interface Linked {
  readonly network: Network;
  /** By signal. */
  readonly drivers: readonly (Driver | undefined)[];
  /** The signals of all instances, at any depth. */
  readonly flatSize: number;
}

/** The cells in which Yosys keeps state. */
const STATE_CELL = /^\$_?(a|al|s)?(dff|dlatch|sr|ff|mem)/i;

export class Linker {
  private readonly linked = new Map<Network, Linked>();
  private readonly path = new Set<Network>();

  constructor(private readonly models: ReadonlyMap<string, Network>) {}

  /** All that were linked so far. */
  get networks(): Iterable<Network> {
    return this.linked.keys();
  }

  link(network: Network): Linked {
    const known = this.linked.get(network);
    if (known) return known;
    if (network.refusal) throw network.refusal;
    this.path.add(network);
    const drivers = new Array<Driver | undefined>(network.signals.length).fill(undefined);
    const drive = (signal: number, driver: Driver, line?: number): void => {
      const earlier = drivers[signal];
      const asInput =
        typeof driver === 'number' ? 'is listed twice as an input' : 'is an input, and is driven too';
      if (earlier !== undefined)
        throw network.errorAbout(signal, typeof earlier === 'number' ? asInput : 'has two drivers', line);
      drivers[signal] = driver;
    };
    network.inputs.forEach((signal, position) => drive(signal, position));
    for (const table of network.tables) drive(table.output, table, table.line);
    let flatSize = drivers.length;
    for (const call of network.calls) {
      const place = { file: network.file, line: call.line };
      const model = this.link(this.callee(network, call));
      if ((flatSize += model.flatSize) > LIMITS.gates) throw new InputError(overLimit('gates'), place);
      const actuals = new Map<number, number>();
      const instance = { line: call.line, model, actuals };
      const outputs = new Set(model.network.outputs);
      for (const [name, signal] of call.bindings) {
        const port = model.network.numbers.get(name) ?? -1;
        if (typeof model.drivers[port] === 'number' && !actuals.has(port)) actuals.set(port, signal);
        else if (outputs.has(port)) drive(signal, { instance, port }, call.line);
        else if (actuals.has(port)) throw new InputError(`the input ${cite(name)} is bound twice`, place);
        else throw new InputError(`the model ${cite(call.model)} has no port ${cite(name)}`, place);
      }
    }
    this.path.delete(network);
    const result = { network, drivers, flatSize };
    this.linked.set(network, result);
    return result;
  }

  private callee(caller: Network, { line, model: name, bindings }: Call): Network {
    const place = { file: caller.file, line };
    const model = this.models.get(name);
    if (!model) {
      const state = STATE_CELL.test(name) && bindings.find(([port]) => /^Q\b/.test(port));
      if (state) throw caller.errorAbout(state[1], HOLDS_STATE, line);
      const cause = name.startsWith('$')
        ? 'is a cell that Yosys has not turned into gates'
        : 'is used, but is not defined';
      throw new InputError(`${cite(name)} ${cause}`, place);
    }
    if (this.path.has(model)) throw new InputError(`there is a cycle: ${cite(name)} contains itself`, place);
    if (this.path.size >= LIMITS.nesting) throw new InputError(overLimit('nesting'), place);
    return model;
  }
}
