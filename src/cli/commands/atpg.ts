import type { Command } from 'commander';
import { InputError } from '../../base/input-error.js';
import { generateTests, type AtpgOptions, type TestSet } from '../../faults/atpg/atpg.js';
import { MINIMUM_SOLVERS } from '../../faults/atpg/minimal.js';
import { STRATEGIES } from '../../faults/atpg/strategies.js';
import type { DiagnosticSet } from '../../faults/diagnosis/index.js';
import { formatTests } from '../../faults/patterns.js';
import { displayName, writeAtomically } from '../../node/files.js';
import { implement, type Answer, type Invocation } from '../command.js';
import { describeClasses, describeFormula } from '../diagnosis-text.js';
import { EXIT } from '../failure.js';
import { addFaultOptions, faultLines, inFile, modeText } from '../fault-options.js';
import { choice, integerFrom } from '../option-values.js';
import { outputOption, reportOption } from '../output-files.js';
import { readOperand, readSubject, type Operand, type TableFlags } from '../table-operand.js';
import { counted, grouped } from '../../base/wording.js';

interface Options extends TableFlags, Pick<AtpgOptions, 'strategy' | 'minimal' | 'solver' | 'seed'> {
  readonly report?: string;
  readonly diagnostic?: boolean;
  readonly fault?: string;
  readonly limit?: number;
  readonly output?: string;
}

function summary(result: TestSet | DiagnosticSet, { settings }: Operand, { strategy }: Options): string[] {
  const { tests, lowerBound, minimal, faults, detected, untestable, aborted, added, stopped } = result;
  const scope = strategy === 'input-codes' ? ' at the inputs' : '';
  const bound = minimal ? 'a proved minimum' : `at least ${grouped(lowerBound)} needed`;
  return [
    `${counted(tests.length, 'test')} (${bound}) for ${settings.models.join(', ')}${scope}; ${modeText(settings)}`,
    `${counted(faults, 'fault')}: ${grouped(detected)} detected, ${grouped(untestable)} untestable, ${grouped(aborted)} aborted`,
    ...('classes' in result ? [describeClasses(result)] : []),
    ...(added > 0 ? [`The strategy missed faults, so ${counted(added, 'test')} had to be added.`] : []),
    ...(stopped ? [`Out of ${stopped}: this is the best set so far.`] : []),
  ];
}

function describe(result: TestSet, operand: Operand, options: Options): string[] {
  const { output } = options;
  return [
    ...summary(result, operand, options),
    ...faultLines('Untestable:', operand.circuit, result.untestableFaults, result.untestable),
    ...faultLines('Aborted:', operand.circuit, result.abortedFaults, result.aborted),
    ...(output === undefined ? ['Tests:', ...result.tests.map((test) => `  ${test}`)] : []),
  ];
}

async function formulaOf(run: Invocation<Options>, fault: string): Promise<Answer> {
  const { options, job } = run;
  const { minimal, diagnostic, table, output, limit } = options;
  if (minimal || diagnostic || (table ?? output ?? options.report) !== undefined)
    throw new InputError(
      '--fault prints a formula, and takes no --minimal, --diagnostic, --table, --report or -o',
    );
  const { testFormula } = await import('../../faults/diagnosis/formula.js');
  const { circuit, mode } = await readSubject(run);
  const formula = testFormula(circuit, fault, { ...job(), ...mode, limit: limit === 0 ? Infinity : limit });
  return { json: formula, text: () => describeFormula(formula) };
}

const EXAMPLES = [
  'revdd atpg adder.real --model smgf,smcf -o tests.txt',
  'revdd atpg adder.real --model smcf --hide-garbage --minimal --timeout 60',
  'revdd atpg adder.real --model smgf,smcf --diagnostic -o tests.txt',
  'revdd atpg adder.real --fault smcf:2:b',
];

export function define(command: Command): void {
  command
    .description('Generate a small set of tests that detects every testable fault.')
    .argument('<circuit>', 'the fault-free circuit, or a table saved by fault-table');
  addFaultOptions(command)
    .option('--minimal', 'go on until the set is proved to be the smallest')
    .option('--diagnostic', 'also tell apart every two faults with different functions')
    .addOption(choice('--solver <name>', 'what proves the minimum', MINIMUM_SOLVERS, 'auto'))
    .addOption(choice('--strategy <name>', 'how to generate the tests', Object.keys(STRATEGIES), 'auto'))
    .option('--seed <number>', 'the same seed gives the same tests', integerFrom(0), 1)
    .option('--table <file>', 'use a table that fault-table saved for this circuit')
    .option('--fault <name>', 'print all tests of this one fault, as a formula')
    .option('--limit <count>', 'the most cubes in that formula; 0 for all (default: 100)', integerFrom(0))
    .addOption(outputOption('write the tests to this file'))
    .addOption(reportOption());
  implement<Options>(command, EXAMPLES, (run) =>
    inFile(run.args[0], async () => {
      const { output, strategy, minimal, solver, seed, diagnostic, fault } = run.options;
      if (fault !== undefined) return formulaOf(run, fault);
      const operand = await readOperand(run);
      const { circuit, table, settings } = operand;
      const generate = diagnostic
        ? (await import('../../faults/diagnosis/diagnostic-tests.js')).generateDiagnosticTests
        : generateTests;
      const result = await generate(circuit, {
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
          ...summary(result, operand, run.options),
          `lines: ${circuit.lines.map(({ name }) => name).join(' ')}`,
        ];
        writeAtomically(output, formatTests(result.tests, heading));
        run.wrote(output);
      }
      if (run.options.report !== undefined) {
        const { atpgReport } = await import('../../draw/report/atpg-report.js');
        writeAtomically(
          run.options.report,
          atpgReport(
            circuit,
            result,
            displayName(run.args[0]),
            { ...run.job(), ...settings },
            run.commandLine,
          ),
        );
        run.wrote(run.options.report);
      }
      const onlyDetects = 'classes' in result && result.classes === null;
      const finished = result.aborted === 0n && !onlyDetects && (result.minimal || !minimal);
      return {
        json: result,
        text: () => describe(result, operand, run.options),
        exit: finished ? EXIT.yes : EXIT.outOfBudget,
      };
    }),
  );
}
