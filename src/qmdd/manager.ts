import { checkCount, listOf, show } from '../dd/arguments.js';
import type { Limits } from '../base/budget.js';
import { Session } from '../dd/session.js';
import type { DiagramStatistics } from '../dd/store.js';
import { IDENTITY, MAX_LEVELS, ZERO } from './core.js';
import { exportNodes, importNodes, type QmddExport } from './exchange.js';
import { bitsOf, QmddHandle, weightOf, type Shape } from './handle.js';
import { QmddKernel } from './kernel.js';
import type { Qmdd, QmddIndex, QmddScalar } from './qmdd.js';
import { elementary } from './transforms.js';

/** The limits hold for each operation by itself: `timeout` starts anew with every call. */
export interface QmddManagerOptions extends Limits {
  /** `exact`, the default, takes angles π·m/2^k only. `floating` takes any, and rounds. */
  readonly arithmetic?: 'exact' | 'floating';
}

/**
 * Holds the nodes and weights of matrices and vectors on any numbers of qubits. What no handle reaches
 * is collected between operations. An operation that passes a limit throws `BudgetExceeded`, one whose
 * numbers grow too long throws `WeightOverflow`, and after either all handles stay usable.
 */
export class QmddManager {
  readonly #session: Session<QmddKernel>;

  constructor(options: QmddManagerOptions = {}) {
    const { arithmetic = 'exact' } = options;
    if (arithmetic !== 'exact' && arithmetic !== 'floating') {
      throw new RangeError(`arithmetic is 'exact' or 'floating', got ${show(arithmetic)}`);
    }
    this.#session = new Session(new QmddKernel({ exact: arithmetic === 'exact' }), 'QMDD', options);
  }

  /** What the tables hold and have done, and how many different weights they hold. */
  get statistics(): DiagramStatistics & { readonly weights: number } {
    const { store, weights } = this.#session.kernel;
    return { ...store.statistics, weights: weights.count };
  }

  /** The identity matrix. It has no nodes. */
  identity(qubits: number): Qmdd {
    checkCount('the number of qubits', qubits, MAX_LEVELS);
    return this.#make({ kind: 'matrix', qubits }, () => IDENTITY);
  }

  /** The vector with a single 1, by default in row 0. */
  basisState(qubits: number, index: QmddIndex = 0): Qmdd {
    checkCount('the number of qubits', qubits, MAX_LEVELS);
    const blocks = bitsOf(index, qubits).map((bit) => 2 * bit);
    return this.#make({ kind: 'vector', qubits }, (kernel) => elementary(kernel, blocks));
  }

  /** The vector with these 2^n entries. */
  vector(entries: Iterable<QmddScalar>): Qmdd {
    return this.#fromRows(
      'vector',
      listOf('entries', entries).map((entry) => [entry]),
    );
  }

  /** The matrix with these 2^n rows of 2^n entries. */
  matrix(rows: Iterable<Iterable<QmddScalar>>): Qmdd {
    const table = listOf('rows', rows).map((row) => listOf('a row', row));
    const ragged = table.findIndex((row) => row.length !== table.length);
    if (ragged >= 0)
      throw new RangeError(`row ${ragged} has ${table[ragged].length} entries, not ${table.length}`);
    return this.#fromRows('matrix', table);
  }

  /** The diagrams as plain data, to save or to import into another manager. Exact weights stay exact. */
  exportNodes(diagrams: Iterable<Qmdd>): QmddExport {
    const roots = listOf('diagrams', diagrams).map((diagram) => {
      const edge = this.#session.roots.edgeOf(diagram);
      return { kind: diagram.kind, qubits: diagram.qubits, edge };
    });
    return this.#session.run((kernel) => exportNodes(kernel, roots));
  }

  /** The diagrams of an export. Floating arithmetic rounds exact weights, and exact arithmetic refuses rounded ones. */
  importNodes(list: QmddExport): Qmdd[] {
    const roots = this.#session.run((kernel) => importNodes(kernel, list));
    return roots.map((root) => new QmddHandle(this.#session, root, root.edge));
  }

  /**
   * Runs `work` and then releases every handle that it made, except those that it returns, alone or
   * inside arrays, sets, maps and plain objects. Scopes nest, and `work` is synchronous.
   */
  scope<T>(work: () => T): T {
    return this.#session.roots.scope(work);
  }

  /** Runs the synchronous `work` under further limits, which hold for all its operations together. */
  withLimits<T>(limits: Limits, work: () => T): T {
    return this.#session.withLimits(limits, work);
  }

  /** Frees the nodes that no handle reaches. This also happens by itself. */
  collect(): void {
    this.#session.kernel.collect(this.#session.roots.edges());
  }

  #fromRows(kind: Shape['kind'], rows: QmddScalar[][]): Qmdd {
    const qubits = Math.log2(rows.length);
    if (!Number.isInteger(qubits)) throw new RangeError(`a ${kind} needs 2^n rows, got ${rows.length}`);
    return this.#make({ kind, qubits }, (kernel) => {
      const build = (level: number, row: number, column: number): number => {
        kernel.store.tick();
        if (kind === 'vector' && column > 0) return ZERO;
        if (level === qubits) return kernel.scale(IDENTITY, weightOf(kernel, rows[row][column]));
        const block = (index: number): number =>
          build(level + 1, 2 * row + (index >> 1), 2 * column + (index & 1));
        return kernel.node(level, block(0), block(1), block(2), block(3));
      };
      return build(0, 0, 0);
    });
  }

  #make(shape: Shape, operation: (kernel: QmddKernel) => number): Qmdd {
    return new QmddHandle(this.#session, shape, this.#session.run(operation));
  }
}
