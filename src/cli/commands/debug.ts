import type { Command } from 'commander';
import { InputError } from '../../base/input-error.js';
import { isCircuit } from '../../circuit/specification.js';
import { applyFix } from '../../circuit/edit.js';
import { debug } from '../../debug/debug.js';
import {
  DEBUG_ENGINES,
  DEFAULT_LIMIT,
  REPAIR_KINDS,
  type DebugOptions,
  type RepairKind,
} from '../../debug/options.js';
import {
  displayName,
  readAnyDesign,
  readDesignFile,
  readFunction,
  writeAtomically,
} from '../../node/files.js';
import { implement, type Answer, type Invocation } from '../command.js';
import { jsonFields } from '../../draw/json/format-json.js';
import { debugText, paintDebug } from '../debug-text.js';
import { EXIT } from '../failure.js';
import { showingFixes } from '../fixes-so-far.js';
import { choice, integerFrom } from '../option-values.js';
import { outputOption, reportOption } from '../output-files.js';
import {
  addProblemOptions,
  topOption,
  sideNames,
  type ProblemFlags,
  type TopFlag,
} from '../problem-options.js';
import { counted } from '../../base/wording.js';
import { readFormulas } from '../../node/formulas.js';

interface Options extends TopFlag, ProblemFlags, Pick<DebugOptions, 'gates' | 'limit' | 'engine' | 'first'> {
  readonly report?: string;
  readonly maxErrors: number;
  readonly kinds?: string;
  readonly output?: string;
  readonly json?: boolean;
}

const EXITS = { correct: EXIT.yes, fixed: EXIT.yes, 'no-fix': EXIT.no, unknown: EXIT.outOfBudget };
/** Groups in the text answer unless --limit is given: a screen or two. */
const GROUPS_SHOWN = 12;

function parseKinds(text: string | undefined): RepairKind[] {
  return (text?.split(',') ?? []).map((name) => {
    const kind = REPAIR_KINDS.find((known) => known === name.trim().toLowerCase());
    if (!kind)
      throw new InputError(`--kinds: there is no kind "${name}"; choose from ${REPAIR_KINDS.join(', ')}`);
    return kind;
  });
}

/** The answer if time or memory runs out while the files are read. */
function unread(reason: string): object {
  return { status: 'unknown', reason, fixes: [], count: '0', complete: false };
}

export function define(command: Command): void {
  command
    .description(
      'List the proved fixes with the fewest edits that make a circuit equal to a golden one or a specification.\nExits 0 if it is right or has a fix, 1 if it has none, 2 on bad input and 3 if that is unknown.',
    )
    .argument('<faulty>', 'the circuit to repair')
    .argument(
      '[golden]',
      'a right circuit, a PLA or SPEC file, or an AIGER, BLIF or Verilog netlist; or give --expect',
    )
    .option('--max-errors <count>', 'the most edits in a fix', integerFrom(1), 1)
    .option('--first', 'stop at the first proved fix')
    .addOption(choice('--gates <controls>', 'the controls of new gates', ['positive', 'mixed'], 'positive'))
    .option('--kinds <list>', `new gates besides Toffoli gates: ${REPAIR_KINDS.join(',')}`)
    .option(
      '--limit <count>',
      `the most fixes to list, 0 for all (default: ${DEFAULT_LIMIT})`,
      integerFrom(0),
    )
    .addOption(choice('--engine <name>', 'how to search', DEBUG_ENGINES, 'auto'))
    .addOption(outputOption('write the circuit with the first fix applied', 'circuit'));
  addProblemOptions(command).addOption(topOption()).addOption(reportOption());
  const examples = [
    'revdd debug adder-wrong.real adder.real -o adder-fixed.real',
    'revdd debug mapped.real decoder.pla --max-errors 2 --kinds v --json',
    'revdd debug optimised.qasm original.qasm --max-errors 5 --kinds all --first',
  ];
  implement(command, examples, run, unread);
}

async function run({
  args,
  options,
  commandLine,
  job,
  note,
  warn,
  wrote,
}: Invocation<Options>): Promise<Answer> {
  const { output, maxErrors, limit } = options;
  const kinds = parseKinds(options.kinds);
  const names = sideNames(args[0], args.at(1));
  const file = await readDesignFile(args[0], warn);
  if (!isCircuit(file.design))
    throw new InputError('this is a function, but the circuit to repair comes first', { file: names[0] });
  const faulty = file.design;
  const target =
    output === undefined
      ? undefined
      : new (await import('../circuit-output.js')).CircuitOutput(output, { ...file, design: faulty }, warn);
  const golden = args.length > 1 ? await readAnyDesign(args[1], warn, options.top) : undefined;
  const spec = options.spec === undefined ? undefined : await readFunction(options.spec, warn, options.top);
  const limits = job();
  const isWatched = process.stderr.isTTY && !options.json && !options.first;
  const watching = isWatched && showingFixes(faulty, note, limits.onProgress);
  const result = await debug(faulty, golden, {
    ...options,
    ...readFormulas(options),
    ...limits,
    ...watching,
    kinds,
    spec,
    names,
  });

  const fix = result.status === 'correct' ? { edits: [] } : result.fixes.at(0);
  if (fix && output !== undefined) {
    await target?.edit(fix, applyFix(faulty, fix));
    wrote(output, fix.edits.length > 0 ? ' with the first fix' : ', with no gate changed');
  } else if (output !== undefined) warn(`there is no fix, so ${displayName(output)} is not written`);
  if (options.report !== undefined) {
    const { debugReport } = await import('../../draw/report/debug-report.js');
    writeAtomically(options.report, debugReport(result, { ...job(), names, maxErrors }, commandLine));
    wrote(options.report);
  }
  if (limit === 0 && result.fixes.length < result.count && options.json) {
    warn(`the list ends after ${counted(result.fixes.length, 'fix', 'fixes')}; "groups" describes the rest`);
  }
  return {
    json: jsonFields('debug', result),
    text: () => debugText(result, maxErrors, limit === undefined ? GROUPS_SHOWN : Infinity, golden && names),
    paint: paintDebug,
    exit: EXITS[result.status],
  };
}
