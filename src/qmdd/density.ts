import { MISS } from '../dd/computed-table.js';
import { STACK_ROOM } from '../dd/depth-guard.js';
import type { QmddAlgebra } from './algebra.js';
import { IDENTITY, ZERO } from './core.js';
import { rebuild } from './transforms.js';

/**
 * The reduced density matrix of every column of a matrix, as one diagram: Σₓ |x⟩⟨x| ⊗ Tr(U|x⟩⟨x|U†).
 * Level l becomes a diagonal level 2l for the column x, and a level 2l + 1 for the state, which is
 * skipped if `traced[l]`. Products of amplitudes are summed, never amplitudes: those could cancel.
 */
export function columnDensities(algebra: QmddAlgebra, matrix: number, traced: readonly boolean[]): number {
  const { weights, cache } = algebra;
  const firstTag = algebra.reserveTags(traced.length);

  const deepOuter = (f: number, g: number, level: number): number =>
    algebra.guard.descend(`outer ${f} ${g} ${level}`, (room) => outer(f, g, level, room));

  /** Σₓ |x⟩⟨x| ⊗ Tr(f|x⟩⟨x|g†), over the levels from `level` down. */
  function outer(f: number, g: number, level: number, room: number): number {
    if (f === ZERO || g === ZERO) return ZERO;
    if ((f | g) & 1) {
      const weight = weights.multiply(algebra.weight(f), weights.conjugate(algebra.weight(g)));
      return algebra.scale(outer(algebra.base(f), algebra.base(g), level, room), weight);
    }
    if (level === traced.length) return IDENTITY;
    const known = cache.lookup(f, g, firstTag - level);
    if (known !== MISS) return known;
    if (room-- === 0) return deepOuter(f, g, level);
    algebra.store.tick();
    const onZero = stateOn(f, g, level, 0, room);
    const onOne = stateOn(f, g, level, 1, room);
    return cache.store(f, g, firstTag - level, algebra.node(2 * level, onZero, ZERO, ZERO, onOne));
  }

  function stateOn(f: number, g: number, level: number, column: number, room: number): number {
    const f0 = algebra.block(f, level, column);
    const f1 = algebra.block(f, level, 2 + column);
    const g0 = algebra.block(g, level, column);
    const g1 = algebra.block(g, level, 2 + column);
    const e0 = outer(f0, g0, level + 1, room);
    const e3 = outer(f1, g1, level + 1, room);
    if (traced[level]) return algebra.add(e0, e3, room);
    return algebra.node(
      2 * level + 1,
      e0,
      outer(f0, g1, level + 1, room),
      outer(f1, g0, level + 1, room),
      e3,
    );
  }

  return outer(matrix, matrix, 0, STACK_ROOM);
}

/** Traces one level out and leaves it in the fully mixed state, I/2. */
export function depolarise(algebra: QmddAlgebra, density: number, level: number): number {
  const half = algebra.weights.of({ re: 0.5, im: 0 });
  return rebuild(algebra, density, {
    node: (at, [e0, e1, e2, e3]) =>
      at === level ? algebra.scale(algebra.add(e0, e3), half) : algebra.node(at, e0, e1, e2, e3),
  });
}
