import type { Steps } from '../../../circuit/steps.js';
import { TRUE } from '../../../encode/algebra.js';
import { SymbolicState } from '../../../encode/symbolic-state.js';
import type { Xag } from '../../../encode/xag.js';
import type { Side } from '../../../problem/problem.js';
import { runSide, startEdges } from '../miter.js';

/** An adder's own operands control fewer steps in a row than this. */
const LEAST_RUN = 6;
/** So many steps may interrupt a run, as where one stage of an operation prepares the next. */
const MAX_GAP = 1;

/** For each control, how many steps in a row have it; 0 if few do. Steps without controls do not end a run. */
function guardsOf({ lines, count, controlStart, controls }: Steps): Int32Array {
  const runOf = new Int32Array(controlStart[count]);
  const lengths = new Int32Array(controlStart[count]);
  const latestRun = new Int32Array(2 * lines);
  const latestTurn = new Int32Array(2 * lines).fill(-2 - MAX_GAP);
  for (let step = 0, turn = 0; step < count; step++) {
    for (let c = controlStart[step]; c < controlStart[step + 1]; c++) {
      if (latestTurn[controls[c]] < turn - 1 - MAX_GAP) latestRun[controls[c]] = c;
      latestTurn[controls[c]] = turn;
      lengths[(runOf[c] = latestRun[controls[c]])]++;
    }
    if (controlStart[step + 1] > controlStart[step]) turn++;
  }
  return runOf.map((run) => (lengths[run] >= LEAST_RUN ? lengths[run] : 0));
}

/** Multiplies the longest-lasting controls first, so that the guard of a whole operation is one node of the graph. */
class GuardedState extends SymbolicState {
  private readonly guards: Int32Array;
  private firstControl = 0;

  constructor(
    private readonly xag: Xag,
    start: ArrayLike<number>,
    steps: Steps,
  ) {
    super(xag, start);
    this.guards = guardsOf(steps);
  }

  override apply(steps: Steps, step: number): number {
    this.firstControl = steps.controlStart[step];
    return super.apply(steps, step);
  }

  protected override product(factors: number[]): number {
    const guards = this.guards.subarray(this.firstControl);
    const order = [...factors.keys()].sort((i, j) => guards[j] - guards[i] || factors[i] - factors[j]);
    return order.reduce((product, i) => this.xag.and(product, factors[i]), TRUE);
  }
}

export function guardedOutputs(xag: Xag, side: Side): number[] {
  const state = runSide(new GuardedState(xag, startEdges(xag, side), side.steps), side.steps, xag.budget);
  return Array.from(side.outputs, (line) => state.values[line]);
}
