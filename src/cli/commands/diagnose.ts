import type { Command } from 'commander';
import { InputError } from '../../base/input-error.js';
import type { JobOptions } from '../../base/job.js';
import { isCircuit } from '../../circuit/specification.js';
import { jsonFields } from '../../draw/json/format-json.js';
import { requireClassical } from '../../faults/gate-errors.js';
import { diagnose } from '../../faults/diagnosis/diagnose.js';
import type { Observation } from '../../faults/diagnosis/observations.js';
import { buildDiagnosisTree, formatTreeDot, type DiagnosisTree } from '../../faults/diagnosis/tree.js';
import { subjectOf } from '../../faults/subject.js';
import {
  displayName,
  readAnyDesign,
  readCircuitFile,
  readText,
  writeAtomically,
  type Warn,
} from '../../node/files.js';
import { parseResponses } from '../../node/tables/pattern-files.js';
import { CircuitOutput } from '../circuit-output.js';
import { implement, type Answer, type Invocation } from '../command.js';
import { describeDiagnosis, describeResidue, describeTree } from '../diagnosis-text.js';
import { EXIT } from '../failure.js';
import { addFaultOptions, inFile, repeated, type FaultFlags } from '../fault-options.js';
import { integerFrom } from '../option-values.js';
import { OutputOption, outputOption } from '../output-files.js';
import { addProblemOptions, topOption, type TopFlag } from '../problem-options.js';
import { isTable, readOperand, type Operand } from '../table-operand.js';

interface Options extends TopFlag, FaultFlags {
  readonly tree?: readonly string[];
  readonly maxFaults?: number;
  readonly residue?: string;
  readonly map?: string;
  readonly output?: string;
}

async function repair(
  { args, options, warn, wrote, job }: Invocation<Options>,
  path: string,
): Promise<Answer> {
  const { model, tree, freeConstants, hideGarbage, maxFaults, output } = options;
  if (args.length > 1 || model || tree || freeConstants || hideGarbage || maxFaults)
    throw new InputError('--residue compares functions, and takes no responses, models, test mode or --tree');
  if (isTable(args[0])) throw new InputError('--residue repairs a circuit, and this is a fault table');
  const [source, specification] = [
    await readCircuitFile(args[0], warn),
    await readAnyDesign(path, warn, options.top),
  ];
  const target = output === undefined ? undefined : new CircuitOutput(output, source, warn);
  if (isCircuit(specification)) await inFile(path, () => requireClassical(specification, 'a residue'));
  const { findResidue } = await import('../../faults/diagnosis/residue.js');
  const result = await findResidue(source.design, specification, { ...options, ...job() });
  const { repaired } = result;
  if (repaired && target) {
    await target.write(repaired);
    wrote(target.path);
  } else if (output !== undefined) warn(`there is no repair, so ${output} is not written`);
  return {
    json: jsonFields('diagnose', result),
    text: () => describeResidue(result),
    exit: repaired ? EXIT.yes : EXIT.no,
  };
}

function readResponses(path: string, { circuit, settings }: Operand, warn: Warn): Observation[] {
  const file = displayName(path);
  const responses = parseResponses(subjectOf(circuit, settings), readText(path), { file, warn });
  // A failed export must not read as a device that passed.
  if (responses.length === 0) throw new InputError('the file holds no response', { file });
  return responses;
}

/** A saved tree says what it is for, since its patterns mean nothing without that. */
function formatTreeJson(tree: DiagnosisTree, { circuit, settings }: Operand): string {
  const { models, freeConstants = false, hideGarbage = false } = settings;
  const lines = circuit.lines.map(({ name }) => name);
  return `${JSON.stringify({ lines, models, freeConstants, hideGarbage, ...tree })}\n`;
}

async function writeTree(
  files: readonly string[],
  operand: Operand,
  job: JobOptions,
): Promise<DiagnosisTree> {
  const tree = await buildDiagnosisTree(operand.circuit, { ...job, ...operand.settings });
  for (const file of files)
    writeAtomically(file, /\.json$/i.test(file) ? formatTreeJson(tree, operand) : formatTreeDot(tree));
  return tree;
}

async function locate(run: Invocation<Options>): Promise<Answer> {
  const [, path] = run.args as readonly (string | undefined)[];
  const { tree: files = [], output, maxFaults } = run.options;
  const file = files.find((name) => !/\.(json|dot|gv)$/i.test(name));
  if (file !== undefined) throw new InputError('a tree is written as FILE.json or FILE.dot', { file });
  if (output !== undefined) throw new InputError('-o goes with --residue; --tree names its own file');
  if (run.options.map !== undefined) throw new InputError('--map goes with --residue');
  if (path === undefined && files.length === 0)
    throw new InputError('give a responses file, --tree or --residue');
  if (maxFaults === 2 && files.length > 0)
    throw new InputError('a tree tells single faults apart, so it does not go with --max-faults 2');
  const operand = await readOperand(run);
  const { circuit, settings } = operand;
  const responses = path === undefined ? undefined : readResponses(path, operand, run.warn);
  const diagnosis =
    responses && (await diagnose(circuit, responses, { ...run.job(), ...settings, maxFaults }));
  const tree = files.length > 0 ? await writeTree(files, operand, run.job()) : undefined;
  for (const name of files) run.wrote(name);
  const nothingFits =
    diagnosis && !diagnosis.faultFree && diagnosis.count === 0n && !diagnosis.pairs?.candidates.length;
  return {
    json: {
      ...(diagnosis && jsonFields('diagnose', diagnosis)),
      tree: tree && { ...tree, nodes: tree.nodes.length },
    },
    text: () => [
      ...(diagnosis ? describeDiagnosis(circuit, diagnosis, settings.models) : []),
      ...(tree ? [describeTree(tree)] : []),
    ],
    exit: diagnosis?.stopped ? EXIT.outOfBudget : nothingFits ? EXIT.no : EXIT.yes,
  };
}

const EXAMPLES = [
  'revdd diagnose adder.real responses.txt --model smgf,smcf',
  'revdd diagnose adder.real --model smgf,smcf --tree tree.dot',
  'revdd diagnose esop.real --residue function.pla -o repaired.real',
];

export function define(command: Command): void {
  command
    .description("Find the faults that explain a device's responses, and the input to apply next.")
    .argument('<circuit>', 'the fault-free circuit, or a table saved by fault-table')
    .argument('[responses]', 'a file with an input and the observed output a line');
  addProblemOptions(addFaultOptions(command), 'map')
    .addOption(topOption())
    .option('--max-faults <count>', 'with 2, also find pairs of faults (default: 1)', integerFrom(1))
    .addOption(
      new OutputOption(
        '--tree <file>',
        'write the whole adaptive tree, as FILE.json or FILE.dot; may be repeated',
      ).argParser(repeated),
    )
    .option(
      '--residue <specification>',
      'take the circuit as a faulty ESOP circuit, and find the gates that it lacks',
    )
    .addOption(outputOption('with --residue: write the repaired circuit', 'circuit'));
  implement<Options>(command, EXAMPLES, (run) =>
    inFile(run.args[0], () =>
      run.options.residue === undefined ? locate(run) : repair(run, run.options.residue),
    ),
  );
}
