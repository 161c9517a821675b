import { statSync } from 'node:fs';
import type { Command } from 'commander';
import type { Circuit, Line } from '../../circuit/circuit.js';
import { garbageConflict } from '../../circuit/garbage-labels.js';
import { isFourValued } from '../../circuit/gate-table.js';
import { InputError } from '../../base/input-error.js';
import type { Fix, FixEdit } from '../../circuit/edit.js';
import {
  displayName,
  isStandardOutput,
  readCircuitFile,
  readFunction,
  writeAtomically,
} from '../../node/files.js';
import { redeclared } from '../../problem/redeclared.js';
import { prune } from '../../prune/prune.js';
import {
  DEFAULT_WINDOW,
  GATE_SETS,
  PRUNE_PASSES,
  type PruneOptions,
  type PrunePass,
  type PruneResult,
} from '../../prune/types.js';
import { certificateLines, writeCertificate, type CertificateOutcome } from '../certificate-output.js';
import { CircuitOutput } from '../circuit-output.js';
import { jsonFields } from '../../draw/json/format-json.js';
import { implement } from '../command.js';
import { EXIT } from '../failure.js';
import { choice, integerFrom } from '../option-values.js';
import { OutputOption, outputOption, reportOption } from '../output-files.js';
import { addProblemOptions, topOption, type ProblemFlags, type TopFlag } from '../problem-options.js';
import { pruneText } from '../prune-text.js';
import { signalsReleased } from '../signals.js';
import { readFormulas } from '../../node/formulas.js';

interface Options extends TopFlag, ProblemFlags, Pick<PruneOptions, 'window' | 'passes' | 'gates' | 'force'> {
  readonly report?: string;
  readonly output?: string;
  readonly certificate?: string;
}

function requireTrustedMask({ lines }: Circuit, { garbage, force }: Options, file: string): void {
  const conflict = force || garbage !== undefined ? undefined : garbageConflict(lines);
  if (!conflict) return;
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

/** @param isRedeclared Whether the source's header is out of date. */
function save(target: CircuitOutput, result: PruneResult, isRedeclared: boolean): Promise<void> {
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

/** A format may need other gates than the result has, and a certificate must fit the file. */
async function asWritten(path: string, result: Circuit): Promise<Circuit> {
  const isFile = !isStandardOutput(path) && statSync(path).isFile();
  return isFile ? (await readCircuitFile(path)).design : result;
}

/** What a user may not expect of garbage. */
function garbageWarning(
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
    .option(
      '--force',
      'prune even if the garbage mask contradicts the labels, or the circuit does not meet --spec or --expect',
    )
    .addOption(
      new OutputOption(
        '--certificate <file>',
        'with -o: write a proof for revdd verify that the result is equivalent',
      ),
    )
    .addOption(reportOption());
  addProblemOptions(command).addOption(topOption());
  const examples = [
    'revdd prune adder.real -o adder-pruned.real',
    'revdd prune decoder.real --spec decoder.pla -o decoder.real --timeout 60 --json',
  ];
  implement<Options>(command, examples, async ({ args: [input], options, job, warn, wrote }) => {
    const { output, passes } = options;
    if (options.certificate !== undefined && output === undefined)
      throw new InputError('--certificate proves the circuit that is written, so it needs -o');
    const source = await readCircuitFile(input, warn);
    const target = output === undefined ? undefined : new CircuitOutput(output, source, warn);
    // OpenQASM 2 would write a new negative control as more gates than it saved.
    const gates = options.gates ?? (target?.format === 'qasm2' ? 'same' : undefined);
    const circuit = redeclared(source.design, options);
    requireTrustedMask(circuit, options, displayName(input));
    const spec = options.spec === undefined ? undefined : await readFunction(options.spec, warn, options.top);

    const formulas = readFormulas(options);
    const result = await prune(source.design, {
      ...options,
      ...formulas,
      ...job(),
      spec,
      gates,
    });
    const warning = garbageWarning(circuit, result, options);
    if (warning) warn(warning);
    if (target) {
      await save(target, result, (options.constants ?? options.garbage) !== undefined);
      wrote(target.path);
    }
    if (options.report !== undefined) {
      const { pruneReport } = await import('../../draw/report/prune-report.js');
      writeAtomically(options.report, pruneReport(circuit, result, displayName(input)));
      wrote(options.report);
    }
    let certificate: CertificateOutcome | undefined;
    if (target && options.certificate !== undefined) {
      await signalsReleased();
      const designs = [source.design, await asWritten(target.path, result.circuit)] as const;
      // The other options match the circuit with its specification, and not with the result.
      const { constants, garbage, register, compare, ignorePhase } = options;
      const asked = { constants, garbage, register, compare, ignorePhase, spec, assume: formulas.assume };
      certificate = await writeCertificate(options.certificate, designs, { ...asked, ...job() }, wrote);
    }
    return {
      json: { ...jsonFields('prune', result), certificate },
      text: () => [
        ...pruneText(result, passes === undefined),
        ...certificateLines(certificate),
        ...(output === undefined ? ['Give -o to write the result.'] : []),
      ],
      exit: result.complete || result.stopped === 'undecided' ? EXIT.yes : EXIT.outOfBudget,
    };
  });
}
