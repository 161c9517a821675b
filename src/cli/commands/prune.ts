import { statSync } from 'node:fs';
import type { Command } from 'commander';
import type { Circuit } from '../../circuit/circuit.js';
import { garbageConflict } from '../../circuit/garbage-labels.js';
import { InputError } from '../../base/input-error.js';
import {
  displayName,
  isStandardOutput,
  readCircuitFile,
  readFunction,
  writeAtomically,
} from '../../node/files.js';
import { redeclared } from '../../problem/redeclared.js';
import { prune } from '../../prune/prune.js';
import { garbageWarning, requireTrustedMask, savePruned } from '../../prune/saving.js';
import {
  DEFAULT_WINDOW,
  GATE_SETS,
  PRUNE_PASSES,
  type PruneOptions,
  type PrunePass,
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
  readonly trustLabels?: boolean;
}

/** A format may need other gates than the result has, and a certificate must fit the file. */
async function asWritten(path: string, result: Circuit): Promise<Circuit> {
  const isFile = !isStandardOutput(path) && statSync(path).isFile();
  return isFile ? (await readCircuitFile(path)).design : result;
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
    .option('--trust-labels', 'where the garbage mask contradicts the output labels, follow the labels')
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
  implement<Options>(
    command,
    examples,
    async ({ args: [input], options: given, commandLine, job, warn, wrote }) => {
      const { output, passes } = given;
      if (given.certificate !== undefined && output === undefined)
        throw new InputError('--certificate proves the circuit that is written, so it needs -o');
      const source = await readCircuitFile(input, warn);
      const byLabels = given.trustLabels ? garbageConflict(source.design.lines)?.mask : undefined;
      const options = { ...given, garbage: given.garbage ?? byLabels };
      const target = output === undefined ? undefined : new CircuitOutput(output, source, warn);
      // OpenQASM 2 would write a new negative control as more gates than it saved.
      const gates = options.gates ?? (target?.format === 'qasm2' ? 'same' : undefined);
      const circuit = redeclared(source.design, options);
      requireTrustedMask(circuit, options, displayName(input));
      const spec =
        options.spec === undefined ? undefined : await readFunction(options.spec, warn, options.top);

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
        await savePruned(target, result, options);
        wrote(target.path);
      }
      if (options.report !== undefined) {
        const { pruneReport } = await import('../../draw/report/prune-report.js');
        writeAtomically(options.report, pruneReport(circuit, result, displayName(input), commandLine));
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
    },
  );
}
