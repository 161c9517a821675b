import type { QmddCore } from './core.js';
import type { ComplexParts } from '../numbers/field.js';
import { blocksOf, bottomUp } from './transforms.js';

/** A weight, rounded to doubles, times a node. */
export interface QmddEdge {
  /** An index into the list's `nodes`, or -1 for the terminal, where every zero edge ends. */
  readonly node: number;
  /** The factor on that node. */
  readonly weight: ComplexParts;
}

/** A matrix or vector split on one qubit. */
export interface QmddNode {
  /** Qubits that an edge skips on its way here are the identity. */
  readonly qubit: number;
  /** A matrix's blocks 00, 01, 10 and 11, row first; a vector's halves 0 and 1. */
  readonly edges: readonly QmddEdge[];
}

/** A diagram as plain data, which JSON can hold and which no collection changes. */
export interface QmddNodeList {
  /** Children come before their parents. */
  readonly nodes: readonly QmddNode[];
  /** The whole matrix or vector. */
  readonly root: QmddEdge;
}

export function listNodes(core: QmddCore, root: number, isVector: boolean): QmddNodeList {
  const indexes = new Map(bottomUp(core, root).map((node, index) => [node, index]));
  const edgeOf = (edge: number): QmddEdge => ({
    node: indexes.get(core.base(edge)) ?? -1,
    weight: { ...core.weights.approximate(core.weight(edge)) },
  });
  const nodes = [...indexes.keys()].map((node) => ({
    qubit: core.level(node),
    edges: blocksOf(core, node)
      .filter((_, index) => !isVector || index % 2 === 0)
      .map(edgeOf),
  }));
  return { nodes, root: edgeOf(root) };
}
