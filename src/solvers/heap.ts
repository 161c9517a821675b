import { BudgetExceeded } from '../base/budget.js';

/**
 * Calls a solver, and throws {@link BudgetExceeded} if its heap cannot grow. Emscripten then aborts, or lets
 * the C++ exception escape. `onCrash` is told of any failure that leaves the solver's module unusable.
 */
export function withinHeap<T>(call: () => T, onCrash?: () => void): T {
  try {
    return call();
  } catch (error) {
    if (error instanceof Error && !(error instanceof WebAssembly.RuntimeError)) throw error;
    onCrash?.();
    throw error instanceof Error && !error.message.startsWith('Aborted')
      ? error
      : new BudgetExceeded('memory');
  }
}
