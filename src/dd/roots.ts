import { show } from './arguments.js';

interface Root<Edge> {
  readonly edge: Edge;
  /** The handle, until the finalization registry watches it. */
  unwatched: object | undefined;
}

/**
 * The edges behind a manager's public handles. A handle is a root from the moment it exists, so there
 * is no call to forget that would make a result wrong; forgetting to release one only costs memory,
 * and only until JavaScript collects the handle. Edges are kept here and not in the handles, so the
 * only way to one leads through the checks in {@link edgeOf}.
 */
export class Roots<Edge> {
  private readonly rootOf = new WeakMap<object, Root<Edge>>();
  private readonly held = new Set<Root<Edge>>();
  private readonly dropped = new FinalizationRegistry<Root<Edge>>((root) => this.held.delete(root));
  /** The roots made in each open scope, innermost last. */
  private readonly scopes: Set<Root<Edge>>[] = [];

  /** `noun` names a handle in messages, such as "BDD". */
  constructor(private readonly noun: string) {}

  /** Makes `handle` stand for `edge` until it is released or its scope ends. */
  hold<Handle extends object>(handle: Handle, edge: Edge): Handle {
    const root = { edge, unwatched: handle };
    this.rootOf.set(handle, root);
    this.held.add(root);
    this.scopes.at(-1)?.add(root);
    return handle;
  }

  /** @throws TypeError if `handle` is not one of these, and Error if it was released. */
  edgeOf(handle: object): Edge {
    const root = this.rootOf.get(handle);
    if (!root) throw new TypeError(`expected a ${this.noun} of this manager, got ${describe(handle)}`);
    if (!this.held.has(root)) {
      throw new Error(`this ${this.noun} was released, by release() or at the end of its scope`);
    }
    return root.edge;
  }

  /** Releasing twice does nothing. */
  release(handle: object): void {
    const root = this.rootOf.get(handle);
    if (!root) return;
    this.drop(root);
    for (const scope of this.scopes) scope.delete(root);
  }

  /**
   * Runs `work` and releases the handles that it made, except those that it returns, alone or inside
   * arrays, sets, maps and plain objects. These pass to the enclosing scope.
   */
  scope<T>(work: () => T): T {
    const made = new Set<Root<Edge>>();
    const outer = this.scopes.at(-1);
    this.scopes.push(made);
    try {
      const result = work();
      if (result instanceof Promise) throw new TypeError('a scope takes a synchronous function');
      for (const root of this.rootsIn(result)) if (made.delete(root)) outer?.add(root);
      return result;
    } finally {
      this.scopes.pop();
      for (const root of made) this.drop(root);
    }
  }

  /** The edges of all handles that are held, for a collection. */
  edges(): Edge[] {
    // Only handles that live to see a collection are watched. A registry keeps its entries until the
    // event loop turns, so a long loop over short-lived handles would fill the heap with them.
    for (const root of this.held) {
      if (root.unwatched) this.dropped.register(root.unwatched, root);
      root.unwatched = undefined;
    }
    return Array.from(this.held, (root) => root.edge);
  }

  private drop(root: Root<Edge>): void {
    this.held.delete(root);
    // A WeakMap value that names its key lives until a full garbage collection.
    root.unwatched = undefined;
  }

  private *rootsIn(result: unknown): Generator<Root<Edge>> {
    // A set visits what is added during its iteration, and each thing once, so cycles end.
    const values = new Set([result]);
    for (const value of values) {
      if (typeof value !== 'object' || value === null) continue;
      const root = this.rootOf.get(value);
      if (root) yield root;
      else for (const part of partsOf(value)) values.add(part);
    }
  }
}

function partsOf(value: object): Iterable<unknown> {
  if (Array.isArray(value) || value instanceof Set || value instanceof Map) return value;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null ? Object.values(value) : [];
}

function describe(value: unknown): string {
  const isHandle = typeof value === 'object' && value !== null && 'release' in value;
  return isHandle ? 'one of another manager' : show(value);
}
