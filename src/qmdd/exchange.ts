// Diagrams as plain data that loses nothing, and the way back.
import { checkCount, show } from '../dd/arguments.js';
import { cyclotomicOf, EXACT, type Cyclotomic } from '../numbers/cyclotomic.js';
import type { ComplexParts } from '../numbers/field.js';
import { IDENTITY, MAX_LEVELS, ZERO, type QmddCore } from './core.js';
import type { Qmdd } from './qmdd.js';
import { blocksOf, bottomUp } from './transforms.js';

/** Σ coefficient · e^(iπ·power/2^order) / denominator. Its long integers are decimal strings. */
export interface QmddExactWeight {
  /** Every power is below 2^order. */
  readonly order: number;
  /** Zero has none. */
  readonly terms: readonly (readonly [power: string, coefficient: string])[];
  /** Positive. */
  readonly denominator: string;
}

/**
 * Matrices and vectors with their weights unrounded, as plain data that JSON can hold. An edge is an index into
 * `nodes`, or -1 for the terminal, and an index into `weights`.
 */
export interface QmddExport {
  /** Exact, or doubles, as the manager's arithmetic is. */
  readonly weights: readonly (QmddExactWeight | ComplexParts)[];
  /** Children come first. The edges lead to the blocks 00, 01, 10 and 11, row first; a vector is column 0. */
  readonly nodes: readonly {
    readonly qubit: number;
    readonly edges: readonly (readonly [node: number, weight: number])[];
  }[];
  /** One for each diagram. */
  readonly roots: readonly {
    readonly kind: 'matrix' | 'vector';
    readonly qubits: number;
    readonly edge: readonly [node: number, weight: number];
  }[];
}

type ListedEdge = QmddExport['roots'][number]['edge'];

/** A diagram in a kernel. */
export interface Root extends Pick<Qmdd, 'kind' | 'qubits'> {
  readonly edge: number;
}

/** No angle that a double holds, nor its half, is finer than π/2^1075. */
const MAX_ORDER = 2048;

function listedWeight({ weights }: QmddCore, weight: number): QmddExactWeight | ComplexParts {
  if (!weights.exact) return { ...weights.approximate(weight) };
  const { order, powers, coefficients, denominator } = weights.value(weight) as Cyclotomic;
  const terms = powers.map((power, j) => [`${power}`, `${coefficients[j]}`] as const);
  return { order, terms, denominator: `${denominator}` };
}

export function exportNodes(core: QmddCore, roots: readonly Root[]): QmddExport {
  const [nodes, weights] = [new Map<number, number>(), new Map<number, number>()];
  const indexIn = (indexes: Map<number, number>, key: number): number =>
    indexes.get(key) ?? indexes.set(key, indexes.size).size - 1;
  for (const { edge } of roots) for (const node of bottomUp(core, edge)) indexIn(nodes, node);
  const listed = (edge: number): ListedEdge => {
    core.store.tick();
    return [nodes.get(core.base(edge)) ?? -1, indexIn(weights, core.weight(edge))];
  };
  return {
    nodes: Array.from(nodes.keys(), (node) => ({
      qubit: core.level(node),
      edges: blocksOf(core, node).map(listed),
    })),
    roots: roots.map(({ kind, qubits, edge }) => ({ kind, qubits, edge: listed(edge) })),
    weights: Array.from(weights.keys(), (weight) => listedWeight(core, weight)),
  };
}

/** Holes become undefined, so that none is skipped. */
function arrayAt<T>(place: string, value: readonly T[], length?: number): T[] {
  if (!Array.isArray(value)) throw new TypeError(`${place} must be an array, got ${show(value)}`);
  if (length === undefined || value.length === length) return Array.from<T>(value);
  throw new RangeError(`${place} must have ${length} entries, got ${value.length}`);
}

function integerAt(place: string, text: string): bigint {
  if (typeof text === 'string' && /^-?\d+$/.test(text)) return BigInt(text);
  throw new TypeError(`${place} must be an integer in a string, got ${show(text)}`);
}

