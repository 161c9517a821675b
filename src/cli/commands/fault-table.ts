import type { Command } from 'commander';
import { Budget, type Limits } from '../../base/budget.js';
import { buildFaultTable, type FaultRow, type FaultTable } from '../../faults/table/fault-table.js';
import { writeAtomically } from '../../node/files.js';
import { implement } from '../command.js';
import { addFaultOptions, inFile, repeated } from '../fault-options.js';
import {
  describeFaultQuery,
  describeInputQuery,
  describeTable,
  type FaultQuery,
} from '../fault-table-text.js';
import { integerFrom } from '../option-values.js';
import { outputOption } from '../output-files.js';
import { readOperand, type TableFlags } from '../table-operand.js';

interface Options extends TableFlags {
  readonly input?: readonly string[];
  readonly fault?: readonly string[];
  readonly limit: number;
  readonly output?: string;
  readonly json?: boolean;
}

/** A JSON string cannot hold many more. */
const MAX_CUBES = 1_000_000;

function queryFault(table: FaultTable, name: string, limit: number, limits: Limits): FaultQuery {
  const budget = new Budget(limits);
  const answer = table.inputsDetecting(name, limits);
  const cubes: string[] = [];
  for (const cube of answer.cubes) {
    if (cubes.length === Math.min(limit, MAX_CUBES)) return { ...answer, cubes, complete: false };
    budget.poll();
    cubes.push(cube);
  }
  return { ...answer, cubes, complete: true };
}

function faultsOf(
  model: string,
  rows: readonly FaultRow[],
  held: ReturnType<FaultTable['heldByClass']>,
): bigint {
  const prefix = `${model}:`;
  const listed = BigInt(rows.filter(({ fault }) => fault.startsWith(prefix)).length);
  return held.reduce((sum, { name, faults }) => (name.startsWith(prefix) ? sum + faults : sum), listed);
}

const EXAMPLES = [
  'revdd fault-table adder.real --model smgf,smcf -o adder.rft',
  'revdd fault-table adder.rft --input 1100 --fault smcf:2:b',
];

export function define(command: Command): void {
  command
    .description('Build, compress, save and query the table of which inputs detect which fault.')
    .argument('<circuit>', 'the fault-free circuit, or a saved table');
  addFaultOptions(command)
    .option('--table <file>', 'load a table that was saved for this circuit')
    .option('--input <pattern>', 'list the faults that this input detects; may be repeated', repeated)
    .option('--fault <name>', 'list the inputs that detect this fault; may be repeated', repeated)
    .option(
      '--limit <count>',
      'the most cubes for a --fault, and lines of text for an --input; 0 for all',
      integerFrom(0),
      100,
    )
    .addOption(outputOption('save the table (FILE.rft), or export a small one (FILE.csv)'));
  implement<Options>(command, EXAMPLES, (run) =>
    inFile(run.args[0], async () => {
      const { output, input = [], fault = [] } = run.options;
      const limit = run.options.limit || Infinity;
      const operand = await readOperand(run);
      const table =
        operand.table ?? (await buildFaultTable(operand.circuit, { ...run.job(), ...operand.settings }));
      const inputQueries = input.map((pattern) => ({
        input: pattern,
        ...table.faultsDetectedBy(pattern, run.job()),
      }));
      const faultQueries = fault.map((name) => queryFault(table, name, limit, run.job()));
      if (output !== undefined) {
        writeAtomically(output, /\.csv$/i.test(output) ? table.toCsv() : table.save(run.job()));
        run.wrote(output);
      }
      const answers = [
        ...inputQueries.flatMap((query) => describeInputQuery(query, limit)),
        ...faultQueries.flatMap(describeFaultQuery),
      ];
      const rows = run.options.json || answers.length === 0 ? table.rows(run.job()) : [];
      const { summary, models, freeConstants, hideGarbage } = table;
      const heldByClass = table.heldByClass();
      return {
        json: {
          ...summary,
          models: models.map((model) => ({ model, faults: faultsOf(model, rows, heldByClass) })),
          freeConstants,
          hideGarbage,
          rows,
          heldByClass,
          inputQueries,
          faultQueries,
        },
        text: () => (answers.length > 0 ? answers : describeTable(table, rows)),
      };
    }),
  );
}
