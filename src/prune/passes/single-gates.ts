import { GATES, needsControl } from '../../circuit/gate-table.js';
import { control, type Gate, type GateKind } from '../../circuit/gate.js';
import type { PassContext } from '../pass.js';
import { replaceStretch } from '../replace-stretch.js';
import { signaturesOf, type Signatures } from '../signatures.js';
import { StretchSampler, TWO_TARGET_KINDS } from '../stretch-sampler.js';

/** Ends tried from one start. Without a limit, a long run of gates on one target would take cubic time. */
const ENDS_TRIED = 12;

/** Finds the stretches after which few lines have changed. */
class ChangeScanner {
  /** Each line's hash at the start of the scan, and at the level that the scan has come to. */
  private readonly atStart: Int32Array;
  private readonly current: Int32Array;
  /** For each line's hash: the last gate that gives the line that value. */
  private readonly lastWriter = new Map<number, number>();
  private start = 0;

  constructor(
    private readonly gates: readonly Gate[],
    private readonly signatures: Signatures,
  ) {
    this.atStart = signatures.start.slice();
    this.current = signatures.start.slice();
    gates.forEach(({ targets }, position) => {
      targets.forEach((_, k) => this.lastWriter.set(signatures.targets[2 * position + k], position));
    });
  }

  /** Where stretches of two gates or more from `start` end with just `count` lines changed. */
  endsFrom(start: number, count: number): number[] {
    const { gates, atStart, current, signatures } = this;
    for (; this.start < start; this.start++) {
      gates[this.start].targets.forEach((line, k) => {
        current[line] = atStart[line] = signatures.targets[2 * this.start + k];
      });
    }
    const ends: number[] = [];
    // The lines that never get their value back. Once there are too many, no later end can do.
    const lost: number[] = [];
    let changed = 0;
    let position = start;
    for (; position < gates.length && lost.length <= count && ends.length < ENDS_TRIED; position++) {
      const { kind, targets } = gates[position];
      if (!GATES[kind].classical) break;
      for (let k = 0; k < targets.length; k++) {
        const line = targets[k];
        if (current[line] !== atStart[line]) changed--;
        current[line] = signatures.targets[2 * position + k];
        if (current[line] === atStart[line]) continue;
        changed++;
        if ((this.lastWriter.get(atStart[line]) ?? -1) < position && !lost.includes(line)) lost.push(line);
      }
      if (changed === count && position > start) ends.push(position + 1);
    }
    while (position-- > start) for (const line of gates[position].targets) current[line] = atStart[line];
    return ends;
  }
}

/** Replaces classical stretches of any length that equal one gate with `targetCount` targets. */
export async function replaceBySingleGates(context: PassContext, targetCount: 1 | 2): Promise<void> {
  const { draft, budget, admits, reach } = context;
  const admitsSmallest = (kind: GateKind): boolean =>
    admits({ kind, controls: needsControl({ kind }) ? [control(2)] : [], targets: [0, 1] });
  if (targetCount === 2 && !TWO_TARGET_KINDS.some(admitsSmallest)) return;
  const gates = draft.compact();
  const scanner = new ChangeScanner(gates, signaturesOf(gates, draft.width, budget));
  const sampler = new StretchSampler(draft.width);
  for (let start = 0; start < gates.length; start++) {
    reach(start);
    for (const end of scanner.endsFrom(start, targetCount).reverse()) {
      const guess = sampler.load(gates.slice(start, end)).guess();
      if (guess && (await replaceStretch(context, start, end, guess[0]))) {
        start = end - 1;
        break;
      }
    }
  }
}