function exactWeight(place: string, { order, terms, denominator }: QmddExactWeight): Cyclotomic {
  checkCount(`${place}.order`, order, MAX_ORDER);
  const below = integerAt(`${place}.denominator`, denominator);
  if (below <= 0n) throw new RangeError(`${place}.denominator must be positive, got ${below}`);
  const parts = arrayAt(`${place}.terms`, terms).map((term, j) => {
    const at = `${place}.terms[${j}]`;
    const [power, coefficient] = arrayAt(at, term, 2).map((text, k) => integerAt(`${at}[${k}]`, text));
    if (power >> BigInt(order) === 0n) return [power, coefficient] as const;
    throw new RangeError(`${at} has the power ${power}, which is not from 0 to 2^${order} - 1`);
  });
  return cyclotomicOf(order, parts, below);
}

function importWeight({ weights }: QmddCore, place: string, listed: QmddExactWeight | ComplexParts): number {
  if (typeof listed !== 'object' || listed === null)
    throw new TypeError(`${place} must be an object, got ${show(listed)}`);
  if ('terms' in listed) {
    const value = exactWeight(place, listed);
    return weights.intern(weights.exact ? value : EXACT.approximate(value));
  }
  if (!Number.isFinite(listed.re) || !Number.isFinite(listed.im))
    throw new TypeError(`${place} must have a finite re and im, or order, terms and denominator`);
  if (weights.exact)
    throw new RangeError(`${place} is rounded, so it needs a manager with arithmetic: 'floating'`);
  return weights.intern({ re: listed.re, im: listed.im });
}

function checkShape(core: QmddCore, place: string, { kind, qubits, edge }: Root): void {
  if (kind !== 'matrix' && kind !== 'vector')
    throw new RangeError(`${place}.kind is 'matrix' or 'vector', got ${show(kind)}`);
  checkCount(`${place}.qubits`, qubits, MAX_LEVELS);
  // A qubit that is skipped is the identity, which has a second column.
  const startsAt = (part: number, level: number): boolean =>
    part === ZERO || Math.min(core.level(part), qubits) === level;
  let isColumn = startsAt(edge, 0);
  for (const node of core.reachable(edge)) {
    core.store.tick();
    const level = core.level(node);
    if (level >= qubits) throw new RangeError(`${place} has ${qubits} qubits, but a node on qubit ${level}`);
    const [e0, e1, e2, e3] = blocksOf(core, node);
    isColumn &&= e1 === ZERO && e3 === ZERO && startsAt(e0, level + 1) && startsAt(e2, level + 1);
  }
  if (kind === 'vector' && !isColumn)
    throw new RangeError(`${place} is no vector: it has entries outside its first column`);
}

/** @throws TypeError or RangeError, naming the entry, unless `list` describes diagrams. */
export function importNodes(core: QmddCore, list: QmddExport): Root[] {
  const weights = arrayAt('weights', list?.weights).map((weight, k) => {
    core.store.tick();
    return importWeight(core, `weights[${k}]`, weight);
  });
  const built: number[] = [];
  const edgeAt = (place: string, listed: ListedEdge, above: number): number => {
    const [node, weight] = arrayAt(place, listed, 2);
    if (!Number.isInteger(node) || node < -1 || node >= built.length)
      throw new RangeError(`${place} leads to ${show(node)}, which is not -1 or an earlier node`);
    checkCount(`the weight of ${place}`, weight, weights.length - 1);
    if (node >= 0 && list.nodes[node].qubit <= above)
      throw new RangeError(`${place} leads from qubit ${above} to qubit ${list.nodes[node].qubit}`);
    return core.scale(node < 0 ? IDENTITY : built[node], weights[weight]);
  };
  arrayAt('nodes', list.nodes).forEach((node, k) => {
    core.store.tick(4);
    checkCount(`nodes[${k}].qubit`, node?.qubit, MAX_LEVELS - 1);
    const [e0, e1, e2, e3] = arrayAt(`nodes[${k}].edges`, node.edges, 4).map((edge, index) =>
      edgeAt(`nodes[${k}].edges[${index}]`, edge, node.qubit),
    );
    built.push(core.node(node.qubit, e0, e1, e2, e3));
  });
  return arrayAt('roots', list.roots).map((listed, k) => {
    const edge = edgeAt(`roots[${k}].edge`, listed?.edge, -1);
    const root = { kind: listed.kind, qubits: listed.qubits, edge };
    checkShape(core, `roots[${k}]`, root);
    return root;
  });
}
