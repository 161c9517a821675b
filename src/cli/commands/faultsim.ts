import type { Command } from 'commander';
import type { Circuit } from '../../circuit/circuit.js';
import { simulateFaults, type Coverage } from '../../faults/coverage.js';
import { percentage } from '../../faults/probability.js';
import { subjectOf, type TestMode } from '../../faults/subject.js';
import { displayName, readText } from '../../node/files.js';
import { parseTests } from '../../node/tables/pattern-files.js';
import { implement } from '../command.js';
import { addFaultOptions, faultLines, inFile, modeText, type FaultFlags } from '../fault-options.js';
import { readOperand } from '../table-operand.js';
import { columns } from '../text.js';
import { counted, grouped } from '../../base/wording.js';

function describe(circuit: Circuit, coverage: Coverage, mode: TestMode): string[] {
  const { faults, detected, undetected, models, curve } = coverage;
  const rows = models.map((row) => [
    `  ${row.model}`,
    `${grouped(row.detected)} of ${grouped(row.faults)}`,
    percentage(row.detected, row.faults),
  ]);
  return [
    `${grouped(detected)} of ${counted(faults, 'fault')} detected (${percentage(detected, faults)}) ` +
      `by ${counted(curve.length, 'test')}; ${modeText(mode)}`,
    ...(models.length > 1 ? columns(rows) : []),
    ...faultLines('Undetected:', circuit, undetected, faults - detected),
  ];
}

export function define(command: Command): void {
  command
    .description('Measure which faults a set of tests detects.')
    .argument('<circuit>', 'the fault-free circuit, or a table saved by fault-table')
    .argument('<tests>', 'a table with one pattern a row: bits for all lines or for the free inputs');
  addFaultOptions(command);
  implement<FaultFlags>(command, ['revdd faultsim adder.real tests.txt --model smgf,smcf'], (run) => {
    const { args } = run;
    return inFile(args[0], async () => {
      const { circuit, settings } = await readOperand(run);
      const tests = parseTests(subjectOf(circuit, settings), readText(args[1]), {
        file: displayName(args[1]),
        warn: run.warn,
      });
      if (tests.length === 0) run.warn(`${displayName(args[1])} holds no test`);
      const coverage = simulateFaults(circuit, tests, { ...run.job(), ...settings });
      return { json: coverage, text: () => describe(circuit, coverage, settings) };
    });
  });
}
