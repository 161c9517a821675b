/**
 * Levels that a recursion descends between two calls of {@link DepthGuard.descend}. The stack holds
 * at most three such stretches; more room means fewer restarts but risks a browser's small stack.
 */
export const STACK_ROOM = 300;

interface Subproblem<T> {
  readonly key: string;
  readonly work: (room: number) => T;
}

const UNWIND = new Error('a recursion unwinds to its depth guard');

/**
 * Lets a plain recursion go to any depth on a bounded stack. The recursion takes a parameter `room`,
 * starts with {@link STACK_ROOM}, passes `room - 1` down (also to other recursions), and after its
 * cache probe does
 *
 *     if (room === 0) return this.deepAnd(f, g);
 *
 * where `deepAnd` is ``guard.descend(`and ${f} ${g}`, (room) => this.and(f, g, room))``. That has to
 * be a function of its own: a closure inside the recursion would make every call allocate.
 *
 * When the stack is full it is unwound, the subproblem one stretch above the bottom is solved first,
 * and the work is run again. A restart costs one stretch and has uncovered one, so the work at most
 * doubles. The recursion must therefore be safe to abandon and repeat, as it is for a budget.
 */
export class DepthGuard<T = number> {
  /** Kept apart from the computed table, which may forget a result and so restart for ever. */
  private solved: Map<string, T> | undefined;
  private inner: Subproblem<T> | undefined;

  /** The result of `work`. `key` names the operation and all its operands. */
  descend(key: string, work: (room: number) => T): T {
    if (!this.solved) return this.drive({ key, work });
    if (this.solved.has(key)) return this.solved.get(key) as T;
    if (this.inner) throw UNWIND;
    this.inner = { key, work };
    const result = work(STACK_ROOM);
    this.inner = undefined;
    return result;
  }

  private drive(first: Subproblem<T>): T {
    const solved = (this.solved = new Map<string, T>());
    const pending = [first];
    try {
      while (pending.length > 0) {
        const { key, work } = pending[pending.length - 1];
        try {
          solved.set(key, work(STACK_ROOM));
          pending.pop();
        } catch (error) {
          if (error !== UNWIND || !this.inner) throw error;
          pending.push(this.inner);
          this.inner = undefined;
        }
      }
      return solved.get(first.key) as T;
    } finally {
      this.solved = this.inner = undefined;
    }
  }
}
