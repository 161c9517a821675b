import type { Command } from 'commander';
import { generateTests, type AtpgOptions, type TestSet } from '../../faults/atpg/atpg.js';
import { STRATEGIES } from '../../faults/atpg/strategies.js';
import { formatTests } from '../../faults/patterns.js';
import { writeAtomically } from '../../node/files.js';
import { implement } from '../command.js';
import { EXIT } from '../failure.js';
import { addFaultOptions, faultLines, grouped, inFile, modeText, pipesOutput } from '../fault-options.js';
import { choice, integerFrom } from '../option-values.js';
import { readOperand, type Operand, type TableFlags } from '../table-operand.js';
import { counted } from '../text.js';

interface Options extends TableFlags, Pick<AtpgOptions, 'strategy' | 'minimal' | 'solver' | 'seed'> {
  readonly output?: string;
  readonly json?: boolean;
}

function summary(result: TestSet, { settings }: Operand): string[] {
  const { tests, lowerBound, minimal, faults, detected, untestable, aborted, added, stopped } = result;
  const bound = minimal ? 'a proved minimum' : `at least ${grouped(lowerBound)} needed`;
  return [
    `${counted(tests.length, 'test')} (${bound}) for ${settings.models.join(', ')}; ${modeText(settings)}`,
    `${counted(faults, 'fault')}: ${grouped(detected)} detected, ${grouped(untestable)} untestable, ${grouped(aborted)} aborted`,
    ...(added > 0 ? [`the strategy missed faults, so ${counted(added, 'test')} had to be added`] : []),
    ...(stopped ? [`out of ${stopped}: this is the best set so far`] : []),
  ];
}

function describe(result: TestSet, operand: Operand, output: string | undefined): string[] {
  return [
    ...summary(result, operand),
    ...faultLines('untestable:', operand.circuit, result.untestableFaults, result.untestable),
    ...faultLines('aborted:', operand.circuit, result.abortedFaults, result.aborted),
    ...(output === undefined ? ['tests:', ...result.tests.map((test) => `  ${test}`)] : [`wrote ${output}`]),
  ];
}

const EXAMPLES = [
  'revdd atpg adder.real --model smgf,smcf -o tests.txt',
  'revdd atpg adder.real --model smcf --hide-garbage --minimal --timeout 60',
];

export function define(command: Command): void {
  command
    .description('Generate a small set of tests that detects every testable fault.')
    .argument('<circuit>', 'the fault-free circuit, or a table saved by fault-table');
  addFaultOptions(command)
    .option('--minimal', 'go on until the set is proved to be the smallest')
    .addOption(choice('--solver <name>', 'what proves the minimum', ['auto', 'ilp', 'sat'], 'auto'))
    .addOption(choice('--strategy <name>', 'how to generate the tests', Object.keys(STRATEGIES), 'auto'))
    .option('--seed <number>', 'the same seed gives the same tests', integerFrom(0), 1)
    .option('--table <file>', 'use a table that fault-table saved for this circuit')
    .option('-o, --output <file>', 'write the tests to this file');
  implement<Options>(command, EXAMPLES, (run) =>
    inFile(run.args[0], async () => {
      const { output, strategy, minimal, solver, seed } = run.options;
      const piped = pipesOutput(run.options);
      const operand = await readOperand(run);
      const { circuit, table, settings } = operand;
      const result = await generateTests(circuit, {
        ...run.job(),
        ...settings,
        table,
        strategy,
        minimal,
        solver,
        seed,
      });
      if (output !== undefined) {
        const heading = [
          ...summary(result, operand),
          `lines: ${circuit.lines.map(({ name }) => name).join(' ')}`,
        ];
        writeAtomically(output, formatTests(result.tests, heading));
      }
      const finished = result.aborted === 0n && (result.minimal || !minimal);
      return {
        json: result,
        text: () => (piped ? [] : describe(result, operand, output)),
        exit: finished ? EXIT.yes : EXIT.outOfBudget,
      };
    }),
  );
}
