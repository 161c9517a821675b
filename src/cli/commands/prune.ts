import type { Command } from 'commander';
import { withMasks, type Masks } from '../../problem/masks.js';
import type { Circuit } from '../../circuit/circuit.js';
import { isFourValued } from '../../circuit/gate-table.js';
import { garbageConflict } from '../../circuit/garbage-labels.js';
import { InputError } from '../../circuit/input-error.js';
import type { Fix, FixEdit } from '../../debug/edit.js';
import {
  displayName,
  readCircuitFile,
  readSpecification,
  writeAtomically,
  type Warn,
} from '../../node/files.js';
import { prune } from '../../prune/prune.js';
import {
  DEFAULT_WINDOW,
  GATE_SETS,
  PRUNE_PASSES,
  type PruneOptions,
  type PrunePass,
  type PruneResult,
} from '../../prune/types.js';
import { CircuitOutput } from '../circuit-output.js';
import { implement } from '../command.js';
import { EXIT } from '../failure.js';
import { choice, integerFrom } from '../option-values.js';
import { outputOption, reportOption } from '../output-files.js';
import { pruneText } from '../prune-text.js';

interface Options extends Masks, Pick<PruneOptions, 'window' | 'passes' | 'gates' | 'force'> {
  readonly report?: string;
  readonly output?: string;
  readonly spec?: string;
}

/** The circuit with the constants and garbage that count. Refuses a garbage mask that is in doubt. */
function declared(circuit: Circuit, { constants, garbage, force }: Options, file: string): Circuit {
  const width = circuit.lines.length;
  for (const [flag, mask] of Object.entries({ constants, garbage })) {
    if (mask === undefined || (mask.length === width && /^[01-]*$/.test(mask))) continue;
    throw new InputError(`--${flag} needs ${width} characters, each 0, 1 or -, but got "${mask}"`, { file });
  }
  const conflict = force || garbage !== undefined ? undefined : garbageConflict(circuit.lines);
  if (!conflict) return withMasks(circuit, { constants, garbage });
  throw new InputError(
    'not pruned: its garbage mask is in doubt, and pruning to a wrong one deletes the real function. ' +
      `Give --garbage=${conflict.mask} to follow the labels, or --force to trust the mask`,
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

/** @param redeclared Whether the source's header is out of date. */
function save(target: CircuitOutput, result: PruneResult, redeclared: boolean): Promise<void> {
  const { circuit, before, after, edits } = result;
  if (edits.length === 0) return redeclared ? target.write(circuit) : target.edit({ edits: [] }, circuit);
  // Opening comments often give a size, which must not pass for that of the result.
  const note = `Pruned by revdd: gates ${before.gates} -> ${after.gates}, quantum cost ${before.cost} -> ${after.cost}`;
  const annotated = { ...circuit, comments: [...(circuit.comments ?? []), note] };
  // Registers and measurements are in the text alone.
  if (target.format.startsWith('qasm') && !redeclared)
    return target.edit(asFix(target.source.design, result), annotated, `// ${note}\n`);
  return target.write(annotated);
}

function warnOfGarbage({ lines, gates }: Circuit, warn: Warn): void {
  if (lines.every(({ garbage }) => garbage)) warn('every output is garbage, so no gate matters');
  else if (lines.some(({ garbage }) => garbage) && !gates.every(isFourValued)) {
    warn(
      'with garbage, only basis inputs count, so phase gates and the clean-up of ancillas may go. A --garbage mask of dashes keeps them',
    );
  }
}

export function define(command: Command): void {
  command
    .description(
      'Remove redundant gates and controls. Each step is proved, so the result is equivalent to the input.\n' +
        'Exits 0 when done, 2 on bad input, and 3 when a limit ends the work: the best result so far is then written.',
    )
    .argument('<circuit>', 'the circuit to prune')
    .addOption(
      outputOption('write the result, which may replace the input (default: only report)', 'circuit'),
    )
    .option('--spec <file>', "a PLA or SPEC file whose don't-cares apply")
    .option(
      '--window <gates>',
      'the most gates in a window of the window pass',
      integerFrom(2),
      DEFAULT_WINDOW,
    )
    .option(
      '--passes <list>',
      `only some of ${PRUNE_PASSES.join(',')}`,
      (list) => list.split(',') as PrunePass[],
    )
    .addOption(
      choice('--gates <set>', 'what may take the place of several gates (default: single-target)', GATE_SETS),
    )
    .option('--constants <mask>', "replace the circuit's constants")
    .option('--garbage <mask>', "replace the circuit's garbage")
    .option('--force', 'trust a garbage mask that contradicts the output labels')
    .addOption(reportOption());
  const examples = [
    'revdd prune adder.real -o adder-pruned.real',
    'revdd prune decoder.real --spec decoder.pla -o decoder.real --timeout 60 --json',
  ];
  implement<Options>(command, examples, async ({ args: [input], options, job, warn, wrote }) => {
    const { output, window, passes } = options;
    const source = await readCircuitFile(input, warn);
    const target = output === undefined ? undefined : new CircuitOutput(output, source, warn);
    // OpenQASM 2 would write a new negative control as more gates than it saved.
    const gates = options.gates ?? (target?.format === 'qasm2' ? 'same' : undefined);
    const circuit = declared(source.design, options, displayName(input));
    const spec = options.spec === undefined ? undefined : await readSpecification(options.spec, warn);
    warnOfGarbage(circuit, warn);

    const result = await prune(circuit, { ...job(), spec, window, passes, gates, force: true });
    if (target) {
      await save(target, result, (options.constants ?? options.garbage) !== undefined);
      wrote(target.path);
    }
    if (options.report !== undefined) {
      const { pruneReport } = await import('../../draw/report/prune-report.js');
      writeAtomically(options.report, pruneReport(circuit, result, displayName(input)));
      wrote(options.report);
    }
    // As in debug, the gate of a removal is the removed one.
    const edits = result.edits.map((edit) => ({ ...edit, gate: edit.gate ?? edit.was }));
    return {
      json: { ...result, edits, circuit: undefined },
      text: () => [
        ...pruneText(result, passes === undefined),
        ...(output === undefined ? ['Give -o to write the result.'] : []),
      ],
      exit: result.complete || result.stopped === 'undecided' ? EXIT.yes : EXIT.outOfBudget,
    };
  });
}
