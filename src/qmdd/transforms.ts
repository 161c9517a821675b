import { IDENTITY, ZERO, type QmddCore } from './core.js';

/** The nodes of a diagram, each after its children. */
export function bottomUp(core: QmddCore, root: number): number[] {
  return core.reachable(root).sort((f, g) => core.level(g) - core.level(f));
}

export function blocksOf(core: QmddCore, edge: number, level = core.level(edge)): number[] {
  return [0, 1, 2, 3].map((index) => core.block(edge, level, index));
}

interface Rebuild {
  /** A node's image, from the images of its blocks. */
  readonly node: (level: number, blocks: number[]) => number;
  readonly terminal?: number;
  readonly weight?: (weight: number) => number;
}

/** Maps a diagram node by node, without recursion. */
export function rebuild(
  core: QmddCore,
  root: number,
  { node, terminal = IDENTITY, weight }: Rebuild,
): number {
  const images = new Map([
    [ZERO, ZERO],
    [IDENTITY, terminal],
  ]);
  const imageOf = (edge: number): number =>
    core.scale(images.get(core.base(edge)) as number, weight?.(core.weight(edge)) ?? core.weight(edge));
  for (const edge of bottomUp(core, root)) {
    core.store.tick(4);
    images.set(edge, node(core.level(edge), blocksOf(core, edge).map(imageOf)));
  }
  return imageOf(root);
}

export function adjoint(core: QmddCore, edge: number): number {
  return rebuild(core, edge, {
    node: (level, [e0, e1, e2, e3]) => core.node(level, e0, e2, e1, e3),
    weight: (weight) => core.weights.conjugate(weight),
  });
}

/** Moves every level to `levelOf(level)`, which must keep their order. */
export function relevel(core: QmddCore, edge: number, levelOf: (level: number) => number): number {
  return rebuild(core, edge, {
    node: (level, [e0, e1, e2, e3]) => core.node(levelOf(level), e0, e1, e2, e3),
  });
}

/** The Kronecker product of `top`, which has `levels` levels, and `bottom`. */
export function kronecker(core: QmddCore, top: number, levels: number, bottom: number): number {
  return rebuild(core, top, {
    node: (level, [e0, e1, e2, e3]) => core.node(level, e0, e1, e2, e3),
    terminal: relevel(core, bottom, (level) => level + levels),
  });
}

/** In the argument of {@link elementary}: a level that is the identity. */
export const FREE = -1;

/** A Kronecker product with a single 1 on each level, in the block given: 0 is |0⟩⟨0|, 2 is |1⟩⟨0|. */
export function elementary(core: QmddCore, blocks: ArrayLike<number>): number {
  let edge = IDENTITY;
  core.store.tick(blocks.length);
  for (let level = blocks.length - 1; level >= 0; level--) {
    if (blocks[level] === FREE) continue;
    const at = (index: number): number => (index === blocks[level] ? edge : ZERO);
    edge = core.node(level, at(0), at(1), at(2), at(3));
  }
  return edge;
}

/** The matrix with zeros off its diagonal. */
export function diagonalOf(core: QmddCore, edge: number): number {
  return rebuild(core, edge, { node: (level, [e0, , , e3]) => core.node(level, e0, ZERO, ZERO, e3) });
}
