// Flattens linked models into gates, signal by signal: an instance's output may feed another of its inputs.
import { InputError } from '../../base/input-error.js';
import type { NetlistBuilder } from '../../circuit/netlist-builder.js';
import { LIMITS, overLimit } from '../limits.js';
import { cite } from '../line-scanner.js';
import { paced, type Poll } from '../parse-options.js';
import type { Instance, Linked } from './blif-linker.js';
import type { Table } from './blif-models.js';

const [UNSEEN, OPEN] = [-1, -2];
/** A table may take a few nodes for one gate. */
const MAX_NODES = 4 * LIMITS.gates;

/** One copy of a model. */
interface Scope {
  readonly model: Linked;
  /** The edge of each signal, once it is known. */
  readonly edges: Int32Array;
  readonly caller?: { readonly scope: Scope; readonly instance: Instance };
  readonly callees: Map<Instance, Scope>;
}

export class Elaborator {
  /** Whether some signal that was asked for depends on one of the `overrides`. */
  metOverride = false;
  private readonly step: () => void;
  // The signals that wait for an operand, and how many operands each has got.
  private readonly scopes: Scope[] = [];
  private readonly signals: number[] = [];
  private readonly progress: number[] = [];

  /** @param overrides The edges of the signals with these names, in every model. */
  constructor(
    private readonly builder: NetlistBuilder,
    poll: Poll | undefined,
    private readonly overrides: ReadonlyMap<string, number> = new Map(),
  ) {
    this.step = paced(poll);
  }

  /** The edges of some signals of a model, given those of its inputs. */
  edgesOf(model: Linked, inputs: readonly number[], wanted: readonly number[]): number[] {
    const top = scopeOf(model);
    model.network.inputs.forEach((signal, position) => (top.edges[signal] = inputs[position]));
    return wanted.map((signal) => {
      this.isKnown(top, signal);
      while (this.signals.length > 0) this.advance();
      return top.edges[signal];
    });
  }

  /** If not, the signal goes on the stack. */
  private isKnown(scope: Scope, signal: number): boolean {
    if (scope.edges[signal] >= 0) return true;
    if (scope.edges[signal] === OPEN) throw this.cycleThrough(scope, signal);
    scope.edges[signal] = OPEN;
    this.scopes.push(scope);
    this.signals.push(signal);
    this.progress.push(0);
    return false;
  }

  private advance(): void {
    this.step();
    const at = this.signals.length - 1;
    const [scope, signal] = [this.scopes[at], this.signals[at]];
    const edge = this.edgeOf(scope, signal, at);
    if (edge === undefined) return;
    scope.edges[signal] = edge;
    this.scopes.pop();
    this.signals.pop();
    this.progress.pop();
  }

  /** Undefined while an operand is not known. */
  private edgeOf(scope: Scope, signal: number, at: number): number | undefined {
    const { network, drivers } = scope.model;
    const driver = drivers[signal];
    const override = this.overrides.get(network.signals[signal]);
    this.metOverride ||= override !== undefined;
    if (override !== undefined) return override;
    if (driver === undefined) throw network.errorAbout(signal, 'is used, but is undriven');
    if (typeof driver === 'number') {
      const { scope: outer, instance } = scope.caller as NonNullable<Scope['caller']>;
      const actual = instance.actuals.get(signal);
      if (actual !== undefined) return this.isKnown(outer, actual) ? outer.edges[actual] : undefined;
      const cause = `the input ${cite(network.signals[signal])} of ${cite(network.name)} is undriven`;
      throw new InputError(cause, { file: outer.model.network.file, line: instance.line });
    }
    if ('instance' in driver) {
      const { instance, port } = driver;
      const inner = scope.callees.get(instance) ?? scopeOf(instance.model, { scope, instance });
      scope.callees.set(instance, inner);
      return this.isKnown(inner, port) ? inner.edges[port] : undefined;
    }
    while (this.progress[at] < driver.inputs.length) {
      if (!this.isKnown(scope, driver.inputs[this.progress[at]++])) return undefined;
    }
    const edge = this.sumOfProducts(driver, scope.edges);
    if (edge !== undefined) return edge;
    throw new InputError(overLimit('gates'), { file: network.file, line: driver.line });
  }

  /** Undefined if the netlist grows too large. */
  private sumOfProducts({ inputs, rows, value }: Table, edges: Int32Array): number | undefined {
    const { builder } = this;
    let outside = 1;
    for (const row of rows) {
      this.step();
      if (builder.size > MAX_NODES) return undefined;
      let product = 1;
      for (let i = 0; i < row.length; i++) {
        if (row[i] !== '-') product = builder.and(product, edges[inputs[i]] ^ (row[i] === '0' ? 1 : 0));
      }
      outside = builder.and(outside, product ^ 1);
    }
    return value === '1' ? outside ^ 1 : outside;
  }

  /** It names a signal of the cycle that a person named, if there is one: generated names start with `$`. */
  private cycleThrough(scope: Scope, signal: number): InputError {
    const { scopes, signals } = this;
    const first = signals.findLastIndex((each, at) => each === signal && scopes[at] === scope);
    const named = signals.findIndex(
      (each, at) => at >= first && !scopes[at].model.network.signals[each].startsWith('$'),
    );
    const at = Math.max(first, named);
    const { network, drivers } = scopes[at].model;
    const driver = drivers[signals[at]];
    const line =
      typeof driver === 'object' ? ('instance' in driver ? driver.instance : driver).line : undefined;
    return network.errorAbout(signals[at], 'depends on itself: there is a cycle', line);
  }
}

function scopeOf(model: Linked, caller?: Scope['caller']): Scope {
  return { model, edges: new Int32Array(model.drivers.length).fill(UNSEEN), caller, callees: new Map() };
}
