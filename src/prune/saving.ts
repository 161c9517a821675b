// What it takes to put a pruned circuit in the place of a user's file.
import { InputError } from '../base/input-error.js';
import type { Circuit, Line } from '../circuit/circuit.js';
import type { Fix, FixEdit } from '../circuit/edit.js';
import { garbageConflict } from '../circuit/garbage-labels.js';
import { isFourValued } from '../circuit/gate-table.js';
import type { CircuitTarget } from '../formats/circuit-target.js';
import type { PruneOptions, PruneResult } from './types.js';

type Options = Pick<PruneOptions, 'constants' | 'garbage' | 'force' | 'compare' | 'ignorePhase'>;

/** The library refuses such a mask too; this names the options that help. */
export function requireTrustedMask({ lines }: Circuit, { garbage, force }: Options, file: string): void {
  const conflict = force || garbage !== undefined ? undefined : garbageConflict(lines);
  if (!conflict) return;
  throw new InputError(
    'not pruned: its garbage mask is in doubt, and pruning to a wrong one deletes the real function. ' +
      `Give --garbage=${conflict.mask} or --trust-labels to follow the labels, or --force to trust the mask`,
    { file },
  );
}

/** All the steps as one fix of the input. */
function asFix({ gates }: Circuit, { circuit, edits }: PruneResult): Fix {
  const lastEdits = new Map(edits.map(({ index, op }) => [index, op]));
  let kept = 0;
  const fix = gates.flatMap((old, index): FixEdit[] => {
    const op = lastEdits.get(index);
    const gate = op === 'remove' ? old : circuit.gates[kept++];
    return op ? [{ op, index, gate }] : [];
  });
  return { edits: fix };
}

export function savePruned(
  target: CircuitTarget,
  result: PruneResult,
  { constants, garbage }: Options,
): Promise<void> {
  // The source's header is then out of date.
  const isRedeclared = (constants ?? garbage) !== undefined;
  const { circuit, before, after, edits } = result;
  if (edits.length === 0) return isRedeclared ? target.write(circuit) : target.edit({ edits: [] }, circuit);
  // Opening comments often give a size, which must not pass for that of the result.
  const note = `Pruned by revdd: gates ${before.gates} -> ${after.gates}, quantum cost ${before.cost} -> ${after.cost}`;
  const annotated = { ...circuit, comments: [...(circuit.comments ?? []), note] };
  // Registers and measurements are in the text alone.
  if (target.format.startsWith('qasm') && !isRedeclared)
    return target.edit(asFix(target.source.design, result), annotated, `// ${note}\n`);
  return target.write(annotated);
}

/** What a user may not expect of garbage. */
export function garbageWarning(
  { lines, gates }: Circuit,
  { comparison }: PruneResult,
  options: Options,
): string | undefined {
  const isGarbage = ({ garbage, spare }: Line): boolean =>
    !!garbage && (!spare || options.garbage !== undefined);
  if (lines.every(isGarbage)) return 'every output is garbage, so no gate matters';
  const isDefault = comparison === 'function' && !options.compare && !options.ignorePhase;
  if (!isDefault || !lines.some(isGarbage) || gates.every(isFourValued)) return undefined;
  return 'with garbage that does not come back clean, phase gates that no measurement of the outputs shows may go. --compare state keeps them';
}
