import type { Command } from 'commander';
import { checkOn } from '../../check/check.js';
import type { MiterFormat } from '../../check/emit.js';
import { ENGINE_NAMES, type CheckOptions } from '../../check/options.js';
import { InputError } from '../../base/input-error.js';
import { readAnyDesign, readFunction, writeAtomically } from '../../node/files.js';
import { workerThreads } from '../../node/threads.js';
import { certificateLines, writeCertificate, type CertificateOutcome } from '../certificate-output.js';
import { checkText, paintCheck } from '../check-text.js';
import { implement, type Answer, type Invocation } from '../command.js';
import { EXIT } from '../failure.js';
import { choice, integerFrom } from '../option-values.js';
import { OutputOption, reportOption } from '../output-files.js';
import {
  addProblemOptions,
  topOption,
  sideNames,
  type ProblemFlags,
  type TopFlag,
} from '../problem-options.js';
import { signalsReleased } from '../signals.js';
import type { Resource } from '../../base/budget.js';
import { readFormulas } from '../../node/formulas.js';

interface Options extends TopFlag, ProblemFlags, Pick<CheckOptions, 'engine' | 'threads' | 'hints'> {
  readonly report?: string;
  readonly emit?: string;
  readonly plain?: boolean;
  readonly certificate?: string;
  readonly verbose?: boolean;
}

const EXITS = { equivalent: EXIT.yes, 'not-equivalent': EXIT.no, unknown: EXIT.outOfBudget };
const MITER_FORMATS: Readonly<Record<string, MiterFormat | undefined>> = {
  cnf: 'dimacs',
  dimacs: 'dimacs',
  aig: 'aig',
  aag: 'aag',
};

function miterFormat(file: string): MiterFormat {
  const format = MITER_FORMATS[/\.(cnf|dimacs|aig|aag)$/i.exec(file)?.[1].toLowerCase() ?? ''];
  if (!format) throw new InputError('--emit needs a name that ends in .cnf, .dimacs, .aig or .aag', { file });
  return format;
}

/** The answer if time or memory runs out while the files are read. */
function unread(reason: string, cause: Resource): object {
  return {
    verdict: 'unknown',
    reason,
    cause,
    engine: 'auto',
    exact: true,
    seconds: 0,
    counterexample: null,
    hints: [],
  };
}

export function define(command: Command): void {
  command
    .description(
      'Prove two circuits, or a circuit and a specification or formula, equivalent, or show an input on which they differ.\nExits 0 if equivalent, 1 if not, 2 on bad input and 3 if unknown.',
    )
    .argument('<a>', 'a circuit')
    .argument('[b]', 'a circuit, a PLA or SPEC file, or an AIGER, BLIF or Verilog netlist; or give --expect');
  addProblemOptions(command)
    .addOption(topOption())
    .addOption(choice('--engine <name>', 'how to decide', ENGINE_NAMES, 'auto'))
    .option('--threads <count>', 'threads for hard cases (default: all cores)', integerFrom(1))
    .option('--no-hints', 'do not look for the cause of a difference')
    .addOption(
      new OutputOption('--emit <file>', 'first write the miter as DIMACS (.cnf) or AIGER (.aig, .aag)'),
    )
    .option('--plain', 'with --emit: gate by gate, with no hashing')
    .addOption(new OutputOption('--certificate <file>', 'write a proof of "equivalent" for revdd verify'))
    .option('--verbose', 'tell what each engine did')
    .addOption(reportOption());
  const examples = [
    'revdd check adder.real adder-mapped.real',
    "revdd check adder.qasm --constants c=0 --expect 'b = a + b'",
    'revdd check decoder.real decoder.pla --timeout 60 --json',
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
  if (options.plain && options.emit === undefined)
    throw new InputError('--plain is a kind of miter, so it needs --emit');
  const names = sideNames(args[0], args.at(1));
  const takesParameters = options.emit === undefined;
  const designs = [
    await readAnyDesign(args[0], warn, options.top, takesParameters),
    args.length > 1 ? await readAnyDesign(args[1], warn, options.top, takesParameters) : undefined,
  ] as const;
  const spec = options.spec === undefined ? undefined : await readFunction(options.spec, warn, options.top);
  const formulas = readFormulas(options);
  const settings = (): CheckOptions => ({
    ...options,
    ...formulas,
    ...job(),
    spec,
    names,
    log: options.verbose ? note : undefined,
  });
  if (options.emit !== undefined) {
    const { emitMiter } = await import('../../check/emit.js');
    writeAtomically(options.emit, emitMiter(...designs, miterFormat(options.emit), settings()));
    wrote(options.emit);
    await signalsReleased();
  }
  const result = await checkOn(workerThreads(options.threads), ...designs, settings());
  if (options.report !== undefined) {
    const { checkReport } = await import('../../draw/report/check-report.js');
    writeAtomically(options.report, checkReport(...designs, result, settings(), commandLine));
    wrote(options.report);
  }
  let certificate: CertificateOutcome | undefined;
  if (options.certificate !== undefined) {
    await signalsReleased();
    const map = result.placement ? result.placement.map : options.map;
    const written = (path: string): void =>
      wrote(
        path,
        map === options.map ? '' : `; verify needs ${map === undefined ? 'no --map' : `--map ${map}`}`,
      );
    certificate =
      result.verdict === 'equivalent'
        ? await writeCertificate(options.certificate, designs, { ...settings(), map }, written)
        : { file: null, reason: 'only the verdict "equivalent" has one' };
  }
  return {
    json: { ...result, certificate },
    text: () => [...checkText(result, designs, names), ...certificateLines(certificate)],
    paint: paintCheck,
    exit: EXITS[result.verdict],
  };
}
