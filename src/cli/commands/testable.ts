import type { Command } from 'commander';
import { InputError } from '../../base/input-error.js';
import { formatTests } from '../../faults/patterns.js';
import { percentage } from '../../faults/probability.js';
import { subjectOf } from '../../faults/subject.js';
import type { SchemeCoverage, SchemeName } from '../../faults/testable/scheme.js';
import { makeTestable, SCHEME_NAMES, type Testable } from '../../faults/testable/testable.js';
import { readCircuit, readCircuitFile, writeAtomically } from '../../node/files.js';
import type { DeclarationOptions } from '../../problem/options.js';
import { CircuitOutput } from '../circuit-output.js';
import { jsonFields } from '../../draw/json/format-json.js';
import { implement } from '../command.js';
import { EXIT } from '../failure.js';
import { inFile } from '../fault-options.js';
import { choice } from '../option-values.js';
import { OutputOption, outputOption } from '../output-files.js';
import { addProblemOptions } from '../problem-options.js';
import { change, columns } from '../text.js';
import { grouped } from '../../base/wording.js';

interface Options extends DeclarationOptions {
  readonly scheme: SchemeName;
  readonly output?: string;
  readonly tests?: string;
  readonly freeConstants?: boolean;
  readonly probes?: boolean;
  readonly reference?: string;
}

function coverageRow({ scope, faults, simulated, detected }: SchemeCoverage, promised: boolean): string[] {
  return [
    `  ${scope}`,
    `${grouped(detected)} of ${grouped(simulated)}${simulated < faults ? ` (a sample of ${grouped(faults)})` : ''}`,
    simulated > 0n ? percentage(detected, simulated) : '',
    promised ? 'promised' : '',
  ];
}

function describe(result: Testable): string[] {
  const { scheme, circuit, addedLines, before, after, referenceDiffers } = result;
  const added = addedLines.length > 4 ? [...addedLines.slice(0, 2), '…', addedLines.at(-1)] : addedLines;
  const lines = change('lines', circuit.lines.length - addedLines.length, circuit.lines.length);
  const reference = referenceDiffers
    ? `The round trip fails on ${referenceDiffers}: there the circuit and the reference differ, garbage included.`
    : 'Proved equal to the reference on every line.';
  return [
    `${scheme}: ${lines} (${added.join(' ')}), ${change('gates', before.gates, after.gates)}, ` +
      change('cost', before.cost, after.cost),
    'Proved to keep its function in normal mode.',
    ...(referenceDiffers === undefined ? [] : [reference]),
    `${result.usage[0].toUpperCase()}${result.usage.slice(1)}.`,
    `Caught in fault simulation, ${result.tests.length > 0 ? 'by that vector' : 'on every input tried'}:`,
    ...columns([result.coverage, ...result.otherCoverage].map((row, i) => coverageRow(row, i === 0))),
    'Not caught:',
    ...result.notCaught.map((limit) => `  ${limit}`),
  ];
}

const EXAMPLES = [
  'revdd testable adder.real --scheme one-vector -o testable.real',
  'revdd testable adder.real --scheme round-trip --reference trusted.real -o checked.real',
];

export function define(command: Command): void {
  command
    .description('Rebuild a circuit so that it is easy to test, and prove that it keeps its function.')
    .argument('<circuit>', 'the circuit to rebuild')
    .addOption(choice('-s, --scheme <name>', 'how to rebuild it', SCHEME_NAMES).makeOptionMandatory())
    .addOption(outputOption('write the new circuit (default: only report)', 'circuit'))
    .addOption(new OutputOption('--tests <file>', "write the scheme's test vector"))
    .option('--free-constants', 'one-vector, control-flip: the test may drive the constant lines')
    .option('--probes', 'control-flip: add a line for each gate, which names the faulty one')
    .option('--reference <circuit>', 'round-trip: the trusted circuit whose inverse is used');
  addProblemOptions(command, 'constants', 'garbage');
  implement<Options>(command, EXAMPLES, async ({ args: [path], options, warn, wrote, job }) => {
    const { output, tests } = options;
    if (tests && options.scheme === 'online-parity')
      throw new InputError('online-parity checks every input, and has no test vector for --tests');
    const source = await readCircuitFile(path, warn);
    const target = output === undefined ? undefined : new CircuitOutput(output, source, warn);
    const reference =
      options.reference === undefined ? undefined : await readCircuit(options.reference, warn);
    if (reference) await inFile(options.reference as string, () => subjectOf(reference));
    const result = await inFile(path, () => makeTestable(source.design, { ...options, ...job(), reference }));
    await target?.write(result.circuit);
    if (tests)
      writeAtomically(tests, formatTests(result.tests, ['faultsim needs --free-constants for this']));
    for (const file of [output, tests]) if (file) wrote(file);
    return {
      json: jsonFields('testable', result),
      text: () => describe(result),
      exit: result.referenceDiffers ? EXIT.no : EXIT.yes,
    };
  });
}
